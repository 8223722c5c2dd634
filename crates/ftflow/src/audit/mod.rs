//! How much flow each node has, and what the worst faults leave of it.

mod cuts;
mod findings;
mod run;
mod tree;
mod worst_case;

pub use findings::{Audit, Exposure, Threat};
pub use run::{audit, audit_with};
