//! The paper's constructions, node by node.

use crate::model::Model;
use crate::progress::Meter;
use crate::step::Step;
use crate::subgraph::{Subgraph, Twins};
use crate::{Edge, Error, Failure, Graph, Method, Node, Options, Progress, Promise, Silent};

/// A (`flow`, `faults`) preserver by the locality lemma: the paper's step at one node after another,
/// each in the graph that the last one left. A link stays if either of its arcs does.
pub(crate) fn node_by_node<'a>(
    model: &'a Model,
    flow: u64,
    faults: u64,
    progress: &dyn Progress,
) -> Result<Subgraph<'a>, Error> {
    let net = &*model.net;
    let mut kept = Subgraph::new(net, Twins::NONE);
    kept.keep_where(|_, head| !model.is_source[head as usize]);
    let mut step = Step::new(model, &[]);
    let meter = Meter::new(progress, "pruning node by node", net.node_count());
    for node in 0..net.node_count() as Node {
        if kept.in_degree(node) > 0 {
            let budget = |level: u64| level.min(flow).saturating_add(faults);
            step.apply(&mut kept, node, budget(u64::MAX), budget, progress)?;
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(kept)
}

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
    Ok(super::sparsify_with(graph, &promise, &options, &Silent)?.edges)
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
    let mut kept = Subgraph::new(net, Twins::NONE);
    kept.keep_where(|_, _| true);
    Step::new(&model, &[]).apply(&mut kept, target, u64::MAX, |f| f.saturating_add(k), &Silent)?;
    let carrying: Vec<_> =
        net.ins(target).filter(|&arc| kept.has(arc)).map(|arc| net.edge[arc]).collect();
    let stays = |edge: &Edge| {
        graph.ends(*edge).1 != target
            || graph.is_link(*edge)
            || carrying.binary_search(edge).is_ok()
    };
    Ok((0..graph.edge_count() as Edge).filter(stays).collect())
}
