//! Dual ascent (Wong, 1984): a bound, first rows and a sparse subgraph, without a solver.
//!
//! A column is *paid for* once the duals of its rows add up to its weight. Take a row that the paid
//! columns miss, and raise its dual until one more of its columns is paid for. When no row is missed,
//! the paid columns hold a good answer, and the duals prove a bound.
//!
//! The target with the shortest row goes first, since that spends the fewest columns' weight on each
//! grain of the bound. A target that the other unfinished ones serve is left to them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::budget::Budget;
use super::frame::Frame;
use super::program::{Column, Fine, Proof};
use crate::check::{ONE, Row};
use crate::graph::Node;
use crate::support::{Error, tuning};

pub(super) struct Ascent {
    pub rows: Vec<Row<Column>>,
    pub proof: Proof,
}

/// Ascends for `targets`, in a graph of this many `nodes`, for at most `allowance` work. `None` if
/// the columns cannot meet some row.
pub(super) fn ascend(
    frame: &mut Frame,
    targets: &[Node],
    nodes: usize,
    allowance: u64,
    budget: &Budget,
) -> Result<Option<Ascent>, Error> {
    let weights = frame.weights();
    let mut unpaid: Vec<Fine> = weights.iter().map(|&weight| Proof::fine(weight)).collect();
    (0..).zip(&unpaid).for_each(|(column, &it)| frame.set(column, ONE * u64::from(it.is_zero())));
    let mut is_waiting = vec![false; nodes];
    targets.iter().for_each(|&target| is_waiting[target as usize] = true);
    let mut queue: BinaryHeap<_> = targets.iter().map(|&target| Reverse((0, target))).collect();
    let (mut rows, mut duals) = (Vec::new(), Vec::new());
    let deadline = budget.spent().saturating_add(allowance);
    while let Some(Reverse((_, target))) = queue.pop().filter(|_| budget.spent() < deadline) {
        is_waiting[target as usize] = false;
        let is_trusted = |node: Node| is_waiting[node as usize];
        let Some(row) = frame.missed(Some(&[target]), &is_trusted, 1)?.pop() else { continue };
        let open =
            || row.terms.iter().filter(|&&(column, _)| unpaid[column as usize].is_positive());
        let length = open().count();
        let is_short = |&Reverse((next, _)): &Reverse<(usize, Node)>| {
            length <= next + next / tuning::ASCENT_SLACK.count()
        };
        if queue.peek().is_none_or(is_short) {
            let rise = |&(column, times): &(Column, u64)| match times {
                1 => unpaid[column as usize],
                _ => (unpaid[column as usize] - Fine::ONE) / Fine::from(times) + Fine::ONE,
            };
            let Some(dual) = open().map(rise).min() else { return Ok(None) };
            for &(column, times) in &row.terms {
                unpaid[column as usize] -= if times == 1 { dual } else { dual * Fine::from(times) };
                if !unpaid[column as usize].is_positive() {
                    frame.set(column, ONE);
                }
            }
            rows.push(row);
            duals.push(dual);
        }
        is_waiting[target as usize] = true;
        queue.push(Reverse((length, target)));
    }
    let proof = Proof::new(&weights, rows.iter().zip(duals), &vec![None; weights.len()]);
    Ok(Some(Ascent { rows, proof }))
}
