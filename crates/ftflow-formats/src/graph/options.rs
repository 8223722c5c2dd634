//! Choices for reading. A graph remembers those that it was read with.

use crate::graph::format::Format;
use crate::text::number::Decimal;
use crate::text::separator::Separator;

/// How to read a file. Whatever is left unset is told from the file itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// Whether every edge is one-way, or every edge a link, whatever the file says.
    pub directed: Option<bool>,
    /// A table's two end columns, each a heading or a position from 1.
    pub columns: Option<[String; 2]>,
    /// What splits a table's rows.
    pub separator: Option<Separator>,
    /// Whether a table's first row holds headings.
    pub header: Option<bool>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The text encoding, by a label such as `windows-1252`.
    pub encoding: Option<String>,
    /// The decimal mark of capacities and costs.
    pub decimal: Option<Decimal>,
    /// The column or attribute with whole-number capacities.
    pub capacity: Option<String>,
    /// The capacity of edges that have no value there.
    pub default_capacity: Option<u64>,
    /// Leave the apostrophe that guards a formula in CSV and TSV.
    pub no_formula_guard: bool,
}

impl ReadOptions {
    /// Tells everything from the file, and gives each edge the capacity 1.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Makes every edge one-way, or every edge a link.
    #[must_use]
    pub fn directed(self, directed: bool) -> Self {
        Self { directed: Some(directed), ..self }
    }

    /// Sets a table's end columns.
    #[must_use]
    pub fn columns(self, from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { columns: Some([from.into(), to.into()]), ..self }
    }

    /// Sets what splits a table's rows.
    #[must_use]
    pub fn separator(self, separator: Separator) -> Self {
        Self { separator: Some(separator), ..self }
    }

    /// Sets whether a table's first row holds headings.
    #[must_use]
    pub fn header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Sets the column or attribute with the capacities.
    #[must_use]
    pub fn capacity(self, name: impl Into<String>) -> Self {
        Self { capacity: Some(name.into()), ..self }
    }
}
