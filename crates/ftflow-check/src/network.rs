//! The graph as flows see it, and what can fail in it.
//!
//! Flow runs between *places*, through *parts*. A part is an edge or a node, has a capacity, and is
//! what a fault damages. Where nodes can fail, each is two places, an *entrance* and an *exit*, with
//! the node's own part between them; otherwise it is one place. Of m edges, edge e is part e, and
//! node v is part m + v. Part p is arc 2p, and a link is also arc 2p + 1, which runs the other way.

use crate::problem::{Error, Failure, Fault, Graph, Promise};
use crate::progress::Stage;

/// A way for more flow to come into a place.
#[derive(Clone, Copy)]
pub struct Step {
    /// The place that it comes from.
    pub from: usize,
    pub arc: usize,
    /// Whether the arc points the other way, so that the step takes back flow that it carries.
    pub is_backward: bool,
}

/// For each place, the steps into it.
pub type Steps = Vec<Vec<Step>>;

pub struct Network<'a> {
    pub graph: &'a Graph,
    pub promise: &'a Promise,
    /// The steps over all edges.
    pub whole: Steps,
    /// The steps over the kept edges.
    pub kept: Steps,
    /// By part.
    pub capacity: Vec<u64>,
    /// The most flow that one fault, other than a risk group, can take.
    pub largest_loss: u64,
    nodes_fail: bool,
    edges_fail: bool,
    /// By edge: the risk groups that have it.
    groups: Vec<Vec<usize>>,
}

impl<'a> Network<'a> {
    pub fn new(
        graph: &'a Graph,
        is_kept: &[bool],
        promise: &'a Promise,
        stage: &Stage,
    ) -> Result<Self, Error> {
        let Promise { failure, node_disjoint, ref risk_groups, .. } = *promise;
        let flow = promise.largest_flow();
        let nodes_fail = failure == Failure::Node || node_disjoint;
        let edges_fail = failure != Failure::Node || node_disjoint || !risk_groups.is_empty();

        // No part need carry more than λ, unless the rest is a reserve against the loss of units.
        let widest = if failure == Failure::Unit { u64::MAX } else { flow };
        let mut capacity: Vec<_> = graph.edges.iter().map(|it| it.capacity.min(widest)).collect();
        if nodes_fail {
            capacity.resize(graph.edges.len() + graph.nodes, if node_disjoint { 1 } else { flow });
        }
        let largest_loss = match failure {
            Failure::Unit => 1,
            Failure::Link | Failure::Node => capacity.iter().copied().max().unwrap_or(0),
        };
        let mut groups = vec![Vec::new(); graph.edges.len()];
        for (group, edges) in risk_groups.iter().enumerate() {
            edges.iter().for_each(|&edge| groups[edge].push(group));
        }

        let places = if nodes_fail { 2 * graph.nodes } else { graph.nodes };
        let (whole, kept) = (vec![Vec::new(); places], vec![Vec::new(); places]);
        let mut network = Self {
            graph,
            promise,
            whole,
            kept,
            capacity,
            largest_loss,
            nodes_fail,
            edges_fail,
            groups,
        };
        for (part, edge) in graph.edges.iter().enumerate() {
            stage.stop_if_cancelled()?;
            if edge.from != edge.to && edge.capacity > 0 {
                network.add_arc(2 * part, network.exit(edge.from), edge.to, is_kept[part]);
                if edge.is_link {
                    network.add_arc(2 * part + 1, network.exit(edge.to), edge.from, is_kept[part]);
                }
            }
        }
        for node in (0..graph.nodes).filter(|_| nodes_fail) {
            stage.stop_if_cancelled()?;
            network.add_arc(2 * (graph.edges.len() + node), node, network.exit(node), true);
        }
        Ok(network)
    }

    fn add_arc(&mut self, arc: usize, tail: usize, head: usize, is_kept: bool) {
        for steps in
            [Some(&mut self.whole), is_kept.then_some(&mut self.kept)].into_iter().flatten()
        {
            steps[head].push(Step { from: tail, arc, is_backward: false });
            steps[tail].push(Step { from: head, arc, is_backward: true });
        }
    }

    /// The place at which flow leaves `node`. It enters at the place with the node's own number.
    pub fn exit(&self, node: usize) -> usize {
        if self.nodes_fail { self.graph.nodes + node } else { node }
    }

    /// The single faults that damage `part`.
    pub fn faults_of(&self, part: usize) -> impl Iterator<Item = Fault> {
        let own = match part.checked_sub(self.graph.edges.len()) {
            Some(node) => Some(Fault::Node(node)),
            None if self.promise.failure == Failure::Unit => Some(Fault::Units(part, 1)),
            None => self.edges_fail.then_some(Fault::Edge(part)),
        };
        let groups = self.groups.get(part).into_iter().flatten();
        own.into_iter().chain(groups.map(|&group| Fault::Group(group)))
    }

    /// The parts that `fault` damages, each with the capacity that it loses.
    pub fn losses(&self, fault: Fault) -> impl Iterator<Item = (usize, u64)> {
        let (own, edges) = match fault {
            Fault::Edge(edge) => (Some((edge, u64::MAX)), &[][..]),
            Fault::Units(edge, units) => (Some((edge, units)), &[][..]),
            Fault::Node(node) => (Some((self.graph.edges.len() + node, u64::MAX)), &[][..]),
            Fault::Group(group) => (None, &self.promise.risk_groups[group][..]),
        };
        own.into_iter().chain(edges.iter().map(|&edge| (edge, u64::MAX)))
    }
}
