//! Excel workbooks. A sheet is turned into CSV, and then read like any other table.

mod read;
mod sheet;

pub(crate) use read::read;
