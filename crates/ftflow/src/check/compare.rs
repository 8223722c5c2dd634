//! Compares a subgraph with a larger one, target by target and scenario by scenario.
//!
//! In each [scenario](Scenarios), the target's flow is routed in the smaller subgraph. If that falls
//! short of λ and one more search in the larger finds a path, the target suffers there. Under unit
//! faults its [small cuts](SmallCuts) are tried first, and usually clear it.
//!
//! To rule on an edge when every node is a target, it is enough to look at its heads: if they lose
//! nothing without the edge, whatever passed it finds another way.

use super::judge::Judge;
use crate::graph::{Arc, Edge, Node, Subgraph, first_visit};
use crate::promise::{Fault, Model};
use crate::search::{Guide, Scenario, Scenarios, Search, SmallCuts, Survey, stop_if, view, within};
use crate::support::{Error, Meter};

/// One thread's workspace for comparisons. The budgets of its survey must be those of the larger
/// subgraph.
pub(crate) struct Compare<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    guide: &'a Guide,
    scenarios: Scenarios<'a>,
    /// Only under unit faults.
    small_cuts: Option<SmallCuts<'a>>,
    marks: Marks,
}

/// By node. Between rulings, both are true of just the sources.
#[derive(Default)]
struct Marks {
    is_listed: Vec<bool>,
    is_strong: Vec<bool>,
}

/// The two subgraphs to compare.
#[derive(Clone, Copy)]
pub(super) enum Sides<'s> {
    /// This one with the whole graph.
    Whole(&'s Subgraph<'s>),
    /// This one without the edge, and with it.
    Edge(&'s Subgraph<'s>, Edge),
}

impl<'s> Sides<'s> {
    pub fn kept(self) -> &'s Subgraph<'s> {
        let (Self::Whole(kept) | Self::Edge(kept, _)) = self;
        kept
    }

    /// Whether only the larger subgraph has `arc`.
    #[inline]
    pub fn differ_in(self, model: &Model, arc: Arc) -> bool {
        match self {
            Self::Whole(kept) => !kept.has(arc),
            Self::Edge(_, edge) => model.net.edge(arc) == Some(edge),
        }
    }
}

/// How a target fares in the smaller subgraph.
pub(super) enum Outcome {
    /// It gets less after these faults.
    Suffers(Vec<Fault>),
    /// It is strong there, and so acts as a source in later comparisons.
    Strong,
    Served,
}

impl Judge for Compare<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.first_to_suffer(kept, arc, meter)
    }

    fn allow(&mut self, work: u64) {
        self.scenarios.search.allow(work);
    }

    fn gave_up(&self) -> bool {
        self.scenarios.search.gave_up()
    }

    fn work(&self) -> u64 {
        self.scenarios.search.work
    }
}

impl<'a> Compare<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey, guide: &'a Guide) -> Self {
        let small_cuts = model.has_unit_faults().then(|| SmallCuts::new(&model.net));
        let marks =
            Marks { is_listed: model.is_source.clone(), is_strong: model.is_source.clone() };
        Self { model, survey, guide, scenarios: Scenarios::new(model), small_cuts, marks }
    }

    fn first_to_suffer(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Self { model, survey, .. } = *self;
        let useful = model.both_ways(arc).filter(|&arc| survey.is_useful(model, arc));
        let mut nodes: Vec<_> = useful.map(|arc| arc.head).collect();
        let Some(edge) = model.net.edge(arc) else { return Ok(None) };
        let mut marks = std::mem::take(&mut self.marks);
        nodes.iter().for_each(|&node| marks.is_listed[node as usize] = true);
        let found = self.try_downstream(kept, edge, &mut nodes, &mut marks, meter);
        for node in nodes {
            (marks.is_listed[node as usize], marks.is_strong[node as usize]) = (false, false);
        }
        self.marks = marks;
        found
    }

    /// Compares the targets among `nodes`, which are the heads of `edge`. With chosen targets, goes on
    /// to all that those lead to, nearest first: no others can suffer, and the nearest are likeliest to.
    fn try_downstream(
        &mut self,
        kept: &Subgraph,
        edge: Edge,
        nodes: &mut Vec<Node>,
        marks: &mut Marks,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let (model, mut done) = (self.model, 0);
        while let Some(&node) = nodes.get(done).filter(|_| !self.scenarios.search.gave_up()) {
            done += 1;
            if model.targets.as_ref().is_none_or(|targets| targets.binary_search(&node).is_ok()) {
                match self.run(node, Sides::Edge(kept, edge), &marks.is_strong, meter)? {
                    Outcome::Suffers(failed) => {
                        return Ok(Some(Scenario { source: None, target: node, failed }));
                    }
                    Outcome::Strong => marks.is_strong[node as usize] = true,
                    Outcome::Served => {}
                }
            }
            if model.targets.is_some() {
                let outs = model.graph.network.outs(node);
                self.scenarios.search.work += outs.len() as u64;
                let heads = outs.filter(|&arc| kept.has(arc)).map(|arc| arc.head);
                nodes.extend(heads.filter(|&it| first_visit(&mut marks.is_listed, it)));
            }
        }
        Ok(None)
    }

    /// How `target` fares. The `strong` nodes, among them the sources, have λ + k paths in the
    /// smaller subgraph. If the search gives up, the outcome means nothing.
    pub(super) fn run(
        &mut self,
        target: Node,
        sides: Sides,
        strong: &[bool],
        meter: &Meter,
    ) -> Result<Outcome, Error> {
        let Self { model, survey, guide, scenarios, small_cuts, .. } = self;
        let is_source = |node: Node| strong[node as usize];
        let (kept, differs) = (sides.kept(), |arc| sides.differ_in(model, arc));
        // Fills the search from the smaller side. If the larger would add to that, returns the cut.
        let shortfall = |search: &mut Search, capacity: &dyn Fn(Arc) -> u64, limit| {
            let smaller = view(|arc| if differs(arc) { 0 } else { capacity(arc) }, is_source);
            if search.fill(&within(kept.set(), guide, smaller), limit) == limit {
                return None;
            }
            let cut: Vec<Arc> = search.cut().map(|carry| carry.arc).collect();
            let larger = |arc| if kept.has(arc) || differs(arc) { capacity(arc) } else { 0 };
            search.find(&view(larger, is_source)).map(|_| cut)
        };
        let mut focus = None;
        if let Some(small_cuts) = small_cuts {
            let budget = survey.budget(target);
            let (mut is_strong, mut cut) = (budget == model.full_budget(), None);
            let search = &mut scenarios.search;
            let failed = small_cuts.walk(search, target, budget, meter, |search, case, left| {
                cut = shortfall(search, &|arc| case.of(arc), left);
                is_strong &= search.value() == left;
                cut.is_none() && !search.gave_up()
            })?;
            match failed {
                Some(failed) => focus = cut.map(|cut| [cut, failed].concat()),
                None if is_strong => return Ok(Outcome::Strong),
                None => return Ok(Outcome::Served),
            }
        }
        // Where the small cuts failed is the likely place of a counterexample.
        for focus in focus.as_deref().map(Some).into_iter().chain([None]) {
            let stopped = scenarios.walk(target, focus, meter, |search, damage| {
                let cut = shortfall(search, &|arc| damage.capacity(arc), model.flow);
                stop_if(cut.is_some() || search.gave_up())
            })?;
            if let Some(faults) = stopped.filter(|_| !scenarios.search.gave_up()) {
                return Ok(Outcome::Suffers(faults));
            }
        }
        Ok(Outcome::Served)
    }
}
