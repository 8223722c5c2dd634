//! Grows a flame, one level at a time.
//!
//! **Invariant.** Each node has as many units of the flame coming in as its level, and the flame
//! alone brings it that much flow. After the pass for level p, a node's level is its flow in the
//! region, up to p or its goal. A [head start](super::climb) may have put it higher already.
//!
//! **Raised nodes are sources.** No cut of fewer than p units separates a node at level p from the
//! entries. So a node with p paths from such nodes has p paths from the entries, and searches are
//! local.
//!
//! **A node at level p − 1 rises in one of two ways.**
//! - It has an unused arc from a raised node. That arc crosses every cut of p − 1 units round it, so
//!   taking it is enough. This needs no search, and raises most nodes.
//! - A search routes its p − 1 paths in the flame and looks for one more, taking a new arc only when
//!   the flame leads no further. The nodes seen by then lie behind a cut of p − 1 units, the new
//!   arc's head among them. So that head was at level p − 1, and the finished path raises it too.
//!   Each new unit raises its own head, which is why in-degrees equal levels.
//!
//! If there is no such path, every node that the search saw is *stuck*, and so is all that lies
//! behind the same cut.

use super::choice::{Aim, Choice, Preference};
use super::grower::Grower;
use super::region::Region;
use super::scope::Level;
use crate::graph::{Arc, Network, Node};
use crate::support::{Error, Progress, poll, tuning};

/// Which levels must come out right.
#[derive(Clone, Copy)]
pub(crate) enum Exactness {
    All,
    /// A node gets no search once its level shows that its in-arcs all fit into its budget. It keeps
    /// them all anyway, so its level may stay too low. Only without capacities.
    WhereArcsCanGo {
        flow: usize,
        faults: usize,
    },
}

impl Exactness {
    /// Whether `node` needs no search for more than this `level`.
    #[inline]
    pub(super) fn lets_stay(self, net: &Network, node: Node, level: Level) -> bool {
        let Self::WhereArcsCanGo { flow, faults } = self else { return false };
        level > 0 && net.ins(node).len() <= flow.min(level as usize) + faults
    }
}

impl Grower<'_> {
    /// Raises each node of `region` to its `goal`, which is at least 1, or as far as the network
    /// allows, but not past `top`, which is at most [`tuning::HIGHEST_LEVEL`].
    pub fn grow(
        &mut self,
        region: &Region,
        top: Level,
        goal: impl Fn(Node) -> Level,
        exactness: Exactness,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let top = self.scope.enter(region).min(top);
        region.failed.iter().for_each(|&arc| self.flame.exhausted.insert(arc));
        self.search.unguided = tuning::UNGUIDED_NODES.count();
        let gate = self.gate(region, top);
        let ceiling = |node| match &gate {
            Some(gate) if gate.holds_back(node) => gate.capacity,
            _ => top,
        };
        let has_head_start = top > 1
            && region.nodes.len() >= tuning::NODES_TO_SWEEP.count()
            && matches!(self.preference, Preference::Any)
            && !self.scope.net.has_capacities();
        let mut rising = match has_head_start {
            true => {
                self.climb(region, |node| goal(node).min(ceiling(node)), exactness, progress)?
            }
            false => region.nodes.clone(),
        };
        let aim = Aim { level: 0, goal, preference: self.preference };
        let raised = Vec::new();
        let mut pass =
            Pass { grower: self, region, aim, exactness, has_head_start, raised, failed_work: 0 };
        for level in 1..=top {
            if let Some(gate) = gate.as_ref().filter(|gate| gate.capacity == level - 1) {
                pass.grower.scope.mark_stuck(&gate.beyond(region).nodes, level);
            }
            let is_next = |&node: &Node| pass.grower.scope.low_level(node) == level - 1;
            let waiting: Vec<_> = rising.iter().copied().filter(is_next).collect();
            pass.grower.search.work += tuning::WORK_PER_NODE.times(waiting.len());
            pass.run(level, waiting, progress)?;
            rising.retain(|&node| pass.grower.scope.low_level(node) >= level);
            if rising.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

/// The work of raising a region by one level.
struct Pass<'s, 'a, G> {
    grower: &'s mut Grower<'a>,
    region: &'s Region,
    aim: Aim<'a, G>,
    exactness: Exactness,
    /// Whether nodes may be at the level already, or above it.
    has_head_start: bool,
    /// The nodes that have risen to the level.
    raised: Vec<Node>,
    /// The work in failed searches since nodes behind a cut were last listed.
    failed_work: u64,
}

impl<G: Fn(Node) -> Level> Pass<'_, '_, G> {
    /// Raises to `level` those of `waiting` that should and can.
    fn run(
        &mut self,
        level: Level,
        mut waiting: Vec<Node>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        (self.aim.level, self.failed_work) = (level, 0);
        self.raised.clear();
        for &arc in &self.region.entries {
            if self.grower.scope.low_level(arc.head) == level - 1 {
                self.take_if_free(arc);
            }
        }
        let is_swept = self.has_head_start || waiting.len() >= tuning::NODES_TO_SWEEP.count();
        self.sweep(&mut waiting, progress)?;
        // The out-arcs of nodes raised in a sweep are not followed, so the others look for them.
        let mut followed = if is_swept { self.raised.len() } else { 0 };
        for node in waiting {
            followed = self.follow(followed);
            if self.is_due(node) && !(is_swept && self.pull(node)) {
                self.search(node);
                poll(progress)?;
            }
        }
        poll(progress)
    }

    /// While many nodes rise, each finds an arc among its first few, which is cheaper than following
    /// every out-arc. Leaves in `waiting` the nodes that it has put off.
    fn sweep(&mut self, waiting: &mut Vec<Node>, progress: &dyn Progress) -> Result<(), Error> {
        let most_misses = tuning::MISSES_BEFORE_SEARCH.get();
        let mut misses = most_misses;
        while waiting.len() >= tuning::NODES_TO_SWEEP.count() {
            poll(progress)?;
            let (before, mut left) = (self.raised.len(), 0);
            for place in 0..waiting.len() {
                let node = waiting[place];
                if !self.is_due(node) {
                    continue;
                }
                if self.pull(node) {
                    misses = misses.saturating_sub(tuning::MISSES_FORGIVEN.get());
                } else if misses < most_misses {
                    (waiting[left], left, misses) = (node, left + 1, misses + 1);
                } else {
                    self.search(node);
                    poll(progress)?;
                }
            }
            waiting.truncate(left);
            if tuning::LEFT_PER_RISEN.times(self.raised.len() - before) < left as u64 {
                break;
            }
        }
        Ok(())
    }

    /// Whether `node` should rise, and may.
    #[inline]
    fn is_due(&self, node: Node) -> bool {
        let (scope, level) = (&self.grower.scope, self.aim.level);
        scope.low_level(node) < level
            && (scope.net.ins(node).len() as Level >= level || scope.net.has_capacities())
            && !scope.is_stuck(node)
            && (self.aim.goal)(node) >= level
    }

    /// Adds a unit of `arc` to the flame, which raises its head.
    #[inline]
    fn take(&mut self, arc: Arc) {
        let (Grower { scope, kept, flame, .. }, level) = (&mut *self.grower, self.aim.level);
        flame.take(scope.net, arc);
        kept.keep(arc);
        if scope.low_level(arc.head) == level - 1 {
            scope.set_level(arc.head, level);
            self.raised.push(arc.head);
        }
    }

    /// Takes `arc`, whose tail has reached the level, if that keeps no edge that could be avoided.
    #[inline]
    fn take_if_free(&mut self, arc: Arc) {
        let Grower { kept, flame, .. } = &*self.grower;
        if !flame.exhausted.has(arc) && (kept.has(arc) || self.aim.must_add(kept, arc.head)) {
            self.take(arc);
        }
    }

    /// Tries the out-arcs of the raised nodes from `followed` on, and returns how many are done.
    fn follow(&mut self, mut followed: usize) -> usize {
        let (net, below) = (self.grower.scope.net, self.aim.level - 1);
        while let Some(&node) = self.raised.get(followed) {
            followed += 1;
            for arc in net.outs(node) {
                let scope = &self.grower.scope;
                if scope.low_level(arc.head) == below && scope.is_useful(node, arc.head) {
                    self.take_if_free(arc);
                }
            }
        }
        followed
    }

    /// Raises `node` through its first free arc from a raised node, if it has one.
    #[inline]
    fn pull(&mut self, node: Node) -> bool {
        let Grower { scope, kept, flame, .. } = &*self.grower;
        let any = if self.aim.must_add(kept, node) { !0 } else { 0 };
        let free = |word| (kept.set().word(word) | any) & !flame.exhausted.word(word);
        let found = scope.net.ins_among(node, free).find(|&arc| {
            let tail = scope.net.tail(arc);
            scope.low_level(tail) >= self.aim.level
                && scope.has(tail)
                && scope.is_useful(tail, node)
        });
        found.inspect(|&arc| self.take(arc)).is_some()
    }

    /// Routes the paths of `node` in the flame and looks for one more, anywhere in the region.
    fn search(&mut self, node: Node) {
        if self.exactness.lets_stay(self.grower.scope.net, node, self.aim.level - 1) {
            return;
        }
        let Grower { scope, kept, flame, search, .. } = &mut *self.grower;
        let (level, before) = (self.aim.level, search.work);
        let own = flame.view(scope, level);
        // A new arc raises its own head, so none into a stuck node can help.
        let unused =
            |head, word| if scope.is_stuck(head) { 0 } else { !flame.exhausted.word(word) };
        search.start(node);
        search.fill(&own, level - 1);
        let found = search.find_beyond(&own, &Choice { scope, kept, aim: &self.aim, unused });
        drop(own);
        if let Some(source) = found {
            let is_new = |&arc: &Arc| search.flow_on(arc) == flame.taken(arc);
            let new: Vec<_> = search.path(source).filter(is_new).collect();
            return new.into_iter().for_each(|arc| self.take(arc));
        }
        self.failed_work += search.work - before;
        let behind = self.grower.known_behind_cut(self.region, &mut self.failed_work);
        self.grower.scope.mark_stuck(&behind, level);
    }
}
