//! Confirms a scenario in which a promise is broken, with code that did not find it.

use crate::graph::{Edge, Node};
use crate::promise::{FAR, Fault, Model};
use crate::search::Scenario;
use crate::search::flow::{Query, max_flow_with};
use crate::support::{Error, Progress};

/// Faults under which a node gets less flow in a subgraph than it was promised, or too long a route.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The source of the pair that suffers, under a promise to pairs.
    pub source: Option<Node>,
    /// The node that suffers.
    pub target: Node,
    /// What has failed: at most k faults.
    pub failed: Vec<Fault>,
    /// The target's flow in the whole graph after the faults, capped at λ.
    pub flow_in_graph: u64,
    /// Its flow in the subgraph after the faults, which is less, unless it is a route that is too long.
    pub flow_in_kept: u64,
    /// If it is: the target's distance in the whole graph after the faults.
    pub length_in_graph: Option<f64>,
    /// And its distance in the subgraph, which is beyond the limit.
    pub length_in_kept: Option<f64>,
}

// No length is a NaN.
impl Eq for Counterexample {}

/// Measures both flows of a scenario, and if need be both routes, in the graph itself, not in the model's network.
pub(crate) fn confirm(
    model: &Model,
    kept: &[Edge],
    Scenario { source, target, mut failed }: Scenario,
    progress: &dyn Progress,
) -> Result<Counterexample, Error> {
    let Model { graph, promise, .. } = model;
    Fault::gather(&mut failed);
    let sources = source.map_or_else(|| model.sources.clone(), |source| vec![source]);
    let in_graph = Query::from_sources(sources, target)
        .flow(source.map_or(promise.flow, |source| promise.flow_between(source, target)))
        .disjoint(promise.disjoint)
        .risk_groups(promise.risk_groups.clone())
        .fail(failed.iter().copied());
    let mut is_kept = vec![false; graph.edge_count()];
    kept.iter().for_each(|&edge| is_kept[edge as usize] = true);
    let dropped =
        (0..).zip(is_kept).filter(|&(_, is_kept)| !is_kept).map(|(edge, _)| Fault::Edge(edge));
    let in_kept = in_graph.clone().fail(dropped);
    let flow = |query: &Query| max_flow_with(graph, query, progress).map(|flow| flow.value as u64);
    let shortest = |query: &Query| {
        let lengths = promise.lengths.clone().unwrap_or_else(|| vec![1.0; graph.edge_count()]);
        let query = query.clone().flow(1).paths(true).lengths(lengths);
        max_flow_with(graph, &query, progress).map(|mut flow| flow.paths.remove(0))
    };
    let mut example = Counterexample {
        source,
        target,
        failed,
        flow_in_graph: flow(&in_graph)?,
        flow_in_kept: flow(&in_kept)?,
        length_in_graph: None,
        length_in_kept: None,
    };
    if promise.pairs.is_some() && source.is_none() {
        // A tree has stood in for all pairs, and has one source in the target's component.
        example.source = Some(shortest(&in_graph)?.nodes[0]);
    }
    if example.flow_in_kept == example.flow_in_graph {
        let (short, long) = (shortest(&in_graph)?, shortest(&in_kept)?);
        let allowed = model.limit.map_or(FAR, |it| it.allowed(model.lengths.total(&short.edges)));
        assert!(
            model.lengths.total(&long.edges) > allowed,
            "a counterexample was not confirmed: this is a bug"
        );
        (example.length_in_graph, example.length_in_kept) = (short.length, long.length);
    }
    Ok(example)
}
