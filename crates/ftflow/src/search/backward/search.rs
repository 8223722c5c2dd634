//! The residual search that every construction and check is built on.
//!
//! It holds one flow into a *target*, and looks for augmenting paths backwards from there, so that
//! it ends at the first source that it meets. A search that fails has seen exactly the nodes that
//! can still send flow to the target. Those are the *far side* of the *farthest* minimum cut, the
//! one closest to the target (Ford and Fulkerson).
//!
//! Nothing in it takes time in proportion to the graph: marks are stamps, and the flow is a list of
//! the arcs that carry it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::graph::{Arc, ArcSet, Network, Node};
use crate::search::view::View;
use crate::support::tuning;

/// Set in [`Visit::next`] when the step cancels flow instead of following an arc.
pub(super) const CANCELS: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    stamp: u32,
    /// The node one step nearer the target.
    pub(super) next: u32,
    /// The position of that step's arc or, if it cancels flow, its place in `carries`.
    pub(super) via: u32,
    /// The place, from 1, of the last carry that leaves this node.
    pub(super) last_carry: u32,
}

impl Visit {
    /// The arc that the step follows, unless it cancels flow.
    #[inline]
    fn arc(self) -> Option<Arc> {
        (self.next & CANCELS == 0).then_some(Arc { id: self.via, head: self.next })
    }
}

/// Flow on one arc.
#[derive(Clone, Copy)]
pub(crate) struct Carry {
    pub arc: Arc,
    pub tail: Node,
    /// The place, from 1, of the carry before this one with the same tail.
    pub(super) previous: u32,
    pub amount: u64,
}

/// One thread's workspace: a flow into one target, and the marks of the last search.
pub(crate) struct Search<'a> {
    pub(super) net: &'a Network,
    target: Node,
    /// Where the path that was found last ends: the target, unless a sink stood in for it.
    pub(super) end: Node,
    pub(super) value: u64,
    stamp: u32,
    pub(super) visits: Vec<Visit>,
    /// The arcs that carry flow.
    pub(super) carrying: ArcSet,
    pub(super) carries: Vec<Carry>,
    pub(super) seen: Vec<Node>,
    pub(super) todo: VecDeque<Node>,
    /// Offers by price, then by the place of their head in `seen`, then by position.
    pub(super) heap: BinaryHeap<Reverse<(u64, u32, u32)>>,
    /// Arcs and nodes looked at so far: the clock for work limits, the same on every machine.
    pub work: u64,
    /// The work before the last search began.
    began: u64,
    /// A search gives up once `work` passes this.
    deadline: u64,
    /// How many nodes a search sees breadth first, in the hope of a source nearby, before it lets
    /// its view guide it.
    pub unguided: usize,
}

impl<'a> Search<'a> {
    pub fn new(net: &'a Network) -> Self {
        Self {
            net,
            target: 0,
            end: 0,
            value: 0,
            stamp: 0,
            visits: vec![Visit::default(); net.node_count()],
            carrying: ArcSet::new(net.arc_count()),
            carries: Vec::new(),
            seen: Vec::new(),
            todo: VecDeque::new(),
            heap: BinaryHeap::new(),
            work: 0,
            began: 0,
            deadline: u64::MAX,
            unguided: tuning::UNGUIDED_NODES.count(),
        }
    }

    /// Starts an empty flow into `target`, which must not be a source of the views used.
    pub fn start(&mut self, target: Node) {
        for carry in self.carries.drain(..) {
            self.carrying.remove(carry.arc);
            self.visits[carry.tail as usize].last_carry = 0;
        }
        (self.target, self.value) = (target, 0);
    }

    pub fn target(&self) -> Node {
        self.target
    }

    /// The value of the flow.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// Lets the searches from now on do this much work together, and then give up.
    pub fn allow(&mut self, work: u64) {
        self.deadline = self.work.saturating_add(work);
    }

    /// The work that is left of the allowance.
    pub fn allowance(&self) -> u64 {
        self.deadline.saturating_sub(self.work)
    }

    /// Whether the allowance has run out, so that a failed search proves nothing.
    pub fn gave_up(&self) -> bool {
        self.work > self.deadline
    }

    /// The work of the last search.
    pub fn last_work(&self) -> u64 {
        self.work - self.began
    }

    /// The nodes that the last search saw, the target first.
    pub fn seen(&self) -> &[Node] {
        &self.seen
    }

    /// Whether the last search saw `node`.
    #[inline]
    pub fn saw(&self, node: Node) -> bool {
        self.visits[node as usize].stamp == self.stamp
    }

    /// The arcs that carry flow, in the order they were first used.
    pub fn carries(&self) -> impl DoubleEndedIterator<Item = Carry> {
        self.carries.iter().copied().filter(|carry| carry.amount > 0)
    }

    /// After a failed search, the arcs of the farthest minimum cut.
    pub fn cut(&self) -> impl Iterator<Item = Carry> {
        self.carries().filter(|carry| self.saw(carry.arc.head) && !self.saw(carry.tail))
    }

    /// The arcs of that cut, those nearest the target first.
    pub fn cut_nearest_first(&self) -> Vec<Arc> {
        let mut arcs: Vec<_> = self.cut().map(|carry| carry.arc).collect();
        arcs.sort_by_cached_key(|arc| self.seen.iter().position(|&node| node == arc.head));
        arcs
    }

    /// The flow on `arc`.
    pub fn flow_on(&self, arc: Arc) -> u64 {
        self.carry_of(arc).map_or(0, |place| self.carries[place].amount)
    }

    /// Looks for an augmenting path, and returns the source where it starts.
    pub fn find(&mut self, view: &impl View) -> Option<Node> {
        self.begin();
        self.close(view)
    }

    /// The arcs that the path just found from `source` follows forwards.
    pub fn path(&self, source: Node) -> impl Iterator<Item = Arc> {
        self.steps(source).filter_map(Visit::arc)
    }

    /// Sends as much as fits, up to `limit`, along the path just found from `source`.
    pub fn push(&mut self, view: &impl View, source: Node, limit: u64) -> u64 {
        let mut amount = limit;
        for step in self.steps(source) {
            if amount == 1 {
                break;
            }
            amount = amount.min(self.room(view, step));
        }
        self.send(source, amount);
        amount
    }

    /// How much more can be sent over `step`.
    #[inline]
    pub(super) fn room(&self, view: &impl View, step: Visit) -> u64 {
        match step.arc() {
            Some(arc) => view.capacity(arc) - self.flow_on(arc),
            None => self.carries[step.via as usize].amount,
        }
    }

    /// Sends `amount`, which must fit, along the path from `source`.
    #[inline]
    pub(super) fn send(&mut self, source: Node, amount: u64) {
        let mut node = source;
        while node != self.end {
            let step = self.visits[node as usize];
            match step.arc() {
                Some(arc) => self.add_flow(node, arc, amount),
                None => {
                    let carry = &mut self.carries[step.via as usize];
                    carry.amount -= amount;
                    if carry.amount == 0 {
                        self.carrying.remove(carry.arc);
                    }
                }
            }
            node = step.next & !CANCELS;
        }
        self.value += amount;
    }

    #[inline]
    pub(super) fn add_flow(&mut self, tail: Node, arc: Arc, amount: u64) {
        if let Some(place) = self.carry_of(arc) {
            self.carries[place].amount += amount;
            return;
        }
        let last_carry = &mut self.visits[tail as usize].last_carry;
        self.carries.push(Carry { arc, tail, previous: *last_carry, amount });
        *last_carry = self.carries.len() as u32;
        self.carrying.insert(arc);
    }

    fn steps(&self, mut node: Node) -> impl Iterator<Item = Visit> {
        std::iter::from_fn(move || {
            let step = (node != self.end).then(|| self.visits[node as usize])?;
            node = step.next & !CANCELS;
            Some(step)
        })
    }

    #[inline]
    pub(super) fn carry_of(&self, arc: Arc) -> Option<usize> {
        if !self.carrying.has(arc) {
            return None;
        }
        // An arc's emptied carries are older than its live one, so the first match is right.
        let mut place = self.visits[self.net.tail(arc) as usize].last_carry as usize - 1;
        while self.carries[place].arc != arc {
            place = self.carries[place].previous as usize - 1;
        }
        Some(place)
    }

    pub(super) fn begin(&mut self) {
        if self.stamp == u32::MAX {
            self.visits.iter_mut().for_each(|visit| visit.stamp = 0);
            self.stamp = 0;
        }
        (self.stamp, self.began) = (self.stamp + 1, self.work);
        self.end = self.target;
        self.seen.clear();
        self.todo.clear();
        self.visit(self.target, 0, 0, false);
    }

    #[inline]
    pub(super) fn visit(&mut self, node: Node, next: u32, via: u32, first: bool) {
        let visit = &mut self.visits[node as usize];
        (visit.stamp, visit.next, visit.via) = (self.stamp, next, via);
        self.seen.push(node);
        if first { self.todo.push_front(node) } else { self.todo.push_back(node) }
    }

    /// Visits all that can send more flow to the nodes seen, and stops at the first source.
    #[inline]
    pub(super) fn close(&mut self, view: &impl View) -> Option<Node> {
        while let Some(node) = self.todo.pop_front().filter(|_| !self.gave_up()) {
            if let Some(source) = self.look_behind(view, node) {
                return Some(source);
            }
        }
        None
    }

    /// Visits all that can send more flow straight to `node`, and stops at the first source.
    #[inline(always)]
    pub(super) fn look_behind(&mut self, view: &impl View, node: Node) -> Option<Node> {
        let net = self.net;
        self.work += 1;
        for arc in net.ins_among(node, |word| view.arcs(word)) {
            self.work += 1;
            let Some(tail) = self.new_tail(view, arc) else { continue };
            self.visit(tail, node, arc.id, self.dives(view, tail, node));
            if view.is_source(tail) {
                return Some(tail);
            }
        }
        let mut place = self.visits[node as usize].last_carry;
        while place != 0 {
            let Carry { arc: Arc { head, .. }, amount, previous, .. } =
                self.carries[place as usize - 1];
            if amount > 0 && !self.saw(head) {
                self.visit(head, node | CANCELS, place - 1, false);
                if view.is_source(head) {
                    return Some(head);
                }
            }
            place = previous;
        }
        None
    }

    /// The tail of `arc`, if the arc has room and the tail has not been seen.
    #[inline(always)]
    pub(super) fn new_tail(&self, view: &impl View, arc: Arc) -> Option<Node> {
        let tail = self.net.tail(arc);
        // This goes first, since in a dense region most tails have been seen.
        if self.saw(tail) {
            return None;
        }
        let capacity = view.capacity(arc);
        let is_full = || self.carrying.has(arc) && (capacity == 1 || self.flow_on(arc) >= capacity);
        (capacity > 0 && !is_full()).then_some(tail)
    }

    /// Whether `tail`, reached from `head`, goes before all other nodes.
    #[inline(always)]
    pub(super) fn dives(&self, view: &impl View, tail: Node, head: Node) -> bool {
        self.seen.len() > self.unguided && view.is_nearer(tail, head)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::view::view;

    #[test]
    fn stamps_wrap_around() {
        let net = Network::new(3, &[[0, 1], [0, 1], [1, 2], [1, 2], [0, 2]], &[], &[]);
        let mut search = Search::new(&net);
        search.stamp = u32::MAX - 5;
        for _ in 0..4 {
            search.start(2);
            assert_eq!(search.fill(&view(|_| 1, |node| node == 0), 9), 3);
        }
        assert!(search.stamp < 20);
    }
}
