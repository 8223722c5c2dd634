//! One sheet's cells as CSV, with the values that a spreadsheet shows.

use std::fmt::Display;
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Xlsx};
use ftflow::Progress;

use crate::error::{Error, Result, poll};
use crate::formats::table;
use crate::graph::draft::Draft;
use crate::text::decode::line_ends;
use crate::text::message::{counted, quoted};
use crate::text::texts::Texts;
use crate::text::words::NO_RESULT;

pub(super) type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Fails if a sheet may not take this many bytes.
type Limit<'a> = &'a dyn Fn(usize) -> Result<()>;

/// A row and a column, from 0.
type Place = (u32, u32);

/// The bytes that a cell counts for, beside its text.
const CELL: usize = size_of::<Cell>();

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::content(format!(
        "this is not an xlsx workbook, or it is cut off or damaged ({}); unpack other zip files first",
        quoted(&cause.to_string())
    ))
}

#[derive(Clone, Copy)]
struct Cell {
    place: Place,
    /// Its position among the texts.
    text: usize,
    /// Whether it is a number with a fraction.
    is_fraction: bool,
}

#[derive(Default)]
pub(super) struct Sheet {
    /// Line n is row n, unless a cell above holds a line end.
    pub csv: String,
    /// The line and the column of each number with a fraction, in order.
    fractions: Vec<(u64, usize)>,
    pub notes: Vec<String>,
}

impl Sheet {
    pub fn read(
        workbook: &mut Workbook,
        name: &str,
        fits: Limit,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let (mut cells, mut texts) = (Vec::<Cell>::new(), Texts::default());
        let mut formulas = Formulas::default();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            poll(progress)?;
            if cell.formula.is_some() {
                formulas.add(cell.pos, &cell.value);
            }
            match &cell.value {
                DataRef::Empty if cell.formula.is_none() => continue,
                DataRef::Empty => texts.push(NO_RESULT),
                value => texts.push(&shown(value)),
            }
            if cells.last().is_some_and(|last| last.place >= cell.pos) {
                return Err(damaged("its cells are out of order"));
            }
            fits(texts.joined().len() + CELL * cells.len())?;
            let is_fraction = matches!(cell.value, DataRef::Float(number) if number.fract() != 0.0);
            cells.push(Cell { place: cell.pos, text: cells.len(), is_fraction });
        }
        fill_merged(&mut cells, &merged, &texts, fits)?;
        let mut sheet = Self { notes: formulas.notes(), ..Self::default() };
        sheet.write(&cells, &texts, fits)?;
        Ok(sheet)
    }

    fn write(&mut self, cells: &[Cell], texts: &Texts, fits: Limit) -> Result<()> {
        // The place of the last cell, and the line ends within the cells of earlier rows and its own.
        let (mut last, mut above, mut beside) = ((0, 0), 0, 0);
        for cell in cells {
            let ((row, column), text) = (cell.place, texts.get(cell.text));
            let lines = (row - last.0) as usize;
            let commas = (column - if lines == 0 { last.1 } else { 0 }) as usize;
            fits(self.csv.len() + lines + commas + text.len())?;
            self.csv
                .extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n(',', commas)));
            self.csv.extend(["\"", &text.replace('"', "\"\""), "\""]);
            if lines > 0 {
                above += std::mem::take(&mut beside);
            }
            beside += line_ends(&text.replace("\r\n", "\n").replace('\r', "\n"));
            self.fractions
                .extend(cell.is_fraction.then(|| (u64::from(row) + 1 + above, column as usize)));
            last = cell.place;
        }
        Ok(())
    }

    /// Tells the attributes of `draft`, which was read from this sheet, which values are numbers.
    pub fn mark_numbers(&self, draft: &mut Draft) {
        let details = &mut draft.details;
        let lines: Vec<_> = (0..draft.ends.len() as u32).map(|edge| details.line(edge)).collect();
        for attribute in &mut details.edge_attributes.list {
            for ((edge, line), ends) in (0..).zip(&lines).zip(&draft.ends) {
                let is_at =
                    |column| self.fractions.binary_search(&(line.unwrap_or(0), column)).is_ok();
                // In a matrix the column follows from the edge, with or without labels before it.
                let head = ends[1] as usize;
                if attribute.column.map_or_else(|| is_at(head) || is_at(head + 1), is_at) {
                    attribute.saw_fraction(edge);
                }
            }
        }
    }
}

/// A value as text.
fn shown(value: &DataRef) -> String {
    match value {
        // A spreadsheet keeps 15 digits. The rest is what binary arithmetic left behind.
        DataRef::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string()
        }
        // A time of day is stored as a fraction of the day 0.
        DataRef::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            let seconds = (time.as_f64().abs() * 86_400.0).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, h, m, s, _) => {
                format!("{year}-{month:02}-{day:02}T{h:02}:{m:02}:{s:02}")
            }
        },
        value => calamine::Data::from(value.clone()).to_string(),
    }
}

/// Gives every cell of a merged region the value of its first, which alone is stored.
///
/// Rows that have nothing outside the region stay as they are: they are a title, or make the row
/// above taller. So do the rows below a heading.
fn fill_merged(
    cells: &mut Vec<Cell>,
    merged: &[Dimensions],
    texts: &Texts,
    fits: Limit,
) -> Result<()> {
    let (mut copies, mut work) = (Vec::new(), 0);
    for &Dimensions { start, end } in merged {
        let Ok(first) = cells.binary_search_by_key(&start, |cell| cell.place) else { continue };
        let first = cells[first];
        let last_row = if table::is_end_word(texts.get(first.text)) { start.0 } else { end.0 };
        let rows = &cells[cells.partition_point(|cell| cell.place.0 < start.0)..];
        let rows = &rows[..rows.partition_point(|cell| cell.place.0 <= last_row)];
        for row in rows.chunk_by(|a, b| a.place.0 == b.place.0) {
            let columns = start.1..=end.1;
            work += CELL * (row.len() + end.1.saturating_sub(start.1) as usize + 1);
            fits(work)?;
            if row.iter().any(|cell| !columns.contains(&cell.place.1)) {
                copies.extend(
                    columns.map(|column| Cell { place: (row[0].place.0, column), ..first }),
                );
            }
        }
    }
    // A value that is hidden under the region gives way to the one that is shown.
    if !copies.is_empty() {
        copies.append(cells);
        copies.sort_by_key(|cell| cell.place);
        copies.dedup_by_key(|cell| cell.place);
        *cells = copies;
    }
    Ok(())
}

/// What the stored results of a sheet's formulas say. Libraries that write workbooks calculate
/// nothing, and store no result or 0.
#[derive(Default)]
struct Formulas {
    count: u64,
    blank: Vec<Place>,
    zero: Vec<Place>,
}

impl Formulas {
    fn add(&mut self, place: Place, result: &DataRef) {
        self.count += 1;
        match *result {
            DataRef::Empty => self.blank.push(place),
            DataRef::Int(0) | DataRef::Float(0.0) => self.zero.push(place),
            _ => {}
        }
    }

    fn notes(&self) -> Vec<String> {
        let cure = "open and save the workbook in a spreadsheet program";
        let blank = self.blank.first().map(|&place| {
            let count = counted(self.blank.len() as u64, "formula");
            format!("no value is stored for {count}, the first in cell {}; {cure}", address(place))
        });
        let zero =
            self.zero.first().filter(|_| self.zero.len() as u64 == self.count).map(|&place| {
                let cell = address(place);
                format!(
                    "every formula has the value 0, as in cell {cell}; if that is wrong, {cure}"
                )
            });
        blank.into_iter().chain(zero).collect()
    }
}

/// A place as a spreadsheet calls it: `D2`.
fn address((row, column): Place) -> String {
    let rests = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let mut letters: Vec<char> = rests.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    letters.reverse();
    format!("{}{}", String::from_iter(letters), u64::from(row) + 1)
}
