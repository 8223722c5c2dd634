//! From a named graph to bytes.

use std::io::Write;
use std::path::Path;

use ftflow::{Edge, Graph, Node, Progress};

use crate::attributes::Kind;
use crate::error::{listed, quoted};
use crate::meaning::ticked;
use crate::output::{buffered, write_atomically};
use crate::{Attribute, Direction, Error, Format, NamedGraph, Result, WriteOptions, table};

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

/// What a writer is to write.
pub(crate) struct Document<'a> {
    pub named: &'a NamedGraph,
    pub graph: &'a Graph,
    pub options: &'a WriteOptions,
    pub format: Format,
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
        Ok(Self { named, graph, options, format, direction, written, marks, notes: Vec::new() })
    }

    fn write(&mut self, out: &mut dyn Write) -> Result<()> {
        self.notes = match self.format {
            Format::EdgeList | Format::Csv | Format::Tsv => table::write(self, out)?,
            format => return Err(Error::Invalid(format!("{format} files cannot be written"))),
        };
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
