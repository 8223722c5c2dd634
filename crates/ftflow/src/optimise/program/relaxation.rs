//! The linear program, with the rows and columns that matter so far.
//!
//! The solver sees only the *active* columns. A [`Proof`] covers them all, and shows which others
//! would lower the weight; those become active. Rows that have long been slack are forgotten, and
//! are found again if they come to matter.

use bnum::cast::As;

use super::plain::Plain;
use super::proof::{Fine, Proof};
use super::row::{Column, NOISE, slack};
use super::solver::{Line, Solver};
use crate::check::Row;
use crate::graph::NONE;
use crate::optimise::budget::Budget;
use crate::optimise::weights::Weight;
use crate::support::{Error, tuning};

/// The solver's tolerances are absolute, near 10⁻⁷. With no cost above this, it still tells apart
/// weights that differ in their twelfth digit.
const LARGEST_COST: f64 = (1 << 20) as f64;

/// A point of least weight, as far as the solver can tell, and the bound that it proves.
pub(super) struct Solution {
    /// By column.
    pub values: Vec<f64>,
    pub proof: Proof,
}

pub(super) struct Relaxation<'a> {
    budget: &'a Budget<'a>,
    solver: Box<dyn Solver>,
    pub weights: Vec<Weight>,
    /// The grains in one unit of the solver's costs.
    scale: f64,
    /// By column: its value in the case at hand, or `None` if it is free.
    pub fixed: Vec<Option<bool>>,
    /// In the solver's order.
    pub rows: Vec<Row<Column>>,
    /// By row: for how many solves it has been slack.
    idle: Vec<u64>,
    /// In the solver's order.
    active: Vec<Column>,
    /// Those columns' weights, in the solver's units.
    costs: Vec<f64>,
    /// By column: its place in `active`, or [`NONE`].
    places: Vec<u32>,
    /// The terms of all rows, and those of them that the solver has.
    terms: usize,
    active_terms: usize,
}

impl<'a> Relaxation<'a> {
    pub fn new(weights: Vec<Weight>, budget: &'a Budget<'a>) -> Self {
        let largest = weights.iter().max().map_or(0.0, |&weight| weight.as_::<f64>());
        Self {
            budget,
            solver: new_solver(),
            scale: (largest / LARGEST_COST).max(1.0).log2().ceil().exp2(),
            fixed: vec![None; weights.len()],
            places: vec![NONE; weights.len()],
            weights,
            rows: Vec::new(),
            idle: Vec::new(),
            active: Vec::new(),
            costs: Vec::new(),
            terms: 0,
            active_terms: 0,
        }
    }

    pub fn add_rows(&mut self, rows: Vec<Row<Column>>) {
        let line = |row: &Row<Column>| -> Line {
            let terms =
                row.terms.iter().map(|&(it, times)| (self.places[it as usize], times as f64));
            (row.need as f64, terms.filter(|&(place, _)| place != NONE).collect())
        };
        let lines: Vec<_> = rows.iter().map(line).collect();
        self.solver.add_rows(&lines);
        self.rows.extend(rows);
        self.idle.resize(self.rows.len(), 0);
    }

    /// Forgets the rows that have been slack for long.
    pub fn tidy(&mut self) {
        let stays: Vec<_> = self.idle.iter().map(|&it| it < tuning::IDLE_SOLVES.get()).collect();
        if stays.contains(&false) {
            self.solver.retain_rows(&stays);
            let mut stays = stays.iter();
            self.rows.retain(|_| stays.next() == Some(&true));
            self.idle.retain(|&idle| idle < tuning::IDLE_SOLVES.get());
        }
    }

    /// Hands `columns` to the solver, unless it has them.
    pub fn activate(&mut self, columns: impl IntoIterator<Item = Column>) {
        let first = self.active.len();
        for column in columns {
            if self.places[column as usize] == NONE {
                self.places[column as usize] = self.active.len() as u32;
                self.active.push(column);
            }
        }
        if self.active.len() == first {
            return;
        }
        let cost = |&column: &Column| self.weights[column as usize].as_::<f64>() / self.scale;
        self.costs.extend(self.active[first..].iter().map(cost));
        let mut lines: Vec<Line> = self.costs[first..].iter().map(|&it| (it, Vec::new())).collect();
        for (position, row) in (0..).zip(&self.rows) {
            for &(column, times) in &row.terms {
                let place = (self.places[column as usize] as usize).wrapping_sub(first);
                if let Some((_, terms)) = lines.get_mut(place) {
                    terms.push((position, times as f64));
                }
            }
        }
        self.solver.add_columns(&lines);
    }

    /// Solves the case at hand. `None` if it has no solution lighter than `best`.
    ///
    /// Passes each bound on the way to `proven`, since the budget may end at any time.
    pub fn solve(
        &mut self,
        best: Weight,
        proven: &mut dyn FnMut(Weight),
    ) -> Result<Option<Solution>, Error> {
        if !self.make_feasible() {
            return Ok(None);
        }
        loop {
            self.pass_fixed_on();
            let slice = tuning::SOLVER_SLICE.get().min(self.budget.left()) / self.step_work();
            let (steps, has_finished) =
                self.solver.solve(slice.max(tuning::SOLVER_STEPS.get()) as u32);
            let duals = self.solver.duals().into_iter().map(|dual| Proof::dual(dual * self.scale));
            let proof = Proof::new(&self.weights, self.rows.iter().zip(duals), &self.fixed);
            proven(proof.bound());
            self.spend_on(steps)?;
            self.budget.spend(tuning::PROOF_WORK.times(self.terms + self.weights.len()))?;
            if proof.bound() >= best {
                return Ok(None);
            }
            let entering = if has_finished { self.entering(&proof) } else { Vec::new() };
            if has_finished && entering.is_empty() {
                let values = self.by_column(&self.solver.values());
                for (row, idle) in self.rows.iter().zip(&mut self.idle) {
                    *idle = if slack(row, &values) > NOISE { *idle + 1 } else { 0 };
                }
                return Ok(Some(Solution { values, proof }));
            }
            self.activate(entering);
        }
    }

    /// About the least weight if `column` were `value`, from a few steps of the solver.
    pub fn try_out(&mut self, column: Column, value: bool) -> Result<f64, Error> {
        self.fixed[column as usize] = Some(value);
        self.pass_fixed_on();
        self.fixed[column as usize] = None;
        let (steps, values) = self.solver.try_out(tuning::TRIAL_STEPS.get() as u32);
        self.spend_on(steps)?;
        Ok(self.costs.iter().zip(values).map(|(cost, value)| cost * value).sum::<f64>()
            * self.scale)
    }

    /// Activates enough columns to meet every row. Returns `false` if even all would not.
    fn make_feasible(&mut self) -> bool {
        let mut needed: Vec<_> =
            (0..).zip(&self.fixed).filter(|it| *it.1 == Some(true)).map(|it| it.0).collect();
        (self.terms, self.active_terms) = (0, 0);
        for row in &self.rows {
            let is_active = |column: Column| self.places[column as usize] != NONE;
            let open =
                || row.terms.iter().filter(|term| self.fixed[term.0 as usize] != Some(false));
            let (count, has) = open()
                .filter(|term| is_active(term.0))
                .fold((0, 0), |sum, term| (sum.0 + 1, sum.1 + term.1));
            (self.terms, self.active_terms) =
                (self.terms + row.terms.len(), self.active_terms + count);
            let mut lacks = row.need.saturating_sub(has);
            if lacks == 0 {
                continue;
            }
            let mut others: Vec<_> = open().filter(|term| !is_active(term.0)).collect();
            others.sort_by_key(|term| self.weights[term.0 as usize]);
            for &(column, times) in others {
                if lacks > 0 {
                    needed.push(column);
                    lacks = lacks.saturating_sub(times);
                }
            }
            if lacks > 0 {
                return false;
            }
        }
        self.activate(needed);
        true
    }

    /// The inactive columns that would lower the weight the most.
    fn entering(&self, proof: &Proof) -> Vec<Column> {
        let noise: Fine = -Proof::dual(NOISE * self.scale);
        let is_candidate = |&column: &Column| {
            self.places[column as usize] == NONE
                && self.fixed[column as usize].is_none()
                && proof.reduced(column) < noise
        };
        let mut columns: Vec<_> = (0..self.weights.len() as Column).filter(is_candidate).collect();
        columns.sort_by_key(|&column| proof.reduced(column));
        columns.truncate(self.rows.len().max(tuning::ENTERING_COLUMNS.count()));
        columns
    }

    fn pass_fixed_on(&mut self) {
        let fixed: Vec<_> = self.active.iter().map(|&column| self.fixed[column as usize]).collect();
        self.solver.fix(&fixed);
    }

    /// The solver's values, by column. Whatever it says, they lie in range and agree with `fixed`.
    fn by_column(&self, values: &[f64]) -> Vec<f64> {
        let value =
            |(place, fixed): (&u32, &Option<bool>)| match (fixed, values.get(*place as usize)) {
                (Some(fixed), _) => u8::from(*fixed).into(),
                (None, Some(&value)) if value > 0.0 => value.min(1.0),
                _ => 0.0,
            };
        self.places.iter().zip(&self.fixed).map(value).collect()
    }

    /// The work of one step of the solver.
    fn step_work(&self) -> u64 {
        let size =
            (self.active.len() + self.active_terms) as u64 / tuning::SOLVER_SIZE_PER_WORK.get();
        tuning::SOLVER_STEP_WORK.get() + tuning::SOLVER_ROW_WORK.times(self.rows.len()) + size
    }

    fn spend_on(&self, steps: u32) -> Result<(), Error> {
        self.budget.spend((u64::from(steps) + tuning::SOLVER_START_STEPS.get()) * self.step_work())
    }
}

fn new_solver() -> Box<dyn Solver> {
    #[cfg(feature = "clp")]
    if tuning::USES_CLP.get() == 1 {
        return Box::new(ftflow_lp::Program::new());
    }
    Box::new(Plain::default())
}
