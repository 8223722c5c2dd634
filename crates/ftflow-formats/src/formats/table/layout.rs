//! Telling a table's separator, header and end columns.

use super::adjacency_list;
use super::headings::{Strength, column_called, end_columns};
use super::sample::{self, LOOKED_UP_ROWS, Sample, TITLE_ROWS, is_word, narrow, overlap, values};
use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::graph::details::Layout;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::text::message::{listed, quoted};
use crate::text::number::looks_numeric;
use crate::text::row::{Row, unguarded};
use crate::text::separator::Separator;
use crate::text::words::folded;

/// The columns that are compared in pairs to find the ends, which takes quadratic time.
const COMPARED_COLUMNS: usize = 16;

/// Two columns of words that share more than this part of their values look like two ends.
const SHARED_VALUES: f64 = 0.2;

/// A cell that starts with as many bytes of a name below it is a name too, as `node1` of `node3`.
const STEM: usize = 4;

/// The start of a table, and what is known beside it.
pub(super) struct TableStart<'a> {
    pub job: &'a Job<'a>,
    pub format: Option<Format>,
    /// Whole lines, from the first that is neither blank nor a comment.
    pub text: &'a str,
    pub line: u64,
    /// The comment just above, without its mark.
    pub comment: Option<(u64, String)>,
    /// The separator that the file itself states.
    pub stated: Option<Separator>,
}

impl TableStart<'_> {
    /// Guesses are added to `notes`.
    pub fn layout(&self, notes: &mut Vec<String>) -> Result<Layout> {
        let mut sample = self.sample()?;
        if self.job.options.header != Some(false) && sample.head_row_names() {
            notes.push("the first column has no heading, and was taken as R's row names".into());
        }
        let header = self.header(&sample)?;
        let start = header.as_ref().map_or(0, |header| header.line);
        let body = &sample.rows[sample.rows.partition_point(|row| row.line <= start)..];
        let (ends, pinned) = match (self.job.whole, &self.job.options.columns) {
            (Some(whole), _) => (self.ends_in_subgraph(whole, header.as_ref(), body)?, false),
            (None, Some(columns)) => given_ends(columns, header.as_ref(), body)?,
            (None, None) => (self.guess_ends(header.as_ref(), body, sample.separator)?, false),
        };
        if header.is_none() && !pinned && adjacency_list::is_possible(body) {
            notes.push(
                "each row was read as one edge; if a row lists a node and all its neighbours, \
                 pass --format adjlist"
                    .into(),
            );
        }
        let separator = sample.separator;
        Ok(Layout { separator, header, ends, pinned, direction: None, flagged: false })
    }

    fn sample(&self) -> Result<Sample> {
        let sample = |separator| Sample::new(self.text, self.line, separator);
        let asked = self.job.options.separator;
        if let Some(separator) = self.stated.or(asked.filter(|_| self.job.whole.is_none())) {
            return Ok(sample(separator));
        }
        let mut samples: Vec<_> = Separator::ALL.into_iter().map(sample).collect();
        if let Some(whole) = self.job.whole {
            let is_name = |name: &str| whole.by_id_or_label(name).is_some();
            let has_edge =
                |row: &&Row| row.cells.iter().filter(|it| is_name(unguarded(it))).nth(1).is_some();
            let edges = |it: &Sample| it.rows.iter().take(LOOKED_UP_ROWS).filter(has_edge).count();
            let most = samples.iter().map(edges).max().unwrap_or(0);
            narrow(&mut samples, |sample| edges(sample) == most);
            if most > 0 {
                return Ok(samples.swap_remove(0));
            }
        }
        // A header such as `# source<tab>target` shows the separator too.
        let tabbed = self.comment.as_ref().is_some_and(|(_, text)| text.contains('\t'));
        let headed =
            |it: &Sample| it.separator == Separator::Tab && self.commented_header(it).is_some();
        if let Some(at) = samples.iter().position(|it| tabbed && it.is_regular() && headed(it)) {
            return Ok(samples.swap_remove(at));
        }
        let clear = |sample: &Sample| {
            let named =
                |row: &Row| self.named_ends(row).is_some_and(|it| it >= Strength::Qualified);
            let fits = |header: &Row, row: &Row| match sample.separator {
                Separator::Space => row.cells.len() == header.cells.len(),
                _ => row.cells.len() > 1,
            };
            let below =
                |at: usize| sample.rows.get(at + 1).is_none_or(|row| fits(&sample.rows[at], row));
            sample.rows.iter().take(TITLE_ROWS).position(named).is_some_and(below)
        };
        match samples.iter().position(clear) {
            Some(at) => Ok(samples.swap_remove(at)),
            None => sample::choose(samples, self.format),
        }
    }

    /// The headings of the ends, if the user or the whole graph gives them.
    fn wanted(&self) -> Option<[&str; 2]> {
        match (self.job.whole, &self.job.options.columns) {
            (Some(whole), _) => whole.details.layout.as_ref()?.end_headings(),
            (None, columns) => {
                let columns = columns.as_ref()?.each_ref().map(String::as_str);
                columns.iter().any(|name| name.parse::<usize>().is_err()).then_some(columns)
            }
        }
    }

    fn has_wanted(&self, row: &Row) -> bool {
        let has = |name: &str| {
            column_called(row, name).is_some()
                || (self.job.whole.is_none() && name.parse::<usize>().is_ok())
        };
        self.wanted().is_some_and(|names| names.into_iter().all(has))
    }

    /// How clearly `row` names the end columns.
    fn named_ends(&self, row: &Row) -> Option<Strength> {
        if self.has_wanted(row) { Some(Strength::Plain) } else { Some(end_columns(row)?.0) }
    }

    fn header(&self, sample: &Sample) -> Result<Option<Row>> {
        let (rows, asked) = (sample.rows.as_slice(), self.job.options.header);
        if asked == Some(false) {
            return Ok(None);
        }
        if asked.is_none()
            && let Some(header) = self.commented_header(sample)
        {
            return Ok(Some(header));
        }
        let top = &rows[..rows.len().min(TITLE_ROWS)];
        if self.job.whole.is_none() && self.wanted().is_some() {
            let found = top.iter().find(|row| self.has_wanted(row));
            return Ok(found.or(top.iter().find(|row| row.filled() > 1)).cloned());
        }
        for (at, row) in top.iter().enumerate().skip(1) {
            if self.named_ends(row).is_some_and(|strength| strength >= Strength::Weak)
                && is_title(&rows[..at], &rows[at..], sample.separator)
                && self.is_header(&rows[at..], sample.separator)?
            {
                return Ok(Some(row.clone()));
            }
        }
        let Some(first) = top.iter().position(|row| row.filled() > 1) else { return Ok(None) };
        let is_header = asked.is_some() || self.is_header(&rows[first..], sample.separator)?;
        Ok(is_header.then(|| rows[first].clone()))
    }

    /// The header in a comment such as `# source target weight`.
    fn commented_header(&self, sample: &Sample) -> Option<Row> {
        let (line, text) = self.comment.as_ref()?;
        let mut row = Row { line: *line, ..Row::default() };
        let first = sample.rows.first();
        let fits = |separator| {
            row.split(text, separator).is_some()
                && self.named_ends(&row).is_some_and(|it| it >= Strength::Weak || row.width() > 2)
                && first.is_none_or(|first| first.cells.len() == row.cells.len())
        };
        let found = [sample.separator, Separator::Space].into_iter().any(fits);
        // A real header below wins, unless the comment says more than the ends.
        let below = first.is_some_and(|first| self.named_ends(first) >= Some(Strength::Qualified))
            && !matches!(sample.separator, Separator::Space | Separator::Tab);
        row.commented = true;
        (found && !below).then_some(row)
    }

    /// Whether the first of `rows` is a header.
    fn is_header(&self, rows: &[Row], separator: Separator) -> Result<bool> {
        let (row, body) = (&rows[0], &rows[1..]);
        let named = end_columns(row);
        let given = self.job.options.columns.as_ref().and_then(|columns| {
            let [from, to] = columns.each_ref().map(|it| it.parse::<usize>().ok()?.checked_sub(1));
            Some([from?, to?])
        });
        let ends = given.or(named.as_ref().map(|(_, pairs)| pairs[0])).unwrap_or([0, 1]);
        let strength = named.map(|(strength, _)| strength);
        let spreadsheet = matches!(self.format, Some(Format::Csv | Format::Tsv | Format::Xlsx))
            || !matches!(separator, Separator::Space | Separator::Tab);
        if let Some(whole) = self.job.whole {
            let nodes = row.cells.iter().filter(|it| whole.by_id_or_label(unguarded(it)).is_some());
            let had_header = whole
                .details
                .layout
                .as_ref()
                .is_none_or(|it| it.header.is_some() || whole.format() == Format::EdgeList);
            let written = spreadsheet
                && had_header
                && (self.has_wanted(row) || strength == Some(Strength::Plain));
            if written || nodes.count() > 1 {
                return Ok(written);
            }
            if self.has_wanted(row) {
                return Ok(true);
            }
        }

        let others = (0..row.cells.len()).filter(|column| !ends.contains(column));
        let worded = |column: usize| is_word(row.get(column)) && is_numeric(body, column);
        let over_numbers = others.clone().any(worded);
        let has_numbers = row.cells.iter().any(looks_numeric);
        let names = ends.map(|column| values(body, column));
        let is_node = |column: usize| names.iter().any(|names| names.contains(row.get(column)));
        let recurs = ends.into_iter().any(is_node);
        Ok(match strength {
            Some(_) if over_numbers => true,
            Some(Strength::Plain | Strength::Qualified) if !recurs => {
                !others.clone().any(|column| looks_numeric(row.get(column))) || spreadsheet
            }
            _ if has_numbers && !over_numbers => false,
            Some(Strength::Plain | Strength::Qualified) if spreadsheet => true,
            Some(Strength::Plain | Strength::Qualified) => return Err(header_in_doubt(row)),
            _ if recurs => false,
            _ if over_numbers || ends.into_iter().all(worded) => true,
            // `node1,node2` above `node3,node4` is an edge.
            Some(Strength::Weak) => {
                let stem = row.get(ends[0]).trim_end_matches(|c: char| c.is_ascii_digit());
                let stem = stem.get(..stem.len().min(STEM)).unwrap_or(stem);
                !body.is_empty() && !names.iter().flatten().any(|name| name.starts_with(stem))
            }
            Some(Strength::Letters) => {
                spreadsheet && !body.is_empty() && names.iter().flatten().all(|it| it.len() > 1)
            }
            _ => false,
        })
    }

    fn guess_ends(
        &self,
        header: Option<&Row>,
        body: &[Row],
        separator: Separator,
    ) -> Result<[usize; 2]> {
        let width = header.map_or(body.iter().map(Row::width).max().unwrap_or(0), Row::width);
        let ask = |why: &str| {
            let row = header.or(body.first());
            let cells = row.map(|row| listed(row.cells.iter())).unwrap_or_default();
            let message =
                format!("{why}; name the two ends with --columns FROM,TO (the row is {cells})");
            Err(Error::at(row.map_or(1, |row| row.line), message))
        };
        if let Some(header) = header {
            match end_columns(header) {
                Some((_, pairs)) if pairs.len() == 1 => return Ok(pairs[0]),
                Some(_) => return ask("several columns could be the ends of an edge"),
                None => {}
            }
            let is_value = |column| {
                matches!(
                    &*folded(header.get(column)),
                    "" | "id" | "index" | "no" | "weight" | "capacity" | "cost"
                )
            };
            let worded = |column: usize| !is_numeric(body, column);
            let plain = (overlap(body, [0, 1])
                && !(1..width.min(COMPARED_COLUMNS))
                    .skip(1)
                    .any(|it| worded(it) && overlap(body, [1, it])))
                || (0..width).filter(|&column| worded(column)).eq([0, 1]);
            if is_value(0) || is_value(1) || (width > 2 && !plain) {
                return ask("the headings do not say which columns are the ends of an edge");
            }
        } else if width > 2 {
            let ragged = body.iter().any(|row| row.width() != width);
            let wordy =
                || body.iter().any(|row| row.cells.iter().skip(2).any(is_word) && !row.dictionary);
            let adjacency = || width > 3 && overlap(body, [0, width - 1]) && overlap(body, [0, 2]);
            if separator == Separator::Space
                && self.job.options.separator.is_none()
                && ragged
                && (wordy() || adjacency())
            {
                let odd = body.iter().find(|row| row.width() != body[0].width());
                return Err(Error::at(
                    odd.map_or(1, |row| row.line),
                    "the rows differ in length, so a name may hold a space or a row may list \
                     several neighbours; quote such names, or pass --format adjlist for rows of \
                     neighbours, or --separator space to take the first two cells as the ends",
                ));
            }
            let worded: Vec<_> =
                (0..width.min(COMPARED_COLUMNS)).filter(|&it| !is_numeric(body, it)).collect();
            let share = |a: usize, b: usize| {
                let (a, b) = (values(body, a), values(body, b));
                a.intersection(&b).count() as f64 / a.len().max(b.len()).max(1) as f64
            };
            let elsewhere =
                |&a: &usize| worded.iter().any(|&b| a < b && b > 1 && share(a, b) > SHARED_VALUES);
            if share(0, 1) == 0.0 && worded.iter().any(elsewhere) {
                return ask("there is no header, and the first two columns do not look like nodes");
            }
        }
        Ok([0, 1])
    }

    /// The ends in a subgraph of `whole`, which may have kept its layout or taken another.
    fn ends_in_subgraph(
        &self,
        whole: &NamedGraph,
        header: Option<&Row>,
        body: &[Row],
    ) -> Result<[usize; 2]> {
        let layout = whole.details.layout.as_ref();
        if let Some(header) = header {
            let find = |names: [&str; 2]| {
                Some([column_called(header, names[0])?, column_called(header, names[1])?])
            };
            let same = self.wanted().and_then(find).filter(|[from, to]| from != to);
            if let Some(ends) = same.or_else(|| Some(end_columns(header)?.1[0])) {
                return Ok(ends);
            }
        }
        let holds_nodes = |ends: &[usize; 2]| {
            let is_node =
                |row: &Row, column| whole.by_id_or_label(unguarded(row.get(column))).is_some();
            body.first().is_some_and(|row| ends.iter().all(|&column| is_node(row, column)))
        };
        // A pair of columns that the whole graph has further right cannot be meant by a short row.
        Ok(layout.map(|layout| layout.ends).filter(holds_nodes).unwrap_or([0, 1]))
    }
}

/// Whether a row near the top of `csv` has headings for the ends.
pub(crate) fn names_its_ends(csv: &str, job: &Job) -> bool {
    let names = |row: &Row| match &job.options.columns {
        Some(columns) => columns.iter().all(|name| column_called(row, name).is_some()),
        None => end_columns(row).is_some_and(|(it, _)| it >= Strength::Weak),
    };
    Sample::new(csv, 1, Separator::Comma).rows.iter().take(TITLE_ROWS).any(names)
}

/// The columns that the user named, and whether by position.
fn given_ends(
    columns: &[String; 2],
    header: Option<&Row>,
    body: &[Row],
) -> Result<([usize; 2], bool)> {
    let width = header.into_iter().chain(body).map(|row| row.cells.len()).max();
    let mut pinned = false;
    let mut find = |name: &str| {
        let position = name.parse::<usize>().ok();
        pinned |= position.is_some();
        match position {
            Some(at) if (1..=width.unwrap_or(usize::MAX)).contains(&at) => Ok(at - 1),
            Some(_) => Err(Error::content(format!(
                "--columns names column {name}, but the table's columns are 1 to {}",
                width.unwrap_or(2)
            ))),
            None => header.and_then(|header| column_called(header, name)).ok_or_else(|| {
                let headings = header.map(|header| listed(header.cells.iter())).unwrap_or_default();
                Error::content(format!(
                    "--columns names {}, which is not among the headings {headings}; \
                     give a heading, or a position from 1",
                    quoted(name)
                ))
            }),
        }
    };
    let ends = [find(&columns[0])?, find(&columns[1])?];
    if ends[0] == ends[1] {
        return Err(Error::Invalid("--columns must name two different columns".into()));
    }
    Ok((ends, pinned))
}

pub(super) fn header_in_doubt(row: &Row) -> Error {
    let cells = listed(row.cells.iter());
    Error::at(
        row.line,
        format!("the row {cells} may be a header or an edge; pass --header or --no-header"),
    )
}

/// Whether the rows `above` are a title to the table that starts with the header `rows[0]`.
fn is_title(above: &[Row], rows: &[Row], separator: Separator) -> bool {
    let (header, body) = (&rows[0], &rows[1..]);
    let strong = end_columns(header).filter(|(strength, _)| *strength >= Strength::Qualified);
    let ends = strong.as_ref().map_or([0, 1], |(_, pairs)| pairs[0]);
    let names = ends.map(|column| values(body, column));
    let has_node =
        |row: &Row| ends.iter().any(|&at| names.iter().any(|names| names.contains(row.get(at))));
    let set_off = above.last().is_some_and(|last| last.line + 1 < header.line);
    let clear = strong.is_some() && (separator != Separator::Space || set_off);
    let is_other = |row: &Row| {
        row.filled() < 2
            || (!has_node(row) && !has_node(header) && (clear || row.filled() != header.filled()))
    };
    above.iter().all(is_other)
        && end_columns(&above[0]).is_none_or(|(it, _)| it < Strength::Qualified)
}

/// Whether `column` has numbers, and no words.
fn is_numeric(rows: &[Row], column: usize) -> bool {
    let mut cells = rows.iter().map(|row| row.get(column));
    cells.clone().any(looks_numeric) && !cells.any(is_word)
}
