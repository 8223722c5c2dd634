//! The checker against the definition, and at its limits.

mod definition;
mod limits;
mod random;
