//! A set of kept arcs that keeps or drops all arcs of an edge together.

use crate::bits::{Bits, members};
use crate::network::{Arc, NONE, Network};
use crate::{Edge, Node};

/// For each arc of a link, the opposite arc and its head. Empty if there are no links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Twins(Vec<(Arc, Node)>);

impl Twins {
    /// Lets every arc stand alone.
    pub const NONE: &Self = &Self(Vec::new());

    pub fn new(net: &Network, edges: usize) -> Self {
        let mut first = vec![(NONE, 0); edges];
        let mut twins = vec![(NONE, 0); net.arc_count()];
        for (arc, head) in net.arcs() {
            let Some(first) = first.get_mut(net.edge[arc] as usize) else { continue };
            if first.0 == NONE {
                *first = (arc as Arc, head);
            } else {
                (twins[arc], twins[first.0 as usize]) = (*first, (arc as Arc, head));
            }
        }
        Self(twins)
    }

    #[inline]
    pub fn of(&self, arc: usize) -> Option<(usize, Node)> {
        self.0.get(arc).filter(|twin| twin.0 != NONE).map(|&(arc, head)| (arc as usize, head))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The kept arcs of a network.
#[derive(Clone)]
pub(crate) struct Subgraph<'a> {
    net: &'a Network,
    twins: &'a Twins,
    pub bits: Bits,
    /// By node: the number of kept in-arcs.
    degrees: Vec<u32>,
}

impl<'a> Subgraph<'a> {
    pub fn new(net: &'a Network, twins: &'a Twins) -> Self {
        let bits = Bits::new(net.arc_count());
        Self { net, twins, bits, degrees: vec![0; net.node_count()] }
    }

    #[inline]
    pub fn has(&self, arc: usize) -> bool {
        self.bits.has(arc)
    }

    /// The capacity of `arc`, or 0 if it is not kept.
    #[inline]
    pub fn capacity(&self, arc: usize) -> u64 {
        if self.has(arc) { self.net.cap(arc) } else { 0 }
    }

    #[inline]
    pub fn in_degree(&self, node: Node) -> u32 {
        self.degrees[node as usize]
    }

    #[inline]
    pub fn keep(&mut self, arc: usize, head: Node) {
        if !self.has(arc) {
            self.bits.insert(arc);
            self.degrees[head as usize] += 1;
            if let Some((arc, head)) = self.twins.of(arc) {
                self.bits.insert(arc);
                self.degrees[head as usize] += 1;
            }
        }
    }

    pub fn drop(&mut self, arc: usize, head: Node) {
        if self.has(arc) {
            for (arc, head) in [Some((arc, head)), self.twins.of(arc)].into_iter().flatten() {
                self.bits.remove(arc);
                self.degrees[head as usize] -= 1;
            }
        }
    }

    /// The kept arcs into `node`.
    #[inline]
    pub fn ins(&self, node: Node) -> impl Iterator<Item = usize> + Clone {
        members(self.net.ins(node), |word| self.bits.word(word))
    }

    /// The capacity of the kept arcs into `node`.
    #[inline]
    pub fn inflow(&self, node: Node) -> u64 {
        match self.net.capacity.is_empty() {
            true => self.in_degree(node).into(),
            false => self.net.total(self.ins(node)),
        }
    }

    /// Becomes `other`, a subgraph of the same network.
    pub fn copy(&mut self, other: Subgraph) {
        (self.bits, self.degrees) = (other.bits, other.degrees);
    }

    /// Keeps every arc that passes `test`.
    pub fn keep_where(&mut self, test: impl Fn(usize, Node) -> bool) {
        for (arc, head) in self.net.arcs().filter(|&(arc, head)| test(arc, head)) {
            self.keep(arc, head);
        }
    }

    /// The kept arcs, in ascending order.
    pub fn arcs(&self) -> impl Iterator<Item = usize> {
        self.bits.iter(None)
    }

    /// The kept arcs that `other` lacks, in ascending order.
    pub fn arcs_beyond(&self, other: &'a Subgraph) -> impl Iterator<Item = usize> {
        self.bits.iter(Some(&other.bits))
    }

    /// The edges of the kept arcs, in ascending order. All are below `count`.
    pub fn edges(&self, count: usize) -> Vec<Edge> {
        let mut chosen = Bits::new(count);
        self.arcs()
            .map(|arc| self.net.edge[arc])
            .filter(|&edge| edge != NONE)
            .for_each(|edge| chosen.insert(edge as usize));
        let mut edges = Vec::with_capacity(chosen.len());
        chosen.iter(None).for_each(|edge| edges.push(edge as Edge));
        edges
    }
}
