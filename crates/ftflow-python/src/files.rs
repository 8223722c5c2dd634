//! Reading graphs, and the options of reading and writing.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use ftflow::Node;
use ftflow_formats::{
    Error, Format, NamedGraph, NamedIndex, ReadOptions, RowWriter, Separator, WriteOptions,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::{Result, exception};
use crate::graph::Graph;
use crate::run;

/// A dictionary of the options that are set.
pub struct Reading(pub ReadOptions);

impl<'py> FromPyObject<'_, 'py> for Reading {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        fn parsed<T: FromStr<Err = Error>>(word: Bound<PyAny>) -> PyResult<Option<T>> {
            let parsed = word.extract::<Option<String>>()?.map(|word| word.parse());
            parsed.transpose().map_err(|error| exception(word.py(), error))
        }
        let option = |name| object.call_method1("get", (name,));
        let mut options = ReadOptions::new();
        options.format = parsed(option("format")?)?;
        options.separator = parsed(option("separator")?)?;
        options.decimal = parsed(option("decimal")?)?;
        options.directed = option("directed")?.extract()?;
        options.columns = option("columns")?.extract()?;
        options.header = option("header")?.extract()?;
        options.sheet = option("sheet")?.extract()?;
        options.encoding = option("encoding")?.extract()?;
        options.capacity = option("capacity")?.extract()?;
        options.default_capacity = option("default_capacity")?.extract()?;
        options.no_formula_guard = option("no_formula_guard")?.is_truthy()?;
        Ok(Self(options))
    }
}

/// The format, whether to mark, whether to leave formulas unguarded, and the source.
#[derive(FromPyObject)]
pub struct Writing(Option<String>, bool, bool, Option<Node>);

impl Writing {
    pub fn options(self) -> Result<WriteOptions> {
        let mut options = WriteOptions::new().mark(self.1);
        options.format = self.0.map(|format| format.parse()).transpose()?;
        options.no_formula_guard = self.2;
        options.source = self.3;
        Ok(options)
    }
}

/// Reads the file at `path`, or the `content` that it had in another process.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    path: PathBuf,
    content: Option<PyBackedBytes>,
    reading: Reading,
    threads: Option<usize>,
) -> PyResult<Graph> {
    run::parallel(py, threads, |progress| {
        let named = match content {
            Some(bytes) => {
                NamedGraph::read_from(&*bytes, &path.to_string_lossy(), &reading.0, progress)?
            }
            None => {
                let named = NamedGraph::read(&path, &reading.0, progress)?;
                named.notes().iter().for_each(|note| progress.note(note));
                named
            }
        };
        Ok(named.into())
    })
}

#[pyfunction]
pub fn is_index(path: PathBuf) -> bool {
    NamedIndex::is_at(path)
}

#[pyfunction]
pub fn check_output(
    py: Python<'_>,
    path: PathBuf,
    inputs: Vec<PathBuf>,
    index: bool,
) -> PyResult<()> {
    let inputs: Vec<&Path> = inputs.iter().map(PathBuf::as_path).collect();
    run::here(py, |_| {
        ftflow_formats::check_output(&path, &inputs)?;
        if index { NamedIndex::check_path(&path) } else { Ok(()) }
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
