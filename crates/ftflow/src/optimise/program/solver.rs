//! What the search asks of a solver of linear programs.

/// A column's cost or a row's need, and its coefficients by position in the rows or the columns.
pub(super) type Line = (f64, Vec<(u32, f64)>);

/// Minimises the cost of columns between 0 and 1, under rows that each ask for at least their need.
/// Its answers may be wrong in any way.
pub(super) trait Solver {
    fn add_columns(&mut self, columns: &[Line]);

    fn add_rows(&mut self, rows: &[Line]);

    fn retain_rows(&mut self, stays: &[bool]);

    /// Fixes each column at 0 or 1, or with `None` frees it.
    fn fix(&mut self, fixed: &[Option<bool>]);

    /// Takes at most about `iterations` steps. Returns how many it took, and whether it has finished.
    fn solve(&mut self, iterations: u32) -> (u32, bool);

    /// As [`Solver::solve`], and then goes back to where it was. Returns the steps and the values.
    fn try_out(&mut self, iterations: u32) -> (u32, Vec<f64>);

    fn values(&self) -> Vec<f64>;

    fn duals(&self) -> Vec<f64>;
}
