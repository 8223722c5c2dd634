//! The search: branch and cut.
//!
//! A *branch* is the set of solutions that agree with some fixed columns. Its relaxation is solved,
//! and tightened by the rows that the point misses. If that proves that it holds nothing lighter than
//! the best solution, it is closed. Otherwise it is split in two on a free column.
//!
//! **Invariant.** Every solution lighter than the best lies in the branch at hand or in an open one.
//! So the least of their bounds is a bound on the program, whenever the search stops.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use bnum::cast::As;

use super::branching::Branching;
use super::derived;
use super::proof::Proof;
use super::relaxation::{Relaxation, Solution};
use super::row::{Column, NOISE, is_fractional, slack};
use crate::check::Row;
use crate::optimise::budget::Budget;
use crate::optimise::weights::Weight;
use crate::support::{Error, tuning};

/// Whoever knows what the columns mean.
pub(crate) trait Client {
    /// The weight to beat.
    fn best(&self) -> Weight;

    /// Some rows that `values` miss.
    fn missed(&mut self, values: &[f64]) -> Result<Vec<Row<Column>>, Error>;

    /// Is offered whole columns that miss none of those. Either lowers the best to their weight or
    /// less, or returns a row that they miss.
    fn offer(&mut self, kept: &[bool]) -> Result<Option<Row<Column>>, Error>;

    /// May use a fractional point to find a better solution.
    fn round(&mut self, _values: &[f64]) -> Result<(), Error> {
        Ok(())
    }

    /// Hears that no solution is lighter than both this and the best.
    fn proven(&mut self, bound: Weight);

    /// More columns that some lightest solution does without, if it beats the best. `proof` holds for
    /// the whole program.
    fn ruled_out(&mut self, _proof: &Proof) -> Vec<Column> {
        Vec::new()
    }
}

/// How a search ended, if the budget did not end it.
pub(crate) enum Ending {
    /// Nothing is lighter than the best.
    Optimal,
    /// So many columns are settled that a new program without them will be quicker.
    Shrunk { settled: Vec<Option<bool>>, rows: Vec<Row<Column>>, values: Vec<f64> },
}

/// The columns that a branch fixes, beyond those of its parent.
struct Fixings {
    parent: Option<Rc<Fixings>>,
    columns: Vec<(Column, bool)>,
}

impl Drop for Fixings {
    /// Frees a long line of ancestors without recursion.
    fn drop(&mut self) {
        while let Some(mut parent) = self.parent.take().and_then(Rc::into_inner) {
            self.parent = parent.parent.take();
        }
    }
}

struct Branch {
    fixings: Rc<Fixings>,
    bound: Weight,
    /// The parent's bound before rounding, and its value of the column that was split on.
    estimate: f64,
    before: f64,
}

/// How hard to look for rows before going on with a fractional point.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Dive,
    Branch,
}

pub(crate) struct Tree<'a> {
    client: &'a mut dyn Client,
    budget: &'a Budget<'a>,
    relaxation: Relaxation<'a>,
    branching: Branching,
    /// By column: its value in every solution that is still of interest.
    settled: Vec<Option<bool>>,
    /// By bound, then by estimate, then newest first.
    open: BTreeMap<(Weight, u64, Reverse<u64>), Branch>,
    branches: u64,
    may_shrink: bool,
}

impl<'a> Tree<'a> {
    /// A program with these weights and first rows. The solver starts with the `likely` columns.
    pub fn new(
        client: &'a mut dyn Client,
        weights: Vec<Weight>,
        rows: Vec<Row<Column>>,
        likely: impl IntoIterator<Item = Column>,
        budget: &'a Budget<'a>,
    ) -> Self {
        let (branching, settled) = (Branching::new(weights.len()), vec![None; weights.len()]);
        let mut relaxation = Relaxation::new(weights, budget);
        relaxation.activate(likely);
        relaxation.add_rows(rows);
        let open = BTreeMap::new();
        Self {
            client,
            budget,
            relaxation,
            branching,
            settled,
            open,
            branches: 0,
            may_shrink: false,
        }
    }

    /// Lets the search end as [`Ending::Shrunk`].
    pub fn may_shrink(self) -> Self {
        Self { may_shrink: true, ..self }
    }

    pub fn run(mut self) -> Result<Ending, Error> {
        let Some(root) = self.tighten(Place::Root)? else { return Ok(Ending::Optimal) };
        if !self.has_shrunk(&root.proof) {
            self.dive(root.values.clone())?;
        }
        let fixings = Rc::new(Fixings { parent: None, columns: Vec::new() });
        let (bound, estimate) = (root.proof.bound(), root.proof.estimate());
        let (mut next, mut best) = (Some(Branch { fixings, bound, estimate, before: 0.0 }), None);
        while let Some(branch) = next.or_else(|| self.open.pop_first().map(|(_, branch)| branch)) {
            if best.replace(self.client.best()) != Some(self.client.best()) {
                if bound >= self.client.best() {
                    break;
                }
                if self.has_shrunk(&root.proof) {
                    return Ok(self.shrunk(root.values));
                }
            }
            let least = self.open.keys().next().map_or(branch.bound, |key| key.0.min(branch.bound));
            self.client.proven(least);
            next = self.visit(branch)?;
        }
        Ok(Ending::Optimal)
    }

    fn shrunk(self, values: Vec<f64>) -> Ending {
        Ending::Shrunk { settled: self.settled, rows: self.relaxation.rows, values }
    }

    /// Settles the columns that a proof for the whole program decides, and returns whether they are
    /// now so many that the search should start afresh.
    fn has_shrunk(&mut self, proof: &Proof) -> bool {
        let decided: Vec<_> = proof.settled(self.client.best(), &self.settled).collect();
        let ruled_out = self.client.ruled_out(proof).into_iter().map(|column| (column, false));
        for (column, value) in decided.into_iter().chain(ruled_out) {
            self.settled[column as usize].get_or_insert(value);
        }
        let count = self.settled.iter().flatten().count();
        self.may_shrink
            && self.branches <= tuning::BRANCHES_BEFORE_SHRINKING.get()
            && count > 0
            && tuning::SHRINK_SHARE.times(count) >= self.settled.len() as u64
    }

    /// Closes `branch` or splits it. Returns the half to go on with.
    fn visit(&mut self, branch: Branch) -> Result<Option<Branch>, Error> {
        if branch.bound >= self.client.best() || !self.enter(&branch.fixings) {
            return Ok(None);
        }
        self.branches += 1;
        let solution = self.tighten(Place::Branch)?;
        let best = self.client.best();
        if let Some(&(column, value)) = branch.fixings.columns.last() {
            let reached = solution.as_ref().map_or(best.as_::<f64>(), |it| it.proof.estimate());
            self.branching.learn(column, branch.before, value, reached - branch.estimate);
        }
        let Some(solution) = solution.filter(|it| it.proof.bound() < best) else { return Ok(None) };
        let columns: Vec<_> = solution.proof.settled(best, &self.relaxation.fixed).collect();
        columns
            .iter()
            .for_each(|&(column, value)| self.relaxation.fixed[column as usize] = Some(value));
        let shared = Rc::new(Fixings { parent: Some(branch.fixings), columns });
        let (bound, estimate) =
            (solution.proof.bound().max(branch.bound), solution.proof.estimate());
        let gap = best.as_::<f64>() - estimate;
        let Some(column) = self.branching.choose(&mut self.relaxation, &solution, gap)? else {
            // Every column is fixed now, which leaves one solution to look at.
            return self.tighten(Place::Branch).map(|_| None);
        };
        let before = solution.values[column as usize];
        let [without, with] = [false, true].map(|value| {
            let fixings = Fixings { parent: Some(shared.clone()), columns: vec![(column, value)] };
            Branch { fixings: Rc::new(fixings), bound, estimate, before }
        });
        self.open.insert((bound, estimate.max(0.0).to_bits(), Reverse(self.branches)), without);
        Ok(Some(with))
    }

    /// Makes these fixings the case at hand. Returns `false` if they go against a settled column.
    fn enter(&mut self, fixings: &Fixings) -> bool {
        self.relaxation.tidy();
        self.relaxation.fixed.clone_from(&self.settled);
        let line = std::iter::successors(Some(fixings), |it| it.parent.as_deref());
        line.flat_map(|it| &it.columns).all(|&(column, value)| {
            *self.relaxation.fixed[column as usize].get_or_insert(value) == value
        })
    }

    /// Looks for a good solution by keeping the largest fractional columns, a few at a time.
    fn dive(&mut self, mut values: Vec<f64>) -> Result<(), Error> {
        self.relaxation.fixed.clone_from(&self.settled);
        loop {
            let fixed = &mut self.relaxation.fixed;
            let is_open =
                |&column: &usize| fixed[column].is_none() && is_fractional(values[column]);
            let mut open: Vec<_> = (0..values.len()).filter(is_open).collect();
            if open.is_empty() {
                return Ok(());
            }
            let rounded = |column: usize| Reverse((values[column] / NOISE).round() as u64);
            open.sort_by_key(|&column| (rounded(column), self.relaxation.weights[column]));
            let count = open.len().div_ceil(tuning::DIVE_STEPS.count());
            open[..count].iter().for_each(|&column| fixed[column] = Some(true));
            let Some(solution) = self.tighten(Place::Dive)? else { return Ok(()) };
            values = solution.values;
        }
    }

    /// Solves the case at hand, and adds rows until none is missed or they stop helping. `None` if it
    /// has no solution lighter than the best. A point that is whole has been offered to the client.
    fn tighten(&mut self, place: Place) -> Result<Option<Solution>, Error> {
        let (mut last, mut stalls, mut derivations) = (f64::MIN, 0, 0);
        let (patience, most_derivations) = match place {
            Place::Root => (tuning::ROOT_STALLS, tuning::ROOT_DERIVATIONS.get()),
            Place::Dive => (tuning::BRANCH_STALLS, 0),
            Place::Branch => (tuning::BRANCH_STALLS, tuning::BRANCH_DERIVATIONS.get()),
        };
        loop {
            let Self { client, relaxation, .. } = self;
            let best = client.best();
            let mut proven = |bound| _ = (place == Place::Root).then(|| client.proven(bound));
            let Some(solution) = relaxation.solve(best, &mut proven)? else { return Ok(None) };
            let (values, estimate) = (&solution.values, solution.proof.estimate());
            let gap = best.as_::<f64>() - estimate;
            let has_gained = (estimate - last) * tuning::GAIN_SHARE.get() as f64 > gap;
            if estimate > last + NOISE * gap {
                // Rows go only while the bound rises, so that none can come and go for ever.
                relaxation.tidy();
            }
            (last, stalls) = if has_gained { (estimate, 0) } else { (last, stalls + 1) };
            let is_whole = !values.iter().any(|&value| is_fractional(value));
            if !is_whole || place == Place::Root {
                client.round(values)?;
            }
            if !is_whole && stalls > patience.get() {
                return Ok(Some(solution));
            }
            let mut rows = client.missed(values)?;
            if rows.is_empty() && is_whole {
                let kept: Vec<_> = values.iter().map(|&value| value > 0.5).collect();
                rows.extend(client.offer(&kept)?);
            } else if rows.is_empty() && derivations < most_derivations {
                let work;
                (rows, work) = derived::find(&relaxation.rows, values);
                self.budget.spend(work)?;
                derivations += 1;
            }
            // A solver that has broken down gives points that miss its own rows.
            let mut known: HashSet<_> =
                relaxation.rows.iter().filter(|it| slack(it, values) < -NOISE).cloned().collect();
            rows.retain(|row| known.insert(row.clone()));
            if rows.is_empty() {
                return Ok(Some(solution));
            }
            relaxation.add_rows(rows);
        }
    }
}
