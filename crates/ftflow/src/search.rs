//! The residual search that every construction and check is built on.
//!
//! It runs backwards from a target, so that it ends at the first source it meets and, when it
//! fails, has seen exactly the target's side of the farthest minimum cut. Nothing in it takes time
//! in proportion to the graph: marks are stamps, and the flow is a list of the arcs that carry it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::bits::{Bits, Scan, members};
use crate::network::{Arc, Network};
use crate::progress::poll;
use crate::{Error, Node, Progress};

/// The part of a network that a search may use.
pub(crate) trait View {
    /// The units that `arc`, which may be present, can carry into `head`; 0 if it is absent.
    fn capacity(&self, arc: usize, head: Node) -> u64;

    /// Whether paths may start at `node`.
    fn is_source(&self, node: Node) -> bool;

    /// The arcs from 64·`word` on that may be present. The others are never looked at.
    fn arcs(&self, _word: usize) -> u64 {
        !0
    }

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

/// The part of `view` that lies in `arcs`, searched downhill in `depths` first. A path then costs
/// about its length, not a ball of that radius. Empty `depths` give shortest paths, which large
/// capacities need.
pub(crate) fn within<'a>(
    arcs: &'a Bits,
    depths: &'a [u32],
    view: impl View + 'a,
) -> impl View + 'a {
    struct Within<'a, V>(&'a Bits, &'a [u32], V);
    impl<V: View> View for Within<'_, V> {
        #[inline]
        fn capacity(&self, arc: usize, head: Node) -> u64 {
            self.2.capacity(arc, head)
        }
        #[inline]
        fn is_source(&self, node: Node) -> bool {
            self.2.is_source(node)
        }
        #[inline]
        fn arcs(&self, word: usize) -> u64 {
            self.0.word(word)
        }
        #[inline]
        fn is_nearer(&self, tail: Node, head: Node) -> bool {
            !self.1.is_empty() && self.1[tail as usize] < self.1[head as usize]
        }
    }
    Within(arcs, depths, view)
}

/// The arcs that [`Search::find_beyond`] may take besides those of its view.
pub(crate) trait Offers {
    /// How many tiers there are, at most 3. They are served in order, each nearest first.
    fn tiers(&self) -> usize;

    /// The arcs into `head`, from 64·`word` on, that may be in `tier`.
    fn arcs(&self, tier: usize, head: Node, word: usize) -> u64;

    /// `None` if `arc` is not on offer at all.
    fn price(&self, arc: usize, head: Node) -> Option<u64>;

    /// Whether some arcs are in no tier. Those come last, cheapest first.
    fn has_more(&self) -> bool;
}

/// The usual value of [`Search::patience`].
pub(crate) const PATIENCE: usize = 16;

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
    /// The arcs that carry flow.
    carrying: Bits,
    carries: Vec<Carry>,
    seen: Vec<Node>,
    todo: VecDeque<Node>,
    /// Offers by price, then by the place of their head in `seen`.
    heap: BinaryHeap<Reverse<(u64, u32, Arc)>>,
    /// Arcs and nodes looked at so far: the clock for work limits, the same on every machine.
    pub work: u64,
    /// A search gives up once `work` passes this.
    pub deadline: u64,
    /// How many nodes a search sees breadth first, in the hope of a source nearby, before it lets
    /// its view guide it.
    pub patience: usize,
}

impl<'a> Search<'a> {
    pub fn new(net: &'a Network) -> Self {
        Self {
            net,
            target: 0,
            value: 0,
            stamp: 0,
            visits: vec![Visit::default(); net.node_count()],
            carrying: Bits::new(net.arc_count()),
            carries: Vec::new(),
            seen: Vec::new(),
            todo: VecDeque::new(),
            heap: BinaryHeap::new(),
            work: 0,
            deadline: u64::MAX,
            patience: PATIENCE,
        }
    }

    /// Starts an empty flow into `target`, which must not be a source of the views used.
    pub fn start(&mut self, target: Node) {
        for carry in self.carries.drain(..) {
            self.carrying.remove(carry.arc as usize);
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

    /// The arcs of that cut with their heads, those nearest the target first.
    pub fn entries(&self) -> Vec<(Arc, Node)> {
        let mut entries: Vec<_> = self.cut().map(|carry| (carry.arc, carry.head)).collect();
        entries.sort_by_cached_key(|&(_, head)| self.seen.iter().position(|&node| node == head));
        entries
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

    /// As [`Search::fill`], for a flow of so many paths that the caller may want to stop it.
    pub fn fill_or_cancel(
        &mut self,
        view: &impl View,
        limit: u64,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        while self.value < limit {
            poll(progress)?;
            let Some(source) = self.find(view) else { break };
            self.push(view, source, limit - self.value);
        }
        Ok(self.value)
    }

    /// Looks for an augmenting path, and returns the source where it starts.
    pub fn find(&mut self, view: &impl View) -> Option<Node> {
        self.begin();
        self.close(view)
    }

    /// As [`Search::find`], but may also take arcs from `offers`: one at a time, and only when `view`
    /// leads no further.
    pub fn find_beyond(&mut self, view: &impl View, offers: &impl Offers) -> Option<Node> {
        self.begin();
        self.heap.clear();
        // For each tier: how many seen nodes it has opened, and what is left of the last one's arcs.
        let mut cursors: [(usize, Scan); 3] = Default::default();
        let mut priced = 0;
        loop {
            if let Some(source) = self.close(view) {
                return Some(source);
            }
            if self.gave_up() {
                return None;
            }
            let mut tiers = cursors[..offers.tiers()].iter_mut().enumerate();
            let (arc, head) =
                match tiers.find_map(|(tier, cursor)| self.next_in_tier(offers, tier, cursor)) {
                    Some(offer) => offer,
                    None if offers.has_more() => self.cheapest(offers, &mut priced)?,
                    None => return None,
                };
            let tail = self.net.tail[arc];
            self.visit(tail, head, arc as u32, false);
            if view.is_source(tail) {
                return Some(tail);
            }
        }
    }

    #[inline]
    fn next_in_tier(
        &self,
        offers: &impl Offers,
        tier: usize,
        (opened, scan): &mut (usize, Scan),
    ) -> Option<(usize, Node)> {
        let mut head = self.seen[opened.saturating_sub(1)];
        loop {
            while let Some(arc) = scan.next(|word| offers.arcs(tier, head, word)) {
                if !self.saw(self.net.tail[arc]) && offers.price(arc, head).is_some() {
                    return Some((arc, head));
                }
            }
            head = *self.seen.get(*opened)?;
            *opened += 1;
            *scan = Scan::new(self.net.ins(head), |word| offers.arcs(tier, head, word));
        }
    }

    /// The cheapest offer with a new tail. The first `priced` seen nodes are in the heap already.
    fn cheapest(&mut self, offers: &impl Offers, priced: &mut usize) -> Option<(usize, Node)> {
        let net = self.net;
        for place in std::mem::replace(priced, self.seen.len())..self.seen.len() {
            let head = self.seen[place];
            self.work += net.ins(head).len() as u64;
            for arc in net.ins(head) {
                if !self.saw(net.tail[arc])
                    && let Some(price) = offers.price(arc, head)
                {
                    self.heap.push(Reverse((price, place as u32, arc as Arc)));
                }
            }
        }
        loop {
            let Reverse((_, place, arc)) = self.heap.pop()?;
            if !self.saw(net.tail[arc as usize]) {
                return Some((arc as usize, self.seen[place as usize]));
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
                if carry.amount == 0 {
                    self.carrying.remove(carry.arc as usize);
                }
            } else if let Some(place) = self.carry_of(via as usize) {
                self.carries[place].amount += amount;
            } else {
                let carry =
                    Carry { arc: via, tail: node, head: next, previous: last_carry, amount };
                self.carries.push(carry);
                self.visits[node as usize].last_carry = self.carries.len() as u32;
                self.carrying.insert(via as usize);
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
        if !self.carrying.has(arc) {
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
            self.work += 1;
            for arc in members(net.ins(node), |word| view.arcs(word)) {
                self.work += 1;
                let capacity = view.capacity(arc, node);
                if capacity == 0 {
                    continue;
                }
                let tail = net.tail[arc];
                let full =
                    self.carrying.has(arc) && (capacity == 1 || self.flow_on(arc) >= capacity);
                if full || self.saw(tail) {
                    continue;
                }
                let dives = self.seen.len() > self.patience && view.is_nearer(tail, node);
                self.visit(tail, node, arc as u32, dives);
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
