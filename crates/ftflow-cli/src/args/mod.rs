//! Groups of arguments that several commands share.

mod numbers;
mod output;
mod promise;
mod reading;

pub use numbers::{count, flow};
pub use output::OutputArgs;
pub use promise::{ModelArgs, PromiseArgs, Stated, StrengthArgs};
pub use reading::ReadArgs;
