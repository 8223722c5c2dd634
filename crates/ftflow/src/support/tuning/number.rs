//! A tuning number, which tests may replace.

/// A number, and the values that tests put in its place.
#[derive(Clone, Copy)]
#[cfg_attr(not(test), expect(dead_code, reason = "only the tests use the trial values"))]
pub(crate) struct Tuned {
    usual: u64,
    trials: &'static [u64],
    /// Tells the numbers apart, so that a test varies each on its own.
    line: u32,
}

#[track_caller]
pub(super) const fn tuned(usual: u64, trials: &'static [u64]) -> Tuned {
    Tuned { usual, trials, line: std::panic::Location::caller().line() }
}

impl Tuned {
    #[inline(always)]
    pub fn get(self) -> u64 {
        #[cfg(test)]
        if let Some(value) = trial::value(self) {
            return value;
        }
        self.usual
    }

    /// The number as a length or a count.
    #[inline(always)]
    pub fn count(self) -> usize {
        usize::try_from(self.get()).unwrap_or(usize::MAX)
    }

    /// The number times `count`, or the most that fits.
    #[inline(always)]
    pub fn times(self, count: usize) -> u64 {
        self.get().saturating_mul(count as u64)
    }
}

#[cfg(test)]
pub(crate) mod trial {
    use std::cell::Cell;

    use super::Tuned;

    thread_local! {
        /// Decides which numbers this thread replaces. `None` replaces none.
        pub static SEED: Cell<Option<u64>> = const { Cell::new(None) };
    }

    /// Each seed replaces its own share of the numbers: a quarter, a half or three quarters.
    pub(super) fn value(number: Tuned) -> Option<u64> {
        let seed = SEED.get()?;
        let mut rng = fastrand::Rng::with_seed(seed << 16 | u64::from(number.line));
        (rng.u64(..4) <= seed % 3).then(|| number.trials[rng.usize(..number.trials.len())])
    }
}
