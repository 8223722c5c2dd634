//! Queries that split at a hub.
//!
//! Let faults take j units, and let T be the nodes with λ + j paths from a hub and U those with as
//! many to it. A cut that the faults leave below λ has the hub on one side, and with it all of T
//! or all of U. So min(λ, flow(x, y)) is the smaller of flow({x} ∪ T, y) and flow(x, {y} ∪ U):
//! no search if y is in T and x in U, and otherwise searches that end at the first node of T or U.
//!
//! Capacities count up to λ only. That changes no capped flow, and bounds what one edge can take.

use std::ops::ControlFlow::{Break, Continue};

use super::image::{Draft, Section};
use super::stored::{IndexInfo, Stored};
use crate::graph::{BACKWARD, Edge, FORWARD, Graph, Node, Store};
use crate::promise::{Disjoint, Failure, Loss};
use crate::search::flame;
use crate::search::flow::{Query, Residual, Terminals};
use crate::support::{Error, Progress, Quiet, tuning};

/// A hub, with each node's level in steps: to it ([`FORWARD`]) and from it ([`BACKWARD`]).
pub(super) struct Hub {
    pub node: Node,
    levels: [Vec<u8>; 2],
    top: u8,
}

impl Hub {
    /// Whether no k edge faults leave `node` with less than λ to or from the hub.
    pub fn holds(&self, node: Node) -> bool {
        self.levels.iter().all(|levels| levels[node as usize] == self.top)
    }
}

/// The node with the most edges both in and out.
pub(super) fn busiest(graph: &Graph, nodes: impl Iterator<Item = Node>) -> Option<Node> {
    nodes.min_by_key(|&node| std::cmp::Reverse(lesser_degree(graph, node)))
}

fn lesser_degree(store: &impl Store, node: Node) -> usize {
    store.degree(FORWARD, node).min(store.degree(BACKWARD, node))
}

/// Picks hubs until they hold half of the nodes that could be held, and writes their levels.
pub(super) fn write(
    graph: &Graph,
    most: usize,
    info: &mut IndexInfo,
    draft: &mut Draft,
    progress: &dyn Progress,
) -> Result<Vec<Hub>, Error> {
    if most == 0 {
        return Ok(Vec::new());
    }
    let clamp = |edge| graph.capacity(edge).min(info.flow);
    let largest = (0..graph.edge_count() as Edge).map(clamp).max().unwrap_or(1).max(1);
    let per_fault = if info.failure == Failure::Unit { 1 } else { largest };
    let Some(strong) = info.faults.checked_mul(per_fault).and_then(|j| j.checked_add(info.flow))
    else {
        return Ok(Vec::new());
    };
    let step = strong.div_ceil(u8::MAX.into());
    let top = strong.div_ceil(step);
    let derive = |reversed: bool| {
        graph.remade(|edge, [from, to]| {
            (if reversed { [to, from] } else { [from, to] }, clamp(edge))
        })
    };
    let nodes = 0..graph.node_count() as Node;
    let could_be_held =
        |&node: &Node| lesser_degree(graph, node) as u64 >= strong.div_ceil(largest);
    let mut open: Vec<Node> = nodes.clone().filter(could_be_held).collect();
    let enough = open.len() / 2;
    let mut next = busiest(graph, nodes);
    let clamped = graph.has_capacities().then(|| derive(false)).transpose()?;
    let mut reversed = None;
    let mut hubs = Vec::new();
    progress.stage("measuring flows to and from hubs", 0);
    while let Some(node) = next {
        let levels = |graph: &Graph| -> Result<Vec<u8>, Error> {
            let cap = top.saturating_mul(step);
            let mut levels = flame::levels(&graph.network, &[node], cap, &Quiet(progress))?;
            levels[node as usize] = cap;
            Ok(levels.into_iter().map(|level| (level / step) as u8).collect())
        };
        let to_hub = || -> Result<_, Error> {
            if reversed.is_none() && !graph.is_undirected() {
                reversed = Some(derive(true)?);
            }
            reversed.as_ref().map(levels).transpose()
        };
        let (from, to) = rayon::join(|| levels(clamped.as_ref().unwrap_or(graph)), to_hub);
        let from = from?;
        let hub = Hub { node, levels: [to?.unwrap_or_else(|| from.clone()), from], top: top as u8 };
        let before = open.len();
        open.retain(|&other| other != node && !hub.holds(other));
        hubs.push(hub);
        // The first hub may be unlucky. If the next holds as little, the graph has no core.
        let promising = hubs.len() == 1 || before - open.len() > before / tuning::HUB_SHARE.count();
        let go_on = promising && open.len() > enough && hubs.len() < most;
        next = busiest(graph, open.iter().copied()).filter(|_| go_on);
    }
    let pair =
        |node: usize| hubs.iter().flat_map(move |hub| hub.levels.each_ref().map(|l| l[node]));
    draft.set(Section::Levels, (0..graph.node_count()).flat_map(pair).collect::<Vec<u8>>());
    (info.hubs, info.level_step, info.top_level) = (hubs.len(), step, top);
    Ok(hubs)
}

/// How one query splits at a hub.
pub(super) struct Split<'a> {
    stored: Stored<'a>,
    hub: usize,
    /// The level that T and U must have for this query's limit and faults.
    needed: u8,
    limit: u64,
    /// By side: whether that half needs a search.
    pending: [bool; 2],
}

impl<'a> Split<'a> {
    /// `None` if the query asks for more than the levels can show.
    #[inline]
    pub fn plan(whole: Stored<'a>, query: &Query, groups: &[Vec<Edge>]) -> Option<Self> {
        let info = whole.info;
        let limit = query.flow.filter(|&limit| limit <= info.flow)?;
        if query.paths || query.cut.is_some() || query.disjoint != Disjoint::Edges {
            return None;
        }
        let whole_edge = |edge: Edge| u128::from(whole.capacity(edge).min(info.flow));
        let losses = query.failed.iter().flat_map(|fault| fault.losses(groups));
        let losses = losses.map(|loss| match loss {
            Loss::Edge(edge) => whole_edge(edge),
            Loss::Units(edge, units) => whole_edge(edge).min(units.into()),
            // Losing all its in-edges, or all its out-edges, takes a node out.
            Loss::Node(node) => {
                let largest = if whole.has_capacities() { info.flow } else { 1 };
                lesser_degree(&whole, node) as u128 * u128::from(largest)
            }
        });
        let strong = u64::try_from(losses.fold(limit.into(), u128::saturating_add)).ok()?;
        let needed =
            Some(strong.div_ceil(info.level_step)).filter(|&level| level <= info.top_level)?;
        let needed = u8::try_from(needed).ok()?;
        let mut split = Self { stored: whole, hub: 0, needed, limit, pending: [true; 2] };
        let of_sources = |hub| query.sources.iter().map(|&s| split.level(hub, FORWARD, s)).max();
        let (hub, levels) = (0..info.hubs)
            .map(|hub| {
                (hub, [of_sources(hub).unwrap_or(0), split.level(hub, BACKWARD, query.target)])
            })
            .min_by_key(|(_, levels)| {
                levels.map(|l| u32::from(needed.saturating_sub(l))).iter().sum::<u32>()
            })?;
        (split.hub, split.pending) = (hub, levels.map(|level| level < needed));
        Some(split)
    }

    #[inline]
    fn level(&self, hub: usize, side: usize, node: Node) -> u8 {
        let place = node as usize * self.stored.info.hubs + hub;
        self.stored.reader.item::<2>(Section::Levels, place)[side]
    }

    /// The answer, if it takes no search.
    pub fn settled(&self) -> Option<u128> {
        (self.pending == [false; 2]).then_some(self.limit.into())
    }

    /// The answer, from a residual graph that has the query's faults.
    pub fn search(
        mut self,
        residual: &mut Residual<impl Store>,
        query: &Query,
        progress: &dyn Progress,
    ) -> Result<u128, Error> {
        let mut value = self.limit.into();
        // A half that ends quickly with a low value saves the other a long, vain search.
        for first_try in [true, false] {
            for side in [FORWARD, BACKWARD] {
                if !self.pending[side] {
                    continue;
                }
                let terminals = Terminals {
                    sources: &query.sources,
                    target: query.target,
                    anchored: Some(side),
                    is_anchor: |node| self.level(self.hub, side, node) >= self.needed,
                };
                residual.clear_flow();
                value = if first_try && self.pending[1 - side] {
                    match residual.augment(
                        &terminals,
                        value,
                        tuning::HALF_QUERY_WORK.count(),
                        progress,
                    )? {
                        Break(value) => value,
                        Continue(_) => continue,
                    }
                } else {
                    residual.maximize(&terminals, value, progress)?
                };
                self.pending[side] = false;
            }
        }
        Ok(value)
    }
}
