//! Edge lists, CSV and TSV.

mod headings;
mod layout;
mod name_rows;
mod read;
mod sample;
mod write;

pub(crate) use headings::is_node_heading;
pub(crate) use layout::names_its_ends;
pub(crate) use name_rows::{read_rows, split_into_names};
pub(crate) use read::read;
pub use write::RowWriter;
pub(crate) use write::write;
