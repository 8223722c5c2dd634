//! Gives a flame a head start: one sweep, in which each node climbs several levels at once.
//!
//! **Invariant.** The arcs taken form a flame, and each runs from an earlier node to a later one. So
//! the node at hand has no arc out yet, and whatever it takes changes no other node's flow.
//!
//! **Slots.** An arc from a node at level l may fill any one of the slots 1 to l, and a node climbs
//! as many levels as it fills slots. For take a cut round it, and of the tails behind that cut the one
//! in the highest slot. The cut holds that tail's paths, which are as many as the slots up to its own,
//! and also each arc in a higher slot.
//!
//! Slots never lift a node above its highest tail. That takes a search, which is a bet: it may fail
//! because the node lies behind a bottleneck, or needs arcs from later nodes. The
//! [passes](super::pass) finish whatever is left, so a lost bet only costs time.

use super::grower::Grower;
use super::pass::Exactness;
use super::region::Region;
use super::scope::Level;
use crate::graph::{Arc, Node};
use crate::support::{Error, Progress, poll, tuning};

impl Grower<'_> {
    /// Lets each node of `region` climb towards its `goal`, which is at most 64. The region must be at
    /// hand, with no flame yet, and all arcs alike. Returns the nodes that may get higher still.
    pub(super) fn climb(
        &mut self,
        region: &Region,
        goal: impl Fn(Node) -> Level,
        exactness: Exactness,
        progress: &dyn Progress,
    ) -> Result<Vec<Node>, Error> {
        let net = self.scope.net;
        let (mut rising, mut arcs) = (Vec::new(), Vec::new());
        // The work that may still be lost in searches.
        let mut credit = tuning::FIRST_CREDIT.get();
        let batches = region.nodes.chunks(tuning::NODES_PER_FETCH.count());
        for &node in batches.inspect(|nodes| net.fetch_tails(nodes)).flatten() {
            let goal = goal(node).min(net.ins(node).len() as Level);
            let is_worth_a_search = self.fill_slots(node, goal, &mut arcs)
                && credit >= tuning::LEAST_CREDIT.get()
                && !exactness.lets_stay(net, node, arcs.len() as Level);
            if is_worth_a_search {
                credit = credit.saturating_sub(self.bet(node, goal, credit, &mut arcs));
                poll(progress)?;
            }
            credit += tuning::CREDIT_PER_NODE.get();
            let level = arcs.len() as Level;
            self.scope.set_level(node, level);
            for arc in arcs.drain(..) {
                self.flame.take(net, arc);
                self.kept.keep(arc);
            }
            rising.extend((level < goal).then_some(node));
        }
        self.search.work += tuning::WORK_PER_NODE.times(region.nodes.len());
        Ok(rising)
    }

    /// Lists in `arcs` those that fill a slot of `node`, up to `goal`. Returns whether it falls short
    /// although an arc with flow behind it is left over.
    #[inline(always)]
    fn fill_slots(&self, node: Node, goal: Level, arcs: &mut Vec<Arc>) -> bool {
        let Self { scope, kept, .. } = self;
        let up_to = |level: Level| u64::MAX.unbounded_shr(u64::BITS.saturating_sub(level as u32));
        let (mut free, mut has_left_over) = (up_to(goal), false);
        // The kept arcs, if there are any, and then the others: those are free only once all kept
        // ones are in use.
        for &flip in &[0, !0][usize::from(kept.in_degree(node) == 0)..] {
            for arc in scope.net.ins_among(node, |word| kept.set().word(word) ^ flip) {
                let level = scope.level_behind(arc);
                match (free & up_to(level)).checked_ilog2() {
                    Some(slot) => {
                        free ^= 1 << slot;
                        arcs.push(arc);
                    }
                    None => has_left_over |= level > 0,
                }
                if free == 0 {
                    return false;
                }
            }
            if arcs.len() < kept.in_degree(node) as usize {
                break;
            }
        }
        has_left_over
    }

    /// Routes up to `goal` paths to `node` through the flame, and lists their last arcs in `arcs` if
    /// those are more. Returns the work that was lost.
    fn bet(&mut self, node: Node, goal: Level, allowance: u64, arcs: &mut Vec<Arc>) -> u64 {
        let Self { scope, kept, flame, search, .. } = self;
        let fed = scope.net.ins(node).filter(|&arc| scope.level_behind(arc) > 0);
        let (goal, before) = (goal.min(fed.clone().count() as Level), search.work);
        search.allow(allowance);
        search.start(node);
        for is_kept in [true, false] {
            fed.clone().filter(|&arc| kept.has(arc) == is_kept).for_each(|arc| flame.try_out(arc));
            if search.fill(&flame.view(scope, goal), goal) < kept.in_degree(node).into() {
                break;
            }
        }
        search.allow(u64::MAX);
        fed.clone().for_each(|arc| flame.put_back(arc));
        if search.value() <= arcs.len() as Level {
            return search.work - before;
        }
        arcs.clear();
        arcs.extend(fed.filter(|&arc| search.flow_on(arc) > 0));
        if search.value() < goal { search.last_work() } else { 0 }
    }
}
