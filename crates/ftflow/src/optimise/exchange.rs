//! Local search: takes a few neighbouring edges out of a preserver, and grows it back.
//!
//! The edges that were taken out cost a little more than they do, and all edges near them a random
//! little, so the preserver often grows back another way. What that makes spare is trimmed. The
//! result is kept unless it is heavier, which lets the search wander among equal answers.

use super::best::{Best, Trim};
use super::budget::Budget;
use crate::graph::{Arc, Node};
use crate::support::{Error, tuning};

/// The share of its cost that an edge keeps when it is to count as free. It must still cost
/// something, or searches would not tell a short way over such edges from a long one.
const NEARLY_FREE: f64 = 1e-3;

/// Builds preservers at prices other than the costs.
pub(super) struct Exchanges {
    /// Seeded, so that results are the same everywhere.
    rng: fastrand::Rng,
    /// By edge.
    prices: Vec<f64>,
}

impl Exchanges {
    pub fn new() -> Self {
        Self { rng: fastrand::Rng::with_seed(0), prices: Vec::new() }
    }

    /// Offers `best` a preserver that is built to resemble a fractional one, given as arcs and shares.
    pub fn round(
        &mut self,
        best: &mut Best,
        shares: impl Iterator<Item = (Arc, f64)>,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let problem = best.problem;
        let mut lacking = vec![1.0; problem.model.graph.edge_count()];
        let mut start = best.certain.clone();
        for (arc, share) in shares {
            let lacks = &mut lacking[problem.edge(arc) as usize];
            *lacks -= share;
            if *lacks < NEARLY_FREE && problem.model.targets.is_none() {
                start.keep(arc);
            }
        }
        self.prices.clear();
        let price = |(edge, lacks): (u32, f64)| problem.weights.cost(edge) * lacks.max(NEARLY_FREE);
        self.prices.extend((0..).zip(lacking).map(price));
        best.complete(start, &self.prices, Trim::Anywhere, budget)
    }

    /// Offers `best` the two plainest answers: itself, and the whole graph, each without every edge that
    /// turns out spare, dearest first.
    pub fn trim_plainly(&mut self, best: &mut Best, budget: &Budget) -> Result<(), Error> {
        let problem = best.problem;
        let mut all = best.certain.clone();
        all.keep_where(|arc| problem.needs.is_useful(arc));
        self.prices = vec![1.0; problem.model.graph.edge_count()];
        for start in [best.kept.clone(), all] {
            best.complete(start, &self.prices, Trim::Anywhere, budget)?;
        }
        Ok(())
    }

    /// Tries one exchange, and returns whether it has made `best` lighter.
    pub fn try_one(&mut self, best: &mut Best, budget: &Budget) -> Result<bool, Error> {
        let problem = best.problem;
        let model = problem.model;
        let arcs: Vec<_> = best.kept.arcs_beyond(&best.certain).collect();
        let Some(&first) = self.rng.choice(&arcs) else { return Ok(false) };
        let taken = self.neighbours(best, first);

        let noise = self.rng.f64() * tuning::EXCHANGE_NOISE.get() as f64 / 100.0;
        self.prices.clear();
        for edge in 0..model.graph.edge_count() as u32 {
            self.prices.push(problem.weights.cost(edge) * (1.0 + noise * self.rng.f64()));
        }
        let mut rest = best.kept.clone();
        for &arc in &taken {
            rest.drop(arc);
            self.prices[problem.edge(arc) as usize] *= 1.0 + noise;
        }
        // With chosen targets, much of the rest may lead nowhere now. Building afresh leaves it out.
        let start = match model.targets {
            None => rest,
            Some(_) => {
                for arc in arcs.into_iter().filter(|&arc| rest.has(arc)) {
                    let edge = problem.edge(arc);
                    self.prices[edge as usize] = problem.weights.cost(edge) * NEARLY_FREE;
                }
                best.certain.clone()
            }
        };
        best.complete(start, &self.prices, Trim::NearNewEdges, budget)
    }

    /// Some kept arcs near `first`. A chain of nodes with no need goes as a whole, and counts once.
    fn neighbours(&mut self, best: &Best, first: Arc) -> Vec<Arc> {
        let (problem, net) = (best.problem, &best.problem.model.graph.network);
        let mut left = 1 + self
            .rng
            .u64(..tuning::EXCHANGE_NODES.get())
            .min(self.rng.u64(..tuning::EXCHANGE_NODES.get()));
        let (mut taken, mut seen, mut todo) =
            (vec![first], Vec::<Node>::new(), vec![first.head, net.tail(first)]);
        while !todo.is_empty() {
            let node = todo.swap_remove(self.rng.usize(..todo.len()));
            if seen.contains(&node) {
                continue;
            }
            seen.push(node);
            let one_way_outs = net.outs(node).filter(|&arc| problem.model.twin(arc).is_none());
            let around: Vec<_> =
                net.ins(node).chain(one_way_outs).filter(|&arc| best.kept.has(arc)).collect();
            let is_in_chain = around.len() == 2 && problem.needs.of(node) == 0;
            if is_in_chain || left > 0 {
                left -= u64::from(!is_in_chain);
                todo.extend(around.iter().flat_map(|&arc| [arc.head, net.tail(arc)]));
                taken.extend(around.into_iter().filter(|&arc| !best.certain.has(arc)));
            }
        }
        taken
    }
}
