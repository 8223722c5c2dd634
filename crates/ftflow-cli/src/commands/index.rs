//! `ftflow index`

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use ftflow::{Disjoint, Failure, Index, IndexForm, IndexOptions, Node};
use ftflow_formats::{NamedGraph, NamedIndex, check_output, counted, grouped};
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::args::{ModelArgs, ReadArgs, StrengthArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow index links.csv --flow 2 --faults 2 -o links.ftx
  ftflow query links.ftx --from Oslo --to Bergen --fail Oslo Hamar

  ftflow index links.csv --per-source --shard 1/2 -o part1.ftx
  ftflow index links.csv --per-source --shard 2/2 -o part2.ftx
  ftflow index --merge part1.ftx part2.ftx -o all.ftx";

/// Prepare a graph for many queries between any two nodes
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, or - for standard input
    #[arg(required_unless_present = "merge")]
    graph: Option<PathBuf>,

    /// The index file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    strength: StrengthArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// Build the paper's oracle, a preserver for each source; it refuses queries beyond λ and k
    #[arg(long)]
    per_source: bool,

    /// Build for this source only; may be repeated [default: all nodes]
    #[arg(
        short,
        long = "source",
        value_name = "NODE",
        requires = "per_source",
        allow_negative_numbers = true
    )]
    sources: Vec<String>,

    /// Build for the sources in this file only, one a line
    #[arg(long = "sources", value_name = "FILE", requires = "per_source")]
    sources_file: Option<PathBuf>,

    /// Deal the sources into N parts, and build the Ith
    #[arg(long, value_name = "I/N", requires = "per_source", value_parser = shard)]
    shard: Option<(usize, usize)>,

    /// Join per-source indexes of the same graph and options
    #[arg(long, value_name = "PART", num_args = 1.., conflicts_with_all = ["graph", "StrengthArgs", "ModelArgs", "ReadArgs", "sources", "sources_file", "shard"])]
    merge: Vec<PathBuf>,

    #[command(flatten)]
    reading: ReadArgs,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    let valid = numbers.filter(|&(part, parts)| (1..=parts).contains(&part));
    valid.ok_or("give a part from 1 and the number of parts, as in 2/8".into())
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        ensure!(self.output != Path::new("-"), "an index is read in place; give -o a file");
        let inputs = self.graph.iter().chain(&self.sources_file).chain(&self.merge);
        check_output(&self.output, &inputs.map(PathBuf::as_path).collect::<Vec<_>>())?;
        NamedIndex::check_path(&self.output)?;
        let named = self.graph.as_ref().map(|path| self.reading.read(path, console)).transpose()?;
        let start = Instant::now();
        let index = match named {
            Some(named) => self.build(&named, console)?,
            None => {
                let parts: Vec<_> =
                    self.merge.iter().map(NamedIndex::open).collect::<Result<_, _>>()?;
                NamedIndex::from_index(Index::merge(parts.iter().map(NamedIndex::index))?)?
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        index.save(&self.output, console)?;
        let (mut json, text) = describe(&index)?;
        json["seconds"] = seconds.into();
        console.summary(&text);
        console.result(&json, "")?;
        Ok(Answer::Yes)
    }

    fn build(&self, named: &NamedGraph, console: &Console) -> Result<NamedIndex> {
        let form = match self.per_source {
            true => IndexForm::PerSource(Some(self.sources(named, console)?)),
            false => IndexForm::Hubs,
        };
        let options = IndexOptions::new().flow(self.strength.flow).faults(self.strength.faults);
        self.model.index(named, options.form(form), console)
    }

    fn sources(&self, named: &NamedGraph, console: &Console) -> Result<Vec<Node>> {
        let sources: Result<Vec<Node>, _> = self.sources.iter().map(|it| named.node(it)).collect();
        let mut sources = sources.context("--source")?;
        if let Some(path) = &self.sources_file {
            sources.extend(named.read_nodes(path, console)?);
        } else if sources.is_empty() {
            sources.extend(0..named.graph().node_count() as Node);
        }
        let (part, parts) = self.shard.unwrap_or((1, 1));
        Ok(sources.into_iter().skip(part - 1).step_by(parts).collect())
    }
}

/// `ftflow info` on an index, which checks all of it.
pub fn info(path: &Path, console: &Console) -> Result<()> {
    let index = NamedIndex::open(path)?;
    index.index().check().with_context(|| path.display().to_string())?;
    let (json, text) = describe(&index)?;
    Ok(console.result(&json, &format!("{text}\nEvery block matches its checksum."))?)
}

fn describe(index: &NamedIndex) -> Result<(Value, String)> {
    let (info, bytes) = (index.index().info(), index.index().as_bytes().len());
    let (capacity, groups) = (index.capacity_name()?, index.groups()?.len());
    let (directed, kind) = match info.links {
        0 => ("yes", "a directed"),
        links if links == info.edges => ("no", "an undirected"),
        _ => ("mixed", "a mixed"),
    };
    let failure = match info.failure {
        Failure::Unit => "unit",
        Failure::Node => "node",
        _ => "link",
    };
    let disjoint = if info.disjoint == Disjoint::Nodes { "nodes" } else { "edges" };
    let json = json!({
        "format": "index",
        "nodes": info.nodes,
        "edges": info.edges,
        "directed": directed,
        "capacity": capacity,
        "per_source": info.sources.is_some(),
        "sources": info.sources.unwrap_or(info.nodes),
        "flow": info.flow,
        "faults": info.faults,
        "failure": failure,
        "disjoint": disjoint,
        "risk_groups": groups,
        "bytes": bytes,
    });
    let mut holds = format!(
        "An index of {} bytes for {kind} graph of {} and {}",
        grouped(bytes as u64),
        counted(info.nodes as u64, "node"),
        counted(info.edges as u64, "edge")
    );
    holds.extend(capacity.map(|name| format!(", with the capacities of {name:?}")));
    holds.extend((groups > 0).then(|| format!(", in {}", counted(groups as u64, "risk group"))));
    let (flow, faults) = (info.flow, info.faults);
    let answers = match info.sources {
        Some(sources) => format!(
            "It has a preserver for each of {}, and refuses queries beyond that.",
            counted(sources as u64, "source")
        ),
        None => "It answers any query exactly, and those within these bounds fastest.".into(),
    };
    let built =
        format!("--flow {flow} --faults {faults} --failure {failure} --disjoint {disjoint}");
    Ok((json, format!("{holds}.\nBuilt for {built}.\n{answers}")))
}
