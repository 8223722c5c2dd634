//! Visits the sets of faults that can change one node's flow.
//!
//! A *scenario* is a set of at most k faults. A flow that is routed in one scenario is still there in
//! every larger one whose further faults all miss it. So it is enough to add, one at a time, the
//! faults that hurt the flow at hand, and to route again.
//!
//! **Invariant.** Every scenario contains one that was visited, and its other faults miss the flow
//! routed there. Once all scenarios with some fault are done, that fault is *barred* from the
//! branches beside it, so none is visited twice. There are at most about p^k / k! of them, for flows
//! that p different faults can hurt.

use std::ops::ControlFlow::{self, Break, Continue};

use super::backward::Search;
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

impl Search<'_> {
    /// Empties a flow that has its whole [reserve](Damage::with_reserve), `most`, so that no further
    /// fault is tried on it.
    pub fn stop_if_reserved(&mut self, model: &Model, most: u64) {
        if model.has_unit_faults() && self.value() == most {
            self.start(self.target());
        }
    }
}

/// One thread's workspace for walking over scenarios.
pub(crate) struct Scenarios<'a> {
    model: &'a Model<'a>,
    pub search: Search<'a>,
    /// Every scenario of a walk includes the faults that this has at the start.
    pub damage: Damage<'a>,
    /// By edge, then node, then group: whether no scenario may add it.
    barred: Vec<bool>,
}

/// The faults to add to one scenario, and how many of them have been.
struct Branches {
    faults: Vec<Fault>,
    done: usize,
}

impl<'a> Scenarios<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let Model { graph, promise, net, .. } = model;
        let barred =
            vec![false; graph.edge_count() + graph.node_count() + promise.risk_groups.len()];
        Self { model, search: Search::new(net), damage: Damage::new(model), barred }
    }

    /// Sets whether `fault` is barred, and returns whether it was.
    pub fn bar(&mut self, fault: Fault, is_barred: bool) -> bool {
        let (edges, nodes) = (self.model.graph.edge_count(), self.model.graph.node_count());
        let place = match fault {
            Fault::Edge(edge) | Fault::Units(edge, _) => edge as usize,
            Fault::Node(node) => edges + node as usize,
            Fault::Group(group) => edges + nodes + group as usize,
        };
        std::mem::replace(&mut self.barred[place], is_barred)
    }

    /// Does `work` while the `spared` faults are barred.
    pub fn sparing<T>(&mut self, spared: &[Fault], work: impl FnOnce(&mut Self) -> T) -> T {
        spared.iter().for_each(|&fault| _ = self.bar(fault, true));
        let result = work(self);
        spared.iter().for_each(|&fault| _ = self.bar(fault, false));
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
            if route(&mut self.search, &self.damage).is_break() {
                break Ok(Some(self.damage.failed().to_vec()));
            }
            stack.push(Branches { faults: self.hazards(target, focus), done: 0 });
            if !self.advance(&mut stack) {
                break Ok(None);
            }
        };
        stack.iter().flat_map(|it| &it.faults).for_each(|&fault| _ = self.bar(fault, false));
        while self.damage.failed().len() > depth {
            self.damage.pop();
        }
        result
    }

    /// The faults that may still be added and would hurt the flow in the search, each once.
    fn hazards(&mut self, target: Node, focus: Option<&[Arc]>) -> Vec<Fault> {
        let mut faults = Vec::new();
        if self.damage.failed().len() as u64 >= self.model.faults {
            return faults;
        }
        // Faults next to the target do the most harm, so they come first.
        let arcs = || self.search.carries().map(|carry| carry.arc);
        let last = arcs().filter(|arc| arc.head == target);
        let others = arcs().rev().filter(|arc| arc.head != target);
        for arc in last.chain(others).filter(|arc| focus.is_none_or(|arcs| arcs.contains(arc))) {
            self.damage.hazards(arc, |fault| faults.push(fault));
        }
        faults.retain(|&fault| fault != Fault::Node(target) && !self.bar(fault, true));
        faults.iter().for_each(|&fault| _ = self.bar(fault, false));
        faults
    }

    /// Moves the damage on to the next scenario. Returns whether there is one.
    fn advance(&mut self, stack: &mut Vec<Branches>) -> bool {
        while let Some(Branches { faults, done }) = stack.last_mut() {
            if let Some(&fault) = faults.get(*done) {
                *done += 1;
                self.damage.push(fault);
                return true;
            }
            faults.iter().for_each(|&fault| _ = self.bar(fault, false));
            stack.pop();
            if let Some(finished) = stack.last().and_then(|_| self.damage.pop()) {
                self.bar(finished, true);
            }
        }
        false
    }
}
