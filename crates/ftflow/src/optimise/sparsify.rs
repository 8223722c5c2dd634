//! The entry points: the first answer, its bound, and the search for a better one.

use bnum::cast::As;

use super::best::Best;
use super::budget::Budget;
use super::options::{Method, Options};
use super::preserver::Preserver;
use super::problem::Problem;
use super::weights::{Weight, Weights};
use super::{bound, first, parts, shorten, spanning, trim, whole};
use crate::check::worst_stretch;
use crate::graph::{Edge, Graph, Subgraph};
use crate::promise::{Model, Promise};
use crate::requirement::{Requirement, Requirements};
use crate::support::{Error, Limited, Meter, Progress, Quiet, Silent, both, poll, tuning};

/// Keeps as few edges of `graph` as it can in a few seconds, such that they keep the `promise`.
///
/// The result is always a preserver, and the same for any number of threads. In a directed graph
/// under faults of one unit, no node keeps more than λ·2^k in-edges.
///
/// Under such faults the first answer takes near-linear time on real graphs. Larger faults take a
/// search over scenarios for each node or edge, which is exponential in k. If that answer is not yet proven
/// optimal, the search for a better one takes about three seconds' worth of steps, or ten times the
/// first answer if that is more. [`Options::quick`] leaves it out.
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
    let requirement = &Requirements::new(model);
    let forced = model.subgraph(&options.keep);
    let mut kept = forced.clone();
    let mut work = first::construct(model, requirement, options, &mut kept, progress)?;
    let (needs, weights) = (requirement.needs(progress)?, Weights::new(options.costs.as_deref()));
    let problem = &Problem { model, requirement, needs, weights, forced };
    let untrimmed = kept.arc_count();
    let bound = |enough| bound::fewest_edges(problem, enough, progress);
    let polish = || match options.method {
        Method::Fast => first::polish(problem, &mut kept, progress),
        _ => Ok(0),
    };
    // The bound for links takes about as long as trimming.
    let beside = graph.has_links() && untrimmed >= tuning::EDGES_FOR_TWO_THREADS.count();
    let (polished, fewest) = both(beside, polish, || beside.then(|| bound(untrimmed)));
    work += polished?;
    if options.minimal {
        trim::fully(problem, &mut kept, &problem.forced, progress)?;
    }

    let mut edges = model.edges(&kept);
    let mut fewest = fewest.unwrap_or_else(|| bound(edges.len()))?;
    let mut least = match options.costs {
        Some(_) => bound::least_weight(problem, &problem.weights),
        None => Weight::from(fewest as u64),
    };
    if let Some(work) = options.search_work(work).filter(|_| least < problem.weights.total(&edges))
    {
        let mut best = Best::new(problem, kept, least, progress);
        search(&mut best, work, &limited)?;
        (kept, least) = (best.kept, best.bound);
        requirement.bound_degrees(&mut kept, &problem.forced, &Quiet(progress))?;
        if options.minimal {
            trim::fully(problem, &mut kept, &problem.forced, progress)?;
        }
        edges = model.edges(&kept);
        if options.costs.is_none() {
            fewest = least.as_();
        }
    }
    if promise.lengths.is_some() && model.limit.is_none() && options.method == Method::Fast {
        shorten::swap(problem, &mut kept, progress)?;
        if options.minimal {
            trim::fully(problem, &mut kept, &problem.forced, progress)?;
        }
        edges = model.edges(&kept);
    }
    let has_lengths = promise.lengths.is_some() || model.limit.is_some();
    let stretch = if has_lengths { worst_stretch(model, &kept, progress)? } else { None };
    Ok(Preserver { stretch, ..describe(problem, options, &kept, edges, fewest, least) })
}

/// Improves `best` until it is optimal, or the `work` or the time runs out.
fn search(best: &mut Best, work: u64, progress: &Limited) -> Result<(), Error> {
    progress.inner.stage("searching for the optimum", 0);
    best.report();
    let meter = Meter::new(progress, "searching for the optimum", 0);
    let budget = Budget::new(work, best.problem.model.net.size(), &meter);
    let problem = best.problem;
    let Problem { model, weights, .. } = problem;
    let mut own = Best::new(problem, best.kept.clone(), best.bound, progress.inner);
    // With costs, the cheapest arcs close many cycles, and one program finds those sooner.
    let has_parts = model.is_flow_from_sources()
        && model.targets.is_none()
        && !model.graph.has_links()
        && (weights.costs().is_none() || model.net.size() > tuning::SIZE_FOR_PARTS.count());
    let outcome = if model.is_tree() && model.targets.is_none() {
        spanning::lightest(problem, progress).map(|tree| {
            own.offer(&tree);
            own.prove_optimal();
        })
    } else if has_parts {
        parts::search(&mut own, &budget)
    } else {
        whole::search(&mut own, &budget)
    };
    best.kept.replace(own.kept);
    best.bound = own.bound;
    match outcome {
        Err(Error::Cancelled) => poll(progress.inner),
        other => other,
    }
}

/// The result for `kept`, whose `edges` these are, given the bounds on their number and weight.
fn describe(
    problem: &Problem,
    options: &Options,
    kept: &Subgraph,
    mut edges: Vec<Edge>,
    fewest: usize,
    least: Weight,
) -> Preserver {
    let Problem { model: Model { graph, .. }, weights, needs, .. } = problem;
    let mut forced = options.keep.clone();
    forced.sort_unstable();
    forced.dedup();
    // Idle edges have no arcs, but stay if the user says so.
    let idle: Vec<_> = forced.iter().copied().filter(|&edge| graph.is_idle(edge)).collect();
    if !idle.is_empty() {
        edges.extend(&idle);
        edges.sort_unstable();
    }
    let least = least + weights.total(&idle);
    let optimal = weights.total(&edges) <= least && weights.are_exact(&edges);
    let cost = weights.costs().map(|_| weights.total_cost(&edges));
    Preserver {
        forced: forced.len(),
        lower_bound: fewest + idle.len(),
        optimal,
        reachable: needs.reachable(),
        max_in_degree: graph
            .network
            .nodes()
            .map(|it| kept.in_degree(it) as usize)
            .max()
            .unwrap_or(0),
        cost,
        cost_bound: cost.map(|cost| if optimal { cost } else { weights.to_cost_below(least) }),
        edges,
        stretch: None,
    }
}
