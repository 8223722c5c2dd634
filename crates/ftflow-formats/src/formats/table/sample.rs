//! The first rows of a table under one separator, and the choice among separators.

use foldhash::HashSet;

use crate::error::{Error, Result};
use crate::graph::format::Format;
use crate::text::number::{looks_numeric, plain_number};
use crate::text::row::{Row, unguarded};
use crate::text::separator::Separator;
use crate::text::words::folded;

/// The rows of a sample: enough for names to recur, and few enough to split under every separator.
pub(super) const ROWS: usize = 1000;

/// The rows whose cells are looked up as names. Any one of them nearly settles the separator.
pub(super) const LOOKED_UP_ROWS: usize = 100;

/// How far down a header may be: a screenful of titles.
pub(super) const TITLE_ROWS: usize = 30;

/// The first rows that are neither blank nor comments.
pub(super) struct Sample {
    pub separator: Separator,
    pub rows: Vec<Row>,
    /// Whether they are all the rows of the text.
    pub whole: bool,
}

impl Sample {
    /// `text` is whole lines, and starts on `line`.
    pub fn new(text: &str, line: u64, separator: Separator) -> Self {
        Self::of_at_most(ROWS, text, line, separator)
    }

    pub fn of_at_most(most: usize, mut text: &str, mut line: u64, separator: Separator) -> Self {
        let mut rows = Vec::new();
        while !text.is_empty() && rows.len() < most {
            let mut row = Row { line, ..Row::default() };
            let Some(extent) = row.split(text, separator) else { break };
            (text, line) = (&text[extent.bytes..], line + extent.lines);
            if !row.is_blank() && !row.commented {
                rows.push(row);
            }
        }
        Self { separator, rows, whole: text.is_empty() }
    }

    /// Gives a blank heading to the row names that R's `write.table` puts first, under no heading.
    /// Says whether there are any.
    pub fn head_row_names(&mut self) -> bool {
        let Some((header, body)) = self.rows.split_first_mut() else { return false };
        let width = header.cells.len();
        if width < 2 || body.is_empty() || body.iter().any(|row| row.cells.len() != width + 1) {
            return false;
        }
        // A row with a stray separator, or a header that lacks its last heading, looks the same.
        let quoted = header.quoted && body.iter().all(|row| row.quoted);
        let counting =
            (1..).zip(&*body).all(|(number, row)| plain_number(row.get(0)) == Some(number))
                && body.len() > 1
                && !body.iter().any(|row| looks_numeric(row.get(1)));
        let is_value = |cell| {
            looks_numeric(cell) || body.iter().any(|it| it.cells.iter().any(|it| it == cell))
        };
        let distinct = values(body, 0).len() == body.len();
        if !(quoted || counting) || !distinct || header.cells.iter().take(2).any(is_value) {
            return false;
        }
        let headings = std::mem::take(&mut header.cells);
        [""].into_iter().chain(headings.iter()).for_each(|heading| header.cells.push(heading));
        true
    }

    /// How many cells are names, by `is_name`.
    pub fn known(&self, is_name: &dyn Fn(&str) -> bool) -> usize {
        let cells = self.rows.iter().take(LOOKED_UP_ROWS).flat_map(|row| row.cells.iter());
        cells.filter(|cell| !cell.is_empty() && is_name(unguarded(cell))).count()
    }

    fn split_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| row.cells.len() > 1)
    }

    fn splits_most(&self) -> bool {
        2 * self.split_rows().count() >= self.rows.len().max(1)
    }

    pub fn is_regular(&self) -> bool {
        self.rows.windows(2).all(|pair| pair[0].cells.len() == pair[1].cells.len())
    }

    fn is_numeric(&self) -> bool {
        self.rows.iter().flat_map(|row| row.cells.iter()).all(looks_numeric)
    }
}

/// Whether `cell` is text, and not a number or a stand-in for a missing one.
pub(super) fn is_word(cell: &str) -> bool {
    const MISSING: [&str; 10] =
        ["", "na", "nan", "null", "none", "inf", "infinity", "unlimited", "n", "uncalculated"];
    !looks_numeric(cell) && !MISSING.contains(&&*folded(cell))
}

/// The distinct values in `column`.
pub(super) fn values(rows: &[Row], column: usize) -> HashSet<&str> {
    rows.iter().map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect()
}

/// Whether some value is in both columns, as the nodes of most graphs are.
pub(super) fn overlap(rows: &[Row], [a, b]: [usize; 2]) -> bool {
    !values(rows, a).is_disjoint(&values(rows, b))
}

/// Chooses among `samples`, one for each separator in the order of preference.
pub(super) fn choose(mut samples: Vec<Sample>, format: Option<Format>) -> Result<Sample> {
    let first_line = samples.iter().filter_map(|sample| Some(sample.rows.first()?.line)).min();
    let spreadsheet = matches!(format, Some(Format::Csv | Format::Tsv));
    let is = |sample: &Sample, separator| sample.separator == separator;
    let fallback = match format {
        Some(Format::Csv) => Separator::Comma,
        Some(Format::Tsv) => Separator::Tab,
        _ => Separator::Space,
    };
    // In a spreadsheet's file, spaces are more likely to be within names.
    let viable = |it: &Sample| {
        it.splits_most() && !(spreadsheet && is(it, Separator::Space) && !it.is_numeric())
    };
    if !samples.iter().any(viable) {
        // Reading will name the first row that does not split.
        samples.retain(|sample| is(sample, fallback));
    }
    narrow(&mut samples, viable);
    if let [tabs, .., spaces] = samples.as_slice()
        && is(tabs, Separator::Tab)
    {
        // Tabs mixed with spaces, or doubled to line the columns up, are just white space.
        let untidy = !tabs.is_regular()
            || (spaces.is_numeric() && !tabs.is_numeric())
            || tabs.rows.iter().all(|row| row.get(0).is_empty() || row.get(1).is_empty());
        let white = is(spaces, Separator::Space) && spaces.is_regular() && untidy;
        let separator = if white { Separator::Space } else { Separator::Tab };
        narrow(&mut samples, |sample| is(sample, separator));
    }
    // A cell such as "a," shows that the spaces are padding.
    let marks: Vec<char> = samples.iter().map(|sample| sample.separator.byte().into()).collect();
    let padded = |row: &Row| {
        row.cells.iter().take(2).any(|cell| cell.ends_with(&*marks) || cell.starts_with(&*marks))
    };
    narrow(&mut samples, |it| !is(it, Separator::Space) || !it.split_rows().all(padded));
    narrow(&mut samples, |it| it.rows.iter().any(|row| row.dictionary));
    narrow(&mut samples, |it| overlap(&it.rows, [0, 1]));
    narrow(&mut samples, Sample::is_regular);
    // Decimal commas in the further columns.
    narrow(&mut samples, |it| {
        let tidy = |row: &Row| {
            row.cells
                .iter()
                .enumerate()
                .all(|(at, cell)| !cell.contains(',') || (at > 1 && looks_numeric(cell)))
        };
        !is(it, Separator::Comma) && it.rows.iter().all(tidy)
    });
    if spreadsheet {
        narrow(&mut samples, |sample| is(sample, fallback));
    }
    if let [a, b, ..] = samples.as_slice() {
        let (a, b) = (a.separator.name(), b.separator.name());
        return Err(Error::at(
            first_line.unwrap_or(1),
            format!("the rows can be split in two ways; pass --separator {a} or --separator {b}"),
        ));
    }
    Ok(samples.swap_remove(0))
}

/// Keeps the samples that pass `test`, unless none does.
pub(super) fn narrow(samples: &mut Vec<Sample>, test: impl Fn(&Sample) -> bool) {
    if samples.len() > 1 && samples.iter().any(&test) {
        samples.retain(test);
    }
}
