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

// Each of these uses only those before it: error, limits, text, graph, formats, files, index.
mod error;
mod files;
mod formats;
mod graph;
mod index;
mod limits;
mod text;

pub use error::Error;
pub use files::pairs::ListedPairs;
pub use formats::set_cover::{SetsFormat, read_set_cover};
pub use formats::shared::write_options::WriteOptions;
pub use graph::attributes::Attribute;
pub use graph::details::Demand;
pub use graph::extended::Extended;
pub use graph::format::Format;
pub use graph::matching::Kept;
pub use graph::meaning::RiskGroups;
pub use graph::named::{Direction, NamedGraph};
pub use graph::options::{NameKind, ReadOptions, Reciprocal};
pub use graph::positions::Positions;
pub use index::named::NamedIndex;
pub use text::number::{Decimal, UNLIMITED};
pub use text::output::{check_output, write_atomically};
pub use text::separator::Separator;
// For the command and the Python package only.
#[doc(hidden)]
pub use {
    formats::table::{RowWriter, named_ends},
    graph::direction_column::{DirectionColumns, Directions, may_give_directions},
    graph::doubts::doubt_about_names,
    graph::matching::KEPT_MARK,
    graph::meaning::{NumberReader, doubt_about_group},
    graph::reciprocal::{MIRRORED_NOTE, mostly_mirrored, reciprocal_pairs},
    graph::wording::gap,
    text::lists::list_items,
    text::message::{counted, grouped},
    text::output::{discard_unfinished, is_standard_output},
    text::words::{MISSING_MARKS, SHEET_ERRORS, find_heading, ticked},
};
