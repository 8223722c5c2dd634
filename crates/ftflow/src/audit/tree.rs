//! The breadth-first tree along which an audit works outwards.

use crate::graph::{Network, Node, first_visit};

/// The nodes that the sources reach, in breadth-first order.
pub(super) struct Tree {
    pub order: Vec<Node>,
    /// By node: where its children lie in `order`.
    children: Vec<std::ops::Range<u32>>,
}

impl Tree {
    pub fn new(net: &Network, sources: &[Node]) -> Self {
        let mut reached = vec![false; net.node_count()];
        let mut is_new = |&node: &Node| first_visit(&mut reached, node);
        let mut order: Vec<Node> = sources.iter().copied().filter(&mut is_new).collect();
        let mut children = vec![0..0; net.node_count()];
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            let first = order.len() as u32;
            order.extend(net.heads(node).iter().copied().filter(&mut is_new));
            children[node as usize] = first..order.len() as u32;
        }
        Self { order, children }
    }

    pub fn children(&self, node: Node) -> &[Node] {
        let places = &self.children[node as usize];
        &self.order[places.start as usize..places.end as usize]
    }
}
