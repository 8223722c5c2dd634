//! Questions about one arc or one node, answered near it however far away the sources are.
//!
//! | file | job |
//! |---|---|
//! | `feeders` | the nodes that stand in for the sources |
//! | `supply` | whether a node still gets some flow after given faults |
//! | `rule` | whether an arc is needed after any faults |

mod feeders;
mod rule;
mod supply;

pub(crate) use rule::{Larger, LocalRule};
pub(crate) use supply::Supply;
