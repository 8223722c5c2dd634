//! Reading a table's rows as edges.

use super::layout::{TableStart, header_in_doubt};
use super::preamble::{Preamble, REMEMBERED_COMMENTS};
use super::shape::read_other_shape;
use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::graph::details::Layout;
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::text::decode::Text;
use crate::text::message::{counted, listed, quoted};
use crate::text::number::looks_numeric;
use crate::text::row::{Row, dictionary, unguarded};
use crate::text::separator::Separator;

/// Reads a table, and says which kind it was. `format` is what the user or the name suggests.
pub(crate) fn read(
    text: &mut Text,
    job: &Job,
    format: Option<Format>,
    draft: &mut Draft,
) -> Result<Format> {
    let preamble = Preamble::skip(text)?;
    let stated = preamble.separator.or((format == Some(Format::Xlsx)).then_some(Separator::Comma));
    if let Some(format) = read_other_shape(text, job, format, &preamble, stated, draft)? {
        return Ok(format);
    }
    let Preamble { line, comment, .. } = preamble;
    let start = TableStart { job, format, text: text.lines(), line, comment, stated };
    let layout = start.layout(&mut draft.details.notes)?;
    draft.continental = layout.separator == Separator::Semicolon;
    let headed = layout.header.as_ref().is_some_and(|header| !header.commented);
    let format = match (format, layout.separator) {
        (Some(Format::Xlsx), _) => Format::Xlsx,
        (_, Separator::Space) => Format::EdgeList,
        (Some(Format::Tsv | Format::Csv), Separator::Tab) => Format::Tsv,
        (_, Separator::Tab) if headed => Format::Tsv,
        (_, Separator::Tab) => Format::EdgeList,
        _ => Format::Csv,
    };
    let mut reader = Reader {
        guarded: matches!(format, Format::Csv | Format::Tsv) && !job.options.no_formula_guard,
        spreadsheet: format != Format::EdgeList,
        job,
        draft,
        layout,
        slots: Vec::new(),
        first: None,
        comment_words: preamble.comment_words,
        titles: 0,
    };
    reader.rows(text, line)?;
    reader.check_doubts()?;
    reader.take_directions();
    if preamble.undirected && job.options.directed.is_none() && reader.draft.links.is_empty() {
        reader
            .draft
            .details
            .note("a comment calls the graph undirected; to read it so, pass --undirected");
    }
    reader.record();
    Ok(format)
}

struct Reader<'a> {
    job: &'a Job<'a>,
    draft: &'a mut Draft,
    layout: Layout,
    /// By column: its attribute, or `None` for an end.
    slots: Vec<Option<usize>>,
    guarded: bool,
    spreadsheet: bool,
    /// The row of the first edge.
    first: Option<Row>,
    comment_words: Vec<(u64, String)>,
    /// How many rows stood above the header.
    titles: u64,
}

impl Reader<'_> {
    fn rows(&mut self, text: &mut Text, mut line: u64) -> Result<()> {
        let header = self.layout.header.as_ref();
        let (start, width) = header.map_or((0, 0), |header| (header.line, header.width()));
        self.widen(width).map_err(|error| error.on_line(start))?;
        let (mut row, mut numbers) = (Row::default(), Vec::new());
        while text.fill()? {
            if self.first.is_some() && self.layout.ends == [0, 1] {
                let length =
                    numbered_rows(text.lines().as_bytes(), self.layout.separator, &mut numbers);
                if length > 0 {
                    self.draft.expect_edges(numbers.len(), line)?;
                    line += numbers.len() as u64;
                    let names = &mut self.draft.details.names;
                    let nodes = numbers
                        .drain(..)
                        .map(|[a, b]| [names.intern_number(a), names.intern_number(b)]);
                    self.draft.ends.extend(nodes);
                    text.advance(length);
                    continue;
                }
            }
            row.read(text, &mut line, self.layout.separator)?;
            if row.line <= start || row.is_blank() {
                self.titles += u64::from(row.line < start && !row.is_blank());
            } else if !row.commented || self.is_edge_after_all(&row) {
                self.edge(&row).map_err(|error| error.on_line(row.line))?;
            }
        }
        Ok(())
    }

    /// Decides on a row that starts like a comment. Spreadsheets have no comments, and do not
    /// quote a name such as `#1`.
    fn is_edge_after_all(&mut self, row: &Row) -> bool {
        let first = row.get(0);
        let tight = first.len() > 1 && !first[1..].starts_with([' ', '#', '%', '/']);
        let shaped = tight && self.layout.ends.iter().all(|&column| !row.get(column).is_empty());
        let header = self.layout.header.as_ref().filter(|header| !header.commented);
        if shaped && self.spreadsheet && header.is_some_and(|header| row.width() <= header.width())
        {
            self.draft.details.note(
                "rows that start with # or % and have both ends were read as edges; \
                 a comment needs a space after its mark",
            );
            return true;
        }
        if shaped && self.comment_words.len() < REMEMBERED_COMMENTS {
            self.comment_words.push((row.line, first.into()));
        }
        false
    }

    /// Gives each of the first `width` columns its attribute.
    fn widen(&mut self, width: usize) -> Result<()> {
        for column in self.slots.len()..width {
            if self.layout.ends.contains(&column) {
                self.slots.push(None);
                continue;
            }
            let heading = self.layout.header.as_ref().map(|header| header.get(column));
            let heading = heading.map(|it| if self.guarded { unguarded(it) } else { it });
            // A subgraph without a header has the columns of its graph.
            let borrowed = || {
                let whole = self.job.whole?;
                whole.details.layout.as_ref().filter(|it| it.ends == self.layout.ends)?;
                whole
                    .edge_attributes()
                    .iter()
                    .find(|it| it.column == Some(column))
                    .map(|it| it.name())
            };
            let name = heading.or_else(borrowed).filter(|name| !name.is_empty());
            let attributes = &mut self.draft.details.edge_attributes;
            let slot = attributes.fresh_slot(name.unwrap_or(&format!("column{}", column + 1)))?;
            attributes.list[slot].column = Some(column);
            self.slots.push(Some(slot));
        }
        Ok(())
    }

    fn edge(&mut self, row: &Row) -> Result<()> {
        let guarded = self.guarded;
        let cell = |column| if guarded { unguarded(row.get(column)) } else { row.get(column) };
        let names = self.layout.ends.map(cell);
        if names.iter().any(|name| name.is_empty()) {
            return Err(self.missing_end(row));
        }
        let width = row.width() - usize::from(row.dictionary);
        if let Some(header) = self.layout.header.as_ref().filter(|header| !header.commented) {
            if width > header.cells.len() {
                return Err(Error::content(format!(
                    "the row has {width} cells, but the header has {}; put quotes around a cell \
                     that holds a {}",
                    header.cells.len(),
                    self.layout.separator.name()
                )));
            }
            if width > 2 && row.cells.joined() == header.cells.joined() {
                self.draft
                    .details
                    .note("the header is repeated further down, and was skipped there");
                return Ok(());
            }
        }
        if width > self.slots.len() {
            self.widen(width)?;
        }
        let ends = names.map(|name| self.draft.details.names.intern(name));
        let edge = self.draft.edge(ends, false, row.line)?;
        let attributes = &mut self.draft.details.edge_attributes;
        for (column, slot) in self.slots[..width].iter().enumerate() {
            if let Some(slot) = *slot
                && !row.get(column).is_empty()
            {
                attributes.list[slot].set(edge, cell(column));
            }
        }
        if row.dictionary {
            for (key, value) in dictionary(row.get(2)) {
                attributes.set(key, edge, value)?;
            }
        }
        self.first.get_or_insert_with(|| row.clone());
        Ok(())
    }

    fn missing_end(&self, row: &Row) -> Error {
        let cells = listed(row.cells.iter());
        let [from, to] = self.layout.ends.map(|column| column + 1);
        Error::content(if row.cells.len() == 1 {
            format!(
                "the row has one column ({cells}), but an edge needs two ends; complete or remove \
                 it, or pass --separator if rows are not split by {}, or --format adjlist if a row \
                 lists a node and its neighbours",
                self.layout.separator.name()
            )
        } else {
            format!(
                "an edge needs both of its ends, in columns {from} and {to}, but the row is \
                 {cells}; complete or remove it, or pass --columns"
            )
        })
    }

    /// Raises the doubts that only the whole table shows.
    fn check_doubts(&mut self) -> Result<()> {
        let (names, ends) = (&self.draft.details.names, &self.draft.ends);
        if let Some((line, word)) = self.comment_words.iter().find(|it| names.find(&it.1).is_some())
        {
            return Err(Error::at(
                *line,
                format!(
                    "the line starts like a comment, but {} is also a node; put the name in \
                     quotes, or a space after the comment's mark",
                    quoted(word)
                ),
            ));
        }
        if self.job.options.header.is_some() || self.job.whole.is_some() {
            return Ok(());
        }
        match (&self.layout.header, &self.first) {
            (Some(header), _) if !header.commented => {
                let headings = self.layout.ends.map(|column| header.get(column));
                if header.width() == 2 && headings.iter().any(|name| names.find(name).is_some()) {
                    if !self.spreadsheet && self.job.options.columns.is_none() {
                        return Err(header_in_doubt(header));
                    }
                    let line = header.line;
                    self.draft.details.note(format!(
                        "line {line} was taken as the header, although it names a node; \
                         if it is an edge, pass --no-header"
                    ));
                }
            }
            // Words that never come again, above rows that hang together, look like headings.
            (None, Some(first)) if self.spreadsheet && !first.cells.iter().any(looks_numeric) => {
                let alone = ends[1..].as_flattened().iter().all(|&node| node > 1);
                let wordy = self.layout.ends.iter().all(|&at| first.get(at).chars().count() > 1);
                if alone && wordy && names.len() < 2 * ends.len() {
                    return Err(header_in_doubt(first));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes the edges' directions from a column, if one gives them.
    fn take_directions(&mut self) {
        let Some(found) = self.draft.take_direction_column(self.job.options, false) else { return };
        let attributes = &mut self.draft.details.edge_attributes;
        let column = &attributes.list[found.column];
        if found.worded {
            self.layout.direction = column.column;
            attributes.remove(&column.name.clone());
        } else {
            self.layout.flagged = self.draft.links.contains(&true);
        }
    }

    fn record(self) {
        let (layout, details) = (self.layout, &mut self.draft.details);
        let column = |at: usize| match &layout.header {
            Some(header) => format!("{} (column {})", quoted(header.get(at)), at + 1),
            None => format!("column {}", at + 1),
        };
        let [from, to] = layout.ends.map(column);
        let header = layout.header.as_ref().map(|header| format!("line {}", header.line));
        if self.titles > 0 {
            details.note(format!("skipped {} above the header", counted(self.titles, "row")));
        }
        details.choices.extend([
            ("separator", layout.separator.name().into()),
            ("header", header.unwrap_or("none".into())),
            ("ends", format!("{from} to {to}")),
        ]);
        details.layout = Some(layout);
    }
}

/// Reads rows of two plain numbers for as long as they last, and returns their length in bytes.
///
/// Nearly all very large graphs look like this, and it is several times as fast as [`Row::split`].
fn numbered_rows(text: &[u8], separator: Separator, rows: &mut Vec<[u32; 2]>) -> usize {
    let marks = if separator == Separator::Space { *b" \t" } else { [separator.byte(); 2] };
    let row = |at: usize| {
        let window: &[u8; 24] = text.get(at..)?.first_chunk()?;
        let (from, middle) = leading_number(window.first_chunk()?)?;
        if !marks.contains(&window[middle]) {
            return None;
        }
        let (to, length) = leading_number(window[middle + 1..].first_chunk()?)?;
        let end = middle + 1 + length;
        let end = end + usize::from(window[end] == b'\r');
        (window[end] == b'\n').then_some(([from, to], at + end + 1))
    };
    let mut at = 0;
    while let Some((ends, next)) = row(at) {
        rows.push(ends);
        at = next;
    }
    at
}

/// The value and length of the digits that start `bytes`, unless they have a leading zero.
///
/// Works on all eight bytes at once, because a loop mispredicts where each number ends.
#[inline]
fn leading_number(bytes: &[u8; 8]) -> Option<(u32, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let digits = u64::from_le_bytes(*bytes) ^ (EACH * 0x30);
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if length == 0 || (length > 1 && bytes[0] == b'0') {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, length))
}
