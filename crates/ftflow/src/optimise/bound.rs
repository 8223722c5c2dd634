//! Lower bounds from the needs of the nodes, which take no search.
//!
//! A one-way edge meets a need at its head only, so in a directed graph the needs add up. A link can
//! meet one at each end, and so can any edge if nodes also need arcs out of them.

use super::problem::Problem;
use super::weights::{Weight, Weights};
use crate::graph::{Arc, GraphBuilder, Node};
use crate::search::flow::{Query, max_flow_with};
use crate::support::{Error, Progress, tuning};

/// No preserver has fewer edges. The costlier bounds are skipped once `enough` is shown.
pub(super) fn fewest_edges(
    problem: &Problem,
    enough: usize,
    progress: &dyn Progress,
) -> Result<usize, Error> {
    let Problem { model, needs, forced, .. } = problem;
    let has_two_ends = model.graph.has_links() || !needs.outwards.is_empty();
    let bound =
        needs.fewest_edges.max(match model.graph.has_links() || !model.edges(forced).is_empty() {
            true => least_count(problem),
            false => needs.total(),
        });
    match has_two_ends && bound < enough {
        true => Ok(bound.max(by_matching(problem, progress)?)),
        false => Ok(bound),
    }
}

/// As [`least_weight`] if every edge weighs 1, which takes no sorting and no long numbers.
fn least_count(problem: &Problem) -> usize {
    let Problem { model, needs, forced, .. } = problem;
    let mut halves = 2 * model.edges(forced).len();
    for node in model.graph.network.nodes() {
        let met = forced.ins(node).filter(|&arc| needs.is_useful(arc)).count();
        let need = needs.of(node).saturating_sub(met);
        let is_shared = |&arc: &Arc| !forced.has(arc) && other_end(problem, arc).is_some();
        halves += 2 * need - needs.useful(node).filter(is_shared).take(need).count();
    }
    halves.div_ceil(2)
}

/// No preserver weighs less. Each node pays for the lightest arcs that meet its need, and half for a
/// link that may meet a need at its other end too.
pub(super) fn least_weight(problem: &Problem, weights: &Weights) -> Weight {
    let Problem { model, needs, forced, .. } = problem;
    let mut halves = weights.total(&model.edges(forced)) * Weight::TWO;
    let mut prices = Vec::new();
    for node in model.graph.network.nodes().filter(|&node| needs.of(node) > 0) {
        let mut need = needs.of(node);
        prices.clear();
        for arc in needs.useful(node) {
            match forced.has(arc) {
                true => need = need.saturating_sub(1),
                false => {
                    let weight = weights.of(problem.edge(arc));
                    prices.push(if other_end(problem, arc).is_some() {
                        weight
                    } else {
                        weight + weight
                    });
                }
            }
        }
        prices.sort_unstable();
        halves += prices[..need].iter().sum::<Weight>();
    }
    (halves + Weight::ONE) / Weight::TWO
}

/// The edges that meet a need at both their ends form a matching within the needs, which is at most
/// the flow from a copy of each node to a second copy of its neighbours. Links are counted twice there.
///
/// The edges of nodes that have no choice are taken out first. They meet most needs of real graphs.
fn by_matching(problem: &Problem, progress: &dyn Progress) -> Result<usize, Error> {
    let Problem { model, needs, forced, .. } = problem;
    let (net, has_links) = (&model.graph.network, model.graph.has_links());
    let mut certain = forced.clone();
    net.nodes()
        .filter(|&it| needs.has_no_choice(it))
        .flat_map(|it| needs.useful(it))
        .for_each(|arc| certain.keep(arc));
    for (node, &need) in (0..).zip(&needs.outwards) {
        net.outs(node)
            .filter(|_| net.outs(node).len() == need as usize)
            .for_each(|arc| certain.keep(arc));
    }
    let met = |node| certain.ins(node).filter(|&arc| needs.is_useful(arc)).count();
    let inwards: Vec<_> =
        net.nodes().map(|node| needs.of(node).saturating_sub(met(node))).collect();
    let met = |node| net.outs(node).filter(|&arc| certain.has(arc)).count();
    let outwards =
        (0..).zip(&needs.outwards).map(|(node, &need)| (need as usize).saturating_sub(met(node)));
    let outwards = if has_links { inwards.clone() } else { outwards.collect() };

    let n = net.node_count() as Node;
    let (source, sink, mut copies) = (2 * n, 2 * n + 1, GraphBuilder::new());
    let mut size = 0;
    for node in net.nodes() {
        let (wanted, offered) = (inwards[node as usize], outwards[node as usize]);
        copies.edge(source, node, wanted as u64).edge(n + node, sink, offered as u64);
        for arc in
            net.ins(node).filter(|&arc| wanted > 0 && !certain.has(arc) && needs.is_useful(arc))
        {
            let other = if has_links { other_end(problem, arc) } else { Some(net.tail(arc)) };
            if let Some(other) = other.filter(|&other| outwards[other as usize] > 0) {
                copies.edge(node, n + other, 1);
                size += 1;
            }
        }
    }
    let [wanted, offered] = [inwards, outwards].map(|needs| needs.iter().sum::<usize>());
    let flow = match size <= tuning::SIZE_TO_MATCH.count() {
        true => {
            max_flow_with(&copies.build()?, &Query::new(source, sink), progress)?.value as usize
        }
        false => wanted.min(offered),
    };
    Ok(model.edges(&certain).len()
        + if has_links { wanted - flow / 2 } else { wanted + offered - flow })
}

/// The other end of the link of `arc`, if the link may meet a need there too.
fn other_end(Problem { model, needs, .. }: &Problem, arc: Arc) -> Option<Node> {
    let twin = model.twin(arc).filter(|&twin| needs.of(twin.head) > 0 && needs.is_useful(twin));
    twin.map(|twin| twin.head)
}
