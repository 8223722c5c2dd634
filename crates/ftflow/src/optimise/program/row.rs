//! Rows over columns.

use crate::check::Row;

/// A column's position in its program.
pub(crate) type Column = u32;

/// The largest need. It keeps coefficients within a solver's resolution, and proofs within 256 bits.
const LARGEST_NEED: u64 = 1 << 20;

/// A row that says at least as much of whole columns as `terms` and `need` do, unless its numbers are
/// huge. Each column stands once, in ascending order. `None` if it asks for nothing.
pub(crate) fn tightened(mut terms: Vec<(Column, u64)>, need: u64) -> Option<Row<Column>> {
    if need == 0 {
        return None;
    }
    terms.sort_unstable();
    terms.dedup_by(|(column, more), (last, coefficient)| {
        if column == last {
            *coefficient = coefficient.saturating_add(*more);
        }
        column == last
    });
    terms.retain(|&(_, coefficient)| coefficient > 0);
    let common = terms.iter().map(|term| term.1).filter(|&it| it < need).fold(0, gcd);
    // Dividing by anything and rounding both sides up leaves a row true.
    let divisor = if common == 0 { need } else { common.max(need.div_ceil(LARGEST_NEED)) };
    terms.iter_mut().for_each(|term| term.1 = term.1.min(need).div_ceil(divisor));
    Some(Row { terms, need: need.div_ceil(divisor) })
}

/// By how much `values` exceed the need of `row`; negative if they miss it.
pub(super) fn slack(row: &Row<Column>, values: &[f64]) -> f64 {
    let terms = row.terms.iter().map(|&(column, times)| times as f64 * values[column as usize]);
    terms.sum::<f64>() - row.need as f64
}

/// A value within this of 0 or 1 counts as whole, and a row with less slack as tight. No proof
/// depends on it.
pub(super) const NOISE: f64 = 1e-6;

pub(super) fn is_fractional(value: f64) -> bool {
    NOISE < value && value < 1.0 - NOISE
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 1 && b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
