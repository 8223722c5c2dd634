//! Keeps a flow for later, and takes from it only what a fault has hurt.
//!
//! Flow that an arc can no longer carry is taken off all the way on to the target, and all the way
//! back to where it started. What is left is a flow again, and most of its paths are untouched.

use super::search::Search;
use crate::graph::{Arc, Node};

/// A copy of the flow in a [`Search`].
#[derive(Default)]
pub(crate) struct SavedFlow {
    amounts: Vec<(Arc, u64)>,
    pub value: u64,
}

impl Search<'_> {
    pub fn save(&self) -> SavedFlow {
        let amounts = self.carries().map(|carry| (carry.arc, carry.amount)).collect();
        SavedFlow { amounts, value: self.value() }
    }

    /// Replaces the flow by as much of `saved`, which had the same target, as fits into `capacity`.
    pub fn restore(&mut self, saved: &SavedFlow, capacity: impl Fn(Arc) -> u64) {
        self.start(self.target());
        self.work += saved.amounts.len() as u64;
        for &(arc, amount) in &saved.amounts {
            self.add_flow(self.net.tail(arc), arc, amount);
        }
        self.value = saved.value;
        for &(arc, _) in saved.amounts.iter().filter(|&&(arc, amount)| amount > capacity(arc)) {
            let taken = self.take(arc, self.flow_on(arc).saturating_sub(capacity(arc)));
            let tail = self.net.tail(arc);
            let in_cycles = self.take_onwards(arc.head, taken, tail);
            self.take_backwards(tail, taken - in_cycles);
        }
    }

    /// Takes up to `most` off `arc`, and returns how much that was.
    pub(super) fn take(&mut self, arc: Arc, most: u64) -> u64 {
        let Some(place) = self.carry_of(arc) else { return 0 };
        let amount = &mut self.carries[place].amount;
        let taken = most.min(*amount);
        *amount -= taken;
        if *amount == 0 {
            self.carrying.remove(arc);
        }
        taken
    }

    /// Takes `amount` off the flow from `node` on. Returns the part that led back to `tail`.
    fn take_onwards(&mut self, node: Node, amount: u64, tail: Node) -> u64 {
        let (mut todo, mut in_cycles) = (vec![(node, amount)], 0);
        while let Some((node, mut left)) = todo.pop() {
            if node == self.target() {
                self.value -= left;
            } else if node == tail {
                in_cycles += left;
            } else {
                let mut place = self.visits[node as usize].last_carry;
                while left > 0 {
                    let carry = self.carries[place as usize - 1];
                    let taken = self.take(carry.arc, left);
                    todo.extend((taken > 0).then_some((carry.arc.head, taken)));
                    (left, place) = (left - taken, carry.previous);
                }
            }
        }
        in_cycles
    }

    /// Takes `amount` off the flow into `node`, as far back as any comes in.
    fn take_backwards(&mut self, node: Node, amount: u64) {
        let mut todo = vec![(node, amount)];
        while let Some((node, mut left)) = todo.pop() {
            while left > 0 {
                let first = self.net.ins_among(node, |word| self.carrying.word(word)).next();
                let Some(arc) = first else { break };
                let taken = self.take(arc, left);
                todo.push((self.net.tail(arc), taken));
                left -= taken;
            }
        }
    }
}
