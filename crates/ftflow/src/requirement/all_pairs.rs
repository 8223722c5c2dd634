//! The requirement that every node keeps its flow from every other.
//!
//! The edge rule decides, with one local flow for each dropped edge. Under unit faults a *hub* saves
//! nearly all of those: flames from it and to it give most nodes λ + k paths both ways, and any two
//! such nodes are a safe pair.

use std::sync::OnceLock;

use super::flows::Flows;
use super::interface::Requirement;
use super::needs::Needs;
use crate::build::pairs;
use crate::check::{Judge, PairRows, RowFinder, first_needed_edge};
use crate::graph::{Edge, Graph, Node, Subgraph, ranks};
use crate::promise::{FromSources, Model, Promise};
use crate::search::flame::levels_without;
use crate::search::pairs::{EdgeRule, Safety};
use crate::search::{Guide, Scenario};
use crate::support::{Error, Progress, Quiet, tuning};

/// After any k faults, each pair gets the flow that it would in the whole graph, up to λ.
pub(super) struct AllPairs<'a> {
    model: &'a Model<'a>,
    /// By node of the model's network.
    ranks: Vec<u32>,
    /// Made when first needed.
    hub: OnceLock<Result<Option<Hub>, Error>>,
}

struct Hub {
    /// The same flow and faults, from the hub.
    promise: Promise,
    /// The graph with every edge turned round, unless that is the same graph.
    reversed: Option<Graph>,
}

impl<'a> AllPairs<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let mut ranks = ranks(&model.graph.network);
        if model.is_split() {
            ranks.extend_from_within(..);
        }
        Self { model, ranks, hub: OnceLock::new() }
    }

    /// The best-connected node, if flames apply and it reaches a good part of the graph both ways.
    fn hub(&self) -> Result<Option<&Hub>, Error> {
        let Self { model, ranks, .. } = self;
        let (graph, net) = (model.graph, &model.graph.network);
        let make = || {
            let best =
                net.nodes().rev().max_by_key(|&node| net.ins(node).len().min(net.outs(node).len()));
            let is_central = |&hub: &Node| {
                let around = ranks.iter().filter(|&&rank| rank == ranks[hub as usize]).count();
                around > 1 && tuning::HUB_SHARE.times(around) >= ranks.len() as u64
            };
            let fits = model.has_unit_faults()
                && !model.is_split()
                && model.full_budget() <= tuning::HIGHEST_LEVEL.get();
            let Some(hub) = best.filter(|_| fits).filter(is_central) else { return Ok(None) };
            let reversed = graph.reversed()?;
            Ok(Some(Hub { promise: model.promise.flows_from(hub), reversed }))
        };
        self.hub.get_or_init(make).as_ref().map(Option::as_ref).map_err(Error::clone)
    }

    /// Grows the flames of the hub, inside its component. Returns the work.
    fn grow_hub(
        &self,
        hub: &Hub,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let Self { model, ranks, .. } = self;
        let (mut edges, mut work) = (model.edges(kept), 0);
        for graph in [model.graph].into_iter().chain(&hub.reversed) {
            let own = Model::new(graph, &hub.promise)?;
            let mut grown = own.subgraph(&edges);
            work += Flows::new(&own, FromSources::Flames).grow(&mut grown, costs, progress)?;
            edges = own.edges(&grown);
        }
        let is_inside = |node: Node| ranks[node as usize] == ranks[hub.promise.sources[0] as usize];
        edges.retain(|&edge: &Edge| {
            <[Node; 2]>::from(model.graph.ends(edge)).into_iter().all(is_inside)
        });
        let inside = model.subgraph(&edges);
        kept.keep_where(|arc| inside.has(arc));
        Ok(work)
    }

    /// The pairs with the hub that are safe in `kept`.
    fn safety(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Safety, Error> {
        let model = self.model;
        let Some(Hub { promise, reversed }) = self.hub()? else {
            return Ok(Safety::new(model, None));
        };
        let (hub, edges) = (promise.sources[0], model.edges(kept));
        let strong = |graph: &Graph| {
            let own = Model::new(graph, promise)?;
            let (kept, full) = (own.subgraph(&edges), own.full_budget());
            let levels =
                levels_without(&own.net, &[hub], |arc| !kept.has(arc), full, &Quiet(progress))?;
            Ok::<Vec<_>, Error>(
                (0..).zip(levels).filter(|&(_, level)| level == full).map(|it| it.0).collect(),
            )
        };
        let (reached, reaching) =
            rayon::join(|| strong(model.graph), || reversed.as_ref().map(strong));
        let mut safety = Safety::new(model, Some(hub));
        reached?.into_iter().for_each(|node| safety.add(hub, node));
        reaching.transpose()?.into_iter().flatten().for_each(|node| safety.add(node, hub));
        Ok(safety)
    }
}

impl Requirement for AllPairs<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let work = self.hub()?.map_or(Ok(0), |hub| self.grow_hub(hub, kept, costs, progress))?;
        let known = (&self.ranks[..], self.safety(kept, progress)?);
        // Measuring the flames costs as much as growing them.
        Ok(2 * work + pairs::grow_for_all(self.model, known, kept, costs, progress)?)
    }

    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        first_needed_edge(self.model, (&self.ranks, self.safety(kept, progress)?), kept, progress)
    }

    fn judge<'s>(&'s self, _: &'s Guide) -> Box<dyn Judge + 's> {
        Box::new(EdgeRule::new(self.model, &self.ranks, Safety::Unknown))
    }

    fn row_finder(&self, _: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error> {
        Ok(Box::new(PairRows::new(self.model)))
    }

    fn needs(&self, _: &dyn Progress) -> Result<Needs<'_>, Error> {
        Ok(Needs::of_all_pairs(self.model))
    }
}
