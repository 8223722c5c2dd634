//! Time and size from the central source and from random ones.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use ftflow::{Graph, Method, Node, Options, Progress, Promise, sparsify_with, verify};
use ftflow_bench::graphs::{Subject, subjects};
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::{Lists, shown, timed};

use crate::first::first_answer;

pub fn print() {
    head(
        "graph|edges|time|central source|median source|worst source|two uplinks|λ = 8, k = 3|verify|most over bound|node by node",
    );
    for Subject { name, graph, centre, uplinks } in subjects() {
        measure(&name, &graph, centre, uplinks);
    }
}

/// One run at λ = k = 2.
struct Run {
    seconds: f64,
    units: f64,
    /// The time of `verify` over that of `sparsify`.
    check: f64,
    /// The percentage over the lower bound.
    excess: f64,
}

fn run(graph: &Graph, lists: &Lists, source: Node) -> Run {
    let promise = Promise::new(source).flow(2).faults(2);
    let (kept, seconds) = timed(|| first_answer(graph, &promise));
    let units = seconds / lists.unit(source);
    let (broken, check) = timed(|| verify(graph, &kept.edges, &promise).expect("a verdict"));
    assert_eq!(broken, None);
    Run {
        seconds,
        units,
        check: check / seconds,
        excess: 100.0 * (kept.edges.len() as f64 / kept.lower_bound as f64 - 1.0),
    }
}

fn measure(name: &str, graph: &Graph, centre: Node, uplinks: Option<(Graph, Node)>) {
    let lists = Lists::new(graph);
    let central = run(graph, &lists, centre);
    let (_, large) = timed(|| first_answer(graph, &Promise::new(centre).flow(8).faults(3)));
    let mut runs = lists.random_sources(centre).map(|node| run(graph, &lists, node));
    runs.sort_by(|a, b| a.units.total_cmp(&b.units));
    let behind = uplinks.map(|(graph, source)| run(&graph, &Lists::new(&graph), source));
    let most = |of: fn(&Run) -> f64| {
        runs.iter().chain([&central]).chain(&behind).map(of).fold(0.0, f64::max)
    };
    let (paper, is_sampled) = node_by_node(graph, centre);
    row(&[
        &name,
        &count(graph.edge_count()),
        &shown(central.seconds),
        &format!("{:.0}", central.units),
        &format!("{:.0}", (runs[9].units + runs[10].units) / 2.0),
        &format!("{:.0}", runs[19].units),
        &behind.as_ref().map_or(String::new(), |run| format!("{:.0}", run.units)),
        &format!("{:.1}×", large / central.seconds),
        &format!("{:.1}×", most(|run| run.check)),
        &format!("{:.2}%", most(|run| run.excess)),
        &format!(
            "{}×{}",
            count((paper / central.seconds).round() as usize),
            if is_sampled { " (sampled)" } else { "" }
        ),
    ]);
}

/// The time of the paper's construction, and whether it is scaled up from its first seconds.
fn node_by_node(graph: &Graph, source: Node) -> (f64, bool) {
    struct Sample(Instant, AtomicU64);
    impl Progress for Sample {
        fn advance(&self, steps: u64) {
            self.1.fetch_add(steps, Relaxed);
        }
        fn cancelled(&self) -> bool {
            self.0.elapsed().as_secs() >= 3
        }
    }
    let (promise, options) =
        (Promise::new(source).flow(2).faults(2), Options::new().quick(true).method(Method::Paper));
    let started = Instant::now();
    let sample = Sample(started, AtomicU64::new(0));
    match sparsify_with(graph, &promise, &options, &sample) {
        Ok(_) => (started.elapsed().as_secs_f64(), false),
        Err(_) => (
            started.elapsed().as_secs_f64() * graph.node_count() as f64
                / sample.1.into_inner().max(1) as f64,
            true,
        ),
    }
}
