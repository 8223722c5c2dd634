//! Checks of a promise to pairs.
//!
//! For all pairs, the [edge rule](EdgeRule) decides. A chosen pair is routed in the smaller of two
//! subgraphs in each scenario that matters to it. It suffers if that falls short of its flow, and one
//! more search in the larger finds a path.

use super::compare::Sides;
use super::judge::Judge;
use crate::graph::{Arc, Subgraph};
use crate::promise::{Demand, Demands, Fault, Model};
use crate::search::pairs::{EdgeRule, Safety};
use crate::search::{Ahead, Guide, Scenario, Scenarios, stop_if, view, within};
use crate::support::{Error, Meter, Progress};

/// The first dropped edge that all pairs cannot do without, as a scenario. `safety` holds for `kept`.
pub(crate) fn first_needed_edge(
    model: &Model,
    (ranks, safety): (&[u32], Safety),
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    let mut rule = EdgeRule::new(model, ranks, safety);
    let is_open = |&arc: &Arc| !kept.has(arc) && model.is_first(arc) && !rule.is_plainly_spare(arc);
    let arcs: Vec<_> = model.graph.network.arcs().filter(is_open).collect();
    let meter = &Meter::new(progress, "trying dropped edges", arcs.len());
    for arc in arcs {
        if let Some(scenario) = rule.shortfall(kept, arc, meter)? {
            return Ok(Some(scenario));
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(None)
}

impl Judge for EdgeRule<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.shortfall(kept, arc, meter)
    }

    fn is_needed(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter) -> Result<bool, Error> {
        self.needs(kept, arc, meter)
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

/// One thread's workspace for comparing what two subgraphs give the chosen pairs.
pub(crate) struct ComparePairs<'a> {
    model: &'a Model<'a>,
    demands: &'a Demands,
    scenarios: Scenarios<'a>,
    ahead: Ahead,
}

impl<'a> ComparePairs<'a> {
    pub fn new(model: &'a Model<'a>, demands: &'a Demands) -> Self {
        Self { model, demands, scenarios: Scenarios::new(model), ahead: Ahead::new(&model.net) }
    }

    /// The first scenario in which a pair gets less from `kept` than from the whole graph.
    pub fn breach(
        &mut self,
        kept: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<Option<Scenario>, Error> {
        let meter = &Meter::new(progress, "trying failures", self.demands.len());
        self.first_to_suffer(Sides::Whole(kept), meter)
    }

    /// `None` also if the search gives up.
    fn first_to_suffer(&mut self, sides: Sides, meter: &Meter) -> Result<Option<Scenario>, Error> {
        let Self { model, demands, scenarios, ahead } = self;
        let (kept, differs) = (sides.kept(), |arc| sides.differ_in(model, arc));
        let mut safety = Safety::new(model, demands.first_source());
        scenarios.search.work += model.net.node_count() as u64;
        for Demand { source, target, flow } in demands.iter() {
            meter.advance(usize::from(matches!(sides, Sides::Whole(_))));
            scenarios.search.work += 1;
            if safety.has(source, target) {
                continue;
            }
            let (start, mut is_safe) = (model.exit(source), true);
            let stopped = scenarios.sparing(&[Fault::Node(source)], |scenarios| {
                scenarios.walk(target, None, meter, |search, damage| {
                    let smaller =
                        view(|arc| if differs(arc) { 0 } else { damage.capacity(arc) }, |_| false);
                    let smaller = within(kept.set(), &Guide::BreadthFirst, smaller);
                    let most = damage.with_reserve(flow);
                    let is_short =
                        search.fill_from((start, ahead), &smaller, |_| false, most) < flow;
                    is_safe &= !is_short;
                    let larger =
                        |arc| if kept.has(arc) || differs(arc) { damage.capacity(arc) } else { 0 };
                    let suffers = is_short
                        && search
                            .find_from((&[start], ahead), &view(larger, |_| false), |_| false)
                            .is_some();
                    search.stop_if_reserved(model, most);
                    stop_if(suffers || search.gave_up())
                })
            })?;
            match stopped {
                Some(_) if scenarios.search.gave_up() => break,
                Some(failed) => return Ok(Some(Scenario { source: Some(source), target, failed })),
                None if is_safe => safety.add(source, target),
                None => {}
            }
            meter.poll()?;
        }
        Ok(None)
    }
}

impl Judge for ComparePairs<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Some(edge) = self.model.net.edge(arc) else { return Ok(None) };
        self.first_to_suffer(Sides::Edge(kept, edge), meter)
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
