//! What headings and cells of a table in memory say, by the rules for files.

use ftflow::{Edge, Node};
use ftflow_formats::{
    DirectionColumns, Error, Format, MIRRORED_NOTE, NamedGraph, ReadOptions, RowWriter, Separator,
    mostly_mirrored,
};
use pyo3::prelude::*;

use crate::convert::{Array, Lent};
use crate::errors::exception;
use crate::options::Reading;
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

/// The column's position, whether it holds words, which edges are links, and the edges that run backwards.
type Stated = (usize, bool, Array<bool>, Array<Edge>);

/// What `columns`, which stand under `headings`, say of the directions of the edges `ends`.
#[pyfunction]
pub fn directions(
    py: Python<'_>,
    headings: Vec<String>,
    columns: Vec<Vec<Option<String>>>,
    ends: Array<Node>,
    reading: Reading,
) -> PyResult<Option<Stated>> {
    run::here(py, |progress| {
        let (headings, mut notes) = (Vec::from_iter(headings.iter().map(String::as_str)), vec![]);
        let columns = DirectionColumns {
            headings: &headings,
            cell: &|column, edge| columns[column][edge as usize].as_deref(),
            ends: ends.0.as_chunks().0,
            blank_is_link: false,
            options: &reading.0,
        };
        let found = columns.read(&mut notes);
        notes.iter().for_each(|note| progress.note(note));
        Ok(found.map(|it| (it.column, it.worded, Array(it.links), Array(it.backward))))
    })
}

/// The note on links that are listed from both ends, if most are.
#[pyfunction]
pub fn doubt_about_links(ends: Lent<Node>, links: Lent<bool>) -> PyResult<Option<&'static str>> {
    Ok(mostly_mirrored(ends.slice()?.as_chunks().0, links.slice()?).then_some(MIRRORED_NOTE))
}

/// Each link that stays, and then its reverse, in one flat array.
#[pyfunction]
pub fn reciprocal_pairs(
    ends: Array<Node>,
    links: Array<bool>,
    capacities: Array<f64>,
) -> Array<Edge> {
    let capacity = |edge| capacities.0[edge as usize];
    Array(
        ftflow_formats::reciprocal_pairs(ends.0.as_chunks().0, &links.0, capacity).into_flattened(),
    )
}

#[pyfunction]
pub fn list_items(cell: &str) -> Vec<String> {
    ftflow_formats::list_items(cell)
}

#[pyfunction]
pub fn doubt_about_group(name: &str) -> Option<String> {
    ftflow_formats::doubt_about_group(name)
}

#[pyfunction]
pub fn doubt_about_names(names: Vec<String>) -> Option<String> {
    ftflow_formats::doubt_about_names(&names)
}

/// Reads numbers from text. An error's message ends a sentence about the text.
#[pyclass(frozen, module = "ftflow._native")]
pub struct NumberReader(ftflow_formats::NumberReader);

#[pymethods]
impl NumberReader {
    #[new]
    fn new(py: Python<'_>, reading: Reading) -> PyResult<Self> {
        ftflow_formats::NumberReader::new(&reading.0)
            .map(Self)
            .map_err(|error| exception(py, error))
    }

    fn capacity(&self, py: Python<'_>, text: &str) -> PyResult<u64> {
        self.0.capacity(text).map_err(|flaw| exception(py, Error::Invalid(flaw.into())))
    }

    fn cost(&self, py: Python<'_>, text: &str) -> PyResult<f64> {
        self.0.cost(text).map_err(|flaw| exception(py, Error::Invalid(flaw.into())))
    }
}

/// The positions of the ends among `headings`, if one pair of them is known to name the ends.
#[pyfunction]
pub fn named_ends(headings: Vec<String>) -> Option<[usize; 2]> {
    ftflow_formats::named_ends(&headings)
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
