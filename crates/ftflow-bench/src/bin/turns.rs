//! The Rust side of `bench/release.py`: the jobs of the table `sources`, run one at a time on demand,
//! so that two builds can take turns.
//!
//! It prints a job's graph and kind. For each line `run` on its input, it then runs the job and prints
//! the seconds by the clock, the seconds of processor time, and the number of kept edges. Any other
//! line moves it on to the next job.

use std::time::Instant;

use cpu_time::ProcessTime;
use ftflow::{Graph, Options, Promise, Silent, sparsify_with, verify};
use ftflow_bench::graphs::{Subject, subjects};
use ftflow_bench::timing::Lists;

fn main() {
    // The release always gives its first answer, and is built with this setting taken out.
    let options = Options::new().quick(true);
    for Subject { name, graph, centre, uplinks } in subjects() {
        let build = |graph: &Graph, promise: &Promise| {
            sparsify_with(graph, promise, &options, &Silent).expect("a preserver").edges
        };
        let usual = |source| Promise::new(source).flow(2).faults(2);
        offer(&name, "central source", || build(&graph, &usual(centre)).len());
        for source in Lists::new(&graph).random_sources(centre) {
            offer(&name, "random source", || build(&graph, &usual(source)).len());
        }
        if let Some((graph, source)) = &uplinks {
            offer(&name, "two uplinks", || build(graph, &usual(*source)).len());
        }
        offer(&name, "λ = 8, k = 3", || build(&graph, &usual(centre).flow(8).faults(3)).len());
        let kept = build(&graph, &usual(centre));
        offer(&name, "verify", || {
            assert_eq!(verify(&graph, &kept, &usual(centre)), Ok(None));
            kept.len()
        });
    }
}

fn offer(graph: &str, kind: &str, job: impl Fn() -> usize) {
    println!("{graph}\t{kind}");
    let lines = std::io::stdin().lines().map(|line| line.expect("a line of input"));
    for _ in lines.take_while(|line| line == "run") {
        let (clock, processor) = (Instant::now(), ProcessTime::now());
        let kept = job();
        let [clock, processor] = [clock.elapsed(), processor.elapsed()].map(|it| it.as_secs_f64());
        println!("{clock}\t{processor}\t{kept}");
    }
}
