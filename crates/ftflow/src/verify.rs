//! Checking a subgraph.

use crate::{Edge, Error, Fault, Graph, Node, Progress, Promise, Silent};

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

/// Decides whether `kept` is a preserver: `None` if it is.
pub fn verify(
    graph: &Graph,
    kept: &[Edge],
    promise: &Promise,
) -> Result<Option<Counterexample>, Error> {
    verify_with(graph, kept, promise, &Silent)
}

/// As [`verify`], with progress and cancellation.
pub fn verify_with(
    graph: &Graph,
    _kept: &[Edge],
    promise: &Promise,
    _progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    promise.check(graph)?;
    Err(Error::Unsupported("no check is available yet".into()))
}

/// Faults under which a node suffers without the kept `edge`, or `None` if it is spare.
pub fn explain(
    graph: &Graph,
    kept: &[Edge],
    edge: Edge,
    promise: &Promise,
) -> Result<Option<Counterexample>, Error> {
    explain_with(graph, kept, edge, promise, &Silent)
}

/// As [`explain`], with progress and cancellation.
pub fn explain_with(
    graph: &Graph,
    kept: &[Edge],
    _edge: Edge,
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    verify_with(graph, kept, promise, progress)
}
