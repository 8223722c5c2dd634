//! Visits the small cuts of one target, under unit faults.
//!
//! A subgraph gives a target its flow after any k faults if it keeps the target reachable after any
//! faults of fewer units than its budget (Lokshtanov, Misra, Saurabh and Zehavi, 2019). That asks a
//! little more than the promise does, but can be decided on small cuts alone, however long the
//! paths are.
//!
//! If the target has its budget of paths, no such faults cut it off. Otherwise take an arc of its
//! minimum cut. Either the arc survives, and may as well have no limit; or it fails, and the budget
//! shrinks by its capacity. Each case brings flow and budget closer, so the walk is at most twice as
//! deep as the budget.

use super::backward::Search;
use crate::graph::{Arc, Network, Node};
use crate::support::{Error, Meter};

/// How an arc stands in the case at hand.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Undecided,
    Survives,
    Failed,
}

/// The capacities in the case at hand.
pub(crate) struct Capacities<'a> {
    net: &'a Network,
    standings: Vec<Standing>,
}

impl Capacities<'_> {
    /// What `arc` can carry.
    #[inline]
    pub fn of(&self, arc: Arc) -> u64 {
        match self.standings[arc] {
            Standing::Undecided => self.net.capacity(arc),
            Standing::Survives => u64::MAX,
            Standing::Failed => 0,
        }
    }
}

/// One thread's workspace for walking over small cuts.
pub(crate) struct SmallCuts<'a>(Capacities<'a>);

impl<'a> SmallCuts<'a> {
    pub fn new(net: &'a Network) -> Self {
        Self(Capacities { net, standings: vec![Standing::Undecided; net.arc_count()] })
    }

    /// Calls `route` for one case after another, to fill the search with up to the given flow.
    /// If it returns `false`, stops and returns the arcs that have failed in that case.
    pub fn walk(
        &mut self,
        search: &mut Search<'a>,
        target: Node,
        budget: u64,
        meter: &Meter,
        mut route: impl FnMut(&mut Search<'a>, &Capacities, u64) -> bool,
    ) -> Result<Option<Vec<Arc>>, Error> {
        let Self(case) = self;
        // The arcs that have been decided, each with the budget that was left before.
        let mut trail: Vec<(Arc, u64)> = Vec::new();
        let mut left = budget;
        search.start(target);
        let result = 'walk: loop {
            if let Err(error) = meter.poll() {
                break Err(error);
            }
            if !route(search, case, left) {
                let arcs = trail.iter().map(|&(arc, _)| arc);
                break Ok(Some(
                    arcs.filter(|&arc| case.standings[arc] == Standing::Failed).collect(),
                ));
            }
            if search.value() < left
                && let Some(carry) = search.cut().next()
            {
                trail.push((carry.arc, left));
                case.standings[carry.arc] = Standing::Survives;
                continue;
            }
            while let Some(&(arc, before)) = trail.last() {
                if case.standings[arc] == Standing::Survives {
                    case.standings[arc] = Standing::Failed;
                    left = before - case.net.capacity(arc);
                    search.start(target);
                    continue 'walk;
                }
                case.standings[arc] = Standing::Undecided;
                trail.pop();
            }
            break Ok(None);
        };
        trail.iter().for_each(|&(arc, _)| case.standings[arc] = Standing::Undecided);
        result
    }
}
