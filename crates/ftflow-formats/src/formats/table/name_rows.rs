//! Rows of node names, such as queries and lists of targets, split like an edge list.

use std::path::Path;

use ftflow::Progress;

use super::sample::Sample;
use crate::error::{Error, Result};
use crate::text::decode::Text;
use crate::text::input;
use crate::text::row::{Row, unguarded};
use crate::text::separator::Separator;

/// Streams a file of node names, such as a batch of queries, that is split like an edge list.
///
/// `path` may be `-` for standard input. The separator is the one that gives the most cells that
/// pass `is_name`. `visit` gets the line number and the cells of each row that is neither blank
/// nor a comment, without empty cells at the end.
///
/// # Errors
/// If the file cannot be read, and those of `visit`, of which [`Error::Name`] gains the file's
/// name and the line.
pub(crate) fn read_rows(
    path: impl AsRef<Path>,
    is_name: impl Fn(&str) -> bool,
    progress: &dyn Progress,
    mut visit: impl FnMut(u64, &[&str]) -> Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    let mut read = || {
        let mut text = Text::open(path, None, progress)?;
        text.fill()?;
        let separator = best_for_names(text.lines(), &is_name).separator;
        let (mut row, mut line) = (Row::default(), 1);
        while text.fill()? {
            row.read(&mut text, &mut line, separator)?;
            if !row.is_blank() && (!row.commented || is_name(row.get(0))) {
                let cells: Vec<_> = row.cells.iter().take(row.width()).collect();
                visit(row.line, &cells).map_err(|error| error.on_line(row.line))?;
            }
        }
        Ok(())
    };
    read().map_err(|error: Error| error.in_file(&input::shown(path)))
}

/// The split of `text` with the most names. Of equals, spaces win, as in an edge list.
fn best_for_names(text: &str, is_name: &dyn Fn(&str) -> bool) -> Sample {
    let score = |sample: &Sample| {
        let first = sample.rows.first().map_or(0, Row::filled);
        (sample.known(is_name), first > 1)
    };
    let samples = Separator::ALL.into_iter().rev().map(|separator| Sample::new(text, 1, separator));
    let better = |best: Sample, next: Sample| {
        let as_good = next.separator == Separator::Tab && score(&next) == score(&best);
        if as_good || score(&next) > score(&best) { next } else { best }
    };
    samples.reduce(better).expect("there are separators")
}

/// The cells of `line`, split so that they are names; else the line as one cell.
pub(crate) fn split_into_names(line: &str, is_name: impl Fn(&str) -> bool) -> Vec<String> {
    let mut sample = best_for_names(line, &is_name);
    if sample.known(&is_name) == 0 {
        sample = Sample::new(line, 1, Separator::Comma);
    }
    let cells = sample.rows.iter().flat_map(|row| row.cells.iter());
    let cells: Vec<_> = cells.map(|cell| unguarded(cell).to_owned()).collect();
    if cells.is_empty() && line.contains('"') { vec![line.into()] } else { cells }
}
