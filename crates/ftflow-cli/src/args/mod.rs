//! Groups of arguments that several commands share.

mod numbers;
mod output;
mod promise;
mod reading;
mod report;
mod routes;
mod search;

pub use numbers::{count, flow};
pub use output::OutputArgs;
pub use promise::{FlowArgs, ModelArgs, PromiseArgs, Stated, StrengthArgs};
pub use reading::ReadArgs;
pub use report::ReportArgs;
pub use search::SearchArgs;
