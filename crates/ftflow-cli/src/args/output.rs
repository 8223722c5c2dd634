//! Where and how to write a graph.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ftflow::Edge;
use ftflow_formats::{Format, NamedGraph, WriteOptions, check_output, is_standard_output};

use crate::console::Console;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Writing")]
pub struct OutputArgs {
    /// The file to write, in the format of its extension; .gz, .bz2, .zst and .xz compress it
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The output's format [default: from the extension, else as the input]
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,
}

impl OutputArgs {
    /// The file to write; `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_standard_output(path))
    }

    /// Fails now, rather than after long work, if the output cannot be written or is an input.
    pub fn check(&self, inputs: &[&Path], console: &Console) -> Result<()> {
        let to_stdout = self.output.is_some() && self.file().is_none();
        ensure!(!(to_stdout && console.json), "--json takes standard output; give -o a file");
        let extension = self.file().and_then(Path::extension).unwrap_or_default();
        let is_page = ["html", "htm"].iter().any(|it| extension.eq_ignore_ascii_case(it));
        ensure!(!is_page, "-o writes a graph file; for a page, use `sparsify --report`");
        Ok(self.file().map_or(Ok(()), |path| check_output(path, inputs))?)
    }

    /// The options that these arguments stand for.
    pub fn options(&self) -> WriteOptions {
        let mut options = WriteOptions::new();
        options.format = self.output_format;
        options
    }

    /// Writes `edges`, or all edges, to the file, or else to standard output unless JSON goes there.
    pub fn write(
        &self,
        named: &NamedGraph,
        edges: Option<&[Edge]>,
        options: &WriteOptions,
        console: &Console,
    ) -> Result<()> {
        console.notes(&match self.file() {
            Some(path) => named.write(path, edges, options, console)?,
            None if console.json => Vec::new(),
            None => named.write_to(console.stdout(), edges, options, console)?,
        });
        Ok(())
    }
}
