//! Whether a subgraph keeps a promise, why not, and whether it needs one edge.
//!
//! | file | job |
//! |---|---|
//! | `judge` | what it means to rule on one edge |
//! | `cut_rule` | rulings under unit faults, when every node is a target |
//! | `compare` | rulings for any other flows from sources |
//! | `whole` | checks of a whole subgraph |
//! | `local`, `pairs`, `routes` | both: by the local rule, for pairs and for short routes |
//! | `stretch` | how much longer a preserver's routes are |
//! | `rows` | checks of a fractional subgraph |
//! | `counterexample` | confirming what they find |
//! | `independent` | the way to the checker that shares no code with any of this |

mod compare;
mod counterexample;
mod cut_rule;
mod independent;
mod judge;
pub(crate) mod local;
mod pairs;
mod routes;
mod rows;
mod stretch;
pub(crate) mod whole;

pub(crate) use compare::Compare;
pub use counterexample::Counterexample;
pub(crate) use counterexample::confirm;
pub(crate) use cut_rule::CutRule;
pub use independent::{verify_independent, verify_independent_with};
pub(crate) use judge::{Judge, Ruling};
pub(crate) use pairs::{ComparePairs, first_needed_edge};
pub(crate) use routes::{RouteJudge, first_long_route};
pub(crate) use rows::{CutFacts, CutRows, Focus, ONE, PairRows, Point, RouteRows, Row, RowFinder};
pub use stretch::Stretch;
pub(crate) use stretch::worst_stretch;
