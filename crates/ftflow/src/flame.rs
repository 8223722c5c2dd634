//! Flames: subgraphs in which every node has exactly as many units coming in as it has flow.
//!
//! A flame grows one level at a time, and treats the nodes that have reached the new level as
//! sources. Most nodes then need no search at all, and the others a local one. An arc is added
//! only where it raises the level of its own head (Lovász 1973; Joó 2019).

use std::ops::Range;

use crate::bits::{Bits, members};
use crate::dominators::Dominators;
use crate::network::{Arc, Network};
use crate::progress::poll;
use crate::search::{Offers, Search, View, view, within};
use crate::subgraph::{Subgraph, Twins};
use crate::{Edge, Error, Node, Progress};

/// A node's flow in the flame.
pub(crate) type Level = u16;

/// The level of nodes outside the region at hand. Their arcs count only if they are entries.
const OUTSIDE: Level = Level::MAX;

/// The highest level worth reaching one unit at a time.
pub(crate) fn highest_level(net: &Network) -> u64 {
    if net.capacity.is_empty() { 30_000 } else { 64 }
}

/// A part of a network, fed by arcs whose tails count as sources.
#[derive(Clone, Default)]
pub(crate) struct Region {
    /// Those nearest the sources come first.
    pub nodes: Vec<Node>,
    /// Each arc with its head.
    pub entries: Vec<(Arc, Node)>,
    /// Arcs into `nodes` that are gone.
    pub failed: Vec<Arc>,
}

impl Region {
    /// The failed arcs whose heads pass `test`.
    pub fn failed_into(&self, net: &Network, test: impl Fn(Node) -> bool) -> Vec<Arc> {
        self.failed.iter().copied().filter(|&arc| test(net.head(arc as usize))).collect()
    }

    /// All that the sources reach, without them.
    pub fn reached(net: &Network, sources: &[Node]) -> Self {
        let mut seen = vec![false; net.node_count()];
        sources.iter().for_each(|&source| seen[source as usize] = true);
        let places = sources.iter().flat_map(|&source| net.outs(source));
        let entries = places.map(|place| (net.out_arc[place], net.out_head[place]));
        let entries: Vec<_> = entries.filter(|&(_, head)| !seen[head as usize]).collect();
        let heads = entries.iter().map(|&(_, head)| head);
        let nodes = net.spread(heads, |node| !std::mem::replace(&mut seen[node as usize], true));
        Self { nodes, entries, failed: Vec::new() }
    }
}

/// A pass over fewer nodes than this is not worth more than following the raised nodes' out-arcs.
const FEWEST_TO_SWEEP: usize = 512;

/// The flame itself, apart from the search that reads it.
pub(crate) struct State<'a> {
    net: &'a Network,
    /// Flames use these arcs where they can, and add to them where they must.
    pub kept: Subgraph<'a>,
    /// Spares the searches the useless arcs, if known.
    pub dominators: Option<&'a Dominators>,
    /// By edge. Without costs, any arc is as good as another.
    pub costs: Option<&'a [f64]>,
    levels: Vec<Level>,
    /// The arcs of the flame.
    lit: Bits,
    /// By arc: the units that the flame uses. Empty without capacities.
    units: Vec<u8>,
    /// The arcs that have no more to give: the flame uses all they have, or they have failed.
    spent: Bits,
    entries: Bits,
    /// Whether all kept arcs stand in for the flame, which is then left empty.
    is_all_kept: bool,
    /// By node: known to rise no further.
    stuck: Vec<bool>,
    /// The nodes that have reached the level at hand.
    raised: Vec<Node>,
}

impl State<'_> {
    /// The level of a node of the region.
    #[inline]
    pub fn level(&self, node: Node) -> Level {
        self.levels[node as usize]
    }

    /// Whether `node` is in the region, and below `level`.
    #[inline]
    pub fn is_below(&self, node: Node, level: u64) -> bool {
        u64::from(self.level(node)) < level.min(OUTSIDE.into())
    }

    /// Whether `arc` can bring flow to `head`, a node of the region.
    #[inline]
    pub fn is_live(&self, arc: usize, head: Node) -> bool {
        let tail = self.net.tail[arc];
        let is_fed = match self.level(tail) {
            OUTSIDE => self.entries.has(arc),
            level => level > 0 || !self.stuck[tail as usize],
        };
        is_fed
            && (!self.spent.has(arc) || self.lit.has(arc))
            && self.dominators.is_none_or(|dominators| dominators.is_useful(tail, head))
    }

    /// Makes `region` the one at hand, and returns the capacity of its entries.
    fn enter(&mut self, region: &Region, is_all_kept: bool) -> u64 {
        self.is_all_kept = is_all_kept;
        for &node in &region.nodes {
            (self.levels[node as usize], self.stuck[node as usize]) = (0, false);
        }
        region.entries.iter().for_each(|&(arc, _)| self.entries.insert(arc as usize));
        region.failed.iter().for_each(|&arc| self.spent.insert(arc as usize));
        self.net.total(region.entries.iter().map(|&(arc, _)| arc as usize))
    }

    #[inline]
    fn used(&self, arc: usize) -> u64 {
        self.units.get(arc).map_or(self.lit.has(arc).into(), |&units| units.into())
    }

    /// The flame, with the nodes at `level` as its sources.
    #[inline]
    fn view(&self, level: Level) -> impl View {
        let units = |arc: usize, _| match self.is_all_kept {
            true => u64::from(
                !self.spent.has(arc)
                    && (self.level(self.net.tail[arc]) != OUTSIDE || self.entries.has(arc)),
            ),
            false => self.units.get(arc).map_or(1, |&units| units.into()),
        };
        let arcs = if self.is_all_kept { &self.kept.bits } else { &self.lit };
        within(arcs, &[], view(units, move |node| self.level(node) >= level))
    }

    #[inline]
    fn add(&mut self, arc: usize, head: Node, level: Level) {
        self.lit.insert(arc);
        let is_spent = self.units.get_mut(arc).is_none_or(|units| {
            *units += 1;
            u64::from(*units) == self.net.cap(arc)
        });
        if is_spent {
            self.spent.insert(arc);
        }
        self.kept.keep(arc, head);
        if self.level(head) == level - 1 {
            self.levels[head as usize] = level;
            self.raised.push(head);
        }
    }

    /// Notes that `nodes` cannot reach `level`.
    fn mark_stuck(&mut self, nodes: &[Node], level: Level) {
        for &node in nodes {
            self.stuck[node as usize] |= self.level(node) == level - 1;
        }
    }
}

/// The work of raising a region by one level.
struct Pass<'s, 'a, G> {
    state: &'s mut State<'a>,
    level: Level,
    goal: G,
}

impl<G: Fn(Node) -> Level> Pass<'_, '_, G> {
    /// Whether any arc into `head` is free, since it cannot rise as it should without one more.
    #[inline]
    fn must_add(&self, head: Node) -> bool {
        let State { kept, costs, .. } = &*self.state;
        kept.in_degree(head) < self.level.into()
            && costs.is_none()
            && (self.goal)(head) >= self.level
            && kept.inflow(head) < self.level.into()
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
                if self.state.level(head) == below {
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
        let found = arcs.find(|&arc| self.state.level(net.tail[arc]) == self.level);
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

    /// Routes as many paths to `node` as the level asks or the region has, and keeps their arcs.
    /// Returns the work of the search that failed, if one did.
    fn route(&mut self, search: &mut Search, node: Node) -> u64 {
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

/// First the free arcs; then those into a node that has room within its goal; then the rest.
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
        is_open.then(|| costs.map_or(0, |costs| cost_rank(costs, net.edge[arc])))
    }

    #[inline]
    fn has_more(&self) -> bool {
        self.state.costs.is_some()
    }
}

/// The workspace in which flames grow, one region at a time.
pub(crate) struct Flame<'a> {
    pub state: State<'a>,
    pub search: Search<'a>,
    /// By node; all false between calls.
    pub scratch: Vec<bool>,
    added: Vec<(usize, Node)>,
}

impl<'a> Flame<'a> {
    pub fn new(net: &'a Network, kept: Subgraph<'a>) -> Self {
        let nodes = net.node_count();
        let [lit, spent, entries] = [(); 3].map(|()| Bits::new(net.arc_count()));
        let state = State {
            net,
            kept,
            dominators: None,
            costs: None,
            levels: vec![OUTSIDE; nodes],
            lit,
            units: vec![0; net.capacity.len()],
            spent,
            entries,
            is_all_kept: false,
            stuck: vec![false; nodes],
            raised: Vec::new(),
        };
        Self { state, search: Search::new(net), scratch: vec![false; nodes], added: Vec::new() }
    }

    /// Raises each node of `region` to its `goal`, which is at least 1, or as far as the network
    /// allows, but not past `top`.
    pub fn grow(
        &mut self,
        region: &Region,
        top: Level,
        goal: impl Fn(Node) -> Level,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let top = self.state.enter(region, false).min(top.into()) as Level;
        let mut rising = region.nodes.clone();
        for level in 1..=top {
            self.pass(region, rising.clone(), level, &goal, progress)?;
            self.search.work += 4 * rising.len() as u64;
            if self.state.raised.len() < rising.len() {
                rising.retain(|&node| self.state.level(node) == level);
            }
            if rising.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Whether [`Flame::serve`] would be quicker than [`Flame::grow`].
    pub fn are_few(net: &Network, open: usize, nodes: usize) -> bool {
        net.capacity.is_empty() && open * 32 < nodes
    }

    /// As [`Flame::grow`], for the `open` nodes alone, each straight to its goal. Every kept arc
    /// counts as part of the flame, and the other nodes stay at level 0.
    ///
    /// With `blocks`, nodes that turn out to lie behind a large cut stay at level 0 too, and are
    /// listed there with the region behind it.
    pub fn serve(
        &mut self,
        region: &Region,
        open: &[Node],
        goal: impl Fn(Node) -> Level,
        mut blocks: Option<&mut Vec<(Region, Vec<Node>)>>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { state, search, scratch, .. } = self;
        let supply = state.enter(region, true);
        search.work += region.nodes.len() as u64;
        let ceiling = |&node: &Node| {
            if state.level(node) == OUTSIDE { 0 } else { supply.min(goal(node).into()) as Level }
        };
        let mut ceilings: Vec<_> = open.iter().map(ceiling).collect();
        let mut wasted = 0;
        for (place, &node) in open.iter().enumerate() {
            poll(progress)?;
            if ceilings[place] == 0 {
                continue;
            }
            let limit = if blocks.is_some() { goal(node) } else { ceilings[place] };
            wasted += Pass { state, level: limit, goal: &goal }.route(search, node);
            let level = search.value() as Level;
            state.levels[node as usize] = level;
            if wasted <= region.nodes.len() as u64 || level == limit {
                continue;
            }
            wasted = 0;
            let nodes = behind(state, search, scratch, region);
            nodes.iter().for_each(|&node| scratch[node as usize] = true);
            let later = ceilings
                .iter_mut()
                .zip(open)
                .skip(place)
                .filter(|(ceiling, node)| **ceiling > 0 && scratch[**node as usize]);
            let lower = |(ceiling, &node): (&mut Level, &Node)| {
                *ceiling = if blocks.is_some() { 0 } else { level.min(*ceiling) };
                node
            };
            let blocked: Vec<_> = later.map(lower).collect();
            let failed = region.failed_into(state.net, |node| scratch[node as usize]);
            nodes.iter().for_each(|&node| scratch[node as usize] = false);
            if let Some(blocks) = blocks.as_mut().filter(|_| level > 0) {
                state.levels[node as usize] = 0;
                blocks.push((Region { nodes, entries: search.entries(), failed }, blocked));
            }
        }
        Ok(())
    }

    /// Whether one of `nodes`, which lie in `region`, can get `level` paths with little work. If
    /// so the arcs for them are kept. Leaves no flame.
    pub fn serves_any(&mut self, region: &Region, nodes: &[Node], level: Level) -> bool {
        let Self { state, search, .. } = self;
        let supply = state.enter(region, true);
        search.deadline = search.work + 2 * region.nodes.len() as u64;
        let is_served = |&node: &Node| {
            Pass { state, level, goal: |_| level }.route(search, node);
            search.value() == level.into()
        };
        let is_served = supply >= level.into() && nodes.iter().any(is_served);
        search.deadline = u64::MAX;
        self.clear(region);
        is_served
    }

    /// Raises to `level` those of `waiting` that should and can.
    fn pass(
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
            if !pass.raise(search, node, added) {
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
        let (mut done, mut misses) = (0, MOST_MISSES);
        while waiting.len() >= FEWEST_TO_SWEEP {
            poll(progress)?;
            done = pass.state.raised.len();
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
            if 4 * (pass.state.raised.len() - done) < left {
                break;
            }
        }
        if is_swept {
            done = pass.state.raised.len();
        }
        for node in waiting {
            done = pass.spread(done);
            if pass.is_due(node) && !(is_swept && pass.pull(node)) {
                raise(&mut pass, node)?;
            }
        }
        poll(progress)
    }

    /// Forgets the flame in `region`, but not the arcs that it kept.
    pub fn clear(&mut self, region: &Region) {
        let State { net, levels, lit, units, spent, entries, .. } = &mut self.state;
        let mut clear = |arcs: Range<usize>| {
            for bits in [&mut *lit, spent, entries] {
                bits.clear_around(arcs.clone());
            }
            units.get_mut(arcs).unwrap_or_default().fill(0);
        };
        if region.nodes.len() > levels.len() / 64 {
            levels.fill(OUTSIDE);
            clear(0..net.arc_count());
        } else {
            for &node in &region.nodes {
                levels[node as usize] = OUTSIDE;
                clear(net.ins(node));
            }
        }
    }

    /// Makes the search see exactly the far side of the farthest minimum cut of `node`, which has
    /// fallen short of its goal.
    pub fn find_cut(&mut self, node: Node) {
        let state = &self.state;
        let level = state.level(node);
        self.search.start(node);
        self.search.fill(&state.view(level + 1), level.into());
        let live = |arc, head| if state.is_live(arc, head) { state.net.cap(arc) } else { 0 };
        let source = self.search.find(&view(live, |node| state.level(node) > level));
        debug_assert!(source.is_none(), "the flame was full");
    }
}

/// How many nodes in a row a sweep puts off before it searches.
const MOST_MISSES: u32 = 64;

/// The nodes of `region` that the flame does not reach without passing those that `search` saw.
fn behind(state: &State, search: &mut Search, seen: &mut [bool], region: &Region) -> Vec<Node> {
    let heads = region.entries.iter().map(|&(_, head)| head);
    let reached = state.net.spread(heads, |node| {
        !seen[node as usize]
            && state.level(node) != OUTSIDE
            && !search.saw(node)
            && !std::mem::replace(&mut seen[node as usize], true)
    });
    search.work += (4 * reached.len() + region.nodes.len()) as u64;
    let nodes = region.nodes.iter().copied();
    nodes.filter(|&node| !std::mem::take(&mut seen[node as usize])).collect()
}

/// A number below 2⁶³ that orders edges as their costs do.
pub(crate) fn cost_rank(costs: &[f64], edge: Edge) -> u64 {
    costs.get(edge as usize).map_or(0, |cost| cost.abs().to_bits())
}

/// For every node, its flow from `sources` capped at `cap`. Sources get `cap`.
///
/// Near-linear on real graphs. With capacities and a large `cap` it takes one flow a node.
pub(crate) fn levels(
    net: &Network,
    sources: &[Node],
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    let mut sources = sources.to_vec();
    sources.sort_unstable();
    sources.dedup();
    let region = Region::reached(net, &sources);
    let mut levels = vec![0; net.node_count()];
    let top = cap.min(highest_level(net)) as Level;
    let mut flame = Flame::new(net, Subgraph::new(net, Twins::NONE));
    flame.grow(&region, top, |_| top, progress)?;
    region.nodes.iter().for_each(|&node| levels[node as usize] = flame.state.level(node).into());
    sources.iter().for_each(|&source| levels[source as usize] = cap);
    if cap > top.into() {
        for &node in &region.nodes {
            if levels[node as usize] == top.into() {
                poll(progress)?;
                let inflow = net.total(net.ins(node));
                let limit = cap.min(inflow);
                flame.search.start(node);
                let whole = view(|arc, _| net.cap(arc), |node| levels[node as usize] >= limit);
                let flow =
                    if limit > top.into() { flame.search.fill(&whole, limit) } else { limit };
                drop(whole);
                levels[node as usize] = flow;
            }
        }
    }
    Ok(levels)
}
