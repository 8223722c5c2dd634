//! Progress reports and cancellation.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::error::Error;

/// Watches a long call and may stop it. Methods are called from any thread.
pub trait Progress: Sync {
    /// A new stage starts, with `total` steps, or 0 if their number is unknown.
    fn stage(&self, _name: &str, _total: u64) {}

    /// The current stage has done `steps` more steps.
    fn advance(&self, _steps: u64) {}

    /// The search for a better answer has one of this cost or size, and has shown that none is below
    /// `bound`. Called whenever either changes, which may be very often.
    fn standing(&self, _best: f64, _bound: f64) {}

    /// Something the user should hear now, such as that the call may take very long.
    fn note(&self, _text: &str) {}

    /// Whether to stop with [`Error::Cancelled`]. Polled often, so it must be cheap.
    fn cancelled(&self) -> bool {
        false
    }
}

/// Reports nothing and never cancels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Progress for Silent {}

/// Fails if the caller has asked to stop.
pub(crate) fn poll(progress: &dyn Progress) -> Result<(), Error> {
    if progress.cancelled() { Err(Error::Cancelled) } else { Ok(()) }
}

/// The pace of a stage is judged after so many seconds, and again after each as many. The first of
/// those spells says little, since the slowest steps often come first.
const SPELL_SECONDS: f64 = 5.0;

/// With more seconds than this to go, a user may rather stop and ask for less.
const LONG_SECONDS: f64 = 30.0;

/// How far a stage had got at some time.
#[derive(Clone, Copy, Default)]
struct Reading {
    seconds: f64,
    done: usize,
}

impl Reading {
    /// Whether `total` steps are far off, at the pace since `earlier` and at that since the start.
    fn is_far_from(self, total: usize, earlier: Self) -> bool {
        let left = total.saturating_sub(self.done) as f64;
        // The step that is under way counts as done.
        let is_far = |since: Self| {
            left * (self.seconds - since.seconds)
                > LONG_SECONDS * (self.done - since.done + 1) as f64
        };
        earlier.seconds > 0.0 && is_far(earlier) && is_far(Self::default())
    }
}

/// One stage of a call. Warns once if the stage promises to take very long.
pub(crate) struct Meter<'a> {
    pub progress: &'a dyn Progress,
    name: &'a str,
    total: usize,
    done: AtomicUsize,
    started: Instant,
    /// When the pace was last judged. `None` after the warning.
    last: Mutex<Option<Reading>>,
}

impl<'a> Meter<'a> {
    pub fn new(progress: &'a dyn Progress, name: &'a str, total: usize) -> Self {
        progress.stage(name, total as u64);
        let (done, last) = (AtomicUsize::new(0), Mutex::new(Some(Reading::default())));
        Self { progress, name, total, done, started: Instant::now(), last }
    }

    pub fn advance(&self, steps: usize) {
        self.done.fetch_add(steps, Relaxed);
        self.progress.advance(steps as u64);
    }

    /// As [`Meter::poll`], without the warning, and so cheap enough for any loop.
    pub fn poll_often(&self) -> Result<(), Error> {
        poll(self.progress)
    }

    /// Fails if the caller has asked to stop. Reads the clock, so call it between searches.
    pub fn poll(&self) -> Result<(), Error> {
        let seconds = self.started.elapsed().as_secs_f64();
        if seconds > SPELL_SECONDS
            && let Ok(mut last) = self.last.try_lock()
            && let Some(earlier) = last.filter(|last| seconds > last.seconds + SPELL_SECONDS)
        {
            let (name, done, total) = (self.name, self.done.load(Relaxed), self.total);
            *last = Some(Reading { seconds, done }).filter(|now| !now.is_far_from(total, earlier));
            if last.is_none() {
                self.progress.note(&format!(
                    "{name} may take very long: {done} of {total} steps took {seconds:.0} s. \
                     Fewer faults or a smaller flow would be quicker"
                ));
            }
        }
        poll(self.progress)
    }
}

/// A stage that ends early has no use for its other steps, so they count as done, unless it was
/// cancelled.
impl Drop for Meter<'_> {
    fn drop(&mut self) {
        if let left @ 1.. = self.total.saturating_sub(*self.done.get_mut())
            && !self.progress.cancelled()
        {
            self.advance(left);
        }
    }
}

/// Passes on cancellation only, and also cancels once its time is up.
pub(crate) struct Limited<'a> {
    pub inner: &'a dyn Progress,
    end: Option<Instant>,
}

impl<'a> Limited<'a> {
    pub fn new(inner: &'a dyn Progress, limit: Option<Duration>) -> Self {
        Self { inner, end: limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }
}

impl Progress for Limited<'_> {
    fn cancelled(&self) -> bool {
        self.inner.cancelled() || self.end.is_some_and(|end| Instant::now() >= end)
    }
}

/// Passes on cancellation only: for the many small calls that make up one stage.
pub(crate) struct Quiet<'a>(pub &'a dyn Progress);

impl Progress for Quiet<'_> {
    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}

#[cfg(test)]
mod tests {
    use super::Reading;

    #[test]
    fn only_a_stage_that_stays_slow_is_far_from_its_end() {
        let is_far = |[earlier, now]: [usize; 2], total| {
            let earlier = Reading { seconds: 5.0, done: earlier };
            Reading { seconds: 10.0, done: now }.is_far_from(total, earlier)
        };
        assert!(is_far([10, 20], 1000) && is_far([0, 0], 1000));
        assert!(!is_far([10, 200], 1000), "it has sped up");
        assert!(!is_far([990, 990], 1000), "one step is slow");
        assert!(!is_far([0, 0], 0), "nothing is known");
        assert!(!Reading { seconds: 5.0, done: 0 }.is_far_from(1000, Reading::default()));
    }
}
