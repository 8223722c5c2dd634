//! Adjacency matrices as tables: the entry in row i and column j is an edge from i to j.
//!
//! A matrix may have labels above its columns, beside its rows, both or neither. Without labels it
//! can look like a short list of edges, so a guess either way comes with a note.

use foldhash::HashSet;
use ftflow::Node;

use super::headings::{Strength, end_columns};
use super::sample::{Sample, is_word, values};
use crate::error::{Error, Result};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::message::{counted, quoted};
use crate::text::number::{Notation, is_unlimited, looks_numeric};
use crate::text::row::{Row, unguarded};
use crate::text::separator::Separator;
use crate::text::words::ticked;

/// Where a matrix has its labels, and how sure it is that it is one.
#[derive(Clone, Copy)]
pub(super) struct Matrix {
    separator: Separator,
    /// The number of columns of entries.
    size: usize,
    /// Whether the first row holds labels. They are its last `size` cells.
    above: bool,
    /// Whether the first column does.
    beside: bool,
    /// How many rows stand above it.
    titles: usize,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    /// It has the shape, as any three edges with weights do.
    Shape,
    /// Edges would rarely look like this.
    Possible,
    /// Its diagonal is empty and it is symmetric or all ones, or it is large.
    Likely,
    /// The rows have the labels of the columns.
    Certain,
}

/// Whether `cell` means that there is no edge. `None` if it is no entry of a matrix.
fn is_empty_entry(cell: &str) -> Option<bool> {
    match cell {
        "" | "0" | "." => Some(true),
        _ if looks_numeric(cell) => Some(Notation::default().real(cell) == Ok(0.0)),
        _ if is_unlimited(cell) => Some(false),
        _ => ticked(cell).map(|yes| !yes),
    }
}

/// Whether `cell` is an entry, or stands for a missing one.
fn is_entry(cell: &str) -> bool {
    !is_word(cell) || is_empty_entry(cell).is_some()
}

impl Matrix {
    /// The matrix that `text` could be the start of. `ended` says whether it is all of the file.
    pub fn find(text: &str, ended: bool, separators: &[Separator]) -> Option<Self> {
        /// More titles than these are not looked past, to keep this cheap for tables of edges.
        const TITLES: usize = 4;
        let under = |&separator: &Separator| {
            let top = Sample::of_at_most(TITLES + 1, text, 1, separator).rows;
            let of = |titles: usize| {
                let width = top.get(titles)?.cells.len();
                let sample = Sample::of_at_most(titles + width + 2, text, 1, separator);
                let frame = Self::frame(&sample.rows[titles..], separator)?;
                let evidence = frame.weigh(&sample.rows[titles..], ended && sample.whole)?;
                Some(Self { titles, evidence, ..frame })
            };
            let titles = top.iter().position(|row| row.filled() > 1).filter(|&titles| titles > 0);
            titles.and_then(of).filter(|it| it.evidence == Evidence::Certain).or_else(|| of(0))
        };
        separators.iter().rev().filter_map(under).max_by_key(|matrix| matrix.evidence)
    }

    /// Where the labels would be, if `rows` were a matrix.
    fn frame(rows: &[Row], separator: Separator) -> Option<Self> {
        let (first, body) = rows.split_first()?;
        // Every row may end in a separator.
        let width =
            first.cells.len() - usize::from(rows.iter().all(|it| it.cells.len() > it.width()));
        let mut headings = first.cells.iter().take(width);
        let (columns, starts) = (headings.clone().collect::<HashSet<_>>(), values(body, 0));
        let shared = starts.intersection(&columns).count();
        let distinct = !body.is_empty() && starts.len() == body.len() && columns.len() == width;
        // Below a blank corner, a label that differs is a slip that reading will point out.
        let labelled = distinct
            && (shared == body.len() || (first.get(0).is_empty() && 2 * shared > body.len()));
        let counts = body.len() == width
            && headings.clone().enumerate().all(|(at, cell)| cell == at.to_string());
        let (above, beside, size) = match () {
            _ if labelled && body.iter().any(|row| row.width() > width) => (true, true, width),
            _ if labelled && !starts.contains(first.get(0)) => (true, true, width - 1),
            _ if rows.iter().all(|row| !is_entry(row.get(0))) => {
                (false, true, width.checked_sub(1)?)
            }
            _ => (body.len() + 1 != width && (counts || !headings.all(is_entry)), false, width),
        };
        Some(Self { separator, size, above, beside, titles: 0, evidence: Evidence::Shape })
    }

    /// How much speaks for `rows` being this matrix, or its start unless they are `complete`.
    fn weigh(self, rows: &[Row], complete: bool) -> Option<Evidence> {
        let (first, size, skipped) = (&rows[0], self.size, usize::from(self.beside));
        let rows = &rows[self.above.into()..];
        let labelled = self.above && self.beside;
        let fits = |row: &Row| {
            (labelled || row.cells.len() >= size + skipped) && row.width() <= size + skipped
        };
        let square = if complete { rows.len() == size } else { rows.len() <= size };
        if size < 2 || rows.is_empty() || !square || !rows.iter().all(fits) {
            return None;
        }
        let words = rows
            .iter()
            .flat_map(|row| row.cells.iter().skip(skipped))
            .filter(|it| !is_entry(it))
            .count();
        let heads_edges =
            self.above && end_columns(first).is_some_and(|(it, _)| it > Strength::Letters);
        // One stray word in a larger square is a slip, which reading will point out.
        if heads_edges || words > usize::from(size > 3) {
            return None;
        }
        let entry = |row: usize, column: usize| rows[row].get(column + skipped);
        let places =
            || (0..rows.len()).flat_map(|row| (0..rows.len()).map(move |column| (row, column)));
        let hollow = (0..rows.len()).all(|at| is_empty_entry(entry(at, at)) == Some(true));
        let symmetric = places().all(|(row, column)| entry(row, column) == entry(column, row));
        let binary = places()
            .map(|(row, column)| entry(row, column))
            .all(|it| it.is_empty() || ticked(it).is_some());
        let signs = usize::from(hollow) + usize::from(symmetric) + usize::from(binary);
        // "1 2" above "1 2 5" and "2 1 3" is edges.
        let small_numbers = size < 4 && first.cells.iter().all(looks_numeric);
        Some(match () {
            _ if labelled && !small_numbers => Evidence::Certain,
            _ if size < 3 => Evidence::Shape,
            _ if signs > 1 || (size > 3 && (signs > 0 || !complete)) => Evidence::Likely,
            _ if signs > 0 || (size > 3 && (self.beside || !self.above)) => Evidence::Possible,
            _ => Evidence::Shape,
        })
    }

    /// Why `text`, which was to be read as a matrix, is none.
    pub fn not_one(line: u64) -> Error {
        Error::at(
            line,
            "this is no adjacency matrix, which is square, holds numbers, and has the same labels \
             for its rows and its columns; correct it, or leave out --format",
        )
    }

    pub fn read(self, text: &mut Text, mut line: u64, draft: &mut Draft) -> Result<()> {
        let (mut row, mut rows, mut labelled) = (Row::default(), 0, !self.above);
        let (mut seen, mut titles) = (vec![false; self.size], 0..self.titles);
        while text.fill()? {
            row.read(text, &mut line, self.separator)?;
            if row.commented || row.is_blank() || titles.next().is_some() {
                continue;
            }
            let read = match std::mem::replace(&mut labelled, true) {
                false => self.column_labels(&row, draft),
                true => self.row(&row, rows, &mut seen, draft).map(|()| rows += 1),
            };
            read.map_err(|error| error.on_line(row.line))?;
        }
        if rows != self.size {
            return Err(self.uneven(&counted(rows as u64, "row")));
        }
        (draft.mirrored, draft.continental) = (true, self.separator == Separator::Semicolon);
        if self.titles > 0 {
            draft
                .details
                .note(format!("skipped {} above the matrix", counted(self.titles as u64, "row")));
        }
        let labels = match (self.above, self.beside) {
            (true, true) => "of the rows and columns",
            (true, false) => "of the columns",
            (false, true) => "of the rows",
            (false, false) => "none: the nodes count from 0",
        };
        let choices = [("separator", self.separator.name()), ("labels", labels)];
        draft.details.choices.extend(choices.map(|(topic, choice)| (topic, choice.into())));
        Ok(())
    }

    fn uneven(self, found: &str) -> Error {
        Error::content(format!(
            "the matrix has {} but {found}; correct it, or pass --columns 1,2 if its rows are edges",
            counted(self.size as u64, "column")
        ))
    }

    fn column_labels(self, row: &Row, draft: &mut Draft) -> Result<()> {
        let labels = row.cells.iter().take(row.width()).skip(row.width().saturating_sub(self.size));
        labels.map(unguarded).try_for_each(|label| draft.declare(label).map(drop))?;
        if draft.details.names.len() == self.size {
            Ok(())
        } else {
            Err(self.uneven("fewer labels"))
        }
    }

    /// Reads the row at `position`. `seen` says which nodes have had theirs.
    fn row(self, row: &Row, position: usize, seen: &mut [bool], draft: &mut Draft) -> Result<()> {
        if position == self.size || row.width() > self.size + usize::from(self.beside) {
            return Err(self.uneven("more rows, or more cells in this one"));
        }
        let label = unguarded(row.get(0));
        let from = match (self.above, self.beside) {
            (true, true) => draft.details.names.find(label),
            (true, false) => Some(position as Node),
            (false, true) => Some(draft.node(label)),
            (false, false) => Some(draft.details.names.intern_number(position as u32)),
        };
        let from = from.filter(|&node| !std::mem::replace(&mut seen[node as usize], true));
        let from = from.ok_or_else(|| {
            let label = quoted(label);
            Error::content(format!(
                "the row {label} is repeated or has no column; correct its label"
            ))
        })?;
        for (to, cell) in (0..).zip(row.cells.iter().skip(self.beside.into())) {
            let empty = is_empty_entry(cell).ok_or_else(|| {
                let (cell, column) = (quoted(cell), to + 1 + u32::from(self.beside));
                Error::content(format!(
                    "{cell} in column {column} is no number; write 0 for no edge"
                ))
            })?;
            if !empty {
                let edge = draft.edge([from, to], false, row.line)?;
                let value = if looks_numeric(cell) || is_unlimited(cell) { cell } else { "1" };
                let weights = draft.details.edge_attributes.get_or_add("weight")?;
                weights.set(edge, value);
                if is_unlimited(cell) {
                    draft
                        .details
                        .note("an infinite entry was read as an edge; write 0 for no edge");
                }
            }
        }
        Ok(())
    }
}
