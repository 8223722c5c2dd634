//! All requirements of a promise, as one.
//!
//! More edges never undo a requirement, so growing a subgraph for each in turn makes all hold.

use super::flows::Flows;
use super::interface::Requirement;
use super::needs::Needs;
use crate::check::{Judge, RowFinder};
use crate::graph::{Arc, Subgraph};
use crate::promise::Model;
use crate::search::{Guide, Scenario, Survey};
use crate::support::{Error, Progress};

/// A promise's requirements. The first is about flows.
pub(crate) struct Requirements<'a>(Vec<Box<dyn Requirement + 'a>>);

impl<'a> Requirements<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self(vec![Box::new(Flows::new(model))])
    }

    /// Only for judging the edge of `arc` in `kept`, which need not be a preserver.
    pub fn for_one_edge(model: &'a Model<'a>, kept: &Subgraph, arc: Arc) -> Self {
        let heads: Vec<_> = model.both_ways(arc).map(|arc| arc.head).collect();
        let survey = Survey::within(model, kept, model.targets.as_ref().unwrap_or(&heads));
        Self(vec![Box::new(Flows::within(model, survey))])
    }
}

impl Requirement for Requirements<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        self.0.iter().map(|requirement| requirement.grow(kept, costs, progress)).sum()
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
