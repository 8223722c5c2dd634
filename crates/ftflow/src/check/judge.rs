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

/// One thread's workspace for rulings. An edge is named by either of its arcs, and `kept` need not
/// have it.
pub(crate) trait Judge: Send {
    /// A scenario in which some target fares worse in `kept` without the edge than with it. If the
    /// judge gives up, the answer means nothing.
    fn find(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter)
    -> Result<Option<Scenario>, Error>;

    /// Whether there is one, which may be quicker to tell.
    fn is_needed(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter) -> Result<bool, Error> {
        Ok(self.find(kept, arc, meter)?.is_some())
    }

    /// Lets the judge do this much more work, and then give up.
    fn allow(&mut self, work: u64);

    fn gave_up(&self) -> bool;

    /// The work of all rulings so far.
    fn work(&self) -> u64;

    /// What `allowance` work shows of the edge.
    fn rule(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        allowance: u64,
        meter: &Meter,
    ) -> Result<Ruling, Error> {
        self.allow(allowance);
        Ok(match self.is_needed(kept, arc, meter)? {
            _ if self.gave_up() => Ruling::Unknown,
            true => Ruling::Needed,
            false => Ruling::Spare,
        })
    }

    /// Why the edge is needed, if it is, however long that takes.
    fn reason(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.allow(u64::MAX);
        self.find(kept, arc, meter)
    }
}

/// The judges of several requirements: an edge is spare if it is for each.
impl Judge for Vec<Box<dyn Judge + '_>> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.iter_mut().find_map(|judge| judge.find(kept, arc, meter).transpose()).transpose()
    }

    fn is_needed(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter) -> Result<bool, Error> {
        for judge in self {
            if judge.is_needed(kept, arc, meter)? || judge.gave_up() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn allow(&mut self, work: u64) {
        self.iter_mut().for_each(|judge| judge.allow(work));
    }

    fn gave_up(&self) -> bool {
        self.iter().any(|judge| judge.gave_up())
    }

    fn work(&self) -> u64 {
        self.iter().map(|judge| judge.work()).sum()
    }
}
