//! The paths and the cuts of a finished flow.

use std::collections::HashMap;

use super::augment::Terminals;
use super::query::{Cut, CutSide, Path};
use super::residual::{Carrier, Port, Record, Residual};
use crate::graph::{BACKWARD, FORWARD, Node, Store};

impl<S: Store> Residual<'_, S> {
    /// The nearest or the farthest minimum cut. The flow must be maximum, and have no anchors.
    pub(super) fn cut(&mut self, sources: &[Node], target: Node, which: CutSide) -> Cut {
        let side = if which == CutSide::Nearest { FORWARD } else { BACKWARD };
        self.space.next_stamp();
        self.start(side, Terminals::plain(sources, target).starts(side));
        self.spread(side, |_| false);
        let on_source_side = |port: Port| {
            let seen = self.space.seen[port as usize] == self.space.stamp + side as u32;
            seen == (side == FORWARD) && !self.is_blocked(port)
        };
        let mut cut = Cut::default();
        for record in
            self.carrying().filter(|record| record.ends.map(on_source_side) == [true, false])
        {
            cut.capacity += u128::from(record.flow);
            match self.carrier(record) {
                Carrier::Edge(edge) => cut.edges.push(edge),
                Carrier::Node(node) => cut.nodes.push(node),
            }
        }
        cut.edges.sort_unstable();
        cut.nodes.sort_unstable();
        let nodes = 0..self.store.node_count() as Node;
        cut.source_side = nodes.filter(|&node| on_source_side(self.exit(node))).collect();
        cut
    }

    /// The arcs of the minimum cut nearest to the anchors, which must include the sources. The
    /// flow must be maximum. Searches only backwards from the target, and blocks the ports that
    /// it finds behind the cut.
    pub fn cut_behind_anchors(
        &mut self,
        target: Node,
        is_anchor: impl Fn(Node) -> bool,
    ) -> Vec<Record> {
        let mut doubtful = vec![self.entrance(target)];
        while let Some(port) = doubtful.pop() {
            if self.is_blocked(port) || self.is_anchor_port(port, &is_anchor) {
                continue;
            }
            self.space.next_stamp();
            self.start_at(BACKWARD, port);
            if self.spread(BACKWARD, &is_anchor) {
                for place in 0..self.space.queues[BACKWARD].len() {
                    let behind = self.space.queues[BACKWARD][place];
                    self.block(behind);
                    let into = self.space.at(BACKWARD, behind).map(|at| &self.space.records[at]);
                    doubtful.extend(into.filter(|arc| arc.flow > 0).map(|arc| arc.ends[0]));
                }
            }
        }
        let crosses =
            |record: &&Record| record.ends.map(|port| self.is_blocked(port)) == [false, true];
        self.carrying().filter(crosses).copied().collect()
    }

    /// Scans a side's queue to its end. Returns `false` if an anchor stopped that.
    fn spread(&mut self, side: usize, is_anchor: impl Fn(Node) -> bool) -> bool {
        let mut done = 0;
        while let Some(&port) = self.space.queues[side].get(done) {
            done += 1;
            if self.scan(side, port, &is_anchor).is_break() {
                return false;
            }
        }
        true
    }

    /// Takes the flow apart into simple paths that carry `amount` in all.
    pub(super) fn take_paths(
        &mut self,
        sources: &[Node],
        target: Node,
        mut amount: u128,
    ) -> Vec<Path> {
        self.cancel_opposite_flows();
        self.space.next_stamp();
        self.start(FORWARD, sources);
        // By port: the records into it that may still carry flow.
        let mut unused: HashMap<Port, Vec<usize>> = HashMap::new();
        // The walk runs backwards from the target. `depth` has the ports on it.
        let mut walk: Vec<usize> = Vec::new();
        let mut depth = HashMap::from([(self.entrance(target), 0)]);
        let mut paths = Vec::new();
        while amount > 0 {
            let space = &*self.space;
            let port =
                walk.last().map_or(self.entrance(target), |&last| space.records[last].ends[0]);
            let into = unused.entry(port).or_insert_with(|| space.at(BACKWARD, port).collect());
            while into.pop_if(|record| space.records[*record].flow == 0).is_some() {}
            let Some(&record) = into.last() else { break };
            walk.push(record);
            let tail = space.records[record].ends[0];
            let keep = if space.seen[tail as usize] == space.stamp {
                let flow = self.subtract(&walk, amount);
                amount -= u128::from(flow);
                paths.push(self.path(&walk, target, flow));
                0
            } else if let Some(&cycle_start) = depth.get(&tail) {
                self.subtract(&walk[cycle_start..], u128::MAX);
                cycle_start
            } else {
                depth.insert(tail, walk.len());
                continue;
            };
            walk.pop();
            for record in walk.drain(keep..) {
                depth.remove(&self.space.records[record].ends[0]);
            }
        }
        paths.sort_by(|a, b| (a.edges.len(), &a.edges).cmp(&(b.edges.len(), &b.edges)));
        paths
    }

    /// Leaves each link with flow in one direction at most.
    fn cancel_opposite_flows(&mut self) {
        for position in 0..self.space.records.len() {
            let record = self.space.records[position];
            let [tail, head] = record.ends;
            let opposite = self.space.find(record.edge, [head, tail]);
            if let Some(other) = opposite.filter(|&r| self.space.records[r].ends == [head, tail]) {
                self.subtract(&[position, other], u128::MAX);
            }
        }
    }

    /// Takes off the records the most flow that they all carry, up to `limit`, and returns it.
    fn subtract(&mut self, walk: &[usize], limit: u128) -> u64 {
        let records = &mut self.space.records;
        let flows = walk.iter().map(|&record| records[record].flow);
        let flow = flows.fold(limit.try_into().unwrap_or(u64::MAX), u64::min);
        walk.iter().for_each(|&record| records[record].flow -= flow);
        flow
    }

    fn path(&self, walk: &[usize], target: Node, amount: u64) -> Path {
        let mut path = Path { nodes: Vec::new(), edges: Vec::new(), amount, length: None };
        for record in walk.iter().rev().map(|&record| &self.space.records[record]) {
            if let Carrier::Edge(edge) = self.carrier(record) {
                path.nodes.push(self.node(record.ends[0]));
                path.edges.push(edge);
            }
        }
        path.nodes.push(target);
        path
    }
}
