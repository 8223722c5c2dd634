//! What a set of faults does to a network.

use super::faults::{EdgeFault, Fault, Hazards, Loss};
use super::model::Model;
use crate::graph::{Arc, Edge, Node};

/// One part of what a fault does to the network.
enum Harm {
    /// This arc loses so many units, or with `None` all.
    Arc(Arc, Option<u64>),
    /// Nothing can leave this node.
    Block(Node),
}

/// A stack of faults, and the capacities that they leave.
pub(crate) struct Damage<'a> {
    model: &'a Model<'a>,
    hazards: Hazards,
    /// By arc: how many faults have taken all of it.
    dead: Vec<u32>,
    /// By node: how many faults block it. A hub fails often, and marking its arcs would take long.
    blocks: Vec<u32>,
    /// The sum of those, so that other faults need not look up tails.
    block_count: u32,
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
            blocks: vec![0; model.net.node_count()],
            block_count: 0,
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
        let net = &self.model.net;
        if self.dead[arc] > 0 || self.block_count > 0 && self.blocks[net.tail(arc) as usize] > 0 {
            return 0;
        }
        net.capacity(arc) - self.lost.as_ref().map_or(0, |lost| lost[arc])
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

    /// Calls `visit` with each harm that `fault` does.
    fn harms(model: &Model, fault: Fault, mut visit: impl FnMut(Harm)) {
        let arcs_of =
            |edge: Edge| model.arc_of(edge).into_iter().flat_map(|it| model.both_ways(it));
        for loss in fault.losses(&model.promise.risk_groups) {
            match loss {
                Loss::Edge(edge) => arcs_of(edge).for_each(|arc| visit(Harm::Arc(arc, None))),
                Loss::Units(edge, units) => {
                    arcs_of(edge).for_each(|arc| visit(Harm::Arc(arc, Some(units))));
                }
                // Nothing can leave either half of the node, so nothing passes it.
                Loss::Node(node) => {
                    let exit = Some(model.exit(node)).filter(|&exit| exit != node);
                    exit.into_iter().chain([node]).for_each(|half| visit(Harm::Block(half)));
                }
            }
        }
    }

    /// Calls `visit` with each arc that `fault` hurts.
    pub fn victims(model: &Model, fault: Fault, mut visit: impl FnMut(Arc)) {
        Self::harms(model, fault, |harm| match harm {
            Harm::Arc(arc, _) => visit(arc),
            Harm::Block(node) => model.net.outs(node).for_each(&mut visit),
        });
    }

    /// The tails of the arcs that pass `has` and that the faults have hurt, in order and each once.
    pub fn hurt_tails(&self, has: impl Fn(Arc) -> bool) -> Vec<Node> {
        let (net, mut tails) = (&self.model.net, Vec::new());
        for &fault in &self.failed {
            Self::harms(self.model, fault, |harm| match harm {
                Harm::Arc(arc, _) => tails.extend(has(arc).then(|| net.tail(arc))),
                Harm::Block(node) => tails.extend(net.outs(node).any(&has).then_some(node)),
            });
        }
        tails.sort_unstable();
        tails.dedup();
        tails
    }

    fn change(&mut self, fault: Fault, by: i32) {
        let Self { model, dead, blocks, block_count, lost, .. } = self;
        let count = |count: &mut u32| *count = count.wrapping_add_signed(by);
        Self::harms(model, fault, |harm| match harm {
            Harm::Arc(arc, None) => count(&mut dead[arc]),
            Harm::Arc(arc, Some(units)) => {
                let lost = lost.as_mut().expect("single units fail in this model");
                lost[arc] = lost[arc].wrapping_add(units.wrapping_mul(i64::from(by) as u64));
            }
            Harm::Block(node) => {
                count(&mut blocks[node as usize]);
                count(block_count);
            }
        });
    }
}
