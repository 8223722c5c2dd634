//! Confirms a scenario in which a promise is broken, with code that did not find it.

use crate::graph::{Edge, Node};
use crate::promise::{Fault, Model};
use crate::search::Scenario;
use crate::search::flow::{Query, max_flow_with};
use crate::support::{Error, Progress};

/// Faults under which a node gets less in a subgraph than it was promised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The node that suffers.
    pub target: Node,
    /// What has failed: at most k faults.
    pub failed: Vec<Fault>,
    /// The target's flow in the whole graph after the faults, capped at λ.
    pub flow_in_graph: u64,
    /// Its flow in the subgraph after the faults, which is less.
    pub flow_in_kept: u64,
}

/// Measures both flows of a scenario in the graph itself, not in the model's network.
pub(crate) fn confirm(
    model: &Model,
    kept: &[Edge],
    Scenario { target, mut failed }: Scenario,
    progress: &dyn Progress,
) -> Result<Counterexample, Error> {
    let Model { graph, promise, .. } = model;
    Fault::gather(&mut failed);
    let query = Query::from_sources(model.sources.iter().copied(), target)
        .flow(promise.flow)
        .disjoint(promise.disjoint)
        .risk_groups(promise.risk_groups.clone())
        .fail(failed.iter().copied());
    let mut is_kept = vec![false; graph.edge_count()];
    kept.iter().for_each(|&edge| is_kept[edge as usize] = true);
    let dropped =
        (0..).zip(is_kept).filter(|&(_, is_kept)| !is_kept).map(|(edge, _)| Fault::Edge(edge));
    let flow_in_graph = max_flow_with(graph, &query, progress)?.value as u64;
    let flow_in_kept = max_flow_with(graph, &query.fail(dropped), progress)?.value as u64;
    assert!(flow_in_kept < flow_in_graph, "a counterexample was not confirmed: this is a bug");
    Ok(Counterexample { target, failed, flow_in_graph, flow_in_kept })
}
