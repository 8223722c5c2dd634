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

use super::faults::{Disjoint, EdgeFault, Failure, Fault, FaultModel};
use super::statement::Promise;
use crate::graph::{Arc, Bits, Edge, Graph, Network, Node, Subgraph, Twins};
use crate::support::Error;

/// How preservers for a promise are built and checked. It is chosen once, in [`Model::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Unit faults, and every node a target: flames build, and the cut rule checks.
    Flames,
    /// Unit faults and chosen targets: each target is routed round its small cuts.
    SmallCuts,
    /// Faults of several units: each target is routed in every scenario that matters to it.
    Scenarios,
}

/// A promise in the simplest form that has the same preservers.
pub(crate) struct Model<'a> {
    pub graph: &'a Graph,
    pub promise: &'a Promise,
    pub fault_model: FaultModel,
    pub strategy: Strategy,
    /// The graph's own network, or one with the same arcs and other capacities or split nodes.
    pub net: Cow<'a, Network>,
    /// `None` if the graph has no links.
    twins: Option<Twins>,
    /// Without repeats.
    pub sources: Vec<Node>,
    /// By node of `net`.
    pub is_source: Vec<bool>,
    /// λ, in the units of `net`.
    pub flow: u64,
    /// k.
    pub faults: u64,
    /// In ascending order, without sources; `None` if that would be every node.
    pub targets: Option<Vec<Node>>,
}

impl<'a> Model<'a> {
    pub fn new(graph: &'a Graph, promise: &'a Promise) -> Result<Self, Error> {
        promise.check(graph)?;
        let nodes = graph.node_count();
        let sources = distinct(promise.sources.iter().copied());
        let mut is_source = vec![false; nodes];
        sources.iter().for_each(|&source| is_source[source as usize] = true);
        let targets = promise.targets.as_ref().map(|targets| {
            distinct(targets.iter().copied().filter(|&node| !is_source[node as usize]))
        });
        let targets = targets.filter(|targets| targets.len() + sources.len() < nodes);

        let Restated { net, flow, faults, has_unit_faults } = restate(graph, promise, &is_source)?;
        let strategy = match (has_unit_faults || faults == 0, &targets) {
            (true, None) => Strategy::Flames,
            (true, Some(_)) => Strategy::SmallCuts,
            (false, _) => Strategy::Scenarios,
        };
        is_source.resize(net.node_count(), false);
        Ok(Self {
            graph,
            promise,
            fault_model: promise.fault_model(graph),
            strategy,
            twins: graph.has_links().then(|| Twins::new(&net, graph.edge_count())),
            net,
            sources,
            is_source,
            flow,
            faults,
            targets,
        })
    }

    /// Whether every fault takes one unit of one arc of `net`.
    pub fn has_unit_faults(&self) -> bool {
        self.strategy != Strategy::Scenarios
    }

    /// Whether a tree from the sources is enough: there is a flow of 1 to keep, and no fault.
    pub fn is_tree(&self) -> bool {
        self.full_budget() == 1
    }

    /// Whether each node is split into an entrance and an exit.
    pub fn is_split(&self) -> bool {
        self.net.node_count() > self.graph.node_count()
    }

    /// The network whose flows to the graph's nodes are those of the promise, in its own units.
    pub fn unscaled(&self) -> &Network {
        if self.promise.disjoint == Disjoint::Nodes { &self.net } else { &self.graph.network }
    }

    /// The graph's node of which `node` is a half, or the whole.
    pub fn node(&self, node: Node) -> Node {
        node % self.graph.node_count() as Node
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

struct Restated<'a> {
    net: Cow<'a, Network>,
    flow: u64,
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
    let Promise { mut flow, mut faults, failure, .. } = *promise;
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
        // An edge that leaves a node of capacity 1 carries no more than that.
        let is_wide = |arc| by_units || is_source[own.tail(arc) as usize];
        let net = own.split(is_source, |arc| if is_wide(arc) { own.capacity(arc) } else { 1 })?;
        let has_unit_faults = by_units || !net.has_capacities();
        (Cow::Owned(net), has_unit_faults)
    } else if kinds.edges.is_none() && flow <= narrowest {
        (flow, faults) = (1, faults.min(graph.node_count() as u64));
        (Cow::Owned(own.split(is_source, |_| faults + 1)?), true)
    } else if kinds.nodes {
        (Cow::Borrowed(own), false)
    } else if by_units || !graph.has_capacities() {
        (Cow::Borrowed(own), true)
    } else if own.capacities().iter().all(|&width| width.min(flow) == narrowest.min(flow)) {
        flow = flow.div_ceil(narrowest);
        (Cow::Owned(own.without_capacities()), true)
    } else {
        (Cow::Borrowed(own), false)
    };
    Ok(Restated { net, flow, faults, has_unit_faults: has_unit_faults && !groups_matter })
}

fn distinct(nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
