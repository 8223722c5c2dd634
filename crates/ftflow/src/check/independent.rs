//! A second opinion from the crate `ftflow-check`. This file only translates: what can fail, and
//! every flow, are that crate's own work.

use super::counterexample::Counterexample;
use crate::graph::{Edge, Graph, Node};
use crate::promise::{Disjoint, Failure, Fault, Promise};
use crate::support::{Error, Progress, Silent};

/// As [`verify`](crate::verify), but decided by a plain checker that shares no code with the rest
/// of this crate.
///
/// The answer is exact, and the same for any number of threads. Its counterexample may differ from
/// that of `verify`. It can be far slower: up to about pᵏ flows for each dropped edge or chosen
/// target, where p is the number of faults that hit one flow.
///
/// # Errors
/// [`Error::NoSuchEdge`] and [`Error::NoSuchNode`]; [`Error::Invalid`] if the promise has no source
/// or a flow of 0.
///
/// ```
/// use ftflow::{Graph, Promise, sparsify, verify_independent};
/// let graph = Graph::from_edges([(0, 1), (0, 1), (0, 1)])?;
/// let promise = Promise::new(0).faults(1);
/// let kept = sparsify(&graph, &promise)?;
/// assert_eq!(verify_independent(&graph, &kept.edges, &promise)?, None);
/// assert!(verify_independent(&graph, &kept.edges[1..], &promise)?.is_some());
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn verify_independent(
    graph: &Graph,
    kept: &[Edge],
    promise: &Promise,
) -> Result<Option<Counterexample>, Error> {
    verify_independent_with(graph, kept, promise, &Silent)
}

/// As [`verify_independent`], with progress and cancellation. A slow check says so in a note.
pub fn verify_independent_with(
    graph: &Graph,
    kept: &[Edge],
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    promise.check(graph)?;
    kept.iter().try_for_each(|&edge| graph.check_edge(edge))?;
    let promise = plain_promise(graph, promise);
    match ftflow_check::check(&plain_graph(graph), &widen(kept), &promise, &Relay(progress)) {
        Ok(found) => Ok(found.map(counterexample)),
        Err(ftflow_check::Error::Cancelled) => Err(Error::Cancelled),
        Err(error) => Err(Error::Invalid(error.to_string())),
    }
}

fn widen(numbers: &[u32]) -> Vec<usize> {
    numbers.iter().map(|&number| number as usize).collect()
}

fn plain_graph(graph: &Graph) -> ftflow_check::Graph {
    let mut plain = ftflow_check::Graph::new(graph.node_count());
    for edge in 0..graph.edge_count() as Edge {
        let ((from, to), capacity) = (graph.ends(edge), graph.capacity(edge));
        match graph.is_link(edge) {
            true => plain.link(from as usize, to as usize, capacity),
            false => plain.edge(from as usize, to as usize, capacity),
        };
    }
    plain
}

fn plain_promise(graph: &Graph, promise: &Promise) -> ftflow_check::Promise {
    // Every field is named, so that a new one cannot go unchecked.
    let Promise { sources, flow, faults, failure, disjoint, risk_groups, targets } = promise;
    let mut plain = ftflow_check::Promise::new(widen(sources), *flow, *faults);
    plain.failure = match failure {
        Failure::Unit if graph.has_capacities() => ftflow_check::Failure::Unit,
        // An edge's only unit is the edge, and a counterexample calls it that.
        Failure::Unit | Failure::Link => ftflow_check::Failure::Link,
        Failure::Node => ftflow_check::Failure::Node,
    };
    plain.node_disjoint = *disjoint == Disjoint::Nodes;
    plain.risk_groups = risk_groups.iter().map(|group| widen(group)).collect();
    plain.targets = targets.as_deref().map(widen);
    plain
}

fn counterexample(found: ftflow_check::Counterexample) -> Counterexample {
    let fault = |fault| match fault {
        ftflow_check::Fault::Edge(edge) => Fault::Edge(edge as Edge),
        ftflow_check::Fault::Units(edge, units) => Fault::Units(edge as Edge, units),
        ftflow_check::Fault::Node(node) => Fault::Node(node as Node),
        ftflow_check::Fault::Group(group) => Fault::Group(group as u32),
    };
    Counterexample {
        target: found.target as Node,
        failed: found.failed.into_iter().map(fault).collect(),
        flow_in_graph: found.flow_in_graph,
        flow_in_kept: found.flow_in_kept,
    }
}

/// Passes the checker's reports on to the caller.
struct Relay<'a>(&'a dyn Progress);

impl ftflow_check::Progress for Relay<'_> {
    fn stage(&self, name: &str, total: u64) {
        self.0.stage(name, total);
    }

    fn advance(&self, steps: u64) {
        self.0.advance(steps);
    }

    fn note(&self, text: &str) {
        self.0.note(text);
    }

    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}
