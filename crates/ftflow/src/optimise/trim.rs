//! Drops the edges that a preserver can do without.
//!
//! An edge is *surplus* if each node that it could help has more useful arcs than its need. Only
//! those can be spare, and they are tried dearest first. An edge that is needed stays needed as
//! others go, so after one full pass no single edge can be dropped.
//!
//! **Invariant.** The subgraph is a preserver after every drop, also if the trim is cancelled.

use rayon::prelude::*;

use super::problem::Problem;
use crate::check::{Judge, Ruling};
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::Strategy;
use crate::search::Guide;
use crate::support::{Error, Meter, Pool, Progress, tuning};

/// Drops the edges outside `fixed` that a bounded amount of work shows to be spare, and returns that
/// work.
pub(super) fn quickly(
    problem: &Problem,
    kept: &mut Subgraph,
    fixed: &Subgraph,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let Problem { model, needs, weights, .. } = problem;
    let candidates = surplus(problem, kept, fixed);
    if candidates.is_empty() || is_bare_tree(problem, kept) {
        return Ok(0);
    }
    let size = model.net.size();
    let has_counted_edges = (model.has_flames()
        || model.has_unit_faults() && matches!(model.strategy, Strategy::EdgeRule))
        && !model.graph.has_capacities()
        && weights.costs().is_none();
    let limits = match model.limit {
        Some(_) => tuning::ROUTE_TRIM,
        None if has_counted_edges => tuning::SHORT_TRIM,
        None => tuning::LONG_TRIM,
    };
    let (mut allowance, per_edge) =
        (limits.total.get() + limits.passes.times(size), limits.per_edge);
    let most = allowance
        + match model.graph.has_links() {
            // Only flows from sources have a bound close enough to tell that more work would pay.
            _ if !model.is_flow_from_sources() => 0,
            true => tuning::BOUGHT_PASSES_WITH_LINKS.times(size),
            false => tuning::BOUGHT_PASSES.times(size).min(tuning::BOUGHT_WORK.get()),
        };
    let least = needs.total();
    let mut excess = kept.arc_count().saturating_sub(least);
    let guide = Guide::within(model, kept);
    let mut judge = problem.requirement.judge(&guide);
    let meter = Meter::new(progress, "trimming", 0);
    for arc in candidates {
        if judge.work() > allowance {
            break;
        }
        try_to_drop(problem, kept, arc, &mut *judge, per_edge.get(), &meter)?;
        // A drop buys the work of two more tries.
        if !kept.has(arc) && tuning::CLOSE_TO_BOUND.times(excess) > least as u64 {
            (allowance, excess) = (most.min(allowance + per_edge.times(2)), excess - 1);
        }
    }
    Ok(judge.work())
}

/// Tries `candidates` in order, each with at most `per_edge` work, until all of it passes `allowance`.
/// Returns that work.
pub(super) fn in_order(
    problem: &Problem,
    kept: &mut Subgraph,
    candidates: &[Arc],
    [allowance, per_edge]: [u64; 2],
    meter: &Meter,
) -> Result<u64, Error> {
    let guide = Guide::within(problem.model, kept);
    let mut judge = problem.requirement.judge(&guide);
    for &arc in candidates {
        let Some(left) = allowance.checked_sub(judge.work()) else { break };
        try_to_drop(problem, kept, arc, &mut *judge, left.min(per_edge), meter)?;
    }
    Ok(judge.work())
}

/// Drops edges outside `fixed` until no single one can go.
pub(super) fn fully(
    problem: &Problem,
    kept: &mut Subgraph,
    fixed: &Subgraph,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let candidates = surplus(problem, kept, fixed);
    let guide = Guide::within(problem.model, kept);
    let judges = Pool::new(|| problem.requirement.judge(&guide));
    let meter = &Meter::new(progress, "trying every edge", candidates.len());
    let mut rest = &candidates[..];
    // Needed edges are ruled out in parallel. While many turn out spare, which must be shown again
    // after each drop, the batches shrink.
    let mut len = 1;
    while !rest.is_empty() {
        let batch = rest.split_off(..len.min(rest.len())).unwrap_or_default();
        let is_spare = |&arc: &Arc| {
            let ruling = || judges.with(|judge| judge.rule(kept, arc, u64::MAX, meter));
            Ok(problem.needs.is_surplus(kept, arc) && ruling()? == Ruling::Spare)
        };
        let spare: Vec<bool> = batch.par_iter().map(is_spare).collect::<Result<_, Error>>()?;
        let mut found = 0;
        for (&arc, is_spare) in batch.iter().zip(spare) {
            if is_spare && found > 0 {
                judges
                    .with(|judge| try_to_drop(problem, kept, arc, &mut **judge, u64::MAX, meter))?;
            } else {
                is_spare.then(|| kept.drop(arc));
                meter.advance(1);
            }
            found += usize::from(is_spare);
        }
        len = match tuning::TRIM_BATCH_PER_DROP.count() * found > len {
            true => len.div_ceil(2),
            false => (2 * len).min(tuning::TRIM_BATCH.count()),
        };
        meter.poll()?;
    }
    Ok(())
}

/// Whether `kept` is a tree from the sources whose leaves are chosen targets, so that no edge is spare.
fn is_bare_tree(Problem { model, needs, .. }: &Problem, kept: &Subgraph) -> bool {
    let net = &model.graph.network;
    if model.targets.is_none() || model.faults > 0 || !model.is_flow_from_sources() {
        return false;
    }
    let depths = net.depths(&model.sources, |arc| kept.has(arc));
    let is_inward = |arc: Arc| depths[net.tail(arc) as usize] < depths[arc.head as usize];
    let is_outward = |arc: Arc| model.twin(arc).is_some_and(is_inward);
    let is_bare = |node: Node| {
        let mut others = kept.ins(node).filter(|&arc| !is_outward(arc));
        let leads_on = || net.outs(node).any(|arc| kept.has(arc) && is_inward(arc));
        match [others.next(), others.next()] {
            [Some(only), None] => is_inward(only) && (needs.of(node) > 0 || leads_on()),
            [first, _] => first.is_none(),
        }
    };
    net.nodes().all(is_bare)
}

fn try_to_drop(
    problem: &Problem,
    kept: &mut Subgraph,
    arc: Arc,
    judge: &mut dyn Judge,
    allowance: u64,
    meter: &Meter,
) -> Result<(), Error> {
    if problem.needs.is_surplus(kept, arc)
        && judge.rule(kept, arc, allowance, meter)? == Ruling::Spare
    {
        kept.drop(arc);
    }
    meter.advance(1);
    meter.poll()
}

/// One arc of each surplus edge outside `fixed`: the dearest first, or else the narrowest.
pub(super) fn surplus(problem: &Problem, kept: &Subgraph, fixed: &Subgraph) -> Vec<Arc> {
    let Problem { model, needs, weights, .. } = problem;
    let nodes = model.graph.network.nodes();
    let crowded = nodes.filter(|&node| kept.in_degree(node) as usize > needs.of(node));
    let mut arcs: Vec<_> = crowded
        .flat_map(|node| kept.ins(node))
        .filter(|&arc| {
            !fixed.has(arc) && model.is_first(arc) && problem.needs.is_surplus(kept, arc)
        })
        .collect();
    model.put_worst_first(&mut arcs, weights.costs());
    arcs
}
