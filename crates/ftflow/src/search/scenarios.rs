//! Visits the sets of faults that can change one node's flow.
//!
//! A *scenario* is a set of at most k faults. A flow that is routed in one scenario is still there in
//! every larger one whose further faults all miss it. So it is enough to add, one at a time, the
//! faults that hurt the flow at hand, and to route again. If that flow has a surplus, only the faults
//! with heavy [loads](Loads) need be added, and often none.
//!
//! **Invariant.** Every scenario contains one that was visited, and its other faults leave what was
//! owed of the flow routed there. Once all scenarios with some fault are done, that fault is *barred*
//! from the branches beside it, so none is visited twice. There are at most about p^k / k! of them,
//! for flows that p different faults can hurt.

use std::ops::ControlFlow::{self, Break, Continue};

use super::backward::Search;
use super::loads::Loads;
use super::view::View;
use crate::graph::{Arc, Node};
use crate::promise::{Damage, Fault, Model};
use crate::support::{Error, Meter, tuning};

/// A target, and the faults under which it is looked at.
pub(crate) struct Scenario {
    /// The target's own source, under a promise to pairs.
    pub source: Option<Node>,
    pub target: Node,
    pub failed: Vec<Fault>,
}

pub(crate) fn stop_if(stop: bool) -> ControlFlow<()> {
    if stop { Break(()) } else { Continue(()) }
}

/// The faults that would take `arc` or its tail. Its head is the target, which never fails.
pub(crate) fn spared_for(damage: &Damage, arc: Arc) -> Vec<Fault> {
    let mut spared = Vec::new();
    damage.hazards(arc, |fault| spared.push(fault));
    spared
}

impl Search<'_> {
    /// Empties a flow that has its whole [reserve](Damage::with_reserve), `most`, so that no further
    /// fault is tried on it.
    pub fn stop_if_reserved(&mut self, model: &Model, most: u64) {
        if model.has_unit_faults() && self.value() == most {
            self.start(self.target());
        }
    }

    /// Raises a flow that has what is `owed` by `surplus` or more, as far as a little work does. Each
    /// path takes all that it can, so `view` should cap the arcs.
    pub fn seek_surplus(&mut self, view: &impl View, owed: u64, surplus: u64) {
        let flow = self.carries().count();
        self.allow(tuning::SURPLUS_WORK.get() + tuning::SURPLUS_WORK_PER_ARC.times(flow));
        while self.value() < owed.saturating_add(surplus) {
            let Some(source) = self.find(view) else { break };
            self.push(view, source, u64::MAX - self.value());
        }
        self.allow(u64::MAX);
    }
}

/// One thread's workspace for walking over scenarios.
pub(crate) struct Scenarios<'a> {
    pub search: Search<'a>,
    /// Every scenario of a walk includes the faults that this has at the start.
    pub damage: Damage<'a>,
    loads: Loads<'a>,
}

/// The faults to add to one scenario, and how many of them have been.
struct Branches {
    faults: Vec<Fault>,
    done: usize,
}

impl<'a> Scenarios<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self {
            search: Search::new(&model.net),
            damage: Damage::new(model),
            loads: Loads::new(model),
        }
    }

    /// Sets whether `fault` is barred.
    pub fn bar(&mut self, fault: Fault, is_barred: bool) {
        self.loads.bar(fault, is_barred);
    }

    /// Does `work` while the `spared` faults are barred.
    pub fn sparing<T>(&mut self, spared: &[Fault], work: impl FnOnce(&mut Self) -> T) -> T {
        spared.iter().for_each(|&fault| self.bar(fault, true));
        let result = work(self);
        spared.iter().for_each(|&fault| self.bar(fault, false));
        result
    }

    /// Calls `route` for one scenario after another, to put a flow to `target` into the search. If
    /// it breaks, returns the faults of that scenario.
    ///
    /// With `focus`, only faults that hurt those arcs are added, and the invariant does not hold.
    pub fn walk(
        &mut self,
        target: Node,
        focus: Option<&[Arc]>,
        meter: &Meter,
        mut route: impl FnMut(&mut Search<'a>, &Damage) -> ControlFlow<()>,
    ) -> Result<Option<Vec<Fault>>, Error> {
        self.branch(target, meter, |this| {
            route(&mut this.search, &this.damage)?;
            this.weigh_flow(focus);
            Continue(this.loads.faults().collect())
        })
    }

    /// As [`Scenarios::walk`], but `route` returns the part of its flow that is owed, and tries to
    /// route the given surplus too. It may be called again for a larger one. It starts from what the
    /// last fault has left of the flow before, whose sources must therefore still be sources.
    pub fn walk_with_surplus(
        &mut self,
        target: Node,
        meter: &Meter,
        mut route: impl FnMut(&mut Search<'a>, &Damage, u64) -> ControlFlow<(), u64>,
    ) -> Result<Option<Vec<Fault>>, Error> {
        // The flows of the scenarios that lead to the one at hand.
        let (depth, mut flows) = (self.damage.failed().len(), Vec::new());
        self.branch(target, meter, |this| {
            flows.truncate(this.damage.failed().len() - depth);
            if let Some(before) = flows.last() {
                this.search.restore(before, |arc| this.damage.capacity(arc));
            }
            let to_come = this.damage.to_come();
            let (mut wanted, mut surplus) = (to_come, 0);
            for _ in 0..tuning::SURPLUS_ROUNDS.get() {
                let owed = route(&mut this.search, &this.damage, wanted)?;
                surplus = this.search.value() - owed;
                this.weigh_flow(None);
                this.loads.put_heaviest_first();
                let harm = this.loads.harm(0, to_come);
                if surplus >= harm || surplus < wanted {
                    break;
                }
                wanted = harm;
            }
            let faults: Vec<_> = this.loads.beyond(surplus, to_come).collect();
            flows.extend((!faults.is_empty()).then(|| this.search.save()));
            Continue(faults)
        })
    }

    /// Faults that take much of these `arcs` into `target`, the worst first, and the capacity that
    /// they leave. It takes no search.
    pub fn strike(
        &mut self,
        target: Node,
        arcs: impl Iterator<Item = Arc> + Clone,
    ) -> (Vec<Fault>, u64) {
        let Self { damage, loads, .. } = self;
        let depth = damage.failed().len();
        for _ in arcs.clone().zip(0..damage.to_come()) {
            let widths = arcs.clone().map(|arc| (arc, damage.capacity(arc)));
            loads.weigh(damage, target, widths.filter(|&(_, width)| width > 0));
            loads.put_heaviest_first();
            let Some(fault) = loads.faults().next() else { break };
            damage.push(fault);
        }
        let left = arcs.map(|arc| damage.capacity(arc)).fold(0, u64::saturating_add);
        let failed = damage.failed().to_vec();
        damage.truncate(depth);
        (failed, left)
    }

    /// Visits scenarios depth first. `visit` routes in each, and returns the faults to add to it.
    fn branch(
        &mut self,
        target: Node,
        meter: &Meter,
        mut visit: impl FnMut(&mut Self) -> ControlFlow<(), Vec<Fault>>,
    ) -> Result<Option<Vec<Fault>>, Error> {
        let depth = self.damage.failed().len();
        let mut stack: Vec<Branches> = Vec::new();
        let mut visits = 0u64;
        let result = loop {
            visits += 1;
            if visits.is_multiple_of(tuning::SEARCHES_PER_POLL.get())
                && let Err(error) = meter.poll()
            {
                break Err(error);
            }
            self.search.start(target);
            let Continue(faults) = visit(self) else {
                break Ok(Some(self.damage.failed().to_vec()));
            };
            stack.push(Branches { faults, done: 0 });
            if !self.advance(&mut stack) {
                break Ok(None);
            }
        };
        stack.iter().flat_map(|it| &it.faults).for_each(|&fault| self.bar(fault, false));
        self.damage.truncate(depth);
        result
    }

    /// Weighs the flow in the search, or none of it once no fault is to come.
    fn weigh_flow(&mut self, focus: Option<&[Arc]>) {
        let Self { search, damage, loads } = self;
        let (target, most) = (search.target(), if damage.to_come() > 0 { usize::MAX } else { 0 });
        // Faults next to the target do the most harm, so they come first.
        let amounts = || search.carries().map(|carry| (carry.arc, carry.amount));
        let last = amounts().filter(|(arc, _)| arc.head == target);
        let others = amounts().rev().filter(|(arc, _)| arc.head != target);
        let in_focus = |(arc, _): &(Arc, u64)| focus.is_none_or(|arcs| arcs.contains(arc));
        loads.weigh(damage, target, last.chain(others).filter(in_focus).take(most));
    }

    /// Moves the damage on to the next scenario. Returns whether there is one.
    fn advance(&mut self, stack: &mut Vec<Branches>) -> bool {
        while let Some(Branches { faults, done }) = stack.last_mut() {
            if let Some(&fault) = faults.get(*done) {
                *done += 1;
                self.damage.push(fault);
                return true;
            }
            faults.iter().for_each(|&fault| self.bar(fault, false));
            stack.pop();
            if let Some(finished) = stack.last().and_then(|_| self.damage.pop()) {
                self.bar(finished, true);
            }
        }
        false
    }
}
