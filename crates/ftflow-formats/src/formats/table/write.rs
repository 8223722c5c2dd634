//! Writing edge lists, CSV and TSV.

use std::io::{self, Write};

use ftflow::Edge;

use super::adjacency_list;
use super::headings::{Strength, end_columns, is_end_word};
use super::layout::TableStart;
use super::matrix::{Evidence, Matrix};
use super::sample::ROWS;
use crate::error::Result;
use crate::formats::shared::document::Document;
use crate::formats::shared::job::Job;
use crate::graph::attributes::Attribute;
use crate::graph::format::Format;
use crate::graph::named::Direction;
use crate::graph::options::ReadOptions;
use crate::text::message::counted;
use crate::text::row::{Row, is_comment, needs_guard, unguarded};
use crate::text::separator::Separator;
use crate::text::words::{folded, unused};

/// Writes the rows of a table, with quotes where they are needed.
#[derive(Debug)]
pub struct RowWriter<W> {
    out: W,
    separator: Separator,
    guard: bool,
    line: String,
}

impl<W: Write> RowWriter<W> {
    /// With `guard`, a cell that a spreadsheet would run as a formula gets an apostrophe first,
    /// which reading removes. `out` should be buffered.
    pub fn new(out: W, separator: Separator, guard: bool) -> Self {
        Self { out, separator, guard, line: String::new() }
    }

    /// Writes one row.
    ///
    /// # Errors
    /// Those of the stream.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        let (mark, spaced) = (self.separator.byte(), self.separator == Separator::Space);
        self.line.clear();
        for (column, cell) in cells.into_iter().enumerate() {
            let cell = cell.as_ref();
            if column > 0 {
                self.line.push(mark.into());
            }
            let guard = if self.guard && needs_guard(cell) { "'" } else { "" };
            // Another program may split a spreadsheet's file at a semicolon too.
            let special = |byte| {
                byte == mark
                    || matches!(byte, b'"' | b'\n' | b'\r' | b'\t')
                    || (self.guard && byte == b';')
            };
            if cell.bytes().any(special)
                || (column == 0 && (is_comment(cell) || cell == "//" || cell.starts_with("sep=")))
                // Reading would take these apostrophes for quotes.
                || cell.ends_with('\'')
                || (guard.is_empty() && cell.starts_with('\''))
                || (spaced && (cell.is_empty() || cell == "#" || cell.starts_with('{')))
            {
                self.line.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
            } else {
                self.line.extend([guard, cell]);
            }
        }
        self.line.push('\n');
        self.out.write_all(self.line.as_bytes())
    }
}

#[derive(Clone, Copy)]
enum Column<'a> {
    End(usize),
    Label(usize, &'a Attribute),
    Direction,
    Value(&'a Attribute),
}

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph) = (document.named, document.graph);
    let listing = document.format == Format::EdgeList;
    let layout = named.details.layout.as_ref();
    let columns = columns(document);
    let separator = separator(document, &columns);
    let guard = !listing && !document.options.no_formula_guard;

    // A table that came without a header goes without one, if that leaves nothing unsaid.
    let unsaid = |(_, column): &(String, Column)| match column {
        Column::End(_) => false,
        Column::Value(attribute) => attribute.column.is_none(),
        _ => true,
    };
    let had_header = layout.is_none_or(|layout| layout.header.is_some());
    let mut header = columns.iter().any(unsaid)
        || if listing {
            had_header && columns.len() > 2
        } else {
            had_header || named.format() == Format::EdgeList
        };
    if listing && let Some(edge) = document.edges().next() {
        // The first edge must not pass for a header.
        let mut first = Row::default();
        columns.iter().for_each(|(_, column)| first.cells.push(cell(document, column, edge)));
        header |= end_columns(&first).is_some_and(|(strength, _)| strength >= Strength::Weak);
    }
    // A file that was read with --no-header will be again, and only a comment is safe there.
    let forbidden = named.details.options.as_ref().is_some_and(|it| it.header == Some(false));
    header =
        header || ((listing || !forbidden) && would_be_misread(document, &columns, separator)?);
    if header && listing {
        out.write_all(b"# ")?;
    }
    let mut rows = RowWriter::new(out, separator, guard);
    if header {
        rows.row(columns.iter().map(|(heading, _)| heading))?;
    }
    let mut touched = vec![false; graph.node_count()];
    for edge in document.edges() {
        for node in <[_; 2]>::from(graph.ends(edge)) {
            if !std::mem::replace(&mut touched[node as usize], true) {
                document.check_name(node, |name| !name.is_empty() && !name.contains('\r'))?;
            }
        }
        rows.row(columns.iter().map(|(_, column)| cell(document, column, edge)))?;
    }
    Ok(notes(document, &columns, &touched))
}

/// Whether the rows, without a header, would be read as something else: as a header and edges, or
/// as an adjacency matrix or list.
fn would_be_misread(
    document: &Document,
    columns: &[(String, Column)],
    separator: Separator,
) -> Result<bool> {
    let mut start = Vec::new();
    let mut rows = RowWriter::new(&mut start, separator, false);
    for edge in document.edges().take(ROWS) {
        rows.row(columns.iter().map(|(_, column)| cell(document, column, edge)))?;
    }
    let text = &*String::from_utf8_lossy(&start);
    let job = &Job { name: "", options: &ReadOptions::new(), whole: None };
    let table = TableStart {
        job,
        format: Some(document.format),
        text,
        line: 1,
        comment: None,
        stated: None,
    };
    Ok(table.layout(&mut Vec::new()).is_ok_and(|layout| layout.header.is_some())
        || Matrix::find(text, true, &Separator::ALL)
            .is_some_and(|it| it.evidence > Evidence::Shape)
        || adjacency_list::is_evident(text))
}

fn cell<'a>(document: &'a Document, column: &Column<'a>, edge: Edge) -> &'a str {
    let end = |side: usize| <[_; 2]>::from(document.graph.ends(edge))[side];
    match *column {
        Column::End(side) => document.named.name(end(side)),
        Column::Label(side, labels) => labels.filled(end(side)).unwrap_or_default(),
        Column::Direction if document.graph.is_link(edge) => "Undirected",
        Column::Direction => "Directed",
        Column::Value(attribute) => attribute.get(edge).unwrap_or_default(),
    }
}

/// Whether the table came with a column such as `oneway` that gives the graph's directions.
fn flags_say_it(document: &Document) -> bool {
    let details = &document.named.details;
    details.layout.as_ref().is_some_and(|layout| layout.flagged)
        && details.options.as_ref().is_some_and(|options| options.directed.is_none())
}

/// The columns to write, with their headings.
fn columns<'a>(document: &'a Document) -> Vec<(String, Column<'a>)> {
    let details = &document.named.details;
    let (layout, listing) = (details.layout.as_ref(), document.format == Format::EdgeList);
    // Other tools look for an edge list's ends in its first two columns.
    let in_place = layout.filter(|layout| !listing || layout.pinned);
    let ends = in_place.map_or([0, 1], |layout| layout.ends);
    let place = |column: Option<usize>| column.filter(|_| in_place.is_some()).unwrap_or(usize::MAX);
    let [from, to] = layout.and_then(|it| it.end_headings()).unwrap_or(["source", "target"]);
    let mut columns = vec![(ends[0], from, Column::End(0)), (ends[1], to, Column::End(1))];
    for attribute in document.edge_attributes().filter(|it| !it.is_markup()) {
        columns.push((place(attribute.column), attribute.name(), Column::Value(attribute)));
    }
    let stated = layout.and_then(|layout| layout.direction);
    let needed = match document.direction {
        _ if flags_say_it(document) => false,
        Direction::Directed => false,
        Direction::Undirected => !listing && layout.is_none(),
        Direction::Mixed => true,
    };
    // A column such as `oneway` that does not give these directions must be overruled.
    if needed || stated.is_some() || (document.has_direction_attribute() && !flags_say_it(document))
    {
        let heading = layout.and_then(|it| Some(it.header.as_ref()?.get(it.direction?)));
        columns.push((place(stated), heading.unwrap_or("Type"), Column::Direction));
    }
    if let Some(labels) = details.labels().filter(|_| !listing) {
        columns.push((usize::MAX, "source_label", Column::Label(0, labels)));
        columns.push((usize::MAX, "target_label", Column::Label(1, labels)));
    }
    columns.sort_by_key(|&(place, ..)| place);

    let own_header = layout.and_then(|layout| layout.header.as_ref());
    let mut taken: foldhash::HashSet<_> = [from, to].map(folded).into_iter().collect();
    let head = |(_, name, column): (usize, &str, Column<'a>)| {
        let heading = match (column, own_header) {
            (Column::End(_), _) => name.into(),
            (Column::Value(Attribute { column: Some(at), .. }), Some(header)) if !listing => {
                unguarded(header.get(*at)).into()
            }
            _ => unused(&name.replace(['\n', '\r'], " "), |name| {
                taken.contains(&folded(name)) || (own_header.is_none() && is_end_word(name))
            }),
        };
        taken.insert(folded(&heading));
        (heading, column)
    };
    columns.into_iter().map(head).collect()
}

fn separator(document: &Document, columns: &[(String, Column)]) -> Separator {
    let details = &document.named.details;
    let own = details.layout.as_ref().map(|layout| layout.separator);
    match (document.format, own) {
        (Format::Csv, Some(own @ (Separator::Semicolon | Separator::Pipe))) => own,
        (Format::Csv, _) => Separator::Comma,
        (Format::Tsv, _) | (_, Some(Separator::Tab)) => Separator::Tab,
        _ => {
            // Tabs leave no doubt where a cell holds something that could split it.
            let risky = |text: &str| text.contains([' ', ',', ';', '|']);
            let is_risky = |(heading, column): &(String, Column)| match column {
                Column::Value(attribute) => risky(heading) || attribute.values().any(risky),
                _ => risky(heading),
            };
            let tabs = risky(details.names.joined()) || columns.iter().any(is_risky);
            if tabs { Separator::Tab } else { Separator::Space }
        }
    }
}

fn notes(document: &Document, columns: &[(String, Column)], touched: &[bool]) -> Vec<String> {
    let (named, format) = (document.named, document.format);
    let has = |test: fn(&Column) -> bool| columns.iter().any(|(_, column)| test(column));
    let labels = named.details.labels().filter(|_| has(|it| matches!(it, Column::Label(..))));
    let others = named
        .node_attributes()
        .iter()
        .filter(|it| labels.is_none_or(|labels| labels.name != it.name));
    let mut notes: Vec<_> = document.lost("node", others).into_iter().collect();
    notes.extend(document.lost("edge", document.edge_attributes().filter(|it| it.is_markup())));
    let alone = touched.iter().filter(|&&touched| !touched).count() as u64;
    if alone > 0 {
        notes.push(format!(
            "{format} files list only edges, which leaves out {} without one",
            counted(alone, "node")
        ));
    }
    let says_it = has(|it| matches!(it, Column::Direction)) || flags_say_it(document);
    if document.direction == Direction::Undirected && !says_it {
        notes.push("the file does not say that it is undirected; read it with --undirected".into());
    }
    notes
}
