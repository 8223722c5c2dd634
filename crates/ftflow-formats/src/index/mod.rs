//! The index file: the core's index with the names of its graph, and files of queries to it.
//!
//! `docs/index-format.md` specifies what is stored.

mod batch;
mod directory;
mod flags;
pub(crate) mod named;
mod record;
