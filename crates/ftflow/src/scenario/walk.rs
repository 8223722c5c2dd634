//! Visits the sets of faults that can change one node's flow.

use std::ops::ControlFlow;

use super::damage::Damage;
use crate::model::Model;
use crate::network::Arc;
use crate::progress::Meter;
use crate::search::Search;
use crate::{Error, Fault, Node};

/// One thread's workspace for walking over scenarios.
pub(crate) struct Walk<'a> {
    model: &'a Model<'a>,
    pub search: Search<'a>,
    pub damage: Damage<'a>,
}

impl<'a> Walk<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, search: Search::new(&model.net), damage: Damage::new(model) }
    }

    /// Calls `route` for one scenario after another, to put a flow to `target` into the search.
    ///
    /// All scenarios include the faults that the damage has already. A flow also serves every larger set of faults that misses it. So the walk adds only faults
    /// that hurt the last flow, and every scenario is served by some flow that it saw. With `focus`
    /// it adds only faults that hurt those arcs. If `route` stops it, returns the faults then.
    /// There are at most about p^k / k! scenarios, for flows that p different faults can hurt.
    pub fn run(
        &mut self,
        target: Node,
        focus: Option<&[Arc]>,
        meter: &Meter,
        mut route: impl FnMut(&mut Search<'a>, &Damage) -> ControlFlow<()>,
    ) -> Result<Option<Vec<Fault>>, Error> {
        let Self { model, search, damage } = self;
        // For each flow on the way down: the faults to add to its scenario, and how many are done.
        let mut frames: Vec<(Vec<Fault>, usize)> = Vec::new();
        let (mut round, depth) = (0u64, damage.failed.len());
        let result = 'walk: loop {
            round += 1;
            if round.is_multiple_of(16)
                && let Err(error) = meter.poll()
            {
                break Err(error);
            }
            search.start(target);
            if route(search, damage).is_break() {
                break Ok(Some(damage.failed.clone()));
            }
            let mut next = Vec::new();
            if (damage.failed.len() as u64) < model.faults {
                // Faults next to the target do the most harm, so they come first.
                let last = search.carries().filter(|carry| carry.head == target);
                let others = search.carries().rev().filter(|carry| carry.head != target);
                for carry in
                    last.chain(others).filter(|c| focus.is_none_or(|arcs| arcs.contains(&c.arc)))
                {
                    damage.threats(carry.arc as usize, |fault| next.push(fault));
                }
                next.retain(|&fault| {
                    fault != Fault::Node(target)
                        && !std::mem::replace(damage.protected(fault), true)
                });
                next.iter().for_each(|&fault| *damage.protected(fault) = false);
            }
            frames.push((next, 0));
            while let Some((faults, done)) = frames.last_mut() {
                if let Some(&fault) = faults.get(*done) {
                    *done += 1;
                    damage.push(fault);
                    continue 'walk;
                }
                faults.iter().for_each(|&fault| *damage.protected(fault) = false);
                frames.pop();
                // Every scenario with this fault has been served.
                if let Some(fault) = frames.last().and_then(|_| damage.pop()) {
                    *damage.protected(fault) = true;
                }
            }
            break Ok(None);
        };
        frames
            .iter()
            .flat_map(|frame| &frame.0)
            .for_each(|&fault| *damage.protected(fault) = false);
        while damage.failed.len() > depth {
            damage.pop();
        }
        result
    }
}
