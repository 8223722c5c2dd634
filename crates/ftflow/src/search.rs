//! The residual search that every construction and check is built on.
//!
//! It runs backwards from a target, so that it ends at the first source it meets and, when it
//! fails, has seen exactly the target's side of the farthest minimum cut. Nothing in it takes time
//! in proportion to the graph: marks are stamps, and the flow is a list of the arcs that carry it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::Node;
use crate::network::{Arc, Network};

/// The part of a network that a search may use.
pub(crate) trait View {
    /// The units that `arc` can carry into `head`; 0 if it is absent.
    fn capacity(&self, arc: usize, head: Node) -> u64;

    /// Whether paths may start at `node`.
    fn is_source(&self, node: Node) -> bool;

    /// Whether `tail` is believed nearer to a source than `head`, and so worth trying first.
    fn is_nearer(&self, _tail: Node, _head: Node) -> bool {
        false
    }
}

/// A [`View`] made of its two functions.
pub(crate) fn view(
    capacity: impl Fn(usize, Node) -> u64,
    is_source: impl Fn(Node) -> bool,
) -> impl View {
    struct Pair<C, S>(C, S);
    impl<C: Fn(usize, Node) -> u64, S: Fn(Node) -> bool> View for Pair<C, S> {
        #[inline]
        fn capacity(&self, arc: usize, head: Node) -> u64 {
            self.0(arc, head)
        }
        #[inline]
        fn is_source(&self, node: Node) -> bool {
            self.1(node)
        }
    }
    Pair(capacity, is_source)
}

/// `view`, searched downhill in `depth` first. A path then costs about its length, not a ball of
/// that radius. An empty `depth` gives shortest paths, which large capacities need.
pub(crate) fn guided<'a>(depth: &'a [u32], view: impl View + 'a) -> impl View + 'a {
    struct Guided<'a, V>(&'a [u32], V);
    impl<V: View> View for Guided<'_, V> {
        #[inline]
        fn capacity(&self, arc: usize, head: Node) -> u64 {
            self.1.capacity(arc, head)
        }
        #[inline]
        fn is_source(&self, node: Node) -> bool {
            self.1.is_source(node)
        }
        #[inline]
        fn is_nearer(&self, tail: Node, head: Node) -> bool {
            self.0.get(tail as usize) < self.0.get(head as usize)
        }
    }
    Guided(depth, view)
}

/// Set in [`Visit::next`] when the step cancels flow instead of following an arc.
const CANCELS: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
struct Visit {
    stamp: u32,
    /// The node one step nearer the target.
    next: u32,
    /// The arc of that step or, if it cancels flow, its place in `carries`.
    via: u32,
    /// The place, from 1, of the last carry that leaves this node.
    last_carry: u32,
}

/// Flow on one arc.
#[derive(Clone, Copy)]
pub(crate) struct Carry {
    pub arc: Arc,
    pub tail: Node,
    pub head: Node,
    /// The place, from 1, of the carry before this one with the same tail.
    previous: u32,
    pub amount: u64,
}

/// One thread's workspace: a flow into one target, and the marks of the last search.
pub(crate) struct Search<'a> {
    net: &'a Network,
    target: Node,
    value: u64,
    stamp: u32,
    visits: Vec<Visit>,
    /// By arc: whether it carries flow.
    carrying: Vec<bool>,
    carries: Vec<Carry>,
    seen: Vec<Node>,
    todo: VecDeque<Node>,
    offers: BinaryHeap<Reverse<(u64, Arc, Node)>>,
    /// Arcs and nodes looked at so far: the clock for work limits, the same on every machine.
    pub work: u64,
    /// A search gives up once `work` passes this.
    pub deadline: u64,
}

impl<'a> Search<'a> {
    pub fn new(net: &'a Network) -> Self {
        Self {
            net,
            target: 0,
            value: 0,
            stamp: 0,
            visits: vec![Visit::default(); net.node_count()],
            carrying: vec![false; net.arc_count()],
            carries: Vec::new(),
            seen: Vec::new(),
            todo: VecDeque::new(),
            offers: BinaryHeap::new(),
            work: 0,
            deadline: u64::MAX,
        }
    }

    /// Starts an empty flow into `target`, which must not be a source of the views used.
    pub fn start(&mut self, target: Node) {
        for carry in self.carries.drain(..) {
            self.carrying[carry.arc as usize] = false;
            self.visits[carry.tail as usize].last_carry = 0;
        }
        (self.target, self.value) = (target, 0);
    }

    /// The value of the flow.
    pub fn value(&self) -> u64 {
        self.value
    }

    /// Whether a failed search may have been cut short by the deadline.
    pub fn gave_up(&self) -> bool {
        self.work > self.deadline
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
        self.carries().filter(|carry| self.saw(carry.head) && !self.saw(carry.tail))
    }

    /// The flow on `arc`.
    pub fn flow_on(&self, arc: usize) -> u64 {
        self.carry_of(arc).map_or(0, |place| self.carries[place].amount)
    }

    /// Augments until the flow is `limit` or the most there is, and returns its value.
    pub fn fill(&mut self, view: &impl View, limit: u64) -> u64 {
        while self.value < limit {
            let Some(source) = self.find(view) else { break };
            self.push(view, source, limit - self.value);
        }
        self.value
    }

    /// Looks for an augmenting path, and returns the source where it starts.
    pub fn find(&mut self, view: &impl View) -> Option<Node> {
        self.begin();
        self.close(view)
    }

    /// As [`Search::find`], but may also take the arcs that have a `price`: one at a time, the
    /// cheapest first, and only when `view` leads no further. Prices below `TIERS` are served
    /// nearest first and without a heap.
    pub fn find_beyond<const TIERS: usize>(
        &mut self,
        view: &impl View,
        price: impl Fn(usize, Node) -> Option<u64>,
    ) -> Option<Node> {
        let net = self.net;
        self.begin();
        self.offers.clear();
        // For each tier: how many seen nodes it has opened, and what is left of the last one's arcs.
        let mut cursors = [const { (0, 0..0) }; TIERS];
        let mut priced = 0;
        loop {
            if let Some(source) = self.close(view) {
                return Some(source);
            }
            if self.gave_up() {
                return None;
            }
            let offer = |arc, head| if self.saw(net.tail[arc]) { None } else { price(arc, head) };
            let mut next = (0..).zip(&mut cursors).find_map(|(tier, (opened, arcs))| {
                loop {
                    let head = self.seen[(*opened).max(1) - 1];
                    if let Some(arc) = arcs.find(|&arc| offer(arc, head).is_some_and(|p| p <= tier))
                    {
                        return Some((arc, head));
                    }
                    *arcs = net.ins(*self.seen.get(*opened)?);
                    *opened += 1;
                }
            });
            if next.is_none() {
                let mut offers = std::mem::take(&mut self.offers);
                for &head in &self.seen[priced..] {
                    let arcs = net.ins(head).filter(|&arc| !self.saw(net.tail[arc]));
                    offers.extend(
                        arcs.filter_map(|a| Some(Reverse((price(a, head)?, a as Arc, head)))),
                    );
                }
                priced = self.seen.len();
                next = std::iter::from_fn(|| offers.pop())
                    .map(|Reverse((_, arc, head))| (arc as usize, head))
                    .find(|&(arc, _)| !self.saw(net.tail[arc]));
                self.offers = offers;
            }
            let (arc, head) = next?;
            let tail = net.tail[arc];
            self.visit(tail, head, arc as u32, false);
            if view.is_source(tail) {
                return Some(tail);
            }
        }
    }

    /// The arcs that the path just found from `source` follows forwards, each with its head.
    pub fn path(&self, source: Node) -> impl Iterator<Item = (usize, Node)> {
        self.steps(source).filter(|step| step.next & CANCELS == 0).map(|s| (s.via as usize, s.next))
    }

    /// Sends as much as fits, up to `limit`, along the path just found from `source`.
    pub fn push(&mut self, view: &impl View, source: Node, limit: u64) -> u64 {
        let room = |step: Visit| match step.next & CANCELS {
            0 => view.capacity(step.via as usize, step.next) - self.flow_on(step.via as usize),
            _ => self.carries[step.via as usize].amount,
        };
        let mut amount = limit;
        for step in self.steps(source) {
            if amount == 1 {
                break;
            }
            amount = amount.min(room(step));
        }
        let mut node = source;
        while node != self.target {
            let Visit { next, via, last_carry, .. } = self.visits[node as usize];
            if next & CANCELS != 0 {
                let carry = &mut self.carries[via as usize];
                carry.amount -= amount;
                self.carrying[carry.arc as usize] = carry.amount > 0;
            } else if let Some(place) = self.carry_of(via as usize) {
                self.carries[place].amount += amount;
            } else {
                let carry =
                    Carry { arc: via, tail: node, head: next, previous: last_carry, amount };
                self.carries.push(carry);
                self.visits[node as usize].last_carry = self.carries.len() as u32;
                self.carrying[via as usize] = true;
            }
            node = next & !CANCELS;
        }
        self.value += amount;
        amount
    }

    fn steps(&self, mut node: Node) -> impl Iterator<Item = Visit> {
        std::iter::from_fn(move || {
            let step = (node != self.target).then(|| self.visits[node as usize])?;
            node = step.next & !CANCELS;
            Some(step)
        })
    }

    #[inline]
    fn carry_of(&self, arc: usize) -> Option<usize> {
        if !self.carrying[arc] {
            return None;
        }
        // An arc's emptied carries are older than its live one, so the first match is right.
        let mut place = self.visits[self.net.tail[arc] as usize].last_carry as usize - 1;
        while self.carries[place].arc as usize != arc {
            place = self.carries[place].previous as usize - 1;
        }
        Some(place)
    }

    fn begin(&mut self) {
        if self.stamp == u32::MAX {
            self.visits.iter_mut().for_each(|visit| visit.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 1;
        self.seen.clear();
        self.todo.clear();
        self.visit(self.target, 0, 0, false);
    }

    #[inline]
    fn visit(&mut self, node: Node, next: u32, via: u32, first: bool) {
        let visit = &mut self.visits[node as usize];
        (visit.stamp, visit.next, visit.via) = (self.stamp, next, via);
        self.seen.push(node);
        if first { self.todo.push_front(node) } else { self.todo.push_back(node) }
    }

    /// Visits all that can send more flow to the nodes seen, and stops at the first source.
    #[inline]
    fn close(&mut self, view: &impl View) -> Option<Node> {
        let net = self.net;
        while let Some(node) = self.todo.pop_front() {
            if self.gave_up() {
                return None;
            }
            let arcs = net.ins(node);
            self.work += 1 + arcs.len() as u64;
            for arc in arcs {
                let capacity = view.capacity(arc, node);
                if capacity == 0 {
                    continue;
                }
                let tail = net.tail[arc];
                let full = self.carrying[arc] && (capacity == 1 || self.flow_on(arc) >= capacity);
                if full || self.saw(tail) {
                    continue;
                }
                self.visit(tail, node, arc as u32, view.is_nearer(tail, node));
                if view.is_source(tail) {
                    return Some(tail);
                }
            }
            let mut place = self.visits[node as usize].last_carry;
            while place != 0 {
                let Carry { head, amount, previous, .. } = self.carries[place as usize - 1];
                if amount > 0 && !self.saw(head) {
                    self.visit(head, node | CANCELS, place - 1, false);
                    if view.is_source(head) {
                        return Some(head);
                    }
                }
                place = previous;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stamps_wrap_around() {
        let net = Network::new(3, &[[0, 1], [0, 1], [1, 2], [1, 2], [0, 2]], &[], &[]);
        let mut search = Search::new(&net);
        search.stamp = u32::MAX - 5;
        for _ in 0..4 {
            search.start(2);
            assert_eq!(search.fill(&view(|_, _| 1, |node| node == 0), 9), 3);
        }
        assert!(search.stamp < 20);
    }
}
