//! The residual search of every construction and check.

mod beyond;
mod both_ends;
mod bulk;
mod fill;
mod reuse;
mod search;

pub(crate) use both_ends::Ahead;
pub(crate) use reuse::SavedFlow;
pub(crate) use search::Search;
