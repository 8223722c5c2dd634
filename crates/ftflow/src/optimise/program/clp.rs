//! Clp as the solver. It goes on from its last basis, which makes most solves very short.

use ftflow_lp::{Program, Status};

use super::solver::{Line, Solver};

impl Solver for Program {
    fn add_columns(&mut self, columns: &[Line]) {
        self.add_columns(columns);
    }

    fn add_rows(&mut self, rows: &[Line]) {
        self.add_rows(rows);
    }

    fn retain_rows(&mut self, stays: &[bool]) {
        self.retain_rows(|row| stays[row]);
    }

    fn fix(&mut self, fixed: &[Option<bool>]) {
        self.fix(|column| fixed[column]);
    }

    fn solve(&mut self, iterations: u32) -> (u32, bool) {
        let (status, taken) = self.solve(iterations);
        (taken, status != Status::Paused)
    }

    fn try_out(&mut self, iterations: u32) -> (u32, Vec<f64>) {
        let basis = self.basis();
        let tried = (self.solve(iterations).1, self.values());
        self.restore(&basis);
        tried
    }

    fn values(&self) -> Vec<f64> {
        self.values()
    }

    fn duals(&self) -> Vec<f64> {
        self.duals()
    }
}
