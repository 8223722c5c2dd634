//! The flow in a point, and the rows at its minimum cuts.
//!
//! Suppose that every preserver brings some target a flow of r under certain capacities. Then each
//! cut of that target gives a row: the kept arcs across it add up to r. An arc that is wider than r
//! counts as r, which changes nothing for a subgraph and asks more of a point.

use super::point::{ONE, Point, Row};
use crate::graph::{Arc, Network, Node, Subgraph};
use crate::search::{Guide, Search, view, within};

/// A flow may fall short by this much before a row is made of it. Less is a solver's noise.
const TOLERANCE: u64 = ONE / 1000;

/// Whether `share` is all of an arc, but for a solver's noise.
pub(super) fn is_whole(share: u64) -> bool {
    share >= ONE - TOLERANCE
}

/// The largest flow whose shares fit into 64 bits.
const LARGEST: u64 = u64::MAX / ONE;

/// A flow that every preserver brings to a target.
pub(super) struct Gauge<C, S> {
    pub target: Node,
    pub flow: u64,
    /// By arc; 0 for those that have failed or are useless.
    pub capacity: C,
    /// The sources, and the nodes that are taken to get this flow.
    pub is_source: S,
}

impl<C: Fn(Arc) -> u64, S: Fn(Node) -> bool> Gauge<C, S> {
    #[inline]
    fn width(&self, arc: Arc) -> u64 {
        (self.capacity)(arc).min(self.flow)
    }

    /// Adds to the flow in `search`, and returns whether `point` carries it.
    fn fill(&self, search: &mut Search, point: &Point) -> bool {
        let enough = self.flow * ONE - TOLERANCE;
        let shares = view(|arc| self.width(arc) * point.share(arc), &self.is_source);
        search.fill(&within(point.support(), &Guide::BreadthFirst, shares), enough) == enough
    }

    /// Routes the flow in `point` afresh, and returns whether it is all there, or too large to tell.
    pub fn is_met(&self, search: &mut Search, point: &Point) -> bool {
        search.start(self.target);
        self.flow == 0 || self.flow > LARGEST || self.fill(search, point)
    }

    /// Adds up to `depth` rows that `point` misses, given the search in which it fell short.
    ///
    /// The first is at the cut nearest the target. Its arcs then count as whole, so that the next
    /// row lies further out.
    pub fn add_rows(
        &self,
        net: &Network,
        search: &mut Search,
        point: &mut Point,
        depth: usize,
        rows: &mut Vec<Row>,
    ) {
        if search.gave_up() {
            return;
        }
        let mut raised = Vec::new();
        for left in (0..depth).rev() {
            let crossing = crossing(net, search).map(|arc| (arc, self.width(arc)));
            let terms: Vec<_> = crossing.filter(|&(_, width)| width > 0).collect();
            search.work +=
                search.seen().iter().map(|&node| net.ins(node).len() as u64).sum::<u64>();
            if left > 0 {
                for &(arc, _) in &terms {
                    raised.push((arc, point.share(arc)));
                    point.set(arc, ONE);
                }
            }
            rows.push(Row { terms, need: self.flow });
            if left == 0 || self.fill(search, point) || search.gave_up() {
                break;
            }
        }
        raised.into_iter().rev().for_each(|(arc, share)| point.set(arc, share));
    }

    /// A row that `kept` misses, if it does not carry the flow: one more arc must cross one of its
    /// minimum cuts. Of those cuts it takes one with the fewest dropped arcs.
    pub fn for_subgraph(&self, net: &Network, search: &mut Search, kept: &Subgraph) -> Option<Row> {
        let has = |arc: Arc| net.edge(arc).is_none() || kept.has(arc);
        // One unit that is kept outweighs all the dropped arcs together, if that fits.
        let heavy = net.arc_count() as u64 + 1;
        let [heavy, light] = heavy.checked_mul(self.flow).map_or([1, 0], |_| [heavy, 1]);
        let weighed = |arc| match has(arc) {
            true => self.width(arc) * heavy,
            false => self.width(arc).min(light),
        };
        search.start(self.target);
        let enough = self.flow * heavy;
        if search.fill(&view(weighed, &self.is_source), enough) == enough {
            return None;
        }
        let dropped = crossing(net, search).filter(|&arc| !has(arc) && self.width(arc) > 0);
        Some(Row { terms: dropped.map(|arc| (arc, 1)).collect(), need: 1 })
    }
}

/// The arcs into what a failed search has seen.
fn crossing(net: &Network, search: &Search) -> impl Iterator<Item = Arc> {
    let into = search.seen().iter().flat_map(|&node| net.ins(node));
    into.filter(|&arc| !search.saw(net.tail(arc)))
}
