//! The edge rule, for all pairs.
//!
//! **The rule.** A subgraph keeps the flow of every pair exactly if, for each dropped arc (u, v) and
//! each scenario in which that arc lives, it carries λ from u to v.
//!
//! If it carries less, the arc would add to that, and (u, v) is a pair that suffers. If it carries λ,
//! then the arc crosses no cut below λ, so it adds nothing to any pair's flow up to λ.
//!
//! Under unit faults that is a single flow of λ + k.

use super::safety::Safety;
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{Damage, Fault, Model};
use crate::search::backward::{Ahead, Search};
use crate::search::scenarios::{Scenario, Scenarios, spared_for, stop_if};
use crate::search::view::{Guide, view, within};
use crate::support::{Error, Meter};

/// The arcs of an edge that must be tested. In an undirected graph, one says it all.
pub(crate) fn directions(model: &Model, arc: Arc) -> impl Iterator<Item = Arc> + use<> {
    model.both_ways(arc).take(if model.is_undirected { 1 } else { 2 })
}

/// One thread's workspace for the rule.
pub(crate) struct EdgeRule<'a> {
    model: &'a Model<'a>,
    /// By node of the model's network. No path leaves the ranks between those of its ends.
    ranks: &'a [u32],
    pub scenarios: Scenarios<'a>,
    ahead: Ahead,
    /// It holds in every subgraph that is asked about, without the edge in question.
    safety: Safety,
}

impl<'a> EdgeRule<'a> {
    /// Unless `safety` is unknown it learns from each answer, so the subgraph must only grow.
    pub fn new(model: &'a Model<'a>, ranks: &'a [u32], safety: Safety) -> Self {
        Self {
            model,
            ranks,
            scenarios: Scenarios::new(model),
            ahead: Ahead::new(&model.net),
            safety,
        }
    }

    /// Whether the edge of `arc` is known to be spare without any search.
    pub fn is_plainly_spare(&self, arc: Arc) -> bool {
        let tail = |arc| self.model.graph.network.tail(arc);
        directions(self.model, arc).all(|arc| self.safety.has(tail(arc), arc.head))
    }

    /// Whether `kept` needs the edge of `arc`, which it may have or not. If the search gives up, the
    /// answer means nothing.
    pub fn needs(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter) -> Result<bool, Error> {
        Ok(self.first_short(kept, arc, meter)?.is_some())
    }

    /// The pair that suffers without the edge, and the faults, if it is needed.
    pub fn shortfall(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Some((arc, mut failed)) = self.first_short(kept, arc, meter)? else { return Ok(None) };
        if self.model.has_unit_faults() {
            failed = self.faults_in_cut(kept, arc);
        }
        let source = Some(self.model.graph.network.tail(arc));
        Ok(Some(Scenario { source, target: arc.head, failed }))
    }

    /// The direction in which `kept` falls short without the edge and, for larger faults, when.
    fn first_short(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<(Arc, Vec<Fault>)>, Error> {
        let Self { model, ranks, scenarios, ahead, safety } = self;
        for arc in directions(model, arc) {
            let (source, target) = (model.graph.network.tail(arc), arc.head);
            if safety.has(source, target) {
                continue;
            }
            let (lowest, highest) = (ranks[source as usize], ranks[target as usize]);
            let is_between = |node: Node| (lowest..=highest).contains(&ranks[node as usize]);
            let edge = model.net.edge(arc);
            let is_open = |other: Arc| {
                model.net.edge(other) != edge
                    && is_between(other.head)
                    && is_between(model.net.tail(other))
            };
            let mut is_short = |search: &mut Search, damage: &Damage, flow| {
                let capacity = |other| if is_open(other) { damage.capacity(other) } else { 0 };
                let rest = view(capacity, |node| safety.has(source, node));
                let rest = within(kept.set(), &Guide::BreadthFirst, rest);
                let is_sink = |node| safety.has(node, target);
                search.fill_from((model.exit(source), ahead), &rest, is_sink, flow) < flow
            };
            let (failed, spares_groups);
            if model.has_unit_faults() {
                let Scenarios { search, damage, .. } = scenarios;
                search.start(target);
                (failed, spares_groups) =
                    (is_short(search, damage, model.full_budget()).then(Vec::new), false);
            } else {
                let spared = spared_for(&scenarios.damage, arc);
                spares_groups = spared.iter().any(|fault| matches!(fault, Fault::Group(_)));
                failed = scenarios.sparing(&spared, |scenarios| {
                    scenarios.walk(target, None, meter, |search, damage| {
                        stop_if(is_short(search, damage, model.flow))
                    })
                })?;
            }
            match failed {
                Some(failed) => return Ok(Some((arc, failed))),
                // The pair may not survive the loss of the arc's own group.
                None if spares_groups => {}
                None => safety.add(source, target),
            }
        }
        Ok(None)
    }

    /// Just enough units of a minimum cut between the ends of `arc` to leave less than λ.
    fn faults_in_cut(&mut self, kept: &Subgraph, arc: Arc) -> Vec<Fault> {
        let (model, search) = (self.model, &mut self.scenarios.search);
        let is_own = |other| model.net.edge(other) == model.net.edge(arc);
        let capacity = |other| if is_own(other) { 0 } else { kept.capacity(other) };
        search.start(arc.head);
        let flow =
            search.fill(&view(capacity, |node| node == model.net.tail(arc)), model.full_budget());
        let mut excess = (flow + 1).saturating_sub(model.flow);
        let taken = search.cut().map_while(|carry| {
            let units = carry.amount.min(excess);
            excess -= units;
            (units > 0).then(|| model.fault(carry.arc, units))
        });
        taken.collect()
    }
}
