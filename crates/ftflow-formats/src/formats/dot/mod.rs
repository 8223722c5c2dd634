//! Graphviz's DOT language.

mod lex;
mod read;
mod write;

pub(crate) use read::{read, starts};
pub(crate) use write::write;
