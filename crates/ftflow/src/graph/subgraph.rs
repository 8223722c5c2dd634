//! A set of kept arcs that keeps or drops all arcs of an edge together.

use super::bits::{ArcSet, Bits};
use super::ids::{Arc, Edge, NONE, Node};
use super::network::Network;

/// For each arc of a link, the opposite arc.
#[derive(Clone, Debug)]
pub(crate) struct Twins(Vec<Arc>);

impl Twins {
    const ABSENT: Arc = Arc { id: NONE, head: NONE };

    /// `edges` is the number of edges in the graph of `net`.
    pub fn new(net: &Network, edges: usize) -> Self {
        let mut firsts = vec![Self::ABSENT; edges];
        let mut twins = vec![Self::ABSENT; net.arc_count()];
        for arc in net.arcs() {
            let Some(edge) = net.edge(arc) else { continue };
            match firsts[edge as usize] {
                Self::ABSENT => firsts[edge as usize] = arc,
                first => (twins[arc], twins[first]) = (first, arc),
            }
        }
        Self(twins)
    }

    #[inline]
    pub fn of(&self, arc: Arc) -> Option<Arc> {
        Some(self.0[arc]).filter(|twin| twin.id != NONE)
    }
}

/// The kept arcs of a network.
#[derive(Clone)]
pub(crate) struct Subgraph<'a> {
    net: &'a Network,
    twins: Option<&'a Twins>,
    arcs: ArcSet,
    /// By node: the number of kept in-arcs.
    degrees: Vec<u32>,
}

impl<'a> Subgraph<'a> {
    /// An empty subgraph. Without `twins`, each arc is kept or dropped alone.
    pub fn new(net: &'a Network, twins: Option<&'a Twins>) -> Self {
        Self { net, twins, arcs: ArcSet::new(net.arc_count()), degrees: vec![0; net.node_count()] }
    }

    #[inline]
    pub fn has(&self, arc: Arc) -> bool {
        self.arcs.has(arc)
    }

    #[inline]
    pub fn set(&self) -> &ArcSet {
        &self.arcs
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.positions().len()
    }

    /// The capacity of `arc`, or 0 if it is not kept.
    #[inline]
    pub fn capacity(&self, arc: Arc) -> u64 {
        if self.has(arc) { self.net.capacity(arc) } else { 0 }
    }

    #[inline]
    pub fn in_degree(&self, node: Node) -> u32 {
        self.degrees[node as usize]
    }

    #[inline]
    pub fn keep(&mut self, arc: Arc) {
        if !self.has(arc) {
            self.arcs.insert(arc);
            self.degrees[arc.head as usize] += 1;
            if let Some(twin) = self.twin(arc) {
                self.arcs.insert(twin);
                self.degrees[twin.head as usize] += 1;
            }
        }
    }

    pub fn drop(&mut self, arc: Arc) {
        if self.has(arc) {
            for arc in [arc].into_iter().chain(self.twin(arc)) {
                self.arcs.remove(arc);
                self.degrees[arc.head as usize] -= 1;
            }
        }
    }

    #[inline]
    fn twin(&self, arc: Arc) -> Option<Arc> {
        self.twins?.of(arc)
    }

    /// The kept arcs into `node`.
    #[inline]
    pub fn ins(&self, node: Node) -> impl Iterator<Item = Arc> + Clone {
        self.net.ins_among(node, |word| self.arcs.word(word))
    }

    /// The capacity of the kept arcs into `node`.
    #[inline]
    pub fn inflow(&self, node: Node) -> u64 {
        match self.net.has_capacities() {
            true => self.net.total(self.ins(node)),
            false => self.in_degree(node).into(),
        }
    }

    /// Becomes `other`, a subgraph of the same network.
    pub fn replace(&mut self, other: Subgraph) {
        (self.arcs, self.degrees) = (other.arcs, other.degrees);
    }

    /// Keeps every arc that passes `test`.
    pub fn keep_where(&mut self, test: impl Fn(Arc) -> bool) {
        for arc in self.net.arcs().filter(|&arc| test(arc)) {
            self.keep(arc);
        }
    }

    /// The kept arcs that `other`, a part of this subgraph, lacks; in ascending order.
    pub fn arcs_beyond(&self, other: &Subgraph) -> impl Iterator<Item = Arc> {
        let nodes = 0..self.net.node_count() as Node;
        let grown = nodes.filter(|&node| self.in_degree(node) > other.in_degree(node));
        grown.flat_map(|node| self.ins(node)).filter(|&arc| !other.has(arc))
    }

    /// The edges of the kept arcs, in ascending order. All are below `count`.
    pub fn edges(&self, count: usize) -> Vec<Edge> {
        let mut chosen = Bits::new(count);
        let edges = self.arcs.positions().iter().filter_map(|id| self.net.edge_of_position(id));
        edges.for_each(|edge| chosen.insert(edge as usize));
        let mut edges = Vec::with_capacity(chosen.len());
        chosen.iter().for_each(|edge| edges.push(edge as Edge));
        edges
    }
}
