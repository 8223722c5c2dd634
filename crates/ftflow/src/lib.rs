//! Fault-tolerant flow preservers.

mod error;
mod graph;
mod network;
mod progress;
mod promise;
mod sparsify;
mod verify;

pub use error::Error;
pub use graph::{Edge, Graph, GraphBuilder, Node};
pub use progress::{Progress, Silent};
pub use promise::{Disjoint, Failure, Fault, Promise};
pub use sparsify::{Method, Options, Preserver, sparsify, sparsify_with};
pub use verify::{Counterexample, explain, explain_with, verify, verify_with};
