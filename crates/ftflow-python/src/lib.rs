//! The compiled half of the Python package, `ftflow._native`.
//!
//! It knows nodes and edges by position. `python/ftflow` turns users' objects into positions and
//! back, and `_native.pyi` there gives the types of what follows.

mod augment;
mod convert;
mod errors;
mod files;
mod graph;
mod index;
mod instances;
mod options;
mod preserve;
mod run;
mod words;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        augment::{Extended, added_picture, added_summary, augment, write_added_report},
        files::{check_output, is_index, read},
        graph::{Graph, number_nodes},
        index::Index,
        instances::{Reduction, lower_bound},
        preserve::{audit, explain, picture, sparsify, summary, verify, write_report},
        words::{
            NumberReader, directions, doubt_about_group, doubt_about_links, doubt_about_names,
            end_columns, find_heading, list_items, may_give_directions, named_ends,
            reciprocal_pairs, ticked,
        },
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const KEPT_MARK: &str = ftflow_formats::KEPT_MARK;

    #[pymodule_export]
    const MISSING_MARKS: &[&str] = &ftflow_formats::MISSING_MARKS;

    #[pymodule_export]
    const SHEET_ERRORS: &[&str] = &ftflow_formats::SHEET_ERRORS;

    /// Runs the `ftflow` command, which takes over Ctrl-C, and returns its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, args: Vec<OsString>) -> u8 {
        let status = py.detach(|| ftflow_cli::run(args));
        // Only a Rust program flushes this at its exit. A closed pipe ends quietly.
        let _ = std::io::stdout().flush();
        status
    }
}
