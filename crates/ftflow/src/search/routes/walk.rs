//! Visits the scenarios in which a route of the kept edges may be too long.
//!
//! More faults never bring a target nearer in the whole graph. So a route that is short enough in one
//! scenario is so in every larger one whose further faults all miss it. It is therefore enough to add,
//! one at a time, the faults that hit the tree of kept routes, and then to look only at the targets
//! that were below them. Those are the *active* ones.
//!
//! **Invariant.** For each target, every scenario contains one that was visited with that target
//! active, and its other faults miss the route that the target had there.

use std::ops::ControlFlow;

use super::legs::Leg;
use super::tree::Tree;
use crate::graph::{Arc, Node};
use crate::promise::{Damage, FAR, Fault, Length, Limit, Model};
use crate::search::scenarios::Scenario;
use crate::support::{Error, Meter, Sparse};

/// The routes of one leg in one scenario.
pub(crate) struct Trees<'a> {
    pub kept: Tree<'a>,
    pub whole: Tree<'a>,
    pub damage: Damage<'a>,
}

/// Whoever knows the kept edges, and wants to hear of long routes.
pub(crate) trait Client {
    /// Whether `arc` is kept. The client may keep more as it goes.
    fn has(&self, arc: Arc) -> bool;

    /// Hears that `target` is farther than `allowed` in the kept tree; the whole one is exact. Targets
    /// come nearest first.
    fn too_far(&mut self, trees: &mut Trees, target: Node, allowed: Length) -> ControlFlow<()>;

    /// An edge that is not kept, if all that matters is when it would shorten a route.
    fn missing(&self) -> Option<Arc> {
        None
    }
}

/// One scenario on the way to the one at hand.
struct Level {
    /// The faults still to be added to it.
    untried: Vec<Fault>,
    active: Vec<Node>,
    /// The faults that may still come.
    faults_left: u64,
    /// The marks of the two trees, and how many of the dead arcs the whole one has been told of.
    marks: [usize; 3],
    dead: usize,
}

/// One thread's workspace for the walk.
pub(crate) struct Walk<'a> {
    model: &'a Model<'a>,
    limit: Limit,
    pub trees: Trees<'a>,
    /// The arcs that the faults at hand have taken.
    dead: Vec<Arc>,
    /// How many of those the whole tree has been told of. Until it must be exact, it may lag.
    told: usize,
    /// The sources and horizon of the whole tree, and its mark with nothing failed.
    planted: Option<(Vec<Node>, Length, usize)>,
    /// By node: at how many levels it is active.
    depths: Vec<u32>,
    visited: Sparse<()>,
    /// The walk gives up once its work passes this.
    deadline: u64,
}

impl<'a> Walk<'a> {
    pub fn new(model: &'a Model<'a>, limit: Limit) -> Self {
        let trees =
            Trees { kept: Tree::new(model), whole: Tree::new(model), damage: Damage::new(model) };
        let nodes = model.graph.node_count();
        let (depths, visited) = (vec![0; nodes], Sparse::new(nodes));
        Self {
            model,
            limit,
            trees,
            dead: Vec::new(),
            told: 0,
            planted: None,
            depths,
            visited,
            deadline: u64::MAX,
        }
    }

    pub fn work(&self) -> u64 {
        self.trees.kept.work + self.trees.whole.work
    }

    /// Lets the walks from now on do this much work together, and then give up.
    pub fn allow(&mut self, work: u64) {
        self.deadline = self.work().saturating_add(work);
    }

    pub fn gave_up(&self) -> bool {
        self.work() > self.deadline
    }

    /// Shows `client` the whole tree of `sources` after the `failed` faults.
    pub fn with_faults<T>(
        &mut self,
        sources: &[Node],
        failed: &[Fault],
        client: impl FnOnce(&mut Trees) -> T,
    ) -> T {
        let Trees { whole, damage, .. } = &mut self.trees;
        failed.iter().for_each(|&fault| damage.push(fault));
        whole.plant(sources, FAR, |arc| damage.capacity(arc) > 0);
        self.planted = None;
        let result = client(&mut self.trees);
        while self.trees.damage.pop().is_some() {}
        result
    }

    /// Tells `client` of the routes of `leg` that are too long. If it breaks, returns that scenario.
    pub fn run(
        &mut self,
        leg: &Leg,
        client: &mut impl Client,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let mut levels = Vec::new();
        let target = self.descend(leg, client, &mut levels, meter);
        let failed = self.trees.damage.failed().to_vec();
        while self.trees.damage.pop().is_some() {}
        levels
            .iter()
            .flat_map(|it: &Level| &it.active)
            .for_each(|&node| self.depths[node as usize] = 0);
        Ok(target?.map(|target| Scenario { source: leg.own_source(self.model), target, failed }))
    }

    /// Returns the target at which the client broke, and leaves the faults as they were then.
    fn descend(
        &mut self,
        leg: &Leg,
        client: &mut impl Client,
        levels: &mut Vec<Level>,
        meter: &Meter,
    ) -> Result<Option<Node>, Error> {
        let (model, reach) = (self.model, leg.reach(self.model));
        let (mut active, mut faults_left) =
            (leg.targets(model, |arc| client.has(arc)), model.faults);
        self.trees.kept.plant(&leg.sources, self.limit.allowed(reach), |arc| client.has(arc));
        let is_unreached = |arc| self.trees.kept.through(arc) == FAR;
        if client.missing().is_some_and(|arc| model.both_ways(arc).all(is_unreached)) {
            return Ok(None);
        }
        self.plant_whole(&leg.sources, reach);
        loop {
            if let ControlFlow::Break(target) = self.examine(&mut active, client) {
                return Ok(Some(target));
            }
            active.iter().for_each(|&node| self.depths[node as usize] = levels.len() as u32 + 1);
            let untried = self.hazards(leg, &active, faults_left, client.missing());
            let marks = [self.trees.kept.mark(), self.trees.whole.mark(), self.told];
            levels.push(Level { untried, active, faults_left, marks, dead: self.dead.len() });
            meter.poll_often()?;
            let Some(fault) = self.next_fault(levels).filter(|_| !self.gave_up()) else {
                return Ok(None);
            };
            let Self { trees: Trees { kept, damage, .. }, dead, depths, .. } = self;
            let before = dead.len();
            damage.push(fault);
            Damage::victims(model, fault, |arc| dead.extend(model.net.edge(arc).map(|_| arc)));
            active =
                kept.remove(&dead[before..], |arc| client.has(arc) && damage.capacity(arc) > 0);
            active.retain(|&node| depths[node as usize] as usize == levels.len());
            faults_left = levels[levels.len() - 1].faults_left - fault.count();
        }
    }

    fn plant_whole(&mut self, sources: &[Node], reach: Length) {
        let whole = &mut self.trees.whole;
        match &self.planted {
            Some((same, far, mark)) if same == sources && *far == reach => whole.rewind(*mark),
            _ => {
                whole.plant(sources, reach, |_| true);
                self.planted = Some((sources.to_vec(), reach, whole.mark()));
            }
        }
        self.dead.clear();
        self.told = 0;
    }

    /// Tells the client of the `active` targets that are too far, and drops those that are owed nothing.
    fn examine(&mut self, active: &mut Vec<Node>, client: &mut impl Client) -> ControlFlow<Node> {
        let Self { limit, trees, dead, told, .. } = self;
        let excess = |trees: &Trees, node: Node| {
            let (kept, whole) = (trees.kept.distance(node), trees.whole.distance(node));
            // The first test saves most divisions.
            (kept > whole).then(|| limit.allowed(whole)).filter(|&allowed| kept > allowed)
        };
        let mut suspects: Vec<_> =
            active.iter().copied().filter(|&it| excess(trees, it).is_some()).collect();
        if !suspects.is_empty() {
            trees.whole.remove(&dead[*told..], |arc| trees.damage.capacity(arc) > 0);
            *told = dead.len();
        }
        suspects.sort_by_key(|&node| trees.whole.distance(node));
        for target in suspects {
            if let Some(allowed) = excess(trees, target) {
                client.too_far(trees, target, allowed).map_break(|()| target)?;
            }
        }
        active.retain(|&node| trees.whole.distance(node) < FAR);
        ControlFlow::Continue(())
    }

    /// The faults that hit a route of the `active` targets, and that there are enough left for.
    fn hazards(
        &mut self,
        leg: &Leg,
        active: &[Node],
        faults_left: u64,
        missing: Option<Arc>,
    ) -> Vec<Fault> {
        let Self { model, trees: Trees { kept, damage, .. }, visited, .. } = self;
        let mut faults = Vec::new();
        if faults_left == 0 {
            return faults;
        }
        // While the missing edge shortens nothing, the last fault must hit the route to one of its heads.
        let arcs = || missing.into_iter().flat_map(|arc| model.both_ways(arc));
        let is_idle = |arc: Arc| kept.through(arc) >= kept.distance(arc.head);
        let heads: Vec<_> = arcs().map(|arc| arc.head).collect();
        let is_focused = missing.is_some() && faults_left == 1 && arcs().all(is_idle);
        visited.clear();
        for &(mut node) in if is_focused { &heads } else { active } {
            while let Some(arc) = kept.via(node).filter(|_| visited.get(node).is_none()) {
                visited.set(node, ());
                damage.hazards(arc, |fault| match fault {
                    // A route lives as long as any unit does.
                    Fault::Units(edge, _) => faults.push(Fault::Units(edge, damage.capacity(arc))),
                    _ => faults.push(fault),
                });
                node = model.graph.network.tail(arc);
            }
        }
        kept.work += visited.keys().len() as u64;
        faults.retain(|&it| it.count() <= faults_left && it != Fault::Node(leg.sources[0]));
        faults.sort_unstable();
        faults.dedup();
        faults
    }

    /// Goes back to the last scenario that has an untried fault, and returns that.
    fn next_fault(&mut self, levels: &mut Vec<Level>) -> Option<Fault> {
        loop {
            let level = levels.last_mut()?;
            if let Some(fault) = level.untried.pop() {
                let [kept, whole, told] = level.marks;
                self.trees.kept.rewind(kept);
                self.trees.whole.rewind(whole);
                self.dead.truncate(level.dead);
                self.told = told;
                return Some(fault);
            }
            let finished = levels.pop()?.active;
            finished.into_iter().for_each(|node| self.depths[node as usize] = levels.len() as u32);
            self.trees.damage.pop();
        }
    }
}
