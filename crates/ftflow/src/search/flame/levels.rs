//! Every node's flow from the sources, up to a cap.
//!
//! A flame gives the flows up to the highest level. Each node that reaches it then gets a flow of its
//! own, those that might get the most first. A node with at least as much flow as another can get
//! lies before that one's minimum cut, and so acts as a source for it.

use std::cmp::Reverse;

use super::choice::Preference;
use super::grower::Grower;
use super::pass::Exactness;
use super::region::Region;
use super::scope::Level;
use crate::graph::{Arc, Network, Node, Subgraph};
use crate::search::view::view;
use crate::support::{Error, Meter, Progress, tuning};

/// For every node, its flow from `sources` capped at `cap`. Sources get `cap`.
///
/// Near-linear on real graphs, plus one flow for each node above [`tuning::HIGHEST_LEVEL`].
pub(crate) fn levels(
    net: &Network,
    sources: &[Node],
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    levels_without(net, sources, |_| false, cap, progress)
}

/// As [`levels`], once some arcs have failed.
pub(crate) fn levels_without(
    net: &Network,
    sources: &[Node],
    has_failed: impl Fn(Arc) -> bool,
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    let mut sources = sources.to_vec();
    sources.sort_unstable();
    sources.dedup();
    let mut region = Region::reached(net, &sources);
    region.entries.retain(|&arc| !has_failed(arc));
    region.failed.extend(net.arcs().filter(|&arc| has_failed(arc)));
    let highest = tuning::HIGHEST_LEVEL.get();
    let top = cap.min(highest) as Level;
    let mut grower = Grower::new(net, Subgraph::new(net, None), Preference::Any);
    grower.grow(&region, top, |_| top, Exactness::All, progress)?;
    let mut levels = vec![0; net.node_count()];
    region.nodes.iter().for_each(|&node| levels[node as usize] = grower.scope.level(node).into());
    sources.iter().for_each(|&source| levels[source as usize] = cap);
    if cap <= highest {
        return Ok(levels);
    }

    let mut high = region.nodes;
    high.retain(|&node| levels[node as usize] == highest);
    let capacity = |arc| if has_failed(arc) { 0 } else { net.capacity(arc) };
    let mut ceilings: Vec<_> = net.nodes().map(|node| net.total(net.ins(node)).min(cap)).collect();
    high.sort_by_key(|&node| Reverse(ceilings[node as usize]));
    let meter = Meter::new(progress, "measuring large flows", high.len());
    let search = &mut grower.search;
    for node in high {
        let ceiling = ceilings[node as usize];
        if ceiling > highest {
            search.start(node);
            let whole = view(capacity, |node| levels[node as usize] >= ceiling);
            let flow = search.fill_or_cancel(&whole, ceiling, progress)?;
            drop(whole);
            levels[node as usize] = flow;
            for &behind in search.seen().iter().filter(|_| flow < ceiling) {
                ceilings[behind as usize] = flow.min(ceilings[behind as usize]);
            }
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(levels)
}
