//! Growing a subgraph until it keeps a promise.
//!
//! A subgraph *serves* a node if that node gets what it is promised. More edges never hurt, so every
//! construction here may start from any subgraph.
//!
//! | file | job |
//! |---|---|
//! | `flames`, `trees`, `branch` | unit faults, every node a target |
//! | `targets` | unit faults, chosen targets |
//! | `scenarios` | larger faults |
//! | `pairs` | flows between pairs |
//! | `router` | the flow that those three route for one node |
//! | `ample`, `prune` | larger faults in a large, sparse graph |
//! | `routes` | short routes |
//! | `seed`, `forests` | good starts for undirected graphs |
//! | `step` | the paper's construction |

pub(crate) mod ample;
mod branch;
pub(crate) mod flames;
pub(crate) mod forests;
pub(crate) mod pairs;
pub(crate) mod prune;
mod router;
pub(crate) mod routes;
pub(crate) mod scenarios;
pub(crate) mod seed;
pub(crate) mod step;
pub(crate) mod targets;
mod trees;
