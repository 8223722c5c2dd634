use ftflow::{Fault, Graph, Node, Promise, Query, audit, max_flow};

use super::plain::{self, Model};
use crate::tests::seeds::for_seeds;

/// Compares an audit with `least`, which gives a query's flow after the worst faults.
fn check(graph: &Graph, promise: &Promise, least: impl Fn(&Query) -> u128) {
    let audit = audit(graph, promise).unwrap();
    let targets = (0..graph.node_count() as Node).filter(|node| {
        !promise.sources.contains(node) && promise.targets.as_ref().is_none_or(|t| t.contains(node))
    });
    assert!(audit.rows.iter().map(|row| row.node).eq(targets));
    for row in &audit.rows {
        let query = Query::from_sources(promise.sources.clone(), row.node).flow(promise.flow);
        let query = query.disjoint(promise.disjoint).risk_groups(promise.risk_groups.clone());
        let flow = |query: Query| max_flow(graph, &query).unwrap().value;
        let whole = flow(query.clone().flow(promise.flow + promise.faults));
        let expected = [whole, least(&query)];
        assert_eq!(
            [row.flow, row.worst_flow].map(u128::from),
            expected,
            "{graph:?} {promise:?} {row:?}"
        );
        assert_eq!(row.threat.is_some(), row.worst_flow < row.flow.min(promise.flow));
        if let Some(threat) = row.threat.map(|threat| &audit.cuts[threat]) {
            let size = |fault: &Fault| if let Fault::Units(_, units) = *fault { units } else { 1 };
            assert!(threat.failed.iter().map(size).sum::<u64>() <= promise.faults);
            assert_eq!(flow(query.clone().fail(threat.failed.clone())), row.worst_flow.into());
            assert!(flow(query.fail(threat.cut.clone())) <= row.worst_flow.into());
        }
    }
    for (place, threat) in audit.cuts.iter().enumerate() {
        assert_eq!(threat.nodes, audit.rows.iter().filter(|row| row.threat == Some(place)).count());
    }
    assert!(audit.cuts.is_sorted_by(|a, b| a.nodes >= b.nodes));
}

#[test]
fn worst_flow_is_the_least_over_every_fault_set_in_every_model() {
    for_seeds(1500, |rng| {
        let capacity = [1, 4][rng.usize(..2)];
        let graph = plain::random_graph(rng, 7, capacity);
        let model = Model::random(rng, &graph);
        let promise = Promise::from_sources(0..[1, 1, 2][rng.usize(..3)]).flow(rng.u64(1..5));
        let most_faults = if graph.edge_count() < 12 { 3 } else { 2 };
        let promise = promise.faults(rng.u64(..=most_faults)).failure(model.failure);
        let mut promise = promise.disjoint(model.disjoint).risk_groups(model.groups.clone());
        promise.targets = (rng.u8(..5) == 0).then(|| vec![2, 0]);
        check(&graph, &promise, |query| {
            let sets = plain::fault_sets(&model.faults(query), promise.faults).into_iter();
            sets.map(|set| max_flow(&graph, &query.clone().fail(set)).unwrap().value).min().unwrap()
        });
    });
}

#[test]
fn unit_faults_on_larger_graphs() {
    for_seeds(400, |rng| {
        let capacity = [1, 3][rng.usize(..2)];
        let graph = plain::random_graph(rng, 80, capacity);
        let promise = Promise::new(0).flow(rng.u64(1..5)).faults(rng.u64(1..4));
        check(&graph, &promise.clone().failure(ftflow::Failure::Unit), |query| {
            let whole = max_flow(&graph, &query.clone().flow(99)).unwrap().value;
            whole.saturating_sub(promise.faults.into()).min(promise.flow.into())
        });
    });
}

#[test]
fn node_faults_on_larger_graphs() {
    for_seeds(150, |rng| {
        let capacity = [1, 3][rng.usize(..2)];
        let graph = plain::random_graph(rng, 36, capacity);
        let promise = Promise::new(0).flow(rng.u64(2..7)).faults(1 + u64::from(rng.u8(..5) == 0));
        let promise = promise.failure(ftflow::Failure::Node);
        check(&graph, &promise, |query| {
            let others = (1..graph.node_count() as Node).filter(|&node| node != query.target);
            let sets =
                plain::fault_sets(&others.map(Fault::Node).collect::<Vec<_>>(), promise.faults);
            let flow = |set| max_flow(&graph, &query.clone().fail(set)).unwrap().value;
            sets.into_iter().map(flow).min().unwrap()
        });
    });
}

#[test]
fn a_long_chain_blames_its_first_link() {
    let graph = Graph::from_edges((0..200_000).map(|node| (node, node + 1))).unwrap();
    let audit = audit(&graph, &Promise::new(0).flow(u64::MAX).faults(u64::MAX)).unwrap();
    assert_eq!(audit.suspects, [(Fault::Edge(0), 200_000)]);
}

#[test]
fn nodes_behind_two_uplinks_blame_the_uplinks() {
    let ring =
        (0..50).flat_map(|step| [(1 + step, 1 + (step + 1) % 50), (1 + (step + 1) % 50, 1 + step)]);
    let graph = Graph::from_edges([(0, 1), (0, 20)].into_iter().chain(ring)).unwrap();
    let audit = audit(&graph, &Promise::new(0).flow(2)).unwrap();
    assert_eq!(audit.suspects, [(Fault::Edge(0), 50), (Fault::Edge(1), 50)]);
    assert_eq!(audit.cuts[0].failed, [Fault::Edge(0)]);
}
