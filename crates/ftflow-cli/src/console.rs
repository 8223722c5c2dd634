//! The terminal: results on standard output; summaries, notes and progress on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use ftflow::Progress;
use ftflow_formats::gap;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use crate::interrupt;

/// Quick work shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);

/// Between two drawings of the bar.
const BAR_PAUSE: Duration = Duration::from_millis(100);

/// Between two lines in a log.
const LOG_PAUSE: Duration = Duration::from_secs(5);

/// Where a command speaks. It is also the [`Progress`] to hand to long calls.
pub struct Console {
    /// Whether standard output is to be one JSON object.
    pub json: bool,
    quiet: bool,
    /// Every note so far, printed or not.
    notes: Mutex<Vec<String>>,
    meter: Arc<Meter>,
}

/// The current stage, which a thread of its own draws, so that workers only add to a counter.
#[derive(Default)]
struct Meter {
    done: AtomicU64,
    stage: Mutex<Option<Stage>>,
    /// The best answer of a search and its bound, once this stage has told of any.
    standing: Mutex<Option<(f64, f64)>>,
    is_logged: AtomicBool,
}

struct Stage {
    name: String,
    total: u64,
    /// Made when the stage is first drawn.
    bar: Option<ProgressBar>,
}

impl Drop for Stage {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// What a lock here guards is whole at all times, so a panic elsewhere does not spoil it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Meter {
    fn stage(&self) -> MutexGuard<'_, Option<Stage>> {
        lock(&self.stage)
    }

    fn standing(&self) -> Option<String> {
        let (best, bound) = (*lock(&self.standing))?;
        let gap = gap(best, bound)
            .filter(|_| best > bound)
            .map_or(String::new(), |gap| format!(", gap {gap}"));
        Some(format!("searching: best {best}, bound {bound}{gap}"))
    }

    /// Where no bar can be drawn: prints the standing as a line, unless that is the `last` one.
    fn log(&self, last: &mut Option<String>) {
        let stage = self.stage();
        let standing = self.standing().filter(|_| stage.is_some() && self.is_logged.load(Relaxed));
        if let Some(line) = standing.filter(|line| Some(line) != last.as_ref()) {
            say(last.insert(line));
        }
    }

    fn draw(&self) {
        let mut stage = self.stage();
        let Some(Stage { name, total, bar }) = stage.as_mut() else { return };
        let bar = bar.get_or_insert_with(|| {
            let template = match total {
                0 => "{spinner} {msg} {elapsed}",
                _ => "{msg} [{bar:30}] {percent}% {elapsed}",
            };
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            ProgressBar::new(*total).with_style(style.progress_chars("=> "))
        });
        bar.set_message(self.standing().unwrap_or_else(|| name.clone()));
        bar.set_position(self.done.load(Relaxed));
        bar.tick();
    }
}

impl Console {
    pub fn new(json: bool, quiet: bool) -> Self {
        let meter = Arc::<Meter>::default();
        if !quiet {
            let (meter, is_terminal) = (Arc::downgrade(&meter), io::stderr().is_terminal());
            let (delay, pause) =
                if is_terminal { (BAR_DELAY, BAR_PAUSE) } else { (LOG_PAUSE, LOG_PAUSE) };
            std::thread::spawn(move || {
                std::thread::sleep(delay);
                let mut last = None;
                let mut show = |meter: Arc<Meter>| {
                    if is_terminal { meter.draw() } else { meter.log(&mut last) }
                };
                while meter.upgrade().map(&mut show).is_some() {
                    std::thread::sleep(pause);
                }
            });
        }
        Self { json, quiet, notes: Mutex::default(), meter }
    }

    /// Sets whether a search prints how it stands from time to time, where no bar can be drawn.
    pub fn log_standing(&self, is_logged: bool) {
        self.meter.is_logged.store(is_logged, Relaxed);
    }

    /// Ends the current stage, and gives standard output for results of any length.
    pub fn stdout(&self) -> io::StdoutLock<'static> {
        self.meter.stage().take();
        io::stdout().lock()
    }

    /// Prints a result: the object `json` under `--json`, else `text` unless it is empty.
    ///
    /// A closed pipe is no error, so that the exit status still gives the answer.
    pub fn result(&self, json: &Value, text: &str) -> io::Result<()> {
        let written = if self.json {
            self.json_result(json.as_object().expect("a result is an object"))
        } else {
            let mut out = self.stdout();
            if text.is_empty() { Ok(()) } else { writeln!(out, "{text}") }
        };
        written.or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(error),
        })
    }

    /// Prints one JSON object of `fields` and of `notes`, the notes of the run. All JSON goes out
    /// here. Each value must display as JSON, which lets a number pass the 64 bits of a [`Value`].
    pub fn json_result(
        &self,
        fields: impl IntoIterator<Item = (impl AsRef<str>, impl Display)>,
    ) -> io::Result<()> {
        let mut out = BufWriter::new(self.stdout());
        write!(out, "{{")?;
        for (key, value) in fields {
            write!(out, "{}:{value},", json!(key.as_ref()))?;
        }
        writeln!(out, "\"notes\":{}}}", json!(*lock(&self.notes)))?;
        out.flush()
    }

    /// Ends the current stage and prints a summary.
    pub fn summary(&self, text: &str) {
        if !self.quiet {
            self.complain(text);
        }
    }

    /// Prints each of `notes`, and keeps it for the JSON result.
    pub fn notes(&self, notes: &[String]) {
        notes.iter().for_each(|note| self.note(note));
    }

    /// As [`Console::summary`], even under `--quiet`.
    pub fn complain(&self, text: &str) {
        self.meter.stage().take();
        say(text);
    }
}

fn say(text: &str) {
    // Nobody is left to tell if the stream is closed.
    let _ = writeln!(io::stderr(), "{text}");
}

impl Drop for Console {
    fn drop(&mut self) {
        self.meter.stage().take();
    }
}

impl Progress for Console {
    fn stage(&self, name: &str, total: u64) {
        let mut stage = self.meter.stage();
        self.meter.done.store(0, Relaxed);
        lock(&self.meter.standing).take();
        *stage = Some(Stage { name: name.into(), total, bar: None });
    }

    fn advance(&self, steps: u64) {
        self.meter.done.fetch_add(steps, Relaxed);
    }

    fn standing(&self, best: f64, bound: f64) {
        *lock(&self.meter.standing) = Some((best, bound));
    }

    fn note(&self, text: &str) {
        lock(&self.notes).push(text.into());
        let print = || say(&format!("note: {text}"));
        match self.meter.stage().as_ref().and_then(|stage| stage.bar.as_ref()) {
            _ if self.quiet => {}
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn cancelled(&self) -> bool {
        interrupt::requested()
    }
}
