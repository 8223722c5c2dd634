//! What a flow reads of a graph, whether it lies in memory or in an index.

use super::ids::{Edge, Node};
use super::network::Network;
use crate::support::Error;

/// Along the arcs, from the sources. Also the position of an arc's tail in its pair of ends.
pub(crate) const FORWARD: usize = 0;
/// Against the arcs, from the target. Also the position of an arc's head in its pair of ends.
pub(crate) const BACKWARD: usize = 1;

/// A graph's edges, and its arcs listed by tail ([`FORWARD`]) and by head ([`BACKWARD`]).
pub(crate) trait Store {
    fn node_count(&self) -> usize;
    fn edge_count(&self) -> usize;
    fn ends(&self, edge: Edge) -> [Node; 2];
    fn capacity(&self, edge: Edge) -> u64;
    fn is_link(&self, edge: Edge) -> bool;
    /// The length of all lists of one side together.
    fn arc_count(&self) -> usize;
    /// The length of `node`'s list.
    fn degree(&self, side: usize, node: Node) -> usize;
    /// The place where `node`'s list starts, and the far end of each arc in it.
    fn list(&self, side: usize, node: Node) -> (u32, impl Iterator<Item = Node> + Clone);
    /// The edge at a place in the lists.
    fn edge_at(&self, side: usize, place: u32) -> Edge;

    fn check_node(&self, node: Node) -> Result<(), Error> {
        let nodes = self.node_count();
        if (node as usize) < nodes { Ok(()) } else { Err(Error::NoSuchNode { node, nodes }) }
    }

    fn check_edge(&self, edge: Edge) -> Result<(), Error> {
        let edges = self.edge_count();
        if (edge as usize) < edges { Ok(()) } else { Err(Error::NoSuchEdge { edge, edges }) }
    }
}

/// Each arc counts as a one-way edge of its own.
impl Store for Network {
    fn node_count(&self) -> usize {
        self.node_count()
    }

    fn edge_count(&self) -> usize {
        self.arc_count()
    }

    fn ends(&self, arc: Edge) -> [Node; 2] {
        let arc = self.arc_at(arc);
        [self.tail(arc), arc.head]
    }

    fn capacity(&self, arc: Edge) -> u64 {
        self.capacity_of_position(arc as usize)
    }

    fn is_link(&self, _: Edge) -> bool {
        false
    }

    fn arc_count(&self) -> usize {
        self.arc_count()
    }

    #[inline]
    fn degree(&self, side: usize, node: Node) -> usize {
        if side == FORWARD { self.out_places(node) } else { self.in_positions(node) }.len()
    }

    #[inline]
    fn list(&self, side: usize, node: Node) -> (u32, impl Iterator<Item = Node> + Clone) {
        let (places, far_ends) = match side {
            FORWARD => (self.out_places(node), self.heads(node)),
            _ => (self.in_positions(node), self.tails(node)),
        };
        (places.start as u32, far_ends.iter().copied())
    }

    fn edge_at(&self, side: usize, place: u32) -> Edge {
        if side == FORWARD { self.out_position(place as usize) } else { place }
    }
}
