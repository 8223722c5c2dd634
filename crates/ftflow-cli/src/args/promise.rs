//! What is promised, to whom, and against which faults.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use ftflow::{Disjoint, Failure, IndexOptions, Node, Promise};
use ftflow_formats::{Extended, NamedGraph, NamedIndex, RiskGroups};

use super::numbers;
use super::routes::RouteArgs;
use crate::console::Console;

/// Any promise.
#[derive(Debug, clap::Args)]
pub struct PromiseArgs {
    #[command(flatten)]
    flows: FlowArgs,

    #[command(flatten)]
    pairs: PairArgs,

    #[command(flatten)]
    routes: RouteArgs,
}

/// A promise of flows from sources.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Promise")]
pub struct FlowArgs {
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

/// Promises without a source.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Promise")]
struct PairArgs {
    /// Promise from every node to every other, or among the targets; one pair at a time
    #[arg(long, conflicts_with = "sources")]
    all_pairs: bool,

    /// Promise for each pair in this table of from, to and perhaps its own flow, or for the demands
    /// of an SNDlib file; one pair at a time
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "all_pairs", "targets", "targets_file"])]
    pairs: Option<PathBuf>,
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

    /// The risk groups that `find` gives for the attribute, if one was named.
    fn groups(
        &self,
        find: impl FnOnce(&str) -> Result<RiskGroups, ftflow_formats::Error>,
        console: &Console,
    ) -> Result<RiskGroups> {
        let groups =
            self.risk_groups().map(find).transpose().context("--risk-groups")?.unwrap_or_default();
        console.notes(&groups.notes);
        Ok(groups)
    }

    fn with_groups(&self, promise: Promise, groups: RiskGroups) -> Stated {
        let promise = promise.failure(self.failure()).disjoint(self.disjoint().unwrap_or_default());
        Stated { promise: promise.risk_groups(groups.edges), groups: groups.names }
    }

    /// Adds the failure model to `promise`.
    pub fn apply(&self, promise: Promise, named: &NamedGraph, console: &Console) -> Result<Stated> {
        Ok(self.with_groups(promise, self.groups(|name| named.risk_groups(name), console)?))
    }

    /// Builds an index of `named` for the failure model.
    pub fn index(
        &self,
        named: &NamedGraph,
        options: IndexOptions,
        console: &Console,
    ) -> Result<NamedIndex> {
        let groups = self.groups(|name| named.risk_groups(name), console)?;
        let options = options.failure(self.failure()).disjoint(self.disjoint().unwrap_or_default());
        Ok(NamedIndex::build(named, options.risk_groups(groups.edges), &groups.names, console)?)
    }
}

impl PromiseArgs {
    /// The files that these arguments read, which no output may replace.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.flows.input().into_iter().chain(self.pairs.pairs.as_deref())
    }

    /// Looks the names up in `named`.
    pub fn resolve(&self, named: &NamedGraph, console: &Console) -> Result<Stated> {
        let promise = self.routes.apply(self.owed(named, console)?, |name| named.lengths(name))?;
        self.flows.model.apply(promise, named, console)
    }

    /// Looks them up in a network with candidates.
    pub fn resolve_extended(&self, extended: &Extended, console: &Console) -> Result<Stated> {
        let (promise, model) = (self.owed(extended.whole(), console)?, &self.flows.model);
        let promise = self.routes.apply(promise, |name| extended.lengths(name))?;
        let note = self.routes.length.as_ref().and_then(|name| extended.note_on_lengths(name));
        console.notes(note.as_slice());
        Ok(model.with_groups(promise, model.groups(|name| extended.risk_groups(name), console)?))
    }

    /// Who is owed which flow.
    fn owed(&self, named: &NamedGraph, console: &Console) -> Result<Promise> {
        let Self { flows, pairs, .. } = self;
        if let Some(path) = &pairs.pairs {
            let listed = named.read_pairs(path, console)?;
            console.notes(&listed.notes);
            return Ok(flows.strength.apply(Promise::for_pairs(listed.pairs)));
        }
        let promise = if pairs.all_pairs { Promise::all_pairs() } else { flows.sources(named)? };
        let promise = flows.for_targets(promise, named, console)?;
        let is_alone = pairs.all_pairs && promise.targets.as_ref().is_some_and(|it| it.len() < 2);
        ensure!(!is_alone, "--all-pairs needs two targets or more; leave them out for all nodes");
        Ok(promise)
    }
}

impl FlowArgs {
    /// The file that these arguments read, which no output may replace.
    pub fn input(&self) -> Option<&Path> {
        self.targets_file.as_deref()
    }

    /// Looks the names up in `named`.
    pub fn resolve(&self, named: &NamedGraph, console: &Console) -> Result<Stated> {
        let promise = self.for_targets(self.sources(named)?, named, console)?;
        self.model.apply(promise, named, console)
    }

    fn sources(&self, named: &NamedGraph) -> Result<Promise> {
        let mut sources = nodes(named, &self.sources).context("--source")?;
        if sources.is_empty() {
            sources.extend(named.sources());
            ensure!(!sources.is_empty(), "name the source with -s NODE");
        }
        Ok(Promise::from_sources(distinct(sources)))
    }

    /// Adds the targets, λ and k to `promise`.
    fn for_targets(
        &self,
        mut promise: Promise,
        named: &NamedGraph,
        console: &Console,
    ) -> Result<Promise> {
        let mut targets = nodes(named, &self.targets).context("--target")?;
        if let Some(path) = &self.targets_file {
            targets.extend(named.read_nodes(path, console)?);
        }
        promise.targets = if targets.is_empty() {
            named.targets(&promise.sources)
        } else {
            Some(distinct(targets))
        };
        Ok(self.strength.apply(promise))
    }
}

impl StrengthArgs {
    fn apply(&self, promise: Promise) -> Promise {
        promise.flow(self.flow).faults(self.faults)
    }
}

fn nodes(named: &NamedGraph, names: &[String]) -> Result<Vec<Node>> {
    names.iter().map(|name| Ok(named.node(name)?)).collect()
}

fn distinct(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut seen = std::collections::HashSet::new();
    nodes.retain(|&node| seen.insert(node));
    nodes
}
