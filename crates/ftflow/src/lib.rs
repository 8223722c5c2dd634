//! Prunes a network so that it keeps its flow after any k failures, and proves it.
//!
//! A *preserver* is a subgraph in which, after any k faults, every node gets as much flow from the
//! source as it would in the whole graph, up to λ. A [`Promise`] can also be made to pairs of nodes, and can keep
//! routes short.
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
//! | choose edges to add | [`augment`] |
//! | check a subgraph, or ask why it has an edge | [`verify`], [`verify_independent`], [`explain`] |
//! | ask what happens if given things fail | [`max_flow`], or for many questions an [`Index`] |
//! | find the nodes that faults can hurt | [`audit`] |
//! | study the theory | [`Method`], [`ftrs`], [`one_node_ftrs`], [`instances`] |
//!
//! Nodes and edges are numbers from 0; the `ftflow-formats` crate adds names and files. Each long
//! call has a `_with` form that reports to a [`Progress`] and can be cancelled. Work is spread over
//! the current `rayon` pool, and results do not depend on its size.

// Each folder uses only those above it.
mod support;

mod graph;

mod promise;

mod search;

mod build;

mod check;

mod requirement;

mod optimise;

mod audit;
mod augment;
mod index;
pub mod instances;
#[cfg(feature = "petgraph")]
mod petgraph;

// The tests use the crate as its users do, but from inside, where they can lower its limits.
#[cfg(test)]
extern crate self as ftflow;
#[cfg(test)]
mod tests;

pub use audit::{Audit, Exposure, Threat, audit, audit_with};
pub use augment::{Augmentation, augment, augment_with};
pub use check::{Counterexample, Stretch, verify_independent, verify_independent_with};
pub use graph::{Edge, Graph, GraphBuilder, Node};
pub use index::{Index, IndexForm, IndexInfo, IndexOptions};
pub use optimise::{Method, Options, Preserver, ftrs, one_node_ftrs, sparsify, sparsify_with};
pub use promise::{Disjoint, EdgeFault, Failure, Fault, FaultModel, Pair, Pairs, Promise};
pub use requirement::{explain, explain_with, verify, verify_with};
pub use search::flow::{Cut, CutSide, Flow, Path, Query, max_flow, max_flow_with};
pub use support::{Error, Progress, Silent};
