//! Rows of cells: edge lists, CSV and TSV, and adjacency matrices and lists.

mod adjacency_list;
mod headings;
mod layout;
mod matrix;
mod name_rows;
mod preamble;
mod read;
mod sample;
mod shape;
mod write;

pub use headings::named_ends;
pub(crate) use headings::{end_columns, is_end_word, is_node_heading};
pub(crate) use layout::names_its_ends;
pub(crate) use name_rows::{read_rows, split_into_names};
pub(crate) use read::read;
pub use write::RowWriter;
pub(crate) use write::write;
