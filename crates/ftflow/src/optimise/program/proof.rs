//! The bound that any duals prove.
//!
//! Give each row a price y ≥ 0, its *dual*, and let a column's *reduced weight* be its weight less
//! what its coefficients earn at those prices. Any solution x earns at least each row's need, so
//!
//! > weight of x ≥ Σ y · need + Σ reduced weight · x.
//!
//! The last sum is least if x takes just the free columns whose reduced weight is negative. That is
//! true of any duals at all: a solver's errors can make the bound weaker, never wrong.

use bnum::cast::As;

use super::row::Column;
use crate::check::Row;
use crate::optimise::weights::Weight;

/// A weight with [`FRACTION`] bits after the point.
pub(crate) type Fine = Weight;

/// Enough that rounding a million duals loses far less than a grain.
const FRACTION: u32 = 32;

/// Above any weight. With needs below 2²¹ and under 2³⁰ terms, no sum of such duals overflows.
const LARGEST_DUAL: f64 = 1e61;

/// A lower bound, and how much more it costs to go against it in one column.
#[derive(Clone)]
pub(crate) struct Proof {
    total: Fine,
    reduced: Vec<Fine>,
}

impl Proof {
    pub fn fine(weight: Weight) -> Fine {
        weight << FRACTION
    }

    /// A solver's dual, in grains, as a price that is sure to be one.
    pub fn dual(grains: f64) -> Fine {
        let fine = grains * f64::from(FRACTION).exp2();
        if fine > 0.0 { fine.min(LARGEST_DUAL).as_() } else { Fine::ZERO }
    }

    /// The proof that `duals`, none negative, give for the solutions that agree with `fixed`.
    pub fn new<'r>(
        weights: &[Weight],
        duals: impl Iterator<Item = (&'r Row<Column>, Fine)>,
        fixed: &[Option<bool>],
    ) -> Self {
        let mut reduced: Vec<_> = weights.iter().map(|&weight| Self::fine(weight)).collect();
        let mut total = Fine::ZERO;
        for (row, dual) in duals.filter(|&(_, dual)| dual.is_positive()) {
            total += dual * Fine::from(row.need);
            for &(column, times) in &row.terms {
                reduced[column as usize] -=
                    if times == 1 { dual } else { dual * Fine::from(times) };
            }
        }
        let taken =
            reduced.iter().zip(fixed).filter(|&(&it, fixed)| fixed.unwrap_or(it.is_negative()));
        total += taken.map(|(reduced, _)| reduced).sum::<Fine>();
        Self { total, reduced }
    }

    /// No solution weighs less. Weights are whole, so the bound is rounded up.
    pub fn bound(&self) -> Weight {
        -(-self.total >> FRACTION)
    }

    /// The bound before rounding, in grains, to guide a search.
    pub fn estimate(&self) -> f64 {
        self.total.as_::<f64>() / f64::from(FRACTION).exp2()
    }

    pub fn reduced(&self, column: Column) -> Fine {
        self.reduced[column as usize]
    }

    /// The most that a solution lighter than `best` can pay in reduced weights beyond the bound.
    pub fn room(&self, best: Weight) -> Fine {
        Self::fine(best - Weight::ONE) - self.total
    }

    /// The free columns on which all solutions lighter than `best` agree, and how.
    pub fn settled(
        &self,
        best: Weight,
        fixed: &[Option<bool>],
    ) -> impl Iterator<Item = (Column, bool)> {
        let room = self.room(best);
        let free = (0..).zip(&self.reduced).filter(|&(column, _)| fixed[column as usize].is_none());
        free.filter(move |(_, reduced)| reduced.abs() > room)
            .map(|(column, &it)| (column, it.is_negative()))
    }
}
