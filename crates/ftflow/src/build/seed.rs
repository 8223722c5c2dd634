//! A first choice of links, each of which counts towards the budgets of both its ends.
//!
//! It promises nothing: flames then add what it lacks.

use std::cmp::Reverse;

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
    let mut pairing = Pairing::new(model, survey, kept);
    // Nodes with little choice choose first.
    let mut nodes: Vec<_> =
        survey.order.iter().copied().filter(|&it| pairing.room(it) > 0).collect();
    nodes.sort_by_key(|&node| pairing.choices[node as usize]);
    // Parallel links tie two nodes to each other instead of to the rest, so they come last.
    for takes_parallel in [false, true] {
        for &node in model.sources.iter().chain(&nodes) {
            pairing.choose(node, kept, takes_parallel);
        }
    }
}

/// What ranks a link: its capacity, how easily its other end finds another, and chance.
type Merit = (u64, Reverse<u64>, u64);

/// What the nodes still lack, while they choose.
struct Pairing<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    /// By node: how much its useful kept arcs lack of its budget.
    rooms: Vec<u64>,
    /// By node with room: how many of its arcs came from another with room at the start.
    choices: Vec<u32>,
    /// The links on offer to the node at hand, each after its merit.
    offers: Vec<(Merit, Arc)>,
}

impl<'a> Pairing<'a> {
    fn new(model: &'a Model<'a>, survey: &'a Survey, kept: &Subgraph) -> Self {
        let net = &*model.net;
        let room = |node: Node| match model.is_source[node as usize] {
            true => {
                (model.full_budget() / model.sources.len() as u64).saturating_sub(kept.inflow(node))
            }
            false => {
                let useful = kept.ins(node).filter(|&arc| survey.is_useful(model, arc));
                survey.budget(node).saturating_sub(net.total(useful))
            }
        };
        let rooms: Vec<_> = net.nodes().map(room).collect();
        let has_room = |&&node: &&Node| rooms[node as usize] > 0;
        let choices = |node: Node| match has_room(&&node) {
            true => net.tails(node).iter().filter(has_room).count() as u32,
            false => 0,
        };
        let choices = net.nodes().map(choices).collect();
        Self { model, survey, rooms, choices, offers: Vec::new() }
    }

    fn room(&self, node: Node) -> u64 {
        self.rooms[node as usize]
    }

    /// Fills the room of `node` with links from nodes that have room too: the widest, and then those
    /// from nodes with the least choice for their room.
    fn choose(&mut self, node: Node, kept: &mut Subgraph, takes_parallel: bool) {
        let Self { model, survey, rooms, choices, offers } = self;
        let net = &*model.net;
        if rooms[node as usize] == 0 {
            return;
        }
        let is_mutual = |arc: Arc| {
            model.twin(arc).is_some_and(|twin| survey.is_useful(model, twin))
                && (model.is_source[node as usize] || survey.is_useful(model, arc))
        };
        for arc in net.ins(node) {
            let other = net.tail(arc) as usize;
            if rooms[other] > 0 && !kept.has(arc) && is_mutual(arc) {
                let ease = (u64::from(choices[other]) << u32::BITS) / rooms[other];
                offers.push(((net.capacity(arc), Reverse(ease), scramble(arc)), arc));
            }
        }
        offers.sort_unstable();
        for (_, arc) in offers.drain(..).rev() {
            let ends = [node, net.tail(arc)].map(|end| end as usize);
            let is_new = || kept.ins(node).all(|had| net.tail(had) != net.tail(arc));
            if ends.iter().all(|&end| rooms[end] > 0) && (takes_parallel || is_new()) {
                kept.keep(arc);
                ends.iter()
                    .for_each(|&end| rooms[end] = rooms[end].saturating_sub(net.capacity(arc)));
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
