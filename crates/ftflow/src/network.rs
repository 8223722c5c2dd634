//! The flat arrays that every search runs on.

use std::ops::Range;

use crate::{Edge, Node};

/// One direction of an edge: its position in the list of in-arcs, which is sorted by head.
pub(crate) type Arc = u32;

/// Stands for no node, arc or edge.
pub(crate) const NONE: u32 = u32::MAX;

/// Arcs by head and by tail. A link is two arcs; loops and edges of capacity 0 are left out.
///
/// Arcs are numbered by head because searches run backwards from a target, so that whatever is
/// stored per arc is read in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Network {
    /// The arcs into `v` are `first_in[v]..first_in[v + 1]`, in edge order.
    pub first_in: Vec<u32>,
    /// By arc.
    pub tail: Vec<Node>,
    /// By arc: the edge it comes from.
    pub edge: Vec<Edge>,
    /// By arc; empty if all are 1.
    pub capacity: Vec<u64>,
    /// The out-list of `v` is `first_out[v]..first_out[v + 1]`.
    pub first_out: Vec<u32>,
    /// By place in the out-lists.
    pub out_head: Vec<Node>,
    /// By place in the out-lists.
    pub out_arc: Vec<Arc>,
}

impl Network {
    /// `capacities` and `links` are by edge, or empty for unit capacities and one-way edges.
    pub fn new(nodes: usize, ends: &[[Node; 2]], capacities: &[u64], links: &[bool]) -> Self {
        /// Below this many edges, a second thread costs more than it saves.
        const PARALLEL: usize = 1 << 16;
        let edges = (ends, capacities, links);
        let starts = |end: usize| {
            let mut first = vec![0; nodes + 1];
            each_arc(edges, |from, to, _| first[[from, to][end] as usize] += 1);
            counts_to_starts(&mut first);
            first
        };
        let parallel = ends.len() >= PARALLEL;
        let (first_out, first_in) = both(parallel, || starts(0), || starts(1));
        let ins = || group(&first_in, edges, |from, to, edge| (to, [from, edge]));
        let outs = || {
            let mut next_in = first_in.clone();
            let mut arc = |to: Node| take(&mut next_in[to as usize]) as Arc;
            group(&first_out, edges, |from, to, _| (from, [to, arc(to)]))
        };
        let ([tail, edge], [out_head, out_arc]) = both(parallel, ins, outs);
        let capacity = match capacities {
            [] => Vec::new(),
            _ => edge.iter().map(|&id| capacities[id as usize]).collect(),
        };
        Self { first_in, tail, edge, capacity, first_out, out_head, out_arc }
    }

    pub fn node_count(&self) -> usize {
        self.first_in.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.tail.len()
    }

    /// The arcs into `node`.
    #[inline]
    pub fn ins(&self, node: Node) -> Range<usize> {
        self.first_in[node as usize] as usize..self.first_in[node as usize + 1] as usize
    }

    /// The places of `node`'s out-list.
    #[inline]
    pub fn outs(&self, node: Node) -> Range<usize> {
        self.first_out[node as usize] as usize..self.first_out[node as usize + 1] as usize
    }

    /// Every arc with its head.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, Node)> {
        (0..self.node_count() as Node).flat_map(|node| self.ins(node).map(move |arc| (arc, node)))
    }

    /// The head of `arc`, in O(log n) time.
    pub fn head(&self, arc: usize) -> Node {
        self.first_in.partition_point(|&first| first as usize <= arc) as Node - 1
    }

    /// Breadth-first search forwards from `starts`. Lists the nodes that `enter` admits, which it
    /// must do at most once each.
    pub fn spread(
        &self,
        starts: impl Iterator<Item = Node>,
        mut enter: impl FnMut(Node) -> bool,
    ) -> Vec<Node> {
        let mut queue: Vec<Node> = starts.filter(|&node| enter(node)).collect();
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            for &head in &self.out_head[self.outs(node)] {
                if enter(head) {
                    queue.push(head);
                }
            }
        }
        queue
    }

    /// The distance of every node from `sources` over the arcs that pass `has`, or [`NONE`].
    pub fn depths(&self, sources: &[Node], has: impl Fn(usize) -> bool) -> Vec<u32> {
        let mut depths = vec![NONE; self.node_count()];
        sources.iter().for_each(|&source| depths[source as usize] = 0);
        let (mut queue, mut done) = (sources.to_vec(), 0);
        while let Some(&node) = queue.get(done) {
            done += 1;
            for place in self.outs(node) {
                let head = self.out_head[place];
                if depths[head as usize] == NONE && has(self.out_arc[place] as usize) {
                    depths[head as usize] = depths[node as usize] + 1;
                    queue.push(head);
                }
            }
        }
        depths
    }

    /// The capacity of `arcs` together, or the most that fits.
    pub fn total(&self, arcs: impl Iterator<Item = usize>) -> u64 {
        arcs.map(|arc| self.cap(arc)).fold(0, u64::saturating_add)
    }

    /// The capacity of `arc`.
    #[inline]
    pub fn cap(&self, arc: usize) -> u64 {
        self.capacity.get(arc).copied().unwrap_or(1)
    }
}

/// The ends, capacities and link marks that [`Network::new`] takes.
type Edges<'a> = (&'a [[Node; 2]], &'a [u64], &'a [bool]);

/// Visits the tail, head and edge of each arc, in edge order.
#[inline(always)]
fn each_arc((ends, capacities, links): Edges, mut visit: impl FnMut(Node, Node, Edge)) {
    for (edge, &[mut from, mut to]) in ends.iter().enumerate() {
        if from != to && capacities.get(edge) != Some(&0) {
            // One call site, so that `visit` is inlined.
            for _ in 0..1 + u32::from(links.get(edge) == Some(&true)) {
                visit(from, to, edge as Edge);
                (from, to) = (to, from);
            }
        }
    }
}

fn both<T: Send>(
    parallel: bool,
    a: impl FnOnce() -> T + Send,
    b: impl FnOnce() -> T + Send,
) -> (T, T) {
    if parallel { rayon::join(a, b) } else { (a(), b()) }
}

/// Returns the position `next`, and moves it on.
fn take(next: &mut u32) -> usize {
    *next += 1;
    *next as usize - 1
}

/// Two lists of the pair of values that `entry` gives each arc, sorted stably by the node that it
/// gives. Node v's pairs start at `first[v]`.
///
/// Pairs go first to their block of nodes and then to their place within it, because writing
/// straight to random places in large lists misses the cache every time.
fn group(
    first: &[u32],
    edges: Edges,
    mut entry: impl FnMut(Node, Node, Edge) -> (Node, [u32; 2]),
) -> [Vec<u32>; 2] {
    let (nodes, count) = (first.len() - 1, first[first.len() - 1] as usize);
    // About 64 blocks, of at most 2¹⁶ nodes.
    let shift = (nodes >> 6).max(1).ilog2().min(16);
    let ([mut left, mut right], mut within) = ([(); 2].map(|()| vec![0; count]), vec![0u16; count]);
    let mut next: Vec<u32> = first.iter().copied().step_by(1 << shift).collect();
    each_arc(edges, |from, to, edge| {
        let (node, pair) = entry(from, to, edge);
        let place = take(&mut next[(node >> shift) as usize]);
        [left[place], right[place]] = pair;
        within[place] = (node & ((1 << shift) - 1)) as u16;
    });
    let mut copy = Vec::new();
    for start in (0..nodes).step_by(1 << shift) {
        let end = nodes.min(start + (1 << shift));
        let block = first[start] as usize..first[end] as usize;
        if within[block.clone()].is_sorted() {
            continue;
        }
        for list in [&mut left, &mut right] {
            first[start..end].clone_into(&mut next);
            list[block.clone()].clone_into(&mut copy);
            for (&node, &value) in within[block.clone()].iter().zip(&copy) {
                list[take(&mut next[node as usize])] = value;
            }
        }
    }
    [left, right]
}

/// Turns counts into their exclusive prefix sums, and returns the total.
pub(crate) fn counts_to_starts(counts: &mut [u32]) -> usize {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
    total as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_by_node_and_then_in_edge_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for (nodes, edges) in [(0, 0), (5, 20), (1024, 3000), (70_001, 100_000)] {
            let ends: Vec<_> = (0..edges).map(|_| [(); 2].map(|()| random.u32(..nodes))).collect();
            let capacities: Vec<_> = ends.iter().map(|_| random.u64(..9)).collect();
            let links: Vec<_> = ends.iter().map(|_| random.bool()).collect();
            let mut arcs = Vec::new();
            for (edge, &[from, to]) in ends.iter().enumerate() {
                let count = if from == to || capacities[edge] == 0 {
                    0
                } else {
                    1 + usize::from(links[edge])
                };
                arcs.extend(&[[from, to, edge as Edge], [to, from, edge as Edge]][..count]);
            }
            let net = &Network::new(nodes as usize, &ends, &capacities, &links);
            arcs.sort_by_key(|&[from, _, _]: &[u32; 3]| from);
            let out = |v| {
                net.outs(v).map(move |at| [v, net.out_head[at], net.edge[net.out_arc[at] as usize]])
            };
            assert!((0..nodes).flat_map(out).eq(arcs.iter().copied()));
            arcs.sort_by_key(|&[_, to, edge]| (to, edge));
            let into = |v| net.ins(v).map(move |arc| [net.tail[arc], v, net.edge[arc]]);
            assert!((0..nodes).flat_map(into).eq(arcs));
        }
    }
}
