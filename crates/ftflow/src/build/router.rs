//! Routes one node's flow over the kept arcs, and keeps whatever more it takes.
//!
//! A node's *sure flow* is what the kept arcs are known to bring it whatever fails. No cut of less
//! than that separates it from the sources, so it acts as a source for any flow that is no larger.

use crate::graph::{Arc, Node, Subgraph};
use crate::promise::Model;
use crate::search::{Guide, Offers, Search, Survey, cost_rank, view, within};

/// What decides which arcs are added for `target`.
pub(super) struct Router<'a> {
    pub model: &'a Model<'a>,
    /// `None` if every arc may be useful.
    pub survey: Option<&'a Survey>,
    pub costs: Option<&'a [f64]>,
    /// By node: its sure flow.
    pub sure: &'a [u64],
    pub target: Node,
    /// The flow that the target is owed.
    pub owed: u64,
}

impl Router<'_> {
    #[inline]
    fn is_source(&self, node: Node) -> bool {
        self.sure[node as usize] >= self.owed
    }

    /// Fills the search to `limit`, or as far as the whole network allows with these capacities.
    /// Returns whether that took a new arc.
    pub fn fill(
        &self,
        search: &mut Search,
        kept: &mut Subgraph,
        capacity: impl Fn(Arc) -> u64,
        limit: u64,
    ) -> bool {
        let mut has_added = false;
        let whole = || view(&capacity, |node| self.is_source(node));
        while search.value() < limit {
            let dropped = Dropped { router: self, kept, capacity: &capacity, limit };
            let own = within(kept.set(), &Guide::BreadthFirst, whole());
            let found = search.find_beyond(&own, &dropped);
            drop(own);
            let Some(source) = found else { break };
            for arc in search.path(source) {
                has_added |= !kept.has(arc);
                kept.keep(arc);
            }
            search.push(&whole(), source, limit - search.value());
        }
        has_added
    }
}

/// The arcs that are not kept yet.
struct Dropped<'a, C> {
    router: &'a Router<'a>,
    kept: &'a Subgraph<'a>,
    capacity: C,
    limit: u64,
}

impl<C: Fn(Arc) -> u64> Offers for Dropped<'_, C> {
    /// Every arc on the way to a chosen target is extra, so there the shortest way is best.
    fn tiers(&self) -> usize {
        usize::from(!self.has_priced())
    }

    fn arcs(&self, _: usize, _: Node, word: usize) -> u64 {
        !self.kept.set().word(word)
    }

    fn price(&self, arc: Arc) -> Option<u64> {
        let Router { model, survey, costs, target, .. } = *self.router;
        let capacity = (self.capacity)(arc);
        (!self.kept.has(arc) && capacity > 0 && survey.is_none_or(|it| it.is_useful(model, arc)))
            .then(|| match costs {
                Some(costs) => cost_rank(costs, model.net.edge(arc)),
                // A wide arc from a source into the target does the most, and binds no other node.
                None => {
                    let needs_more = !self.router.is_source(model.node(model.net.tail(arc)));
                    let lack = self.limit.saturating_sub(capacity).min(u32::MAX.into());
                    u64::from(needs_more) << 33 | u64::from(arc.head != target) << 32 | lack
                }
            })
    }

    fn has_priced(&self) -> bool {
        self.router.costs.is_some() || self.router.model.targets.is_none()
    }

    /// The way to a chosen target costs the sum of its arcs. Other nodes need theirs anyway.
    fn after(&self, before: u64, price: u64) -> u64 {
        match self.router.model.targets {
            Some(_) => (f64::from_bits(before) + f64::from_bits(price)).to_bits(),
            None => price,
        }
    }
}
