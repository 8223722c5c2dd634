//! How long the search for a better answer may go on.

use std::cell::Cell;

use crate::support::{Error, Meter, tuning};

/// The work that is left. Running out of it or of time ends the search as a cancellation does, and
/// whoever started the search tells the three apart.
pub(crate) struct Budget<'a> {
    pub meter: &'a Meter<'a>,
    total: u64,
    /// The work of one step of a search.
    step: u64,
    spent: Cell<u64>,
}

impl<'a> Budget<'a> {
    /// So much work, on a graph of this `size`.
    pub fn new(total: u64, size: usize, meter: &'a Meter<'a>) -> Self {
        let misses_cache = size > tuning::SIZE_OF_CACHE.count();
        let step =
            if misses_cache { tuning::LARGE_SEARCH_STEP_WORK } else { tuning::SEARCH_STEP_WORK }
                .get();
        Self { meter, total, step, spent: Cell::new(0) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn left(&self) -> u64 {
        self.total.saturating_sub(self.spent())
    }

    /// The steps of searches that are left.
    pub fn searches_left(&self) -> u64 {
        self.left() / self.step
    }

    /// As [`Budget::spend`], for the steps of searches.
    pub fn spend_on_searches(&self, steps: u64) -> Result<(), Error> {
        self.spend(steps.saturating_mul(self.step))
    }

    /// Counts work that has been done, and fails if the search must end.
    pub fn spend(&self, work: u64) -> Result<(), Error> {
        self.spent.set(self.spent().saturating_add(work));
        if self.left() == 0 { Err(Error::Cancelled) } else { self.meter.poll_often() }
    }
}
