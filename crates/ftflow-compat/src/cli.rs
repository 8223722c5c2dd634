//! What the crate `ftflow-cli` released.

use std::ffi::OsString;

use ftflow::{Preserver, Progress, Promise};
use ftflow_cli::{report_html, report_svg, run};
use ftflow_formats::NamedGraph;

const _: fn(
    &str,
    &NamedGraph,
    &Promise,
    &[String],
    &Preserver,
    &dyn Progress,
) -> Result<String, ftflow::Error> = report_html;

const _: fn(&NamedGraph, &Promise, &Preserver) -> String = report_svg;

fn call_run(args: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run(args)
}
