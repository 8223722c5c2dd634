//! Find the weak spots of a ring with a spur, and ask an index what failures do to it.

use ftflow::{Fault, GraphBuilder, Index, IndexOptions, Promise, Query, audit};

fn main() -> Result<(), ftflow::Error> {
    let mut builder = GraphBuilder::new();
    builder.link(0, 1, 100).link(1, 2, 100).link(2, 3, 40).link(3, 0, 100).link(2, 4, 10);
    let graph = builder.build()?;

    for row in audit(&graph, &Promise::new(0).flow(100).faults(1))?.rows {
        println!("after the worst cut, node {} still gets {}", row.node, row.worst_flow);
    }

    let index = Index::build(&graph, &IndexOptions::new().flow(100).faults(1))?;
    let flow = index.query(&Query::new(0, 2).flow(100).fail([Fault::Edge(0)]))?;
    println!("without the link from 0 to 1, node 2 gets {}", flow.value);
    assert_eq!(flow.value, 40);
    Ok(())
}
