//! Grows a subgraph into a preserver.

use rayon::prelude::*;

use crate::branch::Branching;
use crate::dominators::Dominators;
use crate::flame::{Flame, HIGHEST, Level, Region, levels};
use crate::model::Model;
use crate::progress::{Meter, poll};
use crate::scenario::{Server, serve_units};
use crate::search::{Search, view};
use crate::subgraph::Subgraph;
use crate::{Error, Node, Progress};

/// What is known of a model, whatever is kept.
pub(crate) struct Survey {
    /// What the sources reach, in breadth-first order and without them.
    pub order: Vec<Node>,
    pub dominators: Dominators,
    /// By node: its flow without faults, capped at λ; 0 for the sources. It may be given too low for
    /// a node whose useful in-arcs fit into its budget even so.
    pub flows: Vec<u64>,
    pub faults: u64,
    /// By node, or empty: whether it is known to get all of λ whatever fails.
    pub safe: Vec<bool>,
}

impl Survey {
    fn of(model: &Model, order: Vec<Node>, dominators: Dominators, flows: Vec<u64>) -> Self {
        Self { order, dominators, flows, faults: model.faults, safe: Vec::new() }
    }

    pub fn new(model: &Model, progress: &dyn Progress) -> Result<Self, Error> {
        let (net, sources) = (&*model.net, &model.sources);
        progress.stage("measuring flows", 0);
        let (dominators, levels) = rayon::join(
            || Dominators::new(net, sources),
            || levels(net, sources, model.flow, progress),
        );
        let (order, levels) = (Region::reached(net, sources).nodes, levels?);
        let flows = flows(model, &order, |node| levels[node as usize]);
        Ok(Self::of(model, order, dominators, flows))
    }

    /// A survey that knows the flows of `nodes` alone, and takes them from `kept`.
    pub fn within(model: &Model, kept: &Subgraph, nodes: Vec<Node>) -> Self {
        let mut search = Search::new(&model.net);
        let mut flows = vec![0; model.net.node_count()];
        for node in nodes.into_iter().filter(|&node| !model.is_source[node as usize]) {
            search.start(node);
            let kept = view(|arc, _| kept.capacity(arc), |node| model.is_source[node as usize]);
            flows[node as usize] = search.fill(&kept, model.flow);
        }
        let dominators = Dominators::new(&model.net, &model.sources);
        Self::of(model, Vec::new(), dominators, flows)
    }

    /// The budget of `node`; 0 for the sources and what they do not reach.
    #[inline]
    pub fn budget(&self, node: Node) -> u64 {
        match self.flows[node as usize] {
            0 => 0,
            flow => flow.saturating_add(self.faults),
        }
    }

    /// Whether `arc` can ever bring flow to `head`.
    #[inline]
    pub fn is_useful(&self, model: &Model, arc: usize, head: Node) -> bool {
        !model.is_source[head as usize] && self.dominators.is_useful(model.net.tail[arc], head)
    }

    /// The useful arcs into `node`.
    #[inline]
    pub fn useful(&self, model: &Model, node: Node) -> impl Iterator<Item = usize> + Clone {
        model.net.ins(node).filter(move |&arc| self.is_useful(model, arc, node))
    }
}

fn flows(model: &Model, order: &[Node], level: impl Fn(Node) -> u64) -> Vec<u64> {
    let mut flows = vec![0; model.net.node_count()];
    order.iter().for_each(|&node| flows[node as usize] = level(node).min(model.flow));
    flows
}

/// What [`repair`] found.
pub(crate) struct Repair {
    pub survey: Survey,
    /// The nodes that it gave up on. They keep all their useful in-arcs.
    pub unsettled: Vec<Node>,
}

/// Adds arcs to `kept` until it is a preserver for every node, and prefers cheap ones.
///
/// Apart from those of unsettled nodes, it adds an arc only where the arcs so far fall short.
pub(crate) fn repair<'a>(
    model: &'a Model,
    kept: &mut Subgraph<'a>,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<Repair, Error> {
    if !model.has_unit_faults {
        let mut survey = Survey::new(model, progress)?;
        let mut server = Server::new(model, &survey, kept, costs, false);
        server.run(progress)?;
        survey.safe = server.safe;
        return Ok(Repair { survey, unsettled: Vec::new() });
    }
    let net = &*model.net;
    progress.stage("growing the flame", 0);
    poll(progress)?;
    let mut flame = Flame::new(net, kept.clone());
    flame.state.choose_by(costs);
    let reached = || Region::reached(net, &model.sources);
    let (region, dominators) = match may_have_few_choices(model) {
        true => rayon::join(reached, || Some(Dominators::new(net, &model.sources))),
        false => (reached(), None),
    };
    let few = dominators.as_ref().and_then(|dominators| few_choices(model, &region, dominators));
    let (survey, mut open) = match (dominators, few) {
        (Some(dominators), Some((flows, open))) => {
            let mut survey = Survey::of(model, region.nodes.clone(), dominators, flows);
            serve_few(model, &mut flame, &region, &mut survey, &open, progress)?;
            (survey, open)
        }
        (dominators, _) => grow_everywhere(model, &mut flame, &region, dominators, progress)?,
    };

    let (mut high, mut unsettled) = (Vec::new(), Vec::new());
    open.retain(|&node| {
        let (budget, state) = (survey.budget(node), &mut flame.state);
        if budget <= state.level(node).into()
            || state.kept.in_degree(node) as usize == net.ins(node).len()
        {
            return false;
        }
        let has_choice = survey
            .useful(model, node)
            .map(|arc| net.cap(arc))
            .try_fold(budget, u64::checked_sub)
            .is_none();
        if !has_choice {
            survey.useful(model, node).for_each(|arc| state.kept.keep(arc, node));
        } else if budget > HIGHEST {
            high.push(node);
        }
        has_choice && budget <= HIGHEST
    });
    if !open.is_empty() {
        flame.state.rank(&survey.order);
        flame.state.dominators = Some(&survey.dominators);
        let meter = &Meter::new(progress, "settling weak nodes", open.len());
        let mut branching = Branching {
            net,
            flame: &mut flame,
            survey: &survey,
            waiting: vec![false; net.node_count()],
            meter,
        };
        unsettled.extend(branching.settle(region, open)?);
    }
    kept.copy(flame.state.kept);
    if !high.is_empty() {
        // These budgets are beyond a flame, which adds one unit at a time.
        let allowance = 100_000_000 + 2000 * net.arc_count() as u64;
        unsettled.extend(serve_units(model, &survey, &high, (kept, costs), allowance, progress)?);
    }
    for &node in &unsettled {
        survey.useful(model, node).for_each(|arc| kept.keep(arc, node));
    }
    Ok(Repair { survey, unsettled })
}

/// Grows the full flame of `region`. Returns the survey, and the weak nodes.
fn grow_everywhere(
    model: &Model,
    flame: &mut Flame,
    region: &Region,
    dominators: Option<Dominators>,
    progress: &dyn Progress,
) -> Result<(Survey, Vec<Node>), Error> {
    let (net, order) = (&*model.net, region.nodes.clone());
    let full = model.budget(u64::MAX);
    let top = full.min(HIGHEST) as Level;
    flame.state.enough = (net.capacity.is_empty() && full <= HIGHEST)
        .then_some((full as usize, model.faults as usize));
    flame.grow(region, top, |_| top, progress)?;
    flame.state.enough = None;
    let level = |node| u64::from(flame.state.level(node));
    let flows = if model.flow > HIGHEST && order.iter().any(|&node| level(node) == HIGHEST) {
        let levels = levels(net, &model.sources, model.flow, progress)?;
        flows(model, &order, |node| levels[node as usize])
    } else {
        flows(model, &order, level)
    };
    let weak: Vec<_> =
        (0..net.node_count() as Node).filter(|&node| flame.state.is_below(node, full)).collect();
    // The bound for links must know which arcs into strong nodes are useless too.
    let dominators = dominators.unwrap_or_else(|| match model.twins.is_empty() {
        true => Dominators::among(net, order.iter().chain(&model.sources).copied(), &weak),
        false => Dominators::new(net, &model.sources),
    });
    Ok((Survey::of(model, order, dominators, flows), weak))
}

/// Keeps all useful arcs of the nodes that have no choice, and routes the `open` ones.
fn serve_few(
    model: &Model,
    flame: &mut Flame,
    region: &Region,
    survey: &mut Survey,
    open: &[Node],
    progress: &dyn Progress,
) -> Result<(), Error> {
    open.iter().for_each(|&node| flame.scratch[node as usize] = true);
    for node in 0..model.net.node_count() as Node {
        if !std::mem::take(&mut flame.scratch[node as usize]) {
            survey.useful(model, node).for_each(|arc| flame.state.kept.keep(arc, node));
        }
    }
    if !open.is_empty() {
        let top = model.budget(u64::MAX) as Level;
        flame.state.rank(&survey.order);
        flame.serve(region, open, |_| top, None, progress)?;
    }
    for &node in open {
        survey.flows[node as usize] = model.flow.min(flame.state.level(node).into());
    }
    Ok(())
}

/// Whether the in-degrees alone suggest that nearly every node must keep all its useful arcs.
fn may_have_few_choices(model: &Model) -> bool {
    let (net, budget) = (&*model.net, model.budget(2));
    let choosers =
        (0..net.node_count() as Node).filter(|&node| net.ins(node).len() as u64 > budget);
    model.budget(u64::MAX) <= HIGHEST && Flame::are_few(net, choosers.count(), net.node_count())
}

/// If few nodes of `region` may have a choice: every node's flow, capped at 2, and those nodes.
/// Levels above 2 matter to no other node, and up to 2 the dominators tell them.
fn few_choices(
    model: &Model,
    region: &Region,
    dominators: &Dominators,
) -> Option<(Vec<u64>, Vec<Node>)> {
    let net = &*model.net;
    let count = |node: Node| {
        net.tail[net.ins(node)].iter().filter(|&&tail| dominators.is_useful(tail, node)).count()
    };
    let useful: Vec<_> = (0..net.node_count() as Node)
        .into_par_iter()
        .with_min_len(1 << 14)
        .map(|node| count(node) as u32)
        .collect();
    let has_bridge =
        dominators.under(region.nodes.iter().copied().filter(|&node| useful[node as usize] == 1));
    let flows = flows(model, &region.nodes, |node| if has_bridge(node) { 1 } else { 2 });
    let has_choice =
        |&node: &Node| u64::from(useful[node as usize]) > model.budget(flows[node as usize]);
    let open: Vec<_> = region.nodes.iter().copied().filter(has_choice).collect();
    Flame::are_few(net, open.len(), region.nodes.len()).then_some((flows, open))
}
