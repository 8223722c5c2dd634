//! What the checker is given, and what it answers.

use std::fmt;

/// A multigraph. Nodes are numbered from 0, and so are edges, in the order of adding.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) nodes: usize,
    pub(crate) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub capacity: u64,
    pub is_link: bool,
}

impl Graph {
    /// A graph of this many nodes, with no edges yet.
    pub fn new(nodes: usize) -> Self {
        Self { nodes, edges: Vec::new() }
    }

    /// Adds a one-way edge.
    pub fn edge(&mut self, from: usize, to: usize, capacity: u64) -> &mut Self {
        self.edges.push(Edge { from, to, capacity, is_link: false });
        self
    }

    /// Adds a link: an edge that carries flow either way, and fails both ways at once.
    pub fn link(&mut self, a: usize, b: usize, capacity: u64) -> &mut Self {
        self.edges.push(Edge { from: a, to: b, capacity, is_link: true });
        self
    }
}

/// What one fault takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// A whole edge, whatever its capacity.
    Link,
    /// One unit of an edge's capacity.
    Unit,
    /// A node other than a source or the target. With risk groups or node-disjoint paths, a whole
    /// edge may fail instead.
    Node,
}

/// After any `faults` failures, each target gets the flow that it would in the whole graph, up to
/// `flow`. Start from [`Promise::new`] and set the other fields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Promise {
    /// The sources, which act as one and never fail.
    pub sources: Vec<usize>,
    /// λ, the flow to keep: at least 1.
    pub flow: u64,
    /// k, the number of faults.
    pub faults: u64,
    /// What one fault takes.
    pub failure: Failure,
    /// Whether a node other than a source passes on one unit at most. Nodes can then fail too.
    pub node_disjoint: bool,
    /// Sets of edges that can also fail together, as one fault.
    pub risk_groups: Vec<Vec<usize>>,
    /// The nodes that the promise is made to; `None` for all.
    pub targets: Option<Vec<usize>>,
    /// The pairs that the promise is made to, one at a time, if it has no sources.
    pub pairs: Option<Pairs>,
    /// How long routes may be, if that is promised too.
    pub routes: Option<Routes>,
}

/// Pairs of a source and a target. Neither fails while its own pair is looked at.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairs {
    /// From every node to every other; or among the promise's targets, if it has any.
    All,
    /// Each source and target, with its own λ of at least 1.
    Listed(Vec<(usize, usize, u64)>),
}

/// A limit on the length of each target's shortest route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routes {
    pub(crate) lengths: Vec<u128>,
    stretch: (u64, u64),
    pub(crate) within: u128,
}

impl Routes {
    /// With a length for each edge, a route may be `stretch` times as long as in the whole graph, or
    /// else `within` long. The stretch is a numerator and a denominator, and at least 1.
    pub fn new(lengths: Vec<u128>, stretch: (u64, u64), within: u128) -> Self {
        Self { lengths, stretch, within }
    }

    /// The longest route allowed to a target that the whole graph has at `distance`.
    pub(crate) fn allowed(&self, distance: u128) -> u128 {
        let (above, below) = (u128::from(self.stretch.0), u128::from(self.stretch.1));
        let whole = (distance / below).saturating_mul(above);
        whole.saturating_add(distance % below * above / below).max(self.within)
    }

    fn is_sound(&self, edges: usize) -> bool {
        let total = self.lengths.iter().try_fold(0, |sum: u128, &length| sum.checked_add(length));
        self.lengths.len() == edges
            && total.is_some()
            && (1..=self.stretch.0).contains(&self.stretch.1)
    }
}

impl Promise {
    /// A `flow` from `sources` to every node, after the loss of any `faults` whole edges.
    pub fn new(sources: impl IntoIterator<Item = usize>, flow: u64, faults: u64) -> Self {
        Self {
            sources: sources.into_iter().collect(),
            flow,
            faults,
            failure: Failure::Link,
            node_disjoint: false,
            risk_groups: Vec::new(),
            targets: None,
            pairs: None,
            routes: None,
        }
    }

    /// The listed pairs, if there are any.
    fn listed(&self) -> &[(usize, usize, u64)] {
        if let Some(Pairs::Listed(pairs)) = &self.pairs { pairs } else { &[] }
    }

    /// The largest λ of any pair, or the only one.
    pub(crate) fn largest_flow(&self) -> u64 {
        self.listed().iter().map(|pair| pair.2).max().unwrap_or(self.flow)
    }

    /// The λ of a pair. One that is listed twice has the larger.
    pub(crate) fn flow_between(&self, source: Option<usize>, target: usize) -> u64 {
        let own = self.listed().iter().filter(|pair| (Some(pair.0), pair.1) == (source, target));
        own.map(|pair| pair.2).max().unwrap_or(self.flow)
    }
}

/// A failure that has happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fault {
    /// The whole edge is gone.
    Edge(usize),
    /// The edge has lost this many units of capacity. Each unit counts as a fault.
    Units(usize, u64),
    /// The node is gone.
    Node(usize),
    /// Every edge of the risk group at this position is gone.
    Group(usize),
}

/// Faults under which a target gets less in the kept edges than it is owed, or too long a route.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The source of the pair that suffers, under a promise to pairs.
    pub source: Option<usize>,
    /// The node that suffers.
    pub target: usize,
    /// At most k faults, in ascending order. Fewer might do.
    pub failed: Vec<Fault>,
    /// The target's flow in the whole graph after the faults, capped at λ.
    pub flow_in_graph: u64,
    /// Its flow in the kept edges after the faults, which is less, unless it is a route that is too long.
    pub flow_in_kept: u64,
    /// If it is: the target's distance after the faults in the whole graph, and in the kept edges.
    pub lengths: Option<[u128; 2]>,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range. The text names it.
    Invalid(String),
    /// The caller asked to stop.
    Cancelled,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(text) => out.write_str(text),
            Self::Cancelled => out.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}

/// Fails unless the promise makes sense, and every node and edge that is named exists.
pub(crate) fn validate(graph: &Graph, kept: &[usize], promise: &Promise) -> Result<(), Error> {
    let ends = graph.edges.iter().flat_map(|edge| [&edge.from, &edge.to]);
    let paired = promise.listed().iter().flat_map(|(source, target, _)| [source, target]);
    let mut nodes =
        ends.chain(paired).chain(&promise.sources).chain(promise.targets.iter().flatten());
    let mut edges = kept.iter().chain(promise.risk_groups.iter().flatten());
    let complaint = if promise.flow == 0 {
        "the flow to keep must be at least 1".into()
    } else if promise.sources.is_empty() == promise.pairs.is_none() {
        "name at least one source, or else pairs".into()
    } else if promise.listed().iter().any(|&(source, target, flow)| source == target || flow == 0) {
        "a pair needs two different nodes, and a flow of at least 1".into()
    } else if promise.routes.as_ref().is_some_and(|routes| !routes.is_sound(graph.edges.len())) {
        "routes need a length for each edge, a sum below 2^128, and a stretch of at least 1".into()
    } else if let Some(node) = nodes.find(|&&node| node >= graph.nodes) {
        format!("there is no node {node}: the graph has {} nodes", graph.nodes)
    } else if let Some(edge) = edges.find(|&&edge| edge >= graph.edges.len()) {
        format!("there is no edge {edge}: the graph has {} edges", graph.edges.len())
    } else {
        return Ok(());
    };
    Err(Error::Invalid(complaint))
}
