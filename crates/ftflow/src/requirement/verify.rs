//! Checking a subgraph, and explaining its edges.

use super::interface::Requirement;
use super::list::Requirements;
use crate::check::{Counterexample, confirm};
use crate::graph::{Edge, Graph};
use crate::promise::{Model, Promise};
use crate::search::Guide;
use crate::support::{Error, Meter, Progress, Silent};

/// Decides whether the edges in `kept` are a preserver, and returns `None` if they are.
///
/// The check is exact, and `kept` may come from anywhere, in any order. Under faults of one unit it
/// takes about as long as [`sparsify`](crate::sparsify); at worst the time is exponential in k, and
/// polynomial in λ and the size of the graph. A counterexample is confirmed by two plain flows, and
/// is the same for any number of threads. The check shares its searches with `sparsify`; for a second
/// opinion, see [`verify_independent`](crate::verify_independent).
///
/// # Errors
/// [`Error::NoSuchEdge`] and [`Error::NoSuchNode`]; [`Error::Invalid`] if the promise has no source
/// or pair, a flow of 0, or unsound lengths or limits.
///
/// ```
/// use ftflow::{Fault, Graph, Promise, verify};
/// let graph = Graph::from_edges([(0, 1), (0, 1), (0, 1)])?;
/// let promise = Promise::new(0).faults(1);
/// assert_eq!(verify(&graph, &[0, 2], &promise)?, None);
///
/// let broken = verify(&graph, &[2], &promise)?.expect("one edge is too few");
/// assert_eq!((broken.target, broken.failed), (1, vec![Fault::Edge(2)]));
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn verify(
    graph: &Graph,
    kept: &[Edge],
    promise: &Promise,
) -> Result<Option<Counterexample>, Error> {
    verify_with(graph, kept, promise, &Silent)
}

/// As [`verify`], with progress and cancellation.
pub fn verify_with(
    graph: &Graph,
    kept: &[Edge],
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    let model = Model::new(graph, promise)?;
    kept.iter().try_for_each(|&edge| graph.check_edge(edge))?;
    let broken = Requirements::new(&model).breach(&model.subgraph(kept), progress)?;
    broken.map(|scenario| confirm(&model, kept, scenario, progress)).transpose()
}

/// Why `edge` is among the `kept` ones: faults under which some node gets less from them without
/// it than with it. `None` if there are none, so that the edge is spare.
///
/// In the counterexample, `flow_in_kept` is the flow without `edge`. The cost is that of a search of
/// the graph and of checking one edge, which is exponential in k at worst.
///
/// # Errors
/// As [`verify`], and [`Error::Invalid`] if `edge` is not in `kept`.
///
/// ```
/// use ftflow::{Fault, Graph, Promise, explain};
/// let graph = Graph::from_edges([(0, 1), (0, 2), (2, 1), (1, 0)])?;
/// let why = explain(&graph, &[0, 1, 2, 3], 2, &Promise::new(0))?.expect("the detour is needed");
/// assert_eq!((why.target, why.failed), (1, vec![Fault::Edge(0)]));
/// assert_eq!(explain(&graph, &[0, 1, 2, 3], 3, &Promise::new(0))?, None);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn explain(
    graph: &Graph,
    kept: &[Edge],
    edge: Edge,
    promise: &Promise,
) -> Result<Option<Counterexample>, Error> {
    explain_with(graph, kept, edge, promise, &Silent)
}

/// As [`explain`], with progress and cancellation.
pub fn explain_with(
    graph: &Graph,
    kept: &[Edge],
    edge: Edge,
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    let model = Model::new(graph, promise)?;
    // In what is no preserver, a tree does not stand in for all pairs.
    let model = model.for_routes().unwrap_or(model);
    kept.iter().chain([&edge]).try_for_each(|&edge| graph.check_edge(edge))?;
    if !kept.contains(&edge) {
        return Err(Error::Invalid(format!("edge {edge} is not among the kept edges")));
    }
    let Some(arc) = model.arc_of(edge) else { return Ok(None) };
    // Of a link's two ends, the first is looked at first.
    let arc = model.both_ways(arc).fold(arc, Ord::min);
    let subgraph = model.subgraph(kept);
    let requirements = Requirements::for_one_edge(&model, &subgraph, arc);
    let guide = Guide::within(&model, &subgraph);
    let meter = &Meter::new(progress, "trying failures", 1);
    let reason = requirements.judge(&guide).reason(&subgraph, arc, meter)?;
    let rest: Vec<_> = kept.iter().copied().filter(|&other| other != edge).collect();
    reason.map(|scenario| confirm(&model, &rest, scenario, progress)).transpose()
}
