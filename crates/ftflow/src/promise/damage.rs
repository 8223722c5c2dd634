//! What a set of faults does to a network.

use super::faults::{EdgeFault, Fault, Hazards, Loss};
use super::model::Model;
use crate::graph::{Arc, Edge};

/// A stack of faults, and the capacities that they leave.
pub(crate) struct Damage<'a> {
    model: &'a Model<'a>,
    hazards: Hazards,
    /// By arc: how many faults have taken all of it.
    dead: Vec<u32>,
    /// By arc: the units that it has lost, if single units fail.
    lost: Option<Vec<u64>>,
    failed: Vec<Fault>,
}

impl<'a> Damage<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let arcs = model.net.arc_count();
        Self {
            model,
            hazards: Hazards::new(model.fault_model, &model.promise.risk_groups),
            dead: vec![0; arcs],
            lost: (model.fault_model.edges == Some(EdgeFault::Unit)).then(|| vec![0; arcs]),
            failed: Vec::new(),
        }
    }

    /// The faults, in the order in which they came.
    pub fn failed(&self) -> &[Fault] {
        &self.failed
    }

    /// What is left of `arc`.
    #[inline]
    pub fn capacity(&self, arc: Arc) -> u64 {
        match self.dead[arc] {
            0 => self.model.net.capacity(arc) - self.lost.as_ref().map_or(0, |lost| lost[arc]),
            _ => 0,
        }
    }

    /// Calls `visit` with each single fault that would hurt `arc`.
    #[inline]
    pub fn hazards(&self, arc: Arc, visit: impl FnMut(Fault)) {
        let Model { net, is_source, .. } = self.model;
        let tail = Some(net.tail(arc)).filter(|&tail| !is_source[tail as usize]);
        self.hazards.of(tail.map(|tail| self.model.node(tail)), net.edge(arc), visit);
    }

    /// Adds a fault of the model, which must not take more units than are left.
    pub fn push(&mut self, fault: Fault) {
        self.failed.push(fault);
        self.change(fault, 1);
    }

    /// Takes the last fault back.
    pub fn pop(&mut self) -> Option<Fault> {
        let fault = self.failed.pop()?;
        self.change(fault, -1);
        Some(fault)
    }

    fn change(&mut self, fault: Fault, by: i32) {
        let Self { model, dead, lost, .. } = self;
        let arcs_of =
            |edge: Edge| model.arc_of(edge).into_iter().flat_map(|it| model.both_ways(it));
        let mut kill = |arc: Arc| dead[arc] = dead[arc].wrapping_add_signed(by);
        for loss in fault.losses(&model.promise.risk_groups) {
            match loss {
                Loss::Edge(edge) => arcs_of(edge).for_each(&mut kill),
                // Nothing can leave the node, so nothing passes it.
                Loss::Node(node) => model.net.outs(node).for_each(&mut kill),
                Loss::Units(edge, units) => {
                    let lost = lost.as_mut().expect("single units fail in this model");
                    let change = units.wrapping_mul(i64::from(by) as u64);
                    arcs_of(edge).for_each(|arc| lost[arc] = lost[arc].wrapping_add(change));
                }
            }
        }
    }
}
