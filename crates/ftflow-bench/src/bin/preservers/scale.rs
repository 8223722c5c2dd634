//! Generated graphs of up to 100 million edges: time in the library, memory of the whole command.

use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use ftflow::{GraphBuilder, Node, Promise};
use ftflow_bench::graphs::Family;
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::{Lists, shown, timed};

use crate::first::first_answer;

pub fn print() {
    head("graph|edges|time|BFS units|over bound|peak memory|bytes an edge");
    for family in [Family::HeavyTailed, Family::Mesh, Family::Layered] {
        for size in [1_000_000, 10_000_000, 100_000_000] {
            let (ends, source) = family.ends(size, false);
            let peak = peak_memory(&ends, source).expect("the command runs");
            let graph = GraphBuilder::from_ends(ends).build().expect("a graph");
            let promise = Promise::new(source).flow(2).faults(2);
            let (kept, seconds) = timed(|| first_answer(&graph, &promise));
            row(&[
                &family.name(),
                &count(graph.edge_count()),
                &shown(seconds),
                &format!("{:.0}", seconds / Lists::new(&graph).unit(source)),
                &format!(
                    "{:.3}%",
                    100.0 * (kept.edges.len() as f64 / kept.lower_bound as f64 - 1.0)
                ),
                &format!("{} MB", count(peak / 1_000_000)),
                &(peak / graph.edge_count()),
            ]);
        }
    }
}

/// The peak resident bytes of `ftflow sparsify --quick`, fed `ends` as text, as GNU time reports them.
fn peak_memory(ends: &[[Node; 2]], source: Node) -> std::io::Result<usize> {
    let binary = std::env::current_exe()?.with_file_name("ftflow");
    assert!(Path::new(&binary).exists(), "build the command first");
    let mut child = Command::new("time")
        .args(["-f", "%M"])
        .arg(binary)
        .args([
            "sparsify",
            "-",
            "--quick",
            "--flow",
            "2",
            "--faults",
            "2",
            "-s",
            &source.to_string(),
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut input = BufWriter::new(child.stdin.take().expect("a pipe"));
    ends.iter().try_for_each(|[from, to]| writeln!(input, "{from} {to}"))?;
    input.flush()?;
    drop(input);
    let output = child.wait_with_output()?;
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    Ok(1024 * report.lines().last().and_then(|line| line.parse::<usize>().ok()).expect("kilobytes"))
}
