//! The constructions side by side, as λ and k grow.

use ftflow::instances::lower_bound;
use ftflow::{Graph, Method, Node, Options, Promise, Silent, sparsify_with};
use ftflow_bench::graphs::{data, real};
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::{shown, timed};

const STRENGTHS: [(u64, u64); 5] = [(1, 1), (2, 2), (4, 2), (2, 4), (8, 3)];

pub fn print() {
    head("graph|λ|k|edges|fast|paper|ftrs|λ·2^k·n|2^(k+λ)·n");
    if data().is_some() {
        let named = real("email-Eu-core.txt", Default::default());
        for (flow, faults) in STRENGTHS {
            measure(
                "email-Eu-core",
                named.graph(),
                named.node("160").expect("the source"),
                flow,
                faults,
            );
        }
    }
    for (flow, faults) in STRENGTHS {
        measure(
            "tight family",
            &lower_bound(1000, flow, faults).expect("an instance").graph,
            0,
            flow,
            faults,
        );
    }
}

fn measure(name: &str, graph: &Graph, source: Node, flow: u64, faults: u64) {
    let promise = Promise::new(source).flow(flow).faults(faults);
    let [fast, paper, ftrs] = [Method::Fast, Method::Paper, Method::Ftrs].map(|method| {
        let options = Options::new().quick(true).method(method);
        let (kept, seconds) =
            timed(|| sparsify_with(graph, &promise, &options, &Silent).expect("a preserver"));
        format!("{} in {}", count(kept.edges.len()), shown(seconds))
    });
    let n = graph.node_count();
    row(&[
        &name,
        &flow,
        &faults,
        &count(graph.edge_count()),
        &fast,
        &paper,
        &ftrs,
        &count(n * (flow << faults) as usize),
        &count(n << (flow + faults)),
    ]);
}
