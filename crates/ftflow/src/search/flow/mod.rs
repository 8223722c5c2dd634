//! Maximum flows between given nodes of a damaged graph, with their paths and cuts.

mod answer;
mod augment;
mod push_relabel;
mod query;
mod residual;
mod shortest;
mod witness;

pub use answer::{max_flow, max_flow_with};
pub(crate) use augment::Terminals;
pub(super) use push_relabel::most_flow;
pub use query::{Cut, CutSide, Flow, Path, Query};
pub(crate) use residual::{Residual, Workspace};
