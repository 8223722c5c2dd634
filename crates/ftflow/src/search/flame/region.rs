//! The part of a network in which a flame grows.

use crate::graph::{Arc, Network, Node, first_visit};

/// Some nodes, and the arcs that feed them.
#[derive(Clone, Default)]
pub(crate) struct Region {
    /// Those nearest the sources come first.
    pub nodes: Vec<Node>,
    /// The arcs into the region whose tails count as sources. No other arc from outside counts.
    pub entries: Vec<Arc>,
    /// Arcs into `nodes` that are gone.
    pub failed: Vec<Arc>,
}

impl Region {
    /// All that the sources reach, without them.
    pub fn reached(net: &Network, sources: &[Node]) -> Self {
        let mut seen = vec![false; net.node_count()];
        sources.iter().for_each(|&source| seen[source as usize] = true);
        let outs = sources.iter().flat_map(|&source| net.outs(source));
        let entries: Vec<_> = outs.filter(|arc| !seen[arc.head as usize]).collect();
        let heads = entries.iter().map(|arc| arc.head);
        let nodes = net.spread(heads, |node| first_visit(&mut seen, node));
        Self { nodes, entries, failed: Vec::new() }
    }

    /// The failed arcs whose heads pass `test`.
    pub fn failed_into(&self, test: impl Fn(Node) -> bool) -> Vec<Arc> {
        self.failed.iter().copied().filter(|arc| test(arc.head)).collect()
    }

    /// Its nodes and their in-arcs together.
    pub fn size(&self, net: &Network) -> usize {
        self.nodes.iter().map(|&node| 1 + net.ins(node).len()).sum()
    }
}
