//! Where the report goes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ftflow_formats::{Format, check_output, write_atomically};

use crate::answer::is_closed_pipe;
use crate::console::Console;

#[derive(Debug, clap::Args)]
pub struct ReportArgs {
    /// Also write a page that works offline: a map on which to try failures, and tables
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
}

impl ReportArgs {
    /// Fails now, rather than after long work, if the report cannot be written or would replace a file
    /// that the command reads or writes.
    pub fn check(&self, inputs: &[&Path], output: Option<&Path>) -> Result<()> {
        self.report.as_ref().map_or(Ok(()), |it| check(it, inputs, output)).context("--report")
    }

    /// Writes the report on `graph`, if one is wanted. `page` makes it from its title.
    ///
    /// The edges do not wait for the report, and a closed pipe does not cancel it: so this takes how
    /// they were `written`, and returns that.
    pub fn write(
        &self,
        graph: &Path,
        written: Result<()>,
        page: impl FnOnce(&str) -> Result<String>,
        console: &Console,
    ) -> Result<()> {
        let goes_on = written.as_ref().err().is_none_or(is_closed_pipe);
        if let Some(path) = self.report.as_ref().filter(|_| goes_on) {
            let page = page(&title(graph))?;
            write_atomically(path, console, |out| Ok(out.write_all(page.as_bytes())?))?;
        }
        written
    }
}

fn check(report: &Path, inputs: &[&Path], output: Option<&Path>) -> Result<()> {
    ensure!(report != Path::new("-"), "give a file; standard output is for the kept edges");
    check_output(report, inputs)?;
    let is_graph = Format::from_path(report).is_some();
    ensure!(!is_graph, "{} is named as a graph file; end the name in .html", report.display());
    // Neither file need exist yet.
    let place = |path: &Path| {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let is_shared = output.and_then(place).is_some_and(|output| Some(output) == place(report));
    ensure!(!is_shared, "{} is also the file of -o; give each its own", report.display());
    Ok(())
}

/// What the report calls the graph. The folder is left out, since reports get passed on.
fn title(graph: &Path) -> String {
    let name = graph.file_name().filter(|&name| name != "-");
    name.map_or("standard input".into(), |name| name.to_string_lossy().into())
}
