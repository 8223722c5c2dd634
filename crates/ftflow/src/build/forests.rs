//! Sparse certificates of undirected graphs (Nagamochi and Ibaraki, 1992).
//!
//! A *maximum-adjacency scan* always takes next the node with the most units to the nodes before it.
//! The i-th unit by which each node is attached belongs to forest i, and that forest spans all that
//! the first i − 1 leave connected. So every cut has a unit in each of the first K forests, or all
//! its units in them.

use std::collections::BTreeMap;

use crate::graph::Subgraph;
use crate::promise::Model;

/// Whether [`scan`] gives a preserver for `model`.
pub(crate) fn apply_to(model: &Model) -> bool {
    model.graph.is_undirected()
        && model.has_unit_faults()
        && !model.is_split()
        && model.limit.is_none()
}

/// The first λ + k forests of a maximum-adjacency scan. They keep at least min(λ + k, all) units of
/// every cut, so they serve any source, with at most (λ + k)·(n − 1) links.
///
/// Each link is looked at twice, and only a kept one moves a node to another bucket.
pub(crate) fn scan<'a>(model: &'a Model) -> Subgraph<'a> {
    let net = &*model.net;
    let forests = model.full_budget();
    let mut kept = model.empty();
    // By node: the units between it and the scanned nodes, capped; `None` once it is scanned.
    let mut attached = vec![Some(0); net.node_count()];
    let mut buckets = BTreeMap::from([(0, net.nodes().rev().collect::<Vec<_>>())]);
    while let Some(mut bucket) = buckets.last_entry() {
        let Some(node) = bucket.get_mut().pop() else {
            bucket.remove();
            continue;
        };
        if attached[node as usize].take().is_none() {
            continue;
        }
        for arc in net.outs(node) {
            if let Some(units) =
                attached[arc.head as usize].as_mut().filter(|units| **units < forests)
            {
                kept.keep(arc);
                *units = net.capacity(arc).saturating_add(*units).min(forests);
                buckets.entry(*units).or_default().push(arc.head);
            }
        }
    }
    kept
}
