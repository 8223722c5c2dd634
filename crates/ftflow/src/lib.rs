//! Prunes a network so that it keeps its flow after any k failures, and proves it.
//!
//! A *preserver* is a subgraph in which, after any k faults, every node gets as much flow from the
//! source as it would in the whole graph, up to λ. Path lengths are not preserved.
//!
//! ```
//! use ftflow::{Graph, Promise, sparsify, verify};
//!
//! let graph = Graph::from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (3, 1), (1, 3), (3, 0)])?;
//! let promise = Promise::new(0).flow(1).faults(1);
//! let kept = sparsify(&graph, &promise)?;
//! assert_eq!((kept.edges.len(), kept.optimal), (6, true));
//! assert_eq!(verify(&graph, &kept.edges, &promise)?, None);
//! # Ok::<(), ftflow::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | describe a network, and what it must survive | [`Graph`], [`GraphBuilder`], [`Promise`] |
//! | prune it | [`sparsify`], or [`sparsify_with`] and [`Options`] |
//! | check a subgraph, or ask why it has an edge | [`verify`], [`explain`] |
//! | ask what happens if given things fail | [`max_flow`], or for many questions an [`Index`] |
//! | find the nodes that faults can hurt | [`audit`] |
//! | study the theory | [`Method`], [`ftrs`], [`one_node_ftrs`], [`instances`] |
//!
//! Nodes and edges are numbers from 0; the `ftflow-formats` crate adds names and files. Each long
//! call has a `_with` form that reports to a [`Progress`] and can be cancelled. Work is spread over
//! the current `rayon` pool, and results do not depend on its size.

mod audit;
mod bits;
mod branch;
mod cuts;
mod dominators;
mod error;
mod flame;
mod flow;
mod graph;
mod independent;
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
pub use independent::{verify_independent, verify_independent_with};
pub use index::{Index, IndexForm, IndexInfo, IndexOptions};
pub use progress::{Progress, Silent};
pub use promise::{Disjoint, Failure, Fault, Promise};
pub use sparsify::paper::{ftrs, one_node_ftrs};
pub use sparsify::{Method, Options, Preserver, sparsify, sparsify_with};
pub use verify::{Counterexample, explain, explain_with, verify, verify_with};
