//! The Graph Modelling Language.

mod keys;
mod read;
mod write;

pub(crate) use read::{read, starts};
pub(crate) use write::write;
