//! Which arc to add when a node needs one more.
//!
//! Any arc that completes a path is right. The choice only decides how many edges end up kept.

use super::scope::{Level, Scope};
use crate::graph::{Arc, Network, Node, Subgraph};
use crate::search::view::{Offers, cost_rank};

/// What makes one new arc better than another.
#[derive(Clone, Copy)]
pub(crate) enum Preference<'a> {
    /// Nothing, so most nodes can take the first arc that they see.
    Any,
    /// Its capacity.
    Wide,
    /// Its cost, by edge.
    Cheap(&'a [f64]),
}

impl<'a> Preference<'a> {
    /// Cheap arcs if there are costs, or else wide ones.
    pub fn new(net: &Network, costs: Option<&'a [f64]>) -> Self {
        match costs {
            Some(costs) => Self::Cheap(costs),
            None if net.has_capacities() => Self::Wide,
            None => Self::Any,
        }
    }

    /// The lower, the better.
    #[inline]
    pub(super) fn price(self, net: &Network, arc: Arc) -> u64 {
        match self {
            Self::Cheap(costs) => cost_rank(costs, net.edge(arc)),
            Self::Any | Self::Wide => !net.capacity(arc),
        }
    }
}

/// The level to which nodes are being raised.
pub(super) struct Aim<'a, G> {
    pub level: Level,
    /// By node: the level at which it may stop.
    pub goal: G,
    pub preference: Preference<'a>,
}

impl<G: Fn(Node) -> Level> Aim<'_, G> {
    /// Whether any arc into `head` is free, since it cannot rise as it should without one more.
    #[inline]
    pub fn must_add(&self, kept: &Subgraph, head: Node) -> bool {
        Level::from(kept.in_degree(head)) < self.level
            && matches!(self.preference, Preference::Any)
            && (self.goal)(head) >= self.level
    }
}

/// The arcs on offer to a search. First come the free ones: those that are kept already or that
/// their head must add. Then the preferred ones; or, if all are alike, those into a node that has
/// room within its goal before the rest.
pub(super) struct Choice<'s, G, U> {
    pub scope: &'s Scope<'s>,
    pub kept: &'s Subgraph<'s>,
    pub aim: &'s Aim<'s, G>,
    /// Gives the words of the set of arcs into a node that may bring it more than the search's view.
    pub unused: U,
}

impl<G: Fn(Node) -> Level, U: Fn(Node, usize) -> u64> Offers for Choice<'_, G, U> {
    #[inline]
    fn tiers(&self) -> usize {
        if self.has_priced() { 1 } else { 3 }
    }

    #[inline]
    fn arcs(&self, tier: usize, head: Node, word: usize) -> u64 {
        let Self { kept, aim, .. } = *self;
        let has_room = || Level::from(kept.in_degree(head)) < (aim.goal)(head);
        let arcs = match tier {
            0 if aim.must_add(kept, head) => !0,
            0 => kept.set().word(word),
            _ if aim.must_add(kept, head) || has_room() != (tier == 1) => 0,
            _ => !kept.set().word(word),
        };
        arcs & (self.unused)(head, word)
    }

    #[inline]
    fn price(&self, arc: Arc) -> Option<u64> {
        let Self { scope, aim, .. } = *self;
        let is_unused = (self.unused)(arc.head, arc.index() / 64) >> (arc.index() % 64) & 1 != 0;
        let is_on_offer = is_unused && scope.is_live(arc);
        is_on_offer.then(|| aim.preference.price(scope.net, arc))
    }

    #[inline]
    fn has_priced(&self) -> bool {
        !matches!(self.aim.preference, Preference::Any)
    }
}
