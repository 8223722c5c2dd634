//! The options of reading and writing.

use std::str::FromStr;

use ftflow::Node;
use ftflow_formats::{Error, ReadOptions, WriteOptions};
use pyo3::prelude::*;

use crate::errors::{Result, exception};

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
        options.reciprocal = parsed(option("reciprocal")?)?;
        options.names = parsed(option("names")?)?;
        options.capacity_unit = option("capacity_unit")?.extract()?;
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
