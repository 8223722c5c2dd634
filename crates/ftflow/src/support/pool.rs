//! Sharing work among threads.

use std::sync::{Mutex, PoisonError};

/// Workspaces that threads borrow in turn. It makes no more than are in use at once, since each costs O(n) to make.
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

/// Does two jobs, side by side if they are large enough to be `parallel`.
pub(crate) fn both<A: Send, B: Send>(
    parallel: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if parallel { rayon::join(a, b) } else { (a(), b()) }
}
