//! What is known of each node and arc of the region at hand.

use std::ops::Range;

use super::region::Region;
use crate::graph::{Arc, ArcSet, Dominators, Network, Node, Subgraph};
use crate::search::view::{Guide, View, view, within};
use crate::support::tuning;

/// The flow that a node has been shown to get.
pub(crate) type Level = u64;

/// The level of nodes outside the region, which is above every goal: they act as sources.
const OUTSIDE: u8 = u8::MAX;

/// In place of a level that is too high for a flame.
const HIGH: u8 = OUTSIDE - 1;

/// A region, spread out over arrays so that each question takes one look.
pub(crate) struct Scope<'a> {
    pub(super) net: &'a Network,
    /// Without these, every arc counts as useful.
    pub dominators: Option<&'a Dominators>,
    pub guide: Guide,
    /// By node. A flame looks at these in no order, so they must be small to stay in the cache.
    levels: Vec<u8>,
    /// By node: its level, if that is [`HIGH`].
    high_levels: Vec<Level>,
    /// By node: known to rise no further.
    stuck: Vec<bool>,
    entries: ArcSet,
    pub(super) failed: ArcSet,
}

impl<'a> Scope<'a> {
    /// A scope with no region at hand.
    pub(super) fn new(net: &'a Network) -> Self {
        Self {
            net,
            dominators: None,
            guide: Guide::BreadthFirst,
            levels: vec![OUTSIDE; net.node_count()],
            high_levels: vec![0; net.node_count()],
            stuck: vec![false; net.node_count()],
            entries: ArcSet::new(net.arc_count()),
            failed: ArcSet::new(net.arc_count()),
        }
    }

    /// Guides the searches from now on by `order`, which must be the same in every call.
    pub fn guide_along(&mut self, order: &[Node]) {
        if let Guide::BreadthFirst = self.guide {
            self.guide = Guide::along(order, self.net.node_count());
        }
    }

    /// Makes `region` the one at hand, with every node at level 0. Returns the capacity of its
    /// entries, which no level can pass.
    pub fn enter(&mut self, region: &Region) -> u64 {
        for &node in &region.nodes {
            (self.levels[node as usize], self.stuck[node as usize]) = (0, false);
        }
        region.entries.iter().for_each(|&arc| self.entries.insert(arc));
        region.failed.iter().for_each(|&arc| self.failed.insert(arc));
        self.net.total(region.entries.iter().copied())
    }

    /// Forgets these nodes, the arcs at these positions, and perhaps more arcs.
    pub(super) fn clear(&mut self, nodes: Range<usize>, arcs: Range<usize>) {
        self.levels[nodes].fill(OUTSIDE);
        self.entries.clear_around(arcs.clone());
        self.failed.clear_around(arcs);
    }

    #[inline]
    pub fn level(&self, node: Node) -> Level {
        match self.levels[node as usize] {
            OUTSIDE => Level::MAX,
            HIGH => self.high_levels[node as usize],
            level => level.into(),
        }
    }

    /// The level of `node` if a flame can reach that, and otherwise some level that none can.
    #[inline]
    pub(super) fn low_level(&self, node: Node) -> Level {
        self.levels[node as usize].into()
    }

    #[inline]
    pub fn set_level(&mut self, node: Node, level: Level) {
        if level > tuning::HIGHEST_LEVEL.get() {
            (self.levels[node as usize], self.high_levels[node as usize]) = (HIGH, level);
        } else {
            self.levels[node as usize] = level as u8;
        }
    }

    /// Whether `node` is in the region.
    #[inline]
    pub fn has(&self, node: Node) -> bool {
        self.levels[node as usize] != OUTSIDE
    }

    #[inline]
    pub(super) fn is_stuck(&self, node: Node) -> bool {
        self.stuck[node as usize]
    }

    /// Notes that `nodes` cannot reach `level`.
    pub(super) fn mark_stuck(&mut self, nodes: &[Node], level: Level) {
        for &node in nodes {
            self.stuck[node as usize] |= self.low_level(node) == level - 1;
        }
    }

    /// Whether `arc` can bring flow to its head, a node of the region.
    #[inline(always)]
    pub fn is_live(&self, arc: Arc) -> bool {
        let tail = self.net.tail(arc);
        let is_fed = match self.levels[tail as usize] {
            OUTSIDE => self.entries.has(arc),
            level => level > 0 || !self.is_stuck(tail),
        };
        is_fed && !self.failed.has(arc) && self.is_useful(tail, arc.head)
    }

    /// The [low level](Scope::low_level) of the tail of `arc`, or 0 if the arc is not live.
    #[inline(always)]
    pub(super) fn level_behind(&self, arc: Arc) -> Level {
        let level = self.low_level(self.net.tail(arc));
        if level > 0 && self.is_live(arc) { level } else { 0 }
    }

    /// What `arc` can bring to its head.
    #[inline(always)]
    pub(super) fn capacity(&self, arc: Arc) -> u64 {
        if self.is_live(arc) { self.net.capacity(arc) } else { 0 }
    }

    /// The live arcs of `kept`, with the nodes at `level` as the sources.
    #[inline]
    pub fn view<'s>(&'s self, kept: &'s Subgraph, level: Level) -> impl View + 's {
        let live = view(|arc| self.capacity(arc), move |node| self.level(node) >= level);
        within(kept.set(), &self.guide, live)
    }

    /// A useless arc could carry flow from a source that has joined behind its head, but must not.
    #[inline]
    pub fn is_useful(&self, tail: Node, head: Node) -> bool {
        self.dominators.is_none_or(|dominators| dominators.is_useful(tail, head))
    }
}
