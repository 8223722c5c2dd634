//! Sparse certificates of undirected graphs (Nagamochi and Ibaraki, 1992).

use std::collections::BTreeMap;

use super::trim::Trimmer;
use crate::model::Model;
use crate::subgraph::Subgraph;
use crate::{Error, Node, Progress};

/// The first λ + k forests of a maximum-adjacency scan. They keep at least min(λ + k, all) units of
/// every cut, so they serve any source, with at most (λ + k)·(n − 1) links.
///
/// Each link is looked at twice, and only a kept one moves a node to another bucket.
pub(crate) fn scan<'a>(model: &'a Model) -> Subgraph<'a> {
    let net = &*model.net;
    let forests = model.budget(u64::MAX);
    let mut kept = Subgraph::new(net, &model.twins);
    // By node: the units between it and the scanned nodes, capped; `None` once it is scanned.
    let mut attached = vec![Some(0); net.node_count()];
    let mut buckets =
        BTreeMap::from([(0, (0..net.node_count() as Node).rev().collect::<Vec<_>>())]);
    while let Some(mut bucket) = buckets.last_entry() {
        let Some(node) = bucket.get_mut().pop() else {
            bucket.remove();
            continue;
        };
        if attached[node as usize].take().is_none() {
            continue;
        }
        for place in net.outs(node) {
            let (arc, head) = (net.out_arc[place] as usize, net.out_head[place]);
            if let Some(units) = attached[head as usize].as_mut().filter(|units| **units < forests)
            {
                kept.keep(arc, head);
                *units = net.cap(arc).saturating_add(*units).min(forests);
                buckets.entry(*units).or_default().push(head);
            }
        }
    }
    kept
}

/// Replaces `kept` by the forests, trimmed, if those apply and have fewer links.
pub(crate) fn improve<'a>(
    trimmer: &Trimmer<'a>,
    kept: &mut Subgraph<'a>,
    forced: &Subgraph,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let model = trimmer.model;
    if model.graph.is_undirected()
        && model.has_unit_faults
        && !model.is_split()
        && trimmer.costs.is_none()
    {
        let mut forests = scan(model);
        forests.keep_where(|arc, _| forced.has(arc));
        if forests.arcs().count() < kept.arcs().count() {
            *kept = forests;
            trimmer.trim_quickly(kept, forced, progress)?;
        }
    }
    Ok(())
}
