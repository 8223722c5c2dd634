//! What every layer needs: errors, progress, exact decimals, workspaces, and the tuning numbers.

mod decimal;
mod error;
mod pool;
mod progress;
mod sparse;
pub(crate) mod tuning;

pub(crate) use decimal::{common_power, decimal};
pub use error::Error;
pub(crate) use pool::{Pool, both};
pub(crate) use progress::{Limited, Meter, Quiet, poll};
pub use progress::{Progress, Silent};
pub(crate) use sparse::Sparse;
