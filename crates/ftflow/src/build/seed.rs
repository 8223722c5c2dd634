//! A first choice of links, each of which counts towards the budgets of both its ends.
//!
//! It promises nothing: flames then add what it lacks.

use crate::graph::{Arc, Node, Subgraph};
use crate::promise::Model;
use crate::search::Survey;

/// Keeps links whose two ends are both below their budgets, until there are none.
///
/// Flames alone spend a link on one end only, and so keep twice what a dense graph needs. The choice
/// is scrambled, because a random regular graph is well connected and an orderly one falls apart.
pub(crate) fn pair_up(model: &Model, survey: &Survey, kept: &mut Subgraph) {
    let net = &*model.net;
    // A node that has no choice binds its neighbours, so it goes first.
    for &node in &survey.order {
        if net.total(survey.useful(model, node)) <= survey.budget(node) {
            survey.useful(model, node).for_each(|arc| kept.keep(arc));
        }
    }
    if model.full_budget() < 2 {
        return;
    }
    let room = |kept: &Subgraph, node: Node| {
        let has = kept.inflow(node);
        let wants = if model.is_source[node as usize] {
            model.full_budget() / model.sources.len() as u64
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
            let twin = model.twin(arc)?;
            let other = twin.head;
            let is_mutual = survey.is_useful(model, twin)
                && (model.is_source[node as usize] || survey.is_useful(model, arc));
            let room = room(kept, other);
            (is_mutual && room > 0 && !kept.has(arc))
                .then(|| (net.capacity(arc), room, scramble(arc), arc, other))
        }));
        offers.sort_unstable();
        for (.., arc, other) in offers.drain(..).rev() {
            // Parallel links would tie two nodes to each other instead of to the rest.
            let is_new = || kept.ins(node).all(|had| net.tail(had) != net.tail(arc));
            if room(kept, node) > 0 && room(kept, other) > 0 && is_new() {
                kept.keep(arc);
            }
        }
    }
}

/// The finaliser of SplitMix64.
fn scramble(arc: Arc) -> u64 {
    let mut bits = u64::from(arc.id);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
