//! Dominators, by Semi-NCA without recursion (Georgiadis, Tarjan and Werneck, 2006).
//!
//! A node *dominates* another if every path from the sources to that one passes it. An arc is
//! *useful* if its tail is reached and not dominated by its head. No path without a repeated node
//! takes any other arc, so dropping those changes no flow, whatever fails.
//!
//! The nodes that one node dominates are its subtree in the dominator tree. Subtrees are runs in
//! preorder, so one comparison answers each question.

use super::ids::{NONE, Node};
use super::network::Network;

/// Tells which arcs are useful: those whose tail can be reached without passing their head.
pub(crate) struct Dominators {
    /// By node: where its subtree of the dominator tree starts in preorder, and its size.
    /// The start is [`NONE`] for a node that is not reached.
    subtrees: Vec<[u32; 2]>,
    are_all_reached: bool,
}

impl Dominators {
    /// Takes O(m log n) time, and close to O(m) in practice.
    pub fn new(net: &Network, sources: &[Node]) -> Self {
        let mut number = vec![NONE; net.node_count()];
        sources.iter().for_each(|&source| number[source as usize] = 0);
        let starts = sources.iter().flat_map(|&source| net.heads(source));
        Self::below(net, number, starts.copied())
    }

    /// The dominators among the `weak` nodes alone, in time for their arcs alone. The other nodes of
    /// `reached` must have more flow than any of them, and so have no weak dominator. All arcs from
    /// a reached node into one of those count as useful.
    pub fn among(net: &Network, reached: impl Iterator<Item = Node>, weak: &[Node]) -> Self {
        let mut number = vec![NONE; net.node_count()];
        reached.for_each(|node| number[node as usize] = 0);
        weak.iter().for_each(|&node| number[node as usize] = NONE);
        let is_fed = |&node: &Node| net.tails(node).iter().any(|&tail| number[tail as usize] == 0);
        let starts: Vec<_> = weak.iter().copied().filter(is_fed).collect();
        Self::below(net, number, starts.into_iter())
    }

    /// `number` is 0 for the nodes that together are the root, and `starts` are their neighbours.
    fn below(net: &Network, mut number: Vec<u32>, starts: impl Iterator<Item = Node>) -> Self {
        let (nodes, mut parent) = depth_first(net, &mut number, starts);
        let count = nodes.len();
        // Each node's parent in the compressed forest, and the least semidominator up to there.
        let mut forest: Vec<[u32; 2]> = parent.iter().map(|&above| [above, 0]).collect();
        let mut semi = vec![0; count];
        let mut path = Vec::new();
        for w in (1..count).rev() {
            let mut least = parent[w];
            for &tail in net.tails(nodes[w]) {
                if least == 0 {
                    break;
                }
                let v = number[tail as usize];
                if v as usize <= w {
                    least = least.min(v);
                } else if v != NONE {
                    least = least.min(compress(&mut forest, &mut path, v, w as u32));
                }
            }
            semi[w] = least;
            forest[w][1] = least;
        }
        // Parents turn into immediate dominators, from the root down. Skew-binary jumps keep each
        // climb logarithmic; without them a long path with leaves fed from both ends is quadratic.
        let mut jumps = forest;
        jumps[0] = [0, 0];
        for w in 1..count {
            let mut above = parent[w];
            while above > semi[w] {
                let [far, _] = jumps[above as usize];
                above = if far >= semi[w] { far } else { parent[above as usize] };
            }
            parent[w] = above;
            let [far, length] = jumps[above as usize];
            let [farther, more] = jumps[far as usize];
            jumps[w] = if length == more { [farther, 2 * length + 1] } else { [above, 1] };
        }
        let mut size = semi;
        size.fill(1);
        for w in (1..count).rev() {
            size[parent[w] as usize] += size[w];
        }
        let mut subtrees = number.iter().map(|&number| [number, 0]).collect::<Vec<_>>();
        let mut next = vec![1; count];
        for w in 1..count {
            let start = next[parent[w] as usize];
            next[parent[w] as usize] += size[w];
            next[w] = start + 1;
            subtrees[nodes[w] as usize] = [start, size[w]];
        }
        Self { subtrees, are_all_reached: !number.contains(&NONE) }
    }

    /// A test of whether one of `nodes` dominates a node that is reached, or is that node.
    pub fn under(&self, nodes: impl Iterator<Item = Node>) -> impl Fn(Node) -> bool {
        // By place in preorder: how far the subtrees of `nodes` that start by then extend.
        let mut ends = vec![0; self.subtrees.len() + 1];
        for [start, size] in nodes.map(|node| self.subtrees[node as usize]) {
            ends[start as usize] = start + size;
        }
        (1..ends.len()).for_each(|place| ends[place] = ends[place].max(ends[place - 1]));
        move |node| {
            let [place, _] = self.subtrees[node as usize];
            ends[place as usize] > place
        }
    }

    /// How many arcs into `node`, which is not a source, are useful; but no more than `most`.
    #[inline]
    pub fn count_useful(&self, net: &Network, node: Node, most: usize) -> usize {
        let (tails, [_, size]) = (net.tails(node), self.subtrees[node as usize]);
        match self.are_all_reached && size <= 1 {
            true => tails.len().min(most),
            false => tails.iter().filter(|&&tail| self.is_useful(tail, node)).take(most).count(),
        }
    }

    /// Whether an arc from `tail` can ever bring flow to `head`, which is not a source.
    #[inline]
    pub fn is_useful(&self, tail: Node, head: Node) -> bool {
        let [place, _] = self.subtrees[tail as usize];
        let [start, size] = self.subtrees[head as usize];
        place != NONE && place.wrapping_sub(start) >= size
    }
}

/// Numbers the nodes in preorder, from 1. Returns the nodes and their parents by number.
fn depth_first(
    net: &Network,
    number: &mut [u32],
    starts: impl Iterator<Item = Node>,
) -> (Vec<Node>, Vec<u32>) {
    let (mut nodes, mut parent) = (vec![NONE], vec![0]);
    // For each node on the path: its number, and the heads that are still to be tried.
    let mut stack: Vec<(u32, std::slice::Iter<Node>)> = Vec::new();
    for start in starts {
        let mut found = (number[start as usize] == NONE).then_some((start, 0));
        loop {
            if let Some((node, above)) = found {
                number[node as usize] = nodes.len() as u32;
                stack.push((nodes.len() as u32, net.heads(node).iter()));
                nodes.push(node);
                parent.push(above);
            }
            let Some((top, heads)) = stack.last_mut() else { break };
            found = heads.find(|&&head| number[head as usize] == NONE).map(|&head| (head, *top));
            if found.is_none() {
                stack.pop();
            }
        }
    }
    (nodes, parent)
}

/// The least semidominator on the tree path from `v` up to, but without, the first node at or
/// before `w`. Shortens that path on the way.
#[inline]
fn compress(forest: &mut [[u32; 2]], path: &mut Vec<u32>, mut v: u32, w: u32) -> u32 {
    while forest[v as usize][0] > w {
        path.push(v);
        v = forest[v as usize][0];
    }
    let [root, mut least] = forest[v as usize];
    while let Some(below) = path.pop() {
        least = least.min(forest[below as usize][1]);
        forest[below as usize] = [root, least];
    }
    least
}
