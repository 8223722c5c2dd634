//! What a file says about its graph, beyond which nodes each edge joins.

use encoding_rs::Encoding;
use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::attributes::{Attribute, Attributes};
use crate::graph::dialect::Dialect;
use crate::graph::format::Format;
use crate::graph::names::Names;
use crate::graph::options::{NameKind, ReadOptions};
use crate::text::message::{listed, quoted};
use crate::text::row::Row;
use crate::text::separator::Separator;
use crate::text::words::trim;

/// What [`Details::omit`] calls clusters and nested graphs.
pub(crate) const GROUPS: &str = "groups of nodes";

/// Everything that a file says about a graph, but for the edges' ends and directions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub names: Names,
    pub node_attributes: Attributes,
    pub edge_attributes: Attributes,
    /// Each has one value, in row 0.
    pub graph_attributes: Attributes,
    /// Whether the file says that its edges are one-way, unless they say otherwise.
    pub directed: Option<bool>,
    /// The edge attribute that holds the capacities.
    pub capacity: Option<String>,
    /// The nodes that act as the source unless the user names another.
    pub sources: Vec<Node>,
    /// The nodes that a Steiner tree must join, its root included.
    pub terminals: Vec<Node>,
    pub sink: Option<Node>,
    pub demands: Vec<Demand>,
    /// What a GeoJSON file needs to be written again.
    pub map: Option<Map>,
    /// What the file was read with. A graph that was made in memory has none.
    pub options: Option<ReadOptions>,
    /// The encoding of a text file.
    pub encoding: Option<&'static Encoding>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// How a table was laid out.
    pub layout: Option<Layout>,
    /// The XML namespaces that markup in attributes may use, as prefix and address.
    pub namespaces: Vec<(String, String)>,
    pub dialect: Dialect,
    /// The ports that a GraphML file declares, each with its node.
    pub ports: Vec<(Node, String)>,
    /// What the file had that no writer writes, such as [`GROUPS`].
    pub omitted: Vec<&'static str>,
    /// What the name by which a node is looked up means.
    pub name_kind: Option<NameKind>,
    /// Whether an edge and its reverse were taken to be one link.
    pub merged: bool,
    /// The choices made in reading, as topic and choice.
    pub choices: Vec<(&'static str, String)>,
    pub notes: Vec<String>,
    /// The line of each edge that is not on the line after the edge before it.
    lines: Vec<(Edge, u64)>,
    /// The edges from this one on were added to those of the file.
    pub first_without_line: Option<Edge>,
}

impl Details {
    /// Records that `edge`, and the edges after it until the next call, are on consecutive lines
    /// from `line`.
    #[inline]
    pub fn set_line(&mut self, edge: Edge, line: u64) {
        if self.lines.last().is_none_or(|&(first, at)| at + u64::from(edge - first) != line) {
            self.lines.push((edge, line));
        }
    }

    /// The line that `edge` was read from.
    pub fn line(&self, edge: Edge) -> Option<u64> {
        let run = self.lines.partition_point(|&(first, _)| first <= edge).checked_sub(1)?;
        let (first, line) = self.lines[run];
        self.first_without_line.is_none_or(|end| edge < end).then(|| line + u64::from(edge - first))
    }

    /// What concerns the nodes and `edges`, which are numbered anew.
    pub fn select(&self, edges: &[Edge]) -> Self {
        let mut part = Self { notes: Vec::new(), ..self.clone() };
        part.retain(edges);
        part
    }

    /// Becomes what concerns the nodes and `edges`, which are numbered anew and may repeat.
    pub fn retain(&mut self, edges: &[Edge]) {
        let lines = (0..).zip(edges).filter_map(|(new, &old)| Some((new, self.line(old)?)));
        self.lines = lines.collect();
        let is_without = |&old: &Edge| self.first_without_line.is_some_and(|end| old >= end);
        self.first_without_line = edges.iter().position(is_without).map(|new| new as Edge);
        self.map.iter_mut().for_each(|map| map.lines.select(edges));
        self.edge_attributes.list.iter_mut().for_each(|attribute| attribute.select(edges));
    }

    /// Records that the file has `things` that are not kept.
    pub fn omit(&mut self, things: &'static str) {
        if !self.omitted.contains(&things) {
            self.omitted.push(things);
        }
    }

    /// Trouble with `edge`, on its line.
    pub fn blame(&self, edge: Edge, message: String) -> Error {
        Error::Content { file: String::new(), line: self.line(edge), message }
    }

    /// Adds a note, unless it is there already.
    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The node attribute that holds the labels.
    pub fn labels(&self) -> Option<&Attribute> {
        let named = |name| self.node_attributes.exact(name).filter(|found| !found.is_empty());
        ["label", "Label", "name", "Name"].into_iter().find_map(named)
    }

    /// The label of `node`, unless it is blank.
    pub fn label(&self, node: Node) -> Option<&str> {
        self.labels()?.filled(node)
    }

    /// The edge attribute that a user means by `name`: a heading, or a position from 1.
    pub fn edge_attribute(&self, name: &str, format: Format) -> Result<&Attribute> {
        let (all, name) = (&self.edge_attributes, trim(name));
        let by_position = || {
            let column = name.parse::<usize>().ok()?.checked_sub(1)?;
            all.list.iter().find(|attribute| attribute.column == Some(column))
        };
        let the_value = || {
            let asked = format.has_one_value() && matches!(name, "weight" | "capacity");
            all.exact("weight").or(all.exact("capacity")).filter(|_| asked)
        };
        all.find(name).or_else(by_position).or_else(the_value).ok_or_else(|| {
            let kind = if format.is_table() { "further column" } else { "edge attribute" };
            let others = match listed(all.list.iter().map(Attribute::name)) {
                none if none.is_empty() => "the graph has none".into(),
                names => format!("choose from {names}"),
            };
            Error::Name(format!("there is no {kind} {}; {others}", quoted(name)))
        })
    }
}

/// Traffic that a file wants carried from one node to another.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Demand {
    /// Where it starts.
    pub from: Node,
    /// Where it ends.
    pub to: Node,
    /// How much it is, in the unit of the file's capacities. It is finite and not negative.
    pub value: f64,
}

/// The parts of a GeoJSON file, each as its source.
#[derive(Clone, Debug, Default)]
pub(crate) struct Map {
    /// The members beside the features, such as `crs`, with their keys.
    pub members: Vec<(String, String)>,
    /// By edge: its feature.
    pub lines: Attribute,
    /// The features that are no edges.
    pub others: Vec<String>,
    /// The properties that name the ends of a line, if any do.
    pub ends: Option<[String; 2]>,
}

/// How a table is laid out.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub separator: Separator,
    pub header: Option<Row>,
    /// The columns of an edge's tail and head.
    pub ends: [usize; 2],
    /// Whether the user gave the ends by position, so that output must leave them there.
    pub pinned: bool,
    /// The column that said which edges are links, and is no attribute.
    pub direction: Option<usize>,
    /// Whether an attribute such as `oneway` said that.
    pub flagged: bool,
}

impl Layout {
    /// The headings of the ends.
    pub fn end_headings(&self) -> Option<[&str; 2]> {
        self.header.as_ref().map(|header| self.ends.map(|column| header.get(column)))
    }
}
