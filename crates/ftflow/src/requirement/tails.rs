//! The needs of nodes when only nodes fail.
//!
//! Faults can take the tails of any k arcs that a node keeps, but each breaks at most one of its paths
//! that share no node. So it keeps an arc for each such path, up to k more than its flow takes.
//!
//! A bottleneck near the sources leaves every node few such paths. But faults may as well spare a
//! *trunk*: a path from a source through the bottleneck. While one of a node's paths from the trunk
//! is whole, the graph reaches that node. So it keeps an arc for each of those too, up to k + 1.

use std::cmp::Reverse;

use crate::graph::{NONE, Node};
use crate::promise::Model;
use crate::search::flame::levels;
use crate::support::{Error, Progress};

/// By node: how many useful arcs it must keep so that faults cannot take too many of their tails.
pub(super) fn needs(model: &Model, progress: &dyn Progress) -> Result<Vec<u64>, Error> {
    let (net, k) = (&model.graph.network, model.faults);
    // One wide arc may carry all the flow.
    let for_flow = if model.graph.has_capacities() { 1 } else { model.flow };
    let paths = |whole: &[bool], starts: &[Node], cap| {
        levels(&net.split(whole, |_| 1)?, starts, cap, progress)
    };
    let arcs_from =
        |set: &[bool], node| net.tails(node).iter().filter(|&&it| set[it as usize]).count();

    let mut needs = paths(&model.is_source, &model.sources, for_flow.saturating_add(k))?;
    let trunk = trunk(model);
    if trunk.first().is_some_and(|&hub| needs[hub as usize] <= k) {
        let mut is_spared = model.is_source.clone();
        trunk.iter().for_each(|&node| is_spared[node as usize] = true);
        let starts = [&trunk[..], &model.sources].concat();
        let from_trunk = paths(&is_spared, &starts, k.saturating_add(1))?;
        // An arc from the trunk has a tail that the argument spares.
        let is_apart = |&node: &Node| !is_spared[node as usize] && arcs_from(&is_spared, node) == 0;
        for node in net.nodes().filter(is_apart).map(|node| node as usize) {
            needs[node] = needs[node].max(from_trunk[node]);
        }
    }
    // Arcs from a source never fail, so enough of those are all that a node needs.
    let is_served = |&node: &Node| arcs_from(&model.is_source, node) as u64 >= for_flow;
    net.nodes().filter(is_served).for_each(|node| needs[node as usize] = for_flow);
    Ok(needs)
}

/// A shortest path from the sources to the node with the most arcs out, which is likely to lie beyond
/// all bottlenecks. That node comes first, and the source is left out.
fn trunk(model: &Model) -> Vec<Node> {
    let net = &model.graph.network;
    let depths = net.depths(&model.sources, |_| true);
    let depth = |node: Node| depths[node as usize];
    let reached = net.nodes().filter(|&node| depth(node) != NONE);
    let hub = reached.max_by_key(|&node| (net.heads(node).len(), Reverse(depth(node))));
    let nearer = |&node: &Node| net.tails(node).iter().copied().find(|&it| depth(it) < depth(node));
    std::iter::successors(hub, nearer).filter(|&node| depth(node) > 0).collect()
}
