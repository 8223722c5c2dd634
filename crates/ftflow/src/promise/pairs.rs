//! Promises between pairs of nodes.

use std::cmp::Reverse;

use crate::graph::{Graph, Node};
use crate::support::Error;

/// The pairs that a promise is made to. Each is served on its own, with the whole network to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairs {
    /// From every node to every other; or among the promise's targets, if it has any.
    All,
    /// These.
    Listed(Vec<Pair>),
}

/// A source and a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// Where the flow starts.
    pub source: Node,
    /// Where it ends: another node.
    pub target: Node,
    /// Its own λ, at least 1; `None` for that of the promise.
    pub flow: Option<u64>,
}

impl Pair {
    /// A pair that is owed the flow of the promise.
    pub fn new(source: Node, target: Node) -> Self {
        Self { source, target, flow: None }
    }

    /// Sets its own λ.
    #[must_use]
    pub fn flow(self, flow: u64) -> Self {
        Self { flow: Some(flow), ..self }
    }

    /// Fails unless the pair makes sense for `graph`.
    pub(super) fn check(self, graph: &Graph) -> Result<(), Error> {
        let Self { source, target, flow } = self;
        graph.check_node(source).and(graph.check_node(target))?;
        if source == target {
            return Err(Error::Invalid(format!("a pair leads from node {source} to itself")));
        }
        if flow == Some(0) {
            let text = format!("the flow from node {source} to node {target} must be at least 1");
            return Err(Error::Invalid(text));
        }
        Ok(())
    }
}

/// A pair with its λ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Demand {
    pub source: Node,
    pub target: Node,
    pub flow: u64,
}

/// The pairs of a model. In an undirected graph, a pair stands for its reverse too.
pub(crate) enum Demands {
    /// All pairs of these nodes, which are too many to list.
    Among {
        sites: Vec<Node>,
        flow: u64,
        is_undirected: bool,
    },
    Listed(Vec<Demand>),
}

impl Demands {
    /// Each of `demands` once, with its largest flow.
    pub(super) fn listed(mut demands: Vec<Demand>) -> Self {
        demands.sort_by_key(|it| (it.source, it.target, Reverse(it.flow)));
        demands.dedup_by_key(|it| (it.source, it.target));
        demands.sort_by_key(|it| Reverse(it.flow));
        Self::Listed(demands)
    }

    /// The largest flows first. Among sites, the pairs with the first site come first.
    pub fn iter(&self) -> Box<dyn Iterator<Item = Demand> + '_> {
        match *self {
            Self::Listed(ref demands) => Box::new(demands.iter().copied()),
            Self::Among { ref sites, flow, is_undirected } => {
                let ways = if is_undirected { 1 } else { 2 };
                let with_later = move |(place, &a): (usize, &Node)| {
                    let later = sites[place + 1..].iter();
                    later.flat_map(move |&b| [(a, b), (b, a)].into_iter().take(ways))
                };
                let pairs = sites.iter().enumerate().flat_map(with_later);
                Box::new(pairs.map(move |(source, target)| Demand { source, target, flow }))
            }
        }
    }

    pub fn as_list(&self) -> Option<&[Demand]> {
        if let Self::Listed(demands) = self { Some(demands) } else { None }
    }

    pub fn first_source(&self) -> Option<Node> {
        self.iter().next().map(|demand| demand.source)
    }

    pub fn len(&self) -> usize {
        match *self {
            Self::Listed(ref demands) => demands.len(),
            Self::Among { ref sites, is_undirected, .. } => {
                sites.len() * sites.len().saturating_sub(1) / if is_undirected { 2 } else { 1 }
            }
        }
    }
}
