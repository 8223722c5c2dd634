//! Branch and cut for a covering program, with bounds that rest on no tolerance.
//!
//! A *column* is kept or not, and has a weight. The program asks for the lightest columns that meet
//! every row, and learns its rows as it goes. Nothing here knows of graphs.
//!
//! A floating-point solver only gives advice. Every bound, and every column that is ruled out, is
//! worked out again from its duals in whole numbers.
//!
//! | file | job |
//! |---|---|
//! | `row` | rows over columns |
//! | `proof` | the bound that any duals prove |
//! | `solver`, `clp`, `plain` | the solver of linear programs, and its two forms |
//! | `relaxation` | the linear program, with the rows and columns that matter so far |
//! | `derived` | rows that follow from others because columns are whole |
//! | `branching` | the column to branch on |
//! | `tree` | the search |

mod branching;
#[cfg(feature = "clp")]
mod clp;
mod derived;
mod plain;
mod proof;
mod relaxation;
mod row;
mod solver;
mod tree;

pub(super) use proof::{Fine, Proof};
pub(super) use row::{Column, tightened};
pub(super) use tree::{Client, Ending, Tree};
