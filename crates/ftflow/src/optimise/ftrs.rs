//! Fault-tolerant reachability subgraphs (FTRS), as the papers state them.

use super::options::{Method, Options};
use super::sparsify::sparsify_with;
use crate::build::step::Step;
use crate::graph::{Edge, Graph, Node, Subgraph};
use crate::promise::{Failure, Model, Promise};
use crate::search::Guide;
use crate::support::{Error, Silent};

/// A k-fault-tolerant reachability subgraph (Baswana, Choudhary and Roditty, 2018): after any
/// `faults` failed edges, `source` reaches in it all that it reaches in `graph`.
///
/// In a directed graph no node keeps more than 2^k in-edges. Takes O(2^k·m·n) time;
/// [`sparsify`](crate::sparsify) with a flow of 1 gives the same promise much faster.
///
/// # Errors
/// [`Error::NoSuchNode`].
///
/// ```
/// let graph = ftflow::Graph::from_edges([(0, 1), (0, 1), (0, 1), (1, 0)])?;
/// assert_eq!(ftflow::ftrs(&graph, 0, 1)?.len(), 2);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn ftrs(graph: &Graph, source: Node, faults: u64) -> Result<Vec<Edge>, Error> {
    let (promise, options) =
        (Promise::new(source).faults(faults), Options::new().method(Method::Paper));
    Ok(sparsify_with(graph, &promise, &options, &Silent)?.edges)
}

/// The paper's improved reachability subgraph for one node. If the flow from `source` to `target`
/// is f, the result is a (k + f − 1)-FTRS in which `target` has at most 2^k·f in-edges.
///
/// Only one-way edges into `target` are dropped. A fault is one unit of capacity. Takes O(2^k·f·m)
/// time.
///
/// # Errors
/// [`Error::NoSuchNode`], and [`Error::Invalid`] if `target` is `source`.
///
/// ```
/// // Four routes to node 2 hang on the one edge out of node 0.
/// let graph = ftflow::Graph::from_edges([(0, 1), (1, 2), (1, 2), (1, 2), (1, 2)])?;
/// assert_eq!(ftflow::one_node_ftrs(&graph, 0, 2, 1)?, [0, 1, 2]);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn one_node_ftrs(
    graph: &Graph,
    source: Node,
    target: Node,
    k: u64,
) -> Result<Vec<Edge>, Error> {
    let promise = Promise::new(source).faults(0).failure(Failure::Unit);
    let model = Model::new(graph, &promise)?;
    graph.check_node(target)?;
    if source == target {
        return Err(Error::Invalid(format!("node {target} is both the source and the target")));
    }
    let net = &*model.net;
    let mut kept = Subgraph::new(net, None);
    kept.keep_where(|_| true);
    Step::new(&model, &Guide::BreadthFirst).apply(
        &mut kept,
        target,
        u64::MAX,
        |f| f.saturating_add(k),
        &Silent,
    )?;
    let carrying: Vec<_> = kept.ins(target).filter_map(|arc| net.edge(arc)).collect();
    let stays = |edge: &Edge| {
        graph.ends(*edge).1 != target
            || graph.is_link(*edge)
            || carrying.binary_search(edge).is_ok()
    };
    Ok((0..graph.edge_count() as Edge).filter(stays).collect())
}
