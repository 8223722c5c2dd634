//! The flows that every preserver for pairs must carry.
//!
//! For all pairs, the edge rule says it of every cut: either all its live arcs are kept, or enough
//! of them for λ. A chosen pair keeps the flow that the graph gives it, up to its own λ.
//!
//! Both hold in each scenario. Where edges fail they also hold for λ + k with nothing failed, which
//! covers all scenarios of a cut in one row, and is tried first.
//!
//! A pair that has been looked at counts as served. If it is not, a row has been found for it already.

use std::ops::ControlFlow;

use super::gauge::{Gauge, is_whole};
use super::point::{Focus, Point, Row, RowFinder};
use crate::graph::{Arc, Subgraph};
use crate::promise::{Damage, Demand, Fault, Model, Strategy};
use crate::search::pairs::{Safety, directions};
use crate::search::{Scenario, Scenarios, Search, spared_for, stop_if, view};
use crate::support::{Error, Meter, tuning};

/// The workspace for finding these rows.
pub(crate) struct PairRows<'a> {
    model: &'a Model<'a>,
    /// It searches in the point.
    scenarios: Scenarios<'a>,
    /// For the flow that a chosen pair is owed.
    whole: Search<'a>,
}

/// A pair to look at, and under the edge rule the arc that it comes from.
type Case = (Demand, Option<Arc>);

impl<'a> PairRows<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, scenarios: Scenarios::new(model), whole: Search::new(&model.net) }
    }

    /// Adds the rows of one family: that with nothing failed, or that of the scenarios.
    fn find_in(
        &mut self,
        by_scenarios: bool,
        (point, depth): (&mut Point, usize),
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { model, scenarios, whole } = self;
        let (cases, hub) = cases(model, point);
        let mut safety =
            if by_scenarios { Safety::new(model, hub) } else { Safety::without_faults(model, hub) };
        scenarios.search.work += model.net.size() as u64;
        for (Demand { mut source, mut target, flow }, arc) in cases {
            if safety.has(source, target) || scenarios.search.gave_up() || whole.gave_up() {
                continue;
            }
            let spared = arc.map_or(Vec::new(), |arc| spared_for(&scenarios.damage, arc));
            let spared = [&spared[..], &[Fault::Node(source), Fault::Node(target)]].concat();
            if safety.is_better_reversed(source, target) {
                (source, target) = (target, source);
            }
            let (before, start) = (rows.len(), model.exit(source));
            // It may not survive the loss of the arc's own group.
            let mut is_safe =
                !by_scenarios || !spared.iter().any(|it| matches!(it, Fault::Group(_)));
            let mut look = |search: &mut Search, damage: &Damage, most: u64| {
                let capacity = |arc| damage.capacity(arc);
                let is_source = |node| node == start || safety.has(source, node);
                let mut gauge = Gauge { target, flow: most, capacity, is_source };
                if gauge.is_met(search, point) {
                    search.stop_if_reserved(model, search.value());
                    return ControlFlow::Continue(());
                }
                if arc.is_none() {
                    whole.start(target);
                    gauge.flow = whole.fill(&view(capacity, is_source), most);
                    is_safe &= gauge.flow == most;
                }
                let first = rows.len();
                if !whole.gave_up() && (gauge.flow == most || !gauge.is_met(search, point)) {
                    gauge.add_rows(
                        &model.net,
                        search,
                        point,
                        if by_scenarios { 1 } else { depth },
                        rows,
                    );
                }
                for Row { terms, need } in &mut rows[first..] {
                    *need = terms
                        .iter()
                        .fold(0, |sum: u64, term| sum.saturating_add(term.1))
                        .min(*need);
                }
                stop_if(
                    rows.len() - before >= tuning::SCENARIO_ROWS.count()
                        || whole.gave_up()
                        || search.gave_up(),
                )
            };
            if by_scenarios {
                scenarios.sparing(&spared, |scenarios| {
                    scenarios.walk(target, None, meter, |search, damage| {
                        look(search, damage, damage.with_reserve(flow))
                    })
                })?;
            } else {
                _ = look(
                    &mut scenarios.search,
                    &scenarios.damage,
                    flow.saturating_add(model.faults),
                );
            }
            if is_safe {
                safety.add(source, target);
            }
            meter.poll_often()?;
        }
        Ok(())
    }
}

/// The pairs that `point` may fail, and a hub among their nodes.
fn cases<'m>(
    model: &'m Model,
    point: &Point,
) -> (Box<dyn Iterator<Item = Case> + 'm>, Option<u32>) {
    if let Strategy::PairByPair(demands) = &model.strategy {
        return (Box::new(demands.iter().map(|demand| (demand, None))), demands.first_source());
    }
    let net = &model.graph.network;
    let open = net.arcs().filter(|&arc| model.is_first(arc) && !is_whole(point.share(arc)));
    let mut arcs: Vec<_> = open.flat_map(|arc| directions(model, arc)).collect();
    // The ends of an arc that the point uses are close in it.
    arcs.sort_by_key(|&arc| point.share(arc) == 0);
    let hub = arcs.first().map(|arc| arc.head);
    let case = |arc: Arc| {
        (Demand { source: net.tail(arc), target: arc.head, flow: model.flow }, Some(arc))
    };
    (Box::new(arcs.into_iter().map(case)), hub)
}

impl RowFinder for PairRows<'_> {
    fn find(
        &mut self,
        point: &mut Point,
        focus: Focus,
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (model, before) = (self.model, rows.len());
        if focus.targets.is_some() {
            return Ok(());
        }
        self.scenarios.search.allow(focus.allowance);
        self.whole.allow(focus.allowance);
        if model.edges_fail_or_units() {
            self.find_in(false, (point, focus.depth), rows, meter)?;
        }
        let is_all_said = model.faults == 0
            || model.has_unit_faults() && matches!(model.strategy, Strategy::EdgeRule);
        if rows.len() == before && !is_all_said {
            self.find_in(true, (point, focus.depth), rows, meter)?;
        }
        Ok(())
    }

    fn for_breach(&mut self, kept: &Subgraph, scenario: &Scenario) -> Option<Row> {
        let Self { model, scenarios: Scenarios { damage, .. }, whole } = self;
        let (source, target) = (scenario.source?, scenario.target);
        scenario.failed.iter().for_each(|&fault| damage.push(fault));
        let (capacity, is_source) = (|arc| damage.capacity(arc), |node| node == model.exit(source));
        whole.allow(u64::MAX);
        whole.start(target);
        let flow = whole.fill(&view(capacity, is_source), model.flow_between(source, target));
        let row = Gauge { target, flow, capacity, is_source }.for_subgraph(&model.net, whole, kept);
        while damage.pop().is_some() {}
        row
    }

    fn work(&self) -> u64 {
        self.scenarios.search.work + self.whole.work
    }
}
