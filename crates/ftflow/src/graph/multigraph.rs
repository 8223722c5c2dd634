//! The graph that users build.

use super::ids::{Edge, MAX_COUNT, NONE, Node};
use super::network::Network;
use super::store::Store;
use crate::support::Error;

/// An immutable multigraph with whole-number capacities.
///
/// Parallel edges stay distinct; loops and isolated nodes are allowed. An edge is one-way, or a
/// *link* that carries flow either way and fails in both directions at once.
/// A directed graph without capacities takes 24 bytes an edge and 8 a node.
#[derive(Clone, Debug)]
pub struct Graph {
    ends: Vec<[Node; 2]>,
    /// Empty if every capacity is 1.
    capacities: Vec<u64>,
    /// Empty if every edge is one-way.
    links: Vec<bool>,
    pub(crate) network: Network,
}

impl Graph {
    /// A directed graph of unit capacities on the nodes from 0 to the largest one named.
    ///
    /// # Errors
    /// As [`GraphBuilder::build`].
    ///
    /// ```
    /// let graph = ftflow::Graph::from_edges([(0, 1), (0, 1), (1, 2)])?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (3, 3));
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn from_edges(edges: impl IntoIterator<Item = (Node, Node)>) -> Result<Self, Error> {
        GraphBuilder::from_ends(edges.into_iter().map(<[Node; 2]>::from).collect()).build()
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.network.node_count()
    }

    /// The number of edges, loops and repeats included. A link counts once.
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The tail and head of `edge`.
    ///
    /// # Panics
    /// If the edge does not exist.
    pub fn ends(&self, edge: Edge) -> (Node, Node) {
        self.ends[edge as usize].into()
    }

    /// The capacity of `edge`, which must exist.
    pub fn capacity(&self, edge: Edge) -> u64 {
        if self.has_capacities() { self.capacities[edge as usize] } else { 1 }
    }

    /// Whether `edge`, which must exist, is an undirected link.
    pub fn is_link(&self, edge: Edge) -> bool {
        self.has_links() && self.links[edge as usize]
    }

    /// Whether any capacity differs from 1.
    pub fn has_capacities(&self) -> bool {
        !self.capacities.is_empty()
    }

    /// Whether any edge is an undirected link.
    pub fn has_links(&self) -> bool {
        !self.links.is_empty()
    }

    /// Whether every edge is an undirected link. Takes O(m) time.
    pub fn is_undirected(&self) -> bool {
        self.links.len() == self.ends.len() && self.links.iter().all(|&link| link)
    }

    /// Whether `edge` can carry nothing, and so has no arc: it is a loop, or its capacity is 0.
    pub(crate) fn is_idle(&self, edge: Edge) -> bool {
        let (from, to) = self.ends(edge);
        from == to || self.capacity(edge) == 0
    }

    /// A copy in which `change` gives each edge new ends and a new capacity.
    pub(crate) fn remade(
        &self,
        change: impl Fn(Edge, [Node; 2]) -> ([Node; 2], u64),
    ) -> Result<Self, Error> {
        let (ends, capacities) = (0..).zip(&self.ends).map(|(e, &ends)| change(e, ends)).unzip();
        GraphBuilder { nodes: self.node_count(), ends, capacities, links: self.links.clone() }
            .build()
    }

    /// A copy with every edge turned round, unless that is the same graph.
    pub(crate) fn reversed(&self) -> Result<Option<Self>, Error> {
        let turn = |edge, [from, to]: [Node; 2]| ([to, from], self.capacity(edge));
        (!self.is_undirected()).then(|| self.remade(turn)).transpose()
    }

    pub(crate) fn check_node(&self, node: Node) -> Result<(), Error> {
        Store::check_node(self, node)
    }

    pub(crate) fn check_edge(&self, edge: Edge) -> Result<(), Error> {
        Store::check_edge(self, edge)
    }
}

impl Store for Graph {
    fn node_count(&self) -> usize {
        self.node_count()
    }

    fn edge_count(&self) -> usize {
        self.edge_count()
    }

    fn ends(&self, edge: Edge) -> [Node; 2] {
        self.ends(edge).into()
    }

    fn capacity(&self, edge: Edge) -> u64 {
        self.capacity(edge)
    }

    fn is_link(&self, edge: Edge) -> bool {
        self.is_link(edge)
    }

    fn arc_count(&self) -> usize {
        self.network.arc_count()
    }

    #[inline]
    fn degree(&self, side: usize, node: Node) -> usize {
        self.network.degree(side, node)
    }

    #[inline]
    fn list(&self, side: usize, node: Node) -> (u32, impl Iterator<Item = Node> + Clone) {
        self.network.list(side, node)
    }

    fn edge_at(&self, side: usize, place: u32) -> Edge {
        let position = self.network.edge_at(side, place) as usize;
        self.network.edge_of_position(position).unwrap_or(NONE)
    }
}

/// Collects edges for a [`Graph`].
///
/// ```
/// let mut builder = ftflow::GraphBuilder::new();
/// builder.nodes(4).edge(0, 1, 10).link(1, 2, 40);
/// let graph = builder.build()?;
/// assert!(graph.is_link(1) && graph.capacity(1) == 40 && graph.node_count() == 4);
/// # Ok::<(), ftflow::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GraphBuilder {
    nodes: usize,
    ends: Vec<[Node; 2]>,
    /// May be shorter than `ends`: the rest are 1.
    capacities: Vec<u64>,
    /// May be shorter than `ends`: the rest are one-way.
    links: Vec<bool>,
}

impl GraphBuilder {
    /// A builder with no nodes or edges.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts from one-way edges of capacity 1, given as `[tail, head]`, without copying them.
    pub fn from_ends(ends: Vec<[Node; 2]>) -> Self {
        Self { ends, ..Self::default() }
    }

    /// Makes the graph hold at least `count` nodes, whether or not edges touch them.
    pub fn nodes(&mut self, count: usize) -> &mut Self {
        self.nodes = self.nodes.max(count);
        self
    }

    /// Adds a one-way edge.
    pub fn edge(&mut self, from: Node, to: Node, capacity: u64) -> &mut Self {
        if capacity != 1 {
            self.capacities.resize(self.ends.len(), 1);
            self.capacities.push(capacity);
        }
        self.ends.push([from, to]);
        self
    }

    /// Adds an undirected link.
    pub fn link(&mut self, a: Node, b: Node, capacity: u64) -> &mut Self {
        self.links.resize(self.ends.len(), false);
        self.links.push(true);
        self.edge(a, b, capacity)
    }

    /// Replaces the capacities, in edge order. Edges past the end of the list get 1.
    pub fn capacities(&mut self, capacities: Vec<u64>) -> &mut Self {
        self.capacities = capacities;
        self
    }

    /// Replaces the marks of which edges are links, in edge order. The rest are one-way.
    pub fn links(&mut self, links: Vec<bool>) -> &mut Self {
        self.links = links;
        self
    }

    /// Builds the graph in O(n + m) time.
    ///
    /// # Errors
    /// [`Error::TooLarge`] at about 2³¹ nodes or edges, and [`Error::Invalid`] if there are more
    /// capacities or link marks than edges.
    pub fn build(self) -> Result<Graph, Error> {
        let Self { nodes, ends, capacities, links } = self;
        let largest = ends.as_flattened().iter().max();
        let nodes = nodes.max(largest.map_or(0, |&node| node as usize + 1));
        if nodes > MAX_COUNT || ends.len() > MAX_COUNT {
            return Err(Error::TooLarge(format!(
                "a graph holds at most {MAX_COUNT} nodes and as many edges"
            )));
        }
        if capacities.len().max(links.len()) > ends.len() {
            return Err(Error::Invalid("more capacities or link marks than edges".into()));
        }
        let capacities = full_or_empty(capacities, ends.len(), 1);
        let links = full_or_empty(links, ends.len(), false);
        let network = Network::new(nodes, &ends, &capacities, &links);
        Ok(Graph { ends, capacities, links, network })
    }
}

/// Pads `values` to `len`, or empties it if it holds nothing but `usual`.
fn full_or_empty<T: Copy + PartialEq>(mut values: Vec<T>, len: usize, usual: T) -> Vec<T> {
    if values.iter().all(|&value| value == usual) {
        return Vec::new();
    }
    values.resize(len, usual);
    values
}
