//! The processor time that the independent checker takes to accept a result.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use cpu_time::ProcessTime;
use ftflow::{
    Error, Failure, Graph, Options, Progress, Promise, Silent, sparsify_with,
    verify_independent_with,
};
use ftflow_bench::graphs::{backbones, real, references, title};
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::shown;

/// The seconds of processor time after which a check is given up.
const PATIENCE: u64 = 20;

pub fn print() {
    head("backbone|links|λ = k = 1|λ = 2, k = 1|λ = k = 2|λ = k = 2, nodes fail|λ = 8, k = 3");
    for (name, named) in backbones() {
        let options = Options::new().costs(named.costs("km").expect("lengths"));
        let [a, b, c, d, e] = [
            (1, 1, Failure::Link),
            (2, 1, Failure::Link),
            (2, 2, Failure::Link),
            (2, 2, Failure::Node),
            (8, 3, Failure::Link),
        ]
        .map(|(flow, faults, failure)| {
            let promise = Promise::new(0).flow(flow).faults(faults).failure(failure);
            measure(named.graph(), &promise, options.clone())
        });
        row(&[&name, &count(named.graph().edge_count()), &a, &b, &c, &d, &e]);
    }
    println!();
    head("graph|edges|λ = k = 1|λ = k = 2|λ = 8, k = 3");
    for rows in references().chunk_by(|a, b| a.file == b.file) {
        let named = real(&rows[0].file, Default::default());
        let centre = rows.iter().find(|row| row.is_central).expect("a central source");
        let source = named.node(&centre.source).expect("the source");
        let [a, b, c] = [(1, 1), (2, 2), (8, 3)].map(|(flow, faults)| {
            measure(named.graph(), &Promise::new(source).flow(flow).faults(faults), Options::new())
        });
        row(&[&title(&centre.file), &count(named.graph().edge_count()), &a, &b, &c]);
    }
}

/// The cell for the check of the first answer under `options`.
fn measure(graph: &Graph, promise: &Promise, options: Options) -> String {
    let kept = sparsify_with(graph, promise, &options.quick(true), &Silent).expect("a preserver");
    if kept.edges.len() == graph.edge_count() {
        return "all kept".into();
    }
    let (started, give_up) = (ProcessTime::now(), GiveUp::default());
    std::thread::scope(|scope| {
        let check = scope.spawn(|| {
            (verify_independent_with(graph, &kept.edges, promise, &give_up), started.elapsed())
        });
        // The processor's clock is too slow for the checker to read before each search.
        while !check.is_finished() {
            std::thread::sleep(Duration::from_millis(100));
            give_up.0.store(started.elapsed().as_secs() >= PATIENCE, Relaxed);
        }
        match check.join().expect("a verdict") {
            (Ok(None), time) => shown(time.as_secs_f64()),
            (Err(Error::Cancelled), _) => format!("over {PATIENCE} s"),
            (other, _) => panic!("the result was not accepted: {other:?}"),
        }
    })
}

#[derive(Default)]
struct GiveUp(AtomicBool);

impl Progress for GiveUp {
    fn cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}
