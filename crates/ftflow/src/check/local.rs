//! Rulings and checks by the [local rule](LocalRule).

use rayon::prelude::*;

use super::judge::Judge;
use crate::build::ample;
use crate::graph::{Arc, Subgraph};
use crate::promise::Model;
use crate::search::{Larger, LocalRule, Scenario, Survey};
use crate::support::{Error, Meter, Pool, Progress, Quiet, tuning};

impl Judge for LocalRule<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.shortfall(kept, arc, Larger::WithEdge, meter)
    }

    fn allow(&mut self, work: u64) {
        self.scenarios.search.allow(work);
    }

    fn gave_up(&self) -> bool {
        self.scenarios.search.gave_up()
    }

    fn work(&self) -> u64 {
        self.scenarios.search.work
    }
}

/// The scenario in which the first dropped edge breaks the rule, if one does.
pub(crate) fn first_breach(
    model: &Model,
    survey: &Survey,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    // It is a preserver exactly if it needs none of the arcs that make it an ample one.
    let mut ample = kept.clone();
    ample::grow(model, survey, &mut ample, false, &Quiet(progress))?;
    let dropped: Vec<_> = ample.arcs_beyond(kept).filter(|&arc| model.is_first(arc)).collect();
    let meter = &Meter::new(progress, "trying failures", dropped.len());
    let rules = Pool::new(|| LocalRule::new(model, survey));
    let check = |batch: &[Arc]| {
        rules.with(|rule| {
            let mut check = |&arc| rule.shortfall(kept, arc, Larger::WholeGraph, meter).transpose();
            let found = batch.iter().find_map(&mut check);
            meter.advance(batch.len());
            found.or(meter.poll().err().map(Err))
        })
    };
    dropped.par_chunks(tuning::CHECK_BATCH.count()).find_map_first(check).transpose()
}
