//! The requirement that every target keeps its flow from the sources.

use std::sync::OnceLock;

use super::interface::Requirement;
use super::needs::Needs;
use crate::build::prune::prune;
use crate::build::{ample, flames, scenarios, seed, step, targets};
use crate::check::{Compare, CutFacts, CutRows, CutRule, Judge, RowFinder, local, whole};
use crate::graph::Subgraph;
use crate::promise::{FromSources, Model};
use crate::search::{Guide, LocalRule, Scenario, Survey};
use crate::support::{Error, Progress, Quiet, Silent, tuning};

/// After any k faults, each target gets the flow that it would in the whole graph, up to λ.
pub(super) struct Flows<'a> {
    model: &'a Model<'a>,
    strategy: FromSources,
    /// Made when first needed, since flames give one for free.
    survey: OnceLock<Survey>,
    /// By node: whether the whole graph is known to give it λ whatever fails.
    safe: OnceLock<Vec<bool>>,
    needs: OnceLock<Vec<u32>>,
    cut_facts: OnceLock<CutFacts>,
}

impl<'a> Flows<'a> {
    pub fn new(model: &'a Model<'a>, strategy: FromSources) -> Self {
        Self {
            model,
            strategy,
            survey: OnceLock::new(),
            safe: OnceLock::new(),
            needs: OnceLock::new(),
            cut_facts: OnceLock::new(),
        }
    }

    /// For judging the edges of a subgraph, which `survey` describes, whether or not it is a preserver.
    pub fn within(model: &'a Model<'a>, strategy: FromSources, survey: Survey) -> Self {
        Self { survey: survey.into(), ..Self::new(model, strategy) }
    }

    fn survey(&self, progress: &dyn Progress) -> Result<&Survey, Error> {
        get_or_make(&self.survey, || Survey::new(self.model, progress))
    }

    /// Flames, and then the paper's step wherever they gave up or passed its bound on in-degrees.
    fn grow_for_all(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let (model, start) = (self.model, kept.clone());
        if model.graph.has_links() && costs.is_none() {
            seed::pair_up(model, self.survey(progress)?, kept);
        }
        let flames::Grown { survey, unsettled, work } = flames::grow(model, kept, costs, progress)?;
        step::bound_degrees(model, &survey, unsettled, kept, &start, progress)?;
        self.survey.get_or_init(|| survey);
        Ok(work)
    }

    /// Routes one target after another. If they are so many that serving every node is much quicker,
    /// does that for the rest, and drops what leads to no target.
    fn grow_for_targets(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let (model, survey, start) = (self.model, self.survey(progress)?, kept.clone());
        let nodes = model.targets.as_deref().unwrap_or_default();
        let allowance = tuning::TARGET_WORK_PER_ARC.times(model.net.arc_count());
        let allowance = tuning::TARGET_WORK.get() + allowance;
        let (unfinished, mut work) =
            targets::route(model, survey, nodes, kept, costs, allowance, progress)?;
        if !unfinished.is_empty() {
            let mut for_all = std::mem::replace(kept, start);
            work += flames::grow(model, &mut for_all, costs, progress)?.work;
            targets::keep_upstream(model, survey, nodes, &for_all, kept);
        }
        Ok(work)
    }

    /// Takes ample arcs, and drops those of them that the local rule shows to be spare.
    fn grow_and_prune(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        let (model, survey, start) = (self.model, self.survey(progress)?, kept.clone());
        let (needs, work) = rayon::join(
            || self.needs(progress),
            || ample::grow(model, survey, kept, costs.is_some(), &Quiet(progress)),
        );
        let (needs, added) = (needs?, kept.arcs_beyond(&start).collect());
        let may_go = |kept: &Subgraph, arc| needs.is_surplus(kept, arc);
        Ok(work? + prune(model, survey, (kept, added), costs, may_go, progress)?)
    }
}

impl Requirement for Flows<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        match self.strategy {
            FromSources::Flames => self.grow_for_all(kept, costs, progress),
            FromSources::SmallCuts => self.grow_for_targets(kept, costs, progress),
            FromSources::Scenarios => {
                let survey = self.survey(progress)?;
                let (safe, work) = scenarios::grow(self.model, survey, kept, costs, progress)?;
                self.safe.get_or_init(|| safe);
                Ok(work)
            }
            FromSources::Local => self.grow_and_prune(kept, costs, progress),
        }
    }

    fn bound_degrees(
        &self,
        kept: &mut Subgraph,
        forced: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        step::bound_degrees(self.model, self.survey(progress)?, Vec::new(), kept, forced, progress)
    }

    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        let model = self.model;
        match self.strategy {
            FromSources::Flames => whole::by_flames(model, kept, progress),
            FromSources::SmallCuts => {
                whole::by_targets(model, self.survey(progress)?, kept, progress)
            }
            FromSources::Scenarios => {
                scenarios::first_shortfall(model, self.survey(progress)?, kept, progress)
            }
            FromSources::Local => {
                local::first_breach(model, self.survey(progress)?, kept, progress)
            }
        }
    }

    fn judge<'s>(&'s self, guide: &'s Guide) -> Box<dyn Judge + 's> {
        let survey = self.survey(&Silent).expect("only cancellation stops a survey");
        match self.strategy {
            FromSources::Flames => Box::new(CutRule::new(self.model, survey, guide)),
            FromSources::SmallCuts | FromSources::Scenarios => {
                Box::new(Compare::new(self.model, survey, guide))
            }
            FromSources::Local => Box::new(LocalRule::new(self.model, survey)),
        }
    }

    fn row_finder(&self, progress: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error> {
        let (survey, safe) = (self.survey(progress)?, self.safe.get().map(Vec::as_slice));
        let facts =
            get_or_make(&self.cut_facts, || CutFacts::new(self.model, survey, safe, progress))?;
        Ok(Box::new(CutRows::new(self.model, survey, facts)))
    }

    fn needs(&self, progress: &dyn Progress) -> Result<Needs<'_>, Error> {
        if matches!(self.strategy, FromSources::Flames) {
            // Only flames find the nodes that trees feed, so the other methods get theirs too.
            get_or_make(&self.survey, || flames::survey(self.model, progress))?;
        }
        let (survey, safe) = (self.survey(progress)?, self.safe.get().map(Vec::as_slice));
        let count = || Needs::count_for_flows(self.model, survey, safe, progress);
        Ok(Needs::of_flows(self.model, survey, get_or_make(&self.needs, count)?.clone()))
    }
}

fn get_or_make<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
