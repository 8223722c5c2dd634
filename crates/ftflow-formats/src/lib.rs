//! Graph files for [`ftflow`]: node names, attributes, readers and writers.
//!
//! Parallel edges stay distinct, names stay text, and a file that can be read in two ways is
//! refused with the option that settles it.
//!
//! ```
//! use ftflow::Silent;
//! use ftflow_formats::{NamedGraph, ReadOptions};
//!
//! let file = "from,to,gbps\nOslo,Bergen,100\nOslo,Bergen,40\n";
//! let options = ReadOptions::new().capacity("gbps");
//! let named = NamedGraph::read_from(file.as_bytes(), "links.csv", &options, &Silent)?;
//! let links = named.edges_between(named.node("Oslo")?, named.node("Bergen")?);
//! assert_eq!(named.graph().capacity(links[1]), 40);
//! # Ok::<(), ftflow_formats::Error>(())
//! ```

mod attributes;
mod compression;
mod dimacs;
mod dot;
mod draft;
mod entities;
mod error;
mod format;
mod gexf;
mod gml;
mod graphml;
mod index;
mod json;
mod kept;
mod limits;
mod matrix_market;
mod meaning;
mod metis;
mod named;
mod names;
mod number;
mod numbered;
mod options;
mod output;
mod pairs;
mod pajek;
mod read;
mod set_cover;
mod sniff;
mod table;
mod text;
mod wording;
mod write;
mod xlsx;
mod xml;

pub use attributes::Attribute;
pub use error::Error;
pub use format::Format;
pub use index::NamedIndex;
pub use kept::Kept;
pub use meaning::{Positions, RiskGroups};
pub use named::{Direction, NamedGraph};
pub use options::{Decimal, ReadOptions, Separator, WriteOptions};
pub use output::{check_output, write_atomically};
pub use set_cover::{SetsFormat, read_set_cover};

use table::read_rows;
use text::read_text;
// For the command and the Python package only.
#[doc(hidden)]
pub use {
    output::discard_unfinished,
    table::RowWriter,
    wording::{counted, grouped},
};

type Result<T, E = Error> = std::result::Result<T, E>;
