//! Real graphs against the figures in `reference.tsv`, in the folder `FTFLOW_DATA`.

use ftflow::{Options, Promise, Silent, explain, sparsify_with, verify, verify_independent};
use ftflow_formats::{NamedGraph, ReadOptions, Separator};

use crate::data;

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn every_reference_row() {
    let data = data();
    let text = std::fs::read_to_string(data.join("reference.tsv")).unwrap();
    let rows: Vec<Vec<_>> = text.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert!(!rows.is_empty());
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let file = rows[0][0];
        let options = match file.split('-').next() {
            Some("openflights") => ReadOptions::new().columns("3", "5"),
            Some("rocketfuel") => ReadOptions::new().separator(Separator::Space),
            _ => ReadOptions::new(),
        };
        let named = NamedGraph::read(data.join("graphs").join(file), &options, &Silent).unwrap();
        let graph = named.graph();
        for row in rows {
            let [flow, faults, reachable, bound, known] =
                [3, 4, 5, 6, 7].map(|at| row[at].parse::<usize>().unwrap());
            let promise =
                Promise::new(named.node(row[1]).unwrap()).flow(flow as u64).faults(faults as u64);
            // Behind a bottleneck in a large graph, the independent checker takes too long.
            let is_easy =
                row[2] == "central" && !file.starts_with("cit") && !file.starts_with("road");
            let check =
                if is_easy || graph.node_count() < 500 { verify_independent } else { verify };
            let run = |options: Options| {
                let kept = sparsify_with(graph, &promise, &options, &Silent).unwrap();
                assert_eq!(check(graph, &kept.edges, &promise).unwrap(), None, "{row:?}");
                assert!((bound..=kept.edges.len()).contains(&kept.lower_bound), "{row:?}");
                assert!(
                    kept.reachable == reachable && kept.max_in_degree <= flow << faults,
                    "{row:?}"
                );
                kept
            };
            let first = run(Options::new().quick(true));
            let slack = if row[2] == "central" && !file.starts_with("cit") { 1000 } else { 100 };
            assert!(first.edges.len() <= bound + bound / slack, "{row:?}: {}", first.edges.len());

            let mut minimal = if first.optimal {
                first.edges
            } else {
                run(Options::new().quick(true).minimal(true)).edges
            };
            assert!(minimal.len() <= known, "{row:?}: {}", minimal.len());
            let edge = minimal[minimal.len() / 2];
            assert!(explain(graph, &minimal, edge, &promise).unwrap().is_some(), "{row:?}");
            minimal.remove(minimal.len() / 2);
            assert!(check(graph, &minimal, &promise).unwrap().is_some(), "{row:?}");

            if ["rocketfuel", "email", "openflights"].iter().any(|name| file.starts_with(name)) {
                assert!(run(Options::new().exact(true)).optimal, "{row:?}");
            }
        }
    }
}
