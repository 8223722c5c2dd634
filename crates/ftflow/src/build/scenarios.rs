//! Serves one node after another under any family of faults.
//!
//! Each target is routed in every [scenario](Scenarios) that matters to it, with as much flow as the
//! whole graph allows there, and the arcs of those flows are kept. That is the promise itself. Three
//! shortcuts keep the searches local:
//!
//! - A node acts as a source for flows up to its sure flow. It is *safe* if that is all of λ.
//! - If every node is a target, one that has all its useful in-arcs needs no routing. Were it short
//!   of flow, a dropped arc would cross its minimum cut, and that arc's head would be short too.
//! - A fault near the sources hurts every node, so that none is safe and all searches are long. Once
//!   one has cost much, the scenarios with it become a *case* of their own. In that case and in the
//!   rest, nodes can be sure of their flow again.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;

use super::router::Router;
use crate::graph::{Node, Subgraph};
use crate::promise::{Fault, Model};
use crate::search::flame::levels_without;
use crate::search::{Guide, Queue, Scenario, Scenarios, Survey, stop_if, view, within};
use crate::support::{Error, Meter, Progress, Quiet, tuning};

/// Adds arcs to `kept` until it serves every target. Returns, by node, whether its flows showed that
/// the whole graph keeps it safe; and the work.
pub(crate) fn grow(
    model: &Model,
    survey: &Survey,
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<(Vec<bool>, u64), Error> {
    let mut server = Server::new(model, survey, kept, Purpose::Grow(costs));
    server.run(progress)?;
    Ok((server.safe, server.scenarios.search.work))
}

/// The first scenario in which [`grow`] would add an arc to `kept`, which then breaks the promise.
pub(crate) fn first_shortfall(
    model: &Model,
    survey: &Survey,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    Server::new(model, survey, &mut kept.clone(), Purpose::Check).run(progress)
}

#[derive(Clone, Copy)]
enum Purpose<'a> {
    /// With these costs.
    Grow(Option<&'a [f64]>),
    Check,
}

/// The work of long searches that fell short, charged to the faults of their scenarios.
#[derive(Default)]
struct Charges {
    by_fault: BTreeMap<Fault, u64>,
    /// The highest of those charges.
    worst: Option<(u64, Fault)>,
}

impl Charges {
    fn add(&mut self, faults: &[Fault], work: u64) {
        // A single unit of an edge makes no case, since the edge can lose more.
        for &fault in faults.iter().filter(|fault| !matches!(fault, Fault::Units(..))) {
            let charge = self.by_fault.entry(fault).or_default();
            *charge += work;
            self.worst = self.worst.max(Some((*charge, fault)));
        }
    }

    /// Starts afresh once a fault has been charged more than `enough`, and returns that fault.
    fn take_worst(&mut self, enough: u64) -> Option<Fault> {
        let (_, fault) = self.worst.filter(|&(work, _)| work > enough)?;
        *self = Self::default();
        Some(fault)
    }
}

/// How a target has fared.
enum Routed {
    /// It is served, and sure of this flow.
    Served(u64),
    /// A check has found it short after these faults.
    Short(Vec<Fault>),
}

struct Server<'a, 'k> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    kept: &'a mut Subgraph<'k>,
    purpose: Purpose<'a>,
    scenarios: Scenarios<'a>,
    safe: Vec<bool>,
}

impl<'a, 'k> Server<'a, 'k> {
    fn new(
        model: &'a Model<'a>,
        survey: &'a Survey,
        kept: &'a mut Subgraph<'k>,
        purpose: Purpose<'a>,
    ) -> Self {
        let safe = vec![false; model.net.node_count()];
        Self { model, survey, kept, purpose, scenarios: Scenarios::new(model), safe }
    }

    fn run(&mut self, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        let Self { model, survey, .. } = *self;
        let queue = Queue::new(model, &survey.order, model.targets.as_deref());
        let meter = Meter::new(progress, "trying failures", queue.len);
        self.case(queue, &survey.flows, model.sure_flows(), &meter)
    }

    /// Serves `queue` in the scenarios that have the faults applied so far, which leave `flows`.
    fn case(
        &mut self,
        mut queue: Queue<'a>,
        flows: &[u64],
        mut sure: Vec<u64>,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Self { model, .. } = *self;
        let depth = self.scenarios.damage.failed().len();
        let enough = tuning::CASE_WORK.get() + tuning::CASE_PASSES.times(model.net.size());
        let (mut charges, mut done_as_cases) = (Charges::default(), Vec::new());
        while let Some(target) = queue.pop() {
            let flow = flows[target as usize];
            if flow > 0 && !self.scenarios.damage.failed().contains(&Fault::Node(target)) {
                let least = match self.route(target, flow, &sure, &mut charges, meter)? {
                    Routed::Served(least) => least,
                    Routed::Short(failed) => {
                        return Ok(Some(Scenario { source: None, target, failed }));
                    }
                };
                sure[target as usize] = least;
                let saw_all_scenarios = depth == 0 && done_as_cases.is_empty();
                self.safe[target as usize] = least == model.flow && saw_all_scenarios;
                if least == flow {
                    queue.now_safe(target, flow);
                }
            }
            meter.advance(usize::from(depth == 0));
            meter.poll()?;
            if depth < tuning::CASE_DEPTH.count()
                && let Some(fault) = charges.take_worst(enough)
            {
                let damage = &mut self.scenarios.damage;
                damage.push(fault);
                let has_failed = |arc| damage.capacity(arc) == 0;
                let Model { net, sources, flow, .. } = model;
                let flows =
                    levels_without(net, sources, has_failed, *flow, &Quiet(meter.progress))?;
                if let Some(short) = self.case(queue.clone(), &flows, sure.clone(), meter)? {
                    return Ok(Some(short));
                }
                self.scenarios.damage.pop();
                self.scenarios.bar(fault, true);
                done_as_cases.push(fault);
            }
        }
        done_as_cases.into_iter().for_each(|fault| self.scenarios.bar(fault, false));
        Ok(None)
    }

    /// Routes `target`, which is owed `flow` before any further faults.
    fn route(
        &mut self,
        target: Node,
        flow: u64,
        sure: &[u64],
        charges: &mut Charges,
        meter: &Meter,
    ) -> Result<Routed, Error> {
        let Self { model, survey, purpose, ref mut kept, ref mut scenarios, .. } = *self;
        let costs = if let Purpose::Grow(costs) = purpose { costs } else { None };
        let router = Router { model, survey: Some(survey), costs, sure, target, owed: flow };
        let depth = scenarios.damage.failed().len();
        let deadline = scenarios.search.work + tuning::SAFETY_WORK.get();
        let has_all = |kept: &Subgraph| {
            model.targets.is_none() && survey.useful(model, target).all(|arc| kept.has(arc))
        };
        if has_all(kept) && scenarios.strike(target, survey.useful(model, target)).1 < flow {
            return Ok(Routed::Served(0));
        }
        let (mut least, mut is_short) = (flow, false);
        let stopped = scenarios.walk_with_surplus(target, meter, |search, damage, surplus| {
            let before = search.work;
            let has_added = router.fill(search, kept, |arc| damage.capacity(arc), flow);
            is_short = has_added && matches!(purpose, Purpose::Check);
            let owed = search.value().min(flow);
            least = least.min(owed);
            if owed < flow && search.work - before > tuning::LONG_SEARCH.get() {
                charges.add(&damage.failed()[depth..], search.work - before);
            }
            stop_if(is_short || (least < flow || search.work > deadline) && has_all(kept))?;
            if owed == flow {
                let capacity = |arc| damage.capacity(arc).min(flow);
                let own = view(capacity, |node| sure[node as usize] >= flow);
                search.seek_surplus(&within(kept.set(), &Guide::BreadthFirst, own), flow, surplus);
            }
            Continue(owed)
        })?;
        Ok(match stopped {
            Some(failed) if is_short => Routed::Short(failed),
            Some(_) => Routed::Served(0),
            None => Routed::Served(least),
        })
    }
}
