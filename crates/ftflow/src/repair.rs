//! Grows a subgraph into a preserver.

use crate::branch::Branching;
use crate::dominators::Dominators;
use crate::flame::{Flame, Level, Region, highest_level, levels};
use crate::model::Model;
use crate::network::NONE;
use crate::progress::Meter;
use crate::search::{Search, view};
use crate::subgraph::Subgraph;
use crate::{Error, Node, Progress, scenario};

/// What is known of a model, whatever is kept.
pub(crate) struct Survey {
    /// What the sources reach, in breadth-first order and without them.
    pub order: Vec<Node>,
    pub dominators: Dominators,
    /// By node: its flow without faults, capped at λ. 0 for the sources.
    pub flows: Vec<u64>,
    faults: u64,
    /// By node, or empty: whether it is known to get all of λ whatever fails.
    pub safe: Vec<bool>,
}

impl Survey {
    pub fn new(model: &Model, progress: &dyn Progress) -> Result<Self, Error> {
        let (net, sources) = (&*model.net, &model.sources);
        let (dominators, levels) = rayon::join(
            || Dominators::new(net, sources),
            || levels(net, sources, model.flow, progress),
        );
        let (order, levels) = (Region::reached(net, sources).nodes, levels?);
        let flows = flows(model, &order, |node| levels[node as usize]);
        Ok(Self { order, dominators, flows, faults: model.faults, safe: Vec::new() })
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
        Self { order: Vec::new(), dominators, flows, faults: model.faults, safe: Vec::new() }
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
        survey.safe =
            scenario::repair(model, &survey, kept, costs, u64::MAX, progress)?.unwrap_or_default();
        return Ok(Repair { survey, unsettled: Vec::new() });
    }
    let net = &*model.net;
    let highest = highest_level(net);
    let full = model.budget(u64::MAX);
    let top = full.min(highest) as Level;
    progress.stage("growing the flame", 0);
    let (grown, dominators) = rayon::join(
        || {
            let region = Region::reached(net, &model.sources);
            let mut flame = Flame::new(net, kept.clone());
            flame.state.costs = costs;
            flame.grow(&region, top, |_| top, progress).map(|()| (region, flame))
        },
        || Dominators::new(net, &model.sources),
    );
    let (region, mut flame) = grown?;
    let order = region.nodes.clone();
    let level = |node| u64::from(flame.state.level(node));
    let flows = if model.flow > highest && order.iter().any(|&node| level(node) == highest) {
        let levels = levels(net, &model.sources, model.flow, progress)?;
        flows(model, &order, |node| levels[node as usize])
    } else {
        flows(model, &order, level)
    };
    let survey = Survey { order, dominators, flows, faults: model.faults, safe: Vec::new() };

    let (mut open, mut unsettled) = (Vec::new(), Vec::new());
    for node in 0..net.node_count() as Node {
        let budget = survey.budget(node);
        if budget <= flame.state.level(node).into() && budget <= highest || budget == 0 {
            continue;
        }
        let mut capacities = survey.useful(model, node).map(|arc| net.cap(arc));
        let has_choice = capacities.try_fold(budget, u64::checked_sub).is_none();
        if !has_choice {
            survey.useful(model, node).for_each(|arc| flame.state.kept.keep(arc, node));
        } else if budget > highest {
            unsettled.push(node);
        } else {
            open.push(node);
        }
    }
    if !open.is_empty() {
        let mut ranks = vec![NONE; net.node_count()];
        (0..).zip(&survey.order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        flame.state.dominators = Some(&survey.dominators);
        let meter = &Meter::new(progress, "settling weak nodes", open.len());
        let mut branching =
            Branching { net, flame: &mut flame, survey: &survey, ranks: &ranks, waiting: vec![false; net.node_count()], meter };
        unsettled.extend(branching.settle(region, open)?);
    }
    kept.copy(flame.state.kept);
    for &node in &unsettled {
        survey.useful(model, node).for_each(|arc| kept.keep(arc, node));
    }
    Ok(Repair { survey, unsettled })
}
