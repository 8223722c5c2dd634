//! Choices for reading. A graph remembers those that it was read with.

use std::str::FromStr;

use crate::error::Error;
use crate::graph::format::Format;
use crate::text::number::Decimal;
use crate::text::separator::Separator;

/// Whether a link that is listed from both of its ends is one link or two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reciprocal {
    /// One link, with the smaller of the two capacities.
    Merge,
    /// Two parallel links.
    Keep,
}

impl Reciprocal {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Merge => "merge",
            Self::Keep => "keep",
        }
    }
}

impl FromStr for Reciprocal {
    type Err = Error;

    /// Takes `merge` or `keep`.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Merge, Self::Keep].into_iter().find(|it| it.name() == name);
        found.ok_or_else(|| Error::Invalid("--reciprocal must be merge or keep".into()))
    }
}

/// What the name by which a node is looked up means, where nodes have both ids and labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameKind {
    /// Its id.
    Id,
    /// Its label, or its id if it has no label.
    Label,
}

impl NameKind {
    /// The word that `--names` and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::Label => "label",
        }
    }
}

impl FromStr for NameKind {
    type Err = Error;

    /// Takes `id` or `label`.
    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Id, Self::Label].into_iter().find(|it| it.name() == name);
        found.ok_or_else(|| Error::Invalid("--names must be id or label".into()))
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
    /// Whether an edge and its reverse are one link or two. If unset they are one in a matrix, an
    /// adjacency list or a DIMACS graph, and otherwise two.
    pub reciprocal: Option<Reciprocal>,
    /// What a node's name means. If unset, an id, or else a label.
    pub names: Option<NameKind>,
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
    /// What stands in for a missing value there. It may be [`UNLIMITED`](crate::UNLIMITED).
    pub default_capacity: Option<u64>,
    /// Count capacities, which may then be fractions, in whole multiples of this, rounded down.
    pub capacity_unit: Option<f64>,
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

    /// Sets the unit that capacities are counted in.
    #[must_use]
    pub fn capacity_unit(self, unit: f64) -> Self {
        Self { capacity_unit: Some(unit), ..self }
    }

    /// Sets whether an edge and its reverse are one link or two.
    #[must_use]
    pub fn reciprocal(self, reciprocal: Reciprocal) -> Self {
        Self { reciprocal: Some(reciprocal), ..self }
    }

    /// Sets what a node's name means.
    #[must_use]
    pub fn names(self, names: NameKind) -> Self {
        Self { names: Some(names), ..self }
    }
}
