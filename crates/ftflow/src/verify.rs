//! Checking a subgraph, and explaining its edges.

use rayon::prelude::*;

use crate::judge::{Judge, Ruling};
use crate::model::Model;
use crate::pool::Pool;
use crate::progress::Meter;
use crate::repair::{Survey, repair};
use crate::scenario::{self, Scenario};
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Fault, Graph, Node, Progress, Promise, Query, Silent, max_flow_with};

/// Faults under which a node gets less in a subgraph than it was promised.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The node that suffers.
    pub target: Node,
    /// What has failed: at most k faults.
    pub failed: Vec<Fault>,
    /// The target's flow in the whole graph after the faults, capped at λ.
    pub flow_in_graph: u64,
    /// Its flow in the subgraph after the faults, which is less.
    pub flow_in_kept: u64,
}

/// Decides whether the edges in `kept` are a preserver, and returns `None` if they are.
///
/// The check is exact, and `kept` may come from anywhere, in any order. Under faults of one unit it
/// takes about as long as [`sparsify`](crate::sparsify); at worst the time is exponential in k, and
/// polynomial in λ and the size of the graph. A counterexample is confirmed by two plain flows, and
/// is the same for any number of threads.
///
/// # Errors
/// [`Error::NoSuchEdge`] and [`Error::NoSuchNode`]; [`Error::Invalid`] if the promise has no source
/// or a flow of 0.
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
    let broken = find_breach(&model, &model.subgraph(kept), progress)?;
    broken.map(|scenario| confirm(&model, kept, scenario, progress)).transpose()
}

/// A scenario in which `kept` breaks the promise, if there is one.
pub(crate) fn find_breach<'a>(
    model: &'a Model,
    kept: &Subgraph<'a>,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    if !model.has_cut_rule() {
        return scenario::verify(model, &Survey::new(model, progress)?, kept, progress);
    }
    // The repair is a preserver, so `kept` is one if it needs none of the arcs that were added.
    let mut repaired = kept.clone();
    let survey = repair(model, &mut repaired, None, progress)?.survey;
    let added: Vec<_> = repaired.arcs_beyond(kept).collect();
    if added.is_empty() {
        return Ok(None);
    }
    let depths = model.depths(kept);
    let pool = Pool::new(|| Judge::new(model, &survey, &depths));
    let meter = &Meter::new(progress, "trying cuts", added.len());
    // A hard arc must not hold up an easy counterexample, so the allowance grows round by round.
    let mut undecided = added;
    let mut allowance = 16 * model.net.arc_count() as u64;
    while !undecided.is_empty() {
        let mut hard = Vec::new();
        for batch in undecided.chunks(16) {
            let rule = |&arc: &usize| {
                pool.with(|judge| judge.rule(kept, (arc, model.net.head(arc)), allowance, meter))
            };
            let rulings: Result<Vec<_>, _> = batch.par_iter().map(rule).collect();
            for (&arc, ruling) in batch.iter().zip(rulings?) {
                match ruling {
                    Ruling::Needed(proof) => {
                        return Ok(Some(pool.with(|judge| judge.scenario(kept, proof))));
                    }
                    Ruling::Unknown => hard.push(arc),
                    Ruling::Spare => meter.advance(1),
                }
            }
            meter.poll()?;
        }
        (undecided, allowance) = (hard, allowance.saturating_mul(16));
    }
    Ok(None)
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
    kept.iter().chain([&edge]).try_for_each(|&edge| graph.check_edge(edge))?;
    if !kept.contains(&edge) {
        return Err(Error::Invalid(format!("edge {edge} is not among the kept edges")));
    }
    let net = &*model.net;
    let Some(arc) = net.edge.iter().position(|&other| other == edge) else { return Ok(None) };
    let arc = (arc, net.head(arc));
    let subgraph = model.subgraph(kept);
    let heads = [Some(arc), model.twins.of(arc.0)].into_iter().flatten().map(|(_, head)| head);
    let survey =
        Survey::within(&model, &subgraph, model.targets.clone().unwrap_or(heads.collect()));
    let depths = model.depths(&subgraph);
    let mut judge = Judge::new(&model, &survey, &depths);
    let meter = &Meter::new(progress, "trying failures", 1);
    let Ruling::Needed(proof) = judge.rule(&subgraph, arc, u64::MAX, meter)? else {
        return Ok(None);
    };
    let rest: Vec<_> = kept.iter().copied().filter(|&other| other != edge).collect();
    confirm(&model, &rest, judge.scenario(&subgraph, proof), progress).map(Some)
}

/// Measures both flows of a scenario in the graph itself, with code that the search does not share.
fn confirm(
    model: &Model,
    kept: &[Edge],
    (target, mut failed): Scenario,
    progress: &dyn Progress,
) -> Result<Counterexample, Error> {
    let Model { graph, promise, .. } = model;
    failed.sort_unstable();
    failed.dedup_by(|fault, last| match (fault, last) {
        (Fault::Units(edge, more), Fault::Units(same, units)) if edge == same => {
            *units += *more;
            true
        }
        _ => false,
    });
    let query = Query::from_sources(model.sources.iter().copied(), target)
        .flow(promise.flow)
        .disjoint(promise.disjoint)
        .risk_groups(promise.risk_groups.clone())
        .fail(failed.iter().copied());
    let mut is_kept = vec![false; graph.edge_count()];
    kept.iter().for_each(|&edge| is_kept[edge as usize] = true);
    let dropped =
        (0..).zip(is_kept).filter(|&(_, is_kept)| !is_kept).map(|(edge, _)| Fault::Edge(edge));
    let flow_in_graph = max_flow_with(graph, &query, progress)?.value as u64;
    let flow_in_kept = max_flow_with(graph, &query.fail(dropped), progress)?.value as u64;
    assert!(flow_in_kept < flow_in_graph, "a counterexample was not confirmed: this is a bug");
    Ok(Counterexample { target, failed, flow_in_graph, flow_in_kept })
}
