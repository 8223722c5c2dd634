//! Promises, faults and results in plain words.

mod faults;
mod promises;
mod results;

pub use results::gap;
