//! Larger faults, against faults of one unit on the same graph.

use ftflow::{Disjoint, Edge, Failure, Graph, GraphBuilder, Node, Promise, verify};
use ftflow_bench::graphs::{data, real, title};
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::{shown, timed};
use ftflow_formats::ReadOptions;

use crate::first::first_answer;

pub fn print() {
    head("graph|model|edges|kept|bound|time|unit model|ratio|verify");
    let mut rng = fastrand::Rng::with_seed(1);
    let mut builder = GraphBuilder::new();
    for _ in 0..1000 {
        builder.link(rng.u32(..200), rng.u32(..200), rng.u64(1000..10_000));
    }
    let graph = builder.build().expect("a graph");
    measure(
        "random links, capacities 1,000 to 9,999",
        "unit, λ = 10,000",
        &graph,
        |promise| promise.flow(10_000).failure(Failure::Unit),
        10_000,
    );
    if data().is_none() {
        return;
    }
    for file in ["rocketfuel-1239.weights.intra", "Kdl.graphml.gz"] {
        let named = real(file, ReadOptions::new());
        measure(title(file), "node", named.graph(), |promise| promise.failure(Failure::Node), 2);
        let groups = ducts(named.graph());
        measure(
            title(file),
            "risk groups",
            named.graph(),
            |promise| promise.risk_groups(groups),
            2,
        );
    }
    let worm = real("celegans-herm_full_edgelist.csv.gz", ReadOptions::new().capacity("Weight"));
    measure("C. elegans", "whole link, λ = 10", worm.graph(), |promise| promise.flow(10), 10);
    let slashdot = real("soc-Slashdot0902.txt.gz", ReadOptions::new());
    measure(
        "soc-Slashdot0902",
        "disjoint nodes",
        slashdot.graph(),
        |promise| promise.disjoint(Disjoint::Nodes),
        2,
    );
    measure(
        "soc-Slashdot0902",
        "node",
        slashdot.graph(),
        |promise| promise.failure(Failure::Node),
        2,
    );
}

/// Invented risk groups: at every other node, up to three of the edges that start there.
fn ducts(graph: &Graph) -> Vec<Vec<Edge>> {
    let mut groups = vec![Vec::new(); graph.node_count()];
    (0..graph.edge_count() as Edge).for_each(|edge| groups[graph.ends(edge).0 as usize].push(edge));
    groups.into_iter().step_by(2).map(|edges| edges.into_iter().take(3).collect()).collect()
}

/// Runs `model` at k = 2 from the node with the most edges out.
fn measure(
    name: &str,
    what: &str,
    graph: &Graph,
    model: impl FnOnce(Promise) -> Promise,
    flow: u64,
) {
    let mut degrees = vec![0; graph.node_count()];
    for edge in 0..graph.edge_count() as Edge {
        let (from, to) = graph.ends(edge);
        degrees[from as usize] += 1;
        degrees[to as usize] += usize::from(graph.is_link(edge));
    }
    let source =
        (0..graph.node_count() as Node).max_by_key(|&node| degrees[node as usize]).expect("a node");
    let plain = Promise::new(source).flow(flow).faults(2);
    let (_, unit) = timed(|| first_answer(graph, &plain.clone().failure(Failure::Unit)));
    let promise = model(plain);
    let (kept, seconds) = timed(|| first_answer(graph, &promise));
    let (broken, check) = timed(|| verify(graph, &kept.edges, &promise).expect("a verdict"));
    assert_eq!(broken, None);
    let [edges, size, bound] = [graph.edge_count(), kept.edges.len(), kept.lower_bound].map(count);
    row(&[
        &name,
        &what,
        &edges,
        &size,
        &bound,
        &shown(seconds),
        &shown(unit),
        &format!("{:.1}×", seconds / unit),
        &shown(check),
    ]);
}
