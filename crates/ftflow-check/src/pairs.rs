//! Which pairs are examined: shortcut 5 of the crate's documentation.

use crate::problem::{Graph, Pairs, Promise};
use crate::routes::Leg;

/// The source, target and flow of each pair whose flow must be checked.
pub fn for_flows(
    graph: &Graph,
    is_kept: &[bool],
    promise: &Promise,
    pairs: &Pairs,
) -> Vec<(usize, usize, u64)> {
    let ends = match (pairs, &promise.targets) {
        (Pairs::Listed(pairs), _) => return pairs.clone(),
        (Pairs::All, Some(sites)) => among(sites),
        (Pairs::All, None) => dropped(graph, is_kept),
    };
    ends.into_iter().map(|(source, target)| (source, target, promise.flow)).collect()
}

/// The routes that must be checked. The targets of each leg ascend.
pub fn legs(graph: &Graph, is_kept: &[bool], promise: &Promise, within: u128) -> Vec<Leg> {
    let mut sites = promise.targets.clone().unwrap_or_else(|| (0..graph.nodes).collect());
    sites.sort_unstable();
    sites.dedup();
    let mut ends = match &promise.pairs {
        None => return vec![Leg { sources: promise.sources.clone(), targets: sites }],
        Some(Pairs::Listed(pairs)) => {
            pairs.iter().map(|&(source, target, _)| (source, target)).collect()
        }
        Some(Pairs::All) if promise.targets.is_none() && within == 0 => dropped(graph, is_kept),
        Some(Pairs::All) => among(&sites),
    };
    ends.sort_unstable();
    ends.dedup();
    let leg = |ends: &[(usize, usize)]| Leg {
        sources: vec![ends[0].0],
        targets: ends.iter().map(|it| it.1).collect(),
    };
    ends.chunk_by(|a, b| a.0 == b.0).map(leg).collect()
}

fn among(sites: &[usize]) -> Vec<(usize, usize)> {
    let pairs = sites.iter().flat_map(|&source| sites.iter().map(move |&target| (source, target)));
    pairs.filter(|(source, target)| source != target).collect()
}

/// The ends of each dropped edge, and of a link both ways round.
fn dropped(graph: &Graph, is_kept: &[bool]) -> Vec<(usize, usize)> {
    let edges = graph
        .edges
        .iter()
        .zip(is_kept)
        .filter(|(edge, is_kept)| !**is_kept && edge.from != edge.to);
    let ways = edges.flat_map(|(edge, _)| {
        [Some((edge.from, edge.to)), edge.is_link.then_some((edge.to, edge.from))]
    });
    ways.flatten().collect()
}
