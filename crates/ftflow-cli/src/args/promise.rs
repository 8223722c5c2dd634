//! What is promised, to whom, and against which faults.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ValueEnum;
use ftflow::{Counterexample, Disjoint, Failure, Fault, IndexOptions, Node, Promise};
use ftflow_formats::{NamedGraph, NamedIndex, RiskGroups};
use serde_json::{Value, json};

use super::numbers;
use crate::console::Console;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Promise")]
pub struct PromiseArgs {
    /// The source; repeat it for several that act as one [default: the file's own]
    #[arg(short, long = "source", value_name = "NODE", allow_negative_numbers = true)]
    sources: Vec<String>,

    #[command(flatten)]
    strength: StrengthArgs,

    #[command(flatten)]
    model: ModelArgs,

    /// Promise only for this node; may be repeated [default: a Steiner file's terminals, else
    /// all nodes]
    #[arg(long = "target", value_name = "NODE", allow_negative_numbers = true)]
    targets: Vec<String>,

    /// Promise only for the nodes in this file, one a line
    #[arg(long = "targets", value_name = "FILE")]
    targets_file: Option<PathBuf>,
}

/// λ and k.
#[derive(Debug, clap::Args)]
pub struct StrengthArgs {
    /// The flow to keep: paths that share no edge, or units of capacity
    #[arg(long, value_name = "λ", default_value = "1", value_parser = numbers::flow, allow_negative_numbers = true)]
    pub flow: u64,

    /// The number of failures to survive
    #[arg(short = 'k', long, value_name = "k", default_value = "1", value_parser = numbers::count, allow_negative_numbers = true)]
    pub faults: u64,
}

/// The failure model.
#[derive(Debug, clap::Args)]
pub struct ModelArgs {
    /// What one fault takes
    #[arg(long, value_enum, default_value = "link")]
    failure: FailureArg,

    /// What paths may not share [default: edges]
    #[arg(long, value_enum)]
    disjoint: Option<DisjointArg>,

    /// A column or attribute of group names, split by ";": each group also fails as one fault
    #[arg(long, value_name = "NAME")]
    risk_groups: Option<String>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FailureArg {
    /// A whole edge
    Link,
    /// One unit of an edge's capacity
    Unit,
    /// A node other than a source or the target
    Node,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum DisjointArg {
    /// Edges
    Edges,
    /// Nodes; a fault is then a node or an edge
    Nodes,
}

/// A promise, with the names of its risk groups.
pub struct Stated {
    pub promise: Promise,
    pub groups: Vec<String>,
}

impl ModelArgs {
    /// What one fault takes.
    pub fn failure(&self) -> Failure {
        match self.failure {
            FailureArg::Link => Failure::Link,
            FailureArg::Unit => Failure::Unit,
            FailureArg::Node => Failure::Node,
        }
    }

    /// What paths may not share, if the user has said so.
    pub fn disjoint(&self) -> Option<Disjoint> {
        self.disjoint.map(|disjoint| match disjoint {
            DisjointArg::Edges => Disjoint::Edges,
            DisjointArg::Nodes => Disjoint::Nodes,
        })
    }

    /// The attribute that holds the risk groups, if any were asked for.
    pub fn risk_groups(&self) -> Option<&str> {
        self.risk_groups.as_deref()
    }

    fn groups(&self, named: &NamedGraph, console: &Console) -> Result<RiskGroups> {
        let groups = self.risk_groups.as_ref().map(|name| named.risk_groups(name));
        let groups = groups.transpose().context("--risk-groups")?.unwrap_or_default();
        console.notes(&groups.notes);
        Ok(groups)
    }

    /// Adds the failure model to `promise`.
    pub fn apply(&self, promise: Promise, named: &NamedGraph, console: &Console) -> Result<Stated> {
        let groups = self.groups(named, console)?;
        let promise = promise.failure(self.failure()).disjoint(self.disjoint().unwrap_or_default());
        Ok(Stated { promise: promise.risk_groups(groups.edges), groups: groups.names })
    }

    /// Builds an index of `named` for the failure model.
    pub fn index(
        &self,
        named: &NamedGraph,
        options: IndexOptions,
        console: &Console,
    ) -> Result<NamedIndex> {
        let groups = self.groups(named, console)?;
        let options = options.failure(self.failure()).disjoint(self.disjoint().unwrap_or_default());
        Ok(NamedIndex::build(named, options.risk_groups(groups.edges), &groups.names, console)?)
    }
}

impl PromiseArgs {
    /// The file that these arguments read, which no output may replace.
    pub fn input(&self) -> Option<&Path> {
        self.targets_file.as_deref()
    }

    /// Looks the names up in `named`.
    pub fn resolve(&self, named: &NamedGraph, console: &Console) -> Result<Stated> {
        let nodes = |names: &[String]| -> Result<Vec<Node>, _> {
            names.iter().map(|name| named.node(name)).collect()
        };
        let mut sources = nodes(&self.sources).context("--source")?;
        if sources.is_empty() {
            sources.extend(named.sources());
            anyhow::ensure!(!sources.is_empty(), "name the source with -s NODE");
        }
        let own_targets = named.targets(&sources);
        let mut promise = Promise::from_sources(distinct(sources))
            .flow(self.strength.flow)
            .faults(self.strength.faults);
        let mut targets = nodes(&self.targets).context("--target")?;
        if let Some(path) = &self.targets_file {
            targets.extend(named.read_nodes(path, console)?);
        }
        if !targets.is_empty() {
            promise = promise.targets(distinct(targets));
        } else if let Some(targets) = own_targets {
            promise = promise.targets(targets);
        }
        self.model.apply(promise, named, console)
    }
}

fn distinct(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut seen = std::collections::HashSet::new();
    nodes.retain(|&node| seen.insert(node));
    nodes
}

impl Stated {
    /// The JSON fields of a counterexample.
    pub fn example_json(&self, named: &NamedGraph, example: &Counterexample) -> Value {
        let mut json = self.faults_json(named, &example.failed);
        json["target"] = named.name(example.target).into();
        json["flow_in_graph"] = example.flow_in_graph.into();
        json["flow_in_kept"] = example.flow_in_kept.into();
        json
    }

    /// The JSON fields that list `faults`.
    pub fn faults_json(&self, named: &NamedGraph, faults: &[Fault]) -> Value {
        /// Past this many entries for one edge, only `failed_units` has the true number.
        const MOST_REPEATS: u64 = 1 << 16;
        let ends = |edge| <[Node; 2]>::from(named.graph().ends(edge)).map(|node| named.name(node));
        let (mut failed, mut units, mut nodes, mut groups) = (vec![], vec![], vec![], vec![]);
        for &fault in faults {
            match fault {
                Fault::Edge(edge) => failed.push(edge),
                Fault::Units(edge, count) => {
                    failed.extend((0..count.min(MOST_REPEATS)).map(|_| edge));
                    units.push(json!({ "edge": ends(edge), "units": count }));
                }
                Fault::Node(node) => nodes.push(named.name(node)),
                Fault::Group(group) => groups.push(&self.groups[group as usize]),
                _ => {}
            }
        }
        json!({
            "failed": failed.iter().map(|&edge| ends(edge)).collect::<Vec<_>>(),
            "failed_positions": failed,
            "failed_units": units,
            "failed_nodes": nodes,
            "failed_groups": groups,
        })
    }
}
