//! Progress reports, cancellation, and the warning that a check is slow.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use crate::problem::Error;

/// Seconds before a stage's pace is judged. Its first steps are the slowest, and would mislead.
const SETTLING: f64 = 3.0;

/// Seconds that a person will wait for a stage without wondering whether it ends.
const PATIENCE: f64 = 15.0;

/// Watches a check and may stop it. Methods are called from any thread.
pub trait Progress: Sync {
    /// A new stage starts, with `total` steps, or 0 if their number is unknown.
    fn stage(&self, _name: &str, _total: u64) {}

    /// The current stage has done `steps` more steps.
    fn advance(&self, _steps: u64) {}

    /// The check may take very long, and `text` says so. Called once at most.
    fn note(&self, _text: &str) {}

    /// Whether to stop with [`Error::Cancelled`]. Asked before each search, so it must be cheap.
    fn cancelled(&self) -> bool {
        false
    }
}

/// Reports nothing and never cancels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Progress for Silent {}

/// The caller's [`Progress`], for the length of one check.
pub(crate) struct Watch<'a> {
    progress: &'a dyn Progress,
    has_warned: AtomicBool,
}

impl<'a> Watch<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self { progress, has_warned: AtomicBool::new(false) }
    }

    pub fn stage(&self, name: &'static str, total: usize) -> Stage<'_> {
        self.progress.stage(name, total as u64);
        Stage { watch: self, name, total, done: AtomicUsize::new(0), started: Instant::now() }
    }
}

/// One stage of a check, of `total` steps.
pub(crate) struct Stage<'a> {
    watch: &'a Watch<'a>,
    name: &'static str,
    total: usize,
    done: AtomicUsize,
    started: Instant,
}

impl Stage<'_> {
    pub fn advance(&self) {
        self.done.fetch_add(1, Relaxed);
        self.watch.progress.advance(1);
    }

    pub fn stop_if_cancelled(&self) -> Result<(), Error> {
        if self.watch.progress.cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub fn warn_if_slow(&self) {
        let Self { watch, name, total, .. } = *self;
        let (seconds, done) = (self.started.elapsed().as_secs_f64(), self.done.load(Relaxed));
        if is_slow(seconds, done, total) && !watch.has_warned.swap(true, Relaxed) {
            watch.progress.note(&format!(
                "the independent check may take very long: in {name}, {done} of {total} steps \
                 took {seconds:.0} s. Fewer faults or the usual check would be quicker"
            ));
        }
    }
}

/// Whether a stage that keeps its pace so far will outlast [`PATIENCE`].
fn is_slow(seconds: f64, done: usize, total: usize) -> bool {
    seconds > SETTLING && seconds * total as f64 > PATIENCE * done as f64
}

#[test]
fn only_a_stage_that_will_take_long_is_slow() {
    assert!(!is_slow(SETTLING / 2.0, 0, 100));
    assert!(!is_slow(SETTLING + 1.0, 90, 100));
    assert!(is_slow(SETTLING + 1.0, 1, 100));
    assert!(is_slow(SETTLING + 1.0, 0, 1));
    assert!(is_slow(PATIENCE + 1.0, 99, 100));
}
