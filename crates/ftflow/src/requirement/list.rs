//! All requirements of a promise, as one.
//!
//! More edges never undo a requirement, so growing a subgraph for each in turn makes all hold.

use super::all_pairs::AllPairs;
use super::chosen_pairs::ChosenPairs;
use super::flows::Flows;
use super::interface::Requirement;
use super::needs::Needs;
use super::routes::Routes;
use crate::check::{Judge, RowFinder};
use crate::graph::{Arc, Subgraph};
use crate::promise::{Model, Strategy};
use crate::search::{Guide, Scenario, Survey};
use crate::support::{Error, Progress};

/// A promise's requirements. The first is about flows.
pub(crate) struct Requirements<'a>(Vec<Box<dyn Requirement + 'a>>);

impl<'a> Requirements<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self::with_routes(
            model,
            match &model.strategy {
                Strategy::Sources(strategy) => Box::new(Flows::new(model, *strategy)),
                Strategy::EdgeRule => Box::new(AllPairs::new(model)),
                Strategy::PairByPair(demands) => Box::new(ChosenPairs { model, demands }),
            },
        )
    }

    /// Only for judging the edge of `arc` in `kept`, which need not be a preserver.
    pub fn for_one_edge(model: &'a Model<'a>, kept: &Subgraph, arc: Arc) -> Self {
        let Strategy::Sources(strategy) = model.strategy else { return Self::new(model) };
        let heads: Vec<_> = model.both_ways(arc).map(|arc| arc.head).collect();
        let survey = Survey::within(model, kept, model.targets.as_ref().unwrap_or(&heads));
        Self::with_routes(model, Box::new(Flows::within(model, strategy, survey)))
    }

    fn with_routes(model: &'a Model<'a>, flows: Box<dyn Requirement + 'a>) -> Self {
        let mut list = vec![flows];
        if let Some(limit) = model.limit {
            list.push(Box::new(Routes::new(model, limit)));
        }
        Self(list)
    }
}

impl Requirement for Requirements<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        // Short routes carry much of the flow, and flows seldom make short routes.
        self.0.iter().rev().map(|requirement| requirement.grow(kept, costs, progress)).sum()
    }

    fn bound_degrees(
        &self,
        kept: &mut Subgraph,
        forced: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        match &self.0[..] {
            [only] => only.bound_degrees(kept, forced, progress),
            // What one can do without, another may need.
            _ => Ok(()),
        }
    }

    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        self.0.iter().find_map(|it| it.breach(kept, progress).transpose()).transpose()
    }

    fn judge<'s>(&'s self, guide: &'s Guide) -> Box<dyn Judge + 's> {
        Box::new(self.0.iter().map(|requirement| requirement.judge(guide)).collect::<Vec<_>>())
    }

    fn row_finder(&self, progress: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error> {
        let finders = self.0.iter().map(|requirement| requirement.row_finder(progress));
        Ok(Box::new(finders.collect::<Result<Vec<_>, _>>()?))
    }

    fn needs(&self, progress: &dyn Progress) -> Result<Needs<'_>, Error> {
        self.0[0].needs(progress)
    }
}
