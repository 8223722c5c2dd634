//! The result of pruning.

use crate::check::Stretch;
use crate::graph::Edge;

/// A subgraph that keeps a [`Promise`](crate::Promise), and what is known of its size.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preserver {
    /// The kept edges, in ascending order.
    pub edges: Vec<Edge>,
    /// How many of them [`Options::keep`](crate::Options::keep) asked for. The bounds and `optimal`
    /// speak of the preservers that have those edges.
    pub forced: usize,
    /// No preserver has fewer edges. True for every failure model and option.
    pub lower_bound: usize,
    /// Whether the result is proven the best: the fewest edges or, with costs, the least cost.
    pub optimal: bool,
    /// How many nodes the sources reach, themselves included.
    pub reachable: usize,
    /// The most kept edges into one node. A link counts at both ends.
    pub max_in_degree: usize,
    /// The total cost of the kept edges, if costs were given: the exact sum of their decimals,
    /// rounded once.
    pub cost: Option<f64>,
    /// No preserver costs less, if costs were given.
    pub cost_bound: Option<f64>,
    /// The route that has grown the most, if the promise has lengths or a limit on routes, and any has.
    pub stretch: Option<Stretch>,
}
