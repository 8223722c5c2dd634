//! Routes a few nodes of a large region directly, without a flame for the rest.
//!
//! Each node gets a plain flow over the kept arcs, and a new arc only where those lead no further.
//! That ends with the same level as a flame would give it. The other nodes stay at level 0, which
//! here means unknown. Nothing goes a unit at a time, so this also serves levels too high for a flame.

use std::cmp::Reverse;

use super::choice::{Aim, Choice};
use super::grower::Grower;
use super::pass::Exactness;
use super::region::Region;
use super::scope::Level;
use crate::graph::{Arc, Network, Node};
use crate::support::{Error, Progress, poll, tuning};

/// Whether routing `open` nodes of a region of `nodes` directly is quicker than a flame.
pub(crate) fn are_few(net: &Network, open: usize, nodes: usize) -> bool {
    !net.has_capacities() && tuning::REGION_PER_DIRECT_NODE.times(open) < nodes as u64
}

/// The highest level at which a flame is quick, whatever the network.
pub(super) fn quick_level() -> Level {
    tuning::QUICK_LEVEL.get().min(tuning::HIGHEST_LEVEL.get())
}

/// Whether a flame should go up to `top` in a part of `net`.
pub(crate) fn fits_flame(net: &Network, top: Level) -> bool {
    top <= if net.has_capacities() { quick_level() } else { tuning::HIGHEST_LEVEL.get() }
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
        let top = open.iter().map(|&node| goal(node)).max().unwrap_or(1);
        let is_low = fits_flame(self.scope.net, top.min(supply));
        let mut open = open.to_vec();
        if top.min(supply) > quick_level() {
            // A node is a source only for those that need no more than it has.
            open.sort_by_key(|&node| Reverse(goal(node)));
        }
        // By place in `open`: the most paths worth looking for.
        let ceiling = |&node: &Node| if self.scope.has(node) { supply.min(goal(node)) } else { 0 };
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
            let level = self.search.value();
            self.scope.set_level(node, level);
            (recent_failed_work, failed_work) = (recent_failed_work + work, failed_work + work);
            if level == limit
                || recent_failed_work <= tuning::FAILED_WORK_PER_NODE_IF_DIRECT.times(size)
            {
                continue;
            }
            if is_low
                && failed_work > tuning::FAILED_WORK_BEFORE_FLAME.times(size)
                && blocked.as_ref().is_none_or(|blocked| blocked.is_empty())
            {
                // The nodes share too little. A flame remembers what is stuck.
                self.clear(region);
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

    /// Keeps arcs that bring each of `nodes` the level that [`Grower::measure`] has given it.
    pub fn route_measured(
        &mut self,
        region: &Region,
        nodes: &[Node],
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let levels: Vec<_> = self.scope.net.nodes().map(|node| self.scope.level(node)).collect();
        // Until it is routed, a node's level may rest on arcs that are not kept.
        self.clear(region);
        self.route_directly(region, nodes, |node| levels[node as usize], None, progress)?;
        region.nodes.iter().for_each(|&node| self.scope.set_level(node, levels[node as usize]));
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
            self.search.value() == level
        };
        let is_routed = supply >= level && nodes.iter().any(is_routed);
        self.search.allow(u64::MAX);
        self.clear(region);
        is_routed
    }

    /// Routes as many paths to `node` as the aim asks or the region has, and keeps their arcs.
    /// Returns the work of the search that failed, if one did.
    fn route(&mut self, node: Node, aim: &Aim<impl Fn(Node) -> Level>) -> u64 {
        self.search.start(node);
        self.route_more(aim)
    }

    /// Adds to the flow at hand until it reaches `level` or the region has no more, and keeps its
    /// arcs. Each node's `goal` tells which new arcs it has room for.
    pub fn route_up_to(&mut self, level: Level, goal: impl Fn(Node) -> Level) {
        self.route_more(&Aim { level, goal, preference: self.preference });
    }

    /// As [`Grower::route`], from the flow at hand.
    fn route_more(&mut self, aim: &Aim<impl Fn(Node) -> Level>) -> u64 {
        let mut spare = None;
        while self.search.fill(&self.scope.view(&self.kept, aim.level), aim.level) < aim.level {
            if self.search.gave_up() {
                return self.search.last_work();
            }
            if self.keep_from_sources(spare.get_or_insert_with(|| self.spare(aim)), aim.level) {
                continue;
            }
            let Self { scope, kept, search, .. } = self;
            let unused = |_, word| !scope.failed.word(word) & !kept.set().word(word);
            let choice = Choice { scope, kept, aim, unused };
            let Some(source) = search.go_beyond(&scope.view(kept, aim.level), &choice) else {
                return search.last_work();
            };
            search.path(source).for_each(|arc| kept.keep(arc));
            search.push(&scope.view(kept, aim.level), source, aim.level - search.value());
        }
        0
    }

    /// The live arcs into the target that are not kept, the best last. Among equals, those from
    /// sources are better.
    fn spare(&self, aim: &Aim<impl Fn(Node) -> Level>) -> Vec<Arc> {
        let Self { scope, kept, search, .. } = self;
        let arcs = scope.net.ins_among(search.target(), |word| !kept.set().word(word));
        let is_far = |arc| scope.level(scope.net.tail(arc)) < aim.level;
        let rank = |arc| (aim.preference.price(scope.net, arc), is_far(arc));
        let mut ranked: Vec<_> =
            arcs.filter(|&arc| scope.is_live(arc)).map(|arc| (rank(arc), arc)).collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().rev().map(|(_, arc)| arc).collect()
    }

    /// After a failed search of the kept arcs, keeps the best `spare` ones while they come from
    /// sources and the flow lacks more. That takes no search. Returns whether it kept any.
    fn keep_from_sources(&mut self, spare: &mut Vec<Arc>, level: Level) -> bool {
        let Self { scope, kept, search, .. } = self;
        let mut flow = search.value();
        while let Some(&arc) = spare.last().filter(|_| flow < level) {
            let tail = scope.net.tail(arc);
            if !kept.has(arc) && !search.saw(tail) {
                if scope.level(tail) < level {
                    break;
                }
                kept.keep(arc);
                flow = flow.saturating_add(scope.net.capacity(arc));
            }
            spare.pop();
        }
        flow > search.value()
    }
}
