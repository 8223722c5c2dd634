//! Bytes and text: compression, encodings, lines, cells, numbers and words.
//!
//! Nothing here knows of graphs.

pub(crate) mod compression;
pub(crate) mod decode;
pub(crate) mod encoding;
pub(crate) mod entities;
pub(crate) mod input;
pub(crate) mod lists;
pub(crate) mod message;
pub(crate) mod number;
pub(crate) mod output;
pub(crate) mod place;
pub(crate) mod row;
pub(crate) mod separator;
pub(crate) mod termination;
pub(crate) mod texts;
pub(crate) mod words;
