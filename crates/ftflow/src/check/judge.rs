//! What it means to rule on one edge.

use crate::graph::{Arc, Subgraph};
use crate::search::Scenario;
use crate::support::{Error, Meter};

/// What is known of an edge.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ruling {
    /// It makes no difference to any target, whatever fails.
    Spare,
    Needed,
    /// The allowance ran out.
    Unknown,
}

impl Ruling {
    /// The ruling of a search for a target that suffers, which may have given up.
    pub(super) fn new(has_found: bool, gave_up: bool) -> Self {
        match (has_found, gave_up) {
            (true, _) => Self::Needed,
            (false, true) => Self::Unknown,
            (false, false) => Self::Spare,
        }
    }
}

/// One thread's workspace for rulings. An edge is named by either of its arcs.
pub(crate) trait Judge: Send {
    /// Whether some target, after some faults, fares worse in `kept` without the edge than with it.
    /// `kept` need not have the edge.
    fn rule(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        allowance: u64,
        meter: &Meter,
    ) -> Result<Ruling, Error>;

    /// That target and those faults, if the edge is needed.
    fn reason(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error>;

    /// The work of all rulings so far.
    fn work(&self) -> u64;
}

/// The judges of several requirements: an edge is spare if it is for each.
impl Judge for Vec<Box<dyn Judge + '_>> {
    fn rule(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        allowance: u64,
        meter: &Meter,
    ) -> Result<Ruling, Error> {
        let mut rulings = self.iter_mut().map(|judge| judge.rule(kept, arc, allowance, meter));
        rulings.find(|ruling| *ruling != Ok(Ruling::Spare)).unwrap_or(Ok(Ruling::Spare))
    }

    fn reason(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.iter_mut().find_map(|judge| judge.reason(kept, arc, meter).transpose()).transpose()
    }

    fn work(&self) -> u64 {
        self.iter().map(|judge| judge.work()).sum()
    }
}
