//! `ftflow verify`

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use ftflow_formats::counted;
use serde_json::json;

use crate::answer::Answer;
use crate::args::{PromiseArgs, ReadArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow verify links.csv kept.csv -s Oslo --flow 2 --faults 1
  ftflow verify links.csv kept.csv -s Oslo --flow 2 --faults 1 --independent
  ftflow verify map.graphml kept.gml -s Oslo --failure node --json

The exit status is 0 if KEPT keeps the promise, and 1 if it does not.";

/// Decide exactly whether a subgraph keeps every node's flow after any k failures
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The whole graph, or - for standard input
    graph: PathBuf,

    /// The subgraph, in any format, or - for standard input
    kept: PathBuf,

    /// Decide with the plain checker, which shares no code with sparsify and may be far slower
    #[arg(long)]
    independent: bool,

    #[command(flatten)]
    promise: PromiseArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let (named, kept) = self.reading.read_pair(&self.graph, &self.kept, console)?;
        let stated = self.promise.resolve(&named, console)?;
        let start = Instant::now();
        let verify =
            if self.independent { ftflow::verify_independent_with } else { ftflow::verify_with };
        let example = verify(named.graph(), &kept, &stated.promise, console)?;
        let seconds = start.elapsed().as_secs_f64();

        let promise = named.describe_promise(&stated.promise);
        let (mut json, mut text) = match &example {
            None => {
                let count = counted(kept.len() as u64, named.edge_word());
                (json!({}), format!("Valid: the subgraph of {count} keeps the promise.\n{promise}"))
            }
            Some(example) => (
                stated.example_json(&named, example),
                format!("Not valid. {}.", named.describe_counterexample(example, &stated.groups)),
            ),
        };
        if self.independent {
            text += "\nDecided by the independent checker.";
        }
        json["valid"] = example.is_none().into();
        json["kept"] = kept.len().into();
        json["promise"] = promise.into();
        json["independent"] = self.independent.into();
        json["seconds"] = seconds.into();
        console.result(&json, &text)?;
        Ok(if example.is_none() { Answer::Yes } else { Answer::No })
    }
}
