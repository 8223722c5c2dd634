//! Progress reports and cancellation.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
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

/// A stage says nothing of its pace for this many seconds, since its first steps say little.
const QUIET_SECONDS: f64 = 3.0;

/// With more seconds than this to go, a user may rather stop and ask for less.
const LONG_SECONDS: f64 = 30.0;

/// A first step that takes this many seconds gives no pace, and is reason enough for the warning.
const STALLED_SECONDS: f64 = 10.0;

/// One stage of a call. Warns once if the stage promises to take very long.
pub(crate) struct Meter<'a> {
    pub progress: &'a dyn Progress,
    name: &'a str,
    total: usize,
    done: AtomicUsize,
    started: Instant,
    warned: AtomicBool,
}

impl<'a> Meter<'a> {
    pub fn new(progress: &'a dyn Progress, name: &'a str, total: usize) -> Self {
        progress.stage(name, total as u64);
        let (done, warned) = Default::default();
        Self { progress, name, total, done, started: Instant::now(), warned }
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
        if seconds > QUIET_SECONDS && !self.warned.load(Relaxed) {
            let (name, done, total) = (self.name, self.done.load(Relaxed), self.total);
            let left = seconds * total.saturating_sub(done) as f64 / done.max(1) as f64;
            let is_long = left > LONG_SECONDS || seconds > STALLED_SECONDS && done <= 1;
            if is_long && !self.warned.swap(true, Relaxed) {
                self.progress.note(&format!(
                    "{name} may take very long: {done} of {total} steps took {seconds:.0} s. \
                     Fewer faults or a smaller flow would be quicker"
                ));
            }
        }
        poll(self.progress)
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
