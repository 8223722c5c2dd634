//! Flows between two nodes, in every scenario.
//!
//! | file | job |
//! |---|---|
//! | `safety` | the pairs that are known to keep their flow |
//! | `edge_rule` | whether all pairs can do without an edge |

mod edge_rule;
mod safety;

pub(crate) use edge_rule::{EdgeRule, directions};
pub(crate) use safety::Safety;
