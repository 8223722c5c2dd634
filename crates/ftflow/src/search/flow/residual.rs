//! A damaged graph and a flow in it, kept as a few changes on top of an unchanged [`Store`].

use crate::graph::{BACKWARD, Edge, FORWARD, Node, Store};
use crate::promise::Disjoint;

/// Where a path stands. A node is one port, or for node-disjoint paths two: its entrance and its
/// exit, joined by an *inner* arc of capacity 1.
pub(crate) type Port = u32;

/// The stamp of a port that no search may enter.
pub(super) const BLOCKED: u32 = u32::MAX;

/// An arc that is damaged, added or in use. It overrides what the store says of that arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// Tail and head.
    pub ends: [Port; 2],
    /// The edge, or for an inner arc the edge count plus its node.
    pub edge: u32,
    pub capacity: u64,
    pub flow: u64,
    /// The next record with the same tail, and with the same head.
    pub(super) next: [u32; 2],
}

/// What carries flow: an edge, or a node that only one path may pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carrier {
    Edge(Edge),
    Node(Node),
}

/// The memory of one thread's flows. It is reset in proportion to what the last one touched.
///
/// Records are counted from 1, so that the large arrays start as untouched zero pages.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    pub(super) records: Vec<Record>,
    /// By [`arc_key`]: the arc's record.
    record_of: Vec<u32>,
    /// By port: the first record that leaves it, and that enters it.
    pub(super) first: Vec<[u32; 2]>,
    /// By port: `stamp + side` if that side of the current search has seen it.
    pub(super) seen: Vec<u32>,
    pub(super) stamp: u32,
    /// By port: the step that first reached it.
    pub(super) parent: Vec<[u32; 3]>,
    /// By side: the ports seen.
    pub(super) queues: [Vec<Port>; 2],
    blocked: Vec<Port>,
}

impl Workspace {
    fn reset(&mut self, ports: usize, edges: usize) {
        for record in self.records.drain(..) {
            self.record_of[arc_key(record.edge, record.ends)] = 0;
            for port in record.ends {
                self.first[port as usize] = [0; 2];
            }
        }
        for port in self.blocked.drain(..) {
            self.seen[port as usize] = 0;
        }
        if self.seen.len() < ports {
            self.seen = vec![0; ports];
            self.first = vec![[0; 2]; ports];
            self.parent = vec![[0; 3]; ports];
        }
        if self.record_of.len() < 2 * edges {
            self.record_of = vec![0; 2 * edges];
        }
    }

    /// Forgets what the last search saw.
    pub(super) fn next_stamp(&mut self) {
        if self.stamp >= BLOCKED - 4 {
            self.seen.iter_mut().filter(|seen| **seen != BLOCKED).for_each(|seen| *seen = 0);
            self.stamp = 0;
        }
        self.stamp += 2;
        self.queues.iter_mut().for_each(Vec::clear);
    }

    /// The position in `records` of the arc's record.
    #[inline]
    pub(super) fn find(&self, edge: u32, ends: [Port; 2]) -> Option<usize> {
        (self.record_of[arc_key(edge, ends)] as usize).checked_sub(1)
    }

    /// The positions of the records that leave `port` ([`FORWARD`]) or enter it ([`BACKWARD`]).
    pub(super) fn at(&self, side: usize, port: Port) -> impl Iterator<Item = usize> {
        let position = |number: u32| (number as usize).checked_sub(1);
        let first = position(self.first[port as usize][side]);
        std::iter::successors(first, move |&record| position(self.records[record].next[side]))
    }
}

/// A number for the arc that tells apart the two directions of a link.
#[inline]
fn arc_key(edge: u32, [tail, head]: [Port; 2]) -> usize {
    2 * edge as usize + usize::from(tail > head)
}

/// The residual graph of a flow. It starts with no faults and no flow.
pub(crate) struct Residual<'a, S> {
    pub(super) store: &'a S,
    pub(super) space: &'a mut Workspace,
    /// 1 if nodes are split, else 0.
    split: u32,
}

impl<'a, S: Store> Residual<'a, S> {
    pub fn new(store: &'a S, disjoint: Disjoint, space: &'a mut Workspace) -> Self {
        let split = u32::from(disjoint == Disjoint::Nodes);
        let inner_arcs = store.node_count() * split as usize;
        space.reset(store.node_count() << split, store.edge_count() + inner_arcs);
        Self { store, space, split }
    }

    pub(super) fn port_count(&self) -> usize {
        self.store.node_count() << self.split
    }

    /// Where paths enter `node`.
    #[inline]
    pub fn entrance(&self, node: Node) -> Port {
        node << self.split
    }

    /// Where paths leave `node`.
    #[inline]
    pub fn exit(&self, node: Node) -> Port {
        node << self.split | self.split
    }

    /// The node that `port` belongs to.
    #[inline]
    pub fn node(&self, port: Port) -> Node {
        port >> self.split
    }

    /// Takes `node` out. No flow may pass it yet.
    pub fn fail_node(&mut self, node: Node) {
        self.block(self.entrance(node));
        self.block(self.exit(node));
    }

    pub(super) fn block(&mut self, port: Port) {
        self.space.seen[port as usize] = BLOCKED;
        self.space.blocked.push(port);
    }

    pub(super) fn is_blocked(&self, port: Port) -> bool {
        self.space.seen[port as usize] == BLOCKED
    }

    /// Takes up to `units` off `edge`, which may carry no flow yet. An edge that the store's
    /// lists lack is added first, so 0 units just add it.
    pub fn reduce(&mut self, edge: Edge, units: u64) {
        let [from, to] = self.store.ends(edge);
        let directions = if from == to { 0 } else { 1 + usize::from(self.store.is_link(edge)) };
        for [from, to] in [[from, to], [to, from]].into_iter().take(directions) {
            let record = self.record(edge, [self.exit(from), self.entrance(to)]);
            let capacity = &mut self.space.records[record].capacity;
            *capacity = capacity.saturating_sub(units);
        }
    }

    /// Takes all flow out, and keeps the damage.
    pub fn clear_flow(&mut self) {
        self.space.records.iter_mut().for_each(|record| record.flow = 0);
    }

    /// The arcs that carry flow.
    pub fn carrying(&self) -> impl Iterator<Item = &Record> {
        self.space.records.iter().filter(|record| record.flow > 0)
    }

    /// What a record's arc stands for.
    pub fn carrier(&self, record: &Record) -> Carrier {
        match record.edge.checked_sub(self.store.edge_count() as u32) {
            Some(node) => Carrier::Node(node),
            None => Carrier::Edge(record.edge),
        }
    }

    /// The undamaged capacity of an edge or an inner arc.
    pub(super) fn full_capacity(&self, edge: u32) -> u64 {
        if (edge as usize) < self.store.edge_count() { self.store.capacity(edge) } else { 1 }
    }

    /// The position of the arc's record, which is made if need be.
    pub(super) fn record(&mut self, edge: u32, ends: [Port; 2]) -> usize {
        if let Some(record) = self.space.find(edge, ends) {
            return record;
        }
        let capacity = self.full_capacity(edge);
        let space = &mut *self.space;
        let number = space.records.len() as u32 + 1;
        let next = [FORWARD, BACKWARD]
            .map(|side| std::mem::replace(&mut space.first[ends[side] as usize][side], number));
        space.record_of[arc_key(edge, ends)] = number;
        space.records.push(Record { ends, edge, capacity, flow: 0, next });
        number as usize - 1
    }

    /// Whether the only stored arc on that side of `port` is its node's inner arc.
    #[inline]
    pub(super) fn faces_inwards(&self, side: usize, port: Port) -> bool {
        self.split == 1 && (port & 1) as usize == side
    }

    /// The stored arcs on one side of `port`, as their places and far ends: its inner arc, and
    /// the others. Chaining the two would slow the searches.
    #[inline]
    pub(super) fn stored(
        &self,
        side: usize,
        port: Port,
    ) -> (Option<(u32, Port)>, impl Iterator<Item = (u32, Port)> + use<'a, S>) {
        let inwards = self.faces_inwards(side, port);
        let (start, far_ends) = self.store.list(side, self.node(port));
        let (split, exit) = (self.split, self.split & side as u32);
        let outer = far_ends.take(if inwards { 0 } else { usize::MAX }).enumerate();
        let outer = outer.map(move |(i, node)| (start + i as u32, node << split | exit));
        (inwards.then_some((0, port ^ 1)), outer)
    }

    /// The edge and the ends of an arc that [`Self::stored`] gave.
    #[inline]
    pub(super) fn stored_arc(
        &self,
        side: usize,
        port: Port,
        (place, far): (u32, Port),
    ) -> (u32, [Port; 2]) {
        let edge = if self.faces_inwards(side, port) {
            self.store.edge_count() as u32 + self.node(port)
        } else {
            self.store.edge_at(side, place)
        };
        (edge, if side == FORWARD { [port, far] } else { [far, port] })
    }
}
