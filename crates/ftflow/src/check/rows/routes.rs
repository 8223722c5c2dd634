//! The arcs of which every preserver needs one, for a route to be short enough.
//!
//! Take a scenario, a target, and any set of arcs in which the target is too far. Label each node with
//! its distance to the target in that set, if a route through it could still be short enough. Follow a
//! short enough route backwards from the target: it comes to a first arc that beats the label of its
//! tail. So the arcs that would lower a label are a row.
//!
//! The set starts as the arcs that the point has whole. It then grows by the row's arc with the largest
//! share for as long as the target stays too far, and the row with the least share in all is taken.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::gauge::is_whole;
use super::point::{Focus, ONE, Point, Row, RowFinder};
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{FAR, Length, Limit, Model};
use crate::search::routes::{Client, Leg, Trees, Walk};
use crate::search::{Scenario, stop_if};
use crate::support::{Error, Meter, Sparse, tuning};

/// The least shares of the arcs whose routes are measured. Each is tried if the last gave no row.
const THRESHOLDS: [u64; 4] = [1, ONE * 2 / 5, ONE * 3 / 5, ONE * 9 / 10];

/// The workspace for finding these rows.
pub(crate) struct RouteRows<'a> {
    limit: Limit,
    legs: &'a [Leg],
    walk: Walk<'a>,
    labels: Labels<'a>,
}

impl<'a> RouteRows<'a> {
    pub fn new((model, limit): (&'a Model<'a>, Limit), legs: &'a [Leg]) -> Self {
        let labels = Labels {
            model,
            rests: Sparse::new(model.graph.node_count()),
            taken: Vec::new(),
            work: 0,
        };
        Self { limit, legs, walk: Walk::new(model, limit), labels }
    }
}

struct Labels<'a> {
    model: &'a Model<'a>,
    /// By node: its distance to the target.
    rests: Sparse<Length>,
    /// The arcs that the set has beyond the whole ones.
    taken: Vec<Arc>,
    work: u64,
}

impl Labels<'_> {
    /// The row of least share for `target`, if the arcs with these shares miss it.
    fn row(
        &mut self,
        trees: &Trees,
        (target, allowed): (Node, Length),
        share: impl Fn(Arc) -> u64,
    ) -> Option<Row> {
        let net = &self.model.graph.network;
        self.rests.clear();
        self.taken.clear();
        self.rests.set(target, 0);
        let (mut changed, mut best) = (target, None);
        while self.spread(changed, trees, allowed, &share) {
            let into = self.rests.keys().iter().flat_map(|&node| net.ins(node));
            self.work += into.clone().count() as u64;
            let would_lower =
                |&arc: &Arc| lowered(&self.rests, trees, self.model, arc, allowed).is_some();
            let arcs: Vec<_> = into.filter(would_lower).collect();
            let rank = (arcs.iter().map(|&arc| share(arc)).sum::<u64>(), arcs.len());
            let largest = arcs.iter().copied().max_by_key(|&arc| share(arc));
            if !is_whole(rank.0) && best.as_ref().is_none_or(|(least, _)| rank < *least) {
                best = Some((rank, arcs));
            }
            let Some(arc) = largest.filter(|&arc| share(arc) > 0) else { break };
            self.taken.push(arc);
            changed = arc.head;
        }
        best.map(|(_, arcs)| Row { terms: arcs.into_iter().map(|arc| (arc, 1)).collect(), need: 1 })
    }

    /// Lowers the labels behind `start` over the arcs of the set. Returns whether the target is still
    /// too far, which it is until a source gets a label.
    fn spread(
        &mut self,
        start: Node,
        trees: &Trees,
        allowed: Length,
        share: impl Fn(Arc) -> u64,
    ) -> bool {
        let (net, mut todo) = (&self.model.graph.network, VecDeque::from([start]));
        while let Some(node) = todo.pop_front() {
            if trees.whole.distance(node) == 0 && trees.whole.via(node).is_none() {
                return false;
            }
            self.work += 1 + net.ins(node).len() as u64;
            for arc in
                net.ins(node).filter(|&arc| is_whole(share(arc)) || self.taken.contains(&arc))
            {
                if let Some(rest) = lowered(&self.rests, trees, self.model, arc, allowed) {
                    self.rests.set(net.tail(arc), rest);
                    todo.push_back(net.tail(arc));
                }
            }
        }
        true
    }
}

/// The label that `arc` would give its tail, if that is lower and can lead to a route within `allowed`.
fn lowered(
    rests: &Sparse<Length>,
    trees: &Trees,
    model: &Model,
    arc: Arc,
    allowed: Length,
) -> Option<Length> {
    let (tail, after) = (model.graph.network.tail(arc), rests.get(arc.head)?);
    let rest = after + model.length(arc);
    let can_finish = trees.whole.distance(tail).saturating_add(rest) <= allowed;
    (can_finish && rest < rests.get(tail).unwrap_or(FAR) && trees.damage.capacity(arc) > 0)
        .then_some(rest)
}

/// The arcs of a point from some share on.
struct Rounded<'s, 'a> {
    point: &'s Point,
    threshold: u64,
    labels: &'s mut Labels<'a>,
    rows: &'s mut Vec<Row>,
    /// The number of rows at which to stop.
    enough: usize,
}

impl Client for Rounded<'_, '_> {
    #[inline]
    fn has(&self, arc: Arc) -> bool {
        self.point.share(arc) >= self.threshold
    }

    fn too_far(&mut self, trees: &mut Trees, target: Node, allowed: Length) -> ControlFlow<()> {
        let row = self.labels.row(trees, (target, allowed), |arc| self.point.share(arc));
        self.rows.extend(row.filter(|row| self.rows.last() != Some(row)));
        stop_if(self.rows.len() >= self.enough)
    }
}

impl RowFinder for RouteRows<'_> {
    fn find(
        &mut self,
        point: &mut Point,
        focus: Focus,
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (before, model) = (rows.len(), self.labels.model);
        let enough = before + tuning::ROUTE_ROWS_PER_NODE.count() * model.graph.node_count();
        self.walk.allow(focus.allowance);
        for threshold in THRESHOLDS {
            let legs =
                if focus.targets.is_none() && rows.len() == before { self.legs } else { &[] };
            let client = &mut Rounded { point, threshold, labels: &mut self.labels, rows, enough };
            for leg in legs {
                if self.walk.run(leg, client, meter)?.is_some() || self.walk.gave_up() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn for_breach(
        &mut self,
        kept: &Subgraph,
        Scenario { source, target, failed }: &Scenario,
    ) -> Option<Row> {
        let Self { limit, walk, labels, .. } = self;
        let sources = source.as_ref().map_or(&labels.model.sources[..], std::slice::from_ref);
        walk.with_faults(sources, failed, |trees| {
            let allowed = limit.allowed(trees.whole.distance(*target));
            labels.row(trees, (*target, allowed), |arc| ONE * u64::from(kept.has(arc)))
        })
    }

    fn work(&self) -> u64 {
        self.walk.work() + self.labels.work
    }
}
