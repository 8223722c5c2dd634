//! Goldberg and Tarjan's push-relabel method, for flows that take too many augmenting paths.
//!
//! It discharges the highest label first, with the gap rule and global relabelling, in O(n²·m) time
//! whatever the capacities. A node that has just passed on most of its excess waits with the rest
//! for the next wave. Small remainders then gather and travel together, where the plain rule sends
//! each down a long path alone: quadratic time on Cherkassky and Goldberg's AK family.

use std::ops::ControlFlow::{Break, Continue};

use super::augment::Terminals;
use super::residual::{Port, Residual};
use crate::graph::{BACKWARD, FORWARD, NONE, Node, Store, counts_to_starts};
use crate::support::{Error, Progress, poll, tuning};

impl<S: Store> Residual<'_, S> {
    /// Adds as much flow as fits, at most `limit`, and returns how much that was.
    pub fn maximize(
        &mut self,
        terminals: &Terminals<impl Fn(Node) -> bool>,
        limit: u128,
        progress: &dyn Progress,
    ) -> Result<u128, Error> {
        let size = self.port_count() + self.store.arc_count() + self.space.records.len();
        let work = tuning::SCANS_BEFORE_PUSH_RELABEL.count() * size;
        match self.augment(terminals, limit, work, progress)? {
            Break(value) => Ok(value),
            Continue(value) => Ok(value + self.push_relabel(terminals, limit - value, progress)?),
        }
    }

    /// As [`Self::maximize`], on a copy of the whole residual graph.
    fn push_relabel(
        &mut self,
        terminals: &Terminals<impl Fn(Node) -> bool>,
        limit: u128,
        progress: &dyn Progress,
    ) -> Result<u128, Error> {
        // All sources become one node of the copy, and all targets another.
        let ports = self.port_count() as u32;
        let [source, sink] = [ports, ports + 1];
        let mut merged: Vec<u32> = (0..ports).collect();
        if let Some(side) = terminals.anchored {
            for port in (0..ports).filter(|&port| self.is_anchor_port(port, &terminals.is_anchor)) {
                merged[port as usize] = if side == FORWARD { sink } else { source };
            }
        }
        for (side, end) in [(FORWARD, source), (BACKWARD, sink)] {
            for &node in terminals.starts(side) {
                merged[self.entrance(node) as usize..=self.exit(node) as usize].fill(end);
            }
        }
        let copied = |ends: [Port; 2]| ends.map(|port| merged[port as usize]);
        let mut arcs: Vec<_> = self.space.records.iter().map(|r| (r.edge, r.ends)).collect();
        for port in 0..ports {
            let (inner, outer) = self.stored(FORWARD, port);
            let stored =
                inner.into_iter().chain(outer).map(|arc| self.stored_arc(FORWARD, port, arc));
            arcs.extend(stored.filter(|&(edge, ends)| self.space.find(edge, ends).is_none()));
        }
        arcs.retain(|&(_, ends)| {
            let [tail, head] = copied(ends);
            tail != sink && head != source && !ends.iter().any(|&port| self.is_blocked(port))
        });
        if arcs.len() >= (NONE / 2) as usize {
            return Err(Error::TooLarge("the graph has too many edges for so large a flow".into()));
        }

        let (value, flows) = most_flow(
            ports as usize + 2,
            arcs.iter().map(|&(edge, ends)| {
                let record = self.space.find(edge, ends).map(|record| &self.space.records[record]);
                let room = record.map(|record| [record.capacity - record.flow, record.flow]);
                (copied(ends), room.unwrap_or_else(|| [self.full_capacity(edge), 0]))
            }),
            ([source, sink], limit),
            progress,
        )?;
        for ((edge, ends), flow) in arcs.into_iter().zip(flows) {
            if flow > 0 || self.space.find(edge, ends).is_some() {
                let record = self.record(edge, ends);
                self.space.records[record].flow = flow;
            }
        }
        Ok(value)
    }
}

/// Sends up to `limit` from the source to the sink, given each arc's ends and its room in both
/// directions. Returns the value, and each arc's room backwards: its flow.
pub(in crate::search) fn most_flow(
    nodes: usize,
    arcs: impl Iterator<Item = ([u32; 2], [u64; 2])> + Clone,
    ([source, sink], limit): ([u32; 2], u128),
    progress: &dyn Progress,
) -> Result<(u128, Vec<u64>), Error> {
    let (mut preflow, backs) = Preflow::new(nodes, arcs);
    preflow.excess[source as usize] = limit;
    preflow.drain(sink, NONE, progress)?;
    preflow.drain(source, sink, progress)?;
    let flows = backs.into_iter().map(|back| preflow.arcs[back as usize].room);
    Ok((preflow.excess[sink as usize], flows.collect()))
}

#[derive(Clone, Copy, Default)]
struct ResidualArc {
    head: u32,
    opposite: u32,
    room: u64,
}

struct Preflow {
    /// The arcs out of `v` are `first[v]..first[v + 1]`.
    first: Vec<u32>,
    arcs: Vec<ResidualArc>,
    excess: Vec<u128>,
    /// By node: at most its distance to the sink, or [`NONE`] if it cannot get there.
    label: Vec<u32>,
    /// By node: its first arc that may still lead one label down.
    current: Vec<u32>,
    /// By label: how many nodes have it.
    count: Vec<u32>,
    /// By label: the top of the stack of nodes with excess, which goes on through `below`.
    active: Vec<u32>,
    below: Vec<u32>,
    /// No node with excess has a higher label.
    highest: usize,
    /// The nodes with excess that wait for the next wave.
    waiting: Vec<u32>,
}

impl Preflow {
    /// Takes each arc's ends and its room in both directions. Also returns each arc's opposite.
    fn new(
        nodes: usize,
        pairs: impl Iterator<Item = ([u32; 2], [u64; 2])> + Clone,
    ) -> (Self, Vec<u32>) {
        let mut first = vec![0; nodes + 1];
        pairs.clone().flat_map(|(ends, _)| ends).for_each(|node| first[node as usize] += 1);
        let mut arcs = vec![ResidualArc::default(); counts_to_starts(&mut first)];
        let (mut current, mut last) = (first.clone(), first[1..].to_vec());
        let backs = pairs.map(|(ends, room)| {
            // Lists have the graph's own arcs first, so that flow goes on rather than back.
            let [tail, head] = ends.map(|node| node as usize);
            last[head] -= 1;
            let places = [current[tail], last[head]];
            current[tail] += 1;
            for (this, other) in [(0, 1), (1, 0)] {
                arcs[places[this] as usize] =
                    ResidualArc { head: ends[other], opposite: places[other], room: room[this] };
            }
            places[1]
        });
        let backs = backs.collect();
        let [label, count, active, below] = [(); 4].map(|()| vec![0; nodes + 1]);
        let excess = vec![0; nodes];
        let (highest, waiting) = (0, Vec::new());
        (
            Self { first, arcs, excess, label, current, count, active, below, highest, waiting },
            backs,
        )
    }

    fn places(&self, node: usize) -> std::ops::Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// Moves to `sink` all excess that can get there without passing `closed`.
    fn drain(&mut self, sink: u32, closed: u32, progress: &dyn Progress) -> Result<(), Error> {
        loop {
            poll(progress)?;
            self.relabel_all(sink, closed);
            let mut work = 0;
            while work
                < tuning::SCANS_PER_RELABELLING.count() * (self.arcs.len() + self.excess.len())
            {
                while self.highest > 0 && self.active[self.highest] == NONE {
                    self.highest -= 1;
                    work += 1;
                }
                if self.highest == 0 {
                    if self.waiting.is_empty() {
                        return Ok(());
                    }
                    while let Some(node) = self.waiting.pop() {
                        self.activate(node as usize);
                    }
                    continue;
                }
                let node = self.active[self.highest] as usize;
                self.active[self.highest] = self.below[node];
                work += self.discharge(node);
            }
        }
    }

    /// Sets every label to the true distance.
    fn relabel_all(&mut self, sink: u32, closed: u32) {
        self.label.fill(NONE);
        self.active.fill(NONE);
        self.count.fill(0);
        self.waiting.clear();
        self.current.copy_from_slice(&self.first);
        self.label[sink as usize] = 0;
        let (mut queue, mut done) = (vec![sink], 0);
        while let Some(&node) = queue.get(done) {
            done += 1;
            let label = self.label[node as usize];
            self.count[label as usize] += 1;
            if self.excess[node as usize] > 0 {
                self.activate(node as usize);
            }
            for arc in &self.arcs[self.places(node as usize)] {
                if self.label[arc.head as usize] == NONE
                    && self.arcs[arc.opposite as usize].room > 0
                    && arc.head != closed
                {
                    self.label[arc.head as usize] = label + 1;
                    queue.push(arc.head);
                }
            }
        }
    }

    #[inline]
    fn activate(&mut self, node: usize) {
        let label = self.label[node] as usize;
        self.below[node] = std::mem::replace(&mut self.active[label], node as u32);
        self.highest = self.highest.max(label);
    }

    /// Pushes and relabels until `node` has no excess, is cut off or waits. Returns the work done.
    #[inline]
    fn discharge(&mut self, node: usize) -> usize {
        let (mut work, received) = (1, self.excess[node]);
        loop {
            let label = self.label[node];
            let places = self.places(node);
            for place in self.current[node] as usize..places.end {
                let ResidualArc { head, opposite, room } = self.arcs[place];
                if room == 0 || self.label[head as usize] != label - 1 {
                    continue;
                }
                let amount = self.excess[node].min(room.into());
                self.arcs[place].room -= amount as u64;
                self.arcs[opposite as usize].room += amount as u64;
                if self.excess[head as usize] == 0 {
                    self.activate(head as usize);
                }
                self.excess[head as usize] += amount;
                self.excess[node] -= amount;
                if self.excess[node] == 0 {
                    self.current[node] = place as u32;
                    return work;
                }
            }
            work += tuning::RELABEL_WORK.count() + places.len();
            self.count[label as usize] -= 1;
            if self.count[label as usize] == 0 {
                // A gap: nothing above it reaches the sink. The other nodes there can keep their
                // labels until the next global relabelling.
                self.label[node] = NONE;
                return work;
            }
            self.current[node] = places.start as u32;
            let open = self.arcs[places].iter().filter(|arc| arc.room > 0);
            let lowest = open.map(|arc| self.label[arc.head as usize]).min().unwrap_or(NONE);
            if lowest as usize >= self.excess.len() - 1 {
                self.label[node] = NONE;
                return work;
            }
            self.label[node] = lowest + 1;
            self.count[lowest as usize + 1] += 1;
            if self.excess[node] <= received / 2 {
                self.waiting.push(node as u32);
                return work;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::residual::Workspace;
    use super::*;
    use crate::{Disjoint, GraphBuilder, Silent};

    /// Small graphs rarely need push-relabel, so here it takes over after any amount of work.
    #[test]
    fn finishes_any_partial_flow() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut space = Workspace::default();
        for _ in 0..5000 {
            let nodes = rng.u32(4..14);
            let mut builder = GraphBuilder::new();
            builder.nodes(nodes as usize);
            for _ in 0..rng.u32(1..60) {
                let add = if rng.u8(..4) == 0 { GraphBuilder::link } else { GraphBuilder::edge };
                add(&mut builder, rng.u32(..nodes), rng.u32(..nodes), rng.u64(..9));
            }
            let graph = builder.build().unwrap();
            let disjoint = if rng.u8(..4) == 0 { Disjoint::Nodes } else { Disjoint::Edges };
            let anchored = [None, Some(FORWARD), Some(BACKWARD)][rng.usize(..3)];
            let terminals = Terminals { sources: &[0], target: 1, anchored, is_anchor: |v| v == 2 };
            let limit = if rng.bool() { u128::MAX } else { rng.u128(1..12) };
            let mut residual = Residual::new(&graph, disjoint, &mut space);
            residual.fail_node(3);
            residual.reduce(0, 2);
            let expected = residual.augment(&terminals, limit, usize::MAX, &Silent).unwrap();
            residual.clear_flow();
            let (Break(begun) | Continue(begun)) =
                residual.augment(&terminals, limit, rng.usize(..60), &Silent).unwrap();
            let value = begun + residual.push_relabel(&terminals, limit - begun, &Silent).unwrap();
            assert_eq!(Break(value), expected);
            let mut balance = vec![0; nodes as usize];
            for record in residual.carrying() {
                assert!(record.flow <= record.capacity);
                balance[residual.node(record.ends[0]) as usize] -= record.flow as i64;
                balance[residual.node(record.ends[1]) as usize] += record.flow as i64;
            }
            assert!(balance[3..].iter().all(|&left| left == 0));
        }
    }
}
