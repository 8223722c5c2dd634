//! Huge numbers, deep graphs, bad arguments and slow checks.

use std::sync::Mutex;

use ftflow_check::{Error, Failure, Fault, Graph, Progress, Promise, Silent, check};

fn parallel_edges(capacities: &[u64]) -> Graph {
    let mut graph = Graph::new(2);
    for &capacity in capacities {
        graph.edge(0, 1, capacity);
    }
    graph
}

#[test]
fn the_largest_flow_and_number_of_faults_do_not_overflow() {
    let graph = parallel_edges(&[u64::MAX; 3]);
    let run = |faults, failure| {
        let mut promise = Promise::new([0], u64::MAX, faults);
        promise.failure = failure;
        check(&graph, &[0, 1], &promise, &Silent).unwrap().map(|broken| broken.failed)
    };
    assert_eq!(run(1, Failure::Link), None);
    assert_eq!(run(u64::MAX, Failure::Link), Some(vec![Fault::Edge(0), Fault::Edge(1)]));
    assert_eq!(run(u64::MAX, Failure::Unit), None);
    assert_eq!(run(u64::MAX, Failure::Node), None);

    let mut promise = Promise::new([0], 1, u64::MAX);
    promise.failure = Failure::Unit;
    let broken = check(&graph, &[0], &promise, &Silent).unwrap().unwrap();
    assert_eq!(broken.failed, [Fault::Units(0, u64::MAX)]);
}

#[test]
fn a_long_path_needs_no_deep_stack() {
    let last = 200_000;
    let mut graph = Graph::new(last + 1);
    for node in 0..last {
        graph.edge(node, node + 1, 1);
    }
    graph.edge(0, last, 1);
    let mut promise = Promise::new([0], 1, 1);
    promise.targets = Some(vec![last]);
    let broken = check(&graph, &(0..last).collect::<Vec<_>>(), &promise, &Silent).unwrap().unwrap();
    assert_eq!((broken.target, broken.failed.len()), (last, 1));
}

#[test]
fn bad_arguments_are_named() {
    let graph = parallel_edges(&[1, 1]);
    let complaint = |graph: &Graph, kept: &[usize], promise: Promise| {
        check(graph, kept, &promise, &Silent).unwrap_err().to_string()
    };
    let sound = || Promise::new([0], 1, 1);
    assert!(complaint(&graph, &[2], sound()).contains("no edge 2"));
    assert!(complaint(&graph, &[], Promise::new([2], 1, 1)).contains("no node 2"));
    assert!(complaint(&graph, &[], Promise::new([], 1, 1)).contains("source"));
    assert!(complaint(&graph, &[], Promise::new([0], 0, 1)).contains("at least 1"));
    assert!(complaint(Graph::new(1).link(0, 7, 1), &[], sound()).contains("no node 7"));
    let (mut targeted, mut grouped) = (sound(), sound());
    targeted.targets = Some(vec![5]);
    grouped.risk_groups = vec![vec![0, 9]];
    assert!(complaint(&graph, &[], targeted).contains("no node 5"));
    assert!(complaint(&graph, &[], grouped).contains("no edge 9"));
}

/// Cancels once it has a note.
#[derive(Default)]
struct Impatient(Mutex<Vec<String>>);

impl Progress for Impatient {
    fn note(&self, text: &str) {
        self.0.lock().unwrap().push(text.into());
    }

    fn cancelled(&self) -> bool {
        !self.0.lock().unwrap().is_empty()
    }
}

/// A graph that keeps all but its last edge. That edge comes from behind node 2, so all of that
/// node's 2¹⁰⁰ scenarios are tried, and are harmless.
fn endless() -> (Graph, Vec<usize>, Promise) {
    let mut graph = Graph::new(4);
    graph.edge(0, 1, 1);
    for _ in 0..100 {
        graph.edge(0, 2, 1);
    }
    graph.edge(2, 3, 1).edge(3, 2, 1);
    (graph, (0..102).collect(), Promise::new([0], 100, 100))
}

#[test]
fn an_endless_check_says_so_once_and_can_be_stopped() {
    let ((graph, kept, promise), progress) = (endless(), Impatient::default());
    assert_eq!(check(&graph, &kept, &promise, &progress), Err(Error::Cancelled));
    let notes = progress.0.into_inner().unwrap();
    assert!(notes.len() == 1 && notes[0].contains("may take very long"), "{notes:?}");
}

#[test]
fn an_endless_target_does_not_hold_up_an_earlier_counterexample() {
    let (graph, kept, promise) = endless();
    let broken = check(&graph, &kept[1..], &promise, &Silent).unwrap().unwrap();
    assert_eq!((broken.target, broken.failed), (1, vec![]));
}
