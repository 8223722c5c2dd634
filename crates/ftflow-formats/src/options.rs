//! Choices for reading and writing.

use std::str::FromStr;

use ftflow::Node;

use crate::{Error, Format};

/// What splits a table's rows into cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// One tab.
    Tab,
    /// Any run of spaces and tabs.
    Space,
    /// `|`
    Pipe,
}

impl Separator {
    /// In the order of preference.
    pub(crate) const ALL: [Self; 5] =
        [Self::Tab, Self::Semicolon, Self::Comma, Self::Pipe, Self::Space];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Comma => "comma",
            Self::Semicolon => "semicolon",
            Self::Tab => "tab",
            Self::Space => "space",
            Self::Pipe => "pipe",
        }
    }

    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Space => b' ',
            Self::Pipe => b'|',
        }
    }
}

impl FromStr for Separator {
    type Err = Error;

    /// Takes `comma`, `semicolon`, `tab`, `space` or `pipe`, or the character itself.
    fn from_str(name: &str) -> Result<Self, Error> {
        let fits = |s: &Self| s.name().eq_ignore_ascii_case(name) || name.as_bytes() == [s.byte()];
        Self::ALL.into_iter().find(fits).ok_or_else(|| {
            Error::Invalid("the separator must be comma, semicolon, tab, space or pipe".into())
        })
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Decimal {
    type Err = Error;

    /// Takes `point` or `comma`.
    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::Invalid("the decimal mark must be point or comma".into())),
        }
    }
}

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
}
