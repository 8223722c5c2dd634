//! A promise as a list of requirements, and the entry points that check one.
//!
//! Each kind of requirement is one file here, which picks among the methods of `build` and `check`.
//! Everything above this folder sees only [`Requirement`].
//!
//! | file | job |
//! |---|---|
//! | `interface` | what every requirement can do |
//! | `flows` | a flow from some sources |
//! | `all_pairs`, `chosen_pairs` | flows between pairs |
//! | `routes` | short routes |
//! | `list` | all requirements of a promise, as one |
//! | `needs`, `strikes`, `tails` | the edges that each node must keep |
//! | `verify` | `verify` and `explain` |

mod all_pairs;
mod chosen_pairs;
mod flows;
mod interface;
mod list;
mod needs;
mod routes;
mod strikes;
mod tails;
mod verify;

pub(crate) use interface::Requirement;
pub(crate) use list::Requirements;
pub(crate) use needs::Needs;
pub use verify::{explain, explain_with, verify, verify_with};
