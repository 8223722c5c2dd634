//! A second opinion from the crate `ftflow-check`. This file only translates, lengths into whole
//! numbers too: what can fail, every flow and every route are that crate's own work.

use super::counterexample::Counterexample;
use crate::graph::{Edge, Graph, Node};
use crate::promise::{Disjoint, Failure, Fault, Lengths, Limit, Pair, Pairs, Promise};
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
    let lengths = Lengths::new(promise.lengths.as_deref(), graph.edge_count())?;
    let limit = Limit::new(promise.stretch, promise.within, &lengths)?;
    kept.iter().try_for_each(|&edge| graph.check_edge(edge))?;
    let mut promise = plain_promise(graph, promise);
    promise.routes = limit.map(|Limit { stretch, within }| {
        let lengths = (0..graph.edge_count() as Edge).map(|edge| lengths.of(edge)).collect();
        ftflow_check::Routes::new(lengths, stretch, within)
    });
    match ftflow_check::check(&plain_graph(graph), &widen(kept), &promise, &Relay(progress)) {
        Ok(found) => Ok(found.map(|found| counterexample(found, &lengths))),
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
    let Promise {
        sources,
        flow,
        faults,
        failure,
        disjoint,
        risk_groups,
        targets,
        pairs,
        lengths: _,
        stretch: _,
        within: _,
    } = promise;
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
    plain.pairs = pairs.as_ref().map(|pairs| match pairs {
        Pairs::All => ftflow_check::Pairs::All,
        Pairs::Listed(pairs) => {
            let plain =
                |it: &Pair| (it.source as usize, it.target as usize, it.flow.unwrap_or(*flow));
            ftflow_check::Pairs::Listed(pairs.iter().map(plain).collect())
        }
    });
    plain
}

fn counterexample(found: ftflow_check::Counterexample, lengths: &Lengths) -> Counterexample {
    let fault = |fault| match fault {
        ftflow_check::Fault::Edge(edge) => Fault::Edge(edge as Edge),
        ftflow_check::Fault::Units(edge, units) => Fault::Units(edge as Edge, units),
        ftflow_check::Fault::Node(node) => Fault::Node(node as Node),
        ftflow_check::Fault::Group(group) => Fault::Group(group as u32),
    };
    Counterexample {
        source: found.source.map(|source| source as Node),
        target: found.target as Node,
        failed: found.failed.into_iter().map(fault).collect(),
        flow_in_graph: found.flow_in_graph,
        flow_in_kept: found.flow_in_kept,
        length_in_graph: found.lengths.map(|[in_graph, _]| lengths.to_number(in_graph)),
        length_in_kept: found.lengths.map(|[_, in_kept]| lengths.to_number(in_kept)),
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
