use fastrand::Rng;
use ftflow::instances::{Instance, SetCover, lower_bound};
use ftflow::{Edge, Fault, Method, Options, Query, Silent, max_flow, sparsify_with, verify};

use super::plain;
use crate::tests::seeds::for_seeds;

/// Whether every set of at most k of the `fallible` edges leaves `target` its flow in `kept`.
fn serves(instance: &Instance, kept: &[Edge], fallible: &[Edge], target: u32) -> bool {
    let Instance { graph, promise, .. } = instance;
    let dropped = (0..graph.edge_count() as Edge).filter(|edge| kept.binary_search(edge).is_err());
    let dropped: Vec<Fault> = dropped.map(Fault::Edge).collect();
    let faults: Vec<Fault> = fallible.iter().copied().map(Fault::Edge).collect();
    plain::fault_sets(&faults, promise.faults).into_iter().all(|failed| {
        let query = Query::new(0, target).flow(promise.flow).fail(failed);
        max_flow(graph, &query) == max_flow(graph, &query.clone().fail(dropped.clone()))
    })
}

#[test]
fn the_tight_family_needs_every_edge() {
    for (flow, faults) in [(1, 0), (3, 0), (1, 1), (2, 1), (1, 2), (2, 2)] {
        let tight = lower_bound(((3 * flow) << faults).max(5), flow, faults).unwrap();
        let (nodes, edges) = (tight.graph.node_count() as u64, tight.graph.edge_count() as Edge);
        assert!(3 * u64::from(edges) >= (flow << faults) * nodes);
        for edge in 0..edges {
            let rest: Vec<Edge> = (0..edges).filter(|&other| other != edge).collect();
            assert!(!serves(&tight, &rest, &rest, tight.graph.ends(edge).1));
        }
    }
}

#[test]
fn every_method_keeps_all_of_the_tight_family() {
    for (flow, faults) in [(1, 0), (1, 3), (2, 2), (3, 1), (3, 3)] {
        let Instance { graph, promise, .. } = lower_bound(90, flow, faults).unwrap();
        let methods = [Method::Fast, Method::Paper, Method::Ftrs].map(|m| Options::new().method(m));
        for options in methods.into_iter().chain([Options::new().minimal(true)]) {
            let kept = sparsify_with(&graph, &promise, &options, &Silent).unwrap();
            assert_eq!(kept.edges.len(), graph.edge_count());
            assert_eq!(kept.max_in_degree as u64, flow << faults);
        }
    }
}

fn random_problem(rng: &mut Rng, elements: u32) -> SetCover {
    let random_set = |_| (0..elements).filter(|_| rng.u8(..3) == 0).collect();
    let sets = (0..4).map(random_set).collect();
    SetCover::new(elements as usize, sets).unwrap_or_else(|_| random_problem(rng, elements))
}

fn covers(problem: &SetCover, cover: &[usize]) -> bool {
    let held = |element| cover.iter().any(|&set| problem.sets()[set].contains(&element));
    (0..problem.element_count() as u32).all(held)
}

#[test]
fn an_encoded_cover_is_a_preserver_by_the_definition() {
    let rng = &mut Rng::with_seed(1);
    for (elements, flow) in [(1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (4, 1)] {
        let problem = random_problem(rng, elements);
        let reduction = problem.reduce(flow).unwrap();
        let graph = &reduction.instance.graph;
        let choices =
            (0..16).map(|bits| (0..4).filter(|set| bits >> set & 1 == 1).collect::<Vec<_>>());
        let cover = choices.filter(|cover| covers(&problem, cover)).min_by_key(Vec::len).unwrap();
        let kept = reduction.encode(&cover).unwrap();
        // The sinks are alike, and edges into the other ones cannot matter to the last.
        let sink = graph.node_count() as u32 - 1;
        let elsewhere = |head| head != sink && reduction.instance.name(head).starts_with('v');
        let fallible: Vec<Edge> =
            kept.iter().copied().filter(|&e| !elsewhere(graph.ends(e).1)).collect();
        assert!(serves(&reduction.instance, &kept, &fallible, sink));
    }
}

#[test]
fn covers_and_preservers_translate_both_ways() {
    for_seeds(24, |rng| {
        let (size, flow) = (rng.u32(1..=7), rng.u64(1..=2));
        let problem = random_problem(rng, size);
        let reduction = problem.reduce(flow).unwrap();
        let Instance { graph, promise, .. } = &reduction.instance;
        let sinks =
            (0..graph.node_count() as u32).filter(|&v| reduction.instance.name(v).starts_with('v'));
        let degrees = |kept: &[Edge]| -> Vec<u64> {
            let degree =
                |sink| kept.iter().filter(|&&edge| graph.ends(edge).1 == sink).count() as u64;
            sinks.clone().map(degree).collect()
        };
        let quick = Options::new().quick(true);
        let built = sparsify_with(graph, promise, &quick, &Silent).unwrap().edges;
        let cover = reduction.decode(&built).unwrap();
        assert!(covers(&problem, &cover));
        assert!(degrees(&built).iter().all(|&degree| cover.len() as u64 * flow <= degree));

        let kept = reduction.encode(&cover).unwrap();
        assert_eq!(verify(graph, &kept, promise), Ok(None));
        let expected = flow * (cover.len() as u64 + promise.faults);
        assert!(degrees(&kept).iter().all(|&degree| degree == expected));
        assert_eq!(reduction.decode(&kept), Ok(cover));
    });
}

#[test]
fn impossible_instances_are_refused_with_the_reason() {
    let problem = SetCover::new(2, vec![vec![0], vec![1]]).unwrap();
    let reduction = problem.reduce(1).unwrap();
    for (error, mention) in [
        (lower_bound(15, 2, 2).err(), "at least 16"),
        (lower_bound(9, 0, 2).err(), "at least 1"),
        (lower_bound(u64::MAX, u64::MAX, u64::MAX).err(), "too large"),
        (lower_bound(u64::MAX, 1, 0).err(), "too large"),
        (SetCover::new(3, vec![vec![0, 2]]).err(), "element 2 is in no set"),
        (SetCover::new(1, vec![vec![0, 1]]).err(), "element 2 of only 1"),
        (problem.reduce(10_000).err(), "too large"),
        (problem.reduce(u64::MAX).err(), "too large"),
        (reduction.encode(&[0]).err(), "element 2 uncovered"),
        (reduction.encode(&[2]).err(), "no set 3"),
        (reduction.decode(&[]).err(), "no preserver"),
    ] {
        assert!(error.unwrap().to_string().contains(mention), "{mention}");
    }
}
