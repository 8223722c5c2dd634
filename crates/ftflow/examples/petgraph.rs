//! Prune a petgraph graph, and get one back with its weights.

use ftflow::{Graph, Options, Promise, Silent, sparsify_with};
use petgraph::graph::UnGraph;

fn main() -> Result<(), ftflow::Error> {
    let mut map = UnGraph::<&str, f64>::new_undirected();
    let [oslo, hamar, bergen, voss] =
        ["Oslo", "Hamar", "Bergen", "Voss"].map(|it| map.add_node(it));
    map.extend_with_edges([
        (oslo, hamar, 130.0),
        (oslo, bergen, 460.0),
        (oslo, voss, 360.0),
        (hamar, bergen, 470.0),
        (hamar, voss, 350.0),
        (bergen, voss, 100.0),
    ]);

    // The least fibre that keeps every town connected to Oslo after any one cut.
    let graph = Graph::from_petgraph(&map, |_| 1)?;
    let options = Options::new().costs(map.edge_weights().copied().collect()).exact(true);
    let kept = sparsify_with(&graph, &Promise::new(oslo.index() as u32), &options, &Silent)?;

    let ring = kept.to_petgraph(&map);
    for edge in ring.raw_edges() {
        println!("{} -- {}: {} km", ring[edge.source()], ring[edge.target()], edge.weight);
    }
    assert_eq!(ring.edge_weights().sum::<f64>(), 1040.0);
    Ok(())
}
