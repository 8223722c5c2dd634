//! Who is owed a flow, and from where.
//!
//! All pairs of an undirected graph ask for no more than a tree, if there is a flow of 1 to keep, no
//! fault and no limit on routes. That is the promise from one source in each component, for which
//! far better methods are known.

use super::pairs::{Demand, Demands, Pair, Pairs};
use super::statement::Promise;
use crate::graph::{Graph, Node, first_visit, ranks};

/// The ends of a promise's flows, in ascending order and without repeats.
pub(super) struct Audience {
    /// The nodes at which some flow starts. Empty if that is every node.
    pub sources: Vec<Node>,
    /// The nodes at which one ends, and under pairs also the sources. `None` for every node.
    pub targets: Option<Vec<Node>>,
    /// Whether each source serves its targets alone. If not, they act as one.
    pub is_by_pairs: bool,
}

impl Audience {
    /// With `may_be_tree`, a tree stands in for all pairs where it can.
    pub fn new(graph: &Graph, promise: &Promise, may_be_tree: bool) -> Self {
        let targets = promise.targets.as_ref().map(|targets| distinct(targets.iter().copied()));
        let is_tree =
            may_be_tree && (promise.flow, promise.faults) == (1, 0) && !promise.limits_routes();
        match &promise.pairs {
            None => Self::from_sources(graph, distinct(promise.sources.iter().copied()), targets),
            Some(Pairs::All) if is_tree && graph.is_undirected() => {
                let (ranks, mut has_source) =
                    (ranks(&graph.network), vec![false; graph.node_count()]);
                let mut sources =
                    targets.clone().unwrap_or_else(|| graph.network.nodes().collect());
                sources.retain(|&it| first_visit(&mut has_source, ranks[it as usize]));
                Self::from_sources(graph, sources, targets)
            }
            Some(Pairs::All) => {
                let targets = targets.filter(|targets| targets.len() < graph.node_count());
                Self { sources: targets.clone().unwrap_or_default(), targets, is_by_pairs: true }
            }
            Some(Pairs::Listed(pairs)) => Self {
                sources: distinct(pairs.iter().map(|pair| pair.source)),
                targets: Some(distinct(pairs.iter().flat_map(|pair| [pair.source, pair.target]))),
                is_by_pairs: true,
            },
        }
    }

    fn from_sources(graph: &Graph, sources: Vec<Node>, mut targets: Option<Vec<Node>>) -> Self {
        targets.iter_mut().for_each(|it| it.retain(|node| sources.binary_search(node).is_err()));
        let targets = targets.filter(|it| it.len() + sources.len() < graph.node_count());
        Self { sources, targets, is_by_pairs: false }
    }

    /// The chosen pairs, if the promise is made to such, with their flows in multiples of `unit`.
    pub fn demands(&self, graph: &Graph, promise: &Promise, unit: u64) -> Option<Demands> {
        let sites = self.targets.clone().filter(|_| self.is_by_pairs)?;
        let scaled = |flow: Option<u64>| flow.unwrap_or(promise.flow).div_ceil(unit);
        let demand = |&Pair { source, target, flow }| Demand { source, target, flow: scaled(flow) };
        Some(match &promise.pairs {
            Some(Pairs::Listed(pairs)) => Demands::listed(pairs.iter().map(demand).collect()),
            _ => Demands::Among { sites, flow: scaled(None), is_undirected: graph.is_undirected() },
        })
    }
}

fn distinct(nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
