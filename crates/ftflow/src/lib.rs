//! Fault-tolerant flow preservers.

mod audit;
mod bits;
mod branch;
mod cuts;
mod dominators;
mod error;
mod flame;
mod flow;
mod graph;
mod index;
pub mod instances;
mod judge;
mod model;
mod network;
#[cfg(feature = "petgraph")]
mod petgraph;
mod pool;
mod progress;
mod promise;
mod repair;
mod scenario;
mod search;
mod sparsify;
mod step;
mod subgraph;
mod verify;

pub use audit::{Audit, Exposure, Threat, audit, audit_with};
pub use error::Error;
pub use flow::{Cut, CutSide, Flow, Path, Query, max_flow, max_flow_with};
pub use graph::{Edge, Graph, GraphBuilder, Node};
pub use index::{Index, IndexForm, IndexInfo, IndexOptions};
pub use progress::{Progress, Silent};
pub use promise::{Disjoint, Failure, Fault, Promise};
pub use sparsify::paper::{ftrs, one_node_ftrs};
pub use sparsify::{Method, Options, Preserver, sparsify, sparsify_with};
pub use verify::{Counterexample, explain, explain_with, verify, verify_with};
