//! The Rust side of `bench/bindings.py`.
//!
//! `bindings EDGES QUERIES SOURCE` reads rows of little-endian 32-bit numbers: two for an edge, and
//! six for a query with two failed edges. For each line of input, `sparsify` or `batch`, it runs
//! that job once and prints its seconds and a checksum, so that the two languages can take turns.

use std::error::Error;
use std::time::Instant;

use ftflow::{Graph, Index, IndexOptions, Node, Options, Promise, Query, Silent, sparsify_with};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, edges, queries, source] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: bindings EDGES QUERIES SOURCE".into());
    };
    let (edges, queries) = (rows::<2>(edges)?, rows::<6>(queries)?);
    let graph = || Graph::from_edges(edges.iter().map(|&ends| ends.into()));
    let promise = Promise::new(source.parse()?).flow(2).faults(2);
    let index = Index::build(&graph()?, &IndexOptions::new().flow(2).faults(2))?;
    let fill = |row: usize, query: &mut Query| {
        let [from, to, a, b, c, d] = queries[row];
        (query.sources[0], query.target) = (from, to);
        index.fail_between(&mut query.failed, (a, b), None)?;
        index.fail_between(&mut query.failed, (c, d), None).map(drop)
    };
    for job in std::io::stdin().lines() {
        let start = Instant::now();
        let mut values = Vec::new();
        match job?.as_str() {
            "sparsify" => {
                let kept =
                    sparsify_with(&graph()?, &promise, &Options::new().quick(true), &Silent)?;
                values.push(kept.edges.len() as u128);
            }
            _ => {
                index.batch(&Query::new(0, 0).flow(2), queries.len(), fill, &mut values, &Silent)?
            }
        }
        println!("{} {}", start.elapsed().as_secs_f64(), values.iter().sum::<u128>());
    }
    Ok(())
}

fn rows<const WIDTH: usize>(path: &str) -> std::io::Result<Vec<[Node; WIDTH]>> {
    let bytes = std::fs::read(path)?;
    Ok(bytes.as_chunks().0.as_chunks().0.iter().map(|row| row.map(Node::from_le_bytes)).collect())
}
