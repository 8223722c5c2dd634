//! What a caller hears of a long call.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ftflow::{
    Error, Graph, Method, Options, Progress, Promise, audit_with, sparsify_with, verify_with,
};

use super::cases::{Shape, any_promise, widened};
use crate::tests::seeds::for_seeds;

/// Each stage with its total, and the steps that it has done.
#[derive(Default)]
struct Stages(Mutex<Vec<(String, u64, u64)>>);

impl Progress for Stages {
    fn stage(&self, name: &str, total: u64) {
        self.0.lock().unwrap().push((name.into(), total, 0));
    }

    fn advance(&self, steps: u64) {
        self.0.lock().unwrap().last_mut().expect("steps outside a stage").2 += steps;
    }
}

#[test]
fn every_stage_reaches_its_end() {
    for_seeds(600, |rng| {
        let graph = Shape::any(rng, 12, 40).graph(rng);
        let (mut promise, stages) = (any_promise(rng, &graph, 2), Stages::default());
        audit_with(&graph, &promise, &stages).unwrap();
        if rng.u8(..4) == 0 {
            promise = widened(rng, &graph, promise);
        }
        let options = Options::new().quick(true).minimal(rng.bool());
        let kept = sparsify_with(&graph, &promise, &options, &stages).unwrap();
        assert_eq!(verify_with(&graph, &kept.edges, &promise, &stages).unwrap(), None);
        for (name, total, done) in stages.0.into_inner().unwrap() {
            assert!(total == 0 || done == total, "{name}: {done} of {total}");
        }
    });
}

#[test]
fn a_cancelled_stage_reports_only_what_it_did() {
    struct StopAtTen(AtomicU64);
    impl Progress for StopAtTen {
        fn advance(&self, steps: u64) {
            self.0.fetch_add(steps, Relaxed);
        }
        fn cancelled(&self) -> bool {
            self.0.load(Relaxed) >= 10
        }
    }
    let graph = Graph::from_edges((0..100).map(|node| (node, node + 1))).unwrap();
    let (options, steps) = (Options::new().method(Method::Paper), StopAtTen(AtomicU64::new(0)));
    let result = sparsify_with(&graph, &Promise::new(0), &options, &steps);
    assert!(matches!(result, Err(Error::Cancelled)));
    assert_eq!(steps.0.into_inner(), 10);
}
