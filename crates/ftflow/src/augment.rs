//! Which edges to add to a network.
//!
//! The graph holds the network and all the *candidates*. The answer is the lightest preserver of that
//! graph which has the whole network, at no cost.

use crate::audit::audit_with;
use crate::check::Stretch;
use crate::graph::{Edge, Graph, Node};
use crate::optimise::{Options, sparsify_with};
use crate::promise::{Pairs, Promise, check_amounts};
use crate::support::{Error, Progress, Silent};

/// The candidates to add, and what is known of their number.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Augmentation {
    /// The chosen candidates, in ascending order.
    pub added: Vec<Edge>,
    /// No answer adds fewer.
    pub lower_bound: usize,
    /// Whether the result is proven the best: the fewest edges or, with costs, the least cost.
    pub optimal: bool,
    /// The total cost of the added edges, if costs were given.
    pub cost: Option<f64>,
    /// No answer costs less, if costs were given.
    pub cost_bound: Option<f64>,
    /// The targets that some k faults leave with less than λ even with all candidates, in ascending
    /// order. Under all pairs, those are the nodes that can be left short to or from the best-connected
    /// node; where nodes fail, one of the λ + k best-connected.
    pub exposed: Vec<Node>,
    /// As [`Preserver::stretch`](crate::Preserver::stretch), against the network with all candidates.
    pub stretch: Option<Stretch>,
}

/// The fewest `candidates` with which the other edges of `graph` keep the promise as well as they
/// would with all of them.
///
/// It takes the time of [`sparsify`](crate::sparsify) and of an [`audit`](crate::audit); under listed
/// pairs, of one audit for each source.
///
/// # Errors
/// As [`sparsify`](crate::sparsify).
///
/// ```
/// use ftflow::{GraphBuilder, Promise, augment};
/// let mut builder = GraphBuilder::new();
/// builder.link(0, 1, 1).link(1, 2, 1).link(2, 3, 1).link(3, 4, 1);
/// builder.link(0, 2, 1).link(1, 3, 1).link(0, 3, 1);
/// let plan = augment(&builder.build()?, &[4, 5, 6], &Promise::new(0))?;
/// assert_eq!((plan.added, plan.optimal, plan.exposed), (vec![6], true, vec![4]));
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn augment(
    graph: &Graph,
    candidates: &[Edge],
    promise: &Promise,
) -> Result<Augmentation, Error> {
    augment_with(graph, candidates, promise, &Options::new(), &Silent)
}

/// As [`augment`], with options, progress and cancellation. There is a cost for every edge of `graph`,
/// and those of the candidates count. A candidate that must stay is added.
///
/// # Errors
/// As [`sparsify_with`].
pub fn augment_with(
    graph: &Graph,
    candidates: &[Edge],
    promise: &Promise,
    options: &Options,
    progress: &dyn Progress,
) -> Result<Augmentation, Error> {
    candidates.iter().try_for_each(|&edge| graph.check_edge(edge))?;
    let mut is_candidate = vec![false; graph.edge_count()];
    candidates.iter().for_each(|&edge| is_candidate[edge as usize] = true);
    let network: Vec<_> = (0..).zip(&is_candidate).filter(|it| !it.1).map(|it| it.0).collect();
    let mut options = options.clone();
    options.keep.extend(&network);
    if let Some(costs) = &mut options.costs {
        check_amounts(costs, graph.edge_count(), "cost")?;
        network.iter().for_each(|&edge| costs[edge as usize] = 0.0);
    }
    let uncounted = if options.costs.is_some() { 0.0 } else { network.len() as f64 };
    let mut kept = sparsify_with(graph, promise, &options, &Beyond(progress, uncounted))?;
    kept.edges.retain(|&edge| is_candidate[edge as usize]);
    Ok(Augmentation {
        added: kept.edges,
        lower_bound: kept.lower_bound.saturating_sub(network.len()),
        optimal: kept.optimal,
        cost: kept.cost,
        cost_bound: kept.cost_bound,
        exposed: exposed(graph, promise, progress)?,
        stretch: kept.stretch,
    })
}

/// Reports what an answer has beyond this much.
struct Beyond<'a>(&'a dyn Progress, f64);

impl Progress for Beyond<'_> {
    fn stage(&self, name: &str, total: u64) {
        self.0.stage(name, total);
    }

    fn advance(&self, steps: u64) {
        self.0.advance(steps);
    }

    fn standing(&self, best: f64, bound: f64) {
        self.0.standing(best - self.1, (bound - self.1).max(0.0));
    }

    fn note(&self, text: &str) {
        self.0.note(text);
    }

    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}

/// See [`Augmentation::exposed`].
fn exposed(graph: &Graph, promise: &Promise, progress: &dyn Progress) -> Result<Vec<Node>, Error> {
    let mut exposed = Vec::new();
    let mut look = |graph: &Graph, promise: &Promise| {
        let rows = audit_with(graph, promise, progress)?.rows;
        exposed.extend(rows.iter().filter(|row| row.worst_flow < promise.flow).map(|row| row.node));
        Ok::<(), Error>(())
    };
    match &promise.pairs {
        None => look(graph, promise)?,
        Some(Pairs::Listed(pairs)) => {
            let ends =
                pairs.iter().map(|it| ((it.source, it.flow.unwrap_or(promise.flow)), it.target));
            let mut ends: Vec<_> = ends.collect();
            ends.sort_unstable();
            for ends in ends.chunk_by(|a, b| a.0 == b.0) {
                let (source, flow) = ends[0].0;
                look(
                    graph,
                    &promise.flows_from(source).flow(flow).targets(ends.iter().map(|it| it.1)),
                )?;
            }
        }
        Some(Pairs::All) => {
            let reversed = graph.reversed()?;
            for hub in hubs(graph, promise) {
                let from_hub =
                    Promise { targets: promise.targets.clone(), ..promise.flows_from(hub) };
                [graph]
                    .into_iter()
                    .chain(&reversed)
                    .try_for_each(|graph| look(graph, &from_hub))?;
            }
        }
    }
    exposed.sort_unstable();
    exposed.dedup();
    Ok(exposed)
}

/// Enough of the best-connected sites that, if any pair is short, one with them is.
fn hubs(graph: &Graph, promise: &Promise) -> Vec<Node> {
    let net = &graph.network;
    let mut sites = promise.targets.clone().unwrap_or_else(|| net.nodes().collect());
    sites.sort_by_key(|&node| {
        (std::cmp::Reverse(net.ins(node).len().min(net.outs(node).len())), node)
    });
    sites.dedup();
    let count = if promise.fault_model(graph).nodes {
        promise.flow.saturating_add(promise.faults)
    } else {
        1
    };
    sites.truncate(usize::try_from(count).unwrap_or(usize::MAX));
    sites
}
