//! microlp as the solver, where Rust alone must do. It has no duals and no limit on steps, so each
//! solve starts from nothing, solves the dual program too, and cannot be cut short.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use super::solver::{Line, Solver};

#[derive(Default)]
pub(super) struct Plain {
    costs: Vec<f64>,
    fixed: Vec<Option<bool>>,
    rows: Vec<Line>,
    values: Vec<f64>,
    duals: Vec<f64>,
}

impl Plain {
    fn solve_primal(&self) -> Vec<f64> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let range =
            |fixed: &Option<bool>| [false, true].map(|it| f64::from(u8::from(fixed.unwrap_or(it))));
        let columns = self.costs.iter().zip(&self.fixed);
        let variables: Vec<_> =
            columns.map(|(&cost, it)| problem.add_var(cost, range(it).into())).collect();
        for (need, terms) in &self.rows {
            let terms = terms.iter().map(|&(column, times)| (variables[column as usize], times));
            problem.add_constraint(terms.collect::<Vec<_>>(), ComparisonOp::Ge, *need);
        }
        optimum(&problem, &variables)
    }

    /// A row earns what the columns fixed at 1 leave of its need. A free column may earn more than
    /// its cost only by paying the excess back.
    fn solve_dual(&self) -> Vec<f64> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let (mut variables, mut columns) = (Vec::new(), vec![Vec::new(); self.costs.len()]);
        for (need, terms) in &self.rows {
            let taken = terms.iter().filter(|term| self.fixed[term.0 as usize] == Some(true));
            let left = need - taken.map(|term| term.1).sum::<f64>();
            let dual = problem.add_var(left, (0.0, f64::INFINITY));
            terms.iter().for_each(|&(column, times)| columns[column as usize].push((dual, times)));
            variables.push(dual);
        }
        for (column, mut terms) in columns.into_iter().enumerate() {
            if self.fixed[column].is_none() {
                terms.push((problem.add_var(-1.0, (0.0, f64::INFINITY)), -1.0));
                problem.add_constraint(terms, ComparisonOp::Le, self.costs[column]);
            }
        }
        optimum(&problem, &variables)
    }

    /// About the steps of one solve from nothing.
    fn steps(&self) -> u32 {
        (self.rows.len() + self.costs.len()) as u32
    }
}

/// All zeros if the solver breaks down.
fn optimum(problem: &Problem, variables: &[Variable]) -> Vec<f64> {
    let solution = problem.solve().ok().and_then(|outcome| outcome.into_solution().ok());
    variables.iter().map(|&it| solution.as_ref().map_or(0.0, |all| all.var_value(it))).collect()
}

impl Solver for Plain {
    fn add_columns(&mut self, columns: &[Line]) {
        for (cost, terms) in columns {
            let column = self.costs.len() as u32;
            terms.iter().for_each(|&(row, times)| self.rows[row as usize].1.push((column, times)));
            self.costs.push(*cost);
            self.fixed.push(None);
        }
    }

    fn add_rows(&mut self, rows: &[Line]) {
        self.rows.extend_from_slice(rows);
    }

    fn retain_rows(&mut self, stays: &[bool]) {
        let mut stays = stays.iter();
        self.rows.retain(|_| stays.next() == Some(&true));
    }

    fn fix(&mut self, fixed: &[Option<bool>]) {
        self.fixed = fixed.to_vec();
    }

    fn solve(&mut self, _: u32) -> (u32, bool) {
        (self.values, self.duals) = (self.solve_primal(), self.solve_dual());
        (2 * self.steps(), true)
    }

    fn try_out(&mut self, _: u32) -> (u32, Vec<f64>) {
        (self.steps(), self.solve_primal())
    }

    fn values(&self) -> Vec<f64> {
        self.values.clone()
    }

    fn duals(&self) -> Vec<f64> {
        self.duals.clone()
    }
}
