//! Choices for writing.

use std::path::Path;

use ftflow::Node;

use crate::error::{Error, Result};
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;

/// How to write a graph.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format. If unset, that of the file's extension, or else the one the graph was read in.
    pub format: Option<Format>,
    /// Write every edge, with an attribute `kept` that is true for the chosen ones.
    pub mark: bool,
    /// Write cells that a spreadsheet would run as formulas without a guarding apostrophe.
    pub no_formula_guard: bool,
    /// The source that a DIMACS file names. If unset, the graph's own.
    pub source: Option<Node>,
}

impl WriteOptions {
    /// Writes the chosen edges only, with formulas guarded.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets whether to write every edge, with an attribute `kept`.
    #[must_use]
    pub fn mark(self, mark: bool) -> Self {
        Self { mark, ..self }
    }

    /// The format in which `named` would be written to `path`, or to a stream.
    ///
    /// # Errors
    /// [`Error::Invalid`] if that format cannot be written, or cannot hold marks.
    pub fn format_for(&self, named: &NamedGraph, path: Option<&Path>) -> Result<Format> {
        let by_name = path.and_then(Format::from_path);
        let format = self.format.or(by_name.filter(|it| !it.is_model() || *it == named.format()));
        let format = format.unwrap_or(match named.format() {
            Format::Metis => Format::EdgeList,
            format if !format.is_writable() => Format::Csv,
            format => format,
        });
        if !format.is_writable() {
            return Err(Error::Invalid(format!(
                "{format} files can be read but not written; name a .csv or .graphml file"
            )));
        }
        if self.mark && format.has_one_value() {
            return Err(Error::Invalid(format!(
                "{format} files cannot hold the attribute of --mark; name a .csv or .graphml file"
            )));
        }
        Ok(format)
    }
}
