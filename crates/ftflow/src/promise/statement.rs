//! A promise, as users state it.

use super::faults::{Disjoint, Failure, FaultModel};
use crate::graph::{Edge, Graph, Node};
use crate::support::Error;

/// The promise of a preserver: after any `faults` failures, each target still gets the flow from
/// the sources that it would get in the whole graph, up to `flow`.
///
/// ```
/// use ftflow::{Failure, Promise};
/// let promise = Promise::new(0).flow(2).faults(1).failure(Failure::Node);
/// assert_eq!((promise.flow, promise.faults), (2, 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Promise {
    /// The sources, which act as one.
    pub sources: Vec<Node>,
    /// λ, the flow to keep: at least 1.
    pub flow: u64,
    /// k, the number of faults.
    pub faults: u64,
    /// What one fault takes.
    pub failure: Failure,
    /// What paths may not share.
    pub disjoint: Disjoint,
    /// Sets of edges that fail together, as one fault. If there are any, single edges fail alone
    /// too, even under [`Failure::Node`].
    pub risk_groups: Vec<Vec<Edge>>,
    /// The nodes that the promise is made to; `None` for all.
    pub targets: Option<Vec<Node>>,
}

impl Promise {
    /// A flow of 1 from `source` to every node, after one failed edge.
    pub fn new(source: Node) -> Self {
        Self::from_sources([source])
    }

    /// As [`Promise::new`], with several sources that act as one.
    pub fn from_sources(sources: impl IntoIterator<Item = Node>) -> Self {
        Self {
            sources: sources.into_iter().collect(),
            flow: 1,
            faults: 1,
            failure: Failure::default(),
            disjoint: Disjoint::default(),
            risk_groups: Vec::new(),
            targets: None,
        }
    }

    /// Sets λ, the flow to keep.
    #[must_use]
    pub fn flow(self, flow: u64) -> Self {
        Self { flow, ..self }
    }

    /// Sets k, the number of faults.
    #[must_use]
    pub fn faults(self, faults: u64) -> Self {
        Self { faults, ..self }
    }

    /// Sets what one fault takes.
    #[must_use]
    pub fn failure(self, failure: Failure) -> Self {
        Self { failure, ..self }
    }

    /// Sets what paths may not share.
    #[must_use]
    pub fn disjoint(self, disjoint: Disjoint) -> Self {
        Self { disjoint, ..self }
    }

    /// Sets the groups of edges that fail together.
    #[must_use]
    pub fn risk_groups(self, risk_groups: Vec<Vec<Edge>>) -> Self {
        Self { risk_groups, ..self }
    }

    /// Makes the promise to these nodes only.
    #[must_use]
    pub fn targets(self, targets: impl IntoIterator<Item = Node>) -> Self {
        Self { targets: Some(targets.into_iter().collect()), ..self }
    }

    /// What can fail in `graph` under this promise. Every algorithm enforces exactly this.
    ///
    /// ```
    /// use ftflow::{EdgeFault, Failure, Graph, Promise};
    /// let graph = Graph::from_edges([(0, 1), (0, 1)])?;
    /// let promise = Promise::new(0).failure(Failure::Node);
    /// assert_eq!(promise.fault_model(&graph).edges, None);
    /// let with_ducts = promise.risk_groups(vec![vec![0, 1]]);
    /// assert_eq!(with_ducts.fault_model(&graph).edges, Some(EdgeFault::Whole));
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn fault_model(&self, graph: &Graph) -> FaultModel {
        FaultModel::new(self.failure, self.disjoint, self.risk_groups.len(), graph.has_capacities())
    }

    /// Fails unless the promise makes sense for `graph`.
    pub(crate) fn check(&self, graph: &Graph) -> Result<(), Error> {
        check_flow(self.flow)?;
        if self.sources.is_empty() {
            return Err(Error::Invalid("name at least one source".into()));
        }
        let targets = self.targets.iter().flatten();
        self.sources.iter().chain(targets).try_for_each(|&node| graph.check_node(node))?;
        self.risk_groups.iter().flatten().try_for_each(|&edge| graph.check_edge(edge))
    }
}

/// Fails unless `flow` is a sound λ.
pub(crate) fn check_flow(flow: u64) -> Result<(), Error> {
    if flow == 0 {
        Err(Error::Invalid("the flow to keep must be at least 1".into()))
    } else {
        Ok(())
    }
}
