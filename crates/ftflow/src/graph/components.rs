//! Strongly connected components, in topological order (Kosaraju and Sharir).
//!
//! The node that a backward depth-first search finishes last lies in a component that no arc leaves.
//! So what it reaches is that component, and the same holds of the rest once that is taken out.

use super::ids::{NONE, Node};
use super::network::{Network, first_visit};

/// By node: its *rank*. Nodes that reach each other have the same, and no arc leads to a lower one.
pub(crate) fn ranks(net: &Network) -> Vec<u32> {
    let (mut finished, mut is_seen) = (Vec::new(), vec![false; net.node_count()]);
    let mut is_new = |node: Node| first_visit(&mut is_seen, node);
    let mut stack = Vec::new();
    for root in net.nodes() {
        stack.extend(is_new(root).then(|| (root, net.tails(root).iter())));
        while let Some((node, tails)) = stack.last_mut() {
            match tails.find(|&&tail| is_new(tail)) {
                Some(&tail) => stack.push((tail, net.tails(tail).iter())),
                None => {
                    finished.push(*node);
                    stack.pop();
                }
            }
        }
    }
    let mut ranks = vec![NONE; net.node_count()];
    for (rank, &root) in finished.iter().enumerate().rev() {
        net.spread([root].into_iter(), |node| {
            let is_new = ranks[node as usize] == NONE;
            if is_new {
                ranks[node as usize] = rank as u32;
            }
            is_new
        });
    }
    ranks
}
