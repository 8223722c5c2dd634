//! The paper's hard instances: the family that makes its size bound tight, and the reduction
//! from set cover that makes the smallest preserver hard to approximate.

mod instance;
mod set_cover;
mod tight;

pub use instance::Instance;
pub use set_cover::{Reduction, SetCover};
pub use tight::lower_bound;
