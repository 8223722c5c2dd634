//! The search for the optimum, and everything that is said of a result.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use fastrand::Rng;
use ftflow::{
    Edge, Failure, Graph, GraphBuilder, Options, Preserver, Promise, Silent, sparsify_with,
    verify_independent,
};

use super::brute::{Definition, without};
use super::cases::{Shape, any_promise, some_edges, unit_promise, widened};
use crate::tests::seeds::{for_seeds, for_seeds_as_tuned};

/// Costs in millionths, from 10⁻⁶ to 10¹⁵, many of them nearly tied. Each has at most 15 digits, so
/// it reads back from a float.
fn random_costs(rng: &mut Rng, graph: &Graph) -> Vec<u128> {
    let (large, small) = (10u128.pow(rng.u32(6..=21)), 10u128.pow(rng.u32(..=6)));
    let tie = small.max(large / 10u128.pow(13));
    let kind = rng.u8(..4);
    let cost = |_| match kind {
        0 => rng.u128(..20) * 250_000,
        1 => rng.u128(1..1000) * 10u128.pow(rng.u32(..=18)),
        _ if rng.u8(..3) == 0 => rng.u128(..10) * small,
        _ => large - rng.u128(..3) * tie.min(large / 10),
    };
    (0..graph.edge_count()).map(cost).collect()
}

fn as_float(millionths: u128) -> f64 {
    format!("{millionths}e-6").parse().unwrap()
}

/// A promise and options of any kind, and the costs in millionths.
fn random_problem(rng: &mut Rng, graph: &Graph) -> (Promise, Options, Option<Vec<u128>>) {
    let mut promise =
        if rng.bool() { any_promise(rng, graph, 2) } else { unit_promise(rng, graph, 2) };
    if rng.u8(..5) == 0 {
        promise = promise.flow(1).faults(0);
    }
    if rng.u8(..5) < 2 {
        promise = widened(rng, graph, promise);
    }
    let mut options = Options::new();
    if rng.u8(..3) == 0 {
        options = options.keep(some_edges(rng, graph, 0.2));
    }
    let costs = rng.bool().then(|| random_costs(rng, graph));
    options.costs = costs.as_ref().map(|costs| costs.iter().copied().map(as_float).collect());
    (promise, options, costs)
}

fn weight(edges: &[Edge], costs: Option<&Vec<u128>>) -> u128 {
    edges.iter().map(|&edge| costs.map_or(1, |costs| costs[edge as usize])).sum()
}

/// Panics unless all that `kept` says is true, given the least weight.
fn check_claims(kept: &Preserver, options: &Options, costs: Option<&Vec<u128>>, least: u128) {
    assert!(options.keep.iter().all(|edge| kept.edges.contains(edge)));
    assert_eq!(kept.forced, options.keep.len());
    assert_eq!(kept.cost, costs.map(|_| as_float(weight(&kept.edges, costs))));
    assert!(kept.cost_bound.is_none_or(|bound| bound <= as_float(least)));
    assert!(costs.is_some() || kept.lower_bound as u128 <= least);
    assert!(!kept.optimal || weight(&kept.edges, costs) == least, "called optimal, but is not");
}

#[test]
fn every_effort_agrees_with_the_optimum() {
    let gaps = AtomicUsize::new(0);
    for_seeds(2000, |rng| {
        let graph = Shape::any(rng, 7, 13).graph(rng);
        let (promise, options, costs) = random_problem(rng, &graph);
        let mut definition = Definition::new(&graph, &promise);
        let fewest = definition.optimum(&options.keep, &[1; 13]);
        let least = costs.as_ref().map_or(fewest, |costs| definition.optimum(&options.keep, costs));
        for options in [options.clone().quick(true), options.clone(), options.exact(true)] {
            let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
            assert!(definition.holds(&kept.edges));
            check_claims(&kept, &options, costs.as_ref(), least);
            assert!(kept.lower_bound as u128 <= fewest);
            assert!(kept.optimal || !options.exact);
            gaps.fetch_add(usize::from(options.quick && !kept.optimal), Relaxed);
        }
    });
    assert!(gaps.into_inner() > 200, "too few cases needed the search");
}

/// Beyond brute force the optimum is not known. But the search takes very different ways under
/// different limits and orders of the edges, and all must end at the same weight.
#[test]
fn larger_optima_do_not_depend_on_the_way_to_them() {
    for_seeds(300, |rng| {
        let graph = Shape::any(rng, 14, 34).graph(rng);
        let (mut promise, options, costs) = random_problem(rng, &graph);
        promise.faults = promise.faults.min(1);
        let exact = |options: &Options| {
            sparsify_with(&graph, &promise, &options.clone().exact(true), &Silent).unwrap()
        };
        let kept = exact(&options);
        assert!(kept.optimal);
        assert_eq!(verify_independent(&graph, &kept.edges, &promise).unwrap(), None);
        crate::support::tuning::trial::SEED.set(Some(rng.u64(..1 << 32)));
        let least = weight(&kept.edges, costs.as_ref());
        for other in [exact(&options), sparsify_with(&graph, &promise, &options, &Silent).unwrap()]
        {
            assert!(weight(&other.edges, costs.as_ref()) >= least);
            check_claims(&other, &options, costs.as_ref(), least);
        }
    });
}

#[test]
fn a_time_limit_leaves_true_claims_and_still_a_minimal_result() {
    for_seeds(200, |rng| {
        let graph = Shape::any(rng, 7, 13).graph(rng);
        let (promise, options, costs) = random_problem(rng, &graph);
        let options = options.exact(true).time_limit(Duration::ZERO).minimal(true);
        let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
        let mut definition = Definition::new(&graph, &promise);
        assert!(definition.holds(&kept.edges));
        let least = definition.optimum(&options.keep, costs.as_deref().unwrap_or(&[1; 13]));
        check_claims(&kept, &options, costs.as_ref(), least);
        for &edge in kept.edges.iter().filter(|edge| !options.keep.contains(edge)) {
            assert!(!definition.holds(&without(&kept.edges, edge)), "edge {edge} is spare");
        }
    });
}

#[test]
fn a_near_tie_among_large_costs_is_settled() {
    let mut builder = GraphBuilder::new();
    for (a, b) in [(1, 3), (2, 3), (0, 3), (1, 2), (0, 1), (0, 2)] {
        builder.link(a, b, 1);
    }
    let options = Options::new().costs(vec![1e9, 1e9, 1e9, 8.0, 6.0, 9.0]).exact(true);
    let kept =
        sparsify_with(&builder.build().unwrap(), &Promise::new(0), &options, &Silent).unwrap();
    assert_eq!(
        (kept.cost, kept.cost_bound, kept.optimal),
        (Some(2_000_000_014.0), kept.cost, true)
    );
}

#[test]
fn the_lightest_tree_is_proven_by_default() {
    for_seeds_as_tuned(30, |rng| {
        let graph = Shape::any(rng, 300, 1500).graph(rng);
        let options = Options::new().costs((0..graph.edge_count()).map(|_| rng.f64()).collect());
        let promise = Promise::new(0).faults(0);
        let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
        assert!(kept.optimal && kept.edges.len() == kept.reachable - 1);
        assert_eq!(verify_independent(&graph, &kept.edges, &promise).unwrap(), None);
    });
}

#[test]
fn the_bound_on_edges_does_not_depend_on_the_answer() {
    for_seeds(1500, |rng| {
        let graph = Shape::plain(20, 80).graph(rng);
        let promise = unit_promise(rng, &graph, 2);
        let bound = |options: Options| {
            sparsify_with(&graph, &promise, &options.quick(true), &Silent).unwrap().lower_bound
        };
        let costs = (0..graph.edge_count()).map(|_| rng.f64()).collect();
        let others = [Options::new().method(ftflow::Method::Paper), Options::new().costs(costs)];
        assert_eq!(others.map(bound), [bound(Options::new()); 2]);
    });
}

#[test]
fn the_bound_for_node_faults_is_true_behind_a_bottleneck() {
    for_seeds(1500, |rng| {
        let (mut builder, nodes) = (GraphBuilder::new(), rng.u32(5..8));
        builder.edge(0, 1, 1).edge(0, rng.u32(1..3), 1);
        for _ in 0..11 {
            let (tail, head, capacity) = (rng.u32(1..nodes), rng.u32(1..nodes), rng.u64(1..3));
            match rng.u8(..8) {
                0 => builder.link(tail, head, 1),
                1 => builder.edge(tail, head, capacity),
                _ => builder.edge(tail.min(head), tail.max(head), 1),
            };
        }
        let graph = builder.build().unwrap();
        let promise = Promise::new(0).flow(rng.u64(1..3)).faults(rng.u64(1..4));
        let promise = promise.failure(Failure::Node);
        let kept = sparsify_with(&graph, &promise, &Options::new().quick(true), &Silent).unwrap();
        let fewest = Definition::new(&graph, &promise).optimum(&[], &[1; 13]);
        assert!(kept.lower_bound as u128 <= fewest);
    });
}

#[test]
fn the_bound_for_node_faults_sees_past_a_single_uplink() {
    // Node 1 feeds twelve relays, and each of those the last node, which needs three of them.
    let relays = (2..14).flat_map(|relay| [(1, relay), (relay, 14)]);
    let graph = Graph::from_edges(relays.chain([(0, 1)])).unwrap();
    let promise = Promise::new(0).flow(1).faults(2).failure(Failure::Node);
    let kept = sparsify_with(&graph, &promise, &Options::new().quick(true), &Silent).unwrap();
    assert_eq!((kept.edges.len(), kept.lower_bound), (16, 16));
}
