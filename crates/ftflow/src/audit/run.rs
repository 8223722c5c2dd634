//! The entry point, which measures all flows and picks the way to the worst faults.
//!
//! Under unit faults, the worst k take k units of a node's minimum cut, so its level says it all.

use super::findings::{Audit, Findings};
use super::{cuts, worst_case};
use crate::graph::{Arc, Graph, Network, Node, first_visit};
use crate::promise::{Disjoint, EdgeFault, Failure, Fault, Model, Promise};
use crate::search::flame;
use crate::support::{Error, Progress, Silent};

/// Finds, for every target of the promise, its flow, what the worst k faults leave of it, and
/// which faults those are.
///
/// Where each fault takes one unit (edges without capacities, [`Failure::Unit`], and as a rule
/// [`Disjoint::Nodes`]), all flows come from one near-linear pass, and each weak cut costs a local
/// search. Larger faults need a search over the failures that hit a node's paths, which is
/// exponential in k.
///
/// # Errors
/// Those of an unsound [`Promise`], as in [`sparsify`](crate::sparsify); [`Error::Unsupported`] for pairs.
///
/// ```
/// use ftflow::{Fault, Graph, Promise, audit};
/// let graph = Graph::from_edges([(0, 1), (0, 1), (1, 2), (2, 3), (2, 3)])?;
/// let audit = audit(&graph, &Promise::new(0))?;
/// assert_eq!(audit.rows.iter().map(|node| node.worst_flow).collect::<Vec<_>>(), [1, 0, 0]);
/// assert_eq!(audit.suspects, [(Fault::Edge(2), 2)]);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn audit(graph: &Graph, promise: &Promise) -> Result<Audit, Error> {
    audit_with(graph, promise, &Silent)
}

/// As [`audit`], with progress and cancellation.
pub fn audit_with(
    graph: &Graph,
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Audit, Error> {
    promise.check(graph)?;
    if promise.pairs.is_some() {
        return Err(Error::Unsupported(
            "an audit is made from sources: name one instead of pairs".into(),
        ));
    }
    let nodes = graph.node_count();
    let mut wanted = vec![promise.targets.is_none(); nodes];
    promise.targets.iter().flatten().for_each(|&target| wanted[target as usize] = true);
    promise.sources.iter().for_each(|&source| wanted[source as usize] = false);

    let pruned = without_strays(graph, promise)?;
    let model = Model::new(pruned.as_ref().unwrap_or(graph), promise)?;
    let by_nodes = promise.disjoint == Disjoint::Nodes;
    let has_unit_faults = model.has_unit_faults();
    let model = model.unscaled();
    let net = &*model.net;
    let cap = promise.flow.saturating_add(promise.faults);
    let levels = flame::levels(net, &model.sources, cap, progress)?;

    let mut findings = Findings::new(nodes);
    // The model also finds unit faults in rescaled networks, whose flows are not the graph's.
    let is_thin =
        promise.failure == Failure::Link && net.capacities().iter().all(|&units| units == 1);
    let same_units = by_nodes || is_thin || promise.failure == Failure::Unit;
    if promise.faults == 0 || (has_unit_faults && same_units) {
        for (worst, level) in findings.worst.iter_mut().zip(&levels) {
            *worst = level.saturating_sub(promise.faults).min(promise.flow);
        }
        let exposed = |node: Node| {
            let level = levels[node as usize];
            wanted.get(node as usize) == Some(&true) && level > 0 && level < cap
        };
        if promise.faults > 0 {
            let found = |cut: &[Arc], nodes: &[Node]| {
                let (failed, cut) = faults_in_cut(&model, net, cut);
                let threat = findings.add(failed, cut);
                nodes.iter().for_each(|&node| findings.blame(node, threat));
            };
            cuts::find(net, &model.sources, &levels, exposed, found, progress)?;
        }
    } else {
        worst_case::find(&model, &levels, &wanted, &mut findings, progress)?;
    }
    Ok(findings.rank(&levels, &wanted))
}

/// The graph without the edges out of nodes that no source reaches, if any of those lead to nodes
/// that one does: backward searches would stray there again and again.
fn without_strays(graph: &Graph, promise: &Promise) -> Result<Option<Graph>, Error> {
    let mut reached = vec![false; graph.node_count()];
    let is_new = |node: Node| first_visit(&mut reached, node);
    graph.network.spread(promise.sources.iter().copied(), is_new);
    let is_reached = |node: Node| reached[node as usize];
    let mut others = (0..graph.node_count() as Node).filter(|&node| !is_reached(node));
    let strays = others.any(|node| graph.network.heads(node).iter().copied().any(is_reached));
    let prune = |edge, ends: [Node; 2]| {
        (if is_reached(ends[0]) { ends } else { [ends[0]; 2] }, graph.capacity(edge))
    };
    strays.then(|| graph.remade(prune)).transpose()
}

/// The first k units of a cut of `net` as faults, and the whole cut.
fn faults_in_cut(model: &Model, net: &Network, cut: &[Arc]) -> (Vec<Fault>, Vec<Fault>) {
    let whole =
        cut.iter().map(|&arc| net.edge(arc).map_or(Fault::Node(net.tail(arc)), Fault::Edge));
    let mut whole: Vec<Fault> = whole.collect();
    whole.sort_unstable();
    let mut left = model.promise.faults;
    let failed = whole.iter().map_while(|&fault| {
        let size = match fault {
            Fault::Edge(edge) if model.fault_model.edges == Some(EdgeFault::Unit) => {
                model.graph.capacity(edge)
            }
            _ => 1,
        };
        let units = size.min(left);
        left -= units;
        (units > 0).then_some(match fault {
            Fault::Edge(edge) if size > 1 => Fault::Units(edge, units),
            _ => fault,
        })
    });
    (failed.collect(), whole)
}
