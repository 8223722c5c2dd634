//! The order in which targets are routed.
//!
//! A node that keeps its flow whatever fails acts as a source for later ones. So those with enough
//! such neighbours go first: their searches end at once. Any order gives a right result.

use std::collections::VecDeque;

use crate::graph::Node;
use crate::promise::Model;

/// The nodes to route: first those with plenty of safe neighbours, then by distance.
#[derive(Clone)]
pub(crate) struct Queue<'a> {
    model: &'a Model<'a>,
    pub len: usize,
    order: std::slice::Iter<'a, Node>,
    ready: VecDeque<Node>,
    /// By node: whether it has yet to be routed.
    waiting: Vec<bool>,
    /// By node: the units that its safe neighbours can send, each capped at λ.
    offered: Vec<u64>,
}

impl<'a> Queue<'a> {
    /// Those of `order` that are among `nodes`, or with `None` all that are nodes of the graph.
    pub fn new(model: &'a Model<'a>, order: &'a [Node], nodes: Option<&[Node]>) -> Self {
        let mut is_wanted = vec![nodes.is_none(); model.graph.node_count()];
        nodes.into_iter().flatten().for_each(|&node| is_wanted[node as usize] = true);
        // A source is not in the order, and must not come up as a neighbour either.
        let (mut waiting, mut len) = (vec![false; model.net.node_count()], 0);
        for &node in order.iter().filter(|&&node| is_wanted.get(node as usize) == Some(&true)) {
            (waiting[node as usize], len) = (true, len + 1);
        }
        let offered = vec![0; waiting.len()];
        Self { model, len, order: order.iter(), ready: VecDeque::new(), waiting, offered }
    }

    pub fn pop(&mut self) -> Option<Node> {
        let mut nodes =
            std::iter::from_fn(|| self.ready.pop_front().or_else(|| self.order.next().copied()));
        nodes.find(|&node| std::mem::take(&mut self.waiting[node as usize]))
    }

    /// Notes that `node` gets `flow` whatever fails.
    pub fn now_safe(&mut self, node: Node, flow: u64) {
        let Model { net, faults, graph, .. } = self.model;
        let is_entrance = (node as usize) < graph.node_count();
        for arc in net.outs(if is_entrance { self.model.exit(node) } else { node }) {
            let (head, capacity) = (arc.head, net.capacity(arc).min(flow));
            let offered = &mut self.offered[head as usize];
            *offered = offered.saturating_add(capacity);
            let loss =
                faults.saturating_mul(if self.model.has_unit_faults() { 1 } else { capacity });
            if self.waiting[head as usize] && *offered >= flow.saturating_add(loss) {
                self.ready.push_back(head);
            }
        }
    }
}
