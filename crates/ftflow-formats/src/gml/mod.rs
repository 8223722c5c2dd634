//! The Graph Modelling Language.

mod read;
mod write;

pub(crate) use read::{read, starts};
pub(crate) use write::write;

/// The key for a node's name where that cannot be its id, which GML wants to be a number.
const NAME_KEY: &str = "ftflowName";
