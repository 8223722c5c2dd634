//! The faults that a promise allows, and what a set of them does to a network.

use crate::model::Model;
use crate::network::{Arc, NONE};
use crate::{Disjoint, Edge, Failure, Fault};

/// A stack of faults, and the capacities that they leave.
pub(crate) struct Damage<'a> {
    model: &'a Model<'a>,
    /// By edge: one of its arcs.
    arcs: Vec<Arc>,
    /// Every edge of a risk group with that group, sorted.
    memberships: Vec<(Edge, u32)>,
    /// By arc: how many faults have taken all of it.
    dead: Vec<u32>,
    /// By arc: the units that it has lost. Empty unless single units fail.
    lost: Vec<u64>,
    /// Edges, then nodes, then groups: those that may not fail in the branch at hand.
    protected: Vec<bool>,
    pub failed: Vec<Fault>,
}

impl<'a> Damage<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let Model { graph, promise, net, .. } = model;
        let mut arcs = vec![NONE; graph.edge_count()];
        for (arc, &edge) in (0..).zip(&net.edge).filter(|&(_, &edge)| edge != NONE) {
            arcs[edge as usize] = arc;
        }
        let groups = (0..).zip(&promise.risk_groups);
        let mut memberships: Vec<_> = groups
            .flat_map(|(group, edges)| edges.iter().map(move |&edge| (edge, group)))
            .collect();
        memberships.sort_unstable();
        let by_units = promise.failure == Failure::Unit && graph.has_capacities();
        Self {
            model,
            arcs,
            memberships,
            dead: vec![0; net.arc_count()],
            lost: vec![0; if by_units { net.arc_count() } else { 0 }],
            protected: vec![
                false;
                graph.edge_count() + graph.node_count() + promise.risk_groups.len()
            ],
            failed: Vec::new(),
        }
    }

    /// What is left of `arc`.
    #[inline]
    pub fn capacity(&self, arc: usize) -> u64 {
        match self.dead[arc] {
            0 => self.model.net.cap(arc) - self.lost.get(arc).unwrap_or(&0),
            _ => 0,
        }
    }

    /// Calls `visit` with each single fault that would hurt `arc`.
    pub fn threats(&self, arc: usize, mut visit: impl FnMut(Fault)) {
        let Model { promise, net, is_source, .. } = self.model;
        let (tail, edge) = (net.tail[arc], net.edge[arc]);
        let by_nodes = promise.disjoint == Disjoint::Nodes;
        if (by_nodes || promise.failure == Failure::Node) && !is_source[tail as usize] {
            visit(Fault::Node(self.model.node(tail)));
        }
        if edge != NONE {
            let first = self.memberships.partition_point(|member| member.0 < edge);
            let groups = self.memberships[first..].iter().take_while(|member| member.0 == edge);
            groups.for_each(|&(_, group)| visit(Fault::Group(group)));
            if self.model.edges_fail() {
                visit(self.model.fault(arc, 1));
            }
        }
    }

    /// Whether `fault` is ruled out in the branch at hand.
    pub fn protected(&mut self, fault: Fault) -> &mut bool {
        let (edges, nodes) = (self.model.graph.edge_count(), self.model.graph.node_count());
        &mut self.protected[match fault {
            Fault::Edge(edge) | Fault::Units(edge, _) => edge as usize,
            Fault::Node(node) => edges + node as usize,
            Fault::Group(group) => edges + nodes + group as usize,
        }]
    }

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
        let Self { model, arcs, dead, lost, .. } = self;
        let arcs_of = |edge: Edge| {
            let arc = Some(arcs[edge as usize]).filter(|&arc| arc != NONE).map(|arc| arc as usize);
            arc.into_iter().chain(arc.and_then(|arc| model.twins.of(arc)).map(|twin| twin.0))
        };
        let mut kill = |arc: usize| dead[arc] = dead[arc].wrapping_add_signed(by);
        match fault {
            Fault::Edge(edge) => arcs_of(edge).for_each(kill),
            Fault::Units(edge, units) => {
                let change = units.wrapping_mul(i64::from(by) as u64);
                arcs_of(edge).for_each(|arc| lost[arc] = lost[arc].wrapping_add(change));
            }
            Fault::Node(node) => {
                model.net.out_arc[model.net.outs(node)].iter().for_each(|&arc| kill(arc as usize));
            }
            Fault::Group(group) => {
                let edges = &model.promise.risk_groups[group as usize];
                edges.iter().flat_map(|&edge| arcs_of(edge)).for_each(kill);
            }
        }
    }
}
