//! The paper's step, which cuts the in-arcs of one node down to at most λ·2^k, and its construction.
//!
//! The step finds a maximum flow to the node. Then, once for each fault, it moves the sources past
//! the farthest minimum cut and augments. The in-arcs that carry flow at the end keep the node
//! reachable after any faults within its budget, if the graph does (Algorithm 1 of the paper).
//!
//! The paper first makes every out-degree 2, so that moving past a cut at most doubles it. Here a
//! *virtual* unit arc from the sources to each head of the cut does that, on the graph as it is.
//!
//! **Invariant.** The current graph is a preserver. A step keeps its own node's flow in every
//! scenario, and by the paper's locality lemma therefore every other node's too.

use crate::graph::{Node, Subgraph};
use crate::promise::Model;
use crate::search::{Guide, Search, Survey, view, within};
use crate::support::{Error, Meter, Progress, poll, tuning};

/// A (`flow`, `faults`) preserver by the step at one node after another, each in the graph that the
/// last one left. The arcs of a link are kept or dropped each on its own.
pub(crate) fn node_by_node<'a>(
    model: &'a Model,
    flow: u64,
    faults: u64,
    progress: &dyn Progress,
) -> Result<Subgraph<'a>, Error> {
    let net = &*model.net;
    let mut kept = Subgraph::new(net, None);
    kept.keep_where(|arc| !model.is_source[arc.head as usize]);
    let mut step = Step::new(model, &Guide::BreadthFirst);
    let meter = Meter::new(progress, "pruning node by node", net.node_count());
    for node in net.nodes() {
        if kept.in_degree(node) > 0 {
            let budget = |level: u64| level.min(flow).saturating_add(faults);
            step.apply(&mut kept, node, budget(u64::MAX), budget, progress)?;
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(kept)
}

/// Applies the step to `nodes` of the preserver `kept`, and to those above λ·2^k where that bound
/// holds. Drops no `forced` arc.
pub(crate) fn bound_degrees(
    model: &Model,
    survey: &Survey,
    mut nodes: Vec<Node>,
    kept: &mut Subgraph,
    forced: &Subgraph,
    progress: &dyn Progress,
) -> Result<(), Error> {
    if model.has_flames() && !model.graph.has_links() {
        let is_over = |&node: &Node| u64::from(kept.in_degree(node)) > model.degree_limit();
        nodes.extend(model.net.nodes().filter(is_over));
        nodes.sort_unstable();
        nodes.dedup();
    }
    if nodes.is_empty() {
        return Ok(());
    }
    let mut arcs = Subgraph::new(&model.net, None);
    arcs.keep_where(|arc| kept.has(arc) && survey.is_useful(model, arc));
    // The step takes one path at a time, and only shortest ones are few whatever the capacities.
    let is_wide = model.net.has_capacities() && model.full_budget() > tuning::HIGHEST_LEVEL.get();
    let guide = if is_wide { Guide::BreadthFirst } else { Guide::within(model, &arcs) };
    let mut step = Step::new(model, &guide);
    let meter = Meter::new(progress, "pruning node by node", nodes.len());
    for node in nodes {
        let budget = survey.budget(node);
        step.apply(&mut arcs, node, budget, |_| budget, progress)?;
        meter.advance(1);
        meter.poll()?;
    }
    kept.replace(forced.clone());
    kept.keep_where(|arc| arcs.has(arc));
    Ok(())
}

/// The workspace for the step.
pub(crate) struct Step<'a> {
    model: &'a Model<'a>,
    guide: &'a Guide,
    search: Search<'a>,
    /// By node: its virtual arcs that carry no flow yet. All 0 between calls.
    supply: Vec<u64>,
}

impl<'a> Step<'a> {
    pub fn new(model: &'a Model<'a>, guide: &'a Guide) -> Self {
        let net = &*model.net;
        Self { model, guide, search: Search::new(net), supply: vec![0; net.node_count()] }
    }

    /// Drops in-arcs of `node` from `kept`, which must have no twins. With f its flow, capped at
    /// `most`, the rest let it be reached after fewer than `budget(f)` faults whenever all would.
    /// At most f·2^(budget(f) − f) arcs stay.
    pub fn apply(
        &mut self,
        kept: &mut Subgraph,
        node: Node,
        most: u64,
        budget: impl FnOnce(u64) -> u64,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        self.search.start(node);
        self.augment(kept, most, progress)?;
        let rounds = budget(self.search.value()).saturating_sub(self.search.value());
        let mut fed: Vec<Node> = Vec::new();
        for round in 0..rounds {
            // A virtual arc is in the cut if its head lies beyond.
            fed.retain(|&head| self.search.saw(head));
            fed.extend(self.search.cut().map(|carry| carry.arc.head).filter(|&head| head != node));
            fed.sort_unstable();
            fed.dedup();
            if fed.is_empty() {
                break;
            }
            if round == tuning::STEP_ROUNDS.get() {
                return Ok(());
            }
            fed.iter().for_each(|&head| self.supply[head as usize] += 1);
            self.augment(kept, u64::MAX, progress)?;
            // A head that could not use its new arc is on the near side from now on.
            fed.iter().for_each(|&head| self.supply[head as usize] = 0);
        }
        let unused = self.model.net.ins(node).filter(|&arc| self.search.flow_on(arc) == 0);
        unused.for_each(|arc| kept.drop(arc));
        Ok(())
    }

    fn augment(
        &mut self,
        kept: &Subgraph,
        limit: u64,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { model, search, supply, .. } = self;
        while search.value() < limit {
            poll(progress)?;
            let is_source =
                |node: Node| model.is_source[node as usize] || supply[node as usize] > 0;
            let current =
                within(kept.set(), self.guide, view(|arc| model.net.capacity(arc), is_source));
            let Some(start) = search.find(&current) else { break };
            let is_virtual = !model.is_source[start as usize];
            search.push(&current, start, if is_virtual { 1 } else { limit - search.value() });
            drop(current);
            supply[start as usize] -= u64::from(is_virtual);
        }
        Ok(())
    }
}
