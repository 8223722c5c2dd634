//! MATPOWER's cases, which describe power grids.
//!
//! A case is a MATLAB function that fills matrices, with a row for each bus, generator or branch.

mod read;
mod script;

pub(crate) use read::read;
pub(crate) use script::starts;
