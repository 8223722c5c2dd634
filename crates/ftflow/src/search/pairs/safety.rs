//! The pairs that are known to be *safe*: to get λ whatever fails.
//!
//! A cut between a and c separates one of them from b. So if (a, b) and (b, c) are safe, then (a, c)
//! is, unless b can fail or limits what passes it. In an undirected graph the safe pairs then form
//! classes. In any other, only the pairs with one *hub* are remembered.

use crate::graph::Node;
use crate::promise::Model;

/// What follows from the safe pairs found so far.
pub(crate) enum Safety {
    /// Nothing does.
    Unknown,
    /// By node: the next node towards the root of its class, and for a root the size of the class.
    Classes { parents: Vec<Node>, sizes: Vec<u32> },
    /// By node.
    Hub { reaches_hub: Vec<bool>, is_reached: Vec<bool> },
}

impl Safety {
    /// With no pair known. A directed graph needs a `hub` to remember any.
    pub fn new(model: &Model, hub: Option<Node>) -> Self {
        match model.fault_model.nodes && model.faults > 0 {
            true => Self::Unknown,
            false => Self::without_faults(model, hub),
        }
    }

    /// The same for pairs that have some flow while nothing fails.
    pub fn without_faults(model: &Model, hub: Option<Node>) -> Self {
        let nodes = model.net.nodes();
        match hub {
            _ if model.is_split() => Self::Unknown,
            _ if model.is_undirected => {
                Self::Classes { sizes: vec![1; nodes.len()], parents: nodes.collect() }
            }
            Some(hub) => {
                let is_hub: Vec<_> = nodes.map(|node| node == hub).collect();
                Self::Hub { reaches_hub: is_hub.clone(), is_reached: is_hub }
            }
            None => Self::Unknown,
        }
    }

    /// Whether the pair of these two different nodes is known to be safe.
    #[inline]
    pub fn has(&self, source: Node, target: Node) -> bool {
        match self {
            Self::Unknown => false,
            Self::Classes { parents, .. } => root(parents, source) == root(parents, target),
            Self::Hub { reaches_hub, is_reached } => {
                reaches_hub[source as usize] && is_reached[target as usize]
            }
        }
    }

    /// Notes that a pair is safe.
    pub fn add(&mut self, source: Node, target: Node) {
        match self {
            Self::Unknown => {}
            Self::Classes { parents, sizes } => {
                let mut roots = [source, target].map(|node| root(parents, node) as usize);
                // The smaller class goes under the larger, which keeps the way to a root short.
                roots.sort_by_key(|&root| sizes[root]);
                if let [smaller, larger] = roots
                    && smaller != larger
                {
                    parents[smaller] = larger as Node;
                    sizes[larger] += sizes[smaller];
                }
            }
            Self::Hub { reaches_hub, is_reached } => {
                reaches_hub[source as usize] |= reaches_hub[target as usize];
                is_reached[target as usize] |= is_reached[source as usize];
            }
        }
    }

    /// Whether a search from `source` would meet the class of `target` sooner than the other way round.
    pub fn is_better_reversed(&self, source: Node, target: Node) -> bool {
        let Self::Classes { parents, sizes } = self else { return false };
        sizes[root(parents, source) as usize] < sizes[root(parents, target) as usize]
    }
}

#[inline]
fn root(parents: &[Node], mut node: Node) -> Node {
    while parents[node as usize] != node {
        node = parents[node as usize];
    }
    node
}
