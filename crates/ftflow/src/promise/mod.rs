//! Who is owed what, what can fail, and what each fault takes.

mod audience;
mod damage;
mod faults;
mod lengths;
mod model;
mod pairs;
mod statement;

pub(crate) use damage::Damage;
pub(crate) use faults::Loss;
pub use faults::{Disjoint, EdgeFault, Failure, Fault, FaultModel};
pub(crate) use lengths::{FAR, Length, Lengths, Limit, check_amounts};
pub(crate) use model::{FromSources, Model, Strategy};
pub(crate) use pairs::{Demand, Demands};
pub use pairs::{Pair, Pairs};
pub use statement::Promise;
pub(crate) use statement::check_flow;
