//! Searches and flows: what can be learnt about a network without changing a promise.
//!
//! There are two residual searches, because they meet different needs. [`Search`] runs backwards
//! from one target over any part of a network in memory; every construction and check is built on
//! it. [`flow`] searches from both ends of a graph that may lie in an index, and answers queries.

mod backward;
pub(crate) mod flame;
pub(crate) mod flow;
mod loads;
mod local;
pub(crate) mod pairs;
mod queue;
pub(crate) mod routes;
mod scenarios;
mod small_cuts;
mod survey;
mod view;

pub(crate) use backward::{Ahead, SavedFlow, Search};
pub(crate) use local::{Larger, LocalRule, Supply};
pub(crate) use queue::Queue;
pub(crate) use scenarios::{Scenario, Scenarios, spared_for, stop_if};
pub(crate) use small_cuts::SmallCuts;
pub(crate) use survey::Survey;
pub(crate) use view::{Guide, Offers, cost_rank, view, within};
