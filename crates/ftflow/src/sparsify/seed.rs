//! A first choice of links, each of which serves both its ends.

use crate::Node;
use crate::model::Model;
use crate::repair::Survey;
use crate::subgraph::Subgraph;

/// Keeps links whose two ends are both below their budgets, until there are none.
///
/// Flames alone spend a link on one end only, and so keep twice what a dense graph needs. The choice
/// is scrambled, because a random regular graph is well connected and an orderly one falls apart.
pub(crate) fn pair_up(model: &Model, survey: &Survey, kept: &mut Subgraph) {
    let net = &*model.net;
    // A node that has no choice binds its neighbours, so it goes first.
    for &node in &survey.order {
        if net.total(survey.useful(model, node)) <= survey.budget(node) {
            survey.useful(model, node).for_each(|arc| kept.keep(arc, node));
        }
    }
    if model.budget(u64::MAX) < 2 {
        return;
    }
    let room = |kept: &Subgraph, node: Node| {
        let has = kept.inflow(node);
        let wants = if model.is_source[node as usize] {
            model.budget(u64::MAX) / model.sources.len() as u64
        } else {
            survey.budget(node)
        };
        wants.saturating_sub(has)
    };
    // Nodes with little choice choose first.
    let mut nodes = survey.order.clone();
    nodes.sort_by_key(|&node| net.ins(node).len());
    let mut offers = Vec::new();
    for node in model.sources.iter().copied().chain(nodes) {
        if room(kept, node) == 0 {
            continue;
        }
        offers.extend(net.ins(node).filter_map(|arc| {
            let (twin, other) = model.twins.of(arc)?;
            let is_mutual = survey.is_useful(model, twin, other)
                && (model.is_source[node as usize] || survey.is_useful(model, arc, node));
            let room = room(kept, other);
            (is_mutual && room > 0 && !kept.has(arc))
                .then(|| (net.cap(arc), room, scramble(arc), arc, other))
        }));
        offers.sort_unstable();
        for (.., arc, other) in offers.drain(..).rev() {
            // Parallel links would tie two nodes to each other instead of to the rest.
            let is_new = || kept.ins(node).all(|had| net.tail[had] != net.tail[arc]);
            if room(kept, node) > 0 && room(kept, other) > 0 && is_new() {
                kept.keep(arc, node);
            }
        }
    }
}

/// The finaliser of SplitMix64.
fn scramble(number: usize) -> u64 {
    let mut bits = number as u64;
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
