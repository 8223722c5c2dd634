//! Shortest routes from some sources (Dijkstra), which can be changed and changed back.
//!
//! **Invariant.** The arcs by which the nodes are reached form a tree from the sources, and a node's
//! route in it is no longer than its distance. The distances are exact if the tree has been told of
//! every arc that came or went. A change costs about as much as the part of the tree that it moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::{Arc, NONE, Network, Node};
use crate::promise::{FAR, Length, Lengths, Model};

/// A tree of routes in the graph's own network. Each change takes a test of which arcs are there.
pub(crate) struct Tree<'a> {
    net: &'a Network,
    lengths: &'a Lengths,
    /// By node.
    distances: Vec<Length>,
    /// By node: the position of the arc by which it is reached, or [`NONE`].
    vias: Vec<u32>,
    /// Each change: a node, and what it had before.
    log: Vec<(Node, u32, Length)>,
    heap: BinaryHeap<Reverse<(Length, Node)>>,
    /// Nodes beyond this distance count as not reached.
    horizon: Length,
    /// Nodes and arcs looked at so far.
    pub work: u64,
}

impl<'a> Tree<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (net, lengths) = (&model.graph.network, &model.lengths);
        let (distances, vias) = (vec![FAR; net.node_count()], vec![NONE; net.node_count()]);
        let (log, heap) = Default::default();
        Self { net, lengths, distances, vias, log, heap, horizon: FAR, work: 0 }
    }

    /// [`FAR`] if the node is not reached.
    #[inline]
    pub fn distance(&self, node: Node) -> Length {
        self.distances[node as usize]
    }

    /// The last arc of the route to `node`.
    #[inline]
    pub fn via(&self, node: Node) -> Option<Arc> {
        Some(Arc { id: self.vias[node as usize], head: node }).filter(|arc| arc.id != NONE)
    }

    #[inline]
    pub fn length(&self, arc: Arc) -> Length {
        self.net.edge(arc).map_or(0, |edge| self.lengths.of(edge))
    }

    /// The length of the best route that ends in `arc`.
    #[inline]
    pub fn through(&self, arc: Arc) -> Length {
        self.distance(self.net.tail(arc)).saturating_add(self.length(arc))
    }

    /// A state to come back to.
    pub fn mark(&self) -> usize {
        self.log.len()
    }

    pub fn rewind(&mut self, mark: usize) {
        for (node, via, distance) in self.log.drain(mark..).rev() {
            (self.vias[node as usize], self.distances[node as usize]) = (via, distance);
        }
    }

    /// Each change since `mark`: the node, and the distance that it had before.
    pub fn changes(&self, mark: usize) -> impl Iterator<Item = (Node, Length)> {
        self.log[mark..].iter().map(|&(node, _, distance)| (node, distance))
    }

    /// Starts afresh from `sources`.
    pub fn plant(&mut self, sources: &[Node], horizon: Length, has: impl Fn(Arc) -> bool) {
        self.rewind(0);
        self.horizon = horizon.min(FAR - 1);
        for &source in sources {
            self.set(source, NONE, 0);
            self.heap.push(Reverse((0, source)));
        }
        self.settle(has);
    }

    /// Takes in `arcs`, which are there now. A path must come in order.
    pub fn add(&mut self, arcs: impl IntoIterator<Item = Arc>, has: impl Fn(Arc) -> bool) {
        arcs.into_iter().for_each(|arc| self.offer(arc));
        self.settle(has);
    }

    /// Takes out `arcs`, which are gone now. Returns the nodes whose routes had one.
    pub fn remove(&mut self, arcs: &[Arc], has: impl Fn(Arc) -> bool) -> Vec<Node> {
        let (net, mut below) = (self.net, Vec::new());
        let detach = |tree: &mut Self, arc: Arc, below: &mut Vec<Node>| {
            if tree.vias[arc.head as usize] == arc.id {
                tree.set(arc.head, NONE, FAR);
                below.push(arc.head);
            }
        };
        arcs.iter().for_each(|&arc| detach(self, arc, &mut below));
        let mut done = 0;
        while let Some(&node) = below.get(done) {
            done += 1;
            net.outs(node).for_each(|arc| detach(self, arc, &mut below));
        }
        for &node in &below {
            self.work += (1 + net.ins(node).len() + net.outs(node).len()) as u64;
            let best = net.ins(node).filter(|&arc| has(arc)).min_by_key(|&arc| self.through(arc));
            best.into_iter().for_each(|arc| self.offer(arc));
        }
        self.settle(has);
        below
    }

    #[inline]
    fn set(&mut self, node: Node, via: u32, distance: Length) {
        let place = node as usize;
        self.log.push((node, self.vias[place], self.distances[place]));
        (self.vias[place], self.distances[place]) = (via, distance);
    }

    #[inline]
    fn offer(&mut self, arc: Arc) {
        self.reach(arc, self.through(arc));
    }

    #[inline]
    fn reach(&mut self, arc: Arc, distance: Length) {
        if distance < self.distance(arc.head) && distance <= self.horizon {
            self.set(arc.head, arc.id, distance);
            self.heap.push(Reverse((distance, arc.head)));
        }
    }

    fn settle(&mut self, has: impl Fn(Arc) -> bool) {
        let net = self.net;
        while let Some(Reverse((distance, node))) = self.heap.pop() {
            if distance == self.distance(node) {
                self.work += 1 + net.outs(node).len() as u64;
                for arc in net.outs(node) {
                    if distance < self.distance(arc.head) && has(arc) {
                        self.reach(arc, distance + self.length(arc));
                    }
                }
            }
        }
    }
}
