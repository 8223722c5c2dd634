//! The first answer for short routes and for all pairs, in searches of the same graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ftflow::{Edge, Graph, Node, Options, Promise, Silent, sparsify_with};
use ftflow_bench::graphs::{backbones, real};
use ftflow_bench::table::{count, head, row};
use ftflow_bench::timing::{Lists, shown, timed};

pub fn print() {
    head("first answer|edges|kept|time|unit|units");
    let (_, world) = backbones().find(|(name, _)| name == "backbone-world").expect("the world");
    let km = world.lengths("km").expect("lengths");
    let unit = ("Dijkstra", dijkstra_unit(world.graph(), &km, 0));
    let (promise, options) =
        (Promise::new(0).lengths(km.clone()).stretch(1.5), Options::new().costs(km));
    measure("backbone-world, stretch 1.5 by km, k = 1", world.graph(), &promise, options, unit);

    let slashdot = real("soc-Slashdot0902.txt.gz", Default::default());
    let (graph, source) = (slashdot.graph(), slashdot.node("2494").expect("the central source"));
    let unit = ("BFS", Lists::new(graph).unit(source));
    for (name, promise) in [
        ("Slashdot, stretch 1.5 by hops, k = 1", Promise::new(source).stretch(1.5)),
        ("Slashdot, all pairs, λ = k = 2", Promise::all_pairs().flow(2).faults(2)),
    ] {
        measure(name, graph, &promise, Options::new(), unit);
    }
}

fn measure(
    name: &str,
    graph: &Graph,
    promise: &Promise,
    options: Options,
    (search, unit): (&str, f64),
) {
    let options = options.quick(true);
    let (kept, time) =
        timed(|| sparsify_with(graph, promise, &options, &Silent).expect("a preserver"));
    let (edges, kept) = (count(graph.edge_count()), count(kept.edges.len()));
    row(&[&name, &edges, &kept, &shown(time), &search, &format!("{:.0}", time / unit)]);
}

/// The seconds of one plain search from `source` over links of whole lengths.
fn dijkstra_unit(graph: &Graph, lengths: &[f64], source: Node) -> f64 {
    let mut lists = vec![Vec::new(); graph.node_count()];
    for (edge, &length) in lengths.iter().enumerate() {
        let (a, b) = graph.ends(edge as Edge);
        lists[a as usize].push((b, length as u64));
        lists[b as usize].push((a, length as u64));
    }
    let search = || {
        let mut distances = vec![u64::MAX; lists.len()];
        let mut heap = BinaryHeap::from([Reverse((0, source))]);
        distances[source as usize] = 0;
        while let Some(Reverse((distance, node))) = heap.pop() {
            if distance > distances[node as usize] {
                continue;
            }
            for &(next, length) in &lists[node as usize] {
                if distance + length < distances[next as usize] {
                    distances[next as usize] = distance + length;
                    heap.push(Reverse((distance + length, next)));
                }
            }
        }
        distances
    };
    timed(search).1
}
