//! `ftflow explain`

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use ftflow::Fault;
use serde_json::json;

use crate::answer::Answer;
use crate::args::{PromiseArgs, ReadArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Example:
  ftflow explain links.csv kept.csv -s Oslo --flow 2 --edge Bergen Stavanger

Of several kept edges from U to V, the first that is needed is explained.";

/// Show the failures under which a kept edge is needed, or say that it is spare
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The whole graph, or - for standard input
    graph: PathBuf,

    /// The subgraph, in any format, or - for standard input
    kept: PathBuf,

    /// The two ends of the kept edge
    #[arg(long, required = true, num_args = 2, value_names = ["U", "V"], action = clap::ArgAction::Set, allow_negative_numbers = true)]
    edge: Vec<String>,

    #[command(flatten)]
    promise: PromiseArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let (named, kept) = self.reading.read_pair(&self.graph, &self.kept, console)?;
        let stated = self.promise.resolve(&named, console)?;
        let mut copies = named.edges(&self.edge[0], &self.edge[1]).context("--edge")?;
        let shown = named.describe_edge(copies[0]);
        copies.retain(|edge| kept.binary_search(edge).is_ok());
        if copies.is_empty() {
            bail!("--edge: {shown} is in the graph, but is not kept in {}", self.kept.display());
        }
        for edge in copies {
            let why = ftflow::explain_with(named.graph(), &kept, edge, &stated.promise, console)?;
            let Some(example) = why else { continue };
            let mut json = stated.example_json(&named, &example);
            json["needed"] = true.into();
            let text = format!(
                "{} is needed. {} without it.",
                named.describe_fault(Fault::Edge(edge), &[]),
                named.describe_counterexample(&example, &stated.groups),
            );
            console.result(&json, &text)?;
            return Ok(Answer::Yes);
        }
        let text = format!("{shown} is spare: the promise does not depend on it.");
        console.result(&json!({ "needed": false }), &text)?;
        Ok(Answer::Yes)
    }
}
