//! Routes a few nodes of a large region directly, without a flame for the rest.
//!
//! Each node gets a plain flow over the kept arcs, and a new arc only where those lead no further.
//! That ends with the same level as a flame would give it. The other nodes stay at level 0, which
//! here means unknown. Only for networks without capacities.

use super::choice::{Aim, Choice};
use super::grower::Grower;
use super::pass::Exactness;
use super::region::Region;
use super::scope::{Level, OUTSIDE};
use crate::graph::{Network, Node};
use crate::support::{Error, Progress, poll, tuning};

/// Whether routing `open` nodes of a region of `nodes` directly is quicker than a flame.
pub(crate) fn are_few(net: &Network, open: usize, nodes: usize) -> bool {
    !net.has_capacities() && tuning::REGION_PER_DIRECT_NODE.times(open) < nodes as u64
}

/// Nodes that turned out to lie behind one minimum cut, and all that lies there.
pub(crate) struct Blocked {
    /// Its entries are the cut, nearest to the nodes first.
    pub region: Region,
    pub open: Vec<Node>,
}

impl Grower<'_> {
    /// As [`Grower::grow`], for the `open` nodes alone.
    ///
    /// If `blocked` is given and most of the nodes still to come lie behind one costly cut, they stay
    /// at level 0 and are listed there.
    pub fn route_directly(
        &mut self,
        region: &Region,
        open: &[Node],
        goal: impl Fn(Node) -> Level,
        mut blocked: Option<&mut Vec<Blocked>>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let (supply, size) = (self.scope.enter(region), region.nodes.len());
        self.search.work += size as u64;
        self.search.unguided = size / open.len().max(1);
        // By place in `open`: the most paths worth looking for.
        let ceiling = |&node: &Node| match self.scope.level(node) {
            OUTSIDE => 0,
            _ => supply.min(goal(node).into()) as Level,
        };
        let mut ceilings: Vec<_> = open.iter().map(ceiling).collect();
        let (mut recent_failed_work, mut failed_work) = (0, 0);
        for (place, &node) in open.iter().enumerate() {
            poll(progress)?;
            if ceilings[place] == 0 {
                continue;
            }
            // The cut at the entries is worth finding once, since it blocks all the nodes.
            let limit = if blocked.is_some() && place == 0 { goal(node) } else { ceilings[place] };
            let work =
                self.route(node, &Aim { level: limit, goal: &goal, preference: self.preference });
            let level = self.search.value() as Level;
            self.scope.set_level(node, level);
            (recent_failed_work, failed_work) = (recent_failed_work + work, failed_work + work);
            if level == limit
                || recent_failed_work <= tuning::FAILED_WORK_PER_NODE_IF_DIRECT.times(size)
            {
                continue;
            }
            if failed_work > tuning::FAILED_WORK_BEFORE_FLAME.times(size)
                && blocked.as_ref().is_none_or(|blocked| blocked.is_empty())
            {
                // The nodes share too little. A flame remembers what is stuck.
                self.clear(region);
                let top = open.iter().map(|&node| goal(node)).max().unwrap_or(1);
                return self.grow(region, top, goal, Exactness::All, progress);
            }
            recent_failed_work = 0;
            let nodes = self.behind_cut(region);
            nodes.iter().for_each(|&node| self.marks[node as usize] = true);
            let to_come = (place..open.len()).filter(|&later| ceilings[later] > 0);
            let (behind, others): (Vec<_>, Vec<_>) =
                to_come.partition(|&later| self.marks[open[later] as usize]);
            let failed = region.failed_into(|node| self.marks[node as usize]);
            nodes.iter().for_each(|&node| self.marks[node as usize] = false);
            match blocked.as_mut().filter(|_| level > 0 && behind.len() > others.len()) {
                Some(blocked) => {
                    self.scope.set_level(node, 0);
                    behind.iter().for_each(|&later| ceilings[later] = 0);
                    let region = Region { nodes, entries: self.search.cut_nearest_first(), failed };
                    let open = behind.into_iter().map(|later| open[later]).collect();
                    blocked.push(Blocked { region, open });
                }
                None => {
                    behind.iter().for_each(|&later| ceilings[later] = level.min(ceilings[later]))
                }
            }
        }
        Ok(())
    }

    /// Whether one of `nodes`, which lie in `region`, can get `level` paths with little work. If so
    /// the arcs for them are kept. Leaves no region at hand.
    pub fn routes_any(&mut self, region: &Region, nodes: &[Node], level: Level) -> bool {
        let supply = self.scope.enter(region);
        let aim = Aim { level, goal: |_| level, preference: self.preference };
        self.search.allow(tuning::COVER_WORK_PER_NODE.times(region.nodes.len()));
        let is_routed = |&node: &Node| {
            self.route(node, &aim);
            self.search.value() == level.into()
        };
        let is_routed = supply >= level.into() && nodes.iter().any(is_routed);
        self.search.allow(u64::MAX);
        self.clear(region);
        is_routed
    }

    /// Routes as many paths to `node` as the aim asks or the region has, and keeps their arcs.
    /// Returns the work of the search that failed, if one did.
    fn route(&mut self, node: Node, aim: &Aim<impl Fn(Node) -> Level>) -> u64 {
        let Self { scope, kept, search, .. } = self;
        search.start(node);
        while search.value() < aim.level.into() {
            let before = search.work;
            let unused = |word| !scope.failed.word(word) & !kept.set().word(word);
            let choice = Choice { scope, kept, aim, unused };
            let Some(source) = search.find_beyond(&scope.view(kept, aim.level), &choice) else {
                return search.work - before;
            };
            search.path(source).for_each(|arc| kept.keep(arc));
            search.push(&scope.view(kept, aim.level), source, 1);
        }
        0
    }
}
