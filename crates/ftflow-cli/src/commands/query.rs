//! `ftflow query`

use std::fmt;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ftflow::{Cut, CutSide, Failure, Fault, Flow, IndexForm, IndexOptions, Node, Progress, Query};
use ftflow_formats::NamedIndex;
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::args::{self, ModelArgs, ReadArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow query links.csv --from Oslo --to Bergen --fail Oslo Hamar --paths
  ftflow query links.csv --capacity gbps --from Oslo --to Bergen --fail-node Hamar --cut nearest
  ftflow query links.csv --from Oslo --to Bergen --flow 2 --paths --length km
  ftflow query links.ftx --batch questions.txt > answers.txt";

/// Print the flow from one node to another after some failures
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, an index, or - for standard input
    graph: PathBuf,

    /// The source; repeat it for several that act as one [default: the file's own]
    #[arg(long, short = 's', alias = "source", value_name = "X", allow_negative_numbers = true)]
    from: Vec<String>,

    /// The target [default: a DIMACS file's own]
    #[arg(long, alias = "target", value_name = "Y", allow_negative_numbers = true)]
    to: Option<String>,

    /// Answer a file of queries, one a line: X Y U1 V1 U2 V2 ..., or with --failure node
    /// X Y V1 V2 ...; - for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to", "paths", "cut"])]
    batch: Option<PathBuf>,

    /// The most flow to look for [default: no cap; on an index, the flow it was built for]
    #[arg(long, value_name = "λ", value_parser = args::flow, allow_negative_numbers = true)]
    flow: Option<u64>,

    /// Look for all the flow there is, on an index too
    #[arg(long, conflicts_with = "flow")]
    uncapped: bool,

    /// The faults a line to prepare for in a batch on a graph file; it changes only the speed
    #[arg(short = 'k', long, value_name = "k", default_value = "2", value_parser = args::count, allow_negative_numbers = true)]
    faults: u64,

    /// Also print the paths of the flow
    #[arg(long)]
    paths: bool,

    /// Choose the paths of least total length, by this column or attribute, or hops, or coordinates
    #[arg(long, value_name = "NAME", requires = "paths")]
    length: Option<String>,

    /// Also print the minimum cut that is nearest to the source, or farthest from it
    #[arg(long, value_enum)]
    cut: Option<CutArg>,

    #[command(flatten)]
    failed: FaultArgs,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum CutArg {
    Nearest,
    Farthest,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Failures (each may be repeated)")]
struct FaultArgs {
    /// Take out one edge from U to V, the largest first; with --failure unit, one unit of it
    #[arg(long, num_args = 2, value_names = ["U", "V"], allow_negative_numbers = true)]
    fail: Vec<String>,

    /// Take N units of capacity off the edges from U to V
    #[arg(long, num_args = 3, value_names = ["U", "V", "N"], allow_negative_numbers = true)]
    reduce: Vec<String>,

    /// Take out a node, with its edges
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    fail_node: Vec<String>,

    /// Take out every edge of a group of --risk-groups
    #[arg(long, value_name = "GROUP", allow_negative_numbers = true)]
    fail_group: Vec<String>,
}

impl FaultArgs {
    fn apply(&self, index: &NamedIndex, failure: Failure, query: &mut Query) -> Result<()> {
        let mut fail = |from: &str, to: &str, units| {
            index.fail(query, (index.node(from)?, index.node(to)?), units)
        };
        for [from, to] in self.fail.as_chunks().0 {
            fail(from, to, (failure == Failure::Unit).then_some(1)).context("--fail")?;
        }
        for [from, to, units] in self.reduce.as_chunks().0 {
            let units = args::count(units)
                .map_err(anyhow::Error::msg)
                .context(format!("--reduce {from} {to} {units}"))?;
            fail(from, to, Some(units)).context("--reduce")?;
        }
        for name in &self.fail_node {
            query.failed.push(Fault::Node(index.node(name).context("--fail-node")?));
        }
        for name in &self.fail_group {
            query.failed.push(index.group(name).context("--fail-group")?);
        }
        Ok(())
    }
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let stdin = Path::new("-");
        let both_piped = self.graph == stdin && self.batch.as_deref() == Some(stdin);
        ensure!(!both_piped, "only one of GRAPH and --batch can be standard input");
        let stored = NamedIndex::is_at(&self.graph);
        let (index, lengths) =
            if stored { (self.open(console)?, None) } else { self.read(console)? };
        let info = index.index().info();
        let mut query = Query::new(0, 0).disjoint(self.model.disjoint().unwrap_or(info.disjoint));
        query.lengths = lengths;
        query.flow = self.flow.or((stored && !self.uncapped).then_some(info.flow));
        // A number too large to hold has been read as the largest, and caps nothing.
        query.flow.take_if(|limit| *limit == u64::MAX && info.sources.is_none());
        self.failed.apply(&index, self.model.failure(), &mut query)?;
        match &self.batch {
            Some(path) => batch(&index, path, &query, self.model.failure(), console)?,
            None => self.single(&index, query, console)?,
        }
        Ok(Answer::Yes)
    }

    /// Opens an index, unless an option asks for another graph than the one it holds.
    fn open(&self, console: &Console) -> Result<NamedIndex> {
        ensure!(self.length.is_none(), "--length: an index holds no lengths; give the graph file");
        let index = NamedIndex::open(&self.graph)?.names(self.reading.options().names);
        console.notes(&index.notes()?);
        let groups_fail = !self.failed.fail_group.is_empty();
        let notes =
            index.check_flags(&self.reading.options(), self.model.risk_groups(), groups_fail);
        console.notes(&notes.with_context(|| self.graph.display().to_string())?);
        Ok(index)
    }

    /// The graph as an index, and the lengths of its edges if those are asked for.
    fn read(&self, console: &Console) -> Result<(NamedIndex, Option<Vec<f64>>)> {
        let named = self.reading.read(&self.graph, console)?;
        // Hubs pay off over many capped queries, but with capacities they can take long to find.
        let options = match self.flow {
            Some(flow) if self.batch.is_some() && !named.graph().has_capacities() => {
                IndexOptions::new().flow(flow).faults(self.faults)
            }
            _ => IndexOptions::new().form(IndexForm::Plain),
        };
        let lengths = self.length.as_ref().map(|name| named.lengths(name)).transpose();
        Ok((self.model.index(&named, options, console)?, lengths.context("--length")?))
    }

    fn single(&self, index: &NamedIndex, mut query: Query, console: &Console) -> Result<()> {
        let sources: Result<Vec<Node>, _> = self.from.iter().map(|name| index.node(name)).collect();
        query.sources = sources.context("--from")?;
        if query.sources.is_empty() {
            query.sources = index.sources()?;
            ensure!(!query.sources.is_empty(), "name the source with --from NODE");
        }
        query.target = match &self.to {
            Some(name) => index.node(name).context("--to")?,
            None => index.sink().context("name the target with --to NODE")?,
        };
        query.paths = self.paths;
        query.cut = self.cut.map(|side| match side {
            CutArg::Nearest => CutSide::Nearest,
            CutArg::Farthest => CutSide::Farthest,
        });
        index.check(&query)?;
        console.stage("searching", 0);
        let flow = index.index().query_with(&query, console)?;
        if console.json {
            return Ok(console.json_result(json_fields(index, &query, &flow)?)?);
        }
        let text = as_text(index, &flow)?;
        Ok(writeln!(console.stdout(), "{text}")?)
    }
}

fn batch(
    index: &NamedIndex,
    path: &Path,
    template: &Query,
    failure: Failure,
    console: &Console,
) -> Result<()> {
    if console.json {
        let mut flows = Vec::new();
        index.batch(path, template, failure, console, |values| {
            flows.extend_from_slice(values);
            Ok(())
        })?;
        return Ok(console.json_result([("flows", json_amounts(index, flows))])?);
    }
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout());
    Ok(index.batch(path, template, failure, console, |values| {
        values.iter().try_for_each(|value| writeln!(out, "{}", Amount(index, *value)))?;
        out.flush()
    })?)
}

/// Shows a flow or a capacity, with `inf` for one that has no limit.
struct Amount<'a>(&'a NamedIndex, u128);

impl fmt::Display for Amount<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_unlimited(self.1) { f.write_str("inf") } else { self.1.fmt(f) }
    }
}

/// JSON has no infinite number, so an amount without a limit is the text "inf".
fn json_amount(index: &NamedIndex, amount: u128) -> String {
    if index.is_unlimited(amount) { "\"inf\"".into() } else { amount.to_string() }
}

fn json_amounts(index: &NamedIndex, amounts: impl IntoIterator<Item = u128>) -> String {
    let amounts: Vec<_> = amounts.into_iter().map(|amount| json_amount(index, amount)).collect();
    format!("[{}]", amounts.join(","))
}

/// The ends of each edge of the cut, that on the source's side first.
fn cut_ends(index: &NamedIndex, cut: &Cut) -> Result<Vec<[Node; 2]>> {
    let ends = cut.edges.iter().map(|&edge| {
        let (from, to) = index.index().ends(edge)?;
        Ok(if cut.source_side.binary_search(&from).is_ok() { [from, to] } else { [to, from] })
    });
    ends.collect()
}

fn as_text(index: &NamedIndex, flow: &Flow) -> Result<String> {
    let route = |nodes: &[Node]| -> Result<String> {
        let names: Result<Vec<_>, _> =
            nodes.iter().map(|&node| index.describe_node(node)).collect();
        Ok(names?.join(" -> "))
    };
    let mut lines = vec![Amount(index, flow.value).to_string()];
    for path in &flow.paths {
        lines.push(format!(
            "path of {}{}: {}",
            Amount(index, path.amount.into()),
            path.length.map_or(String::new(), |length| format!(", length {length}")),
            route(&path.nodes)?
        ));
    }
    if let Some(cut) = &flow.cut {
        for ends in cut_ends(index, cut)? {
            lines.push(format!("cut: {}", route(&ends)?));
        }
        for &node in &cut.nodes {
            lines.push(format!("cut: node {}", route(&[node])?));
        }
    }
    Ok(lines.join("\n"))
}

/// The values are JSON text, since a flow may be too large for a [`Value`].
fn json_fields(
    index: &NamedIndex,
    query: &Query,
    flow: &Flow,
) -> Result<Vec<(&'static str, String)>> {
    let names = |nodes: &[Node]| -> Result<Value> {
        nodes.iter().map(|&node| Ok(index.name(node)?)).collect()
    };
    let mut fields =
        vec![("flow", json_amount(index, flow.value)), ("limit", json!(query.flow).to_string())];
    let mut add = |key, json: &dyn fmt::Display| fields.push((key, json.to_string()));
    if query.paths {
        add("paths", &flow.paths.iter().map(|path| names(&path.nodes)).collect::<Result<Value>>()?);
        add("path_flows", &json_amounts(index, flow.paths.iter().map(|path| path.amount.into())));
    }
    if query.lengths.is_some() {
        add("path_lengths", &flow.paths.iter().map(|path| path.length).collect::<Value>());
    }
    if let Some(cut) = &flow.cut {
        add(
            "cut",
            &cut_ends(index, cut)?.iter().map(|ends| names(ends)).collect::<Result<Value>>()?,
        );
        add("cut_positions", &json!(cut.edges));
        add("cut_nodes", &names(&cut.nodes)?);
        add("cut_capacity", &json_amount(index, cut.capacity));
    }
    Ok(fields)
}
