//! A promise, restated on the flat network that the algorithms run on.
//!
//! The fast methods need *unit faults*: each fault takes one unit of one arc. Many promises have
//! the same preservers as one with unit faults on another network:
//!
//! - Node-disjoint paths are edge-disjoint paths through split nodes, and a failed node is a failed
//!   inner arc.
//! - If any one edge carries all of λ, failed nodes only matter to what is reached. So the nodes are
//!   split, and the edges are made too wide for k faults to take.
//! - If all edges are equally wide, up to λ, flow can be counted in edges.

use std::borrow::Cow;

use super::audience::Audience;
use super::faults::{Disjoint, EdgeFault, Failure, Fault, FaultModel};
use super::lengths::{Length, Lengths, Limit};
use super::pairs::Demands;
use super::statement::Promise;
use crate::graph::{Arc, Bits, Edge, Graph, Network, Node, Subgraph, Twins};
use crate::support::{Error, tuning};

/// How the flows of a promise are built and checked. It is chosen once, in [`Model::new`].
pub(crate) enum Strategy {
    /// From sources that act as one.
    Sources(FromSources),
    /// All pairs: the ends of each dropped edge must have their flow without it.
    EdgeRule,
    /// Chosen pairs: each is routed in every scenario that matters to it.
    PairByPair(Demands),
}

/// The strategies for flows from sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FromSources {
    /// Unit faults, and every node a target: flames build, and the cut rule checks.
    Flames,
    /// Unit faults and chosen targets: each target is routed round its small cuts.
    SmallCuts,
    /// Faults of several units: each target is routed in every scenario that matters to it.
    Scenarios,
    /// The same faults in a large, sparse graph whose nodes are all targets: the local rule decides
    /// each arc.
    Local,
}

/// A promise in the simplest form that has the same preservers.
pub(crate) struct Model<'a> {
    pub graph: &'a Graph,
    pub promise: &'a Promise,
    pub fault_model: FaultModel,
    pub strategy: Strategy,
    has_unit_faults: bool,
    pub is_undirected: bool,
    /// The graph's own network, or one with the same arcs and other capacities or split nodes.
    pub net: Cow<'a, Network>,
    /// `None` if the graph has no links.
    twins: Option<Twins>,
    /// Where flows start, without repeats. Empty under the edge rule.
    pub sources: Vec<Node>,
    /// By node of `net`: whether it is a source for every target. Under pairs none is.
    pub is_source: Vec<bool>,
    /// λ, or the largest of any pair, in the units of `net`.
    pub flow: u64,
    /// k.
    pub faults: u64,
    /// In ascending order: the targets that are no sources, or both ends of all pairs. `None` if all
    /// nodes are served alike.
    pub targets: Option<Vec<Node>>,
    pub lengths: Lengths,
    /// `None` if routes may be of any length.
    pub limit: Option<Limit>,
}

impl<'a> Model<'a> {
    pub fn new(graph: &'a Graph, promise: &'a Promise) -> Result<Self, Error> {
        Self::restated(graph, promise, true)
    }

    /// The same with the graph's own flows, which a restatement need not keep.
    pub fn unscaled(mut self) -> Self {
        if self.promise.disjoint == Disjoint::Edges {
            (self.net, self.flow) = (Cow::Borrowed(&self.graph.network), self.promise.flow);
            self.is_source.truncate(self.graph.node_count());
            (self.faults, self.has_unit_faults) = (self.promise.faults, false);
            self.strategy = Strategy::Sources(FromSources::Scenarios);
        }
        self
    }

    /// The model that knows which routes matter, if a tree stands in for all pairs in this one.
    pub fn for_routes(&self) -> Option<Self> {
        let is_stand_in =
            self.promise.pairs.is_some() && matches!(self.strategy, Strategy::Sources(_));
        is_stand_in.then(|| Self::restated(self.graph, self.promise, false).ok())?
    }

    fn restated(graph: &'a Graph, promise: &'a Promise, may_be_tree: bool) -> Result<Self, Error> {
        promise.check(graph)?;
        let lengths = Lengths::new(promise.lengths.as_deref(), graph.edge_count())?;
        let audience = Audience::new(graph, promise, may_be_tree);
        let mut is_source = vec![false; graph.node_count()];
        if !audience.is_by_pairs {
            audience.sources.iter().for_each(|&source| is_source[source as usize] = true);
        }
        let Restated { net, unit, faults, has_unit_faults } = restate(graph, promise, &is_source)?;
        let has_unit_faults = has_unit_faults || faults == 0;
        let strategy = match audience.demands(graph, promise, unit) {
            Some(demands) => Strategy::PairByPair(demands),
            None if audience.is_by_pairs => Strategy::EdgeRule,
            None => Strategy::Sources(match (has_unit_faults, &audience.targets) {
                (true, None) => FromSources::Flames,
                (true, Some(_)) => FromSources::SmallCuts,
                (false, None) if is_large_and_sparse(&graph.network) => FromSources::Local,
                (false, _) => FromSources::Scenarios,
            }),
        };
        is_source.resize(net.node_count(), false);
        Ok(Self {
            graph,
            promise,
            fault_model: promise.fault_model(graph),
            strategy,
            twins: graph.has_links().then(|| Twins::new(&net, graph.edge_count())),
            net,
            has_unit_faults,
            is_undirected: graph.is_undirected(),
            sources: audience.sources,
            is_source,
            flow: promise.largest_flow().div_ceil(unit),
            faults,
            targets: audience.targets,
            limit: Limit::new(promise.stretch, promise.within, &lengths)?,
            lengths,
        })
    }

    /// Whether every fault takes one unit of one arc of `net`.
    pub fn has_unit_faults(&self) -> bool {
        self.has_unit_faults
    }

    /// Whether each unit of a cut can be taken by one fault, so that preservers keep λ + k of it.
    pub fn edges_fail_or_units(&self) -> bool {
        self.has_unit_faults || self.fault_model.edges.is_some()
    }

    /// Whether flames serve every node.
    pub fn has_flames(&self) -> bool {
        matches!(self.strategy, Strategy::Sources(FromSources::Flames))
    }

    /// Whether the local rule decides each arc.
    pub fn is_local(&self) -> bool {
        matches!(self.strategy, Strategy::Sources(FromSources::Local))
    }

    /// Whether all that is promised is a flow from the sources.
    pub fn is_flow_from_sources(&self) -> bool {
        matches!(self.strategy, Strategy::Sources(_)) && self.limit.is_none()
    }

    /// Whether a tree from the sources is enough: there is a flow of 1 to keep, and no fault.
    pub fn is_tree(&self) -> bool {
        self.is_flow_from_sources() && self.full_budget() == 1
    }

    /// Whether each node is split into an entrance and an exit.
    pub fn is_split(&self) -> bool {
        self.net.node_count() > self.graph.node_count()
    }

    /// The graph's node of which `node` is a half, or the whole.
    pub fn node(&self, node: Node) -> Node {
        node % self.graph.node_count() as Node
    }

    /// The node of `net` at which flow leaves the graph's `node`.
    pub fn exit(&self, node: Node) -> Node {
        let is_halved = self.is_split() && !self.is_source[node as usize];
        if is_halved { node + self.graph.node_count() as Node } else { node }
    }

    /// By node: the flow that it is sure of before anything is known. Only the sources have any.
    pub fn sure_flows(&self) -> Vec<u64> {
        self.is_source.iter().map(|&is_source| if is_source { u64::MAX } else { 0 }).collect()
    }

    /// The budget of a node with this flow from the sources.
    pub fn budget(&self, flow: u64) -> u64 {
        flow.min(self.flow).saturating_add(self.faults)
    }

    /// λ + k: the budget of a node that gets all of λ.
    pub fn full_budget(&self) -> u64 {
        self.budget(self.flow)
    }

    /// λ·2^k.
    pub fn degree_limit(&self) -> u64 {
        self.flow.saturating_mul(1 << self.faults.min(63))
    }

    /// The opposite arc of a link.
    #[inline]
    pub fn twin(&self, arc: Arc) -> Option<Arc> {
        self.twins.as_ref()?.of(arc)
    }

    /// `arc`, and its twin if it has one.
    #[inline]
    pub fn both_ways(&self, arc: Arc) -> impl Iterator<Item = Arc> + Clone + use<> {
        [arc].into_iter().chain(self.twin(arc))
    }

    /// Whether `arc` is the one that stands for its edge in a list of edges.
    #[inline]
    pub fn is_first(&self, arc: Arc) -> bool {
        self.twin(arc).is_none_or(|twin| arc < twin)
    }

    /// Orders `arcs` for dropping: the dearest first, or else the narrowest.
    pub fn put_worst_first(&self, arcs: &mut [Arc], costs: Option<&[f64]>) {
        if let Some(costs) = costs {
            let cost = |&arc: &Arc| self.net.edge(arc).map_or(0.0, |edge| costs[edge as usize]);
            arcs.sort_by(|a, b| cost(b).total_cmp(&cost(a)));
        } else if self.net.has_capacities() {
            arcs.sort_by_key(|&arc| self.net.capacity(arc));
        }
    }

    /// The length of an arc of the graph.
    #[inline]
    pub fn length(&self, arc: Arc) -> Length {
        self.net.edge(arc).map_or(0, |edge| self.lengths.of(edge))
    }

    /// The λ of a pair that the promise is made to, in the units of `net`.
    pub fn flow_between(&self, source: Node, target: Node) -> u64 {
        let Strategy::PairByPair(Demands::Listed(demands)) = &self.strategy else {
            return self.flow;
        };
        demands.iter().find(|it| (it.source, it.target) == (source, target)).map_or(0, |it| it.flow)
    }

    /// An arc of `edge`, unless that is idle.
    pub fn arc_of(&self, edge: Edge) -> Option<Arc> {
        self.net.arc_of(edge, self.graph.ends(edge).1)
    }

    /// A subgraph with no arc at all.
    pub fn empty(&self) -> Subgraph<'_> {
        Subgraph::new(&self.net, self.twins.as_ref())
    }

    /// The subgraph of `edges`, which must exist, and of all inner arcs.
    pub fn subgraph(&self, edges: &[Edge]) -> Subgraph<'_> {
        let mut kept = self.empty();
        if !edges.is_empty() {
            let mut chosen = Bits::new(self.graph.edge_count());
            edges.iter().for_each(|&edge| chosen.insert(edge as usize));
            kept.keep_where(|arc| self.net.edge(arc).is_some_and(|edge| chosen.has(edge as usize)));
        }
        let exits = self.graph.node_count() as Node..self.net.node_count() as Node;
        exits.flat_map(|exit| self.net.ins(exit)).for_each(|arc| kept.keep(arc));
        kept
    }

    /// The edges of `kept`, in ascending order.
    pub fn edges(&self, kept: &Subgraph) -> Vec<Edge> {
        kept.edges(self.graph.edge_count())
    }

    /// The fault of the promise that takes `units` from `arc`.
    pub fn fault(&self, arc: Arc, units: u64) -> Fault {
        match self.net.edge(arc) {
            Some(edge) => self.fault_model.on_edge(edge, units),
            None => Fault::Node(self.net.tail(arc)),
        }
    }
}

fn is_large_and_sparse(net: &Network) -> bool {
    let shared: u64 = net.nodes().map(|node| (net.ins(node).len() as u64).pow(2)).sum();
    net.arc_count() >= tuning::ARCS_FOR_LOCAL_RULE.count()
        && shared <= tuning::SPARSE_IN_DEGREE.times(net.arc_count())
}

struct Restated<'a> {
    net: Cow<'a, Network>,
    /// The flow in the graph that one unit in `net` stands for.
    unit: u64,
    faults: u64,
    has_unit_faults: bool,
}

/// Applies the one of the three restatements above that fits, if any does.
fn restate<'a>(
    graph: &'a Graph,
    promise: &Promise,
    is_source: &[bool],
) -> Result<Restated<'a>, Error> {
    let own = &graph.network;
    let Promise { mut faults, failure, .. } = *promise;
    let (flow, mut unit) = (promise.largest_flow(), 1);
    let total = own.capacities().iter().copied().fold(0, u64::saturating_add);
    if total == u64::MAX && flow.checked_add(faults).is_none() {
        let text = "with capacities this large, flow and faults must add up to less than 2^64";
        return Err(Error::TooLarge(text.into()));
    }
    let kinds = promise.fault_model(graph);
    let by_units = kinds.edges == Some(EdgeFault::Unit);
    let narrowest = own.capacities().iter().min().copied().unwrap_or(1);
    // A group of one edge adds nothing where whole edges fail anyway.
    let groups_matter =
        promise.risk_groups.iter().any(|group| group.len() > 1 || failure != Failure::Link);

    let (net, has_unit_faults) = if promise.disjoint == Disjoint::Nodes {
        // An edge that leaves a node of capacity 1 carries no more than that, unless it is a source.
        let is_wide =
            |arc| by_units || promise.pairs.is_some() || is_source[own.tail(arc) as usize];
        let net = own.split(is_source, |arc| if is_wide(arc) { own.capacity(arc) } else { 1 })?;
        let has_unit_faults = by_units || !net.has_capacities();
        (Cow::Owned(net), has_unit_faults)
    } else if kinds.edges.is_none() && flow <= narrowest {
        (unit, faults) = (narrowest, faults.min(graph.node_count() as u64));
        (Cow::Owned(own.split(is_source, |_| faults + 1)?), true)
    } else if kinds.nodes {
        (Cow::Borrowed(own), false)
    } else if by_units || !graph.has_capacities() {
        (Cow::Borrowed(own), true)
    } else if own.capacities().iter().all(|&width| width.min(flow) == narrowest.min(flow)) {
        unit = narrowest;
        (Cow::Owned(own.without_capacities()), true)
    } else {
        (Cow::Borrowed(own), false)
    };
    Ok(Restated { net, unit, faults, has_unit_faults: has_unit_faults && !groups_matter })
}
