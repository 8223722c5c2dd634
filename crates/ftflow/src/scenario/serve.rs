//! Serves one node after another, and keeps the arcs that their flows take.

use std::collections::BTreeMap;

use super::queue::Queue;
use super::reach::Reach;
use super::route::Router;
use super::walk::Walk;
use super::{Scenario, stop_if};
use crate::flame::levels_without;
use crate::model::Model;
use crate::progress::Meter;
use crate::repair::Survey;
use crate::search::Search;
use crate::subgraph::Subgraph;
use crate::{Error, Fault, Node, Progress};

/// The work spent on showing that a node is safe, when nothing else is asked of it.
const SAFETY_ALLOWANCE: u64 = 20_000;

/// How deep cases may nest.
const MOST_CASES: usize = 8;

/// By node: the flow that it is known to get whatever fails.
pub(super) fn sure_flows(model: &Model) -> Vec<u64> {
    model.is_source.iter().map(|&is_source| if is_source { u64::MAX } else { 0 }).collect()
}

/// Adds arcs to `kept` until it serves `nodes` under unit faults. Returns those that it had not
/// come to when the work passed `allowance`.
pub(crate) fn serve_units(
    model: &Model,
    survey: &Survey,
    nodes: &[Node],
    (kept, costs): (&mut Subgraph, Option<&[f64]>),
    allowance: u64,
    progress: &dyn Progress,
) -> Result<Vec<Node>, Error> {
    let mut queue = Queue::new(model, &survey.order, Some(nodes));
    let meter = &Meter::new(progress, "routing round failures", queue.len);
    let (mut search, mut reach) = (Search::new(&model.net), Reach::new(model));
    search.deadline = allowance;
    let mut sure = sure_flows(model);
    while let Some(node) = queue.pop() {
        let budget = survey.budget(node);
        let router = Router { model, survey, costs, sure: &sure, least: budget, node };
        let mut least = None;
        let stopped = reach.run(&mut search, node, budget, meter, |search, reach, left| {
            router.fill(search, kept, |arc| reach.capacity(arc), left);
            least.get_or_insert(search.value());
            !search.gave_up()
        })?;
        if stopped.is_some() {
            return Ok([node].into_iter().chain(std::iter::from_fn(|| queue.pop())).collect());
        }
        // Faults are counted in the budgets, so here a node is as safe as it has paths.
        sure[node as usize] = least.unwrap_or(0);
        if least == Some(budget) {
            queue.now_safe(node, survey.flows[node as usize]);
        }
        meter.advance(1);
    }
    Ok(Vec::new())
}

/// Takes every target through the scenarios that matter to it.
pub(crate) struct Server<'a, 'k> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    kept: &'a mut Subgraph<'k>,
    costs: Option<&'a [f64]>,
    /// Whether to stop at the first scenario that takes a new arc.
    only_checks: bool,
    walk: Walk<'a>,
    /// By node: whether it gets all of λ whatever fails.
    pub safe: Vec<bool>,
}

impl<'a, 'k> Server<'a, 'k> {
    pub fn new(
        model: &'a Model<'a>,
        survey: &'a Survey,
        kept: &'a mut Subgraph<'k>,
        costs: Option<&'a [f64]>,
        only_checks: bool,
    ) -> Self {
        let safe = vec![false; model.net.node_count()];
        Self { model, survey, kept, costs, only_checks, walk: Walk::new(model), safe }
    }

    /// Adds arcs until every target is served, or else returns a scenario that would need one.
    pub fn run(&mut self, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        let Self { model, survey, .. } = *self;
        let queue = Queue::new(model, &survey.order, model.targets.as_deref());
        let meter = Meter::new(progress, "trying failures", queue.len);
        self.case(queue, &survey.flows, sure_flows(model), &meter)
    }

    /// Serves `queue` in the scenarios that have the faults applied so far, which leave `flows`.
    ///
    /// A fault near the sources hurts every node, so that none is safe and all searches are long.
    /// Once one has cost much, the scenarios with it become a case of their own. In that case and
    /// in the rest, nodes can be safe again.
    fn case(
        &mut self,
        mut queue: Queue<'a>,
        flows: &[u64],
        mut sure: Vec<u64>,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Self { model, .. } = *self;
        let depth = self.walk.damage.failed.len();
        let enough = 5_000 + 2 * (model.net.node_count() + model.net.arc_count()) as u64;
        let (mut blame, mut ruled_out) = (BTreeMap::new(), Vec::new());
        while let Some(node) = queue.pop() {
            let flow = flows[node as usize];
            if flow > 0 && !self.walk.damage.failed.contains(&Fault::Node(node)) {
                let (least, broken) = self.serve(node, flow, &sure, &mut blame, meter)?;
                if let Some(faults) = broken {
                    return Ok(Some((node, faults)));
                }
                sure[node as usize] = least;
                self.safe[node as usize] =
                    least == model.flow && depth == 0 && ruled_out.is_empty();
                if least == flow {
                    queue.now_safe(node, flow);
                }
            }
            meter.advance(usize::from(depth == 0));
            meter.poll()?;
            if blame.get(&None).is_some_and(|&total| total > enough) && depth < MOST_CASES {
                let whole = |(fault, _): &(Option<Fault>, u64)| {
                    !matches!(fault, None | Some(Fault::Units(..)))
                };
                let worst = std::mem::take(&mut blame)
                    .into_iter()
                    .filter(whole)
                    .max_by_key(|&(_, work)| work);
                let Some((Some(fault), _)) = worst.filter(|&(_, work)| work > enough / 2) else {
                    continue;
                };
                self.walk.damage.push(fault);
                let damage = &self.walk.damage;
                let flows = levels_without(
                    &model.net,
                    &model.sources,
                    |arc| damage.capacity(arc) == 0,
                    model.flow,
                    meter.progress,
                )?;
                if let Some(broken) = self.case(queue.clone(), &flows, sure.clone(), meter)? {
                    return Ok(Some(broken));
                }
                self.walk.damage.pop();
                *self.walk.damage.protected(fault) = true;
                ruled_out.push(fault);
            }
        }
        ruled_out.into_iter().for_each(|fault| *self.walk.damage.protected(fault) = false);
        Ok(None)
    }

    /// Returns the least flow that `node` is shown to get, and the faults that stopped a check.
    /// Charges the work of scenarios that lower the flow to their faults, and in all to `None`.
    fn serve(
        &mut self,
        node: Node,
        flow: u64,
        sure: &[u64],
        blame: &mut BTreeMap<Option<Fault>, u64>,
        meter: &Meter,
    ) -> Result<(u64, Option<Vec<Fault>>), Error> {
        let Self { model, survey, costs, only_checks, ref mut kept, ref mut walk, .. } = *self;
        let router = Router { model, survey, costs, sure, least: flow, node };
        let (depth, deadline) = (walk.damage.failed.len(), walk.search.work + SAFETY_ALLOWANCE);
        let (mut least, mut is_broken) = (flow, false);
        let stopped = walk.run(node, None, meter, |search, damage| {
            let before = search.work;
            is_broken = router.fill(search, kept, |arc| damage.capacity(arc), flow) && only_checks;
            least = least.min(search.value());
            if search.value() < flow && search.work - before > 256 {
                for fault in damage.failed[depth..].iter().copied().map(Some).chain([None]) {
                    *blame.entry(fault).or_default() += search.work - before;
                }
            }
            // A node that has all its arcs is served, whatever the other scenarios would show.
            let has_all =
                || model.targets.is_none() && survey.useful(model, node).all(|arc| kept.has(arc));
            stop_if(is_broken || (least < flow || search.work > deadline) && has_all())
        })?;
        Ok((if stopped.is_some() { 0 } else { least }, stopped.filter(|_| is_broken)))
    }
}
