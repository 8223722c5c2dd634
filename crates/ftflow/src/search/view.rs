//! What a search may use: the arcs that it has, and those that it may add.

use crate::graph::{Arc, ArcSet, Node, Subgraph};
use crate::promise::Model;
use crate::support::tuning;

/// The part of a network that a search may use.
pub(crate) trait View {
    /// The units that `arc`, which may be present, can carry; 0 if it is absent.
    fn capacity(&self, arc: Arc) -> u64;

    /// Whether paths may start at `node`.
    fn is_source(&self, node: Node) -> bool;

    /// A word of the set of arcs that may be present. The others are never looked at.
    fn arcs(&self, _word: usize) -> u64 {
        !0
    }

    /// Whether `tail` is believed nearer to a source than `head`, and so worth trying first.
    fn is_nearer(&self, _tail: Node, _head: Node) -> bool {
        false
    }
}

/// A [`View`] made of its two functions.
pub(crate) fn view(capacity: impl Fn(Arc) -> u64, is_source: impl Fn(Node) -> bool) -> impl View {
    struct Pair<C, S>(C, S);
    impl<C: Fn(Arc) -> u64, S: Fn(Node) -> bool> View for Pair<C, S> {
        #[inline]
        fn capacity(&self, arc: Arc) -> u64 {
            self.0(arc)
        }
        #[inline]
        fn is_source(&self, node: Node) -> bool {
            self.1(node)
        }
    }
    Pair(capacity, is_source)
}

/// The part of `view` that lies in `arcs`, searched as `guide` says.
pub(crate) fn within<'a>(
    arcs: &'a ArcSet,
    guide: &'a Guide,
    view: impl View + 'a,
) -> impl View + 'a {
    struct Within<'a, V>(&'a ArcSet, &'a Guide, V);
    impl<V: View> View for Within<'_, V> {
        #[inline]
        fn capacity(&self, arc: Arc) -> u64 {
            self.2.capacity(arc)
        }
        #[inline]
        fn is_source(&self, node: Node) -> bool {
            self.2.is_source(node)
        }
        #[inline]
        fn arcs(&self, word: usize) -> u64 {
            self.0.word(word)
        }
        #[inline]
        fn is_nearer(&self, tail: Node, head: Node) -> bool {
            self.1.height(tail) < self.1.height(head)
        }
    }
    Within(arcs, guide, view)
}

/// Which way a search tries first. It changes which paths are found, never whether one is.
pub(crate) enum Guide {
    /// No way: paths are shortest. With large capacities they are then the fewest.
    BreadthFirst,
    /// Towards nodes of a lower height. A path then costs about its length, not a ball of that radius.
    Downhill(Vec<u32>),
}

impl Guide {
    /// By distance from the sources in `kept`, unless large flows must be routed in many scenarios.
    pub fn within(model: &Model, kept: &Subgraph) -> Self {
        let is_large = model.full_budget() > tuning::HIGHEST_LEVEL.get();
        match model.net.has_capacities() && is_large && !model.has_unit_faults() {
            true => Self::BreadthFirst,
            false => Self::Downhill(model.net.depths(&model.sources, |arc| kept.has(arc))),
        }
    }

    /// By place in `order`, from 1, among this many nodes. The others have height 0.
    pub fn along(order: &[Node], nodes: usize) -> Self {
        let mut heights = vec![0; nodes];
        (1..).zip(order).for_each(|(height, &node)| heights[node as usize] = height);
        Self::Downhill(heights)
    }

    #[inline]
    pub fn height(&self, node: Node) -> u32 {
        match self {
            Self::BreadthFirst => 0,
            Self::Downhill(heights) => heights[node as usize],
        }
    }
}

/// The arcs that a search may add to those of its view.
///
/// They come in *tiers*, which are tried in order, each nearest first. Then come the rest, by price.
pub(crate) trait Offers {
    /// How many tiers there are, at most [`MOST_TIERS`].
    fn tiers(&self) -> usize;

    /// A word of the set of arcs into `head` that may be in `tier`.
    fn arcs(&self, tier: usize, head: Node, word: usize) -> u64;

    /// `None` if `arc` is not on offer at all.
    fn price(&self, arc: Arc) -> Option<u64>;

    /// Whether some arcs are in no tier.
    fn has_priced(&self) -> bool;

    /// The price of reaching a new tail through an arc of this `price`, if its head cost `before`.
    fn after(&self, _before: u64, price: u64) -> u64 {
        price
    }
}

pub(super) const MOST_TIERS: usize = 3;

/// The bits of a cost, which order arcs as their costs do. An inner arc is free.
pub(crate) fn cost_rank(costs: &[f64], edge: Option<u32>) -> u64 {
    edge.map_or(0, |edge| costs[edge as usize].abs().to_bits())
}
