//! The flat arrays that every search runs on.

use std::ops::Range;

use super::bits::ArcScan;
use super::ids::{Arc, Edge, NONE, Node};
use crate::support::{Error, both, tuning};

/// Arcs by head and by tail. A link is two arcs; loops and edges of capacity 0 are left out.
///
/// Arcs are numbered by head because searches run backwards from a target, so that whatever is
/// stored per arc is read in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Network {
    /// The arcs into `v` are `first_in[v]..first_in[v + 1]`, in edge order.
    first_in: Vec<u32>,
    /// By arc.
    tail: Vec<Node>,
    /// By arc: the edge it comes from, or [`NONE`] for an inner arc.
    edge: Vec<Edge>,
    /// By arc; empty if all are 1.
    capacity: Vec<u64>,
    /// The out-list of `v` is `first_out[v]..first_out[v + 1]`.
    first_out: Vec<u32>,
    /// By place in the out-lists.
    out_head: Vec<Node>,
    /// By place in the out-lists: the arc's position.
    out_arc: Vec<u32>,
}

impl Network {
    /// `capacities` and `links` are by edge, or empty for unit capacities and one-way edges.
    pub fn new(nodes: usize, ends: &[[Node; 2]], capacities: &[u64], links: &[bool]) -> Self {
        let edges = (ends, capacities, links);
        let starts = |end: usize| {
            let mut first = vec![0; nodes + 1];
            each_arc(edges, |from, to, _| first[[from, to][end] as usize] += 1);
            counts_to_starts(&mut first);
            first
        };
        let parallel = ends.len() >= tuning::EDGES_FOR_TWO_THREADS.count();
        let (first_out, first_in) = both(parallel, || starts(0), || starts(1));
        let ins = || group(&first_in, edges, |from, to, edge| (to, [from, edge]));
        let outs = || {
            let mut next_in = first_in.clone();
            let mut arc = |to: Node| take(&mut next_in[to as usize]) as u32;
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

    /// The nodes and arcs together: the work of one pass.
    pub fn size(&self) -> usize {
        self.node_count() + self.arc_count()
    }

    pub fn nodes(&self) -> Range<Node> {
        0..self.node_count() as Node
    }

    /// Every arc, in ascending order.
    pub fn arcs(&self) -> impl Iterator<Item = Arc> {
        self.nodes().flat_map(|node| self.ins(node))
    }

    /// The arc at a position, in O(log n) time.
    pub fn arc_at(&self, id: u32) -> Arc {
        Arc { id, head: self.first_in.partition_point(|&first| first <= id) as Node - 1 }
    }

    /// The arc of `edge` into `head`, if there is one, in logarithmic time.
    pub fn arc_of(&self, edge: Edge, head: Node) -> Option<Arc> {
        let positions = self.in_positions(head);
        let place = self.edge[positions.clone()].binary_search(&edge).ok()?;
        Some(Arc { id: (positions.start + place) as u32, head })
    }

    #[inline]
    pub fn tail(&self, arc: Arc) -> Node {
        self.tail[arc]
    }

    /// The edge of `arc`. An inner arc has none.
    #[inline]
    pub fn edge(&self, arc: Arc) -> Option<Edge> {
        self.edge_of_position(arc.index())
    }

    #[inline]
    pub(super) fn edge_of_position(&self, id: usize) -> Option<Edge> {
        Some(self.edge[id]).filter(|&edge| edge != NONE)
    }

    #[inline]
    pub fn capacity(&self, arc: Arc) -> u64 {
        self.capacity_of_position(arc.index())
    }

    #[inline]
    pub(super) fn capacity_of_position(&self, id: usize) -> u64 {
        self.capacity.get(id).copied().unwrap_or(1)
    }

    /// Whether capacities are stored. If not, all are 1.
    #[inline]
    pub fn has_capacities(&self) -> bool {
        !self.capacity.is_empty()
    }

    /// The stored capacities, by arc.
    pub fn capacities(&self) -> &[u64] {
        &self.capacity
    }

    /// The capacity of `arcs` together, or the most that fits.
    pub fn total(&self, arcs: impl Iterator<Item = Arc>) -> u64 {
        arcs.map(|arc| self.capacity(arc)).fold(0, u64::saturating_add)
    }

    /// The positions of the arcs into `node`.
    #[inline]
    pub fn in_positions(&self, node: Node) -> Range<usize> {
        self.first_in[node as usize] as usize..self.first_in[node as usize + 1] as usize
    }

    #[inline]
    pub(super) fn out_places(&self, node: Node) -> Range<usize> {
        self.first_out[node as usize] as usize..self.first_out[node as usize + 1] as usize
    }

    /// The position of the arc at a place in the out-lists.
    pub(super) fn out_position(&self, place: usize) -> u32 {
        self.out_arc[place]
    }

    /// The arcs into `node`.
    #[inline]
    pub fn ins(&self, node: Node) -> impl ExactSizeIterator<Item = Arc> + Clone + use<> {
        self.in_positions(node).map(move |id| Arc { id: id as u32, head: node })
    }

    /// The arcs into `node` that are in the set which `words` gives.
    #[inline]
    pub fn ins_among<W: Fn(usize) -> u64 + Copy>(
        &self,
        node: Node,
        words: W,
    ) -> impl Iterator<Item = Arc> + Clone + use<W> {
        let mut scan = ArcScan::new(node, self.in_positions(node), words);
        std::iter::from_fn(move || scan.next(words))
    }

    /// The arcs out of `node`.
    #[inline]
    pub fn outs(&self, node: Node) -> impl ExactSizeIterator<Item = Arc> + Clone {
        let ids = &self.out_arc[self.out_places(node)];
        ids.iter().zip(self.heads(node)).map(|(&id, &head)| Arc { id, head })
    }

    /// The tails of the arcs into `node`.
    #[inline]
    pub fn tails(&self, node: Node) -> &[Node] {
        &self.tail[self.in_positions(node)]
    }

    /// The heads of the arcs out of `node`.
    #[inline]
    pub fn heads(&self, node: Node) -> &[Node] {
        &self.out_head[self.out_places(node)]
    }

    /// Brings the tails of `nodes` into the cache. Loads that wait for nothing overlap, whereas a
    /// loop that works on each node in turn waits for every one.
    #[inline]
    pub fn fetch_tails(&self, nodes: &[Node]) {
        let firsts = nodes.iter().filter_map(|&node| self.tails(node).first());
        std::hint::black_box(firsts.fold(0, |all, tail| all ^ tail));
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
            for &head in self.heads(node) {
                if enter(head) {
                    queue.push(head);
                }
            }
        }
        queue
    }

    /// The distance of every node from `sources` over the arcs that pass `has`, or [`NONE`].
    pub fn depths(&self, sources: &[Node], has: impl Fn(Arc) -> bool) -> Vec<u32> {
        let mut depths = vec![NONE; self.node_count()];
        sources.iter().for_each(|&source| depths[source as usize] = 0);
        let (mut queue, mut done) = (sources.to_vec(), 0);
        while let Some(&node) = queue.get(done) {
            done += 1;
            for arc in self.outs(node) {
                if depths[arc.head as usize] == NONE && has(arc) {
                    depths[arc.head as usize] = depths[node as usize] + 1;
                    queue.push(arc.head);
                }
            }
        }
        depths
    }

    /// A copy in which every arc has capacity 1.
    pub fn without_capacities(&self) -> Self {
        Self { capacity: Vec::new(), ..self.clone() }
    }

    /// A copy with these capacities.
    pub fn with_capacities(&self, capacity: impl Fn(Arc) -> u64) -> Self {
        let mut copy = self.without_capacities();
        if self.arcs().any(|arc| capacity(arc) != 1) {
            copy.capacity = self.arcs().map(capacity).collect();
        }
        copy
    }

    /// Splits each node `v` that is not `whole` into an *entrance* `v` and an *exit* `n + v`, joined
    /// by an *inner arc* of capacity 1. The other arcs stay the same, with these capacities.
    pub fn split(&self, whole: &[bool], capacity: impl Fn(Arc) -> u64) -> Result<Self, Error> {
        let n = self.node_count();
        if n >= 1 << 30 || self.size() >= NONE as usize {
            return Err(Error::TooLarge("node failures need fewer than 2^30 nodes".into()));
        }
        let exit = |node: Node| if whole[node as usize] { node } else { n as Node + node };
        let halved = || self.nodes().filter(|&node| !whole[node as usize]);
        let mut split = Self {
            first_in: self.first_in.clone(),
            tail: self.tail.iter().map(|&tail| exit(tail)).chain(halved()).collect(),
            edge: self.edge.iter().copied().chain(halved().map(|_| NONE)).collect(),
            ..Self::default()
        };
        if self.arcs().any(|arc| capacity(arc) != 1) {
            split.capacity.extend(self.arcs().map(capacity).chain(halved().map(|_| 1)));
        }
        split.out_head.reserve(split.tail.len());
        split.out_arc.reserve(split.tail.len());
        for half in 0..2 * n as Node {
            split.first_out.push(split.out_head.len() as u32);
            let node = if (half as usize) < n { half } else { half - n as Node };
            let inner_arc = split.first_in[split.first_in.len() - 1];
            if half == exit(node) {
                split.out_head.extend(self.heads(node));
                split.out_arc.extend(&self.out_arc[self.out_places(node)]);
            } else if half == node {
                split.out_head.push(exit(node));
                split.out_arc.push(inner_arc);
            }
            if half == node {
                split.first_in.push(inner_arc + u32::from(half != exit(node)));
            }
        }
        split.first_out.push(split.out_head.len() as u32);
        Ok(split)
    }
}

/// Marks `node`, and returns whether it had no mark. It writes only then, which is quicker.
#[inline(always)]
pub(crate) fn first_visit(marks: &mut [bool], node: Node) -> bool {
    let is_new = !marks[node as usize];
    if is_new {
        marks[node as usize] = true;
    }
    is_new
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

/// Returns the position `next`, and moves it on.
fn take(next: &mut u32) -> usize {
    *next += 1;
    *next as usize - 1
}

/// Two lists of the pair of values that `item` gives each arc, sorted stably by the node that it
/// gives. Node v's pairs start at `first[v]`.
///
/// Pairs go first to their block of nodes and then to their place within it, because writing
/// straight to random places in large lists misses the cache every time.
fn group(
    first: &[u32],
    edges: Edges,
    mut item: impl FnMut(Node, Node, Edge) -> (Node, [u32; 2]),
) -> [Vec<u32>; 2] {
    let (nodes, count) = (first.len() - 1, first[first.len() - 1] as usize);
    // About 64 blocks, of at most 2¹⁶ nodes.
    let shift = (nodes >> 6).max(1).ilog2().min(16);
    let ([mut left, mut right], mut within) = ([(); 2].map(|()| vec![0; count]), vec![0u16; count]);
    let mut next: Vec<u32> = first.iter().copied().step_by(1 << shift).collect();
    each_arc(edges, |from, to, edge| {
        let (node, pair) = item(from, to, edge);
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
            let triple = |arc: Arc| [net.tail(arc), arc.head, net.edge[arc]];
            let out = |node| net.outs(node).map(triple);
            assert!((0..nodes).flat_map(out).eq(arcs.iter().copied()));
            arcs.sort_by_key(|&[_, to, edge]| (to, edge));
            let into = |node| net.ins(node).map(triple);
            assert!((0..nodes).flat_map(into).eq(arcs));
        }
    }
}
