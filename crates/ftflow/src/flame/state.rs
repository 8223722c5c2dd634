//! The arcs and levels of a flame.

use std::ops::Range;

use super::{Level, OUTSIDE, Region};
use crate::Node;
use crate::bits::Bits;
use crate::dominators::Dominators;
use crate::network::Network;
use crate::search::{View, view, within};
use crate::subgraph::Subgraph;

/// The flame itself, apart from the search that reads it.
pub(crate) struct State<'a> {
    pub(super) net: &'a Network,
    /// Flames use these arcs where they can, and add to them where they must.
    pub kept: Subgraph<'a>,
    /// Spares the searches the useless arcs, if known.
    pub dominators: Option<&'a Dominators>,
    /// By edge.
    pub(super) costs: Option<&'a [f64]>,
    /// Whether cheap or wide arcs are worth a search. Otherwise any arc is as good as another.
    pub(super) is_choosy: bool,
    /// By node: its place in breadth-first order, to guide searches. May be empty.
    pub ranks: Vec<u32>,
    /// λ + k and k. If given, a node with at most λ + k in-arcs gets no search once its level shows
    /// that it must keep them all, and its level may then stay too low.
    pub enough: Option<(usize, usize)>,
    pub(super) levels: Vec<Level>,
    /// The arcs of the flame.
    lit: Bits,
    /// By arc: the units that the flame uses. Empty without capacities.
    units: Vec<u8>,
    /// The arcs that have no more to give: the flame uses all they have, or they have failed.
    pub(super) spent: Bits,
    entries: Bits,
    /// Whether all kept arcs stand in for the flame, which is then left empty.
    pub(super) is_all_kept: bool,
    /// By node: known to rise no further.
    pub(super) stuck: Vec<bool>,
    /// The nodes that have reached the level at hand.
    pub(super) raised: Vec<Node>,
}

impl<'a> State<'a> {
    pub(super) fn new(net: &'a Network, kept: Subgraph<'a>) -> Self {
        let nodes = net.node_count();
        let [lit, spent, entries] = [(); 3].map(|()| Bits::new(net.arc_count()));
        Self {
            net,
            kept,
            dominators: None,
            costs: None,
            is_choosy: false,
            enough: None,
            ranks: Vec::new(),
            levels: vec![OUTSIDE; nodes],
            lit,
            units: vec![0; net.capacity.len()],
            spent,
            entries,
            is_all_kept: false,
            stuck: vec![false; nodes],
            raised: Vec::new(),
        }
    }

    /// The level of a node of the region.
    #[inline]
    pub fn level(&self, node: Node) -> Level {
        self.levels[node as usize]
    }

    /// Whether `node` is in the region, and below `level`.
    #[inline]
    pub fn is_below(&self, node: Node, level: u64) -> bool {
        u64::from(self.level(node)) < level.min(OUTSIDE.into())
    }

    /// Whether `arc` can bring flow to `head`, a node of the region.
    #[inline]
    pub fn is_live(&self, arc: usize, head: Node) -> bool {
        let tail = self.net.tail[arc];
        let is_fed = match self.level(tail) {
            OUTSIDE => self.entries.has(arc),
            level => level > 0 || !self.stuck[tail as usize],
        };
        is_fed && (!self.spent.has(arc) || self.lit.has(arc)) && self.is_useful(tail, head)
    }

    /// A useless arc can carry flow from a source that has joined behind its head, but must not.
    #[inline]
    pub(super) fn is_useful(&self, tail: Node, head: Node) -> bool {
        self.dominators.is_none_or(|dominators| dominators.is_useful(tail, head))
    }

    /// Makes the flame prefer cheap arcs or, without `costs`, wide ones.
    pub fn choose_by(&mut self, costs: Option<&'a [f64]>) {
        self.costs = costs;
        self.is_choosy = costs.is_some() || !self.net.capacity.is_empty();
    }

    /// Takes the ranks from `order`, unless they are known.
    pub fn rank(&mut self, order: &[Node]) {
        if self.ranks.is_empty() {
            self.ranks = vec![0; self.levels.len()];
            (1..).zip(order).for_each(|(rank, &node)| self.ranks[node as usize] = rank);
        }
    }

    /// Makes `region` the one at hand, and returns the capacity of its entries.
    pub(super) fn enter(&mut self, region: &Region, is_all_kept: bool) -> u64 {
        self.is_all_kept = is_all_kept;
        for &node in &region.nodes {
            (self.levels[node as usize], self.stuck[node as usize]) = (0, false);
        }
        region.entries.iter().for_each(|&(arc, _)| self.entries.insert(arc as usize));
        region.failed.iter().for_each(|&arc| self.spent.insert(arc as usize));
        self.net.total(region.entries.iter().map(|&(arc, _)| arc as usize))
    }

    #[inline]
    pub(super) fn used(&self, arc: usize) -> u64 {
        self.units.get(arc).map_or(self.lit.has(arc).into(), |&units| units.into())
    }

    /// The flame, with the nodes at `level` as its sources.
    #[inline]
    pub(super) fn view(&self, level: Level) -> impl View {
        let units = |arc: usize, head| match self.is_all_kept {
            true => self.is_live(arc, head).into(),
            false => self.units.get(arc).map_or(1, |&units| units.into()),
        };
        let arcs = if self.is_all_kept { &self.kept.bits } else { &self.lit };
        within(arcs, &self.ranks, view(units, move |node| self.level(node) >= level))
    }

    #[inline]
    pub(super) fn add(&mut self, arc: usize, head: Node, level: Level) {
        self.lit.insert(arc);
        let is_spent = self.units.get_mut(arc).is_none_or(|units| {
            *units += 1;
            u64::from(*units) == self.net.cap(arc)
        });
        if is_spent {
            self.spent.insert(arc);
        }
        self.kept.keep(arc, head);
        if self.level(head) == level - 1 {
            self.levels[head as usize] = level;
            self.raised.push(head);
        }
    }

    /// Forgets the flame in `region`, but not the arcs that it kept.
    pub fn clear(&mut self, region: &Region) {
        let Self { net, levels, lit, units, spent, entries, .. } = self;
        let mut clear = |arcs: Range<usize>| {
            for bits in [&mut *lit, spent, entries] {
                bits.clear_around(arcs.clone());
            }
            units.get_mut(arcs).unwrap_or_default().fill(0);
        };
        if region.nodes.len() > levels.len() / 16 {
            levels.fill(OUTSIDE);
            clear(0..net.arc_count());
        } else {
            for &node in &region.nodes {
                levels[node as usize] = OUTSIDE;
                clear(net.ins(node));
            }
        }
    }

    /// Notes that `nodes` cannot reach `level`.
    pub(super) fn mark_stuck(&mut self, nodes: &[Node], level: Level) {
        for &node in nodes {
            self.stuck[node as usize] |= self.level(node) == level - 1;
        }
    }
}
