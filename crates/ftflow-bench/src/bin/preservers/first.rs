//! The first answer, which is what the tables of speed time.

use ftflow::{Graph, Options, Preserver, Promise, Silent, sparsify_with};

/// The result of `sparsify --quick`.
pub fn first_answer(graph: &Graph, promise: &Promise) -> Preserver {
    sparsify_with(graph, promise, &Options::new().quick(true), &Silent).expect("a preserver")
}
