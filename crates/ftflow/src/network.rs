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
        let each_arc = |visit: &mut dyn FnMut(Node, Node, Edge)| {
            for (edge, &[from, to]) in ends.iter().enumerate() {
                if from != to && capacities.get(edge) != Some(&0) {
                    visit(from, to, edge as Edge);
                    if links.get(edge) == Some(&true) {
                        visit(to, from, edge as Edge);
                    }
                }
            }
        };
        let mut first_in = vec![0; nodes + 1];
        let mut first_out = vec![0; nodes + 1];
        each_arc(&mut |from, to, _| {
            first_out[from as usize] += 1;
            first_in[to as usize] += 1;
        });
        let arcs = counts_to_starts(&mut first_in);
        counts_to_starts(&mut first_out);
        let (mut next_in, mut next_out) = (first_in.clone(), first_out.clone());
        let [mut tail, mut edge, mut out_head, mut out_arc] = [(); 4].map(|()| vec![0; arcs]);
        each_arc(&mut |from, to, id| {
            let (arc, place) = (next_in[to as usize], next_out[from as usize]);
            next_in[to as usize] += 1;
            next_out[from as usize] += 1;
            (tail[arc as usize], edge[arc as usize]) = (from, id);
            (out_head[place as usize], out_arc[place as usize]) = (to, arc);
        });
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

/// Turns counts into their exclusive prefix sums, and returns the total.
pub(crate) fn counts_to_starts(counts: &mut [u32]) -> usize {
    let mut total = 0;
    for count in counts {
        total += std::mem::replace(count, total);
    }
    total as usize
}
