//! What every layer needs: errors, progress, workspaces for threads, and the tuning numbers.

mod error;
mod pool;
mod progress;
pub(crate) mod tuning;

pub use error::Error;
pub(crate) use pool::Pool;
pub(crate) use progress::{Limited, Meter, Quiet, poll};
pub use progress::{Progress, Silent};
