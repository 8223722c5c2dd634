//! Rules out the columns that lie too far from the way between sources and targets.
//!
//! Some lightest answer has no spare edge, and each edge of such an answer lies on a path in it from a
//! source to a target. The answer weighs at least the bound and the reduced weights on that path. So a
//! column can go if even the shortest such path through it leaves no room below the best answer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bnum::cast::As;

use super::frame::Frame;
use super::program::{Column, Fine, Proof};
use super::weights::Weight;
use crate::graph::{Arc, Node};
use crate::promise::Model;

/// Lengths are scaled down, and rounded down, so that the room has at most this many bits.
const ROOM_BITS: u32 = 60;

/// The columns that no answer lighter than `best` needs, given a `proof` for all of `frame`.
pub(super) fn ruled_out(model: &Model, frame: &Frame, proof: &Proof, best: Weight) -> Vec<Column> {
    let (net, room) = (&model.graph.network, proof.room(best));
    let Some(targets) = model.targets.as_ref().filter(|_| !room.is_negative()) else {
        return Vec::new();
    };
    let shift = (Fine::BITS - room.leading_zeros()).saturating_sub(ROOM_BITS);
    let too_far = (room >> shift).as_::<u64>() + 1;
    let length = |arc: Arc| match frame.column(arc) {
        Some(column) => {
            (proof.reduced(column) >> shift).clamp(Fine::ZERO, too_far.into()).as_::<u64>()
        }
        None if frame.is_given(arc) => 0,
        None => too_far,
    };
    let distances = |starts: &[Node], is_forwards: bool| {
        let mut distances = vec![too_far; net.node_count()];
        let mut heap: BinaryHeap<_> = starts.iter().map(|&node| Reverse((0, node))).collect();
        starts.iter().for_each(|&node| distances[node as usize] = 0);
        while let Some(Reverse((distance, node))) = heap.pop() {
            if distance > distances[node as usize] {
                continue;
            }
            let mut step = |arc: Arc, next: Node| {
                if distance + length(arc) < distances[next as usize] {
                    distances[next as usize] = distance + length(arc);
                    heap.push(Reverse((distance + length(arc), next)));
                }
            };
            match is_forwards {
                true => net.outs(node).for_each(|arc| step(arc, arc.head)),
                false => net.ins(node).for_each(|arc| step(arc, net.tail(arc))),
            }
        }
        distances
    };
    let (before, after) = (distances(&model.sources, true), distances(targets, false));
    let mut is_near = vec![false; frame.arcs().len()];
    for arc in net.arcs() {
        if let Some(column) = frame.column(arc) {
            let through = before[net.tail(arc) as usize] + length(arc) + after[arc.head as usize];
            is_near[column as usize] |= through < too_far;
        }
    }
    (0..).zip(is_near).filter(|&(_, is_near)| !is_near).map(|(column, _)| column).collect()
}
