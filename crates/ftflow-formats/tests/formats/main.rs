//! Tests of the readers and writers, in one binary.

mod damage;
mod dialects;
mod directions;
mod expected;
mod kept;
mod networks;
mod readers;
mod round_trip;
mod shapes;
mod survive;
mod tables;
mod values;

use std::path::{Path, PathBuf};

use ftflow::{Edge, Silent};
use ftflow_formats::{Error, Format, NamedGraph, ReadOptions, WriteOptions};

fn fixture(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(path)
}

fn read_with(
    name: &str,
    file: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<NamedGraph, Error> {
    NamedGraph::read_from(file.as_ref(), name, options, &Silent)
}

#[track_caller]
fn read(name: &str, file: impl AsRef<[u8]>) -> NamedGraph {
    read_with(name, file, &ReadOptions::new()).unwrap()
}

/// Asserts that reading fails with a message that has `mention`.
#[track_caller]
fn refuses(name: &str, file: impl AsRef<[u8]>, mention: &str) {
    match read_with(name, file, &ReadOptions::new()) {
        Ok(named) => panic!("read as {}, not refused with {mention:?}", edges(&named)),
        Err(error) => assert!(error.to_string().contains(mention), "{mention:?} not in: {error}"),
    }
}

/// The edges as `a>b` or, for links, `a-b`.
fn edges(named: &NamedGraph) -> String {
    let graph = named.graph();
    let spell = |edge| {
        let (from, to) = graph.ends(edge);
        let arrow = if graph.is_link(edge) { '-' } else { '>' };
        format!("{}{arrow}{}", named.name(from), named.name(to))
    };
    (0..graph.edge_count() as Edge).map(spell).collect::<Vec<_>>().join(" ")
}

/// The values of an edge attribute.
#[track_caller]
fn values<'a>(named: &'a NamedGraph, attribute: &str) -> Vec<&'a str> {
    let attribute = named.edge_attribute(attribute).unwrap();
    (0..named.graph().edge_count() as Edge).map(|edge| attribute.get(edge).unwrap_or("")).collect()
}

fn written(named: &NamedGraph, format: Format) -> String {
    let mut file = Vec::new();
    named.write_to(&mut file, None, &WriteOptions::new().format(format), &Silent).unwrap();
    String::from_utf8(file).unwrap()
}

fn writable() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().filter(|format| format.is_writable())
}

#[track_caller]
fn trap(name: &str) -> NamedGraph {
    read(name, std::fs::read(fixture("traps").join(name)).unwrap())
}

/// Whether a note has `mention`.
fn says(named: &NamedGraph, mention: &str) -> bool {
    named.notes().iter().any(|note| note.contains(mention))
}

fn capacities(named: &NamedGraph) -> Vec<u64> {
    (0..named.graph().edge_count() as Edge).map(|edge| named.graph().capacity(edge)).collect()
}
