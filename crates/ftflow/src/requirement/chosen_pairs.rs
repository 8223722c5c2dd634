//! The requirement that some pairs keep their flows.

use super::interface::Requirement;
use super::needs::Needs;
use crate::build::pairs;
use crate::check::{ComparePairs, Judge, PairRows, RowFinder};
use crate::graph::Subgraph;
use crate::promise::{Demands, Model};
use crate::search::{Guide, Scenario};
use crate::support::{Error, Progress};

/// After any k faults, each of the pairs gets the flow that it would in the whole graph, up to its λ.
pub(super) struct ChosenPairs<'a> {
    pub model: &'a Model<'a>,
    pub demands: &'a Demands,
}

impl Requirement for ChosenPairs<'_> {
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error> {
        pairs::grow_for_chosen(self.model, self.demands, kept, costs, progress)
    }

    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error> {
        ComparePairs::new(self.model, self.demands).breach(kept, progress)
    }

    fn judge<'s>(&'s self, _: &'s Guide) -> Box<dyn Judge + 's> {
        Box::new(ComparePairs::new(self.model, self.demands))
    }

    fn row_finder(&self, _: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error> {
        Ok(Box::new(PairRows::new(self.model)))
    }

    fn needs(&self, progress: &dyn Progress) -> Result<Needs<'_>, Error> {
        Needs::of_chosen_pairs(self.model, self.demands, progress)
    }
}
