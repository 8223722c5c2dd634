//! Whole files: telling a file's format, and handing it to that format's reader or writer.
//!
//! The methods of `NamedGraph` that take a path or a stream are here, above the formats that they
//! choose from.

mod candidates;
mod foreign;
mod kept;
mod nodes;
pub(crate) mod pairs;
mod read;
mod sniff;
mod write;
