//! A program written against the first release, commit d053eed, that names every public item with
//! its type. It is never run: if it stops compiling, so may a user's program. `.ci/compat` checks it.
//!
//! | what was released | how it is held |
//! |---|---|
//! | a function | it is assigned to a pointer of its type or, if generic, called by one of the same signature |
//! | a struct | each field is read as its type, and the struct is built if users can build it |
//! | an enum | each variant is matched, with no catch-all arm unless users need one |
//! | a type's traits | `implements!` lists them, `Send` and `Sync` included |
//!
//! When a change breaks this crate, mend the change and not the crate.

// The signatures are the release's, however a lint would have them.
#![allow(dead_code, clippy::all)]

mod cli;
mod exactly;
mod formats;
mod library;
