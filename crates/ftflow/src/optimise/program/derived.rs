//! Rows that follow from others because columns are whole.
//!
//! **Covers.** Whatever some columns of a row bring, the others must bring the rest, and none can
//! bring more than that rest (Carr, Fleischer, Leung and Phillips, 2000). This matters for wide edges.
//!
//! **Parity rows.** Add up some rows, and make each coefficient even: either raise it by 1, or lower
//! it and the need by 1, since no column exceeds 1. If the need is then odd, halve the row and round
//! the need up (Caprara and Fischetti, 1996). A point misses the result if the rows' slack and the
//! changes together are worth less than 1 to it. For links this gives the blossom and partition rows.
//! Such sums are looked for by Gaussian elimination modulo 2, the most fractional columns first.

use std::collections::BTreeMap;

use super::row::{Column, NOISE, is_fractional, slack, tightened};
use crate::check::Row;
use crate::graph::Bits;
use crate::support::tuning;

/// A row that is missed by less than this moves the point too little to be worth its place.
const LEAST_MISS: f64 = 0.02;

/// Rows that follow from `rows` and that `values` miss, and the work of finding them.
pub(super) fn find(rows: &[Row<Column>], values: &[f64]) -> (Vec<Row<Column>>, u64) {
    let mut found: Vec<_> = rows.iter().filter_map(|row| cover(row, values)).collect();
    let mut work = rows.iter().map(|row| 2 * row.terms.len() as u64).sum();
    for members in odd_sums(rows, values, &mut work) {
        work += members.iter().map(|row| 4 * rows[row].terms.len() as u64).sum::<u64>();
        found.extend(halved(members.iter().map(|row| &rows[row]), values));
    }
    found.retain(|row| slack(row, values) < -LEAST_MISS);
    (found, work)
}

/// `row` without its columns that are kept whole.
fn cover(row: &Row<Column>, values: &[f64]) -> Option<Row<Column>> {
    if row.terms.iter().all(|&(_, times)| times == 1) {
        return None;
    }
    let is_whole = |&(column, _): &(Column, u64)| values[column as usize] >= 1.0 - NOISE;
    let (whole, others): (Vec<_>, Vec<_>) = row.terms.iter().copied().partition(is_whole);
    tightened(others, row.need.saturating_sub(whole.iter().map(|term| term.1).sum()))
}

/// Whether an odd coefficient of a column with this value is better lowered than raised.
fn is_lowered(value: f64) -> bool {
    value > 0.5
}

/// The parity row of the sum of `members`.
fn halved<'r>(
    members: impl Iterator<Item = &'r Row<Column>>,
    values: &[f64],
) -> Option<Row<Column>> {
    let (mut sum, mut need) = (BTreeMap::<Column, u64>::new(), 0);
    for row in members {
        need += row.need;
        row.terms.iter().for_each(|&(column, times)| *sum.entry(column).or_default() += times);
    }
    let mut terms = Vec::new();
    for (column, times) in sum {
        let lowered = u64::from(times % 2 == 1 && is_lowered(values[column as usize]));
        need = need.saturating_sub(lowered);
        terms.push((column, (times - lowered).div_ceil(2)));
    }
    tightened(terms, need.div_ceil(2))
}

/// A sum of rows, modulo 2.
struct Sum {
    /// Places in the list of rows that take part.
    members: Bits,
    /// The fractional columns with an odd coefficient.
    odd: Bits,
    /// Whether the need is odd, once the coefficients that are better lowered have been.
    is_need_odd: bool,
    /// At least the slack of the members together.
    slack: f64,
}

/// Sets of positions in `rows` whose parity row `values` probably miss.
fn odd_sums(rows: &[Row<Column>], values: &[f64], work: &mut u64) -> Vec<Bits> {
    let distance = |column: &Column| values[*column as usize].min(1.0 - values[*column as usize]);
    let mut fractional: Vec<_> =
        (0..).zip(values).filter(|it| is_fractional(*it.1)).map(|it| it.0).collect();
    fractional.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
    let mut places = vec![None; values.len()];
    fractional
        .iter()
        .enumerate()
        .for_each(|(place, &column)| places[column as usize] = Some(place));
    let words = (rows.len() + fractional.len()) as u64 / 64 + 1;
    if words * (rows.len() * fractional.len()) as u64 > tuning::PARITY_WORK.get() {
        return Vec::new();
    }

    let start = |(position, row): (usize, &Row<Column>)| {
        let (members, odd) = (Bits::new(rows.len()), Bits::new(fractional.len()));
        let mut sum =
            Sum { members, odd, is_need_odd: row.need % 2 == 1, slack: slack(row, values) };
        sum.members.insert(position);
        for &(column, _) in row.terms.iter().filter(|term| term.1 % 2 == 1) {
            sum.is_need_odd ^= is_lowered(values[column as usize]);
            places[column as usize].inspect(|&place| sum.odd.insert(place));
        }
        sum
    };
    let most = 1.0 - 2.0 * LEAST_MISS;
    let mut sums: Vec<_> =
        rows.iter().enumerate().map(start).filter(|sum| sum.slack < most).collect();
    // Short rows first, so that they become the pivots and the results stay short.
    sums.retain(|sum| sum.odd.len() > 0);
    sums.sort_by_cached_key(|sum| {
        sum.members.iter().map(|row| rows[row].terms.len()).sum::<usize>()
    });
    let is_missed = |sum: &Sum| {
        let add =
            |total: f64, place| Some(total + distance(&fractional[place])).filter(|&it| it < most);
        sum.is_need_odd && sum.slack < most && sum.odd.iter().try_fold(sum.slack, add).is_some()
    };
    let mut found: Vec<_> =
        sums.iter().filter(|sum| is_missed(sum)).map(|it| it.members.clone()).collect();
    let mut is_pivot = vec![false; sums.len()];
    for place in 0..fractional.len() {
        let with: Vec<_> = (0..sums.len()).filter(|&it| sums[it].odd.has(place)).collect();
        *work += sums.len() as u64 / 2 + with.len() as u64 * words;
        let Some(&pivot) = with.iter().find(|&&it| !is_pivot[it] && sums[it].slack < NOISE) else {
            continue;
        };
        is_pivot[pivot] = true;
        for other in with.into_iter().filter(|&other| other != pivot) {
            let [sum, pivot] = sums.get_disjoint_mut([other, pivot]).expect("they differ");
            sum.members.toggle(&pivot.members);
            sum.odd.toggle(&pivot.odd);
            sum.is_need_odd ^= pivot.is_need_odd;
            if is_missed(sum) && !found.contains(&sum.members) {
                found.push(sum.members.clone());
            }
        }
        if found.len() > 4 * tuning::PARITY_ROWS.count() {
            break;
        }
    }
    found.sort_by_cached_key(|members| {
        members.iter().map(|row| rows[row].terms.len()).sum::<usize>()
    });
    found.truncate(tuning::PARITY_ROWS.count());
    found
}
