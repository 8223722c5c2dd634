//! Routes one node's flow over the kept arcs, and keeps whatever more it takes.

use crate::Node;
use crate::flame::cost_rank;
use crate::model::Model;
use crate::repair::Survey;
use crate::search::{Offers, Search, view, within};
use crate::subgraph::Subgraph;

/// What decides which arcs are added for `node`.
pub(crate) struct Router<'a> {
    pub model: &'a Model<'a>,
    pub survey: &'a Survey,
    pub costs: Option<&'a [f64]>,
    /// By node: the flow that it is sure of. One that is sure of `least` serves as a source.
    pub sure: &'a [u64],
    pub least: u64,
    pub node: Node,
}

impl Router<'_> {
    #[inline]
    fn is_safe(&self, node: Node) -> bool {
        self.sure[node as usize] >= self.least
    }

    /// Fills the search to `limit`, or as far as the whole network allows with these capacities.
    /// Returns whether that took a new arc.
    pub fn fill(
        &self,
        search: &mut Search,
        kept: &mut Subgraph,
        capacity: impl Fn(usize) -> u64,
        limit: u64,
    ) -> bool {
        let mut has_added = false;
        let whole = view(|arc, _| capacity(arc), |node| self.is_safe(node));
        while search.value() < limit {
            let own =
                within(&kept.bits, &[], view(|arc, _| capacity(arc), |node| self.is_safe(node)));
            let found =
                search.find_beyond(&own, &Spare { router: self, kept, capacity: &capacity, limit });
            drop(own);
            let Some(source) = found else { break };
            for (arc, head) in search.path(source) {
                has_added |= !kept.has(arc);
                kept.keep(arc, head);
            }
            search.push(&whole, source, limit - search.value());
        }
        has_added
    }
}

/// The arcs that are not kept yet.
struct Spare<'a, C> {
    router: &'a Router<'a>,
    kept: &'a Subgraph<'a>,
    capacity: C,
    limit: u64,
}

impl<C: Fn(usize) -> u64> Offers for Spare<'_, C> {
    /// Every arc on the way to a chosen target is extra, so there the shortest way is best.
    fn tiers(&self) -> usize {
        usize::from(!self.has_more())
    }

    fn arcs(&self, _: usize, _: Node, word: usize) -> u64 {
        !self.kept.bits.word(word)
    }

    fn price(&self, arc: usize, head: Node) -> Option<u64> {
        let Router { model, survey, costs, node, .. } = *self.router;
        let capacity = (self.capacity)(arc);
        (!self.kept.has(arc) && capacity > 0 && survey.is_useful(model, arc, head)).then(|| {
            match costs {
                Some(costs) => cost_rank(costs, model.net.edge[arc]),
                // A wide arc from a safe node does the most, and binds no other node.
                None => {
                    let is_unsafe = !self.router.is_safe(model.node(model.net.tail[arc]));
                    let lack = self.limit.saturating_sub(capacity).min(u32::MAX.into());
                    u64::from(is_unsafe) << 33 | u64::from(head != node) << 32 | lack
                }
            }
        })
    }

    fn has_more(&self) -> bool {
        self.router.costs.is_some() || self.router.model.targets.is_none()
    }
}
