//! The flow of a given value whose paths have the least total length (Suurballe; Edmonds and Karp).
//!
//! Each augmenting path is a shortest one, in which taking flow back counts as a negative length.
//!
//! **Invariant.** Each port has a *potential*, and no step with room is shorter than the rise in
//! potential along it. So the flow has no cycle that would shorten it, and Dijkstra's search applies to
//! the lengths less those rises.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::residual::{Port, Residual};
use crate::graph::{BACKWARD, FORWARD, Node, Store};
use crate::promise::Lengths;
use crate::support::{Error, Progress, poll};

/// A step with room: along an arc, or against it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step {
    edge: u32,
    /// The arc's tail and head.
    ends: [Port; 2],
    cancels: bool,
    room: u64,
}

impl Step {
    fn from(self) -> Port {
        self.ends[usize::from(self.cancels)]
    }

    fn to(self) -> Port {
        self.ends[usize::from(!self.cancels)]
    }
}

impl<S: Store> Residual<'_, S> {
    /// Replaces the flow by the shortest one of this `value`, which must exist.
    pub(super) fn shorten(
        &mut self,
        (sources, target): (&[Node], Node),
        mut value: u128,
        lengths: &Lengths,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        self.clear_flow();
        // Potentials count from that of the target, so those that a search does not reach stay.
        let mut potentials: HashMap<Port, i128> = HashMap::new();
        while value > 0 {
            poll(progress)?;
            let potential = |port: Port| potentials.get(&port).copied().unwrap_or(0);
            let start =
                |&node: &Node| Reverse((-potential(self.exit(node)), self.exit(node), None));
            let mut heap: BinaryHeap<_> = sources.iter().map(start).collect();
            let mut settled: HashMap<Port, (i128, Option<Step>)> = HashMap::new();
            let (total, last) = loop {
                let Reverse((distance, port, step)) = heap.pop().expect("the flow exists");
                if settled.contains_key(&port) {
                    continue;
                }
                settled.insert(port, (distance, step));
                if port == self.entrance(target) {
                    break (distance, step);
                }
                for step in self.steps(port).filter(|step| !settled.contains_key(&step.to())) {
                    let is_edge = (step.edge as usize) < self.store.edge_count();
                    let length = if is_edge { lengths.of(step.edge) as i128 } else { 0 };
                    let length = if step.cancels { -length } else { length };
                    let reduced = length + potential(port) - potential(step.to());
                    heap.push(Reverse((distance + reduced, step.to(), Some(step))));
                }
            };
            let path: Vec<_> =
                std::iter::successors(last, |step| settled[&step.from()].1).collect();
            let wanted = u64::try_from(value).unwrap_or(u64::MAX);
            let amount = path.iter().map(|step| step.room).fold(wanted, u64::min);
            for step in path {
                let record = self.record(step.edge, step.ends);
                let flow = &mut self.space.records[record].flow;
                *flow = if step.cancels { *flow - amount } else { *flow + amount };
            }
            value -= u128::from(amount);
            for (port, (distance, _)) in settled {
                *potentials.entry(port).or_default() += distance - total;
            }
        }
        Ok(())
    }

    /// The steps with room out of `port`.
    fn steps(&self, port: Port) -> impl Iterator<Item = Step> {
        let (inner, outer) = self.stored(FORWARD, port);
        let along = inner.into_iter().chain(outer).map(move |stored| {
            let (edge, ends) = self.stored_arc(FORWARD, port, stored);
            let record = self.space.find(edge, ends).map(|record| self.space.records[record]);
            let room = record.map_or_else(|| self.full_capacity(edge), |it| it.capacity - it.flow);
            Step { edge, ends, cancels: false, room }
        });
        let against = self.space.at(BACKWARD, port).map(|record| {
            let record = self.space.records[record];
            Step { edge: record.edge, ends: record.ends, cancels: true, room: record.flow }
        });
        along.chain(against).filter(|step| step.room > 0 && !self.is_blocked(step.to()))
    }
}
