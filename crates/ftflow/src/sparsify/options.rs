//! How to build a preserver.

use std::time::Duration;

use crate::Edge;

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
    /// Prune until no single edge can be dropped.
    pub minimal: bool,
    /// Search for the fewest edges, or with `costs` the least cost. NP-hard.
    pub exact: bool,
    /// When the exact search gives up and returns its best result with a proven bound.
    pub time_limit: Option<Duration>,
    /// Edges that must stay.
    pub keep: Vec<Edge>,
    /// A finite cost of at least 0 for each edge. Cheap edges are preferred.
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
}
