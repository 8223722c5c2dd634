//! Lower bounds from the needs of the nodes, which take no search.
//!
//! A one-way edge meets a need at its head only, so in a directed graph the needs add up. A link can
//! meet one at each end.

use bnum::cast::As;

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
    let bound = needs.longest_route();
    if !model.graph.has_links() && model.edges(forced).is_empty() {
        return Ok(bound.max(needs.total()));
    }
    // Every node with a need hangs on an edge of its own in a tree from the sources.
    let in_tree = model.graph.network.nodes().filter(|&node| needs.of(node) > 0).count();
    let bound = bound.max(in_tree).max(least_weight(problem, &Weights::new(None)).as_());
    match model.graph.has_links()
        && bound < enough
        && model.net.size() <= tuning::SIZE_TO_MATCH.count()
    {
        true => Ok(bound.max(by_matching(problem, progress)?)),
        false => Ok(bound),
    }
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

/// The links that meet a need at both their ends form a matching within the needs, which is at most
/// half the flow from a copy of each node to a second copy of its neighbours.
fn by_matching(problem: &Problem, progress: &dyn Progress) -> Result<usize, Error> {
    let Problem { model, needs, forced, .. } = problem;
    let n = model.graph.node_count() as Node;
    let (source, sink) = (2 * n, 2 * n + 1);
    let (mut copies, mut total) = (GraphBuilder::new(), model.edges(forced).len());
    for node in 0..n {
        let (met, others): (Vec<_>, Vec<_>) = needs.useful(node).partition(|&arc| forced.has(arc));
        let need = needs.of(node).saturating_sub(met.len());
        total += need;
        copies.edge(source, node, need as u64).edge(n + node, sink, need as u64);
        for other in others.into_iter().filter_map(|arc| other_end(problem, arc)) {
            copies.edge(node, n + other, 1);
        }
    }
    let flow = max_flow_with(&copies.build()?, &Query::new(source, sink), progress)?;
    Ok(total - flow.value as usize / 2)
}

/// The other end of the link of `arc`, if the link may meet a need there too.
fn other_end(Problem { model, needs, .. }: &Problem, arc: Arc) -> Option<Node> {
    let twin = model.twin(arc).filter(|&twin| needs.of(twin.head) > 0 && needs.is_useful(twin));
    twin.map(|twin| twin.head)
}
