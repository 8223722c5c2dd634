//! Augmenting paths, searched from both ends.
//!
//! One breadth-first search runs forwards from the sources and one backwards from the target, and a
//! path is found where they meet. If either runs out of nodes, the flow is maximum. Both take turns
//! by the arcs that they have scanned, so a small cut at either end is found at about twice its cost.
//!
//! An *anchor* is a node that the caller knows to lie on the sources' side of every cut that
//! matters, or on the target's. A search may end there too.

use std::ops::ControlFlow::{self, Break, Continue};

use super::residual::{Port, Residual};
use crate::graph::{BACKWARD, FORWARD, Node, Store};
use crate::support::{Error, Progress, poll, tuning};

/// How a step crosses an arc: one from the store, or a record in or against its direction.
const STORED: u32 = 0;
const ALONG: u32 = 1;
const AGAINST: u32 = 2;

/// The port that a step starts from, the arc's place or record, and how it is crossed.
type Step = [u32; 3];

/// Where a flow starts and ends.
pub(crate) struct Terminals<'a, F> {
    pub sources: &'a [Node],
    pub target: Node,
    /// The side whose search also ends at every node that `is_anchor`: with [`BACKWARD`] the
    /// anchors are further sources, with [`FORWARD`] further targets.
    pub anchored: Option<usize>,
    pub is_anchor: F,
}

impl<'a> Terminals<'a, fn(Node) -> bool> {
    pub fn plain(sources: &'a [Node], target: Node) -> Self {
        Self { sources, target, anchored: None, is_anchor: |_| false }
    }
}

impl<F: Fn(Node) -> bool> Terminals<'_, F> {
    /// The listed nodes that a side starts from.
    pub(super) fn starts(&self, side: usize) -> &[Node] {
        if side == FORWARD { self.sources } else { std::slice::from_ref(&self.target) }
    }
}

/// How a search ended.
enum Outcome {
    /// This step of this side reached this port, which the other side has seen or is an anchor.
    Met(usize, Step, Port),
    NoPath,
    OutOfWork,
}

impl<S: Store> Residual<'_, S> {
    /// Adds flow path by path, at most `limit`, looking at about `work` arcs or fewer. Breaks
    /// with the amount added if that is all that fits.
    pub fn augment(
        &mut self,
        terminals: &Terminals<impl Fn(Node) -> bool>,
        limit: u128,
        mut work: usize,
        progress: &dyn Progress,
    ) -> Result<ControlFlow<u128, u128>, Error> {
        let mut value = 0;
        while value < limit {
            poll(progress)?;
            match self.search(terminals, &mut work) {
                Outcome::Met(side, step, port) => {
                    value += self.push(side, step, port, limit - value)
                }
                Outcome::NoPath => break,
                Outcome::OutOfWork => return Ok(Continue(value)),
            }
        }
        Ok(Break(value))
    }

    /// Grows the side that is cheaper to grow, so that a small side is found out quickly.
    fn search(
        &mut self,
        terminals: &Terminals<impl Fn(Node) -> bool>,
        work: &mut usize,
    ) -> Outcome {
        self.space.next_stamp();
        for side in [FORWARD, BACKWARD] {
            self.start(side, terminals.starts(side));
        }
        // Anchors are usually close, so the side that looks for them gets most of the work.
        let far_side = terminals.anchored.map(|side| 1 - side);
        let mut scanned = [0; 2];
        far_side.inspect(|&side| scanned[side] = tuning::HEAD_START_TO_ANCHORS.count());
        let mut done = [0; 2];
        // The size of each side's next port counts as scanned before it is scanned.
        let mut next_size = [None; 2];
        loop {
            let side = usize::from(scanned[BACKWARD] <= scanned[FORWARD]);
            let Some(&port) = self.space.queues[side].get(done[side]) else {
                if far_side != Some(side) {
                    return Outcome::NoPath;
                }
                scanned[side] = usize::MAX;
                continue;
            };
            let Some(size) = next_size[side].take() else {
                let size = 1 + self.store.degree(side, self.node(port));
                scanned[side] += if far_side == Some(side) {
                    tuning::SHARE_TO_ANCHORS.count() * size
                } else {
                    size
                };
                next_size[side] = Some(size);
                continue;
            };
            let Some(left) = work.checked_sub(size) else { return Outcome::OutOfWork };
            *work = left;
            done[side] += 1;
            let anchored = terminals.anchored == Some(side);
            let is_anchor = |node| anchored && (terminals.is_anchor)(node);
            if let Break((step, far)) = self.scan(side, port, is_anchor) {
                return Outcome::Met(side, step, far);
            }
        }
    }

    /// Puts both ports of each node in a side's queue.
    pub(super) fn start(&mut self, side: usize, nodes: &[Node]) {
        for &node in nodes {
            for port in self.entrance(node)..=self.exit(node) {
                self.start_at(side, port);
            }
        }
    }

    pub(super) fn start_at(&mut self, side: usize, port: Port) {
        let space = &mut *self.space;
        if space.seen[port as usize] < space.stamp {
            space.seen[port as usize] = space.stamp + side as u32;
            space.parent[port as usize] = [port, 0, STORED];
            space.queues[side].push(port);
        }
    }

    /// Queues what one residual arc leads to from `port`. Breaks on meeting the other side.
    #[inline]
    pub(super) fn scan(
        &mut self,
        side: usize,
        port: Port,
        is_anchor: impl Fn(Node) -> bool,
    ) -> ControlFlow<(Step, Port)> {
        let has_records = self.space.first[port as usize] != [0; 2];
        if has_records {
            for (list, how) in [(side, ALONG), (1 - side, AGAINST)] {
                let mut number = self.space.first[port as usize][list];
                while let Some(position) = number.checked_sub(1) {
                    let record = &self.space.records[position as usize];
                    number = record.next[list];
                    if record.flow != if how == ALONG { record.capacity } else { 0 } {
                        self.reach(side, [port, position, how], record.ends[1 - list], &is_anchor)?;
                    }
                }
            }
        }
        let is_overridden = |this: &Self, arc: (u32, Port)| {
            has_records && this.space.first[arc.1 as usize][1 - side] != 0 && {
                let (edge, ends) = this.stored_arc(side, port, arc);
                this.space.find(edge, ends).is_some()
            }
        };
        let mine = self.space.stamp + side as u32;
        let (inner, outer) = self.stored(side, port);
        if let Some((place, far)) = inner.filter(|&arc| !is_overridden(self, arc)) {
            self.reach(side, [port, place, STORED], far, &is_anchor)?;
        }
        for (place, far) in outer {
            if self.space.seen[far as usize] != mine && !is_overridden(self, (place, far)) {
                self.reach(side, [port, place, STORED], far, &is_anchor)?;
            }
        }
        Continue(())
    }

    #[inline(always)]
    fn reach(
        &mut self,
        side: usize,
        step: Step,
        far: Port,
        is_anchor: &impl Fn(Node) -> bool,
    ) -> ControlFlow<(Step, Port)> {
        let seen = self.space.seen[far as usize];
        if seen >= self.space.stamp {
            let met = seen == self.space.stamp + 1 - side as u32;
            return if met { Break((step, far)) } else { Continue(()) };
        }
        if self.is_anchor_port(far, is_anchor) {
            return Break((step, far));
        }
        self.space.seen[far as usize] = self.space.stamp + side as u32;
        self.space.parent[far as usize] = step;
        self.space.queues[side].push(far);
        Continue(())
    }

    /// An anchor is its node's entrance: as a source it still passes one node-disjoint path only.
    #[inline]
    pub(super) fn is_anchor_port(&self, port: Port, is_anchor: &impl Fn(Node) -> bool) -> bool {
        port == self.entrance(self.node(port)) && is_anchor(self.node(port))
    }

    /// Sends as much as fits, at most `limit`, along the path that a search has just found.
    fn push(&mut self, side: usize, last: Step, met: Port, limit: u128) -> u128 {
        // The queue is done with, and lends its memory to the path.
        let mut path = std::mem::take(&mut self.space.queues[side]);
        path.clear();
        self.trace(side, last, met, &mut path);
        if self.space.seen[met as usize] >= self.space.stamp {
            self.trace(1 - side, self.space.parent[met as usize], met, &mut path);
        }
        let records = &mut self.space.records;
        let steps = path.as_chunks().0;
        let room = |&[position, how]: &[u32; 2]| {
            let record = &records[position as usize];
            if how == AGAINST { record.flow } else { record.capacity - record.flow }
        };
        let amount = steps.iter().map(room).fold(limit.try_into().unwrap_or(u64::MAX), u64::min);
        for &[position, how] in steps {
            let record = &mut records[position as usize];
            record.flow = match how {
                AGAINST => record.flow.saturating_sub(amount),
                _ => record.flow.saturating_add(amount).min(record.capacity),
            };
        }
        self.space.queues[side] = path;
        amount.into()
    }

    /// Lists the record and the direction of each step from `port` back to where its side began.
    fn trace(&mut self, side: usize, mut step: Step, mut port: Port, path: &mut Vec<u32>) {
        while step[0] != port {
            let [from, mut arc, how] = step;
            if how == STORED {
                let (edge, ends) = self.stored_arc(side, from, (arc, port));
                arc = self.record(edge, ends) as u32;
            }
            path.extend([arc, how]);
            (port, step) = (from, self.space.parent[from as usize]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::residual::{BLOCKED, Workspace};
    use super::*;
    use crate::{Disjoint, Graph, Silent};

    #[test]
    fn a_failed_node_stays_failed_when_the_stamp_wraps() {
        let edges = (1..=9).flat_map(|middle| [(0, middle), (middle, 10)]);
        let graph = Graph::from_edges(edges).unwrap();
        let mut space = Workspace::default();
        space.stamp = BLOCKED - 9;
        let mut residual = Residual::new(&graph, Disjoint::Edges, &mut space);
        residual.fail_node(9);
        assert_eq!(residual.maximize(&Terminals::plain(&[0], 10), 99, &Silent), Ok(8));
    }
}
