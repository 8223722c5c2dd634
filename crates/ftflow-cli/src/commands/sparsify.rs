//! `ftflow sparsify`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use ftflow::{Method, Options};
use ftflow_formats::NamedGraph;
use ftflow_report::report_html;
use serde_json::json;

use crate::answer::Answer;
use crate::args::{OutputArgs, PromiseArgs, ReadArgs, ReportArgs, SearchArgs, Stated};
use crate::console::Console;
use crate::fields;

const EXAMPLES: &str = "\
Examples:
  Two paths from Oslo to every node, after any one failed edge:
    ftflow sparsify links.csv -s Oslo --flow 2 --faults 1 -o kept.csv --report report.html
  100 Gbit/s after any cut link or duct, at the least cost:
    ftflow sparsify links.csv --undirected -s Oslo --capacity gbps --flow 100 \\
        --risk-groups duct --cost price --exact --time-limit 60 -o kept.csv
  Two data centres, two failed routers, and the whole map with the kept links marked:
    ftflow sparsify map.graphml -s Oslo -s Bergen --failure node -k 2 --mark -o marked.graphml
  The cheapest links that keep every city's route from every other within 1.5 times the shortest:
    ftflow sparsify links.csv --undirected --all-pairs --length km --stretch 1.5 --cost km -o kept.csv

Without --stretch or --within, routes may grow much longer.";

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

    /// The construction
    #[arg(long, value_enum, default_value = "fast", help_heading = "Search")]
    method: MethodArg,

    #[command(flatten)]
    output: OutputArgs,

    /// Write every edge, with an attribute "kept" that is true or false
    #[arg(long)]
    mark: bool,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    reading: ReadArgs,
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

impl Args {
    fn options(&self, named: &NamedGraph) -> Result<Options> {
        let method = match self.method {
            MethodArg::Fast => Method::Fast,
            MethodArg::Paper => Method::Paper,
            MethodArg::Ftrs => Method::Ftrs,
            MethodArg::Forests => Method::Forests,
        };
        let mut options = self.search.options().method(method);
        if let Some(name) = &self.search.keep {
            options.keep = named.marked(name).context("--keep")?;
        }
        if let Some(name) = &self.search.cost {
            options.costs = Some(named.costs(name).context("--cost")?);
        }
        Ok(options)
    }

    pub fn run(self, console: &Console) -> Result<Answer> {
        let inputs: Vec<_> =
            [self.graph.as_path()].into_iter().chain(self.promise.inputs()).collect();
        self.output.check(&inputs, console)?;
        self.report.check(&inputs, self.output.file())?;
        let named = self.reading.read(&self.graph, console)?;
        let Stated { promise, groups } = self.promise.resolve(&named, console)?;
        let options = self.options(&named)?;
        let mut writing = self.output.options().mark(self.mark);
        writing.no_formula_guard = self.reading.no_formula_guard;
        writing.source = promise.sources.first().copied();
        writing.format_for(&named, self.output.file())?;

        let start = Instant::now();
        let search = || ftflow::sparsify_with(named.graph(), &promise, &options, console);
        let preserver = self.search.run(console, search)?;
        let seconds = start.elapsed().as_secs_f64();

        let written = self.output.write(&named, Some(&preserver.edges), &writing, console);
        let page =
            |title: &str| Ok(report_html(title, &named, &promise, &groups, &preserver, console)?);
        self.report.write(&self.graph, written, page, console)?;
        console.summary(&named.summary(&promise, &preserver));
        let mut json = json!({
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
        fields::add_stretch(&mut json, &named, &promise, preserver.stretch);
        console.result(&json, "")?;
        Ok(Answer::Yes)
    }
}
