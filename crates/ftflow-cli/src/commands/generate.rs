//! `ftflow generate`

use anyhow::Result;
use ftflow::Node;
use ftflow::instances::{self, Instance};
use ftflow_formats::{NamedGraph, counted};
use serde_json::json;

use crate::answer::Answer;
use crate::args::{self, OutputArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Example:
  ftflow generate lower-bound --nodes 1000 --flow 2 --faults 3 -o tight.txt
  ftflow sparsify tight.txt -s s --flow 2 --faults 3 --json";

/// Make a graph of the paper
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    family: Family,
}

#[derive(Debug, clap::Subcommand)]
enum Family {
    /// The tight family, of which every preserver keeps all edges; its source is called s
    #[command(after_help = EXAMPLES)]
    LowerBound {
        /// The number of nodes
        #[arg(long, value_name = "N", value_parser = args::count, allow_negative_numbers = true)]
        nodes: u64,

        #[command(flatten)]
        strength: args::StrengthArgs,

        #[command(flatten)]
        output: OutputArgs,
    },
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let Family::LowerBound { nodes, strength, output } = self.family;
        output.check(&[], console)?;
        write(&instances::lower_bound(nodes, strength.flow, strength.faults)?, &output, console)
    }
}

/// The graph of `instance`, with its names.
pub fn named(instance: &Instance) -> Result<NamedGraph> {
    let names = (0..instance.graph.node_count() as Node).map(|node| instance.name(node));
    Ok(NamedGraph::new(instance.graph.clone(), names)?)
}

/// Writes `instance`, and says how to use it.
pub fn write(instance: &Instance, output: &OutputArgs, console: &Console) -> Result<Answer> {
    let Instance { graph, promise, .. } = instance;
    let mut options = output.options();
    options.source = Some(promise.sources[0]);
    output.write(&named(instance)?, None, &options, console)?;
    let (nodes, edges) = (graph.node_count(), graph.edge_count());
    let (source, flow, faults) = (instance.name(promise.sources[0]), promise.flow, promise.faults);
    console.summary(&format!(
        "Made {} and {}, for -s {source} --flow {flow} --faults {faults}.",
        counted(nodes as u64, "node"),
        counted(edges as u64, "edge")
    ));
    let json =
        json!({ "nodes": nodes, "edges": edges, "source": source, "flow": flow, "faults": faults });
    console.result(&json, "")?;
    Ok(Answer::Yes)
}
