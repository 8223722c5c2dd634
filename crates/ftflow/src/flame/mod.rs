//! Flames: subgraphs in which every node has exactly as many units coming in as it has flow.
//!
//! A flame grows one level at a time, and treats the nodes that have reached the new level as
//! sources. Most nodes then need no search at all, and the others a local one. An arc is added
//! only where it raises the level of its own head (Lovász 1973; Joó 2019).

mod pass;
mod serve;
mod state;

use std::cmp::Reverse;

use state::State;

use crate::network::{Arc, Network};
use crate::progress::Meter;
use crate::search::{PATIENCE, Search, view};
use crate::subgraph::{Subgraph, Twins};
use crate::{Edge, Error, Node, Progress};

/// A node's flow in the flame.
pub(crate) type Level = u16;

/// The level of nodes outside the region at hand. Their arcs count only if they are entries.
const OUTSIDE: Level = Level::MAX;

/// The highest level worth reaching one unit at a time.
pub(crate) const HIGHEST: u64 = 64;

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
        let (state, nodes) = (State::new(net, kept), net.node_count());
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
        self.search.patience = PATIENCE;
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

    /// Makes the search see exactly the far side of the farthest minimum cut of `node`, which has
    /// fallen short of its goal.
    pub fn find_cut(&mut self, node: Node) {
        let state = &self.state;
        let level = state.level(node);
        self.search.start(node);
        self.search.fill(&state.view(level + 1), level.into());
        let live = |arc, head| if state.is_live(arc, head) { state.net.cap(arc) } else { 0 };
        let source = self.search.find(&view(live, |node| state.level(node) > level));
        assert!(source.is_none(), "a node has more flow than its level: this is a bug");
    }
}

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
/// Near-linear on real graphs. Each node above [`HIGHEST`] takes a flow of its own.
pub(crate) fn levels(
    net: &Network,
    sources: &[Node],
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    levels_without(net, sources, |_| false, cap, progress)
}

/// As [`levels`], once some arcs have failed.
pub(crate) fn levels_without(
    net: &Network,
    sources: &[Node],
    has_failed: impl Fn(usize) -> bool,
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    let mut sources = sources.to_vec();
    sources.sort_unstable();
    sources.dedup();
    let mut region = Region::reached(net, &sources);
    region.entries.retain(|&(arc, _)| !has_failed(arc as usize));
    region.failed.extend((0..net.arc_count() as Arc).filter(|&arc| has_failed(arc as usize)));
    let mut levels = vec![0; net.node_count()];
    let top = cap.min(HIGHEST) as Level;
    let mut flame = Flame::new(net, Subgraph::new(net, Twins::NONE));
    flame.grow(&region, top, |_| top, progress)?;
    region.nodes.iter().for_each(|&node| levels[node as usize] = flame.state.level(node).into());
    sources.iter().for_each(|&source| levels[source as usize] = cap);
    if cap > HIGHEST {
        let mut high = region.nodes;
        high.retain(|&node| levels[node as usize] == HIGHEST);
        let capacity = |arc, _| if has_failed(arc) { 0 } else { net.cap(arc) };
        let mut ceilings: Vec<_> =
            (0..net.node_count() as Node).map(|node| net.total(net.ins(node)).min(cap)).collect();
        // A node serves as a source for those that can get no more than it has.
        high.sort_by_key(|&node| Reverse(ceilings[node as usize]));
        let meter = Meter::new(progress, "measuring large flows", high.len());
        for node in high {
            let ceiling = ceilings[node as usize];
            if ceiling > HIGHEST {
                flame.search.start(node);
                let flow = flame.search.fill_or_cancel(
                    &view(capacity, |node| levels[node as usize] >= ceiling),
                    ceiling,
                    progress,
                )?;
                levels[node as usize] = flow;
                for &node in flame.search.seen().iter().filter(|_| flow < ceiling) {
                    ceilings[node as usize] = flow.min(ceilings[node as usize]);
                }
            }
            meter.advance(1);
            meter.poll()?;
        }
    }
    Ok(levels)
}
