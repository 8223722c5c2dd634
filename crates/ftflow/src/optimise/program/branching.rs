//! The column to branch on. Any free one is right; a good one raises the bound in both branches.
//!
//! Each column remembers what fixing it has gained before. One with no record is first tried out
//! for a few steps of the solver (reliability branching: Achterberg, Koch and Martin, 2005).

use super::relaxation::{Relaxation, Solution};
use super::row::{Column, NOISE, is_fractional};
use crate::support::{Error, tuning};

/// The gains in the bound for each unit by which a value was moved.
#[derive(Clone, Copy, Default)]
struct Record {
    total: f64,
    count: u64,
}

impl Record {
    fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.total / self.count as f64)
    }
}

pub(super) struct Branching {
    /// By column, and by the value at which it was fixed.
    records: Vec<[Record; 2]>,
    overall: [Record; 2],
}

impl Branching {
    pub fn new(columns: usize) -> Self {
        Self { records: vec![Default::default(); columns], overall: Default::default() }
    }

    /// Notes that moving `column` from `before` to `value` raised the bound by `gain`.
    pub fn learn(&mut self, column: Column, before: f64, value: bool, gain: f64) {
        let moved = if value { 1.0 - before } else { before };
        if moved > NOISE && gain.is_finite() {
            let side = usize::from(value);
            for record in [&mut self.records[column as usize][side], &mut self.overall[side]] {
                record.total += gain.max(0.0) / moved;
                record.count += 1;
            }
        }
    }

    /// A free column, if there is one. No gain counts for more than `gap`.
    pub fn choose(
        &mut self,
        relaxation: &mut Relaxation,
        Solution { values, proof }: &Solution,
        gap: f64,
    ) -> Result<Option<Column>, Error> {
        let free = (0..).zip(&relaxation.fixed).filter(|it| it.1.is_none()).map(|it| it.0);
        let value = |column: Column| values[column as usize];
        let (mut candidates, whole): (Vec<_>, Vec<_>) =
            free.partition(|&it| is_fractional(value(it)));
        if candidates.is_empty() {
            // The solver's rounding has kept the proof short. Heavy columns are its likeliest cause.
            return Ok(whole
                .into_iter()
                .max_by_key(|&it| (value(it) > 0.5, relaxation.weights[it as usize])));
        }
        let by_score = |this: &Self, a: Column, b: Column| {
            this.score(b, value(b)).total_cmp(&this.score(a, value(a)))
        };
        candidates.sort_by(|&a, &b| by_score(self, a, b));
        candidates.truncate(tuning::BRANCH_CANDIDATES.count());
        for &column in &candidates {
            for side in [false, true] {
                if self.records[column as usize][usize::from(side)].count
                    < tuning::RELIABLE_TRIALS.get()
                {
                    let gain = relaxation.try_out(column, side)? - proof.estimate();
                    self.learn(column, value(column), side, gain.min(gap));
                }
            }
        }
        Ok(candidates.into_iter().min_by(|&a, &b| by_score(self, a, b)))
    }

    /// The product of the gains that are expected in the two branches.
    fn score(&self, column: Column, value: f64) -> f64 {
        let gain = |side: usize, moved: f64| {
            let mean = self.records[column as usize][side].mean().or(self.overall[side].mean());
            moved * mean.unwrap_or(1.0).max(NOISE)
        };
        gain(0, value) * gain(1, 1.0 - value)
    }
}
