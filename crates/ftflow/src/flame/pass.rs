//! Raises a region by one level.

use super::state::State;
use super::{Flame, Level, Region, behind, cost_rank};
use crate::bits::members;
use crate::progress::poll;
use crate::search::{Offers, Search};
use crate::{Error, Node, Progress};

/// A pass over fewer nodes than this is not worth more than following the raised nodes' out-arcs.
const FEWEST_TO_SWEEP: usize = 512;

/// How many nodes in a row a sweep puts off before it searches.
const MOST_MISSES: u32 = 64;

impl Flame<'_> {
    /// Raises to `level` those of `waiting` that should and can.
    pub(super) fn pass(
        &mut self,
        region: &Region,
        mut waiting: Vec<Node>,
        level: Level,
        goal: impl Fn(Node) -> Level,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { state, search, scratch, added } = self;
        state.raised.clear();
        let mut pass = Pass { state, level, goal };
        for &(arc, head) in &region.entries {
            if pass.state.level(head) == level - 1 {
                pass.offer(arc as usize, head);
            }
        }
        let mut wasted = 0;
        let mut raise = |pass: &mut Pass<_>, node| {
            let before = search.work;
            if !pass.is_high_enough(node) && !pass.raise(search, node, added) {
                // Many nodes may share this cut. Listing them costs a pass over the region, so it
                // waits until failed searches have cost as much.
                wasted += search.work - before;
                if wasted > 4 * region.nodes.len() as u64 {
                    wasted = 0;
                    let behind = behind(pass.state, search, scratch, region);
                    pass.state.mark_stuck(&behind, level);
                }
            }
            poll(progress)
        };
        // While many nodes rise, each finds an arc among its first few, which is cheaper than
        // following every out-arc. A run of misses means that only a search can get things going.
        let is_swept = waiting.len() >= FEWEST_TO_SWEEP;
        let mut misses = MOST_MISSES;
        while waiting.len() >= FEWEST_TO_SWEEP {
            poll(progress)?;
            let before = pass.state.raised.len();
            let mut left = 0;
            for place in 0..waiting.len() {
                let node = waiting[place];
                if !pass.is_due(node) {
                } else if pass.pull(node) {
                    misses = misses.saturating_sub(8);
                } else if misses < MOST_MISSES {
                    (waiting[left], left, misses) = (node, left + 1, misses + 1);
                } else {
                    raise(&mut pass, node)?;
                }
            }
            waiting.truncate(left);
            if 4 * (pass.state.raised.len() - before) < left {
                break;
            }
        }
        let mut done = if is_swept { pass.state.raised.len() } else { 0 };
        for node in waiting {
            done = pass.spread(done);
            if pass.is_due(node) && !(is_swept && pass.pull(node)) {
                raise(&mut pass, node)?;
            }
        }
        poll(progress)
    }
}

/// The work of raising a region by one level.
pub(super) struct Pass<'s, 'a, G> {
    pub state: &'s mut State<'a>,
    pub level: Level,
    pub goal: G,
}

impl<G: Fn(Node) -> Level> Pass<'_, '_, G> {
    /// Whether any arc into `head` is free, since it cannot rise as it should without one more.
    #[inline]
    fn must_add(&self, head: Node) -> bool {
        self.state.kept.in_degree(head) < self.level.into()
            && !self.state.is_choosy
            && (self.goal)(head) >= self.level
    }

    /// The arcs from 64·`word` on that have more to give than the flame takes.
    #[inline]
    fn unused(&self, word: usize) -> u64 {
        let State { kept, spent, is_all_kept, .. } = &*self.state;
        !spent.word(word) & if *is_all_kept { !kept.bits.word(word) } else { !0 }
    }

    /// Raises `head` through `arc`, whose tail has reached the level, if that is free.
    #[inline]
    fn offer(&mut self, arc: usize, head: Node) {
        if !self.state.spent.has(arc) && (self.state.kept.has(arc) || self.must_add(head)) {
            self.state.add(arc, head, self.level);
        }
    }

    /// Offers the out-arcs of the raised nodes from `done` on, and returns how many are done.
    fn spread(&mut self, mut done: usize) -> usize {
        let (net, below) = (self.state.net, self.level - 1);
        while let Some(&node) = self.state.raised.get(done) {
            done += 1;
            let places = net.outs(node);
            for (&head, &arc) in net.out_head[places.clone()].iter().zip(&net.out_arc[places]) {
                if self.state.level(head) == below && self.state.is_useful(node, head) {
                    self.offer(arc as usize, head);
                }
            }
        }
        done
    }

    /// Raises `node` through its first free arc from a raised node, if it has one.
    #[inline]
    fn pull(&mut self, node: Node) -> bool {
        let State { net, kept, spent, .. } = &*self.state;
        let any = if self.must_add(node) { !0 } else { 0 };
        let mut arcs =
            members(net.ins(node), |word| (kept.bits.word(word) | any) & !spent.word(word));
        let found = arcs.find(|&arc| {
            self.state.level(net.tail[arc]) == self.level
                && self.state.is_useful(net.tail[arc], node)
        });
        drop(arcs);
        found.inspect(|&arc| self.state.add(arc, node, self.level)).is_some()
    }

    /// Whether `node` should rise, and may.
    #[inline]
    fn is_due(&self, node: Node) -> bool {
        let State { net, stuck, .. } = &*self.state;
        self.state.level(node) < self.level
            && (net.ins(node).len() >= self.level.into() || !net.capacity.is_empty())
            && !stuck[node as usize]
            && (self.goal)(node) >= self.level
    }

    /// Whether the level that `node` has is all that anyone needs to know.
    fn is_high_enough(&self, node: Node) -> bool {
        let (degree, level) = (self.state.net.ins(node).len(), usize::from(self.level));
        let keeps_all = |(full, faults)| degree <= full && degree < faults + level;
        level > 1 && self.state.enough.is_some_and(keeps_all)
    }

    /// Routes as many paths to `node` as the level asks or the region has, and keeps their arcs.
    /// Returns the work of the search that failed, if one did.
    pub fn route(&mut self, search: &mut Search, node: Node) -> u64 {
        search.start(node);
        while search.value() < self.level.into() {
            let before = search.work;
            let Some(source) = search.find_beyond(&self.state.view(self.level), self) else {
                return search.work - before;
            };
            search.path(source).for_each(|(arc, head)| self.state.kept.keep(arc, head));
            search.push(&self.state.view(self.level), source, 1);
        }
        0
    }

    /// Routes the paths of `node` in the flame and looks for one more, anywhere in the region.
    fn raise(&mut self, search: &mut Search, node: Node, added: &mut Vec<(usize, Node)>) -> bool {
        let flame = self.state.view(self.level);
        search.start(node);
        search.fill(&flame, u64::from(self.level) - 1);
        let found = search.find_beyond(&flame, self);
        drop(flame);
        let Some(source) = found else {
            self.state.mark_stuck(search.seen(), self.level);
            return false;
        };
        added.extend(
            search.path(source).filter(|&(arc, _)| search.flow_on(arc) == self.state.used(arc)),
        );
        added.drain(..).for_each(|(arc, head)| self.state.add(arc, head, self.level));
        true
    }
}

/// First the free arcs. Then the cheapest or widest; or, if all are alike, those into a node that has
/// room within its goal before the rest.
impl<G: Fn(Node) -> Level> Offers for Pass<'_, '_, G> {
    #[inline]
    fn tiers(&self) -> usize {
        if self.has_more() { 1 } else { 3 }
    }

    #[inline]
    fn arcs(&self, tier: usize, head: Node, word: usize) -> u64 {
        let State { kept, stuck, .. } = &*self.state;
        let has_room = || kept.in_degree(head) < (self.goal)(head).into();
        let arcs = match tier {
            _ if stuck[head as usize] => 0,
            0 if self.must_add(head) => !0,
            0 => kept.bits.word(word),
            _ if self.must_add(head) || has_room() != (tier == 1) => 0,
            _ => !kept.bits.word(word),
        };
        arcs & self.unused(word)
    }

    #[inline]
    fn price(&self, arc: usize, head: Node) -> Option<u64> {
        let State { net, stuck, costs, .. } = &*self.state;
        // A new arc raises its own head, so none into a stuck node can help.
        let is_open = !stuck[head as usize]
            && self.unused(arc / 64) >> (arc % 64) & 1 != 0
            && self.state.is_live(arc, head);
        is_open.then(|| costs.map_or(!net.cap(arc), |costs| cost_rank(costs, net.edge[arc])))
    }

    #[inline]
    fn has_more(&self) -> bool {
        self.state.is_choosy
    }
}
