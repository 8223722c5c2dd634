//! Flames: subgraphs in which every node has exactly as many units coming in as it has flow.
//!
//! A node's *level* is its flow from the sources, up to some top. A flame gives every node its
//! level with the fewest arcs possible (Lovász 1973; Joó 2019), so growing one both measures all
//! flows and picks arcs for them. [`pass`] has the method and why it is right.
//!
//! | file | job |
//! |---|---|
//! | `region` | the part of a network in which a flame grows |
//! | `scope` | what is known of each node and arc of the region at hand |
//! | `units` | the flame itself |
//! | `choice` | which arc to add |
//! | `grower` | the workspace that holds these |
//! | `pass` | raising all nodes, level by level |
//! | `climb` | a head start for that |
//! | `gate` | a bottleneck that holds back nearly all of a region |
//! | `direct` | routing a few nodes instead |
//! | `levels` | every node's flow, for callers who want no arcs |
//! | `ceilings` | the same for flows too large for a flame |

mod ceilings;
mod choice;
mod climb;
mod direct;
mod gate;
mod grower;
mod levels;
mod pass;
mod region;
mod scope;
mod units;

pub(crate) use choice::Preference;
pub(crate) use direct::{Blocked, are_few, fits_flame};
pub(crate) use grower::Grower;
pub(crate) use levels::{flame_top, levels, levels_without};
pub(crate) use pass::Exactness;
pub(crate) use region::Region;
pub(crate) use scope::{Level, Scope};
