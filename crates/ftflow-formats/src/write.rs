//! From a named graph to bytes.

use std::io::Write;
use std::path::Path;

use foldhash::HashSet;
use ftflow::{Edge, Graph, Node, Progress};

use crate::attributes::{Kind, boolean};
use crate::draft::LINK_MARK;
use crate::error::{listed, quoted};
use crate::meaning::ticked;
use crate::output::{buffered, write_atomically};
use crate::pairs::Pair;
use crate::{Attribute, Direction, Error, Format, NamedGraph, Result, WriteOptions, table};
use crate::{dimacs, dot, gexf, gml, graphml, json, matrix_market, pajek, xml};

/// The attribute that says whether an edge is kept.
pub(crate) const MARK: &str = "kept";

impl WriteOptions {
    /// The format in which `named` would be written to `path`, or to a stream.
    ///
    /// # Errors
    /// [`Error::Invalid`] if that format cannot be written, or cannot hold marks.
    pub fn format_for(&self, named: &NamedGraph, path: Option<&Path>) -> Result<Format> {
        let format = self.format.or(path.and_then(Format::from_path));
        let format = format.unwrap_or(match named.format() {
            Format::Xlsx => Format::Csv,
            Format::Metis => Format::EdgeList,
            format => format,
        });
        if !format.is_writable() {
            return Err(Error::Invalid(format!(
                "{format} files can be read but not written; name a .csv or .graphml file"
            )));
        }
        if self.mark && format.has_one_value() {
            return Err(Error::Invalid(format!(
                "{format} files cannot hold the attribute of --mark; name a .csv or .graphml file"
            )));
        }
        Ok(format)
    }
}

impl NamedGraph {
    /// Writes all nodes and the given `edges`, or all edges for `None`, to `path`: whole or not
    /// at all, in the graph's order, and compressed if the name says so.
    ///
    /// Returns a note for each thing that the format cannot hold.
    ///
    /// # Errors
    /// If the file or its format cannot be written, the format cannot hold a name, or an edge
    /// does not exist.
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        edges: Option<&[Edge]>,
        options: &WriteOptions,
        progress: &dyn Progress,
    ) -> Result<Vec<String>> {
        let path = path.as_ref();
        let mut document = Document::new(self, edges, options, Some(path))?;
        progress.stage("writing", 0);
        write_atomically(path, progress, |out| document.write(out))?;
        Ok(document.notes)
    }

    /// As [`NamedGraph::write`], to a stream, which need not be buffered.
    ///
    /// # Errors
    /// As [`NamedGraph::write`].
    pub fn write_to(
        &self,
        mut stream: impl Write,
        edges: Option<&[Edge]>,
        options: &WriteOptions,
        progress: &dyn Progress,
    ) -> Result<Vec<String>> {
        let mut document = Document::new(self, edges, options, None)?;
        buffered(&mut stream, progress, |out| document.write(out))?;
        Ok(document.notes)
    }
}

/// An attribute as it is to be written.
pub(crate) struct Field<'a> {
    pub name: String,
    pub kind: Kind,
    pub attribute: &'a Attribute,
}

impl Field<'_> {
    /// The value in `row`, with truth spelled `true` or `false`.
    pub fn get(&self, row: u32) -> Option<&str> {
        let value = self.attribute.get(row)?;
        match self.kind {
            Kind::Boolean => boolean(value).map(|truth| if truth { "true" } else { "false" }),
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
    pub notes: Vec<String>,
}

impl<'a> Document<'a> {
    fn new(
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
        let old = named.details.edge_attributes.exact(MARK);
        let stale =
            edges.is_some() && old.is_some_and(|old| old.values().all(|it| ticked(it).is_some()));
        let marks = (options.mark || stale).then(|| {
            let mut marks = Attribute::new(MARK);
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
        let extension = path.and_then(crate::format::extension).unwrap_or_default();
        Ok(Self {
            named,
            graph,
            options,
            format,
            extension,
            direction,
            written,
            marks,
            notes: Vec::new(),
        })
    }

    fn write(&mut self, out: &mut dyn Write) -> Result<()> {
        self.notes = match self.format {
            Format::EdgeList | Format::Csv | Format::Tsv => table::write(self, out)?,
            Format::GraphMl => graphml::write(self, out)?,
            Format::Gml => gml::write(self, out)?,
            Format::Dot => dot::write(self, out)?,
            Format::Gexf => gexf::write(self, out)?,
            Format::Json => json::write(self, out)?,
            Format::Pajek => pajek::write(self, out)?,
            Format::Dimacs => dimacs::write(self, out)?,
            Format::MatrixMarket => matrix_market::write(self, out)?,
            Format::Xlsx | Format::Metis => unreachable!("format_for refuses them"),
        };
        if self.named.details.flattened {
            self.notes.push("the input's groups of nodes are not written as groups".into());
        }
        Ok(())
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.graph.node_count() as Node
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        (0..).zip(&self.written).filter(|(_, written)| **written).map(|(edge, _)| edge)
    }

    /// The edge attributes, with the marks.
    pub fn edge_attributes(&self) -> impl Iterator<Item = &Attribute> + Clone {
        let replaced = |attribute: &Attribute| self.marks.is_some() && attribute.name == MARK;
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
