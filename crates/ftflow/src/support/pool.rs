//! Workspaces that threads borrow in turn.

use std::sync::{Mutex, PoisonError};

/// Makes no more workspaces than are in use at once, since each costs O(n) to make.
pub(crate) struct Pool<T, F> {
    idle: Mutex<Vec<T>>,
    make: F,
}

impl<T, F: Fn() -> T> Pool<T, F> {
    pub fn new(make: F) -> Self {
        Self { idle: Mutex::default(), make }
    }

    pub fn with<R>(&self, job: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let rested = idle().pop();
        let mut workspace = rested.unwrap_or_else(&self.make);
        let result = job(&mut workspace);
        idle().push(workspace);
        result
    }
}
