//! Named values on nodes and edges, stored by column and as text.

use crate::error::Result;
use crate::limits;
use crate::text::number::{Decimal, Notation, is_infinity, is_integer, is_real};
use crate::text::texts::Texts;
use crate::text::words::{boolean, find_heading, trim, unused};

/// What an attribute's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Integer,
    Real,
    Boolean,
    /// JSON arrays or objects.
    Json,
    /// GML lists.
    Gml,
    /// XML, such as yEd's drawing instructions.
    Markup,
}

/// One attribute of the nodes or of the edges: a column of a table, or a key in other formats.
///
/// Values are the text that the file held, so that they are written back unchanged.
#[derive(Clone, Debug, Default)]
pub struct Attribute {
    pub(crate) name: String,
    /// What the file says that the values are.
    pub(crate) declared: Option<Kind>,
    /// The value of rows that have none of their own.
    pub(crate) default: Option<String>,
    /// The position in a table, from 0.
    pub(crate) column: Option<usize>,
    /// Whether the values came from the format's own syntax, such as the `id` of an XML element,
    /// and should go back there.
    pub(crate) native: bool,
    /// The row of each value. Empty while they are 0, 1, 2 and so on.
    rows: Vec<u32>,
    values: Texts,
    /// The rows with a fraction that the file stores as a number, in a column that may hold text.
    fractions: Vec<u32>,
}

impl Attribute {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The heading or key. Columns without a heading are called `column3` and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value for the node or edge at `index`, if it has one. Takes O(log n) time at most.
    pub fn get(&self, index: u32) -> Option<&str> {
        let place = match self.rows.as_slice() {
            [] => Some(index as usize).filter(|&place| place < self.values.len()),
            rows => rows.binary_search(&index).ok(),
        };
        place.map(|place| self.values.get(place)).or(self.default.as_deref())
    }

    /// The value in `row` without its padding, unless it is blank.
    pub(crate) fn filled(&self, row: u32) -> Option<&str> {
        self.get(row).map(trim).filter(|value| !value.is_empty())
    }

    /// Sets a value. Unless rows ascend, [`Attribute::sort`] must follow.
    #[inline]
    pub(crate) fn set(&mut self, row: u32, value: &str) {
        if !self.rows.is_empty() || row as usize != self.values.len() {
            self.rows.extend(self.rows.len() as u32..self.values.len() as u32);
            self.rows.push(row);
        }
        self.values.push(value);
    }

    /// Records that the file stores the value in `row`, which has a point, as a number.
    pub(crate) fn saw_fraction(&mut self, row: u32) {
        self.fractions.push(row);
    }

    /// How `row` is written, in a file whose text follows `file`. A stored number has a point.
    #[inline]
    pub(crate) fn notation(&self, row: u32, file: Notation) -> Notation {
        let declared = || matches!(self.declared, Some(Kind::Real | Kind::Integer));
        let is_number = file.mark == Some(Decimal::Comma)
            && (self.fractions.binary_search(&row).is_ok()
                || (declared() && self.filled(row).is_some_and(is_real)));
        if is_number { Notation { mark: Some(Decimal::Point), ..file } } else { file }
    }

    /// As [`Attribute::set`], but a second value in a row joins the first, after a `;`.
    #[inline]
    pub(crate) fn add(&mut self, row: u32, value: &str) {
        let last = self.rows.last().copied().or((self.values.len() as u32).checked_sub(1));
        if last == Some(row) {
            self.values.extend_last(";");
            self.values.extend_last(value);
        } else {
            self.set(row, value);
        }
    }

    /// Records the kind of one value. Kinds that disagree become text.
    pub(crate) fn saw(&mut self, kind: Kind) {
        self.declared = Some(match (self.declared.unwrap_or(kind), kind) {
            (Kind::Integer, Kind::Real) | (Kind::Real, Kind::Integer) => Kind::Real,
            (old, new) if old == new => new,
            _ => Kind::Text,
        });
    }

    /// Puts the rows in order. Of several values for one row, the last stays.
    pub(crate) fn sort(&mut self) {
        self.fractions.sort_unstable();
        if self.rows.is_sorted_by(|a, b| a < b) {
            return;
        }
        let (rows, values) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.values));
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&place| rows[place]);
        for run in order.chunk_by(|&a, &b| rows[a] == rows[b]) {
            let last = run[run.len() - 1];
            self.set(rows[last], values.get(last));
        }
    }

    /// The values of `rows` alone, numbered anew.
    pub(crate) fn select(&mut self, rows: &[u32]) {
        let all = Self {
            rows: std::mem::take(&mut self.rows),
            values: std::mem::take(&mut self.values),
            fractions: std::mem::take(&mut self.fractions),
            ..Self::default()
        };
        for (new, &old) in (0..).zip(rows) {
            self.fractions.extend(all.fractions.binary_search(&old).ok().map(|_| new));
            all.get(old).inspect(|value| self.set(new, value));
        }
    }

    /// The values that occur, the default included.
    pub(crate) fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().chain(self.default.as_deref())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.values().next().is_none()
    }

    pub(crate) fn is_markup(&self) -> bool {
        self.declared == Some(Kind::Markup)
    }

    /// The narrowest kind that holds every value as it is spelled, and agrees with the file.
    pub(crate) fn kind(&self) -> Kind {
        let all = |test: fn(&str) -> bool| self.values().all(test);
        match self.declared {
            Some(kind @ (Kind::Text | Kind::Markup)) => kind,
            Some(Kind::Json) if all(|value| value.starts_with(['[', '{'])) => Kind::Json,
            Some(Kind::Gml) if all(|value| value.starts_with('[') && value.ends_with(']')) => {
                Kind::Gml
            }
            Some(Kind::Boolean) if all(|value| boolean(value).is_some()) => Kind::Boolean,
            Some(Kind::Real) if all(|value| is_real(value) || is_infinity(value)) => Kind::Real,
            _ if all(is_integer) => Kind::Integer,
            _ if all(|value| fits_real(value) || is_infinity(value)) => Kind::Real,
            _ if all(|value| value.len() > 3 && boolean(value).is_some()) => Kind::Boolean,
            _ => Kind::Text,
        }
    }
}

/// Whether `value` is a number that loses no digits as a real, as a long integer would.
fn fits_real(value: &str) -> bool {
    /// A real holds any integer of fewer digits than this exactly.
    const LONG: usize = 16;
    is_real(value) && (value.len() < LONG || value.contains(['.', 'e', 'E']))
}

/// The attributes of all nodes, of all edges, or of the graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    pub list: Vec<Attribute>,
    by_name: foldhash::HashMap<String, usize>,
}

impl Attributes {
    /// The position of the attribute called `name`, which is added if it is new.
    pub fn slot(&mut self, name: &str) -> Result<usize> {
        if let Some(&slot) = self.by_name.get(name) {
            return Ok(slot);
        }
        limits::check_attributes(self.list.len())?;
        self.by_name.insert(name.into(), self.list.len());
        self.list.push(Attribute::new(name));
        Ok(self.list.len() - 1)
    }

    /// Adds an attribute, with a number after `name` if that is taken.
    pub fn fresh_slot(&mut self, name: &str) -> Result<usize> {
        self.slot(&unused(name, |name| self.by_name.contains_key(name)))
    }

    /// The attribute called `name`, which is added if it is new.
    pub fn get_or_add(&mut self, name: &str) -> Result<&mut Attribute> {
        let slot = self.slot(name)?;
        Ok(&mut self.list[slot])
    }

    /// The attribute for a part of the format's own syntax, apart from any that the file declares
    /// under the same name.
    pub fn native(&mut self, name: &str) -> Result<&mut Attribute> {
        let mut slot = self.slot(name)?;
        while self.list[slot].declared.is_some() {
            slot = self.slot(&format!("{}_2", self.list[slot].name))?;
        }
        self.list[slot].native = true;
        Ok(&mut self.list[slot])
    }

    pub fn set(&mut self, name: &str, row: u32, value: &str) -> Result<()> {
        self.get_or_add(name).map(|attribute| attribute.set(row, value))
    }

    /// Sets each of `names` to the value in the same place of `values`, as far as both go.
    pub fn set_all(&mut self, names: &[&str], row: u32, values: &[&str]) -> Result<()> {
        names.iter().zip(values).try_for_each(|(name, value)| self.set(name, row, value))
    }

    pub fn exact(&self, name: &str) -> Option<&Attribute> {
        self.by_name.get(name).map(|&slot| &self.list[slot])
    }

    /// The attribute called `name`, or else the only one that is but for case and punctuation.
    pub fn find(&self, name: &str) -> Option<&Attribute> {
        let headings = self.list.iter().map(Attribute::name);
        self.exact(name).or_else(|| Some(&self.list[find_heading(name, headings)?]))
    }

    pub fn remove(&mut self, name: &str) -> Option<Attribute> {
        let slot = self.by_name.remove(name)?;
        self.by_name.values_mut().filter(|other| **other > slot).for_each(|other| *other -= 1);
        Some(self.list.remove(slot))
    }

    pub fn sort(&mut self) {
        self.list.iter_mut().for_each(Attribute::sort);
    }
}
