//! Rust's errors as Python's exceptions.

use std::any::Any;

use ftflow_formats::Error;
use pyo3::prelude::*;

pub type Result<T> = std::result::Result<T, Error>;

/// The exception that the function `maker` of `ftflow._errors` makes of `args`.
fn made<'py>(py: Python<'py>, maker: &str, args: impl pyo3::call::PyCallArgs<'py>) -> PyErr {
    let exception = py.import("ftflow._errors").and_then(|module| module.call_method1(maker, args));
    exception.map_or_else(|error| error, PyErr::from_value)
}

pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { file, cause, .. } => {
            made(py, "from_system", (message, cause.raw_os_error(), file))
        }
        Error::Content { file, line, .. } => made(py, "from_content", (message, file, line)),
        Error::Core(ftflow::Error::BadIndex(_)) => made(py, "from_content", (message,)),
        Error::Name(_)
        | Error::Core(ftflow::Error::NoSuchNode { .. } | ftflow::Error::NoSuchEdge { .. }) => {
            made(py, "from_name", (message,))
        }
        _ => made(py, "from_request", (message,)),
    }
}

/// A panic as an ordinary exception, which PyO3's own is not.
pub fn defect(payload: &(dyn Any + Send)) -> PyErr {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
    pyo3::exceptions::PyRuntimeError::new_err(format!("a defect in ftflow stopped this: {text}"))
}

/// `error`, with the row of a batch before its message.
pub fn in_row(error: Error, row: usize) -> Error {
    match error {
        Error::Core(ftflow::Error::Cancelled | ftflow::Error::BadIndex(_)) => error,
        Error::Name(_) | Error::Core(ftflow::Error::NoSuchNode { .. }) => {
            Error::Name(format!("query {row}: {error}"))
        }
        _ => Error::Invalid(format!("query {row}: {error}")),
    }
}
