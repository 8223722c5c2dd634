//! The residual search of every construction and check.

mod both_ends;
mod search;

pub(crate) use both_ends::Ahead;
pub(crate) use search::Search;
