//! From a promise to the lightest preserver that can be found, and a bound on it.
//!
//! Nothing here knows what is promised, beyond what a `Requirement` can do.
//!
//! | file | job |
//! |---|---|
//! | `sparsify`, `options`, `preserver`, `ftrs` | the entry points |
//! | `weights`, `problem` | what is minimised |
//! | `first`, `trim`, `bound` | the first answer, and the bound that takes no search |
//! | `shorten` | short routes among equal answers |
//! | `best`, `budget` | the state of the search for a better one |
//! | `spanning`, `parts`, `whole` | the three forms of that search |
//! | `frame`, `program` | the problem as a covering program, and branch and cut |
//! | `ascent`, `detours`, `exchange` | bounds without a solver, columns that can go, local search |

mod ascent;
mod best;
mod bound;
mod budget;
mod detours;
mod exchange;
mod first;
mod frame;
mod ftrs;
mod options;
mod parts;
mod preserver;
mod problem;
mod program;
mod shorten;
mod spanning;
mod sparsify;
mod trim;
mod weights;
mod whole;

pub use ftrs::{ftrs, one_node_ftrs};
pub use options::{Method, Options};
pub use preserver::Preserver;
pub use sparsify::{sparsify, sparsify_with};
