//! The flat graph, sets of its arcs, its components and its dominators.

mod bits;
mod components;
mod dominators;
mod ids;
mod multigraph;
mod network;
mod store;
mod subgraph;

pub(crate) use bits::{ArcScan, ArcSet, Bits};
pub(crate) use components::ranks;
pub(crate) use dominators::Dominators;
pub(crate) use ids::{Arc, MAX_COUNT, NONE};
pub use ids::{Edge, Node};
pub use multigraph::{Graph, GraphBuilder};
pub(crate) use network::{Network, counts_to_starts, first_visit};
pub(crate) use store::{BACKWARD, FORWARD, Store};
pub(crate) use subgraph::{Subgraph, Twins};
