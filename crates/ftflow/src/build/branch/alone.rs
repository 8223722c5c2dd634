//! Settles open nodes one at a time, where forks would cost more.
//!
//! Forks take the arcs of a cut one by one, and each case starts its flows from nothing. For a cut
//! of f arcs that makes some f^k cases of f paths each, which pays only if f is small and many nodes
//! share the cases. Any other node is settled *alone*, by the [heads](super::heads) of its cut.
//!
//! That takes a search of all behind the cut, which is too much for each node of a *crowd* that
//! shares it. So only one of them, the *hub*, is settled alone. Faults that cut off the hub leave
//! nothing reached behind one of the cuts met on the way, and so do no harm to a node behind all of
//! those. For such nodes a single case is left: the hub joins the sources.

use super::case::{Case, Fork, Pivot};
use super::heads::Heads;
use super::regions::upstream_in_flame;
use crate::graph::{Network, Node};
use crate::search::Survey;
use crate::search::flame::{Grower, Level};
use crate::support::{Error, Meter, tuning};

/// Whether a node with this `flow`, which may `lack` some paths, is better off without forks, if its
/// case has so many `open` nodes.
pub(super) fn is_better_alone(flow: Level, lack: Level, open: usize) -> bool {
    let are_few = || open as u64 <= tuning::NODES_PER_CASE.get() * flow * flow;
    lack <= tuning::NESTED_HEADS.get()
        && flow > tuning::NARROW_CUT.get()
        && (flow >= tuning::WIDE_CUT.get() || are_few())
}

/// The workspace for settling nodes alone.
pub(super) struct Alone<'a> {
    net: &'a Network,
    survey: &'a Survey,
    meter: &'a Meter<'a>,
    heads: Heads,
    /// By node: whether it is still to be tried alone. All false between calls.
    waiting: Vec<bool>,
}

impl<'a> Alone<'a> {
    pub fn new(net: &'a Network, survey: &'a Survey, meter: &'a Meter<'a>) -> Self {
        Self { net, survey, meter, heads: Heads::new(net), waiting: vec![false; net.node_count()] }
    }

    /// Takes the nodes that are better off alone out of `case`, whose flame is at hand, except those
    /// that prove too costly. Calls `settled` for each that is done, and returns forks for the crowds.
    pub fn settle(
        &mut self,
        grower: &mut Grower,
        case: &mut Case,
        settled: impl Fn(),
    ) -> Result<Vec<Fork>, Error> {
        let mut open = std::mem::take(&mut case.open);
        let count = open.len();
        let is_alone = |&mut node: &mut Node| {
            let level = grower.scope.level(node);
            is_better_alone(level, case.goal(self.survey, node) - level, count)
        };
        let mut nodes: Vec<_> = open.extract_if(.., is_alone).collect();
        nodes.sort_unstable_by_key(|&node| grower.scope.guide.height(node));
        nodes.iter().for_each(|&node| self.waiting[node as usize] = true);
        let (mut forks, mut work_since_look) = (Vec::new(), 0);
        for node in nodes {
            if !std::mem::take(&mut self.waiting[node as usize]) {
                continue;
            }
            if !case.is_open(self.survey, grower, node) {
                settled();
                continue;
            }
            let work = grower.find_cut(node);
            work_since_look += work;
            let mut crowd = Vec::new();
            if work_since_look > tuning::WORK_BEFORE_CROWD.times(case.region.nodes.len()) {
                (work_since_look, crowd) = (0, self.take_crowd(grower, case));
            }
            if !crowd.is_empty() {
                forks.extend(self.through_hub(grower, case, crowd, &mut open)?);
            } else if self.walk_heads(grower, case, work, |_| {})? {
                settled();
            } else {
                open.push(node);
            }
        }
        case.open = open;
        Ok(forks)
    }

    /// Works through the cut that the search has just found with this much `work`. Returns `false`
    /// if that takes too long.
    fn walk_heads(
        &mut self,
        grower: &mut Grower,
        case: &Case,
        work: u64,
        mut at_cut: impl FnMut(&mut Grower),
    ) -> Result<bool, Error> {
        let allowance = tuning::SEARCHES_ALONE.get().saturating_mul(work);
        grower.search.allow(allowance.saturating_add(tuning::FORK_WORK.get()));
        let goal = |node| case.goal(self.survey, node);
        self.heads.walk(grower, &goal, &mut |grower| {
            at_cut(grower);
            self.meter.poll()
        })?;
        let is_settled = !grower.search.gave_up();
        grower.search.allow(u64::MAX);
        Ok(is_settled)
    }

    /// The nodes that share the cut that the search has just found, if they are a crowd. They wait
    /// no longer. The search's target is the first.
    fn take_crowd(&mut self, grower: &mut Grower, case: &Case) -> Vec<Node> {
        let target = grower.search.target();
        let kind = |grower: &Grower, node| (grower.scope.level(node), case.goal(self.survey, node));
        let mut crowd = grower.behind_cut(&case.region);
        crowd.retain(|&it| self.waiting[it as usize] && kind(grower, it) == kind(grower, target));
        if crowd.len() < tuning::CROWD.count() {
            return Vec::new();
        }
        crowd.iter().for_each(|&node| self.waiting[node as usize] = false);
        crowd.insert(0, target);
        crowd
    }

    /// Settles a hub of the `crowd` behind the cut that the search has just found, and returns the
    /// fork for the hub and the nodes that it serves. Adds the others to `open`.
    fn through_hub(
        &mut self,
        grower: &mut Grower,
        case: &Case,
        mut crowd: Vec<Node>,
        open: &mut Vec<Node>,
    ) -> Result<Option<Fork>, Error> {
        // A hub that the search saw raises at least its target, so that the case gets somewhere.
        let seen = crowd[1..].iter().copied().filter(|&node| grower.search.saw(node));
        let Some(hub) = seen.max_by_key(|&node| self.net.outs(node).len()) else {
            open.append(&mut crowd);
            return Ok(None);
        };
        let work = grower.find_cut(hub);
        let keep_behind = |grower: &mut Grower| {
            let behind = grower.behind_cut(&case.region);
            behind.iter().for_each(|&node| grower.marks[node as usize] = true);
            open.extend(crowd.extract_if(.., |node| !grower.marks[*node as usize]));
            behind.iter().for_each(|&node| grower.marks[node as usize] = false);
        };
        if !self.walk_heads(grower, case, work, keep_behind)? {
            open.append(&mut crowd);
            return Ok(None);
        }
        let top = case.goal(self.survey, hub);
        let region = upstream_in_flame(self.net, grower, &case.region, &crowd, top);
        let (pivot, levels) = (Pivot::Hub(hub), vec![0; crowd.len()]);
        Ok(Some(Fork { case: case.part(region, crowd), pivot, levels, work }))
    }
}
