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

    /// `flow`, and under unit faults a *reserve* of one unit for each fault still to come. A preserver
    /// carries as much of that as the graph does.
    pub fn with_reserve(&self, flow: u64) -> u64 {
        flow.saturating_add(if self.model.has_unit_faults() { self.to_come() } else { 0 })
    }

    /// How many more faults there may be.
    pub fn to_come(&self) -> u64 {
        self.model.faults - self.failed.len() as u64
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

    /// Takes back all but the first `len` faults.
    pub fn truncate(&mut self, len: usize) {
        while self.failed.len() > len {
            self.pop();
        }
    }

    /// Calls `visit` with each arc that `fault` hurts, and the units that it takes unless it takes all.
    pub fn victims(model: &Model, fault: Fault, mut visit: impl FnMut(Arc, Option<u64>)) {
        let arcs_of =
            |edge: Edge| model.arc_of(edge).into_iter().flat_map(|it| model.both_ways(it));
        for loss in fault.losses(&model.promise.risk_groups) {
            match loss {
                Loss::Edge(edge) => arcs_of(edge).for_each(|arc| visit(arc, None)),
                Loss::Units(edge, units) => arcs_of(edge).for_each(|arc| visit(arc, Some(units))),
                // Nothing can leave either half of the node, so nothing passes it.
                Loss::Node(node) => {
                    let exit = Some(model.exit(node)).filter(|&exit| exit != node);
                    let halves = exit.into_iter().chain([node]);
                    halves.flat_map(|half| model.net.outs(half)).for_each(|arc| visit(arc, None));
                }
            }
        }
    }

    fn change(&mut self, fault: Fault, by: i32) {
        let Self { model, dead, lost, .. } = self;
        Self::victims(model, fault, |arc, units| match units {
            None => dead[arc] = dead[arc].wrapping_add_signed(by),
            Some(units) => {
                let lost = lost.as_mut().expect("single units fail in this model");
                lost[arc] = lost[arc].wrapping_add(units.wrapping_mul(i64::from(by) as u64));
            }
        });
    }
}
