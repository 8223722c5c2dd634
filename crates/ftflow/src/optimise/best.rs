//! The best preserver so far, and the best bound.

use super::budget::Budget;
use super::problem::Problem;
use super::trim;
use super::weights::Weight;
use crate::graph::Subgraph;
use crate::support::{Error, Progress, Quiet, tuning};

/// Where a preserver may have spare edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trim {
    Anywhere,
    /// It differs little from the best, which has none.
    NearNewEdges,
}

/// **Invariant.** `kept` is a preserver with all forced edges, and none weighs less than `bound`.
pub(super) struct Best<'a> {
    pub problem: &'a Problem<'a>,
    pub kept: Subgraph<'a>,
    pub weight: Weight,
    pub bound: Weight,
    /// Edges that every preserver has: the forced ones, and any that have been shown to be needed.
    pub certain: Subgraph<'a>,
    progress: &'a dyn Progress,
}

impl<'a> Best<'a> {
    pub fn new(
        problem: &'a Problem,
        kept: Subgraph<'a>,
        bound: Weight,
        progress: &'a dyn Progress,
    ) -> Self {
        Self {
            problem,
            weight: problem.weigh(&kept),
            kept,
            bound,
            certain: problem.forced.clone(),
            progress,
        }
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

    /// Notes that no preserver is lighter than the best.
    pub fn prove_optimal(&mut self) {
        self.prove(self.weight);
    }

    pub fn report(&self) {
        let weights = &self.problem.weights;
        self.progress.standing(weights.to_cost(self.weight), weights.to_cost_below(self.bound));
    }

    /// Grows `start`, which has the certain edges, into a preserver at these prices, trims it and takes
    /// it if it is no heavier. Returns whether it is lighter.
    pub fn complete(
        &mut self,
        mut start: Subgraph<'a>,
        prices: &[f64],
        trim: Trim,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let (problem, quiet) = (self.problem, Quiet(budget.meter.progress));
        budget.spend_on_searches(problem.requirement.grow(&mut start, Some(prices), &quiet)?)?;
        // A ruling on routes costs some passes over the graph, so those must be chosen with care.
        let work = match problem.model.limit {
            None => trim::quickly(problem, &mut start, &self.certain, &quiet)?,
            Some(_) => {
                let mut candidates = trim::surplus(problem, &start, &self.certain);
                if trim == Trim::NearNewEdges {
                    let is_near = self.near_new_edges(&start);
                    let net = &problem.model.graph.network;
                    candidates.retain(|&arc| {
                        is_near[arc.head as usize] || is_near[net.tail(arc) as usize]
                    });
                }
                trim::in_order(
                    problem,
                    &mut start,
                    &candidates,
                    [budget.searches_left(), u64::MAX],
                    budget.meter,
                )?
            }
        };
        let is_lighter = self.offer(&start);
        budget.spend_on_searches(work + problem.model.net.size() as u64)?;
        Ok(is_lighter)
    }

    /// Trims the best with all the work that is left, since pruning gives up on many edges.
    pub fn trim_further(&mut self, budget: &Budget) -> Result<(), Error> {
        let (problem, mut kept) = (self.problem, self.kept.clone());
        let candidates = trim::surplus(problem, &kept, &self.certain);
        let limits = [budget.searches_left(), tuning::LONG_TRIM.per_edge.get()];
        let work = trim::in_order(problem, &mut kept, &candidates, limits, budget.meter);
        // What was dropped before a time limit stays dropped.
        self.offer(&kept);
        budget.spend_on_searches(work?)
    }

    /// By node: whether it is an end of an edge that `other` has and the best lacks, or next to one.
    fn near_new_edges(&self, other: &Subgraph) -> Vec<bool> {
        let net = &self.problem.model.graph.network;
        let mut is_near = vec![false; net.node_count()];
        for arc in net.arcs().filter(|&arc| other.has(arc) && !self.kept.has(arc)) {
            let onwards = net.outs(arc.head).filter(|&next| other.has(next)).map(|next| next.head);
            onwards.chain([arc.head]).for_each(|node| is_near[node as usize] = true);
        }
        is_near
    }
}
