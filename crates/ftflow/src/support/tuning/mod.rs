//! Every number that trades time against time, or time against the size of a result.
//!
//! No promise and no bound depends on one. The tests prove it: most of their random cases run with
//! some numbers replaced by their *trial* values, so that a graph small enough for brute force
//! meets every limit and takes every shortcut.
//!
//! *Work* is counted in steps, never in seconds, so that results are the same on every machine. A
//! step is one node or arc that a search looks at, and takes 3 to 10 ns. The *size* of a graph or a
//! region is its nodes and arcs together.

mod first;
mod number;
mod search;
mod wide;

pub(crate) use first::*;
#[cfg(test)]
pub(crate) use number::trial;
pub(crate) use search::*;
pub(crate) use wide::*;
