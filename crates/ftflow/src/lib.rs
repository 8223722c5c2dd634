//! Fault-tolerant flow preservers.

mod error;
mod flow;
mod graph;
mod network;
mod progress;
mod promise;
mod sparsify;
mod verify;

pub use error::Error;
pub use flow::{Cut, CutSide, Flow, Path, Query, max_flow, max_flow_with};
pub use graph::{Edge, Graph, GraphBuilder, Node};
pub use progress::{Progress, Silent};
pub use promise::{Disjoint, Failure, Fault, Promise};
pub use sparsify::{Method, Options, Preserver, sparsify, sparsify_with};
pub use verify::{Counterexample, explain, explain_with, verify, verify_with};
