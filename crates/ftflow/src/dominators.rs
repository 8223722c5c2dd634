//! Dominators, by Semi-NCA without recursion (Georgiadis, Tarjan and Werneck, 2006).

use crate::Node;
use crate::network::{NONE, Network};

/// Tells which arcs are useful: those whose tail can be reached without passing their head.
pub(crate) struct Dominators {
    /// By node: where its subtree of the dominator tree starts in preorder, and its size.
    /// The start is [`NONE`] for a node that is not reached.
    subtrees: Vec<[u32; 2]>,
}

impl Dominators {
    /// Takes O(m log n) time, and close to O(m) in practice.
    pub fn new(net: &Network, sources: &[Node]) -> Self {
        let (number, nodes, mut parent) = depth_first(net, sources);
        let count = nodes.len();
        // Each node's parent in the compressed forest, and the least semidominator up to there.
        let mut forest: Vec<[u32; 2]> = parent.iter().map(|&above| [above, 0]).collect();
        let mut semi = vec![0; count];
        let mut path = Vec::new();
        for w in (1..count).rev() {
            let mut least = parent[w];
            for &tail in &net.tail[net.ins(nodes[w])] {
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
        let mut subtrees = vec![[NONE, 0]; net.node_count()];
        let mut next = vec![1; count];
        for w in 1..count {
            let start = next[parent[w] as usize];
            next[parent[w] as usize] += size[w];
            next[w] = start + 1;
            subtrees[nodes[w] as usize] = [start, size[w]];
        }
        Self { subtrees }
    }

    /// Whether an arc from `tail` can ever bring flow to `head`, which is not a source.
    #[inline]
    pub fn is_useful(&self, tail: Node, head: Node) -> bool {
        let [place, _] = self.subtrees[tail as usize];
        let [start, size] = self.subtrees[head as usize];
        place != NONE && place.wrapping_sub(start) >= size
    }
}

/// Numbers the nodes in preorder below a root 0 that feeds the sources. Returns the numbers by
/// node, and the nodes and their parents by number.
fn depth_first(net: &Network, sources: &[Node]) -> (Vec<u32>, Vec<Node>, Vec<u32>) {
    let mut number = vec![NONE; net.node_count()];
    let (mut nodes, mut parent) = (vec![NONE], vec![0]);
    // No path passes through a source, so each is a child of the root.
    sources.iter().for_each(|&source| number[source as usize] = 0);
    let mut stack: Vec<[u32; 3]> = Vec::new();
    for &source in sources {
        let mut found = Some((source, 0));
        loop {
            if let Some((node, above)) = found {
                number[node as usize] = nodes.len() as u32;
                let outs = net.outs(node);
                stack.push([nodes.len() as u32, outs.start as u32, outs.end as u32]);
                nodes.push(node);
                parent.push(above);
            }
            let Some([top, from, to]) = stack.last_mut() else { break };
            let heads = &net.out_head[*from as usize..*to as usize];
            found = heads.iter().position(|&head| number[head as usize] == NONE).map(|place| {
                *from += place as u32 + 1;
                (heads[place], *top)
            });
            if found.is_none() {
                stack.pop();
            }
        }
    }
    (number, nodes, parent)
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
