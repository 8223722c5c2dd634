//! Ctrl-C.

use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, Once, PoisonError};
use std::time::Duration;

/// The exit status after Ctrl-C.
pub const STATUS: u8 = 130;

/// How long a command has to stop by itself. One that waits on a pipe cannot.
const GRACE: Duration = Duration::from_millis(400);

static REQUESTED: AtomicBool = AtomicBool::new(false);
static RUNNING: AtomicBool = AtomicBool::new(false);
static ADVICE: Mutex<Option<&str>> = Mutex::new(None);

/// Sets what the user is told if Ctrl-C comes from now on.
pub fn advise(advice: Option<&'static str>) {
    *ADVICE.lock().unwrap_or_else(PoisonError::into_inner) = advice;
}

/// What to say after Ctrl-C.
pub fn farewell() -> String {
    let advice = *ADVICE.lock().unwrap_or_else(PoisonError::into_inner);
    advice.map_or("interrupted".into(), |advice| format!("interrupted. {advice}"))
}

/// Whether Ctrl-C has been pressed.
pub fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

/// Watches for Ctrl-C while a command runs.
pub struct Watch(());

impl Watch {
    pub fn start() -> Self {
        static HANDLER: Once = Once::new();
        REQUESTED.store(false, Relaxed);
        RUNNING.store(true, Relaxed);
        advise(None);
        // Without a handler Ctrl-C still ends the process, only less tidily.
        HANDLER.call_once(|| drop(ctrlc::set_handler(stop)));
        Self(())
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        RUNNING.store(false, Relaxed);
    }
}

fn stop() {
    REQUESTED.store(true, Relaxed);
    std::thread::sleep(GRACE);
    if RUNNING.load(Relaxed) && requested() {
        let _no_new_files = ftflow_formats::discard_unfinished();
        // Nobody is left to tell if the stream is closed.
        let _ = writeln!(std::io::stderr(), "{}", farewell());
        std::process::exit(STATUS.into());
    }
}
