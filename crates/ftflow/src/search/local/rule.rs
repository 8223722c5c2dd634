//! The local rule, for any faults when every node is a target.
//!
//! **The rule.** A subgraph is a preserver exactly if, for each dropped arc (u, v) and each scenario
//! that spares it, u and the sources together send v as much as the whole graph would.
//!
//! If they send less, so do the sources alone. Conversely, let some target suffer, and take its
//! minimum cut nearest the sources. A dropped arc (u, v) crosses it. By submodularity that arc also
//! crosses the nearest minimum cut of v, so v suffers too, and u is of no help against that cut.
//!
//! **The search.** The sources reach u on the near side of that cut, so u is the first of the
//! [feeders](Feeders). Their flow is short, and few faults can hurt it. So the work depends on the
//! neighbourhood of the arc, and not on the size of the graph or on bottlenecks near the sources.

use std::ops::ControlFlow::{Break, Continue};

use super::feeders::{Ending, Feeders};
use super::supply::Supply;
use crate::graph::{Arc, Subgraph};
use crate::promise::{Damage, Fault, Model};
use crate::search::backward::Search;
use crate::search::scenarios::{Scenario, Scenarios, spared_for};
use crate::search::survey::Survey;
use crate::search::view::{Guide, view, within};
use crate::support::{Error, Meter, tuning};

/// What a subgraph without an edge is held against. The survey must have its flows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Larger {
    WholeGraph,
    /// The same subgraph with the edge.
    WithEdge,
}

/// One thread's workspace for the rule.
pub(crate) struct LocalRule<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    pub scenarios: Scenarios<'a>,
    feeders: Feeders<'a>,
    supply: Supply<'a>,
}

impl<'a> LocalRule<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey) -> Self {
        let (scenarios, supply) = (Scenarios::new(model), Supply::new(model));
        Self { model, survey, scenarios, feeders: Feeders::new(model), supply }
    }

    /// A scenario in which `kept` without the edge of `arc` breaks the rule. There is also one, which
    /// means nothing, if the search gives up.
    pub fn shortfall(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        larger: Larger,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Self { model, survey, .. } = *self;
        for arc in model.both_ways(arc).filter(|&arc| survey.is_useful(model, arc)) {
            if let Some(failed) = self.faults_against(kept, arc, larger, meter)? {
                return Ok(Some(Scenario { source: None, target: arc.head, failed }));
            }
        }
        Ok(None)
    }

    /// Whether faults on the other arcs into a head of this edge can leave less than its flow.
    pub fn is_likely_needed(&mut self, kept: &Subgraph, arc: Arc) -> bool {
        let Self { model, survey, scenarios, .. } = self;
        model.both_ways(arc).filter(|&arc| survey.is_useful(model, arc)).any(|arc| {
            let others = kept.ins(arc.head).filter(|&other| other != arc);
            scenarios.strike(arc.head, others).1 < survey.flows[arc.head as usize]
        })
    }

    fn faults_against(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        larger: Larger,
        meter: &Meter,
    ) -> Result<Option<Vec<Fault>>, Error> {
        let Self { model, survey, scenarios, feeders, supply } = self;
        let (target, twin) = (arc.head, model.twin(arc));
        let flow = survey.flows[target as usize];
        let is_own = |other: Arc| other == arc || Some(other) == twin;
        let in_larger = |other| larger == Larger::WholeGraph || kept.has(other) || is_own(other);
        // Whether the larger side gives more than a search that has ended at a cut.
        let mut is_beaten = |search: &mut Search, damage: &Damage| {
            let before = supply.search.work;
            supply.search.allow(search.allowance());
            let is_beaten = supply.brings((target, search.value() + 1), in_larger, damage, meter);
            search.work += supply.search.work - before;
            Ok(is_beaten? || search.gave_up())
        };

        let (own_faults, mut failed) = (spared_for(&scenarios.damage, arc), None);
        let test = |feeders: &mut Feeders| {
            let on_path = feeders.nodes.iter().map(|&node| Fault::Node(model.node(node)));
            let spared: Vec<_> = own_faults.iter().copied().chain(on_path).collect();
            let mut ending = Ok(Ending::Enough);
            let route = |search: &mut Search, damage: &Damage, surplus| {
                let capacity = |it| if is_own(it) { 0 } else { damage.capacity(it).min(flow) };
                let rest = view(capacity, |node| model.is_source[node as usize]);
                let rest = within(kept.set(), &Guide::BreadthFirst, rest);
                let filled = match damage.failed() {
                    [] => feeders.fill_first(search, &rest, flow, surplus),
                    _ => feeders.fill(search, &rest, flow, surplus),
                };
                // Where the faults leave no more anyway, further feeders would be sought in vain.
                let is_in_doubt = filled == Ending::Cut
                    || search.value() < flow && feeders.nodes.len() > tuning::FEW_FEEDERS.count();
                ending = match is_in_doubt {
                    true => {
                        is_beaten(search, damage).map(|it| if it { filled } else { Ending::Enough })
                    }
                    false => Ok(filled),
                };
                match ending {
                    Ok(Ending::Enough) => Continue(search.value().min(flow)),
                    _ => Break(()),
                }
            };
            failed = scenarios.sparing(&spared, |it| it.walk_with_surplus(target, meter, route))?;
            ending
        };
        let ends = [model.net.tail(arc), target];
        let has_cut = feeders.find_cut(ends, |other| kept.has(other), test)?;
        Ok(failed.filter(|_| has_cut))
    }
}
