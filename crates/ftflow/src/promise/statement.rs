//! A promise, as users state it.

use super::faults::{Disjoint, Failure, FaultModel};
use super::pairs::{Pair, Pairs};
use crate::graph::{Edge, Graph, Node};
use crate::support::Error;

/// The promise of a preserver: after any `faults` failures, each target still gets the flow from
/// the sources that it would get in the whole graph, up to `flow`.
///
/// With [`Pairs`] instead of sources, each pair gets that flow, one pair at a time. With a `stretch`
/// or `within`, the shortest route that survives is also not much longer than in the whole graph.
///
/// ```
/// use ftflow::{Failure, Promise};
/// let promise = Promise::new(0).flow(2).faults(1).failure(Failure::Node);
/// assert_eq!((promise.flow, promise.faults), (2, 1));
///
/// let short = Promise::all_pairs().lengths(vec![120.0, 80.5, 200.0]).stretch(1.5);
/// assert!(short.limits_routes());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Promise {
    /// The sources, which act as one. Empty if there are `pairs`.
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
    /// The pairs that the promise is made to, if it has no sources.
    pub pairs: Option<Pairs>,
    /// A finite length of at least 0 for each edge; `None` counts edges. Each is read as the shortest
    /// decimal that gives it, down to 27 digits below the longest. Without a limit on routes, they
    /// only decide among equal answers.
    pub lengths: Option<Vec<f64>>,
    /// After the faults, each target's shortest route is at most this many times as long as in the
    /// whole graph after the same faults. At least 1.
    pub stretch: Option<f64>,
    /// Or else that route is at most this long. Without a `stretch`, that is 1.
    pub within: Option<f64>,
}

// No sound promise holds a NaN.
impl Eq for Promise {}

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
            pairs: None,
            lengths: None,
            stretch: None,
            within: None,
        }
    }

    /// A flow of 1 from every node to every other, after one failed edge. With
    /// [`targets`](Promise::targets): among those.
    pub fn all_pairs() -> Self {
        Self { pairs: Some(Pairs::All), ..Self::from_sources([]) }
    }

    /// A flow for each of `pairs`, after one failed edge.
    pub fn for_pairs(pairs: impl IntoIterator<Item = Pair>) -> Self {
        Self { pairs: Some(Pairs::Listed(pairs.into_iter().collect())), ..Self::from_sources([]) }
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

    /// Sets the length of each edge.
    #[must_use]
    pub fn lengths(self, lengths: Vec<f64>) -> Self {
        Self { lengths: Some(lengths), ..self }
    }

    /// Sets how many times as long as in the whole graph a route may be.
    #[must_use]
    pub fn stretch(self, stretch: f64) -> Self {
        Self { stretch: Some(stretch), ..self }
    }

    /// Sets a length up to which any route will do.
    #[must_use]
    pub fn within(self, length: f64) -> Self {
        Self { within: Some(length), ..self }
    }

    /// Whether anything is promised of the length of routes.
    pub fn limits_routes(&self) -> bool {
        self.stretch.or(self.within).is_some()
    }

    /// The largest λ of any pair, or the only one.
    pub(crate) fn largest_flow(&self) -> u64 {
        let Some(Pairs::Listed(pairs)) = &self.pairs else { return self.flow };
        pairs.iter().map(|pair| pair.flow.unwrap_or(self.flow)).max().unwrap_or(self.flow)
    }

    /// The λ of a pair that the promise is made to. One that is listed twice has the larger.
    pub(crate) fn flow_between(&self, source: Node, target: Node) -> u64 {
        let Some(Pairs::Listed(pairs)) = &self.pairs else { return self.flow };
        let own = pairs.iter().filter(|pair| (pair.source, pair.target) == (source, target));
        own.map(|pair| pair.flow.unwrap_or(self.flow)).max().unwrap_or(self.flow)
    }

    /// The same flow and faults, from `source` to every node and with no word of routes.
    pub(crate) fn flows_from(&self, source: Node) -> Self {
        let Self { flow, faults, failure, disjoint, .. } = *self;
        let risk_groups = self.risk_groups.clone();
        Self { flow, faults, failure, disjoint, risk_groups, ..Self::new(source) }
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
        let refuse = |text: &str| Err(Error::Invalid(text.into()));
        match (&self.pairs, &self.sources[..]) {
            (None, []) => refuse("name at least one source"),
            (Some(_), [_, ..]) => refuse("a promise is made from sources or to pairs, not both"),
            (Some(Pairs::Listed(_)), []) if self.targets.is_some() => {
                refuse("listed pairs name their own targets: leave the others out")
            }
            (Some(Pairs::Listed(pairs)), []) => pairs.iter().try_for_each(|it| it.check(graph)),
            _ => Ok(()),
        }?;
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
