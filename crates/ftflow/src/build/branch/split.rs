//! Hands the open nodes of a case to forks.
//!
//! Each fork takes an arc from one node's minimum cut, and with it either
//!
//! - the nodes behind that cut, in a region that ends at the cut. Disjoint paths lead to the arcs of
//!   a minimum cut, so they can stand for the rest of the graph. This is cheap, but a large
//!   bottleneck would be met again for every few nodes; or
//! - every open node that the arc's head may raise. This *shares* the arc, at the price of flames in
//!   all that those nodes depend on. So it waits until the unshared cuts have cost as much.

use super::case::{Case, Fork, Pivot, farthest};
use super::regions::upstream_in_flame;
use crate::graph::{Arc, Network, Node, first_visit};
use crate::search::Survey;
use crate::search::flame::{Blocked, Grower, Region, Scope};
use crate::support::tuning;

/// The workspace for splitting cases.
pub(super) struct Splitter<'a> {
    net: &'a Network,
    survey: &'a Survey,
    has_many_faults: bool,
    /// By node: whether it is open and has no fork yet. All false between calls.
    waiting: Vec<bool>,
}

impl<'a> Splitter<'a> {
    pub fn new(net: &'a Network, survey: &'a Survey, has_many_faults: bool) -> Self {
        Self { net, survey, has_many_faults, waiting: vec![false; net.node_count()] }
    }

    /// Hands the open nodes of `case` to forks, and clears the flame at hand. The regions of forks
    /// may overlap, so to bound the memory it may leave some nodes open for another round.
    pub fn split(&mut self, grower: &mut Grower, case: &mut Case) -> Vec<Fork> {
        let mut forks = self.at_gates(grower, case);
        case.open.iter().for_each(|&node| self.waiting[node as usize] = true);
        let size = case.region.nodes.len();
        let most_listed = tuning::FORK_OVERLAP.times(size) + tuning::FORK_NODES.get();
        let (mut unshared_cost, mut listed) = (0, 0);
        for node in scattered(&case.open) {
            if listed > most_listed {
                break;
            }
            if !self.waiting[node as usize] {
                continue;
            }
            let work = grower.find_cut(node);
            let cut = grower.search.cut_nearest_first();
            unshared_cost += self.cost_of_not_sharing(grower.search.seen());
            let (arc, part) = if unshared_cost > size {
                unshared_cost = 0;
                self.share(grower, case, &cut)
            } else {
                (farthest(&cut), self.behind(grower, case, cut))
            };
            listed += part.region.nodes.len() as u64;
            let levels = part.open.iter().map(|&node| grower.scope.level(node)).collect();
            forks.push(Fork { case: part, pivot: Pivot::Arc(arc), levels, work });
        }
        case.open.retain(|&node| std::mem::take(&mut self.waiting[node as usize]));
        grower.clear(&case.region);
        forks
    }

    /// Takes the open nodes whose level a gate sets out of `case`, and returns their forks.
    fn at_gates(&self, grower: &mut Grower, case: &mut Case) -> Vec<Fork> {
        let (top, work) = (case.top(self.survey), case.region.nodes.len() as u64);
        let is_held = |scope: &Scope, node, capacity| scope.level(node) == capacity;
        let blocked = grower.block_at_gates(&case.region, top, &mut case.open, is_held);
        let fork = |Blocked { region, open }| {
            let levels = open.iter().map(|&node| grower.scope.level(node)).collect();
            let pivot = Pivot::Arc(farthest(&region.entries));
            Fork { case: case.part(region, open), pivot, levels, work }
        };
        blocked.into_iter().map(fork).collect()
    }

    /// What a fork for the nodes `behind` a cut will cost, in nodes of a shared flame.
    fn cost_of_not_sharing(&self, behind: &[Node]) -> usize {
        let small = tuning::SMALL_REGION.count();
        if behind.len() > small || self.has_many_faults {
            return tuning::UNSHARED_NODE_COST.count() * behind.len();
        }
        // Even a few nodes are costly if one is a hub, with more arcs than they could have together.
        let arcs = |&node: &Node| self.net.ins(node).len() + self.net.outs(node).len();
        behind.iter().map(arcs).sum::<usize>().saturating_sub(small * small)
    }

    /// The part of `case` behind the cut that the search has just found.
    fn behind(&mut self, grower: &Grower, case: &Case, cut: Vec<Arc>) -> Case {
        let mut nodes = grower.search.seen().to_vec();
        nodes.sort_unstable_by_key(|&node| grower.scope.guide.height(node));
        let failed = case.region.failed_into(|node| grower.search.saw(node));
        let is_waiting = |&node: &Node| std::mem::take(&mut self.waiting[node as usize]);
        let open = nodes.iter().copied().filter(is_waiting).collect();
        case.part(Region { nodes, entries: cut, failed }, open)
    }

    /// The arc of `cut` whose head may raise the most waiting nodes, and the part of `case` for those.
    fn share(&mut self, grower: &mut Grower, case: &Case, cut: &[Arc]) -> (Arc, Case) {
        let top = case.top(self.survey);
        let Grower { scope, marks: seen, search, .. } = grower;
        let waiting = case.open.iter().filter(|&&node| self.waiting[node as usize]).count();
        let (mut best, mut open) = (farthest(cut), Vec::new());
        for &arc in cut.iter().rev() {
            let enter = |node: Node| scope.level(node) < top && first_visit(seen, node);
            let mut nodes = self.net.spread([arc.head].into_iter(), enter);
            search.work += tuning::WORK_PER_NODE.times(nodes.len());
            nodes.iter().for_each(|&node| seen[node as usize] = false);
            nodes.retain(|&node| self.waiting[node as usize]);
            if nodes.len() > open.len() {
                (best, open) = (arc, nodes);
            }
            if 2 * open.len() > waiting {
                break;
            }
        }
        open.iter().for_each(|&node| self.waiting[node as usize] = false);
        let region = upstream_in_flame(self.net, grower, &case.region, &open, top);
        (best, case.part(region, open))
    }
}

/// All of `nodes`, in an order that jumps about, so that nested cuts are split near their middle.
fn scattered(nodes: &[Node]) -> impl Iterator<Item = Node> {
    let bits = nodes.len().next_power_of_two().trailing_zeros();
    let places = (1..=1u64 << bits)
        .map(move |place| place.reverse_bits().checked_shr(64 - bits).unwrap_or(0));
    places.filter_map(|place| nodes.get(place as usize).copied())
}
