//! `ftflow augment`

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use ftflow_formats::Extended;
use ftflow_report::added_report_html;
use serde_json::json;

use crate::answer::Answer;
use crate::args::{OutputArgs, PromiseArgs, ReadArgs, ReportArgs, SearchArgs, Stated};
use crate::console::Console;
use crate::fields;

const EXAMPLES: &str = "\
Examples:
  The cheapest of the offered links with which every city survives one cut:
    ftflow augment links.csv --undirected -s Oslo --candidates offers.csv --cost price -o new.csv
  The same for all pairs, from straight lines to each city's five nearest:
    ftflow augment map.graphml --all-pairs --nearest 5 -o new.csv --report report.html

Only the new edges are written. --cost and --keep name attributes of the candidates.";

/// Choose edges to add, such that the graph keeps the promise as well as with all candidates
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, or - for standard input
    graph: PathBuf,

    /// The edges that might be added, in any format
    #[arg(long, value_name = "FILE", required_unless_present = "nearest")]
    candidates: Option<PathBuf>,

    /// Instead, offer an edge from each node to its N nearest by position, at the cost of its length
    #[arg(long, value_name = "N", conflicts_with_all = ["candidates", "cost", "keep"], value_parser = how_many, allow_negative_numbers = true)]
    nearest: Option<NonZeroUsize>,

    #[command(flatten)]
    promise: PromiseArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

fn how_many(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("give a whole number, at least 1"))
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let files = [&self.graph].into_iter().chain(&self.candidates).map(PathBuf::as_path);
        let inputs: Vec<_> = files.chain(self.promise.inputs()).collect();
        self.output.check(&inputs, console)?;
        self.report.check(&inputs, self.output.file())?;
        let extended = self.read(console)?;
        let (whole, candidates) = (extended.whole(), extended.candidates());
        let Stated { promise, groups } = self.promise.resolve_extended(&extended, console)?;
        let mut options = self.search.options();
        options.costs = extended.costs(self.search.cost.as_deref()).context("--cost")?;
        if let Some(name) = &self.search.keep {
            options.keep = extended.marked(name).context("--keep")?;
        }
        let mut writing = self.output.options();
        writing.no_formula_guard = self.reading.no_formula_guard;
        writing.source = promise.sources.first().copied();
        writing.format_for(whole, self.output.file())?;

        let start = Instant::now();
        let search =
            || ftflow::augment_with(whole.graph(), &candidates, &promise, &options, console);
        let plan = self.search.run(console, search)?;
        let seconds = start.elapsed().as_secs_f64();

        let written = self.output.write(whole, Some(&plan.added), &writing, console);
        let page = |title: &str| {
            Ok(added_report_html(title, whole, &promise, &groups, &candidates, &plan, console)?)
        };
        self.report.write(&self.graph, written, page, console)?;
        console.summary(&whole.summary_of_added(&promise, candidates.len(), &plan));
        let mut json = json!({
            "nodes": whole.graph().node_count(),
            "edges": whole.graph().edge_count() - candidates.len(),
            "candidates": candidates.len(),
            "added": plan.added.len(),
            "lower_bound": plan.lower_bound,
            "optimal": plan.optimal,
            "cost": plan.cost,
            "cost_bound": plan.cost_bound,
            "exposed": plan.exposed.len(),
            "exposed_nodes": plan.exposed.iter().map(|&node| whole.name(node)).collect::<Vec<_>>(),
            "promise": whole.describe_promise(&promise),
            "seconds": seconds,
        });
        fields::add_stretch(&mut json, whole, &promise, plan.stretch);
        console.result(&json, "")?;
        Ok(Answer::Yes)
    }

    fn read(&self, console: &Console) -> Result<Extended> {
        let (network, options) = (self.reading.read(&self.graph, console)?, self.reading.options());
        let extended = match (&self.candidates, self.nearest) {
            (Some(path), _) => {
                let candidates = network.read_candidates(path, &options, console)?;
                console.notes(candidates.notes());
                network.with_candidates(candidates)?
            }
            (None, count) => {
                let count = count.map_or(0, NonZeroUsize::get);
                network.with_nearest(count, options.default_capacity).context("--nearest")?
            }
        };
        console.notes(extended.whole().notes());
        Ok(extended)
    }
}
