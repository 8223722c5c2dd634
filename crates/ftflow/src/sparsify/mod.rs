//! Building a preserver.

mod options;

pub use options::{Method, Options};

use crate::{Edge, Error, Graph, Progress, Promise, Silent};

/// A subgraph that keeps a [`Promise`], and what is known of its size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preserver {
    /// The kept edges, in ascending order.
    pub edges: Vec<Edge>,
    /// No preserver has fewer edges. True for every failure model and option.
    pub lower_bound: usize,
    /// Whether the result is proven the best: the fewest edges or, with costs, the least cost.
    pub optimal: bool,
    /// How many nodes the sources reach, themselves included.
    pub reachable: usize,
    /// The most kept edges into one node. A link counts at both ends.
    pub max_in_degree: usize,
    /// The total cost of the kept edges, if costs were given.
    pub cost: Option<f64>,
    /// No preserver costs less, if costs were given.
    pub cost_bound: Option<f64>,
}

/// Builds a preserver with the default [`Options`].
pub fn sparsify(graph: &Graph, promise: &Promise) -> Result<Preserver, Error> {
    sparsify_with(graph, promise, &Options::new(), &Silent)
}

/// Builds a preserver.
pub fn sparsify_with(
    graph: &Graph,
    promise: &Promise,
    _options: &Options,
    _progress: &dyn Progress,
) -> Result<Preserver, Error> {
    promise.check(graph)?;
    Err(Error::Unsupported("no construction is available yet".into()))
}
