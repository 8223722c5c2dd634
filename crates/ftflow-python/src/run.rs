//! Running Rust code without the GIL, so that Ctrl-C stops it and no panic escapes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use ftflow::Progress;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::{Result, defect, exception};

/// How often Python's signal handlers get to run.
const TICK: Duration = Duration::from_millis(50);

/// More would only exhaust the system.
const MOST_THREADS: usize = 1024;

/// As much as a main thread has, in bytes.
const STACK: usize = 8 << 20;

/// Stands between a job and the Python thread that waits for it.
struct Watch {
    caller: ThreadId,
    next_look: Mutex<Instant>,
    /// Whether the job runs on the caller's thread, and so has to look for signals itself.
    inline: bool,
    stopped: AtomicBool,
    raised: OnceLock<PyErr>,
    /// Each is logged at once, from any thread, but only the caller's thread knows whose they are.
    notes: Mutex<Vec<String>>,
}

impl Watch {
    fn new(inline: bool) -> Self {
        let (caller, next_look) = (thread::current().id(), Mutex::new(Instant::now() + TICK));
        let (stopped, raised, notes) = Default::default();
        Self { caller, next_look, inline, stopped, raised, notes }
    }

    /// Calls into Python. An exception there stops the job, and is raised in its place.
    fn python(&self, call: impl FnOnce(Python<'_>) -> PyResult<()>) {
        if let Some(Err(error)) = Python::try_attach(call) {
            self.raised.get_or_init(|| error);
            self.stopped.store(true, Relaxed);
        }
    }

    fn is_due(&self) -> bool {
        let mut next = self.next_look.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        let due = now >= *next;
        if due {
            *next = now + TICK;
        }
        due
    }

    fn finish<T>(self, py: Python<'_>, outcome: thread::Result<Result<T>>) -> PyResult<T> {
        let notes = self.notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !notes.is_empty() {
            py.import("ftflow._notes")?.call_method1("keep", (notes,))?;
        }
        match (self.raised.into_inner(), outcome) {
            (Some(raised), _) => Err(raised),
            (None, Ok(result)) => result.map_err(|error| exception(py, error)),
            (None, Err(panic)) => Err(defect(&*panic)),
        }
    }
}

impl Progress for Watch {
    fn note(&self, text: &str) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(text.into());
        self.python(|py| py.import("ftflow._notes")?.call_method1("show", (text,)).map(drop));
    }

    fn cancelled(&self) -> bool {
        if self.inline && thread::current().id() == self.caller && self.is_due() {
            self.python(|py| py.check_signals());
        }
        self.stopped.load(Relaxed)
    }
}

/// Runs a job that may well take microseconds on this thread. It must not use rayon.
pub fn here<T: Send>(
    py: Python<'_>,
    job: impl FnOnce(&dyn Progress) -> Result<T> + Send,
) -> PyResult<T> {
    let watch = Watch::new(true);
    let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| job(&watch))));
    watch.finish(py, outcome)
}

/// Runs a job on `threads` threads of its own, or one for each core, while this one waits.
pub fn parallel<T: Send>(
    py: Python<'_>,
    threads: Option<usize>,
    job: impl FnOnce(&dyn Progress) -> Result<T> + Send,
) -> PyResult<T> {
    let team = Team::hire(py, threads.unwrap_or(0).min(MOST_THREADS))?;
    let watch = Watch::new(false);
    let outcome = py.detach(|| {
        let (watch, (sender, receiver)) = (&watch, mpsc::channel());
        team.pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(|| job(watch))))));
            loop {
                match receiver.recv_timeout(TICK) {
                    Ok(outcome) => break outcome,
                    Err(RecvTimeoutError::Timeout) => watch.python(|py| py.check_signals()),
                    Err(lost) => break Err(Box::new(lost.to_string()) as _),
                }
            }
        })
    });
    team.rest(py);
    watch.finish(py, outcome)
}

/// The threads of one call. Rayon's global pool would hang in a forked process, and would make the
/// calls of several Python threads wait for each other.
struct Team {
    pool: ThreadPool,
    threads: usize,
    process: u32,
}

/// The last team, for the next call. It is locked only under the GIL, so never during a fork.
static RESTING: Mutex<Option<Team>> = Mutex::new(None);

impl Team {
    fn swap(_gil: Python<'_>, team: Option<Self>) -> Option<Self> {
        std::mem::replace(&mut RESTING.lock().unwrap_or_else(PoisonError::into_inner), team)
    }

    fn hire(py: Python<'_>, threads: usize) -> PyResult<Self> {
        let process = std::process::id();
        match Self::swap(py, None) {
            // Its threads stayed behind in the parent.
            Some(team) if team.process != process => std::mem::forget(team),
            Some(team) if team.threads == threads => return Ok(team),
            _ => {}
        }
        let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build();
        let pool = pool.map_err(|error| PyOSError::new_err(format!("no threads: {error}")))?;
        Ok(Self { pool, threads, process })
    }

    fn rest(self, py: Python<'_>) {
        Self::swap(py, Some(self));
    }
}
