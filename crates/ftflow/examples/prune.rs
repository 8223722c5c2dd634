//! Prune a full mesh, prove the result, and ask why an edge is kept.

use ftflow::{Graph, Promise, explain, sparsify, verify};

fn main() -> Result<(), ftflow::Error> {
    let pairs = (0..20).flat_map(|from| (0..20).map(move |to| (from, to)));
    let graph = Graph::from_edges(pairs.filter(|(from, to)| from != to))?;

    // Two paths from node 0 to every node, after any one failed edge.
    let promise = Promise::new(0).flow(2).faults(1);
    let kept = sparsify(&graph, &promise)?;
    let (count, all) = (kept.edges.len(), graph.edge_count());
    println!("kept {count} of {all} edges; no answer has fewer than {}", kept.lower_bound);
    assert_eq!(verify(&graph, &kept.edges, &promise)?, None);

    let edge = kept.edges[0];
    if let Some(why) = explain(&graph, &kept.edges, edge, &promise)? {
        println!("without edge {edge}, node {} suffers from {:?}", why.target, why.failed);
    }
    Ok(())
}
