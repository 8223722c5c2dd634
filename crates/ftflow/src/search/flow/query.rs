//! A question about a flow, and its answer.

use crate::graph::{Edge, Node};
use crate::promise::{Disjoint, Fault};

/// How much flows from the sources to the target once some things have failed?
///
/// ```
/// use ftflow::{CutSide, Fault, Query};
/// let query = Query::new(0, 7).flow(2).fail([Fault::Edge(3)]).cut(CutSide::Nearest);
/// assert_eq!(query.flow, Some(2));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// The sources, which act as one.
    pub sources: Vec<Node>,
    /// Where the flow goes.
    pub target: Node,
    /// The most flow to look for. A low limit saves time.
    pub flow: Option<u64>,
    /// What has failed. A fault may repeat, or take what is already gone.
    pub failed: Vec<Fault>,
    /// The sets of edges that [`Fault::Group`] refers to.
    pub risk_groups: Vec<Vec<Edge>>,
    /// What paths may not share.
    pub disjoint: Disjoint,
    /// Whether to return the paths.
    pub paths: bool,
    /// Which minimum cut to return.
    pub cut: Option<CutSide>,
    /// A length for each edge, as in [`Promise::lengths`](crate::Promise). The paths then have the
    /// least total length, each counted once for every unit that it carries.
    pub lengths: Option<Vec<f64>>,
}

// No sound query holds a NaN.
impl Eq for Query {}

impl Query {
    /// The maximum flow from `source` to `target`, with nothing failed.
    pub fn new(source: Node, target: Node) -> Self {
        Self::from_sources([source], target)
    }

    /// As [`Query::new`], with several sources that act as one.
    pub fn from_sources(sources: impl IntoIterator<Item = Node>, target: Node) -> Self {
        Self {
            sources: sources.into_iter().collect(),
            target,
            flow: None,
            failed: Vec::new(),
            risk_groups: Vec::new(),
            disjoint: Disjoint::default(),
            paths: false,
            cut: None,
            lengths: None,
        }
    }

    /// Sets the most flow to look for.
    #[must_use]
    pub fn flow(self, flow: u64) -> Self {
        Self { flow: Some(flow), ..self }
    }

    /// Adds to what has failed.
    #[must_use]
    pub fn fail(mut self, faults: impl IntoIterator<Item = Fault>) -> Self {
        self.failed.extend(faults);
        self
    }

    /// Sets the sets of edges that [`Fault::Group`] refers to.
    #[must_use]
    pub fn risk_groups(self, risk_groups: Vec<Vec<Edge>>) -> Self {
        Self { risk_groups, ..self }
    }

    /// Sets what paths may not share.
    #[must_use]
    pub fn disjoint(self, disjoint: Disjoint) -> Self {
        Self { disjoint, ..self }
    }

    /// Sets whether to return the paths.
    #[must_use]
    pub fn paths(self, paths: bool) -> Self {
        Self { paths, ..self }
    }

    /// Sets the length of each edge.
    #[must_use]
    pub fn lengths(self, lengths: Vec<f64>) -> Self {
        Self { lengths: Some(lengths), ..self }
    }

    /// Asks for a minimum cut.
    #[must_use]
    pub fn cut(self, side: CutSide) -> Self {
        Self { cut: Some(side), ..self }
    }
}

/// One of the two extreme minimum cuts (Ford and Fulkerson).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CutSide {
    /// Its source side lies inside that of every other minimum cut.
    Nearest,
    /// Its source side contains that of every other minimum cut.
    Farthest,
}

/// The answer to a [`Query`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flow {
    /// The maximum flow, or the limit if that is less. No sum of capacities overflows it.
    pub value: u128,
    /// If asked for: paths whose amounts add up to `value`, shortest first.
    pub paths: Vec<Path>,
    /// If asked for: a minimum cut. It ignores the limit, so its capacity may be above `value`.
    pub cut: Option<Cut>,
}

/// A route from a source to the target that passes no node twice.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The nodes, from the source to the target.
    pub nodes: Vec<Node>,
    /// The edge from each node to the next.
    pub edges: Vec<Edge>,
    /// The flow that it carries.
    pub amount: u64,
    /// Its length, if the query has lengths.
    pub length: Option<f64>,
}

// No length is a NaN.
impl Eq for Path {}

/// What separates the target from the sources in the damaged graph. Its lists ascend.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The edges in the cut. Those that have failed are left out.
    pub edges: Vec<Edge>,
    /// The nodes in the cut: only with [`Disjoint::Nodes`].
    pub nodes: Vec<Node>,
    /// The working nodes on the sources' side.
    pub source_side: Vec<Node>,
    /// What the cut can carry, which equals the maximum flow.
    pub capacity: u128,
}
