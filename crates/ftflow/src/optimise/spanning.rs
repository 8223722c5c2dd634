//! The lightest tree to every node, by the method of Chu, Liu and Edmonds in Tarjan's form.
//!
//! It is the optimum for a flow of 1 with no faults, directed or not, and takes O(m log² m) time.
//!
//! Every set of nodes without a source needs an arc into it. So take such a set, pay for its lightest
//! in-arc, and lower all its in-arcs by as much: every tree has one, and gets lighter by at least
//! that. If the arcs paid for close a cycle, its sets become one. In the end the paid arcs hold a tree
//! that enters each set just once, and so weighs what was paid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::problem::Problem;
use super::weights::Weight;
use crate::graph::{Arc, Subgraph};
use crate::support::{Error, Progress, poll};

/// A node, or a cycle of earlier sets.
#[derive(Default)]
struct Set {
    /// Its in-arcs, each by its weight and `paid` together.
    arcs: BinaryHeap<Reverse<(Weight, Arc)>>,
    paid: Weight,
    /// The in-arc that it has paid for.
    chosen: Option<Arc>,
    /// The cycle that it has become part of.
    parent: Option<usize>,
    /// The same or a later ancestor, to shorten the way to the outermost.
    shortcut: Option<usize>,
    is_on_path: bool,
    /// Whether the chosen arcs lead to it from a source.
    is_reached: bool,
}

/// The optimum of `problem`, whose model must be a tree to every node.
pub(super) fn lightest<'a>(
    problem: &Problem<'a>,
    progress: &dyn Progress,
) -> Result<Subgraph<'a>, Error> {
    let (model, net) = (problem.model, &problem.model.graph.network);
    let weight = |arc| if problem.forced.has(arc) { Weight::ZERO } else { problem.weight(arc) };
    let new_set = |node| Set {
        arcs: problem.needs.useful(node).map(|arc| Reverse((weight(arc), arc))).collect(),
        is_reached: model.is_source[node as usize],
        ..Set::default()
    };
    let mut sets: Vec<_> = net.nodes().map(new_set).collect();
    for node in net.nodes().filter(|&node| problem.needs.of(node) > 0) {
        poll(progress)?;
        // The sets whose chosen arcs lead to `node`, each from the next.
        let mut path = Vec::new();
        let mut set = outermost(&mut sets, node as usize);
        while !sets[set].is_reached {
            if std::mem::replace(&mut sets[set].is_on_path, true) {
                let start = path.iter().rposition(|&it| it == set).expect("it is on the path");
                set = join(&mut sets, &path.split_off(start));
                continue;
            }
            path.push(set);
            set = loop {
                let Reverse((price, arc)) = sets[set].arcs.pop().expect("a source reaches the set");
                let from = outermost(&mut sets, net.tail(arc) as usize);
                if from != set {
                    (sets[set].paid, sets[set].chosen) = (price, Some(arc));
                    break from;
                }
            };
        }
        path.into_iter().for_each(|set| sets[set].is_reached = true);
    }
    // The arc into a cycle replaces those chosen for the smaller sets round its head.
    let (mut kept, mut is_entered) = (problem.forced.clone(), vec![false; sets.len()]);
    for set in (0..sets.len()).rev() {
        let Some(arc) = sets[set].chosen.filter(|_| !is_entered[set]) else { continue };
        kept.keep(arc);
        let around = std::iter::successors(Some(arc.head as usize), |&inner| sets[inner].parent);
        around.take_while(|&inner| inner != set).for_each(|inner| is_entered[inner] = true);
    }
    Ok(kept)
}

/// The largest set that holds `set`.
fn outermost(sets: &mut [Set], mut set: usize) -> usize {
    while let Some(above) = sets[set].shortcut {
        sets[set].shortcut = sets[above].shortcut.or(Some(above));
        set = above;
    }
    set
}

/// Makes one set of `cycle`, and returns it. Smaller heaps are moved into the largest.
fn join(sets: &mut Vec<Set>, cycle: &[usize]) -> usize {
    let (mut joined, position) = (Set::default(), sets.len());
    for &member in cycle {
        let member = &mut sets[member];
        (member.parent, member.shortcut) = (Some(position), Some(position));
        let (mut arcs, mut paid) = (std::mem::take(&mut member.arcs), member.paid);
        if arcs.len() > joined.arcs.len() {
            std::mem::swap(&mut arcs, &mut joined.arcs);
            std::mem::swap(&mut paid, &mut joined.paid);
        }
        let shift = joined.paid - paid;
        joined
            .arcs
            .extend(arcs.into_iter().map(|Reverse((price, arc))| Reverse((price + shift, arc))));
    }
    sets.push(joined);
    position
}
