//! The timer behind `bench/queries.py`.
//!
//! `queries EDGES SOURCE flow TARGET` times one uncapped flow. `queries EDGES SOURCE index FLOW
//! FAULTS` times the index, its queries and the audit. EDGES holds a tail, a head and a capacity
//! for each edge, as little-endian 32-bit numbers. Each line of output is a name and numbers.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use ftflow::{
    Fault, Graph, GraphBuilder, Index, IndexForm, IndexOptions, Node, Options, Promise, Query,
    Silent, audit, max_flow, sparsify_with,
};

const QUERIES: usize = 1000;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [edges, source, "flow", target] => {
            let (graph, query) = (read(edges)?, Query::new(source.parse()?, target.parse()?));
            println!("value {}", time("flow", || max_flow(&graph, &query))?.value);
            Ok(())
        }
        [edges, source, "index", flow, faults] => {
            let promise = Promise::new(source.parse()?).flow(flow.parse()?).faults(faults.parse()?);
            time_index(&read(edges)?, &promise)
        }
        _ => Err("usage: queries EDGES SOURCE (flow TARGET | index FLOW FAULTS)".into()),
    }
}

fn read(path: &str) -> Result<Graph, Box<dyn Error>> {
    let mut builder = GraphBuilder::new();
    for edge in std::fs::read(path)?.as_chunks().0.as_chunks().0 {
        let [from, to, capacity] = edge.map(u32::from_le_bytes);
        builder.edge(from, to, capacity.into());
    }
    Ok(builder.build()?)
}

/// Prints the seconds of the best of three runs, and returns the result of the last.
fn time<T>(name: &str, mut run: impl FnMut() -> T) -> T {
    let [(first, _), (second, _), (third, result)] = [(); 3].map(|()| {
        let start = Instant::now();
        let result = black_box(run());
        (start.elapsed(), result)
    });
    println!("{name} {}", first.min(second).min(third).as_secs_f64());
    result
}

fn time_index(graph: &Graph, promise: &Promise) -> Result<(), Box<dyn Error>> {
    let options = IndexOptions::new().flow(promise.flow).faults(promise.faults);
    time("sparsify", || sparsify_with(graph, promise, &Options::new().quick(true), &Silent))?;
    time("audit", || audit(graph, promise))?;
    let index = time("build", || Index::build(graph, &options))?;
    println!("bytes {}", index.as_bytes().len());

    let plain = Index::build(graph, &options.form(IndexForm::Plain))?;
    let queries = draw_queries(&plain, promise)?;
    println!("queries {}", queries.len());
    let answer = |index: &Index| -> Result<Vec<u128>, ftflow::Error> {
        queries.iter().map(|query| Ok(index.query(query)?.value)).collect()
    };
    let values = time("indexed", || answer(&index))?;
    // Slow enough for one run to tell.
    let start = Instant::now();
    let searched = answer(&plain)?;
    println!("unindexed {}", start.elapsed().as_secs_f64());
    if values != searched {
        return Err("the index and the plain search disagree".into());
    }
    for (query, value) in queries.iter().zip(values) {
        let edges = query.failed.iter().filter_map(|fault| match fault {
            Fault::Edge(edge) => Some(format!(" {edge}")),
            _ => None,
        });
        println!(
            "query {value} {} {}{}",
            query.sources[0],
            query.target,
            edges.collect::<String>()
        );
    }
    Ok(())
}

/// Random pairs that have some flow. Each fault takes an edge of the flow that is left.
fn draw_queries(index: &Index, promise: &Promise) -> Result<Vec<Query>, ftflow::Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut queries = Vec::new();
    while queries.len() < QUERIES {
        let [from, to] = [(); 2].map(|()| rng.u32(..index.info().nodes as Node));
        let mut query = Query::new(from, to).flow(promise.flow);
        for _ in (0..promise.faults).filter(|_| from != to) {
            let paths = index.query(&query.clone().paths(true))?.paths;
            let edges: Vec<_> = paths.into_iter().flat_map(|path| path.edges).collect();
            query.failed.extend(rng.choice(edges).map(Fault::Edge));
        }
        if !query.failed.is_empty() {
            queries.push(query);
        }
    }
    Ok(queries)
}
