//! What the crate `ftflow-formats` released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::str::FromStr;

use ftflow::instances::SetCover;
use ftflow::{
    Counterexample, Edge, Failure, Fault, Graph, Index, IndexOptions, Node, Preserver, Progress,
    Promise, Query,
};
use ftflow_formats::{
    Attribute, Decimal, Direction, Error, Format, Kept, NamedGraph, NamedIndex, Positions,
    ReadOptions, RiskGroups, RowWriter, Separator, SetsFormat, WriteOptions, check_output, counted,
    discard_unfinished, grouped, read_set_cover, write_atomically,
};

use crate::exactly::{implements, is};

implements!(Attribute: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
const _: fn(&Attribute) -> &str = Attribute::name;
const _: fn(&Attribute, u32) -> Option<&str> = Attribute::get;

implements!(
    Error: Debug, Display, From<ftflow::Error>, From<std::io::Error>, Send, Sync, Unpin,
    std::error::Error
);
fn error_variants(it: Error) {
    match it {
        Error::Io { file, cause, .. } => is::<(String, std::io::Error)>((file, cause)),
        Error::Content { file, line, message, .. } => {
            is::<(String, Option<u64>, String)>((file, line, message))
        }
        Error::Name(a) => is::<String>(a),
        Error::Invalid(a) => is::<String>(a),
        Error::Core(a) => is::<ftflow::Error>(a),
        _ => {}
    }
}

implements!(
    Format: Clone, Copy, Debug, Display, Eq, FromStr<Err = Error>, Hash, PartialEq, RefUnwindSafe,
    Send, Sync, Unpin, UnwindSafe
);
fn format_variants(it: Format) {
    match it {
        Format::EdgeList => {}
        Format::Csv => {}
        Format::Tsv => {}
        Format::Xlsx => {}
        Format::GraphMl => {}
        Format::Gml => {}
        Format::Dot => {}
        Format::Gexf => {}
        Format::Json => {}
        Format::Pajek => {}
        Format::Dimacs => {}
        Format::MatrixMarket => {}
        Format::Metis => {}
        _ => {}
    }
}
const _: &[Format] = Format::ALL;
const _: fn(Format) -> &'static str = Format::name;
fn format_from_path(path: impl AsRef<Path>) -> Option<Format> {
    Format::from_path(path)
}
const _: fn(Format) -> bool = Format::is_writable;

implements!(NamedIndex: Debug, Send, Sync, Unpin);
fn named_index_batch(
    it: &NamedIndex,
    path: impl AsRef<Path>,
    template: &Query,
    failure: Failure,
    progress: &dyn Progress,
    emit: impl FnMut(&[u128]) -> std::io::Result<()>,
) -> Result<(), Error> {
    NamedIndex::batch(it, path, template, failure, progress, emit)
}
fn named_index_fill(
    it: &NamedIndex,
    nodes: impl Iterator<Item = Result<Node, Error>>,
    failure: Failure,
    query: &mut Query,
) -> Result<(), Error> {
    NamedIndex::fill(it, nodes, failure, query)
}
const _: fn(&NamedGraph, IndexOptions, &[String], &dyn Progress) -> Result<NamedIndex, Error> =
    NamedIndex::build;
const _: fn(Index) -> Result<NamedIndex, Error> = NamedIndex::from_index;
fn named_index_is_at(path: impl AsRef<Path>) -> bool {
    NamedIndex::is_at(path)
}
fn named_index_open(path: impl AsRef<Path>) -> Result<NamedIndex, Error> {
    NamedIndex::open(path)
}
fn named_index_check_path(path: impl AsRef<Path>) -> Result<(), Error> {
    NamedIndex::check_path(path)
}
fn named_index_save(
    it: &NamedIndex,
    path: impl AsRef<Path>,
    progress: &dyn Progress,
) -> Result<(), Error> {
    NamedIndex::save(it, path, progress)
}
const _: fn(&NamedIndex) -> &Index = NamedIndex::index;
const _: fn(&NamedIndex) -> Option<Node> = NamedIndex::source;
const _: fn(&NamedIndex) -> Option<Node> = NamedIndex::sink;
const _: fn(&NamedIndex) -> Result<Option<&str>, Error> = NamedIndex::capacity_name;
const _: fn(&NamedIndex) -> Result<Vec<&str>, Error> = NamedIndex::groups;
const _: fn(&NamedIndex, &str) -> Result<Fault, Error> = NamedIndex::group;
const _: fn(&NamedIndex, Node) -> Result<&str, Error> = NamedIndex::name;
const _: fn(&NamedIndex, &str) -> Result<Node, Error> = NamedIndex::node;
const _: fn(&NamedIndex, Node) -> Result<String, Error> = NamedIndex::describe_node;
const _: fn(&NamedIndex, &mut Query, (Node, Node), Option<u64>) -> Result<(), Error> =
    NamedIndex::fail;
const _: fn(&NamedIndex, &Query) -> Result<(), Error> = NamedIndex::check;

implements!(Kept: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn kept_fields(it: Kept) {
    let _: Vec<Edge> = it.edges;
    let _: Vec<String> = it.notes;
}

implements!(Positions: Clone, Debug, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn positions_fields(it: Positions) {
    let _: Vec<Option<[f64; 2]>> = it.points;
    let _: bool = it.geographic;
}

implements!(
    RiskGroups: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn risk_groups_fields(it: RiskGroups) {
    let _: Vec<String> = it.names;
    let _: Vec<Vec<Edge>> = it.edges;
}

implements!(
    Direction: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn direction_variants(it: Direction) {
    match it {
        Direction::Directed => {}
        Direction::Undirected => {}
        Direction::Mixed => {}
    }
}

implements!(NamedGraph: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn named_graph_read_kept(
    it: &NamedGraph,
    path: impl AsRef<Path>,
    options: &ReadOptions,
    progress: &dyn Progress,
) -> Result<Kept, Error> {
    NamedGraph::read_kept(it, path, options, progress)
}
const _: fn(&NamedGraph, &str) -> Result<Vec<f64>, Error> = NamedGraph::costs;
const _: fn(&NamedGraph, &str) -> Result<Vec<Edge>, Error> = NamedGraph::marked;
const _: fn(&NamedGraph, &str) -> Result<RiskGroups, Error> = NamedGraph::risk_groups;
fn named_graph_read_nodes(
    it: &NamedGraph,
    path: impl AsRef<Path>,
    progress: &dyn Progress,
) -> Result<Vec<Node>, Error> {
    NamedGraph::read_nodes(it, path, progress)
}
const _: fn(&NamedGraph) -> Option<Positions> = NamedGraph::positions;
fn named_graph_new(
    graph: Graph,
    names: impl IntoIterator<Item = impl AsRef<str>>,
) -> Result<NamedGraph, Error> {
    NamedGraph::new(graph, names)
}
const _: fn(&NamedGraph, &[Edge]) -> Result<NamedGraph, Error> = NamedGraph::subgraph;
fn named_graph_set_edge_attribute(
    it: &mut NamedGraph,
    name: &str,
    values: impl IntoIterator<Item = Option<impl AsRef<str>>>,
) -> Result<(), Error> {
    NamedGraph::set_edge_attribute(it, name, values)
}
fn named_graph_set_node_attribute(
    it: &mut NamedGraph,
    name: &str,
    values: impl IntoIterator<Item = Option<impl AsRef<str>>>,
) -> Result<(), Error> {
    NamedGraph::set_node_attribute(it, name, values)
}
const _: fn(&NamedGraph) -> &Graph = NamedGraph::graph;
const _: fn(&NamedGraph) -> Format = NamedGraph::format;
const _: fn(&NamedGraph) -> Direction = NamedGraph::direction;
fn named_graph_choices(it: &NamedGraph) -> impl Iterator<Item = (&str, &str)> {
    NamedGraph::choices(it)
}
const _: fn(&NamedGraph) -> &[String] = NamedGraph::notes;
const _: fn(&NamedGraph) -> Option<Node> = NamedGraph::source;
const _: fn(&NamedGraph) -> Option<Node> = NamedGraph::sink;
const _: fn(&NamedGraph, Node) -> &str = NamedGraph::name;
const _: fn(&NamedGraph, Node) -> Option<&str> = NamedGraph::label;
const _: fn(&NamedGraph, Node) -> String = NamedGraph::describe_node;
const _: fn(&NamedGraph, &str) -> Option<Node> = NamedGraph::find_node;
const _: fn(&NamedGraph, &str) -> Result<Node, Error> = NamedGraph::node;
const _: fn(&NamedGraph, Node, Node) -> Vec<Edge> = NamedGraph::edges_between;
const _: fn(&NamedGraph, &str, &str) -> Result<Vec<Edge>, Error> = NamedGraph::edges;
const _: fn(&NamedGraph) -> &[Attribute] = NamedGraph::node_attributes;
const _: fn(&NamedGraph) -> &[Attribute] = NamedGraph::edge_attributes;
const _: for<'a> fn(&'a NamedGraph, &str) -> Result<&'a Attribute, Error> =
    NamedGraph::edge_attribute;
const _: fn(&NamedGraph) -> Option<&Attribute> = NamedGraph::capacity_attribute;
fn named_graph_read(
    path: impl AsRef<Path>,
    options: &ReadOptions,
    progress: &dyn Progress,
) -> Result<NamedGraph, Error> {
    NamedGraph::read(path, options, progress)
}
fn named_graph_read_from(
    stream: impl std::io::Read,
    name: &str,
    options: &ReadOptions,
    progress: &dyn Progress,
) -> Result<NamedGraph, Error> {
    NamedGraph::read_from(stream, name, options, progress)
}
const _: fn(&NamedGraph) -> &'static str = NamedGraph::edge_word;
const _: fn(&NamedGraph, Edge) -> String = NamedGraph::describe_edge;
const _: fn(&NamedGraph, Fault, &[String]) -> String = NamedGraph::describe_fault;
const _: fn(&NamedGraph, &Counterexample, &[String]) -> String = NamedGraph::describe_faults;
const _: fn(&NamedGraph, &Promise) -> String = NamedGraph::describe_losses;
const _: fn(&NamedGraph, &Promise) -> String = NamedGraph::describe_promise;
const _: fn(&NamedGraph, &Promise, &Preserver) -> String = NamedGraph::summary;
fn named_graph_write(
    it: &NamedGraph,
    path: impl AsRef<Path>,
    edges: Option<&[Edge]>,
    options: &WriteOptions,
    progress: &dyn Progress,
) -> Result<Vec<String>, Error> {
    NamedGraph::write(it, path, edges, options, progress)
}
fn named_graph_write_to(
    it: &NamedGraph,
    stream: impl std::io::Write,
    edges: Option<&[Edge]>,
    options: &WriteOptions,
    progress: &dyn Progress,
) -> Result<Vec<String>, Error> {
    NamedGraph::write_to(it, stream, edges, options, progress)
}

implements!(
    Decimal: Clone, Copy, Debug, Eq, FromStr<Err = Error>, PartialEq, RefUnwindSafe, Send, Sync,
    Unpin, UnwindSafe
);
fn decimal_variants(it: Decimal) {
    match it {
        Decimal::Point => {}
        Decimal::Comma => {}
        _ => {}
    }
}

implements!(ReadOptions: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn read_options_fields(it: ReadOptions) {
    let _: Option<Format> = it.format;
    let _: Option<bool> = it.directed;
    let _: Option<[String; 2]> = it.columns;
    let _: Option<Separator> = it.separator;
    let _: Option<bool> = it.header;
    let _: Option<String> = it.sheet;
    let _: Option<String> = it.encoding;
    let _: Option<Decimal> = it.decimal;
    let _: Option<String> = it.capacity;
    let _: Option<u64> = it.default_capacity;
    let _: bool = it.no_formula_guard;
}
const _: fn() -> ReadOptions = ReadOptions::new;
const _: fn(ReadOptions, Format) -> ReadOptions = ReadOptions::format;
const _: fn(ReadOptions, bool) -> ReadOptions = ReadOptions::directed;
fn read_options_columns(
    it: ReadOptions,
    from: impl Into<String>,
    to: impl Into<String>,
) -> ReadOptions {
    ReadOptions::columns(it, from, to)
}
const _: fn(ReadOptions, Separator) -> ReadOptions = ReadOptions::separator;
const _: fn(ReadOptions, bool) -> ReadOptions = ReadOptions::header;
fn read_options_capacity(it: ReadOptions, name: impl Into<String>) -> ReadOptions {
    ReadOptions::capacity(it, name)
}

implements!(
    Separator: Clone, Copy, Debug, Eq, FromStr<Err = Error>, PartialEq, RefUnwindSafe, Send, Sync,
    Unpin, UnwindSafe
);
fn separator_variants(it: Separator) {
    match it {
        Separator::Comma => {}
        Separator::Semicolon => {}
        Separator::Tab => {}
        Separator::Space => {}
        Separator::Pipe => {}
        _ => {}
    }
}

implements!(WriteOptions: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn write_options_fields(it: WriteOptions) {
    let _: Option<Format> = it.format;
    let _: bool = it.mark;
    let _: bool = it.no_formula_guard;
    let _: Option<Node> = it.source;
}
const _: fn() -> WriteOptions = WriteOptions::new;
const _: fn(WriteOptions, Format) -> WriteOptions = WriteOptions::format;
const _: fn(WriteOptions, bool) -> WriteOptions = WriteOptions::mark;
const _: fn(&WriteOptions, &NamedGraph, Option<&Path>) -> Result<Format, Error> =
    WriteOptions::format_for;

fn call_check_output(path: impl AsRef<Path>, inputs: &[&Path]) -> Result<(), Error> {
    check_output(path, inputs)
}

fn call_write_atomically(
    path: impl AsRef<Path>,
    progress: &dyn Progress,
    write: impl FnOnce(&mut dyn std::io::Write) -> Result<(), Error>,
) -> Result<(), Error> {
    write_atomically(path, progress, write)
}

implements!(
    SetsFormat: Clone, Copy, Debug, Eq, FromStr<Err = Error>, PartialEq, RefUnwindSafe, Send, Sync,
    Unpin, UnwindSafe
);
fn sets_format_variants(it: SetsFormat) {
    match it {
        SetsFormat::OrLibrary => {}
        SetsFormat::Triples => {}
        SetsFormat::Lines => {}
        _ => {}
    }
}
const _: fn(SetsFormat) -> &'static str = SetsFormat::name;

fn call_read_set_cover(
    path: impl AsRef<Path>,
    format: Option<SetsFormat>,
    progress: &dyn Progress,
) -> Result<(SetCover, SetsFormat), Error> {
    read_set_cover(path, format, progress)
}

fn call_discard_unfinished() -> impl Sized {
    discard_unfinished()
}

fn row_writer_new<W: std::io::Write>(out: W, separator: Separator, guard: bool) -> RowWriter<W> {
    RowWriter::new(out, separator, guard)
}
fn row_writer_row<W: std::io::Write>(
    it: &mut RowWriter<W>,
    cells: impl IntoIterator<Item = impl AsRef<str>>,
) -> std::io::Result<()> {
    RowWriter::row(it, cells)
}

const _: fn(u64, &str) -> String = counted;

const _: fn(u64) -> String = grouped;
