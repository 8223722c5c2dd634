//! Serves every node of a sparse graph under any faults, by taking more arcs than it needs and
//! dropping the spare ones.
//!
//! Roads, pipes and power lines must keep most of their arcs. So there it is less work to show a few
//! to be spare, each by the [local rule](LocalRule), than to route every node.
//!
//! Which of a node's arcs goes seldom matters, but some are far easier to rule on than others. So the
//! work for an edge starts small, and those that need more wait for a later round. Drops buy
//! the work for further tries, so that pruning ends early where it does not pay.
//!
//! **Invariant.** The subgraph is a preserver after every drop.

use crate::graph::{Arc, Subgraph};
use crate::promise::Model;
use crate::search::{Larger, LocalRule, Survey};
use crate::support::{Error, Meter, Progress, tuning};

/// Drops from the preserver `kept` those of the `candidates` that a bounded amount of work shows to
/// be spare, the dear ones first. Only edges that pass `may_go` are tried. Returns the work.
pub(crate) fn prune(
    model: &Model,
    survey: &Survey,
    (kept, mut candidates): (&mut Subgraph, Vec<Arc>),
    costs: Option<&[f64]>,
    may_go: impl Fn(&Subgraph, Arc) -> bool,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    candidates.retain(|&arc| model.is_first(arc) && may_go(kept, arc));
    model.put_worst_first(&mut candidates, costs);
    let meter = &Meter::new(progress, "dropping spare edges", candidates.len());
    let mut rule = LocalRule::new(model, survey);
    // With costs, the order matters more than the time.
    let (mut allowance, mean) = match costs {
        None => (tuning::FIRST_PRUNE_WORK.get(), tuning::MEAN_PRUNE_WORK),
        Some(_) => (tuning::AMPLE_PRUNE_WORK.get(), tuning::MEAN_PRUNE_WORK_WITH_COSTS),
    };
    let most = tuning::PRUNE_WORK.get() + mean.times(candidates.len());
    let mut bought = tuning::PRUNE_WORK.get() + tuning::UNPAID_PRUNE_PASSES.times(model.net.size());
    while !candidates.is_empty() {
        let mut put_off = Vec::new();
        for batch in candidates.chunks(tuning::PRUNE_BATCH.count()) {
            let before = put_off.len();
            for &arc in batch {
                if rule.scenarios.search.work > most.min(bought) || !may_go(kept, arc) {
                    continue;
                }
                rule.scenarios.search.allow(allowance);
                if allowance < tuning::AMPLE_PRUNE_WORK.get() && rule.is_likely_needed(kept, arc) {
                    put_off.push(arc);
                } else if rule.shortfall(kept, arc, Larger::WithEdge, meter)?.is_none() {
                    kept.drop(arc);
                    bought += tuning::PRUNE_WORK_PER_DROP.get();
                } else if rule.scenarios.search.gave_up() {
                    put_off.push(arc);
                }
            }
            meter.advance(batch.len() - (put_off.len() - before));
            meter.poll()?;
        }
        (candidates, allowance) = (put_off, allowance.saturating_mul(tuning::PRUNE_GROWTH.get()));
    }
    Ok(rule.scenarios.search.work)
}
