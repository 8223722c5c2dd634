//! The paper's constructions, the forests, and the in-degree bounds.

use ftflow::{
    Edge, Error, Failure, Graph, GraphBuilder, Method, Node, Options, Preserver, Promise, Silent,
};

use super::brute::{self, Definition};
use super::cases::{Shape, quick, unit_promise};
use crate::tests::seeds::for_seeds;

fn by(method: Method, graph: &Graph, promise: &Promise) -> Preserver {
    ftflow::sparsify_with(graph, promise, &Options::new().method(method), &Silent).unwrap()
}

#[test]
fn each_method_gives_a_preserver_within_its_bound() {
    for_seeds(400, |rng| {
        let graph = Shape::any(rng, 7, 26).graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        let (flow, k) = (promise.flow as usize, promise.faults as usize);
        let mut definition = Definition::new(&graph, &promise);
        for (method, limit) in [
            (Method::Fast, flow << k),
            (Method::Paper, flow << k),
            (Method::Ftrs, 1 << (k + flow - 1)),
        ] {
            let kept = by(method, &graph, &promise);
            assert!(definition.holds(&kept.edges), "{method:?}");
            assert!(graph.has_links() || kept.max_in_degree <= limit, "{method:?}");
            assert!(kept.lower_bound <= kept.edges.len());
        }
    });
}

#[test]
fn forests_serve_every_source_and_the_default_keeps_no_more() {
    for_seeds(150, |rng| {
        let graph = Shape { links: 1.0, ..Shape::any(rng, 6, 22) }.graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        let forests = by(Method::Forests, &graph, &promise).edges;
        assert!(
            forests.len() <= (promise.flow + promise.faults) as usize * (graph.node_count() - 1)
        );
        assert!(by(Method::Fast, &graph, &promise).edges.len() <= forests.len());
        for source in 0..graph.node_count() as Node {
            let promise = Promise::new(source)
                .flow(promise.flow)
                .faults(promise.faults)
                .failure(Failure::Unit);
            assert!(Definition::new(&graph, &promise).holds(&forests));
        }
    });
}

#[test]
fn ftrs_keeps_reachability_with_in_degree_two_to_the_k() {
    for_seeds(150, |rng| {
        let (graph, k) = (Shape::plain(7, 24).graph(rng), rng.u64(0..=2));
        let kept = ftflow::ftrs(&graph, 0, k).unwrap();
        assert!(Definition::new(&graph, &Promise::new(0).faults(k)).holds(&kept));
        assert!(
            (0..graph.node_count() as Node).all(|node| in_degree(&graph, &kept, node) <= 1 << k)
        );
    });
}

#[test]
fn one_node_ftrs_survives_k_plus_f_minus_one_faults() {
    for_seeds(200, |rng| {
        let (graph, k) = (Shape::plain(6, 18).graph(rng), rng.u64(0..=2));
        let target = graph.node_count() as Node - 1;
        let f = brute::flow(&graph, &Promise::new(0), &[true; 18], &[], target, 18);
        if (1..=4).contains(&(f + k)) && f > 0 {
            let kept = ftflow::one_node_ftrs(&graph, 0, target, k).unwrap();
            assert!(Definition::new(&graph, &Promise::new(0).faults(k + f - 1)).holds(&kept));
            assert!(in_degree(&graph, &kept, target) as u64 <= f << k);
        }
    });
}

fn in_degree(graph: &Graph, kept: &[Edge], node: Node) -> usize {
    kept.iter().filter(|&&edge| graph.ends(edge).1 == node).count()
}

#[test]
fn dense_undirected_graphs_need_about_half_the_forests() {
    let mut rng = fastrand::Rng::with_seed(1);
    let complete = |n: Node| (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).collect::<Vec<_>>();
    let random: Vec<_> = (0..30_000).map(|_| (rng.u32(..2000), rng.u32(..2000))).collect();
    for ends in [complete(20), complete(61), complete(200), random] {
        let mut builder = GraphBuilder::new();
        for (a, b) in ends {
            builder.link(a, b, 1);
        }
        let graph = builder.build().unwrap();
        for (flow, faults) in [(1, 1), (2, 1), (2, 2), (8, 3)] {
            let promise = Promise::new(0).flow(flow).faults(faults);
            let kept = quick(&graph, &promise);
            let half = (flow + faults) as f64 * graph.node_count() as f64 / 2.0;
            assert!(
                kept.edges.len() as f64 <= 1.1 * half,
                "{} links against {half}",
                kept.edges.len()
            );
            assert_eq!(ftflow::verify_independent(&graph, &kept.edges, &promise).unwrap(), None);
        }
    }
}

#[test]
fn options_that_do_not_apply_are_refused() {
    let mut builder = GraphBuilder::new();
    builder.edge(0, 1, 3).edge(0, 1, 1).edge(1, 2, 2);
    let graph = builder.build().unwrap();
    let run = |promise: &Promise, options: Options| {
        ftflow::sparsify_with(&graph, promise, &options, &Silent)
    };
    let promise = Promise::new(0).flow(2);
    assert!(matches!(
        run(&promise, Options::new().method(Method::Paper)),
        Err(Error::Unsupported(_))
    ));
    assert!(matches!(
        run(&Promise::new(0), Options::new().method(Method::Forests)),
        Err(Error::Unsupported(_))
    ));
    assert!(matches!(
        run(&promise, Options::new().costs(vec![1.0, -1.0, 1.0])),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(run(&promise, Options::new().costs(vec![1.0])), Err(Error::Invalid(_))));
    assert!(matches!(run(&promise, Options::new().keep([3])), Err(Error::NoSuchEdge { .. })));
    assert!(matches!(run(&Promise::new(3), Options::new()), Err(Error::NoSuchNode { .. })));
    assert!(matches!(run(&promise.flow(0), Options::new()), Err(Error::Invalid(_))));
}
