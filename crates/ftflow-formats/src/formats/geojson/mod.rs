//! GeoJSON (RFC 7946): each line is an edge, and a point may describe a node.

mod ends;
mod feature;
mod geometry;
mod read;
mod write;

pub(crate) use ends::BY_GEOMETRY;
pub(crate) use read::{is_one, read};
pub(crate) use write::write;
