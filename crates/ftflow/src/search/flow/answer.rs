//! Answers a query: checks it, applies its faults, and finds the flow.

use super::augment::Terminals;
use super::query::{Flow, Path, Query};
use super::residual::{Residual, Workspace};
use crate::graph::{Edge, Graph, Store};
use crate::promise::{Fault, Lengths, Loss};
use crate::support::{Error, Progress, Silent};

/// The maximum flow that a [`Query`] asks for.
///
/// Paths are searched from both ends, so a small flow often looks at a small part of the graph.
/// A flow that needs many of them is finished by push-relabel. The time is O(limit·m), and
/// O(n²·m) whatever the capacities. Paths by length take one shortest-path search for each
/// augmenting path. For many queries on one graph, build an
/// [`Index`](crate::Index).
///
/// # Errors
/// [`Error::NoSuchNode`] and [`Error::NoSuchEdge`]; [`Error::Invalid`] if there is no source, the
/// target is one, a source or the target has failed, a risk group is unknown, or one fault takes
/// more units than its edge has, or the lengths are unsound.
///
/// ```
/// use ftflow::{CutSide, Fault, Graph, Query, max_flow};
/// let graph = Graph::from_edges([(0, 1), (0, 2), (1, 3), (2, 3), (1, 2)])?;
/// assert_eq!(max_flow(&graph, &Query::new(0, 3))?.value, 2);
///
/// let query = Query::new(0, 3).fail([Fault::Edge(2)]).paths(true).cut(CutSide::Farthest);
/// let flow = max_flow(&graph, &query)?;
/// assert_eq!(flow.paths[0].nodes, [0, 2, 3]);
/// assert_eq!(flow.cut.unwrap().edges, [3]);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn max_flow(graph: &Graph, query: &Query) -> Result<Flow, Error> {
    max_flow_with(graph, query, &Silent)
}

/// As [`max_flow`], with cancellation.
pub fn max_flow_with(graph: &Graph, query: &Query, progress: &dyn Progress) -> Result<Flow, Error> {
    query.check(graph, &query.risk_groups)?;
    let mut space = Workspace::default();
    let mut residual = Residual::new(graph, query.disjoint, &mut space);
    residual.fail(&query.failed, &query.risk_groups);
    residual.answer(query, progress)
}

impl Query {
    /// Fails unless the query makes sense for the graph and its risk groups.
    pub(crate) fn check(&self, store: &impl Store, groups: &[Vec<Edge>]) -> Result<(), Error> {
        let invalid = |text: String| Err(Error::Invalid(text));
        self.sources.iter().chain([&self.target]).try_for_each(|&node| store.check_node(node))?;
        if self.sources.is_empty() {
            return invalid("name at least one source".into());
        }
        if self.sources.contains(&self.target) {
            return invalid(format!("node {} is both a source and the target", self.target));
        }
        self.failed.iter().try_for_each(|&fault| match fault {
            Fault::Edge(edge) => store.check_edge(edge),
            Fault::Units(edge, units) => {
                store.check_edge(edge)?;
                match store.capacity(edge) {
                    capacity if capacity < units => invalid(format!(
                        "edge {edge} cannot lose {units} units: its capacity is {capacity}"
                    )),
                    _ => Ok(()),
                }
            }
            Fault::Node(node) if node == self.target || self.sources.contains(&node) => {
                invalid(format!("node {node} cannot fail: it is a source or the target"))
            }
            Fault::Node(node) => store.check_node(node),
            Fault::Group(group) => match groups.get(group as usize) {
                Some(edges) => edges.iter().try_for_each(|&edge| store.check_edge(edge)),
                None => invalid(format!(
                    "there is no risk group {group}: there are {}, numbered from 0",
                    groups.len()
                )),
            },
        })
    }
}

impl<S: Store> Residual<'_, S> {
    /// Applies faults that have been checked.
    pub fn fail(&mut self, faults: &[Fault], groups: &[Vec<Edge>]) {
        for loss in faults.iter().flat_map(|fault| fault.losses(groups)) {
            match loss {
                Loss::Edge(edge) => self.reduce(edge, u64::MAX),
                Loss::Units(edge, units) => self.reduce(edge, units),
                Loss::Node(node) => self.fail_node(node),
            }
        }
    }

    /// Answers a checked query whose faults have been applied.
    pub fn answer(&mut self, query: &Query, progress: &dyn Progress) -> Result<Flow, Error> {
        let Query { sources, target, .. } = query;
        let limit = query.flow.map_or(u128::MAX, u128::from);
        let sought = if query.cut.is_some() { u128::MAX } else { limit };
        let value =
            self.maximize(&Terminals::plain(sources, *target), sought, progress)?.min(limit);
        let cut = query.cut.map(|side| self.cut(sources, *target, side));
        let paths = if query.paths { self.paths(query, value, progress)? } else { Vec::new() };
        Ok(Flow { value, paths, cut })
    }

    /// The paths that carry `value` of the flow at hand, or with lengths of the shortest such flow.
    fn paths(
        &mut self,
        query: &Query,
        value: u128,
        progress: &dyn Progress,
    ) -> Result<Vec<Path>, Error> {
        let Query { sources, target, .. } = query;
        let Some(lengths) = &query.lengths else {
            return Ok(self.take_paths(sources, *target, value));
        };
        let lengths = Lengths::new(Some(lengths), self.store.edge_count())?;
        self.shorten((sources, *target), value, &lengths, progress)?;
        let mut paths = self.take_paths(sources, *target, value);
        paths.sort_by_key(|path| lengths.total(&path.edges));
        paths
            .iter_mut()
            .for_each(|path| path.length = Some(lengths.to_number(lengths.total(&path.edges))));
        Ok(paths)
    }
}
