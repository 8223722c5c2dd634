//! Whatever is written reads back as the same graph.

use std::collections::BTreeSet;

use ftflow::{Edge, GraphBuilder, Node, Silent};
use ftflow_formats::{Direction, Format, NamedGraph, ReadOptions, WriteOptions};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::writable;

const PIECES: &[&str] = &[
    "a", "b", "0", "1", "2", "007", "-3", "1.0", "1e3", " ", "\t", "\n", ",", ";", "|", "\"", "'",
    "\\", "#", "%", "//", "=", "+", "@", "&", "&amp;", "<", "]", "{", "}", "*", ":", "->", "é",
    "表", "🙂", "source", "target", "node", "graph", "true", "null", "c", "p",
];

fn text() -> impl Strategy<Value = String> {
    let pieces = prop::collection::vec(prop::sample::select(PIECES), 1..4);
    pieces
        .prop_map(|pieces| pieces.concat().trim().to_owned())
        .prop_filter("blank", |it| !it.is_empty())
}

/// An edge's ends, whether it is a link, its capacity, its note and whether it is kept.
type Sketch = (Node, Node, bool, u64, Option<String>, bool);

fn sketches() -> impl Strategy<Value = Vec<Sketch>> {
    let capacity = prop_oneof![0..4u64, Just(u64::MAX)];
    let edge = (0..6u32, 0..6u32, any::<bool>(), capacity, prop::option::of(text()), any::<bool>());
    prop::collection::vec(edge, 1..9)
}

fn build(names: &BTreeSet<String>, sketches: &[Sketch], links: Option<bool>) -> NamedGraph {
    let (mut builder, count) = (GraphBuilder::new(), names.len() as Node);
    builder.nodes(names.len());
    for &(from, to, link, capacity, ..) in sketches {
        let add = if links.unwrap_or(link) { GraphBuilder::link } else { GraphBuilder::edge };
        add(&mut builder, from % count, to % count, capacity);
    }
    let mut named = NamedGraph::new(builder.build().unwrap(), names).unwrap();
    named.set_edge_attribute("note", sketches.iter().map(|sketch| sketch.4.as_ref())).unwrap();
    named
}

/// Each of `edges` with what `format` can hold of it.
fn contents(
    named: &NamedGraph,
    edges: &[Edge],
    format: Format,
    direction: Direction,
) -> Vec<String> {
    use Format::*;
    let graph = named.graph();
    let has_notes = !matches!(format, Pajek | Dimacs | MatrixMarket);
    let has_links = match direction {
        Direction::Undirected => format != EdgeList,
        _ => !matches!(format, Dimacs | MatrixMarket),
    };
    let spell = |&edge: &Edge| {
        let mut ends = <[Node; 2]>::from(graph.ends(edge)).map(|node| named.name(node));
        if direction != Direction::Directed && (!has_links || graph.is_link(edge)) {
            ends.sort_unstable();
        }
        let note = named.edge_attribute("note").ok().and_then(|notes| notes.get(edge));
        // Formats with types respell numbers, and DOT cannot end a string in a backslash.
        let note = note.filter(|_| has_notes).map(|note| match note.parse::<f64>() {
            Ok(number) if format == Gml => number.to_string(),
            _ if format == Gml && note == "true" => "1".into(),
            _ if format == Dot => note.replace('\\', ""),
            _ => note.into(),
        });
        format!("{ends:?} {} {} {note:?}", has_links && graph.is_link(edge), graph.capacity(edge))
    };
    let mut contents: Vec<_> = edges.iter().map(spell).collect();
    contents.sort();
    contents
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn awkward_graphs_read_back_and_match(
        names in prop::collection::btree_set(text(), 1..7),
        sketches in sketches(),
        links in prop::option::of(any::<bool>()),
    ) {
        let named = build(&names, &sketches, links);
        let (folder, direction) = (tempfile::tempdir().unwrap(), named.direction());
        let all: Vec<Edge> = (0..sketches.len() as Edge).collect();
        let chosen: Vec<Edge> = all.iter().copied().filter(|&edge| sketches[edge as usize].5).collect();
        let mut options = ReadOptions::new();
        options.capacity = named.capacity_attribute().map(|attribute| attribute.name().into());
        for format in writable() {
            let path = folder.path().join(format!("g.{format}"));
            let write = |edges, mark| {
                let mut file = Vec::new();
                named.write_to(&mut file, edges, &WriteOptions::new().format(format).mark(mark), &Silent)?;
                std::fs::write(&path, &file)?;
                Ok::<_, ftflow_formats::Error>(String::from_utf8(file).unwrap())
            };
            let Ok(file) = write(None, false) else {
                prop_assert!(format == Format::Dot && names.iter().any(|it| it.contains('\\') && it.contains(['<', '>'])));
                continue;
            };
            let fail = |file: &str, error| TestCaseError::fail(format!("{error}\n{file}"));
            let again = NamedGraph::read(&path, &options, &Silent).map_err(|error| fail(&file, error))?;
            let read_back: Vec<Edge> = (0..again.graph().edge_count() as Edge).collect();
            let contents = |named, edges: &[Edge]| contents(named, edges, format, direction);
            prop_assert_eq!(contents(&again, &read_back), contents(&named, &all), "\n{}", file);
            if !matches!(format, Format::EdgeList | Format::Csv | Format::Tsv) {
                prop_assert_eq!(again.graph().node_count(), names.len());
            }
            for mark in [false, true] {
                let Ok(file) = write(Some(&chosen), mark) else { continue };
                let kept = named.read_kept(&path, &options, &Silent).map_err(|error| fail(&file, error))?;
                prop_assert_eq!(contents(&named, &kept.edges), contents(&named, &chosen), "\n{}", file);
            }
        }
    }
}
