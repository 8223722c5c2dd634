//! Files with known answers: the project's own cases, and those in the folder `FTFLOW_DATA`.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use ftflow::{Edge, Query, Silent, max_flow};
use ftflow_formats::{Direction, NamedGraph, ReadOptions, WriteOptions};

use crate::{edges, fixture, read, writable};

fn data() -> PathBuf {
    std::env::var_os("FTFLOW_DATA").expect("set FTFLOW_DATA to the folder of test data").into()
}

fn rows(path: &Path) -> Vec<HashMap<String, String>> {
    let table = fs::read_to_string(path).unwrap();
    let mut lines = table.lines().map(|line| line.split('\t').map(String::from));
    let header = lines.next().unwrap();
    let rows: Vec<_> = lines.map(|cells| header.clone().zip(cells).collect()).collect();
    assert!(!rows.is_empty());
    rows
}

fn counts(named: &NamedGraph) -> [String; 2] {
    [named.graph().node_count(), named.graph().edge_count()].map(|count| count.to_string())
}

/// Every other edge, written in any format, is found again in `named`.
fn check_subgraphs(named: &NamedGraph, options: &ReadOptions, file: &str) {
    let (folder, graph) = (tempfile::tempdir().unwrap(), named.graph());
    let chosen: Vec<Edge> = (0..graph.edge_count() as Edge).step_by(2).collect();
    let shapes = |edges: &[Edge]| {
        let shape = |&edge: &Edge| {
            let (from, to) = graph.ends(edge);
            (from.min(to), from.max(to), graph.capacity(edge))
        };
        let mut shapes: Vec<_> = edges.iter().map(shape).collect();
        shapes.sort_unstable();
        shapes
    };
    for format in writable() {
        let path = folder.path().join(format!("kept.{format}"));
        named.write(&path, Some(&chosen), &WriteOptions::new(), &Silent).unwrap();
        let kept =
            named.read_kept(&path, options, &Silent).unwrap_or_else(|e| panic!("{file}: {e}"));
        assert!(shapes(&kept.edges) == shapes(&chosen), "{file} as {format}");
    }
}

#[test]
fn each_case_gives_its_flow_or_its_error() {
    for row in rows(&fixture("cases/expected.tsv")) {
        let (file, mut options) = (&row["file"], ReadOptions::new());
        options.capacity = Some(row["capacity"].clone()).filter(|name| name != "-");
        match NamedGraph::read(fixture("cases").join(file), &options, &Silent) {
            Ok(named) => {
                let [from, to] = ["source", "target"].map(|end| named.node(&row[end]).unwrap());
                let flow = max_flow(named.graph(), &Query::new(from, to)).unwrap();
                assert_eq!(flow.value.to_string(), row["expect"], "{file}");
                check_subgraphs(&named, &options, file);
            }
            Err(error) => {
                assert_eq!(row["expect"], "error", "{error}");
                assert!(error.to_string().contains(&row["mention"]), "{error}");
            }
        }
    }
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn files_of_other_tools_have_their_counts() {
    let folder = data().join("formats");
    for row in rows(&folder.join("expected.tsv")) {
        let (file, options) = (&row["file"], ReadOptions::new());
        let named = NamedGraph::read(folder.join(file), &options, &Silent).unwrap();
        assert_eq!(counts(&named), [&*row["nodes"], &*row["edges"]], "{file}");
        let direction = match &*row["directed"] {
            "no" => Direction::Undirected,
            "mixed" => Direction::Mixed,
            _ => Direction::Directed,
        };
        assert_eq!(named.direction(), direction, "{file}");
        let nameless = read("", fs::read(folder.join(file)).unwrap());
        assert_eq!(
            (nameless.format(), edges(&nameless)),
            (named.format(), edges(&named)),
            "{file}"
        );
        check_subgraphs(&named, &options, file);
    }
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn real_graphs_have_their_counts() {
    let folder = data();
    for row in rows(&folder.join("credits.tsv")) {
        let (file, mut options) = (&row["file"], ReadOptions::new());
        if !file.starts_with("graphs/") {
            continue;
        }
        if file.contains("openflights") {
            let error = NamedGraph::read(folder.join(file), &options, &Silent).unwrap_err();
            assert!(error.to_string().contains("--columns"), "{error}");
            options = options.columns("3", "5");
        }
        let named = NamedGraph::read(folder.join(file), &options, &Silent).unwrap();
        assert_eq!(counts(&named), [&*row["nodes"], &*row["edges"]], "{file}");
        if named.graph().edge_count() < 70_000 {
            check_subgraphs(&named, &options, file);
        }
    }
}
