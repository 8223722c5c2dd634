//! Building a preserver.

mod bound;
mod exact;
mod forests;
mod options;
pub(crate) mod paper;
mod program;
mod seed;
mod trim;

use bound::Needs;
pub use options::{Method, Options};
use trim::Trimmer;

use crate::model::Model;
use crate::progress::Limited;
use crate::repair::{Repair, Survey, repair};
use crate::scenario::serve_units;
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Graph, Node, Progress, Promise, Silent};

/// The most nodes and arcs for which the tighter bound on links is worth its maximum flow.
const MOST_TO_MATCH: usize = 1 << 21;

/// A subgraph that keeps a [`Promise`], and what is known of its size.
#[derive(Clone, Debug, Default, PartialEq)]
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

/// Keeps as few edges of `graph` as it quickly can, such that they keep the `promise`.
///
/// The result is always a preserver, and the same for any number of threads. In a directed graph
/// under faults of one unit, no node keeps more than λ·2^k in-edges. Under such faults the time is
/// near-linear on real graphs. Larger faults take a search over scenarios for each node, which is
/// exponential in k.
///
/// # Errors
/// [`Error::NoSuchNode`] and [`Error::NoSuchEdge`]; [`Error::Invalid`] if the promise has no source
/// or a flow of 0.
///
/// ```
/// use ftflow::{Graph, Promise, sparsify};
/// let graph = Graph::from_edges([(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4)])?;
/// let kept = sparsify(&graph, &Promise::new(0).flow(1).faults(1))?;
/// assert_eq!((kept.edges.len(), kept.optimal), (5, true));
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn sparsify(graph: &Graph, promise: &Promise) -> Result<Preserver, Error> {
    sparsify_with(graph, promise, &Options::new(), &Silent)
}

/// As [`sparsify`], with a choice of method and effort, and with progress and cancellation.
///
/// # Errors
/// As [`sparsify`]; [`Error::Invalid`] for a bad list of costs; [`Error::Unsupported`] if the method
/// does not apply to the graph or the promise.
///
/// ```
/// use ftflow::{Graph, Options, Promise, Silent, sparsify_with};
/// let graph = Graph::from_edges([(0, 1), (0, 1), (0, 1)])?;
/// let options = Options::new().costs(vec![5.0, 1.0, 2.0]).exact(true);
/// let kept = sparsify_with(&graph, &Promise::new(0), &options, &Silent)?;
/// assert_eq!((kept.edges, kept.cost, kept.optimal), (vec![1, 2], Some(3.0), true));
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn sparsify_with(
    graph: &Graph,
    promise: &Promise,
    options: &Options,
    progress: &dyn Progress,
) -> Result<Preserver, Error> {
    let model = &Model::new(graph, promise)?;
    options.check(model)?;
    let limited = Limited::new(progress, options.time_limit);
    let costs = options.costs.as_deref();
    let forced = model.subgraph(&options.keep);
    let mut kept = forced.clone();
    let Repair { survey, unsettled } = &construct(model, options, &mut kept, progress)?;
    let is_lean = options.method == Method::Fast && options.keep.is_empty() && !graph.has_links();
    let needs = &Needs::new(model, survey, is_lean.then_some(&kept), progress)?;
    let trimmer = Trimmer { model, survey, needs, costs };
    if options.method == Method::Fast {
        trimmer.bound_degrees(&mut kept, &forced, unsettled, progress)?;
        trimmer.trim_quickly(&mut kept, &forced, progress)?;
        forests::improve(&trimmer, &mut kept, &forced, progress)?;
    }

    // Loops and empty edges have no arcs, but stay if the user says so.
    let mut idle = options.keep.clone();
    idle.retain(|&edge| graph.capacity(edge) == 0 || graph.ends(edge).0 == graph.ends(edge).1);
    idle.sort_unstable();
    idle.dedup();
    let mut count_bound = needs.count_bound(model, survey, &forced);
    let has_gap = || count_bound < kept.edges(graph.edge_count()).len();
    if graph.has_links()
        && model.net.node_count() + model.net.arc_count() <= MOST_TO_MATCH
        && has_gap()
    {
        count_bound = count_bound.max(needs.matching_bound(model, survey, &forced, progress)?);
    }
    let mut cost_bound = costs.map(|costs| needs.weight_bound(model, survey, &forced, Some(costs)));
    if options.exact {
        let proven = exact::search(&trimmer, &mut kept, &forced, &limited)?;
        match &mut cost_bound {
            Some(bound) => *bound = bound.max(proven),
            None => count_bound = count_bound.max(bound::whole(proven)),
        }
    } else if options.minimal {
        trimmer.trim_fully(&mut kept, &forced, progress)?;
    }

    let mut edges = kept.edges(graph.edge_count());
    if !idle.is_empty() {
        edges.extend(&idle);
        edges.sort_unstable();
    }
    let lower_bound = count_bound + idle.len();
    let total = |edges: &[Edge]| bound::weight(edges, costs);
    let cost = costs.map(|_| total(&edges));
    let (optimal, cost_bound) = match cost.zip(cost_bound.map(|bound| bound + total(&idle))) {
        Some((cost, bound)) if bound::meets(cost, bound) => (true, Some(cost)),
        Some((_, bound)) => (false, Some(bound)),
        None => (edges.len() == lower_bound, None),
    };
    let nodes = 0..graph.node_count() as Node;
    Ok(Preserver {
        reachable: model.sources.len()
            + survey.order.iter().filter(|&node| nodes.contains(node)).count(),
        max_in_degree: nodes.map(|node| kept.in_degree(node) as usize).max().unwrap_or(0),
        edges,
        lower_bound,
        optimal,
        cost,
        cost_bound,
    })
}

/// Grows `kept` into a first preserver, by the method asked for.
fn construct<'a>(
    model: &'a Model,
    options: &Options,
    kept: &mut Subgraph<'a>,
    progress: &dyn Progress,
) -> Result<Repair, Error> {
    let costs = options.costs.as_deref();
    let built = match options.method {
        Method::Fast if model.targets.is_some() && model.has_unit_faults => {
            return for_targets(model, kept, costs, progress);
        }
        Method::Fast => {
            if model.graph.has_links() && costs.is_none() && model.has_unit_faults {
                seed::pair_up(model, &Survey::new(model, progress)?, kept);
            }
            return repair(model, kept, costs, progress);
        }
        Method::Paper => paper::node_by_node(model, model.flow, model.faults, progress)?,
        Method::Ftrs => paper::node_by_node(model, 1, model.budget(u64::MAX) - 1, progress)?,
        Method::Forests => forests::scan(model),
    };
    kept.keep_where(|arc, _| built.has(arc));
    Ok(Repair { survey: Survey::new(model, progress)?, unsettled: Vec::new() })
}

/// Routes to one target after another. If they are so many that serving every node is much quicker,
/// does that for the rest, and drops what leads to no target.
fn for_targets<'a>(
    model: &'a Model,
    kept: &mut Subgraph<'a>,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<Repair, Error> {
    let survey = Survey::new(model, progress)?;
    let allowance = 500_000_000 + 200 * model.net.arc_count() as u64;
    let (before, targets) = (kept.clone(), model.targets.clone().unwrap_or_default());
    if !serve_units(model, &survey, &targets, (kept, costs), allowance, progress)?.is_empty() {
        let mut all = kept.clone();
        repair(model, &mut all, costs, progress)?;
        *kept = before;
        let mut todo = targets;
        let mut seen = model.is_source.clone();
        while let Some(node) = todo.pop() {
            if !std::mem::replace(&mut seen[node as usize], true) {
                for arc in survey.useful(model, node).filter(|&arc| all.has(arc)) {
                    kept.keep(arc, node);
                    todo.push(model.net.tail[arc]);
                }
            }
        }
    }
    Ok(Repair { survey, unsettled: Vec::new() })
}
