//! The wrapper. It counts rows and columns itself, and checks every position and number before Clp
//! sees it, since Clp trusts both.

use std::ffi::c_int;
use std::ptr::NonNull;

use crate::ffi;

/// A column's cost or a row's need, and its coefficients by position in the rows or the columns.
pub type Line = (f64, Vec<(u32, f64)>);

/// Clp takes larger numbers for infinite, and may abort on them.
const LARGEST: f64 = 1e20;

/// Clp's code for perturbing the costs from the start, which covering programs need against stalls.
const ALWAYS_PERTURB: c_int = 50;

/// How a solve ended. The values and duals are those of its last step in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// At an optimum, within the solver's tolerances.
    Optimal,
    /// At the limit on iterations. Another solve goes on from there.
    Paused,
    /// The solver found no solution, or broke down.
    Failed,
}

/// Which columns and rows were basic after a solve.
#[derive(Clone, Debug)]
pub struct Basis {
    statuses: Vec<u8>,
    shape: (usize, usize),
}

/// A covering program, and the solver's state.
#[derive(Debug)]
pub struct Program {
    /// Live and owned by this value alone. It has `rows` rows and `columns` columns.
    model: NonNull<ffi::Model>,
    rows: usize,
    columns: usize,
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the model is live, and is not used again.
        unsafe { ffi::Clp_deleteModel(self.model.as_ptr()) }
    }
}

impl Program {
    /// A program with no rows or columns.
    pub fn new() -> Self {
        let model = NonNull::new(ffi::Clp_newModel()).expect("Clp makes a model");
        // SAFETY: the model is live.
        unsafe {
            ffi::Clp_setLogLevel(model.as_ptr(), 0);
            // Nearly all coefficients are 1, and scaling would be redone in every solve.
            ffi::Clp_scaling(model.as_ptr(), 0);
        }
        Self { model, rows: 0, columns: 0 }
    }

    /// Appends columns between 0 and 1, in time linear in the program.
    ///
    /// # Panics
    /// If a line names a row that does not exist or names one twice, or has a number above 10²⁰.
    pub fn add_columns(&mut self, columns: &[Line]) {
        let flat = Flat::new(columns, self.rows);
        let (lower, upper) = (vec![0.0; columns.len()], vec![1.0; columns.len()]);
        // SAFETY: the model is live, each array has the length that Clp reads, and the rows exist.
        unsafe {
            ffi::Clp_addColumns(
                self.model.as_ptr(),
                int(columns.len()),
                lower.as_ptr(),
                upper.as_ptr(),
                flat.numbers.as_ptr(),
                flat.starts.as_ptr(),
                flat.positions.as_ptr(),
                flat.coefficients.as_ptr(),
            );
        }
        self.columns += columns.len();
    }

    /// Appends rows, in time linear in the program.
    ///
    /// # Panics
    /// As [`Program::add_columns`].
    pub fn add_rows(&mut self, rows: &[Line]) {
        let (flat, upper) = (Flat::new(rows, self.columns), vec![f64::MAX; rows.len()]);
        // SAFETY: the model is live, each array has the length that Clp reads, and the columns exist.
        unsafe {
            ffi::Clp_addRows(
                self.model.as_ptr(),
                int(rows.len()),
                flat.numbers.as_ptr(),
                upper.as_ptr(),
                flat.starts.as_ptr(),
                flat.positions.as_ptr(),
                flat.coefficients.as_ptr(),
            );
        }
        self.rows += rows.len();
    }

    /// Removes the rows whose positions fail `stays`. The others keep their order.
    pub fn retain_rows(&mut self, mut stays: impl FnMut(usize) -> bool) {
        let gone: Vec<_> = (0..self.rows).filter(|&row| !stays(row)).map(int).collect();
        // SAFETY: the model is live, and the rows exist and are distinct.
        unsafe { ffi::Clp_deleteRows(self.model.as_ptr(), int(gone.len()), gone.as_ptr()) }
        self.rows -= gone.len();
    }

    /// Fixes each column at 0 or 1, or with `None` frees it, as `fixed` says of its position.
    pub fn fix(&mut self, fixed: impl Fn(usize) -> Option<bool>) {
        let bounds = |free: bool| -> Vec<f64> {
            (0..self.columns).map(|column| u8::from(fixed(column).unwrap_or(free)).into()).collect()
        };
        let (lower, upper) = (bounds(false), bounds(true));
        // SAFETY: the model is live, and each array has a number for each column.
        unsafe {
            ffi::Clp_chgColumnLower(self.model.as_ptr(), lower.as_ptr());
            ffi::Clp_chgColumnUpper(self.model.as_ptr(), upper.as_ptr());
        }
    }

    /// Runs the dual simplex method for at most `iterations`, and also returns how many it took.
    pub fn solve(&mut self, iterations: u32) -> (Status, u32) {
        let model = self.model.as_ptr();
        // SAFETY: the model is live.
        let (status, taken) = unsafe {
            ffi::Clp_setPerturbation(model, ALWAYS_PERTURB);
            ffi::Clp_setMaximumIterations(model, c_int::try_from(iterations).unwrap_or(c_int::MAX));
            ffi::Clp_dual(model, 0);
            (ffi::Clp_status(model), ffi::Clp_numberIterations(model))
        };
        let status = match status {
            0 => Status::Optimal,
            3 => Status::Paused,
            _ => Status::Failed,
        };
        (status, taken.unsigned_abs())
    }

    /// The value of each column.
    pub fn values(&self) -> Vec<f64> {
        // SAFETY: the model is live, and this array is null or has a number for each column.
        unsafe { copied(ffi::Clp_getColSolution(self.model.as_ptr()), self.columns) }
    }

    /// The dual value of each row.
    pub fn duals(&self) -> Vec<f64> {
        // SAFETY: the model is live, and this array is null or has a number for each row.
        unsafe { copied(ffi::Clp_getRowPrice(self.model.as_ptr()), self.rows) }
    }

    /// The current basis, to come back to.
    pub fn basis(&self) -> Basis {
        // SAFETY: the model is live, and this array is null or has a byte for each column and row.
        let statuses =
            unsafe { copied(ffi::Clp_statusArray(self.model.as_ptr()), self.columns + self.rows) };
        Basis { statuses, shape: (self.rows, self.columns) }
    }

    /// Makes the next solve start from `basis`, unless the number of rows or columns has changed.
    pub fn restore(&mut self, basis: &Basis) {
        if basis.shape == (self.rows, self.columns) {
            // SAFETY: the model is live, and there is a byte for each column and row.
            unsafe { ffi::Clp_copyinStatus(self.model.as_ptr(), basis.statuses.as_ptr()) }
        }
    }
}

/// A copy of Clp's array, or zeros if it has none yet.
///
/// # Safety
/// `start` must be null or point to `len` items.
unsafe fn copied<T: Copy + Default>(start: *const T, len: usize) -> Vec<T> {
    match start.is_null() {
        true => vec![T::default(); len],
        // SAFETY: as the caller promises.
        false => unsafe { std::slice::from_raw_parts(start, len) }.to_vec(),
    }
}

fn int(count: usize) -> c_int {
    c_int::try_from(count).expect("Clp counts in 31 bits")
}

/// Lines in the packed form that Clp reads.
struct Flat {
    numbers: Vec<f64>,
    starts: Vec<c_int>,
    positions: Vec<c_int>,
    coefficients: Vec<f64>,
}

impl Flat {
    /// All positions must be below `count`.
    fn new(lines: &[Line], count: usize) -> Self {
        let (numbers, positions, coefficients) = Default::default();
        let mut flat = Self { numbers, starts: vec![0], positions, coefficients };
        let mut last_line = vec![usize::MAX; count];
        for (line, (number, terms)) in lines.iter().enumerate() {
            for &(position, coefficient) in terms {
                let last = std::mem::replace(&mut last_line[position as usize], line);
                assert!(last != line, "position {position} stands twice in one line");
                flat.positions.push(int(position as usize));
                flat.coefficients.push(coefficient);
            }
            flat.numbers.push(*number);
            flat.starts.push(int(flat.positions.len()));
        }
        let mut all = flat.numbers.iter().chain(&flat.coefficients);
        assert!(all.all(|number| number.abs() <= LARGEST), "a number is too large for Clp");
        flat
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each two of three columns must add up to 1.
    fn triangle() -> Program {
        let mut program = Program::new();
        program.add_columns(&[(2.0, vec![]), (2.0, vec![]), (2.0, vec![])]);
        let row = |a, b| (1.0, vec![(a, 1.0), (b, 1.0)]);
        program.add_rows(&[row(0, 1), row(1, 2), row(0, 2)]);
        program
    }

    fn solved(program: &mut Program) -> Vec<f64> {
        assert_eq!(program.solve(100).0, Status::Optimal);
        program.values().iter().map(|value| (value * 1e6).round() / 1e6).collect()
    }

    #[test]
    fn follows_changes_of_rows_columns_and_bounds() {
        let mut program = triangle();
        assert_eq!(solved(&mut program), [0.5; 3]);
        assert!(program.duals().iter().all(|dual| (dual - 1.0).abs() < 1e-6));
        let basis = program.basis();
        program.fix(|column| (column == 0).then_some(false));
        assert_eq!(solved(&mut program), [0.0, 1.0, 1.0]);
        program.fix(|_| None);
        program.restore(&basis);
        assert_eq!(program.solve(100), (Status::Optimal, 0));
        program.retain_rows(|row| row != 2);
        assert_eq!(solved(&mut program), [0.0, 1.0, 0.0]);
        program.add_columns(&[(1.0, vec![(0, 1.0), (1, 1.0)])]);
        assert_eq!(solved(&mut program), [0.0, 0.0, 0.0, 1.0]);
    }

    #[test]
    fn pauses_and_fails() {
        let mut program = triangle();
        assert_eq!(program.solve(1).0, Status::Paused);
        program.fix(|_| Some(false));
        assert_eq!(program.solve(100).0, Status::Failed);
    }

    #[test]
    #[should_panic(expected = "out of bounds")]
    fn a_missing_column_never_reaches_the_solver() {
        triangle().add_rows(&[(1.0, vec![(3, 1.0)])]);
    }
}
