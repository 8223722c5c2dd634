//! Reading graphs, and checking where to write.

use std::path::{Path, PathBuf};

use ftflow_formats::{NamedGraph, NamedIndex};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::graph::Graph;
use crate::options::Reading;
use crate::run;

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
