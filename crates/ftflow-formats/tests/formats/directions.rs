//! Which edges are links, and whether an edge and its reverse are one.

use ftflow::{Edge, Silent};
use ftflow_formats::{Format, NamedGraph, ReadOptions, Reciprocal, WriteOptions};

use crate::{capacities, edges, read, read_with, says, writable, written};

const GENERAL: &str = "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 5\n2 1 5\n";
const SYMMETRIC: &str = "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 5\n1 1 2\n";

fn links() -> ReadOptions {
    ReadOptions::new().directed(false)
}

#[test]
fn a_format_that_lists_a_link_twice_gives_it_once() {
    for (name, file, expected) in [
        ("g.col", "p edge 3 5\ne 1 2\ne 2 1\ne 3 2\ne 2 3\ne 3 2\n", "1-2 3-2 3-2"),
        ("g.col", "p edge 2 1\ne 1 2\ne 2 1\n", "1-2"),
        ("g.mtx", GENERAL, "1-2"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1\n1 0\n", "1-2"),
        ("g.csv", ",a,b\na,0,1\nb,1,0\n", "a-b"),
        ("g.adjlist", "a b c\nb a\nc a\n", "a-b a-c"),
    ] {
        assert_eq!(edges(&read_with(name, file, &links()).unwrap()), expected, "{file}");
    }
    let kept = read_with("g.mtx", GENERAL, &links().reciprocal(Reciprocal::Keep)).unwrap();
    assert_eq!(edges(&kept), "1-2 2-1");
    for format in [Format::Dimacs, Format::MatrixMarket] {
        assert_eq!(read("", written(&kept, format)).graph().edge_count(), 2);
    }
}

#[test]
fn elsewhere_a_note_offers_to_merge() {
    let many: String = (0..5000).map(|at| format!("{at} {0}\n{0} {at}\n", at + 1)).collect();
    for file in [
        "a b\nb a\nb c\nc b\nc d\n",
        "p sp 2 2\na 1 2 5\na 2 1 5\n",
        "digraph { a->b; b->a }",
        &many,
    ] {
        assert!(says(&read_with("", file, &links()).unwrap(), "--reciprocal merge"));
        assert!(!says(&read("", file), "--reciprocal"));
        let settled = read_with("", file, &links().reciprocal(Reciprocal::Keep)).unwrap();
        assert!(settled.notes().is_empty());
    }
    assert!(read_with("", "a b\nb a\nb c\nc d\nd e\n", &links()).unwrap().notes().is_empty());
}

/// Asserts that every edge is found again in `file` itself, and in each format written from it.
fn check_matching(name: &str, file: &str, options: &ReadOptions) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, file).unwrap();
    let named = NamedGraph::read(&path, options, &Silent).unwrap();
    let all: Vec<Edge> = (0..named.graph().edge_count() as Edge).collect();
    assert_eq!(named.read_kept(&path, options, &Silent).unwrap().edges, all, "{file}");
    for format in writable() {
        let path = folder.path().join(format!("kept.{format}"));
        named.write(&path, None, &WriteOptions::new(), &Silent).unwrap();
        assert_eq!(
            named.read_kept(&path, options, &Silent).unwrap().edges,
            all,
            "{file} as {format}"
        );
    }
}

#[test]
fn a_merged_link_has_the_smaller_capacity() {
    let file = "from,to,cap\na,b,10\nb,a,100\nb,a,10\na,b,100\nb,c,40\nc,b,25\n";
    let options = links().reciprocal(Reciprocal::Merge).capacity("cap");
    let named = read_with("", file, &options).unwrap();
    assert_eq!((&*edges(&named), capacities(&named)), ("a-b a-b b-c", vec![10, 100, 25]));
    assert!(says(&named, "differ in \"cap\""));
    check_matching("g.csv", file, &options);
    check_matching("g.mtx", GENERAL, &links().capacity("weight"));
}

#[test]
fn a_symmetric_format_read_as_directed_has_both_directions() {
    let options = ReadOptions::new().directed(true);
    for (name, file, expected) in [
        ("g.mtx", SYMMETRIC, "2>1 1>2 1>1"),
        ("g.metis", "2 1\n2\n1\n", "1>2 2>1"),
        ("g.col", "p edge 3 3\ne 1 2\ne 2 1\ne 2 3\n", "1>2 2>1 2>3 3>2"),
    ] {
        assert_eq!(edges(&read_with(name, file, &options).unwrap()), expected);
        check_matching(name, file, &options);
    }
    let ordered = read_with("", "graph { a -- b }", &options).unwrap();
    assert!(edges(&ordered) == "a>b" && says(&ordered, "--directed"));
}

#[test]
fn a_column_may_give_the_directions() {
    for (heading, cells, expected) in [
        ("directed", ["1", "0", ""], "a>b b-c c>d"),
        ("Is Directed", ["TRUE", "FALSE", "TRUE"], "a>b b-c c>d"),
        ("oneway", ["yes", "", "-1"], "a>b b-c d>c"),
        ("bidirectional", ["no", "yes", ""], "a>b b-c c>d"),
        ("Type", ["Directed", "Mutual", ""], "a>b b-c c>d"),
    ] {
        let [x, y, z] = cells;
        let file = format!("from,to,{heading}\na,b,{x}\nb,c,{y}\nc,d,{z}\n");
        let named = read("g.csv", &file);
        assert_eq!(edges(&named), expected, "{file}");
        for format in [Format::Csv, Format::EdgeList, Format::Gml, Format::Json] {
            assert_eq!(edges(&read("", written(&named, format))), expected, "{file} as {format}");
        }
    }
    let unclear = read("g.csv", "from,to,oneway\na,b,F\nb,c,B\n");
    assert!(edges(&unclear) == "a>b b>c" && says(&unclear, "neither yes nor no"));
    let gml = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 directed 1 ] edge [ source 0 target 1 ] ]";
    assert_eq!(edges(&read("", gml)), "0>1 0-1");
}

#[test]
fn a_street_with_a_row_for_each_direction_is_not_doubled() {
    let file = "u,v,oneway\n1,2,False\n2,1,False\n2,3,True\n";
    let named = read("g.csv", file);
    assert!(edges(&named) == "1>2 2>1 2>3" && says(&named, "--reciprocal merge"));
    let part = named.subgraph(&[0]).unwrap();
    assert_eq!(edges(&read("g.csv", written(&part, Format::Csv))), "1>2");
    let options = ReadOptions::new().reciprocal(Reciprocal::Merge);
    assert_eq!(edges(&read_with("g.csv", file, &options).unwrap()), "1-2 2>3");
    check_matching("g.csv", file, &ReadOptions::new());
}
