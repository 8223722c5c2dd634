//! What headings and cells of a table in memory say, by the rules for files.

use ftflow_formats::{Format, NamedGraph, ReadOptions, RowWriter, Separator};
use pyo3::prelude::*;

use crate::convert::Array;
use crate::run;

/// Whether `word` means yes or no, if it means either.
#[pyfunction]
pub fn ticked(word: &str) -> Option<bool> {
    ftflow_formats::ticked(word)
}

/// The position among `headings` of the one that a user means by `name`.
#[pyfunction]
pub fn find_heading(name: &str, headings: Vec<String>) -> Option<usize> {
    ftflow_formats::find_heading(name, headings.iter().map(String::as_str))
}

#[pyfunction]
pub fn may_give_directions(heading: &str) -> bool {
    ftflow_formats::may_give_directions(heading)
}

/// By edge, whether `cells` call it a link: `None` if they are not about directions, and a note
/// with no answer if only some are.
#[pyfunction]
pub fn links_in(
    heading: &str,
    cells: Vec<Option<String>>,
) -> Option<(Option<Array<bool>>, Option<String>)> {
    Some(match ftflow_formats::links_in(heading, cells.iter().map(Option::as_deref))? {
        Ok(links) => (Some(Array(links)), None),
        Err(note) => (None, Some(note)),
    })
}

/// The positions of the end columns among `headings`, as the table reader would choose them.
#[pyfunction]
pub fn end_columns(py: Python<'_>, headings: Vec<String>) -> PyResult<Option<[usize; 2]>> {
    run::parallel(py, None, |progress| {
        let positions: Vec<String> = (0..headings.len()).map(|at| at.to_string()).collect();
        let mut table = Vec::new();
        let mut writer = RowWriter::new(&mut table, Separator::Comma, false);
        for row in [&headings, &positions] {
            writer.row(row)?;
        }
        drop(writer);
        let options = ReadOptions::new().format(Format::Csv).separator(Separator::Comma);
        let read = NamedGraph::read_from(&*table, "", &options.header(true), progress);
        Ok(read.ok().filter(|named| named.graph().edge_count() == 1).and_then(|named| {
            let (from, to) = named.graph().ends(0);
            Some([named.name(from).parse().ok()?, named.name(to).parse().ok()?])
        }))
    })
}
