//! Seeded random multigraphs, in every failure model.

use std::ops::RangeInclusive;

use fastrand::Rng;
use ftflow_check::{Failure, Promise, Silent, check};

use crate::definition::{Case, Edge};

/// The ranges that a case is drawn from.
struct Shape {
    nodes: RangeInclusive<usize>,
    edges: RangeInclusive<usize>,
    faults: RangeInclusive<u64>,
}

fn draw(random: &mut Rng, shape: &Shape) -> Case {
    let nodes = random.usize(shape.nodes.clone());
    let (capacities, flows): (&[u64], &[u64]) = match random.u8(..8) {
        0..4 => (&[1], &[1, 1, 2, 3]),
        4..7 => (&[0, 1, 1, 2, 2, 3, 5], &[1, 2, 3, 4, 7]),
        _ => (&[1, u64::MAX / 2, u64::MAX - 1, u64::MAX], &[2, u64::MAX / 2 + 2, u64::MAX]),
    };
    let share_of_links = [0.0, 0.0, 0.5, 1.0][random.usize(..4)];
    // Only the first few edges may then touch node 0, which puts the source behind a bottleneck.
    let bottleneck = if random.bool() { random.usize(1..=3) } else { usize::MAX };
    let edges: Vec<_> = (0..random.usize(shape.edges.clone()))
        .map(|edge| {
            let lowest = usize::from(edge >= bottleneck);
            let leaves_source = edge < bottleneck && (bottleneck <= 3 || random.u8(..4) == 0);
            Edge {
                from: if leaves_source { 0 } else { random.usize(lowest..nodes) },
                to: random.usize(lowest..nodes),
                capacity: capacities[random.usize(..capacities.len())],
                is_link: random.f64() < share_of_links,
            }
        })
        .collect();
    let flow = flows[random.usize(..flows.len())];
    let mut promise = Promise::new([0], flow, random.u64(shape.faults.clone()));
    promise.sources.extend((random.u8(..5) == 0).then(|| random.usize(..nodes)));
    promise.failure = [Failure::Link, Failure::Unit, Failure::Node][random.usize(..3)];
    promise.node_disjoint = random.u8(..4) == 0;
    if random.u8(..4) == 0 {
        let mut group = || (0..random.usize(..5)).map(|_| random.usize(..edges.len())).collect();
        promise.risk_groups = vec![group(), group()];
    }
    if random.u8(..3) == 0 {
        promise.targets = Some((0..nodes).filter(|_| random.bool()).collect());
    }
    Case { nodes, edges, promise }
}

/// Drops edges one by one while the promise holds, so that most subgraphs are close calls.
fn agrees_with_the_definition(cases: u64, shape: &Shape) {
    let rounds = std::env::var("FTFLOW_TEST_ROUNDS").map_or(1, |text| text.parse().unwrap());
    let (mut valid, mut invalid) = (0, 0);
    for seed in 0..cases * rounds {
        let random = &mut Rng::with_seed(seed);
        let case = draw(random, shape);
        let (graph, holds) = (case.graph(), case.judge());
        let mut kept = case.all_edges();
        random.shuffle(&mut kept);
        for edge in kept.clone() {
            let rest: Vec<_> = kept.iter().copied().filter(|&other| other != edge).collect();
            if let Some(broken) = check(&graph, &rest, &case.promise, &Silent).unwrap() {
                case.confirm(&rest, &broken);
                invalid += 1;
            } else {
                assert!(holds(&rest), "seed {seed}: {rest:?} passed in {case:?}");
                (kept, valid) = (rest, valid + 1);
            }
        }
        let some: Vec<_> = case.all_edges().into_iter().filter(|_| random.u8(..4) > 0).collect();
        match check(&graph, &some, &case.promise, &Silent).unwrap() {
            Some(broken) => case.confirm(&some, &broken),
            None => assert!(holds(&some), "seed {seed}: {some:?} passed in {case:?}"),
        }
    }
    assert!(valid > cases && invalid > cases, "{valid} valid and {invalid} invalid subgraphs");
}

#[test]
fn one_fault_or_none() {
    agrees_with_the_definition(2000, &Shape { nodes: 3..=7, edges: 4..=20, faults: 0..=1 });
}

#[test]
fn two_or_three_faults() {
    agrees_with_the_definition(800, &Shape { nodes: 3..=5, edges: 6..=14, faults: 2..=3 });
}

#[test]
fn up_to_six_faults() {
    agrees_with_the_definition(200, &Shape { nodes: 2..=4, edges: 7..=11, faults: 4..=6 });
}

#[test]
fn the_counterexample_is_the_same_for_any_number_of_threads() {
    let pools = [1, 2, 5].map(|n| rayon::ThreadPoolBuilder::new().num_threads(n).build().unwrap());
    let mut invalid = 0;
    for seed in 0..60 {
        let random = &mut Rng::with_seed(seed);
        let case = draw(random, &Shape { nodes: 150..=200, edges: 700..=1200, faults: 1..=1 });
        let kept: Vec<_> = case.all_edges().into_iter().filter(|_| random.u8(..20) > 0).collect();
        let run = || check(&case.graph(), &kept, &case.promise, &Silent).unwrap();
        let answers = pools.each_ref().map(|pool| pool.install(run));
        assert!(answers.iter().all(|answer| *answer == answers[0]), "seed {seed}: {answers:?}");
        invalid += usize::from(answers[0].is_some());
    }
    assert!(invalid > 20, "only {invalid} subgraphs were invalid");
}
