//! Graphs too large for brute force, and extreme arguments.

use ftflow::{
    Edge, Error, Failure, Graph, GraphBuilder, Method, Node, Options, Progress, Promise, Silent,
    explain, sparsify, sparsify_with, verify, verify_independent,
};

use super::brute::without;
use super::cases::{Shape, any_promise, quick, streets, unit_promise};
use super::definition::check_independently;
use crate::support::tuning::trial::SEED;
use crate::tests::seeds::for_seeds;

/// Regions are split, nested and resumed far more often in graphs of some size.
#[test]
fn large_regions_agree_with_the_independent_checker() {
    for_seeds(160, |rng| {
        let (nodes, edges) = [(1100, 4000), (400, 900), (200, 900), (100, 600), (60, 300)]
            [rng.usize(..16).isqrt() + rng.usize(..2)];
        let graph = Shape { links: 0.0, ..Shape::any(rng, nodes, edges) }.graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        let holds = |kept: &[Edge]| verify_independent(&graph, kept, &promise).unwrap().is_none();
        let fast = quick(&graph, &promise);
        assert!(holds(&fast.edges));
        assert!(fast.max_in_degree as u64 <= promise.flow << promise.faults);
        let paper = sparsify_with(&graph, &promise, &Options::new().method(Method::Paper), &Silent)
            .unwrap()
            .edges;
        assert!(holds(&paper));
        assert_eq!(verify(&graph, &paper, &promise).unwrap(), None);
        for &edge in paper.iter().rev().step_by(1 + paper.len() / 12) {
            let is_needed = explain(&graph, &paper, edge, &promise).unwrap().is_some();
            assert_eq!(
                verify(&graph, &without(&paper, edge), &promise).unwrap().is_some(),
                is_needed
            );
        }
    });
}

/// Only on a map of some size do feeders branch often, and stay away from the sources.
#[test]
fn street_maps_agree_with_the_independent_checker() {
    for_seeds(160, |rng| {
        let side = rng.u32(4..=8);
        let graph = streets(rng, side);
        let mut promise = any_promise(rng, &graph, 0).faults(1 + u64::from(side < 6));
        (promise.targets, promise.failure) = (None, [Failure::Link, Failure::Node][rng.usize(..2)]);
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn the_thread_count_changes_nothing() {
    let pools =
        [1, 4].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for seed in 0..30 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let graph = Shape::any(rng, 40, 200).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        let [one, four] = pools.each_ref().map(|pool| {
            pool.install(|| {
                // Odd seeds search for a better answer, under lowered limits.
                pool.broadcast(|_| SEED.set((seed % 2 == 1).then_some(3 * seed + 2)));
                let options = Options::new().minimal(true).quick(seed % 2 == 0);
                let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
                (verify(&graph, &kept.edges[kept.edges.len() / 9..], &promise).unwrap(), kept)
            })
        });
        assert_eq!(one, four);
    }
}

#[test]
fn a_path_a_million_nodes_deep() {
    let n = 1_000_000;
    // Every step can also be walked back, and the far end has edges to spare.
    let steps = (0..n).flat_map(|node| [(node, node + 1), (node + 1, node)]);
    let graph = Graph::from_edges(steps.chain([(n, n + 1); 9])).unwrap();
    let promise = Promise::new(0).flow(2).faults(2);
    let kept = sparsify(&graph, &promise).unwrap();
    assert_eq!((kept.edges.len(), kept.optimal), (n as usize + 3, true));
    assert_eq!(verify(&graph, &kept.edges, &promise).unwrap(), None);
    assert_eq!(
        verify(&graph, &kept.edges[..kept.edges.len() - 1], &promise).unwrap().unwrap().target,
        n + 1
    );
}

#[test]
fn leaves_fed_from_both_ends_of_a_long_path() {
    let n: Node = 200_000;
    let path = (0..n).map(|node| (node, node + 1));
    let graph =
        Graph::from_edges(path.chain((n + 1..2 * n).flat_map(|leaf| [(1, leaf), (n, leaf)])))
            .unwrap();
    let kept = sparsify(&graph, &Promise::new(0)).unwrap();
    assert_eq!((kept.edges.len(), kept.optimal), (graph.edge_count(), true));
}

#[test]
fn huge_flows_and_fault_counts_do_not_overflow() {
    for_seeds(40, |rng| {
        let graph = Shape::any(rng, 12, 40).graph(rng);
        for (flow, faults) in [(u64::MAX, 1), (1, u64::MAX), (u64::MAX, u64::MAX), (3, 70)] {
            for failure in [Failure::Unit, Failure::Link, Failure::Node] {
                let promise = Promise::new(0).flow(flow).faults(faults).failure(failure);
                let kept = sparsify_with(
                    &graph,
                    &promise,
                    &Options::new().minimal(true).quick(true),
                    &Silent,
                )
                .unwrap()
                .edges;
                assert_eq!(verify(&graph, &kept, &promise).unwrap(), None);
                assert!(kept.is_empty() || verify(&graph, &kept[1..], &promise).unwrap().is_some());
            }
        }
    });
}

#[test]
fn capacities_stay_numbers() {
    let mut rng = fastrand::Rng::with_seed(7);
    for scale in [1, 1 << 40] {
        let mut builder = GraphBuilder::new();
        for _ in 0..1000 {
            builder.edge(rng.u32(..100), rng.u32(..100), rng.u64(1000..9000) * scale);
        }
        let graph = builder.build().unwrap();
        let promise = Promise::new(0).flow(10_000 * scale).faults(3).failure(Failure::Unit);
        let kept = quick(&graph, &promise);
        assert!(kept.lower_bound <= kept.edges.len() && kept.edges.len() < 400);
        assert_eq!(verify(&graph, &kept.edges, &promise).unwrap(), None);
        assert_eq!(verify_independent(&graph, &kept.edges, &promise).unwrap(), None);
    }
}

#[test]
fn a_cancelled_call_stops() {
    struct Stop;
    impl Progress for Stop {
        fn cancelled(&self) -> bool {
            true
        }
    }
    let graph = Graph::from_edges([(0, 1), (1, 2)]).unwrap();
    assert_eq!(
        sparsify_with(&graph, &Promise::new(0), &Options::new(), &Stop),
        Err(Error::Cancelled)
    );
    assert_eq!(ftflow::verify_with(&graph, &[0], &Promise::new(0), &Stop), Err(Error::Cancelled));
}
