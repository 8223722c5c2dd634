//! What every writer is given: the edges and attributes to write, and words for what is lost.

use std::path::Path;

use foldhash::HashSet;
use ftflow::{Edge, Graph, Node};

use crate::error::{Error, Result};
use crate::formats::shared::write_options::WriteOptions;
use crate::formats::shared::xml;
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::direction_column::{DirectionColumns, may_give_directions};
use crate::graph::draft::LINK_MARK;
use crate::graph::format::{Format, file_extension};
use crate::graph::matching::KEPT_MARK;
use crate::graph::named::{Direction, NamedGraph};
use crate::graph::options::ReadOptions;
use crate::graph::pairs::Pair;
use crate::text::message::{listed, quoted};
use crate::text::number::is_infinity;
use crate::text::words::{boolean, ticked};

/// The spelling that both Java and Python read.
pub(crate) const INFINITY: &str = "Infinity";

/// An attribute as it is to be written.
pub(crate) struct Field<'a> {
    pub name: String,
    pub kind: Kind,
    pub attribute: &'a Attribute,
}

impl Field<'_> {
    /// The value in `row`, with truth spelled `true` or `false`, and infinity as [`INFINITY`].
    pub fn get(&self, row: u32) -> Option<&str> {
        let value = self.attribute.get(row)?;
        match self.kind {
            Kind::Boolean => boolean(value).map(|truth| if truth { "true" } else { "false" }),
            Kind::Real if is_infinity(value) => Some(INFINITY),
            _ => Some(value),
        }
    }
}

/// Those of `attributes` that have values, under names that the format can `spell`. A name that
/// is `reserved` or taken gains an underscore.
pub(crate) fn fields<'a>(
    attributes: impl IntoIterator<Item = &'a Attribute>,
    reserved: &[&str],
    spell: impl Fn(&str) -> String,
) -> Vec<Field<'a>> {
    let mut taken: HashSet<String> = reserved.iter().map(|&name| name.into()).collect();
    let field = |attribute: &'a Attribute| {
        let mut name = spell(attribute.name());
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        Field { name, kind: attribute.kind(), attribute }
    };
    attributes.into_iter().filter(|attribute| !attribute.is_empty()).map(field).collect()
}

/// What a writer is to write.
pub(crate) struct Document<'a> {
    pub named: &'a NamedGraph,
    pub graph: &'a Graph,
    pub options: &'a WriteOptions,
    pub format: Format,
    /// The file's extension in lower case, which picks among the dialects of some formats.
    pub extension: String,
    pub direction: Direction,
    /// By edge: whether to write it.
    written: Vec<bool>,
    marks: Option<Attribute>,
}

impl<'a> Document<'a> {
    pub fn new(
        named: &'a NamedGraph,
        edges: Option<&[Edge]>,
        options: &'a WriteOptions,
        path: Option<&Path>,
    ) -> Result<Self> {
        let (graph, format) = (named.graph(), options.format_for(named, path)?);
        let mut written = vec![edges.is_none(); graph.edge_count()];
        for &edge in edges.unwrap_or_default() {
            let missing = ftflow::Error::NoSuchEdge { edge, edges: graph.edge_count() };
            *written.get_mut(edge as usize).ok_or(missing)? = true;
        }
        // Marks from an earlier run would contradict this one.
        let old = named.details.edge_attributes.exact(KEPT_MARK);
        let stale =
            edges.is_some() && old.is_some_and(|old| old.values().all(|it| ticked(it).is_some()));
        let marks = (options.mark || stale).then(|| {
            let mut marks = Attribute::new(KEPT_MARK);
            (marks.declared, marks.column) = (Some(Kind::Boolean), old.and_then(|old| old.column));
            for (edge, &kept) in (0..).zip(&written) {
                marks.set(edge, if kept { "true" } else { "false" });
            }
            marks
        });
        if options.mark {
            written.fill(true);
        }
        let direction = named.direction();
        let extension = path.and_then(file_extension).unwrap_or_default();
        Ok(Self { named, graph, options, format, extension, direction, written, marks })
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.graph.node_count() as Node
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        (0..).zip(&self.written).filter(|(_, written)| **written).map(|(edge, _)| edge)
    }

    /// The edge attributes, with the marks.
    pub fn edge_attributes(&self) -> impl Iterator<Item = &Attribute> + Clone {
        let replaced = |attribute: &Attribute| self.marks.is_some() && attribute.name == KEPT_MARK;
        self.named.edge_attributes().iter().filter(move |it| !replaced(it)).chain(&self.marks)
    }

    pub fn end_names(&self, edge: Edge) -> [&str; 2] {
        <[Node; 2]>::from(self.graph.ends(edge)).map(|node| self.named.name(node))
    }

    /// Whether no two edges between the same nodes have the same `key`.
    fn tells_apart<'b>(&self, key: impl Fn(Edge) -> Option<&'b str>) -> bool {
        let mut seen = HashSet::default();
        // Other programs see the links of a mixed graph as one-way edges.
        let pair = |(from, to)| Pair::new(from, to, self.direction == Direction::Undirected);
        self.edges()
            .all(|edge| key(edge).is_none_or(|key| seen.insert((pair(self.graph.ends(edge)), key))))
    }

    pub fn has_parallel_edges(&self) -> bool {
        !self.tells_apart(|_| Some(""))
    }

    /// Whether reading would take an edge attribute for the directions.
    pub fn has_direction_attribute(&self) -> bool {
        let attributes = self.named.edge_attributes();
        let headings: Vec<_> = attributes.iter().map(Attribute::name).collect();
        if !headings.iter().any(|heading| may_give_directions(heading)) {
            return false;
        }
        let edges: Vec<Edge> = self.edges().collect();
        let ends: Vec<[Node; 2]> = edges.iter().map(|&edge| self.graph.ends(edge).into()).collect();
        let columns = DirectionColumns {
            headings: &headings,
            cell: &|column, row| attributes[column].get(edges[row as usize]),
            ends: &ends,
            blank_is_link: false,
            options: &ReadOptions::new(),
        };
        columns.read(&mut Vec::new()).is_some()
    }

    /// Whether networkx is to open the file as a multigraph.
    pub fn is_multigraph(&self) -> bool {
        self.named.details.edge_attributes.exact("key").is_some() || self.has_parallel_edges()
    }

    /// `names`, and `key` if networkx and Graphviz would merge parallel edges by it.
    pub fn reserved(&self, names: &[&'static str]) -> Vec<&'static str> {
        let keys = self.named.details.edge_attributes.exact("key");
        // networkx numbers the edges without a key, which may clash with the others.
        let safe = |keys: &Attribute| {
            self.tells_apart(|edge| keys.get(edge))
                && (self.edges().all(|edge| keys.get(edge).is_some()) || self.format == Format::Dot)
        };
        let clash = keys.is_some_and(|keys| !safe(keys));
        names.iter().copied().chain(clash.then_some("key")).collect()
    }

    /// The ids that XML elements gave the edges, if they tell parallel edges apart, or if need be
    /// `all` edges.
    pub fn edge_ids(&self, all: bool) -> Option<&'a Attribute> {
        let ids = self.named.details.edge_attributes.exact("id").filter(|ids| ids.native)?;
        let mut seen = HashSet::default();
        let distinct = match all {
            true => self.edges().all(|edge| ids.get(edge).is_some_and(|id| seen.insert(id))),
            false => self.tells_apart(|edge| ids.get(edge)),
        };
        distinct.then_some(ids)
    }

    fn attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.named.node_attributes().iter().chain(self.edge_attributes())
    }

    /// A note that yEd's markup is left out.
    pub fn lost_markup(&self) -> Option<String> {
        self.lost("drawing", self.attributes().filter(|attribute| attribute.is_markup()))
    }

    /// A note that control characters are left out.
    pub fn lost_in_xml(&self) -> Option<String> {
        let odd = self.attributes().find(|attribute| !attribute.values().all(xml::can_hold))?;
        Some(format!("XML cannot hold the control characters in {}", quoted(odd.name())))
    }

    /// A note on how the links of a mixed graph are written.
    pub fn marked_links(&self) -> Option<String> {
        let format = self.format;
        (self.direction == Direction::Mixed).then(|| {
            format!(
                "{format} files cannot mix links with one-way edges; the links have the attribute \
                 {LINK_MARK:?}, which other programs may ignore"
            )
        })
    }

    /// Fails unless the format `can_hold` the name of `node`.
    pub fn check_name(&self, node: Node, can_hold: impl Fn(&str) -> bool) -> Result<()> {
        let (name, format) = (self.named.name(node), self.format);
        if can_hold(name) {
            return Ok(());
        }
        let name = quoted(name);
        Err(Error::Invalid(format!("{format} files cannot hold the name {name}; JSON files can")))
    }

    /// A note that the format has no place for these attributes of the nodes or edges.
    pub fn lost<'b>(&self, of: &str, lost: impl Iterator<Item = &'b Attribute>) -> Option<String> {
        let names = listed(lost.filter(|it| !it.is_empty()).map(Attribute::name));
        let format = self.format;
        (!names.is_empty())
            .then(|| format!("{format} files cannot hold the {of} attributes {names}; GraphML can"))
    }
}
