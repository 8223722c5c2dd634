//! `ftflow audit`

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use ftflow::{Audit, Exposure, Fault, Threat};
use ftflow_formats::{
    Format, NamedGraph, RowWriter, Separator, check_output, counted, grouped, write_atomically,
};
use serde_json::{Value, json};

use crate::answer::Answer;
use crate::args::{FlowArgs, ReadArgs, Stated};
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow audit links.csv -s Oslo --flow 2 --faults 1 -o audit.csv
  ftflow audit links.csv -s Oslo --failure node --top 20 --json

Columns: node; flow, capped at λ + k; worst_flow, after the worst k faults and capped at λ;
failed, those faults, if they hurt; label, if the file has labels.";

/// List every node's flow, what the worst k failures leave of it, and which those are
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The graph file, or - for standard input
    graph: PathBuf,

    /// The table to write, as CSV or TSV [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// How many of the worst links and cuts to rank
    #[arg(long, value_name = "N", default_value = "5")]
    top: usize,

    #[command(flatten)]
    promise: FlowArgs,

    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        let file = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let format = file.and_then(Format::from_path);
        if let Some(file) = file {
            let is_table =
                matches!(format, None | Some(Format::Csv | Format::Tsv | Format::EdgeList));
            ensure!(
                is_table,
                "an audit is a table; end the name of {} in .csv or .tsv",
                file.display()
            );
            let inputs: Vec<_> = [&*self.graph].into_iter().chain(self.promise.input()).collect();
            check_output(file, &inputs)?;
        }
        let named = self.reading.read(&self.graph, console)?;
        let stated = self.promise.resolve(&named, console)?;
        let start = Instant::now();
        let audit = ftflow::audit_with(named.graph(), &stated.promise, console)?;
        let seconds = start.elapsed().as_secs_f64();

        let findings = Findings { named: &named, stated: &stated, audit: &audit, top: self.top };
        let separator = if format == Some(Format::Tsv) { Separator::Tab } else { Separator::Comma };
        let write = |out: &mut dyn Write| {
            findings.write(RowWriter::new(&mut *out, separator, !self.reading.no_formula_guard))?;
            out.flush()
        };
        match file {
            Some(file) => write_atomically(file, console, |out| Ok(write(out)?))?,
            None if console.json => {}
            None => write(&mut BufWriter::new(console.stdout()))?,
        }
        console.summary(&findings.summary());
        if console.json {
            let mut json = findings.json(file.is_none());
            json["seconds"] = seconds.into();
            console.result(&json, "")?;
        }
        Ok(Answer::Yes)
    }
}

struct Findings<'a> {
    named: &'a NamedGraph,
    stated: &'a Stated,
    audit: &'a Audit,
    top: usize,
}

impl Findings<'_> {
    fn describe(&self, faults: &[Fault]) -> String {
        let each =
            faults.iter().map(|&fault| self.named.describe_fault(fault, &self.stated.groups));
        each.collect::<Vec<_>>().join("; ")
    }

    fn write(&self, mut table: RowWriter<&mut dyn Write>) -> io::Result<()> {
        let Self { named, audit, .. } = self;
        let width = 4 + usize::from(audit.rows.iter().any(|row| named.label(row.node).is_some()));
        table.row(&["node", "flow", "worst_flow", "failed", "label"][..width])?;
        let failed: Vec<_> = audit.cuts.iter().map(|it| self.describe(&it.failed)).collect();
        audit.rows.iter().try_for_each(|row| {
            let [flow, worst] = [row.flow, row.worst_flow].map(|flow| flow.to_string());
            let failed = row.threat.map_or("", |threat| &failed[threat]);
            let label = named.label(row.node).unwrap_or_default();
            table.row(&[named.name(row.node), &flow, &worst, failed, label][..width])
        })
    }

    /// How many nodes are exposed, can be cut off, and have no flow to begin with.
    fn counts(&self) -> [u64; 3] {
        let count =
            |test: fn(&&Exposure) -> bool| self.audit.rows.iter().filter(test).count() as u64;
        [
            count(|row| row.threat.is_some()),
            count(|row| row.threat.is_some() && row.worst_flow == 0),
            count(|row| row.flow == 0),
        ]
    }

    fn summary(&self) -> String {
        /// A longer cut is shown by its start.
        const SHOWN: usize = 6;
        let [exposed, cut_off, unreachable] = self.counts();
        let promise = &self.stated.promise;
        let mut lines = vec![format!(
            "Exposed: {} of {} can lose some of a flow of up to {} to the loss of {}.",
            grouped(exposed),
            counted(self.audit.rows.len() as u64, "node"),
            grouped(promise.flow),
            self.named.describe_losses(promise),
        )];
        lines
            .extend((exposed > 0).then(|| format!("{} of them can be cut off.", grouped(cut_off))));
        lines.extend(
            (unreachable > 0)
                .then(|| format!("{} cannot be reached at all.", counted(unreachable, "node"))),
        );
        let mut rank = |title: &str, rows: Vec<(usize, &[Fault])>| {
            lines.extend((!rows.is_empty()).then(|| title.into()));
            lines.extend(rows.into_iter().map(|(nodes, faults)| {
                let more = if faults.len() > SHOWN { "; …" } else { "" };
                let faults = self.describe(&faults[..faults.len().min(SHOWN)]);
                format!("{:>10}  {faults}{more}", grouped(nodes as u64))
            }));
        };
        let suspects = self.audit.suspects.iter().take(self.top);
        let suspects = suspects.map(|(fault, nodes)| (*nodes, std::slice::from_ref(fault)));
        rank("To blame for the most nodes, alone or as part of a cut:", suspects.collect());
        let threats = self.audit.cuts.iter().take(self.top);
        rank(
            "The cuts that endanger the most nodes:",
            threats.map(|it| (it.nodes, &*it.cut)).collect(),
        );
        lines.join("\n")
    }

    fn json(&self, with_rows: bool) -> Value {
        let Self { named, stated, audit, top } = *self;
        let [exposed, cut_off, unreachable] = self.counts();
        let ranked = |faults: &[Fault], nodes: usize| {
            let mut json = stated.faults_json(named, faults);
            json["nodes"] = nodes.into();
            json
        };
        let cut = |threat: &Threat| ranked(&threat.cut, threat.nodes);
        let suspects =
            audit.suspects.iter().take(top).map(|&(fault, nodes)| ranked(&[fault], nodes));
        let mut json = json!({
            "audited": audit.rows.len(),
            "exposed": exposed,
            "can_be_cut_off": cut_off,
            "unreachable": unreachable,
            "suspects": suspects.collect::<Value>(),
            "cuts": audit.cuts.iter().take(top).map(cut).collect::<Value>(),
        });
        let row = |row: &Exposure| {
            let failed = row.threat.map(|it| stated.faults_json(named, &audit.cuts[it].failed));
            let mut json = failed.unwrap_or_else(|| json!({ "failed": [] }));
            json["node"] = named.name(row.node).into();
            json["flow"] = row.flow.into();
            json["worst_flow"] = row.worst_flow.into();
            json
        };
        if with_rows {
            json["rows"] = audit.rows.iter().map(row).collect();
        }
        json
    }
}
