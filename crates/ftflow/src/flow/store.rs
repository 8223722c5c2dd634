//! What a flow reads of a graph, whether it lies in memory or in an index.

use crate::{Edge, Graph, Node};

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
    /// The place where `node`'s list starts, and the far end of each arc in it.
    fn list(&self, side: usize, node: Node) -> (u32, impl ExactSizeIterator<Item = Node>);
    /// The edge at a place in the lists.
    fn edge_at(&self, side: usize, place: u32) -> Edge;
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
    fn list(&self, side: usize, node: Node) -> (u32, impl ExactSizeIterator<Item = Node>) {
        let network = &self.network;
        let (places, far_ends) = match side {
            FORWARD => (network.outs(node), &network.out_head),
            _ => (network.ins(node), &network.tail),
        };
        (places.start as u32, far_ends[places].iter().copied())
    }

    fn edge_at(&self, side: usize, place: u32) -> Edge {
        let arc = if side == FORWARD { self.network.out_arc[place as usize] } else { place };
        self.network.edge[arc as usize]
    }
}
