//! A small safe wrapper of the Clp solver, for covering programs that change between solves.
//!
//! A *covering program* minimises a cost over columns between 0 and 1, under rows that each ask a
//! weighted sum of columns to reach some need. Each solve starts from the last one's basis.
//!
//! ```
//! use ftflow_lp::{Program, Status};
//! let mut program = Program::new();
//! program.add_columns(&[(3.0, vec![]), (2.0, vec![])]);
//! program.add_rows(&[(1.5, vec![(0, 1.0), (1, 1.0)])]);
//! assert_eq!(program.solve(100).0, Status::Optimal);
//! assert_eq!((program.values(), program.duals()), (vec![0.5, 1.0], vec![3.0]));
//! ```

mod ffi;
mod program;

pub use program::{Basis, Line, Program, Status};
