//! Who is owed what, what can fail, and what each fault takes.

mod damage;
mod faults;
mod model;
mod statement;

pub(crate) use damage::Damage;
pub use faults::{Disjoint, EdgeFault, Failure, Fault, FaultModel};
pub(crate) use faults::{Hazards, Loss};
pub(crate) use model::{Model, Strategy};
pub use statement::Promise;
pub(crate) use statement::check_flow;
