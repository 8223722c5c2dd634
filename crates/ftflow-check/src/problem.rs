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
        }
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

/// Faults under which a target gets less in the kept edges than it is owed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The node that suffers.
    pub target: usize,
    /// At most k faults, in ascending order. Fewer might do.
    pub failed: Vec<Fault>,
    /// The target's flow in the whole graph after the faults, capped at λ.
    pub flow_in_graph: u64,
    /// Its flow in the kept edges after the faults, which is less.
    pub flow_in_kept: u64,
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
    let mut nodes = ends.chain(&promise.sources).chain(promise.targets.iter().flatten());
    let mut edges = kept.iter().chain(promise.risk_groups.iter().flatten());
    let complaint = if promise.flow == 0 {
        "the flow to keep must be at least 1".into()
    } else if promise.sources.is_empty() {
        "name at least one source".into()
    } else if let Some(node) = nodes.find(|&&node| node >= graph.nodes) {
        format!("there is no node {node}: the graph has {} nodes", graph.nodes)
    } else if let Some(edge) = edges.find(|&&edge| edge >= graph.edges.len()) {
        format!("there is no edge {edge}: the graph has {} edges", graph.edges.len())
    } else {
        return Ok(());
    };
    Err(Error::Invalid(complaint))
}
