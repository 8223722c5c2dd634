//! `ftflow sparsify`

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use ftflow::{Method, Options};
use ftflow_formats::{Format, NamedGraph, check_output, write_atomically};
use ftflow_report::report_html;
use serde_json::json;

use crate::answer::{Answer, is_closed_pipe};
use crate::args::{OutputArgs, PromiseArgs, ReadArgs, Stated};
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  Two paths from Oslo to every node, after any one failed edge:
    ftflow sparsify links.csv -s Oslo --flow 2 --faults 1 -o kept.csv --report report.html
  100 Gbit/s after any cut link or duct, at the least cost:
    ftflow sparsify links.csv --undirected -s Oslo --capacity gbps --flow 100 \\
        --risk-groups duct --cost price --exact --time-limit 60 -o kept.csv
  Two data centres, two failed routers, and the whole map with the kept links marked:
    ftflow sparsify map.graphml -s Oslo -s Bergen --failure node -k 2 --mark -o marked.graphml

Path lengths are not preserved.";

/// Keep few edges, such that every node keeps its flow after any k failures
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, or - for standard input
    graph: PathBuf,

    #[command(flatten)]
    promise: PromiseArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    output: OutputArgs,

    /// Write every edge, with an attribute "kept" that is true or false
    #[arg(long)]
    mark: bool,

    /// Also write a page that works offline: a map on which to try failures, and tables
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Search")]
struct SearchArgs {
    /// The construction
    #[arg(long, value_enum, default_value = "fast")]
    method: MethodArg,

    /// Return the first answer, without the few seconds' search for a better one
    #[arg(long, conflicts_with = "exact")]
    quick: bool,

    /// Prune until no single edge can be dropped
    #[arg(long)]
    minimal: bool,

    /// Find the fewest edges, or with --cost the least cost; this can take very long
    #[arg(long)]
    exact: bool,

    /// End --exact after this long, with the best result so far and a proven bound
    #[arg(long, value_name = "SECONDS", requires = "exact", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// A column or attribute that is true, yes or 1 for edges that must stay
    #[arg(long, value_name = "NAME")]
    keep: Option<String>,

    /// A column or attribute of costs, whose sum is then minimised
    #[arg(long, value_name = "NAME")]
    cost: Option<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum MethodArg {
    /// Near-linear time, and close to the smallest size
    Fast,
    /// The paper's construction, node by node
    Paper,
    /// The older construction through a (λ + k - 1)-FTRS
    Ftrs,
    /// Nagamochi-Ibaraki forests, for undirected graphs; they serve every source
    Forests,
}

fn seconds(text: &str) -> Result<Duration, String> {
    /// Thirty years: far enough off, and still safe to add to a clock.
    const LONGEST: f64 = 1e9;
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    Ok(Duration::from_secs_f64(seconds.ok_or("give a number of seconds, 0 or more")?.min(LONGEST)))
}

impl SearchArgs {
    fn options(&self, named: &NamedGraph) -> Result<Options> {
        let method = match self.method {
            MethodArg::Fast => Method::Fast,
            MethodArg::Paper => Method::Paper,
            MethodArg::Ftrs => Method::Ftrs,
            MethodArg::Forests => Method::Forests,
        };
        let mut options = Options::new().method(method).minimal(self.minimal).exact(self.exact);
        options.quick = self.quick;
        options.time_limit = self.time_limit;
        if let Some(name) = &self.keep {
            options.keep = named.marked(name).context("--keep")?;
        }
        if let Some(name) = &self.cost {
            options.costs = Some(named.costs(name).context("--cost")?);
        }
        Ok(options)
    }
}

/// Fails now, rather than after long work, if the report cannot be written or would replace a file
/// that the command reads or writes.
fn check_report(report: &Path, inputs: &[&Path], output: Option<&Path>) -> Result<()> {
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

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let inputs: Vec<_> =
            [self.graph.as_path()].into_iter().chain(self.promise.input()).collect();
        self.output.check(&inputs, console)?;
        if let Some(report) = &self.report {
            check_report(report, &inputs, self.output.file()).context("--report")?;
        }
        let named = self.reading.read(&self.graph, console)?;
        let Stated { promise, groups } = self.promise.resolve(&named, console)?;
        let options = self.search.options(&named)?;
        let mut writing = self.output.options().mark(self.mark);
        writing.no_formula_guard = self.reading.no_formula_guard;
        writing.source = Some(promise.sources[0]);
        writing.format_for(&named, self.output.file())?;

        let start = Instant::now();
        let preserver = ftflow::sparsify_with(named.graph(), &promise, &options, console)?;
        let seconds = start.elapsed().as_secs_f64();

        // The edges do not wait for the report, and a closed pipe does not cancel it.
        let written = self.output.write(&named, Some(&preserver.edges), &writing, console);
        let goes_on = written.as_ref().err().is_none_or(is_closed_pipe);
        if let Some(path) = self.report.as_ref().filter(|_| goes_on) {
            let title = title(&self.graph);
            let page = report_html(&title, &named, &promise, &groups, &preserver, console)?;
            write_atomically(path, console, |out| Ok(out.write_all(page.as_bytes())?))?;
        }
        written?;
        console.summary(&named.summary(&promise, &preserver));
        let json = json!({
            "nodes": named.graph().node_count(),
            "edges": named.graph().edge_count(),
            "reachable": preserver.reachable,
            "kept": preserver.edges.len(),
            "lower_bound": preserver.lower_bound,
            "optimal": preserver.optimal,
            "max_in_degree": preserver.max_in_degree,
            "cost": preserver.cost,
            "cost_bound": preserver.cost_bound,
            "promise": named.describe_promise(&promise),
            "seconds": seconds,
        });
        console.result(&json, "")?;
        Ok(Answer::Yes)
    }
}
