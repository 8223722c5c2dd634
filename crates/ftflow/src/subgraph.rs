//! A set of kept arcs that keeps or drops all arcs of an edge together.

use crate::network::{Arc, NONE, Network};
use crate::{Edge, Node};

/// For each arc of a link, the opposite arc and its head. Empty if there are no links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Twins(Vec<(Arc, Node)>);

impl Twins {
    /// Lets every arc stand alone.
    pub const NONE: &Self = &Self(Vec::new());

    pub fn new(net: &Network, edges: usize) -> Self {
        let mut first = vec![(NONE, 0); edges];
        let mut twins = vec![(NONE, 0); net.arc_count()];
        for (arc, head) in net.arcs() {
            let Some(first) = first.get_mut(net.edge[arc] as usize) else { continue };
            if first.0 == NONE {
                *first = (arc as Arc, head);
            } else {
                (twins[arc], twins[first.0 as usize]) = (*first, (arc as Arc, head));
            }
        }
        Self(twins)
    }

    #[inline]
    pub fn of(&self, arc: usize) -> Option<(usize, Node)> {
        self.0.get(arc).filter(|twin| twin.0 != NONE).map(|&(arc, head)| (arc as usize, head))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The kept arcs of a network.
#[derive(Clone)]
pub(crate) struct Subgraph<'a> {
    net: &'a Network,
    twins: &'a Twins,
    /// One bit an arc, so that it stays in the cache.
    bits: Vec<u64>,
    /// By node: the number of kept in-arcs.
    degrees: Vec<u32>,
}

impl<'a> Subgraph<'a> {
    pub fn new(net: &'a Network, twins: &'a Twins) -> Self {
        let bits = vec![0; net.arc_count().div_ceil(64)];
        Self { net, twins, bits, degrees: vec![0; net.node_count()] }
    }

    #[inline]
    pub fn has(&self, arc: usize) -> bool {
        self.bits[arc / 64] >> (arc % 64) & 1 != 0
    }

    /// The capacity of `arc`, or 0 if it is not kept.
    #[inline]
    pub fn capacity(&self, arc: usize) -> u64 {
        if self.has(arc) { self.net.cap(arc) } else { 0 }
    }

    #[inline]
    pub fn in_degree(&self, node: Node) -> u32 {
        self.degrees[node as usize]
    }

    #[inline]
    pub fn keep(&mut self, arc: usize, head: Node) {
        if !self.has(arc) {
            self.flip(arc, head, 1);
        }
    }

    pub fn drop(&mut self, arc: usize, head: Node) {
        if self.has(arc) {
            self.flip(arc, head, -1);
        }
    }

    #[inline]
    fn flip(&mut self, arc: usize, head: Node, change: i32) {
        let mut flip = |(arc, head): (usize, Node)| {
            self.bits[arc / 64] ^= 1 << (arc % 64);
            self.degrees[head as usize] = self.degrees[head as usize].wrapping_add_signed(change);
        };
        flip((arc, head));
        self.twins.of(arc).map(flip);
    }

    /// Becomes `other`, a subgraph of the same network.
    pub fn copy(&mut self, other: Subgraph) {
        (self.bits, self.degrees) = (other.bits, other.degrees);
    }

    /// The distance of every node from `sources`, for guiding searches. Empty with capacities.
    pub fn depths(&self, sources: &[Node]) -> Vec<u32> {
        let net = self.net;
        if !net.capacity.is_empty() {
            return Vec::new();
        }
        let mut depths = vec![NONE; net.node_count()];
        sources.iter().for_each(|&source| depths[source as usize] = 0);
        let (mut queue, mut done) = (sources.to_vec(), 0);
        while let Some(&node) = queue.get(done) {
            done += 1;
            for place in net.outs(node) {
                let head = net.out_head[place];
                if depths[head as usize] == NONE && self.has(net.out_arc[place] as usize) {
                    depths[head as usize] = depths[node as usize] + 1;
                    queue.push(head);
                }
            }
        }
        depths
    }

    /// Keeps every arc that passes `test`.
    pub fn keep_where(&mut self, test: impl Fn(usize, Node) -> bool) {
        for (arc, head) in self.net.arcs().filter(|&(arc, head)| test(arc, head)) {
            self.keep(arc, head);
        }
    }

    /// The kept arcs, in ascending order.
    pub fn arcs(&self) -> impl Iterator<Item = usize> {
        ones(self.bits.iter().copied())
    }

    /// The kept arcs that `other` lacks, in ascending order.
    pub fn arcs_beyond(&self, other: &Subgraph) -> impl Iterator<Item = usize> {
        ones(self.bits.iter().zip(&other.bits).map(|(own, other)| own & !other))
    }

    /// The edges of the kept arcs, in ascending order. All are below `count`.
    pub fn edges(&self, count: usize) -> Vec<Edge> {
        let mut bits = vec![0u64; count.div_ceil(64)];
        for edge in self.arcs().map(|arc| self.net.edge[arc]).filter(|&edge| edge != NONE) {
            bits[edge as usize / 64] |= 1 << (edge % 64);
        }
        let mut edges =
            Vec::with_capacity(bits.iter().map(|word| word.count_ones() as usize).sum());
        ones(bits.into_iter()).for_each(|edge| edges.push(edge as Edge));
        edges
    }
}

fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(place, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(place * 64 + bit)
        })
    })
}
