//! Checks of a whole subgraph under unit faults. Each returns the same scenario on any machine.

use rayon::prelude::*;

use super::compare::{Compare, Outcome, Sides};
use super::cut_rule::CutRule;
use super::judge::{Judge, Ruling};
use crate::build::flames;
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::Model;
use crate::search::{Guide, Queue, Scenario, Survey};
use crate::support::{Error, Meter, Pool, Progress, tuning};

/// For every node. Flames grow `kept` into a preserver, so it is one itself exactly if it needs none
/// of the arcs that they add.
pub(crate) fn by_flames(
    model: &Model,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    let mut grown = kept.clone();
    let survey = flames::grow(model, &mut grown, None, progress)?.survey;
    let mut undecided: Vec<_> = grown.arcs_beyond(kept).collect();
    if undecided.is_empty() {
        return Ok(None);
    }
    let guide = Guide::within(model, kept);
    let judges = Pool::new(|| CutRule::new(model, &survey, &guide));
    let meter = &Meter::new(progress, "trying cuts", undecided.len());
    let mut allowance = tuning::CHECK_PASSES.times(model.net.arc_count());
    allowance = allowance.min(tuning::FIRST_CHECK_WORK.get());
    while !undecided.is_empty() {
        let mut hard = Vec::new();
        for batch in undecided.chunks(tuning::CHECK_BATCH.count()) {
            let rule = |&arc: &Arc| judges.with(|judge| judge.rule(kept, arc, allowance, meter));
            let rulings: Result<Vec<_>, _> = batch.par_iter().map(rule).collect();
            for (&arc, ruling) in batch.iter().zip(rulings?) {
                match ruling {
                    Ruling::Needed => return judges.with(|judge| judge.reason(kept, arc, meter)),
                    Ruling::Unknown => hard.push(arc),
                    Ruling::Spare => meter.advance(1),
                }
            }
            meter.poll()?;
        }
        (undecided, allowance) = (hard, allowance.saturating_mul(tuning::CHECK_PASSES.get()));
    }
    Ok(None)
}

/// For chosen targets: compares each with the whole graph.
pub(crate) fn by_targets(
    model: &Model,
    survey: &Survey,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    let mut queue = Queue::new(model, &survey.order, model.targets.as_deref());
    let meter = &Meter::new(progress, "trying failures", queue.len);
    let guide = Guide::within(model, kept);
    let comparers = Pool::new(|| Compare::new(model, survey, &guide));
    let mut strong = model.is_source.clone();
    // Batches start small, so that strong nodes appear early, and grow by one every other round.
    for round in 0.. {
        let batch: Vec<_> = std::iter::from_fn(|| queue.pop()).take(2 + round / 2).collect();
        if batch.is_empty() {
            break;
        }
        let compare =
            |&node: &Node| comparers.with(|it| it.run(node, Sides::Whole(kept), &strong, meter));
        let outcomes: Result<Vec<_>, _> = batch.par_iter().map(compare).collect();
        for (&target, outcome) in batch.iter().zip(outcomes?) {
            match outcome {
                Outcome::Suffers(failed) => {
                    return Ok(Some(Scenario { source: None, target, failed }));
                }
                Outcome::Strong => {
                    strong[target as usize] = true;
                    queue.now_safe(target, model.flow);
                }
                Outcome::Served => {}
            }
        }
        meter.advance(batch.len());
        meter.poll()?;
    }
    Ok(None)
}
