//! Flames: subgraphs in which every node has exactly as many units coming in as it has flow.
//!
//! A flame grows one level at a time, and treats the nodes that have reached the new level as
//! sources. Most nodes then need no search at all, and the others a local one. An arc is added
//! only where it raises the level of its own head (Lovász 1973; Joó 2019).

use crate::dominators::Dominators;
use crate::network::{Arc, Network};
use crate::progress::poll;
use crate::search::{Search, View, view};
use crate::subgraph::{Subgraph, Twins};
use crate::{Edge, Error, Node, Progress};

/// A node's flow in the flame.
pub(crate) type Level = u16;

/// The level of nodes outside the region at hand. Their arcs count only if they are entries.
const OUTSIDE: Level = Level::MAX;

/// The highest level worth reaching one unit at a time.
pub(crate) fn highest_level(net: &Network) -> u64 {
    if net.capacity.is_empty() { 30_000 } else { USED.into() }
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

/// The parts of an arc's mark: two flags, and the units that the flame uses.
const ENTRY: u8 = 128;
const FAILED: u8 = 64;
const USED: u8 = 63;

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
    marks: Vec<u8>,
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

    /// Whether `arc` can bring flow to `head`, a node of the region.
    #[inline]
    pub fn is_live(&self, arc: usize, head: Node) -> bool {
        let tail = self.net.tail[arc];
        let fed = match self.level(tail) {
            OUTSIDE => self.marks[arc] & ENTRY != 0,
            level => self.marks[arc] & FAILED == 0 && (level > 0 || !self.stuck[tail as usize]),
        };
        fed && self.dominators.is_none_or(|dominators| dominators.is_useful(tail, head))
    }

    #[inline]
    fn used(&self, arc: usize) -> u64 {
        (self.marks[arc] & USED).into()
    }

    /// Whether the flame could use more of `arc`.
    #[inline]
    fn is_spare(&self, arc: usize) -> bool {
        self.marks[arc] & FAILED == 0 && self.used(arc) < self.net.cap(arc)
    }

    /// The flame, with the nodes at `level` as its sources.
    #[inline]
    fn view(&self, level: Level) -> impl View {
        view(|arc, _| self.used(arc), move |node| self.level(node) >= level)
    }

    /// Whether `arc` is kept, or `head` cannot reach `level`, as it should, without one more arc.
    #[inline]
    fn is_free(&self, arc: usize, head: Node, level: Level, goal: &impl Fn(Node) -> Level) -> bool {
        let is_short = || {
            let capacities = self.net.ins(head).map(|arc| self.kept.capacity(arc));
            self.net.capacity.is_empty() || capacities.fold(0, u64::saturating_add) < level.into()
        };
        self.kept.in_degree(head) < level.into()
            && self.costs.is_none()
            && goal(head) >= level
            && is_short()
            || self.kept.has(arc)
    }

    /// Notes that `nodes` cannot reach `level`.
    fn mark_stuck(&mut self, nodes: &[Node], level: Level) {
        for &node in nodes {
            self.stuck[node as usize] |= self.level(node) == level - 1;
        }
    }

    /// Raises `head` through `arc`, whose tail has reached `level`, if that costs nothing.
    #[inline]
    fn offer(&mut self, arc: usize, head: Node, level: Level, goal: &impl Fn(Node) -> Level) {
        if self.level(head) == level - 1
            && self.is_spare(arc)
            && self.is_free(arc, head, level, goal)
        {
            self.add(arc, head, level);
        }
    }

    #[inline]
    fn add(&mut self, arc: usize, head: Node, level: Level) {
        self.marks[arc] += 1;
        self.kept.keep(arc, head);
        if self.level(head) == level - 1 {
            self.levels[head as usize] = level;
            self.raised.push(head);
        }
    }

    /// Offers the out-arcs of the raised nodes from `done` on, and returns how many are done.
    fn spread(&mut self, mut done: usize, level: Level, goal: &impl Fn(Node) -> Level) -> usize {
        let net = self.net;
        while let Some(&node) = self.raised.get(done) {
            done += 1;
            let places = net.outs(node);
            for (&head, &arc) in net.out_head[places.clone()].iter().zip(&net.out_arc[places]) {
                self.offer(arc as usize, head, level, goal);
            }
        }
        done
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
        let state = State {
            net,
            kept,
            dominators: None,
            costs: None,
            levels: vec![OUTSIDE; nodes],
            marks: vec![0; net.arc_count()],
            stuck: vec![false; nodes],
            raised: Vec::new(),
        };
        Self {
            state,
            search: Search::new(net),
            scratch: vec![false; nodes],
            added: Vec::new(),
        }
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
        let net = self.state.net;
        for &node in &region.nodes {
            (self.state.levels[node as usize], self.state.stuck[node as usize]) = (0, false);
        }
        region.entries.iter().for_each(|&(arc, _)| self.state.marks[arc as usize] = ENTRY);
        region.failed.iter().for_each(|&arc| self.state.marks[arc as usize] = FAILED);
        let supply = region.entries.iter().map(|&(arc, _)| net.cap(arc as usize));
        let top = supply.fold(0, u64::saturating_add).min(top.into()) as Level;
        let mut rising = region.nodes.clone();
        for level in 1..=top {
            poll(progress)?;
            self.state.raised.clear();
            for &(arc, head) in &region.entries {
                self.state.offer(arc as usize, head, level, &goal);
            }
            let (mut spread, mut wasted) = (self.state.spread(0, level, &goal), 0);
            for &node in &rising {
                if self.state.level(node) >= level
                    || net.capacity.is_empty() && net.ins(node).len() < level.into()
                    || self.state.stuck[node as usize]
                    || goal(node) < level
                {
                    continue;
                }
                poll(progress)?;
                let before = self.search.work;
                if self.raise(node, level, &goal) {
                    spread = self.state.spread(spread, level, &goal);
                    continue;
                }
                self.state.mark_stuck(self.search.seen(), level);
                // Many nodes may share this cut. Listing them costs a pass over the region, so it
                // waits until failed searches have cost as much.
                wasted += self.search.work - before;
                if wasted > 4 * region.nodes.len() as u64 {
                    wasted = 0;
                    let behind = self.behind(region, level);
                    self.state.mark_stuck(&behind, level);
                }
            }
            self.search.work += 4 * rising.len() as u64;
            rising.retain(|&node| self.state.level(node) == level);
            if rising.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Forgets the flame in `region`, but not the arcs that it kept.
    pub fn clear(&mut self, region: &Region) {
        let State { net, levels, marks, .. } = &mut self.state;
        if region.nodes.len() > levels.len() / 16 {
            levels.fill(OUTSIDE);
            marks.fill(0);
        } else {
            for &node in &region.nodes {
                levels[node as usize] = OUTSIDE;
                marks[net.ins(node)].fill(0);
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

    /// The nodes of `region` that no path reaches without passing those that the search saw last.
    fn behind(&mut self, region: &Region, _level: Level) -> Vec<Node> {
        let heads = region.entries.iter().map(|&(_, head)| head);
        let reached = self.state.net.spread(heads, |node| {
            !self.scratch[node as usize]
                && self.state.level(node) != OUTSIDE
                && !self.search.saw(node)
                && !std::mem::replace(&mut self.scratch[node as usize], true)
        });
        self.search.work += (4 * reached.len() + region.nodes.len()) as u64;
        let nodes = region.nodes.iter().copied();
        nodes.filter(|&node| !std::mem::take(&mut self.scratch[node as usize])).collect()
    }

    /// Routes the paths of `node` in the flame and looks for one more, anywhere in the region.
    fn raise(&mut self, node: Node, level: Level, goal: &impl Fn(Node) -> Level) -> bool {
        let Self { state, search, added, .. } = self;
        let net = state.net;
        let flame = state.view(level);
        search.start(node);
        search.fill(&flame, u64::from(level) - 1);
        let price = |arc: usize, head: Node| {
            (!state.stuck[head as usize] && state.is_spare(arc) && state.is_live(arc, head)).then(|| {
                match state.costs {
                    _ if state.is_free(arc, head, level, goal) => 0,
                    Some(costs) => 3 + cost_rank(costs, net.edge[arc]),
                    None if state.kept.in_degree(head) < goal(head).into() => 1,
                    None => 2,
                }
            })
        };
        let Some(source) = search.find_beyond::<3>(&flame, price) else { return false };
        added
            .extend(search.path(source).filter(|&(arc, _)| search.flow_on(arc) == state.used(arc)));
        drop(flame);
        added.drain(..).for_each(|(arc, head)| state.add(arc, head, level));
        true
    }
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
                let inflow = net.ins(node).map(|arc| net.cap(arc)).fold(0, u64::saturating_add);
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
