//! Grows a preserver for every node under unit faults.
//!
//! A node is *strong* if it has λ + k paths from the sources, and *weak* otherwise.
//!
//! 1. One flame gives every node its level, up to λ + k. A strong node then has λ + k paths in the
//!    kept arcs, so no k faults take it below λ, and it needs nothing more.
//! 2. A weak node has a *choice* if its useful in-arcs exceed its budget. One without a choice keeps
//!    them all, as every preserver does.
//! 3. The others are settled by [`branch`](super::branch).
//!
//! By the cut rule the result is a preserver. Steps 1 and 3 add an arc only where the arcs so far
//! fall short, so a preserver comes back unchanged, apart from the nodes that step 3 gives up on.

use rayon::prelude::*;

use super::{branch, targets};
use crate::graph::{Dominators, Node, Subgraph};
use crate::promise::Model;
use crate::search::Survey;
use crate::search::flame::{Exactness, Grower, Level, Preference, Region, are_few, levels};
use crate::support::{Error, Progress, poll, tuning};

/// What [`grow`] found on its way.
pub(crate) struct Grown {
    pub survey: Survey,
    /// The nodes that it gave up on. They keep all their useful in-arcs.
    pub unsettled: Vec<Node>,
    pub work: u64,
}

/// Adds arcs to `kept` until it is a preserver for every node, and prefers cheap ones.
pub(crate) fn grow(
    model: &Model,
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<Grown, Error> {
    let (net, highest) = (&*model.net, tuning::HIGHEST_LEVEL.get());
    progress.stage("growing the flame", 0);
    poll(progress)?;
    let mut grower = Grower::new(net, kept.clone(), Preference::new(net, costs));
    let reached = || Region::reached(net, &model.sources);
    let (region, dominators) = match may_have_few_choices(model) {
        true => rayon::join(reached, || Some(Dominators::new(net, &model.sources))),
        false => (reached(), None),
    };
    let few = dominators.as_ref().and_then(|it| few_choices(model, &region, it));
    let (survey, weak) = match (dominators, few) {
        (Some(dominators), Some(few)) => {
            route_few(model, &mut grower, &region, dominators, few, progress)?
        }
        (dominators, _) => grow_everywhere(model, &mut grower, &region, dominators, progress)?,
    };

    let (mut open, mut high, mut unsettled) = (Vec::new(), Vec::new(), Vec::new());
    for node in weak {
        let (budget, mut useful) = (survey.budget(node), survey.useful(model, node));
        let has_all = grower.kept.in_degree(node) as usize == net.ins(node).len();
        if has_all || budget <= grower.scope.level(node).into() {
            continue;
        }
        match useful.try_fold(budget, |left, arc| left.checked_sub(net.capacity(arc))) {
            Some(_) => survey.useful(model, node).for_each(|arc| grower.kept.keep(arc)),
            None if budget > highest => high.push(node),
            None => open.push(node),
        }
    }
    if !open.is_empty() {
        grower.scope.guide_along(&survey.order);
        grower.scope.dominators = Some(&survey.dominators);
        unsettled = branch::settle(model, &survey, &mut grower, (region, open), progress)?;
    }
    let mut work = grower.search.work + net.size() as u64;
    kept.replace(grower.kept);
    if !high.is_empty() {
        // These budgets are beyond a flame, which adds one unit at a time.
        let allowance = tuning::HIGH_BUDGET_WORK_PER_ARC.times(net.arc_count());
        let allowance = tuning::HIGH_BUDGET_WORK.get() + allowance;
        let (unfinished, more) =
            targets::route(model, &survey, &high, kept, costs, allowance, progress)?;
        unsettled.extend(unfinished);
        work += more;
    }
    unsettled.iter().flat_map(|&node| survey.useful(model, node)).for_each(|arc| kept.keep(arc));
    Ok(Grown { survey, unsettled, work })
}

/// Grows the full flame of `region`. Returns the survey, and the nodes that may be weak.
fn grow_everywhere(
    model: &Model,
    grower: &mut Grower,
    region: &Region,
    dominators: Option<Dominators>,
    progress: &dyn Progress,
) -> Result<(Survey, Vec<Node>), Error> {
    let (net, order) = (&*model.net, region.nodes.clone());
    let (full, highest) = (model.full_budget(), tuning::HIGHEST_LEVEL.get());
    let top = full.min(highest) as Level;
    let exactness = match net.has_capacities() || full > highest {
        true => Exactness::All,
        false => {
            Exactness::WhereArcsCanGo { flow: model.flow as usize, faults: model.faults as usize }
        }
    };
    grower.grow(region, top, |_| top, exactness, progress)?;
    let weak: Vec<_> = net.nodes().filter(|&node| grower.scope.is_below(node, full)).collect();
    // The bound for links must know which arcs into strong nodes are useless too.
    let dominators = dominators.unwrap_or_else(|| match model.graph.has_links() {
        true => Dominators::new(net, &model.sources),
        false => Dominators::among(net, order.iter().chain(&model.sources).copied(), &weak),
    });
    let level = |node| u64::from(grower.scope.level(node));
    let survey = if model.flow > highest && order.iter().any(|&node| level(node) == highest) {
        let levels = levels(net, &model.sources, model.flow, progress)?;
        Survey::from_levels(model, order, dominators, |node| levels[node as usize])
    } else {
        Survey::from_levels(model, order, dominators, level)
    };
    Ok((survey, weak))
}

/// A graph, such as a road map, in which nearly every node must keep all its useful arcs.
struct FewChoices {
    /// By node: whether a single arc cuts it off. If not, its flow is at least 2.
    has_bridge: Vec<bool>,
    /// The nodes that may have a choice.
    choosers: Vec<Node>,
}

/// Whether the in-degrees alone suggest that few nodes have a choice.
fn may_have_few_choices(model: &Model) -> bool {
    let (net, budget) = (&*model.net, model.budget(2));
    let choosers = net.nodes().filter(|&node| net.ins(node).len() as u64 > budget);
    model.full_budget() <= tuning::HIGHEST_LEVEL.get()
        && are_few(net, choosers.count(), net.node_count())
}

/// Finds the nodes that may have a choice without any flow: the dominators tell levels up to 2.
fn few_choices(model: &Model, region: &Region, dominators: &Dominators) -> Option<FewChoices> {
    let net = &*model.net;
    let count = |node| net.tails(node).iter().filter(|&&it| dominators.is_useful(it, node)).count();
    let nodes = net.nodes().into_par_iter().with_min_len(tuning::NODES_PER_THREAD.count());
    let useful: Vec<_> = nodes.map(|node| count(node) as u32).collect();
    let reached = || region.nodes.iter().copied();
    let is_under_bridge = dominators.under(reached().filter(|&node| useful[node as usize] == 1));
    let mut has_bridge = vec![false; net.node_count()];
    reached().for_each(|node| has_bridge[node as usize] = is_under_bridge(node));
    let has_choice = |&node: &Node| {
        let flow = if has_bridge[node as usize] { 1 } else { 2 };
        u64::from(useful[node as usize]) > model.budget(flow)
    };
    let choosers: Vec<_> = reached().filter(has_choice).collect();
    are_few(net, choosers.len(), region.nodes.len()).then_some(FewChoices { has_bridge, choosers })
}

/// Keeps all useful arcs of the nodes that have no choice, and routes the others. Returns the
/// survey, and those others.
fn route_few(
    model: &Model,
    grower: &mut Grower,
    region: &Region,
    dominators: Dominators,
    FewChoices { has_bridge, choosers }: FewChoices,
    progress: &dyn Progress,
) -> Result<(Survey, Vec<Node>), Error> {
    let least_flow = |node: Node| if has_bridge[node as usize] { 1 } else { 2 };
    let mut survey = Survey::from_levels(model, region.nodes.clone(), dominators, least_flow);
    choosers.iter().for_each(|&node| grower.marks[node as usize] = true);
    for node in model.net.nodes() {
        if !std::mem::take(&mut grower.marks[node as usize]) {
            survey.useful(model, node).for_each(|arc| grower.kept.keep(arc));
        }
    }
    if !choosers.is_empty() {
        let top = model.full_budget() as Level;
        grower.scope.guide_along(&survey.order);
        grower.route_directly(region, &choosers, |_| top, None, progress)?;
    }
    for &node in &choosers {
        survey.flows[node as usize] = model.flow.min(grower.scope.level(node).into());
    }
    Ok((survey, choosers))
}
