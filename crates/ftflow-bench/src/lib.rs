//! What the timers share: graphs, clocks and Markdown tables.
//!
//! `bench/release.py` also builds this library against the first release, so it may use only what
//! that release has.

pub mod graphs;
pub mod table;
pub mod timing;
