//! Grows a preserver for every node under unit faults.
//!
//! A node is *strong* if it has λ + k paths from the sources, and *weak* otherwise.
//!
//! 1. One flame gives every node its level, up to λ + k. A strong node then has λ + k paths in the
//!    kept arcs, so no k faults take it below λ, and it needs nothing more.
//! 2. A node has a *choice* if its useful in-arcs hold its budget even without the narrowest. One
//!    without a choice keeps them all, as every preserver does.
//! 3. Levels too high for a flame are only measured in step 1, and then routed for the nodes that have
//!    a choice. That gives the others theirs too. If one fell short, a dropped arc would cross its
//!    minimum cut with the largest far side. But that side holds the far side of a minimum cut of
//!    the arc's head, which has its level and so has kept all of that cut.
//! 4. The weak nodes with a choice are settled by [`branch`](super::branch), unless
//!    [`trees`](super::trees) show that they need every arc.
//!
//! By the cut rule the result is a preserver. An arc is added only where the arcs so far fall short,
//! so a preserver comes back unchanged, unless step 4 gives up on a node or serves it through a hub.

use rayon::prelude::*;

use super::branch;
use super::trees::Trees;
use crate::graph::{Dominators, Node, Subgraph};
use crate::promise::Model;
use crate::search::Survey;
use crate::search::flame::{Exactness, Grower, Level, Preference, Region, are_few, flame_top};
use crate::support::{Error, Progress, both, poll, tuning};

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
    let Begun { region, survey, mut grower, open, mut high } = begin(model, kept, costs, progress)?;
    if !open.is_empty() || !high.is_empty() {
        grower.scope.guide_along(&survey.order);
        grower.scope.dominators = Some(&survey.dominators);
    }
    if !high.is_empty() {
        progress.stage("routing large flows", 0);
        high.sort_unstable_by_key(|&node| grower.scope.guide.height(node));
        grower.route_measured(&region, &high, progress)?;
    }
    let mut unsettled = Vec::new();
    if !open.is_empty() {
        unsettled = branch::settle(model, &survey, &mut grower, (region, open), progress)?;
    }
    let work = grower.search.work + model.net.size() as u64;
    kept.replace(grower.kept);
    unsettled.iter().flat_map(|&node| survey.useful(model, node)).for_each(|arc| kept.keep(arc));
    Ok(Grown { survey, unsettled, work })
}

/// The survey that [`grow`] would make, without its branching.
pub(crate) fn survey(model: &Model, progress: &dyn Progress) -> Result<Survey, Error> {
    Ok(begin(model, &model.empty(), None, progress)?.survey)
}

/// What is left once every node has its level, and those that need all their arcs have them.
struct Begun<'a> {
    grower: Grower<'a>,
    region: Region,
    survey: Survey,
    /// The weak nodes with a choice.
    open: Vec<Node>,
    /// The nodes with a choice whose level is measured, but not routed.
    high: Vec<Node>,
}

/// Steps 1 and 2, and the test for trees.
fn begin<'a>(
    model: &'a Model,
    kept: &Subgraph<'a>,
    costs: Option<&'a [f64]>,
    progress: &dyn Progress,
) -> Result<Begun<'a>, Error> {
    let net = &*model.net;
    progress.stage("growing the flame", 0);
    poll(progress)?;
    let is_large = net.arc_count() >= tuning::EDGES_FOR_TWO_THREADS.count();
    let workspace = || Grower::new(net, kept.clone(), Preference::new(net, costs));
    let ((region, mut grower), dominators) = both(
        is_large,
        || both(is_large, || Region::reached(net, &model.sources), workspace),
        || may_have_few_choices(model).then(|| Dominators::new(net, &model.sources)),
    );
    let few = dominators.as_ref().and_then(|it| few_choices(model, &region, it));
    let Measured { mut survey, nodes, top } = match (dominators, few) {
        (Some(dominators), Some(few)) => {
            route_few(model, &mut grower, &region, dominators, few, progress)?
        }
        (dominators, _) => grow_everywhere(model, &mut grower, &region, dominators, progress)?,
    };

    let (mut open, mut high) = (Vec::new(), Vec::new());
    for node in nodes {
        let (level, budget) = (grower.scope.level(node), survey.budget(node));
        let has_all = grower.kept.in_degree(node) as usize == net.ins(node).len();
        if has_all || budget <= level.min(top) {
            continue;
        }
        if !has_choice(model, &survey, node) {
            survey.useful(model, node).for_each(|arc| grower.kept.keep(arc));
            continue;
        }
        high.extend((level > top).then_some(node));
        open.extend((level < budget).then_some(node));
    }
    if !open.is_empty() && !net.has_capacities() {
        let mut trees = Trees::new(model, &survey);
        let mut need_all: Vec<_> = open
            .extract_if(.., |node| trees.need_all(*node, |it| grower.scope.level(it)))
            .collect();
        let arcs = need_all.iter().flat_map(|&node| survey.useful(model, node));
        arcs.for_each(|arc| grower.kept.keep(arc));
        need_all.sort_unstable();
        survey.need_all = need_all;
    }
    Ok(Begun { grower, region, survey, open, high })
}

/// Whether the useful arcs into `node` hold its budget even without the narrowest.
fn has_choice(model: &Model, survey: &Survey, node: Node) -> bool {
    let widths = survey.useful(model, node).map(|arc| model.net.capacity(arc));
    let (total, narrowest) =
        widths.fold((0, u64::MAX), |(total, least), it| (total + u128::from(it), least.min(it)));
    total >= u128::from(survey.budget(node)) + u128::from(narrowest)
}

/// What is known once the grower has the levels.
struct Measured {
    survey: Survey,
    /// The nodes that may need more arcs.
    nodes: Vec<Node>,
    /// Up to this, the kept arcs bring each of those its level.
    top: Level,
}

/// Grows the flame of `region`, and measures the levels above it.
fn grow_everywhere(
    model: &Model,
    grower: &mut Grower,
    region: &Region,
    dominators: Option<Dominators>,
    progress: &dyn Progress,
) -> Result<Measured, Error> {
    let (net, order, full) = (&*model.net, region.nodes.clone(), model.full_budget());
    let is_high = flame_top(net, full) < full;
    let exactness = match net.has_capacities() || is_high {
        true => Exactness::All,
        false => {
            Exactness::WhereArcsCanGo { flow: model.flow as usize, faults: model.faults as usize }
        }
    };
    // The bound for links must know which arcs into strong nodes are useless too.
    let needs_all = model.graph.has_links() || is_high;
    let mut measure = || grower.measure(region, full, exactness, progress);
    let (top, dominators) = match dominators {
        None if needs_all => rayon::join(measure, || Some(Dominators::new(net, &model.sources))),
        known => (measure(), known),
    };
    let (top, scope) = (top?, &grower.scope);
    let may_need_more = |&node: &Node| scope.has(node) && scope.level(node).min(top) < full;
    let nodes: Vec<_> = net.nodes().filter(may_need_more).collect();
    let dominators = dominators.unwrap_or_else(|| {
        Dominators::among(net, order.iter().chain(&model.sources).copied(), &nodes)
    });
    let survey = Survey::from_levels(model, order, dominators, |node| scope.level(node));
    Ok(Measured { survey, nodes, top })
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
    let count = |node| dominators.count_useful(net, node, usize::MAX);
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

/// Keeps all useful arcs of the nodes that have no choice, and routes the others.
fn route_few(
    model: &Model,
    grower: &mut Grower,
    region: &Region,
    dominators: Dominators,
    FewChoices { has_bridge, choosers }: FewChoices,
    progress: &dyn Progress,
) -> Result<Measured, Error> {
    let least_flow = |node: Node| if has_bridge[node as usize] { 1 } else { 2 };
    let mut survey = Survey::from_levels(model, region.nodes.clone(), dominators, least_flow);
    choosers.iter().for_each(|&node| grower.marks[node as usize] = true);
    for node in model.net.nodes() {
        if !std::mem::take(&mut grower.marks[node as usize]) {
            survey.useful(model, node).for_each(|arc| grower.kept.keep(arc));
        }
    }
    let top = model.full_budget();
    if !choosers.is_empty() {
        grower.scope.guide_along(&survey.order);
        grower.route_directly(region, &choosers, |_| top, None, progress)?;
    }
    for &node in &choosers {
        survey.flows[node as usize] = model.flow.min(grower.scope.level(node));
    }
    Ok(Measured { survey, nodes: choosers, top })
}
