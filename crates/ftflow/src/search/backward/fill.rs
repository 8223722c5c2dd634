//! Fills a flow with many paths from each search.
//!
//! Starting again for every path would take time quadratic in the degree of the target. So a search
//! that meets a source pushes what fits along its tree, and goes on. A node is *blocked* once a step
//! on its way to the target is full, and the search leaves such nodes aside.
//!
//! Narrow shortcuts can still hide a wide path behind thousands of others. So a filling that takes many
//! turns to *scaling*: it leaves out narrow steps, and lets them in again by degrees. That bounds the
//! paths by the logarithm of the capacities (Edmonds and Karp, 1972). If even that costs many
//! passes over the network, the rest is done in [bulk](super::bulk).
//!
//! **Invariant.** Each push measures the room on its path afresh, so the flow is always feasible. A
//! search that has pushed or scaled may miss paths, so only one that has done neither ends the
//! filling. That one is a plain failed search, and leaves the farthest minimum cut.

use super::search::{CANCELS, Carry, Search};
use crate::graph::{NONE, Node};
use crate::search::view::View;
use crate::support::{Error, Progress, Silent, poll, tuning};

/// In place of the arc of a node's step: the node is blocked.
const BLOCKED: u32 = NONE;

/// How far a filling has got.
#[derive(Default)]
struct Pace {
    paths: u64,
    has_scaled: bool,
    /// For now, steps with no more room than this are left out.
    too_narrow: u64,
}

impl Search<'_> {
    /// Augments until the flow is `limit` or the most there is, and returns its value.
    pub fn fill(&mut self, view: &impl View, limit: u64) -> u64 {
        self.fill_or_cancel(view, limit, &Silent).expect("nothing cancels it")
    }

    /// As [`Search::fill`], for a flow of so many paths that the caller may want to stop it.
    #[inline]
    pub fn fill_or_cancel(
        &mut self,
        view: &impl View,
        limit: u64,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let mut pace = Pace::default();
        let mut bulk_at =
            self.work.saturating_add(tuning::SCANS_BEFORE_BULK.times(self.net.size()));
        while self.value() < limit && self.step(view, limit, &mut pace) {
            if pace.paths >= tuning::PATHS_BEFORE_SCALING.get() {
                poll(progress)?;
                if self.work > bulk_at && !self.gave_up() {
                    self.fill_in_bulk(view, limit, progress)?;
                    (bulk_at, pace.too_narrow) = (u64::MAX, 0);
                }
            }
        }
        Ok(self.value())
    }

    /// Makes one search, and returns whether another may find more.
    #[inline]
    fn step(&mut self, view: &impl View, limit: u64, pace: &mut Pace) -> bool {
        let lack = limit - self.value();
        if self.should_scale(pace, lack) {
            (pace.has_scaled, pace.too_narrow) = (true, lack / tuning::SCALING_FACTOR.get());
        }
        pace.too_narrow = pace.too_narrow.min(lack - 1);
        if self.push_along_tree(view, limit, pace) {
            return true;
        }
        let was_scaling = pace.too_narrow > 0;
        pace.too_narrow /= tuning::SCALING_FACTOR.get();
        was_scaling
    }

    /// Whether the paths so far have been many, and what the flow lacks may come over wider ones.
    #[inline]
    fn should_scale(&self, pace: &Pace, lack: u64) -> bool {
        pace.paths >= tuning::PATHS_BEFORE_SCALING.get()
            && !pace.has_scaled
            && (self.net.has_capacities() || lack > self.net.arc_count() as u64)
    }

    /// Searches the steps that are wide enough, and returns whether it found a path.
    #[inline]
    fn push_along_tree(&mut self, view: &impl View, limit: u64, pace: &mut Pace) -> bool {
        let too_narrow = pace.too_narrow;
        self.begin();
        let (net, first_work, first_value) = (self.net, self.work, self.value());
        // A new search is due once this one has gone without a path for as long as it took to get
        // to the last one.
        let mut stale_at = u64::MAX;
        'nodes: while let Some(node) = self.todo.pop_front() {
            if self.gave_up() || self.work > stale_at {
                break;
            }
            if self.value() > first_value && self.inherits_block(node) {
                continue;
            }
            self.work += 1;
            let mut arcs = net.ins_among(node, |word| view.arcs(word));
            let mut place = self.visits[node as usize].last_carry;
            loop {
                let (from, next, via, dives) = if let Some(arc) = arcs.next() {
                    self.work += 1;
                    let Some(tail) = self.new_tail(view, arc) else { continue };
                    if too_narrow > 0 && view.capacity(arc) - self.flow_on(arc) <= too_narrow {
                        continue;
                    }
                    (tail, node, arc.id, self.dives(view, tail, node))
                } else if place != 0 {
                    let via = place - 1;
                    let Carry { arc, amount, previous, .. } = self.carries[via as usize];
                    place = previous;
                    if amount <= too_narrow || self.saw(arc.head) {
                        continue;
                    }
                    (arc.head, node | CANCELS, via, false)
                } else {
                    continue 'nodes;
                };
                if !view.is_source(from) {
                    self.visit(from, next, via, dives);
                    continue;
                }
                // A source stays unseen, since it may start other paths too.
                let visit = &mut self.visits[from as usize];
                (visit.next, visit.via) = (next, via);
                if self.push_and_block(view, from, limit - self.value()) > 0 {
                    stale_at = 2 * self.work - first_work;
                    pace.paths += 1;
                }
                let lack = limit - self.value();
                if lack <= tuning::LACK_TO_RESTART.get() || self.should_scale(pace, lack) {
                    return true;
                }
                if self.visits[node as usize].via == BLOCKED {
                    continue 'nodes;
                }
            }
        }
        self.value() > first_value
    }

    /// Blocks `node` if the next one on its way is blocked, and returns whether it is now.
    #[inline]
    fn inherits_block(&mut self, node: Node) -> bool {
        let next = self.visits[node as usize].next & !CANCELS;
        if self.visits[next as usize].via == BLOCKED {
            self.visits[node as usize].via = BLOCKED;
        }
        self.visits[node as usize].via == BLOCKED
    }

    /// Sends as much as fits, up to `most`, from `source` along the tree. Blocks the nodes that this
    /// cuts off, and returns the amount.
    #[inline]
    fn push_and_block(&mut self, view: &impl View, source: Node, most: u64) -> u64 {
        let (mut amount, mut last_full, mut node) = (most, source, source);
        while node != self.end && amount > 0 {
            let step = self.visits[node as usize];
            let room = if step.via == BLOCKED { 0 } else { self.room(view, step) };
            if room <= amount {
                (amount, last_full) = (room, node);
            }
            node = step.next & !CANCELS;
        }
        if amount > 0 {
            self.send(source, amount);
        }
        node = source;
        while node != last_full {
            node = self.visits[node as usize].next & !CANCELS;
            self.visits[node as usize].via = BLOCKED;
        }
        amount
    }
}
