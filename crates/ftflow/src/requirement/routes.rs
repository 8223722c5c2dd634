//! The requirement that every target keeps a short route.

use super::interface::Requirement;
use super::needs::Needs;
use crate::build::routes;
use crate::check::{Judge, RouteJudge, RouteRows, RowFinder, first_long_route};
use crate::graph::Subgraph;
use crate::promise::{Limit, Model};
use crate::search::routes::{Leg, legs};
use crate::search::{Guide, Scenario};
use crate::support::{Error, Progress};

/// After any k faults, each target's distance is within the limit of that in the whole graph.
pub(super) struct Routes<'a> {
    model: &'a Model<'a>,
    limit: Limit,
    legs: Vec<Leg>,
}

impl<'a> Routes<'a> {
    pub fn new(model: &'a Model<'a>, limit: Limit) -> Self {
        Self { model, limit, legs: legs(model) }
    }
}

impl Requirement for Routes<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        routes::grow((self.model, self.limit), &self.legs, kept, costs, progress)
    }

    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        first_long_route((self.model, self.limit), &self.legs, kept, progress)
    }

    fn judge<'s>(&'s self, _: &'s Guide) -> Box<dyn Judge + 's> {
        Box::new(RouteJudge::new((self.model, self.limit), &self.legs))
    }

    fn row_finder(&self, _: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error> {
        Ok(Box::new(RouteRows::new((self.model, self.limit), &self.legs)))
    }

    fn needs(&self, _: &dyn Progress) -> Result<Needs<'_>, Error> {
        Ok(Needs::none(self.model))
    }
}
