//! The named graph: names and attributes, what they mean, and how to say things about them.
//!
//! A reader fills a `Draft`, which becomes a `NamedGraph`. Nothing here reads or writes a file.

pub(crate) mod attributes;
pub(crate) mod details;
pub(crate) mod dialect;
pub(crate) mod direction;
pub(crate) mod direction_column;
pub(crate) mod doubts;
pub(crate) mod draft;
pub(crate) mod extended;
pub(crate) mod format;
mod lengths;
pub(crate) mod matching;
pub(crate) mod meaning;
pub(crate) mod named;
pub(crate) mod names;
pub(crate) mod nearest;
mod node_matching;
pub(crate) mod options;
pub(crate) mod pairs;
pub(crate) mod positions;
pub(crate) mod reciprocal;
pub(crate) mod wording;
