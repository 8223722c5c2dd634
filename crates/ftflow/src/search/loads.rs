//! What each single fault would take from a flow: its *load*.
//!
//! Several faults together take at most the sum of their loads. So a flow with a *surplus* over what
//! is owed survives all faults whose loads add up to no more than that (Kishimoto, 1996).

use std::cmp::Reverse;

use crate::graph::{Arc, Node};
use crate::promise::{Damage, EdgeFault, Fault, Model};
use crate::support::Sparse;

/// The faults that may still be added to a scenario, and their loads.
pub(super) struct Loads<'a> {
    model: &'a Model<'a>,
    /// By fault: whether no scenario may add it.
    barred: Vec<bool>,
    /// By fault: its place in `list`.
    places: Sparse<u32>,
    list: Vec<(Fault, u64)>,
}

impl<'a> Loads<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let Model { graph, promise, .. } = model;
        let faults = graph.edge_count() + graph.node_count() + promise.risk_groups.len();
        Self { model, barred: vec![false; faults], places: Sparse::new(faults), list: Vec::new() }
    }

    /// Numbers the faults: edges first, then nodes, then groups.
    fn number(&self, fault: Fault) -> usize {
        let (edges, nodes) = (self.model.graph.edge_count(), self.model.graph.node_count());
        match fault {
            Fault::Edge(edge) | Fault::Units(edge, _) => edge as usize,
            Fault::Node(node) => edges + node as usize,
            Fault::Group(group) => edges + nodes + group as usize,
        }
    }

    pub fn bar(&mut self, fault: Fault, is_barred: bool) {
        let number = self.number(fault);
        self.barred[number] = is_barred;
    }

    /// Lists the faults that would hurt these amounts on their way to `target`, in the order of the arcs.
    pub fn weigh(
        &mut self,
        damage: &Damage,
        target: Node,
        amounts: impl Iterator<Item = (Arc, u64)>,
    ) {
        self.list.clear();
        self.places.clear();
        for (arc, amount) in amounts {
            // What passes an inner arc is counted where it leaves the node.
            let amount = if self.model.net.edge(arc).is_some() { amount } else { 0 };
            damage.hazards(arc, |fault| {
                let number = self.number(fault);
                if self.barred[number] || fault == Fault::Node(target) {
                    return;
                }
                let place = self.places.get(number as u32).unwrap_or_else(|| {
                    self.places.set(number as u32, self.list.len() as u32);
                    self.list.push((fault, 0));
                    self.list.len() as u32 - 1
                });
                let load = &mut self.list[place as usize].1;
                *load = if let Fault::Units(..) = fault { 1 } else { load.saturating_add(amount) };
            });
        }
    }

    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        self.list.iter().map(|&(fault, _)| fault)
    }

    pub fn put_heaviest_first(&mut self) {
        self.list.sort_by_key(|&(_, load)| Reverse(load));
    }

    /// With the heaviest first: the most that `count` faults from `place` on can take.
    pub fn harm(&self, place: usize, count: u64) -> u64 {
        let next = self.list[place..].iter().take(usize::try_from(count).unwrap_or(usize::MAX));
        // An edge can lose one unit after another.
        let may_repeat = self.model.fault_model.edges == Some(EdgeFault::Unit) && next.len() > 0;
        let repeats = if may_repeat { count - next.len() as u64 } else { 0 };
        next.fold(repeats, |harm, &(_, load)| harm.saturating_add(load))
    }

    /// With the heaviest first: faults without which no `count` faults take more than `surplus`.
    pub fn beyond(&self, surplus: u64, count: u64) -> impl Iterator<Item = Fault> {
        let places = 0..self.list.len();
        self.faults().take(places.take_while(|&place| self.harm(place, count) > surplus).count())
    }
}
