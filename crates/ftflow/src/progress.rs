//! Progress reports and cancellation.

use crate::Error;

/// Watches a long call and may stop it. Methods are called from any thread.
pub trait Progress: Sync {
    /// A new stage starts, with `total` steps, or 0 if their number is unknown.
    fn stage(&self, _name: &str, _total: u64) {}

    /// The current stage has done `steps` more steps.
    fn advance(&self, _steps: u64) {}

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
