//! Shortest routes, in every scenario.
//!
//! A *route* is a path from a source to a target, whatever its capacity. A target's *distance* is the
//! length of its shortest route.
//!
//! | file | job |
//! |---|---|
//! | `tree` | shortest routes from some sources, which can be changed and changed back |
//! | `legs` | which routes a promise speaks of |
//! | `walk` | the scenarios in which one of them may be too long |

mod legs;
mod tree;
mod walk;

pub(crate) use legs::{Leg, legs};
pub(crate) use tree::Tree;
pub(crate) use walk::{Client, Trees, Walk};
