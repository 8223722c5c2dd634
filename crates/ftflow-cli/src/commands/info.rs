//! `ftflow info`

use std::path::PathBuf;

use anyhow::Result;
use ftflow::{Edge, Node};
use ftflow_formats::{Attribute, Direction, NamedGraph, NamedIndex, grouped};
use serde_json::json;

use super::index;
use crate::answer::Answer;
use crate::args::ReadArgs;
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow info backbone.graphml
  ftflow info routes.csv.gz --columns 3,5 --json";

/// Say how a file is read: its format, its counts, and each choice made
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, an index to check in full, or - for standard input
    graph: PathBuf,

    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        if NamedIndex::is_at(&self.graph) {
            index::info(&self.graph, console)?;
        } else {
            describe(&self.reading.read(&self.graph, console)?, console)?;
        }
        Ok(Answer::Yes)
    }
}

fn describe(named: &NamedGraph, console: &Console) -> Result<()> {
    let graph = named.graph();
    let (nodes, edges) = (graph.node_count(), graph.edge_count());
    let loops = (0..edges as Edge).map(|edge| graph.ends(edge)).filter(|(a, b)| a == b).count();
    let directed = match named.direction() {
        Direction::Directed => "yes",
        Direction::Undirected => "no",
        Direction::Mixed => "mixed",
    };
    let [on_nodes, on_edges] = [named.node_attributes(), named.edge_attributes()]
        .map(|attributes| attributes.iter().map(Attribute::name).collect::<Vec<_>>());
    let capacity = named.capacity_attribute().map(Attribute::name);
    let [source, sink] = [named.source(), named.sink()].map(|node| node.map(|it| named.name(it)));
    let names = |nodes: &[Node]| nodes.iter().map(|&node| named.name(node)).collect::<Vec<_>>();
    let sources = names(named.sources());
    let targets = named.targets(named.sources()).map(|targets| names(&targets));
    let choices: serde_json::Map<_, _> =
        named.choices().map(|(topic, choice)| (topic.replace(' ', "_"), choice.into())).collect();
    let json = json!({
        "format": named.format().name(),
        "nodes": nodes,
        "edges": edges,
        "directed": directed,
        "loops": loops,
        "capacity": capacity,
        "source": source,
        "sink": sink,
        "sources": sources,
        "targets": targets,
        "demands": named.demands().len(),
        "node_attributes": on_nodes,
        "edge_attributes": on_edges,
        "choices": choices,
    });

    let quote = |name: &str| format!("{name:?}");
    let list = |names: &[&str]| names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ");
    let several =
        |count: usize, least| if count < least { String::new() } else { grouped(count as u64) };
    let mut rows = vec![
        ("format", named.format().to_string()),
        ("nodes", grouped(nodes as u64)),
        ("edges", grouped(edges as u64)),
        ("loops", grouped(loops as u64)),
        ("directed", directed.into()),
    ];
    rows.extend(named.choices().map(|(topic, choice)| (topic, choice.into())));
    rows.extend([
        ("capacity", capacity.map_or("1 for each edge".into(), quote)),
        ("source", source.map(quote).unwrap_or_default()),
        ("sources", several(sources.len(), 2)),
        ("targets", several(targets.map_or(0, |targets| targets.len()), 1)),
        ("demands", several(named.demands().len(), 1)),
        ("sink", sink.map(quote).unwrap_or_default()),
        ("node attributes", list(&on_nodes)),
        ("edge attributes", list(&on_edges)),
    ]);
    rows.retain(|(_, value)| !value.is_empty());
    let lines: Vec<_> = rows.iter().map(|(topic, value)| format!("{topic:<17}{value}")).collect();
    Ok(console.result(&json, &lines.join("\n"))?)
}
