//! Checks of a fractional subgraph.
//!
//! A *point* keeps a share between 0 and 1 of each arc. A *row* is an inequality that every preserver
//! meets, and a point that misses one is no mix of preservers. Most rows say that some cut
//! must carry some flow, and are found by a maximum flow in the point.
//!
//! | file | job |
//! |---|---|
//! | `point` | points, rows, and what it means to find rows |
//! | `gauge` | the flow in a point, and the rows at its minimum cuts |
//! | `cuts` | which flows a promise from sources implies |
//! | `pairs` | the same for a promise to pairs |
//! | `routes` | the rows of a limit on routes |

mod cuts;
mod gauge;
mod pairs;
mod point;
mod routes;

pub(crate) use cuts::{CutFacts, CutRows};
pub(crate) use pairs::PairRows;
pub(crate) use point::{Focus, ONE, Point, Row, RowFinder};
pub(crate) use routes::RouteRows;
