//! The best preserver so far, and the best bound.

use super::budget::Budget;
use super::problem::Problem;
use super::trim;
use super::weights::Weight;
use crate::graph::Subgraph;
use crate::support::{Error, Progress, Quiet};

/// **Invariant.** `kept` is a preserver with all forced edges, and none weighs less than `bound`.
pub(super) struct Best<'a> {
    pub problem: &'a Problem<'a>,
    pub kept: Subgraph<'a>,
    pub weight: Weight,
    pub bound: Weight,
    progress: &'a dyn Progress,
}

impl<'a> Best<'a> {
    pub fn new(
        problem: &'a Problem,
        kept: Subgraph<'a>,
        bound: Weight,
        progress: &'a dyn Progress,
    ) -> Self {
        Self { problem, weight: problem.weigh(&kept), kept, bound, progress }
    }

    pub fn is_optimal(&self) -> bool {
        self.weight <= self.bound
    }

    /// Takes `preserver` if it is no heavier, and returns whether it is lighter.
    pub fn offer(&mut self, preserver: &Subgraph<'a>) -> bool {
        let weight = self.problem.weigh(preserver);
        let is_lighter = weight < self.weight;
        if weight <= self.weight {
            (self.kept, self.weight) = (preserver.clone(), weight);
        }
        if is_lighter {
            self.report();
        }
        is_lighter
    }

    /// Notes that no preserver is lighter than both `bound` and the best.
    pub fn prove(&mut self, bound: Weight) {
        if bound.min(self.weight) > self.bound {
            self.bound = bound.min(self.weight);
            self.report();
        }
    }

    pub fn report(&self) {
        let weights = &self.problem.weights;
        self.progress.standing(weights.to_cost(self.weight), weights.to_cost_below(self.bound));
    }

    /// Grows `start`, which has the forced edges, into a preserver at these prices, and trims it.
    pub fn complete(
        &self,
        mut start: Subgraph<'a>,
        prices: &[f64],
        budget: &Budget,
    ) -> Result<Subgraph<'a>, Error> {
        let (problem, quiet) = (self.problem, Quiet(budget.meter.progress));
        budget.spend_on_searches(problem.requirement.grow(&mut start, Some(prices), &quiet)?)?;
        budget.spend_on_searches(trim::quickly(problem, &mut start, &problem.forced, &quiet)?)?;
        budget.spend(problem.model.net.size() as u64)?;
        Ok(start)
    }
}
