//! Whether a subgraph keeps a promise, why not, and whether it needs one edge.
//!
//! | file | job |
//! |---|---|
//! | `judge` | what it means to rule on one edge |
//! | `cut_rule` | rulings under unit faults, when every node is a target |
//! | `compare` | rulings under any other promise |
//! | `whole` | checks of a whole subgraph |
//! | `rows` | checks of a fractional subgraph |
//! | `counterexample` | confirming what they find |
//! | `independent` | the way to the checker that shares no code with any of this |

mod compare;
mod counterexample;
mod cut_rule;
mod independent;
mod judge;
mod rows;
pub(crate) mod whole;

pub(crate) use compare::Compare;
pub use counterexample::Counterexample;
pub(crate) use counterexample::confirm;
pub(crate) use cut_rule::CutRule;
pub use independent::{verify_independent, verify_independent_with};
pub(crate) use judge::{Judge, Ruling};
pub(crate) use rows::{CutFacts, CutRows, Focus, ONE, Point, Row, RowFinder};
