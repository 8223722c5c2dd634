//! `sparsify`, `verify`, `explain` and the bounds, under every model.

use std::time::Duration;

use fastrand::Rng;
use ftflow::{
    Failure, Graph, GraphBuilder, Options, Promise, Silent, explain, sparsify, sparsify_with,
    verify,
};

use crate::brute::{Definition, without};
use crate::cases::{Shape, any_promise, for_seeds, some_edges, unit_promise};

/// Builds, trims, spoils and explains one preserver.
fn check_all(rng: &mut Rng, graph: &Graph, promise: &Promise) {
    let mut definition = Definition::new(graph, promise);
    let fast = sparsify(graph, promise).unwrap();
    assert!(definition.holds(&fast.edges), "not a preserver");
    assert_eq!(verify(graph, &fast.edges, promise).unwrap(), None);

    let minimal = sparsify_with(graph, promise, &Options::new().minimal(true), &Silent).unwrap();
    assert!(definition.holds(&minimal.edges), "not a preserver once minimal");
    assert!(fast.lower_bound <= minimal.edges.len() && minimal.edges.len() <= fast.edges.len());
    for &edge in &minimal.edges {
        let rest = without(&minimal.edges, edge);
        definition.check(&rest, &verify(graph, &rest, promise).unwrap().expect("a spare edge"));
        definition.check(
            &rest,
            &explain(graph, &minimal.edges, edge, promise).unwrap().expect("no reason"),
        );
    }
    for share in [0.7, 0.85, 0.95] {
        let kept = some_edges(rng, graph, share);
        match verify(graph, &kept, promise).unwrap() {
            Some(broken) => definition.check(&kept, &broken),
            None => assert!(definition.holds(&kept), "accepted what is no preserver"),
        }
    }
}

#[test]
fn unit_faults_in_directed_graphs() {
    for_seeds(500, |rng| {
        let graph = Shape::plain(9, 26).graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        check_all(rng, &graph, &promise);
    });
}

/// Large regions with few choices, and faults that cost long searches, are handled in ways that a
/// small graph never calls for. Turning edges into chains calls for them, and changes nothing else:
/// the last edge of a chain stands for it.
fn check_stretched(rng: &mut Rng, graph: &Graph, promise: &Promise, longest: u32) {
    let count = graph.edge_count() as u32;
    let mut edges: Vec<_> =
        (0..count).map(|edge| (graph.ends(edge), graph.capacity(edge))).collect();
    let mut next = graph.node_count() as u32;
    for edge in 0..count as usize {
        for _ in 0..rng.u32(..longest) {
            edges.push(((edges[edge].0.0, next), edges[edge].1));
            (edges[edge].0.0, next) = (next, next + 1);
        }
    }
    let mut builder = GraphBuilder::new();
    builder.nodes(next as usize);
    for ((from, to), capacity) in edges {
        builder.edge(from, to, capacity);
    }
    let stretched = builder.build().unwrap();

    let mut definition = Definition::new(graph, promise);
    let mut fast = sparsify(&stretched, promise).unwrap().edges;
    fast.retain(|&edge| edge < count);
    assert!(definition.holds(&fast));
    let spoiled = fast.iter().map(|&edge| without(&fast, edge));
    for kept in
        spoiled.chain([fast.clone(), some_edges(rng, graph, 0.9), some_edges(rng, graph, 0.8)])
    {
        let chains = kept.iter().copied().chain(count..stretched.edge_count() as u32);
        let broken = verify(&stretched, &chains.collect::<Vec<_>>(), promise).unwrap();
        assert_eq!(broken.is_none(), definition.holds(&kept));
    }
}

#[test]
fn unit_faults_in_stretched_graphs() {
    for_seeds(400, |rng| {
        let graph = Shape::plain(10, 32).graph(rng);
        let (promise, longest) = (unit_promise(rng, &graph, 2), rng.u32(5..80));
        check_stretched(rng, &graph, &promise, longest);
    });
}

#[test]
fn larger_faults_in_stretched_graphs() {
    for_seeds(60, |rng| {
        let graph = Shape { links: 0.0, ..Shape::any(rng, 9, 36) }.graph(rng);
        // With a risk group single edges fail too, as the nodes of a chain do.
        let promise = unit_promise(rng, &graph, 2).risk_groups(vec![some_edges(rng, &graph, 0.15)]);
        let promise = promise.failure([Failure::Link, Failure::Node][rng.usize(..2)]);
        check_stretched(rng, &graph, &promise, 16);
    });
}

#[test]
fn three_unit_faults() {
    for_seeds(60, |rng| {
        let graph = Shape::plain(6, 20).graph(rng);
        let promise = unit_promise(rng, &graph, 3).faults(3);
        check_all(rng, &graph, &promise);
    });
}

#[test]
fn unit_faults_with_capacities_and_links() {
    for_seeds(400, |rng| {
        let graph = Shape::any(rng, 8, 20).graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        check_all(rng, &graph, &promise);
    });
}

#[test]
fn flows_too_large_for_a_flame() {
    for_seeds(60, |rng| {
        let graph = Shape { capacity: 70, ..Shape::any(rng, 6, 14) }.graph(rng);
        let promise = unit_promise(rng, &graph, 2).flow(rng.u64(50..130));
        check_all(rng, &graph, &promise);
    });
}

#[test]
fn every_failure_model() {
    for_seeds(1200, |rng| {
        let graph = Shape::any(rng, 7, 18).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        check_all(rng, &graph, &promise);
    });
}

#[test]
fn explain_tells_needed_from_spare_in_any_subgraph() {
    for_seeds(300, |rng| {
        let graph = Shape::any(rng, 6, 16).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        let kept = some_edges(rng, &graph, 0.85);
        let mut definition = Definition::within(&graph, &promise, &kept);
        for &edge in &kept {
            let (rest, why) =
                (without(&kept, edge), explain(&graph, &kept, edge, &promise).unwrap());
            assert_eq!(why.is_none(), definition.holds(&rest));
            why.inspect(|why| definition.check(&rest, why));
        }
    });
}

#[test]
fn exact_search_and_bounds_agree_with_the_optimum() {
    let gaps = std::sync::atomic::AtomicUsize::new(0);
    for_seeds(900, |rng| {
        let graph = Shape::any(rng, 7, 13).graph(rng);
        let promise =
            if rng.bool() { any_promise(rng, &graph, 2) } else { unit_promise(rng, &graph, 2) };
        let mut options = Options::new();
        if rng.u8(..3) == 0 {
            options = options.keep(some_edges(rng, &graph, 0.2));
        }
        let ones = vec![1.0; graph.edge_count()];
        if rng.u8(..3) == 0 {
            options = options.costs(ones.iter().map(|_| f64::from(rng.u8(..20)) / 4.0).collect());
        }
        let mut definition = Definition::new(&graph, &promise);
        let fewest = definition.optimum(&options.keep, &ones);
        let least =
            options.costs.as_ref().map_or(fewest, |costs| definition.optimum(&options.keep, costs));
        for exact in [false, true] {
            let kept =
                sparsify_with(&graph, &promise, &options.clone().exact(exact), &Silent).unwrap();
            assert!(definition.holds(&kept.edges));
            assert!(options.keep.iter().all(|edge| kept.edges.contains(edge)));
            assert!(
                kept.lower_bound as f64 <= fewest
                    && kept.cost_bound.is_none_or(|bound| bound <= least)
            );
            assert!(kept.optimal || !exact);
            assert!(!kept.optimal || kept.cost.unwrap_or(kept.edges.len() as f64) == least);
            gaps.fetch_add(usize::from(!kept.optimal), std::sync::atomic::Ordering::Relaxed);
        }
    });
    assert!(gaps.into_inner() > 50, "too few cases needed the search");
}

#[test]
fn a_time_limit_leaves_a_preserver_and_a_true_bound() {
    for_seeds(40, |rng| {
        let graph = Shape::any(rng, 7, 13).graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        let options = Options::new().exact(true).time_limit(Duration::ZERO);
        let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
        let mut definition = Definition::new(&graph, &promise);
        assert!(definition.holds(&kept.edges));
        assert!(kept.lower_bound as f64 <= definition.optimum(&[], &[1.0; 13]));
    });
}
