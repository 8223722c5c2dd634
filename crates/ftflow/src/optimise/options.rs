//! How to build a preserver.

use std::time::Duration;

use crate::graph::Edge;
use crate::promise::{Model, check_amounts};
use crate::support::{Error, tuning};

/// The construction to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Near-linear on real graphs, and close to the smallest size.
    #[default]
    Fast,
    /// The paper's construction, node by node: O(λ·2^k·m·n) time, in-degree at most λ·2^k.
    Paper,
    /// The older construction through a (k + λ − 1)-FTRS: in-degree at most 2^(k + λ − 1).
    Ftrs,
    /// The first λ + k forests of a Nagamochi–Ibaraki scan. For undirected graphs only; the
    /// result serves every source at once.
    Forests,
}

/// Choices that change which preserver is built, but not what it promises.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The construction.
    pub method: Method,
    /// Return the first answer, without the search for a better one.
    pub quick: bool,
    /// Prune until no single edge can be dropped.
    pub minimal: bool,
    /// Search for the fewest edges, or with `costs` the least cost. NP-hard.
    pub exact: bool,
    /// When the exact search gives up and returns its best result with a proven bound.
    pub time_limit: Option<Duration>,
    /// Edges that must stay.
    pub keep: Vec<Edge>,
    /// A finite cost of at least 0 for each edge, whose sum is then minimised. Each counts as the
    /// shortest decimal that reads back as it, so 0.1 + 0.2 ties with 0.3.
    pub costs: Option<Vec<f64>>,
}

impl Options {
    /// The fast method and nothing else.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the construction.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets whether to return the first answer.
    #[must_use]
    pub fn quick(self, quick: bool) -> Self {
        Self { quick, ..self }
    }

    /// Sets whether to prune until no single edge can be dropped.
    #[must_use]
    pub fn minimal(self, minimal: bool) -> Self {
        Self { minimal, ..self }
    }

    /// Sets whether to search for the optimum.
    #[must_use]
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Sets when the exact search gives up.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Sets the edges that must stay.
    #[must_use]
    pub fn keep(self, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self { keep: edges.into_iter().collect(), ..self }
    }

    /// Sets the cost of each edge.
    #[must_use]
    pub fn costs(self, costs: Vec<f64>) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// The work for the search for a better answer, if there is to be one, given that of the first.
    /// The other methods are asked for by name, and their own result is what is wanted.
    pub(super) fn search_work(&self, first: u64) -> Option<u64> {
        let bounded =
            tuning::SEARCH_WORK.get().max(tuning::SEARCH_OVER_FIRST.get().saturating_mul(first));
        match self.exact {
            true => Some(u64::MAX),
            false => (self.method == Method::Fast && !self.quick).then_some(bounded),
        }
    }

    /// Fails unless the options make sense for `model`.
    pub(crate) fn check(&self, model: &Model) -> Result<(), Error> {
        let graph = model.graph;
        self.keep.iter().try_for_each(|&edge| graph.check_edge(edge))?;
        if let Some(costs) = &self.costs {
            check_amounts(costs, graph.edge_count(), "cost")?;
        }
        let refuse = |text: &str| Err(Error::Unsupported(text.into()));
        match self.method {
            _ if self.time_limit.is_some() && !self.exact => {
                refuse("a time limit applies to the exact search only: ask for that too")
            }
            _ if self.quick && self.exact => refuse(
                "a quick answer leaves out the search that an exact one needs: ask for one of the two",
            ),
            Method::Fast => Ok(()),
            _ if model.limit.is_some() => {
                refuse("this method ignores lengths: use the fast method")
            }
            Method::Paper | Method::Ftrs if model.promise.pairs.is_some() => {
                refuse("this method serves one source: use the fast method for pairs")
            }
            _ if !model.has_unit_faults() => refuse(
                "this method holds only where each fault takes one unit of capacity: use the fast method, or unit failures without risk groups",
            ),
            _ if model.targets.is_some() => {
                refuse("this method serves every node: use the fast method for chosen targets")
            }
            _ if self.costs.is_some() => refuse("this method ignores costs: use the fast method"),
            Method::Forests if !graph.is_undirected() => refuse(
                "the forests method needs an undirected graph, and this one has one-way edges: use the fast method",
            ),
            Method::Forests if model.is_split() => refuse(
                "the forests method covers failures of links, not of nodes: use the fast method",
            ),
            _ => Ok(()),
        }
    }
}
