//! `sparsify`, `verify` and `explain`, under every model.

use fastrand::Rng;
use ftflow::{
    Edge, Failure, Graph, GraphBuilder, Options, Promise, Silent, explain, sparsify, sparsify_with,
    verify, verify_independent,
};

use super::brute::{Definition, without};
use super::cases::{
    Shape, any_promise, chain_of_blocks, core_behind_gate, crowd_behind_lanes, some_edges,
    unit_promise, with_pairs,
};
use crate::tests::seeds::for_seeds;

/// Builds, trims, spoils and explains one preserver.
pub fn check_all(rng: &mut Rng, graph: &Graph, promise: &Promise) {
    let mut definition = Definition::new(graph, promise);
    let fast = sparsify(graph, promise).unwrap();
    assert!(definition.holds(&fast.edges), "not a preserver");
    for check in [verify, verify_independent] {
        assert_eq!(check(graph, &fast.edges, promise).unwrap(), None);
    }

    let minimal = sparsify_with(graph, promise, &Options::new().minimal(true), &Silent).unwrap();
    assert!(definition.holds(&minimal.edges), "not a preserver once minimal");
    assert!(fast.lower_bound <= minimal.edges.len());
    for &edge in &minimal.edges {
        let rest = without(&minimal.edges, edge);
        for check in [verify, verify_independent] {
            definition.check(&rest, &check(graph, &rest, promise).unwrap().expect("a spare edge"));
        }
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

/// As [`check_all`], for graphs beyond brute force.
pub fn check_independently(rng: &mut Rng, graph: &Graph, promise: &Promise) {
    let holds = |kept: &[Edge]| verify_independent(graph, kept, promise).unwrap().is_none();
    let quick = sparsify_with(graph, promise, &Options::new().quick(true), &Silent).unwrap();
    assert!(holds(&quick.edges), "not a preserver");
    let spoiled =
        rng.choose_multiple(&quick.edges, 4).into_iter().map(|&it| without(&quick.edges, it));
    let others = [quick.edges.clone(), some_edges(rng, graph, 0.9), some_edges(rng, graph, 0.8)];
    for kept in spoiled.chain(others) {
        let is_valid = holds(&kept);
        assert_eq!(verify(graph, &kept, promise).unwrap().is_none(), is_valid);
        assert!(!is_valid || quick.lower_bound <= kept.len());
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

#[test]
fn unit_faults_in_larger_graphs() {
    for_seeds(3000, |rng| {
        let graph = Shape::plain(16, 48).graph(rng);
        let promise = unit_promise(rng, &graph, 3);
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn every_failure_model_in_larger_graphs() {
    for_seeds(1500, |rng| {
        let graph = Shape::any(rng, 12, 40).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        check_independently(rng, &graph, &promise);
    });
}

/// Node 2 is safe and leads back to the source, and its failure becomes a case of its own.
#[test]
fn a_source_stays_one_in_every_case() {
    let mut builder = GraphBuilder::new();
    builder.link(0, 2, 1).edge(0, 2, 1).link(0, 2, 1).edge(0, 1, 1).edge(2, 1, 1).edge(2, 1, 1);
    builder.link(1, 3, 1).link(1, 3, 1).link(2, 3, 1).edge(2, 3, 1).link(2, 4, 1).edge(3, 4, 1);
    let graph = builder.build().unwrap();
    let promise = Promise::new(0).faults(2).failure(Failure::Node).risk_groups(vec![vec![10]]);
    for_seeds(400, |rng| check_independently(rng, &graph, &promise));
}

#[test]
fn unit_faults_in_chains_of_dense_blocks() {
    for_seeds(600, |rng| {
        let graph = chain_of_blocks(rng);
        let promise = unit_promise(rng, &graph, 2);
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn unit_faults_behind_a_gate() {
    for_seeds(1500, |rng| {
        let graph = core_behind_gate(rng);
        let promise = unit_promise(rng, &graph, 2);
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn unit_faults_for_a_crowd_behind_one_cut() {
    for_seeds(4000, |rng| {
        let graph = crowd_behind_lanes(rng);
        let promise = unit_promise(rng, &graph, 3).flow(rng.u64(2..=5));
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn five_and_more_faults() {
    for_seeds(40, |rng| {
        let graph = Shape::plain(4, 13).graph(rng);
        let promise = any_promise(rng, &graph, 0).faults(rng.u64(5..=6));
        check_all(rng, &graph, &promise);
    });
    for_seeds(400, |rng| {
        let graph = Shape::any(rng, 6, 32).graph(rng);
        let promise = unit_promise(rng, &graph, 0).faults(rng.u64(5..=7));
        check_independently(rng, &graph, &promise);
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
        let promise = if rng.u8(..3) == 0 { with_pairs(rng, &graph, promise) } else { promise };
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
