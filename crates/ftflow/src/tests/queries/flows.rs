use ftflow::{CutSide, Disjoint, Error, Fault, Graph, GraphBuilder, Query, max_flow};

use super::plain;
use crate::tests::seeds::for_seeds;

fn for_random_cases(count: u64, most_nodes: u32, test: impl Fn(Graph, Query) + Sync) {
    for_seeds(count, |rng| {
        let (capacity, faults) = ([1, 5, u64::MAX][rng.usize(..3)], rng.usize(..4));
        let graph = plain::random_graph(rng, most_nodes, capacity);
        let query = plain::random_query(rng, &graph, faults);
        let mut query = query.risk_groups(plain::random_groups(rng, &graph));
        query.flow = (rng.u8(..3) == 0).then(|| rng.u64(..6));
        test(graph, query);
    });
}

#[test]
fn flow_equals_a_plain_flow_and_its_paths_carry_it() {
    for_random_cases(4000, 20, |graph, query| {
        let flow = max_flow(&graph, &query.clone().paths(true)).unwrap();
        assert_eq!(flow.value, plain::flow(&graph, &query), "{graph:?} {query:?}");
        plain::check_paths(&graph, &query, &flow);
    });
}

/// The least total length of capacity units that carry `value`, with the `query`'s faults and these.
fn least_length(graph: &Graph, query: Query, value: u128, edge: u32) -> Option<u64> {
    let (left, lengths) = (plain::capacities_left(graph, &query), query.lengths.clone()?);
    if plain::flow(graph, &query) < value {
        return None;
    }
    let Some(&units) = left.get(edge as usize) else {
        return Some(left.iter().zip(lengths).map(|(units, length)| units * length as u64).sum());
    };
    let fewer = (0..=units).map(|lost| query.clone().fail([Fault::Units(edge, lost)]));
    fewer.filter_map(|query| least_length(graph, query, value, edge + 1)).min()
}

#[test]
fn paths_by_length_have_the_least_total_length() {
    for_seeds(1500, |rng| {
        let graph = plain::random_graph(rng, 5, 2);
        let query =
            plain::random_query(rng, &graph, 1).risk_groups(plain::random_groups(rng, &graph));
        let lengths: Vec<_> = (0..graph.edge_count()).map(|_| rng.u8(..6).into()).collect();
        let query = query.flow(rng.u64(1..5)).paths(true).lengths(lengths.clone());
        let flow = max_flow(&graph, &query).unwrap();
        assert_eq!(flow.value, plain::flow(&graph, &query));
        plain::check_paths(&graph, &query, &flow);
        for path in &flow.paths {
            assert_eq!(path.length, Some(path.edges.iter().map(|&it| lengths[it as usize]).sum()));
        }
        let total = flow.paths.iter().map(|path| path.amount * path.length.unwrap() as u64).sum();
        if graph.edge_count() <= 11 {
            assert_eq!(Some(total), least_length(&graph, query, flow.value, 0));
        }
    });
}

#[test]
fn flow_equals_cut() {
    for_random_cases(2000, 12, |graph, mut query| {
        query.flow = None;
        let left = plain::capacities_left(&graph, &query);
        for side in [CutSide::Nearest, CutSide::Farthest] {
            let flow = max_flow(&graph, &query.clone().cut(side)).unwrap();
            let cut = flow.cut.unwrap();
            let edges: u128 = cut.edges.iter().map(|&edge| u128::from(left[edge as usize])).sum();
            assert_eq!([edges + cut.nodes.len() as u128, cut.capacity], [flow.value; 2]);
            let without = query.clone().fail(cut.edges.into_iter().map(Fault::Edge));
            assert_eq!(
                plain::flow(&graph, &without.fail(cut.nodes.into_iter().map(Fault::Node))),
                0
            );
        }
    });
}

#[test]
fn every_minimum_cut_lies_between_the_nearest_and_the_farthest() {
    for_random_cases(1500, 8, |graph, query| {
        let mut query = query.disjoint(Disjoint::Edges);
        query.failed.retain(|fault| !matches!(fault, Fault::Node(_)));
        let left = plain::capacities_left(&graph, &query);
        let capacity = |side: u32| -> u128 {
            let crosses = |(from, to): (u32, u32)| side >> from & 1 > side >> to & 1;
            let cut = (0..).zip(&left).filter(|&(e, _)| plain::directions(&graph, e).any(crosses));
            cut.map(|(_, &left)| u128::from(left)).sum()
        };
        let sides = (0..1 << graph.node_count()).filter(|side: &u32| {
            query.sources.iter().all(|source| side >> source & 1 == 1)
                && side >> query.target & 1 == 0
        });
        let least = sides.clone().map(capacity).min().unwrap();
        let [nearest, farthest] = [CutSide::Nearest, CutSide::Farthest].map(|which| {
            let cut = max_flow(&graph, &query.clone().cut(which)).unwrap().cut.unwrap();
            cut.source_side.iter().map(|node| 1 << node).sum::<u32>()
        });
        assert_eq!([capacity(nearest), capacity(farthest)], [least; 2]);
        for side in sides.filter(|&side| capacity(side) == least) {
            assert_eq!([nearest & side, farthest | side], [nearest, farthest]);
        }
    });
}

#[test]
fn dense_graphs_with_large_capacities() {
    for_seeds(60, |rng| {
        let mut builder = GraphBuilder::new();
        for _ in 0..900 {
            let add = if rng.bool() { GraphBuilder::link } else { GraphBuilder::edge };
            let layer = rng.u32(..3) * 10;
            add(&mut builder, layer + rng.u32(..10), layer + rng.u32(10..20), rng.u64(..));
        }
        let graph = builder.build().unwrap();
        let query = Query::from_sources(0..5, 39).paths(true);
        let flow = max_flow(&graph, &query).unwrap();
        assert_eq!(flow.value, plain::flow(&graph, &query));
        plain::check_paths(&graph, &query, &flow);
    });
}

#[test]
fn a_path_a_million_deep_and_a_million_faults() {
    let nodes = 1_000_000;
    let graph = Graph::from_edges((0..nodes).flat_map(|node| [(node, node + 1); 2])).unwrap();
    let query = Query::new(0, nodes).fail((0..nodes).map(|step| Fault::Edge(2 * step)));
    assert_eq!(max_flow(&graph, &query).unwrap().value, 1);
}

#[test]
fn senseless_queries_are_refused() {
    let graph = Graph::from_edges([(0, 1), (1, 2)]).unwrap();
    let error = |query: Query| max_flow(&graph, &query).unwrap_err();
    assert_eq!(error(Query::new(0, 3)), Error::NoSuchNode { node: 3, nodes: 3 });
    let failing = |fault| Query::new(0, 2).fail([fault]);
    assert_eq!(error(failing(Fault::Edge(2))), Error::NoSuchEdge { edge: 2, edges: 2 });
    for (query, mention) in [
        (Query::new(1, 1), "both a source and the target"),
        (Query::from_sources([], 1), "at least one source"),
        (failing(Fault::Node(2)), "cannot fail"),
        (failing(Fault::Units(0, 2)), "its capacity is 1"),
        (failing(Fault::Group(0)), "no risk group 0"),
    ] {
        assert!(error(query).to_string().contains(mention), "{mention}");
    }
}
