//! An [`Index`] with the names of its graph, mapped into memory.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use ftflow::{Edge, Fault, GraphBuilder, Index, IndexOptions, Node, Progress, Query};

use super::directory::{self, Directory};
use super::record::{AMBIGUOUS_NAME, SOURCES, record};
use crate::error::{Error, Result};
use crate::graph::doubts::ambiguous_name_note;
use crate::graph::named::{NamedGraph, describe, no_such_edge};
use crate::graph::options::NameKind;
use crate::text::compression::Compression;
use crate::text::message::{counted, listed, quoted};
use crate::text::number::UNLIMITED;
use crate::text::output::write_atomically;
use crate::text::words::trim;

/// An [`Index`] that knows the names and labels of its nodes, and the names of its risk groups.
///
/// Names are looked up in place, so opening one takes the same short time at any size.
///
/// ```
/// use ftflow::{IndexOptions, Query, Silent};
/// use ftflow_formats::{NamedGraph, NamedIndex, ReadOptions};
///
/// let file = "Oslo Bergen\nOslo Bergen\n";
/// let named = NamedGraph::read_from(file.as_bytes(), "links.txt", &ReadOptions::new(), &Silent)?;
/// let index = NamedIndex::build(&named, IndexOptions::new().flow(2), &[], &Silent)?;
/// let (oslo, bergen) = (index.node("Oslo")?, index.node("Bergen")?);
/// let mut query = Query::new(oslo, bergen).flow(2);
/// index.fail(&mut query, (oslo, bergen), None)?;
/// assert_eq!(index.index().query(&query)?.value, 1);
/// # Ok::<(), ftflow_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct NamedIndex {
    pub(super) index: Index,
    pub(super) directory: Directory,
    /// The nodes alone, read when a message first needs them all.
    nodes: OnceLock<NamedGraph>,
    name_kind: Option<NameKind>,
    has_unlimited: OnceLock<bool>,
}

impl NamedIndex {
    /// Builds an index of `named`. `groups` are the names of the risk groups in `options`, whose
    /// attachment is replaced.
    ///
    /// # Errors
    /// As [`Index::build`], and [`Error::Invalid`] unless each risk group has a name.
    pub fn build(
        named: &NamedGraph,
        options: IndexOptions,
        groups: &[String],
        progress: &dyn Progress,
    ) -> Result<Self> {
        if groups.len() != options.risk_groups.len() {
            return Err(Error::Invalid("give one name for each risk group".into()));
        }
        let record = record(named, groups, &options.risk_groups);
        let options = options.attachment(directory::write(named, groups, record.as_ref()));
        let index = Self::from_index(Index::build_with(named.graph(), &options, progress)?)?;
        Ok(index.names(named.details.name_kind))
    }

    /// Takes an index that holds names, such as one merged from named parts.
    ///
    /// # Errors
    /// If it holds none, or they are damaged.
    pub fn from_index(index: Index) -> Result<Self> {
        let (nodes, name_kind, has_unlimited) = Default::default();
        Ok(Self { directory: Directory::read(&index)?, index, nodes, name_kind, has_unlimited })
    }

    /// Sets what a node's name means, as [`ReadOptions::names`](crate::ReadOptions::names) does.
    /// That is not stored in the file. With a kind set, the first look-up reads all the names.
    #[must_use]
    pub fn names(self, name_kind: Option<NameKind>) -> Self {
        Self { name_kind, nodes: OnceLock::new(), ..self }
    }

    /// What a node's name means, if that has been set.
    pub fn name_kind(&self) -> Option<NameKind> {
        self.name_kind
    }

    /// What the user should hear before naming nodes: that a name is both an id and a label.
    ///
    /// # Errors
    /// If the index is damaged.
    pub fn notes(&self) -> Result<Vec<String>> {
        let names = self.recorded(AMBIGUOUS_NAME)?.into_iter().filter(|_| self.name_kind.is_none());
        Ok(names.map(|name| ambiguous_name_note(&name)).collect())
    }

    fn recorded(&self, key: &str) -> Result<Vec<String>> {
        Ok(self
            .directory
            .record(&self.index)?
            .and_then(|mut it| it.remove(key))
            .unwrap_or_default())
    }

    /// Whether `amount`, a flow or the capacity of a cut, has no limit: it is about [`UNLIMITED`]
    /// or more, and the graph has such an edge. The first large amount reads all capacities.
    pub fn is_unlimited(&self, amount: u128) -> bool {
        /// Failed units, and flows that share its edges, take a little from an unlimited path.
        const LEAST: u64 = UNLIMITED / 4 * 3;
        let mut edges = 0..self.index.info().edges as Edge;
        let any = || edges.any(|edge| self.index.capacity(edge).is_ok_and(|it| it == UNLIMITED));
        amount >= LEAST.into() && *self.has_unlimited.get_or_init(any)
    }

    /// Whether `path` is a plain file that starts like an index, whole or damaged.
    pub fn is_at(path: impl AsRef<Path>) -> bool {
        let mut start = Vec::new();
        // A pipe would lose what is read here.
        let read = path.as_ref().is_file()
            && File::open(path).and_then(|file| file.take(8).read_to_end(&mut start)).is_ok();
        let alike = start.iter().zip(&Index::MAGIC).filter(|(found, magic)| found == magic).count();
        read && alike >= start.len().clamp(1, 7)
    }

    /// Maps the file at `path`, which may be replaced but not written to while the index lives.
    ///
    /// # Errors
    /// [`Error::Io`], and [`Error::Content`] if the file is foreign, cut off or of a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let open = || {
            let file = File::open(&path)?;
            // SAFETY: the bytes must not change while they are mapped. `save` replaces a file by
            // renaming, which leaves the mapped one as it is, and the docs ask the same of others.
            let map = unsafe { memmap2::Mmap::map(&file) }?;
            Self::from_index(Index::from_bytes(map)?)
        };
        open()
            .map_err(|error| match error {
                Error::Core(cause) => Error::content(cause.to_string()),
                other => other,
            })
            .map_err(|error| error.in_file(&path.as_ref().display().to_string()))
    }

    /// Fails if no index could be opened under this name. [`NamedIndex::save`] checks that too.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the name asks for compression.
    pub fn check_path(path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        Compression::from_path(path).map_or(Ok(()), |_| {
            Err(Error::Invalid(format!(
                "{}: an index is read in place and cannot be compressed; end its name in .ftx",
                path.display()
            )))
        })
    }

    /// Writes the index to `path`, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written, or its name asks for compression.
    pub fn save(&self, path: impl AsRef<Path>, progress: &dyn Progress) -> Result<()> {
        Self::check_path(&path)?;
        progress.stage("writing", 0);
        write_atomically(path, progress, |out| Ok(out.write_all(self.index.as_bytes())?))
    }

    /// The index that answers queries.
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// The source that the graph file named, as DIMACS files do.
    pub fn source(&self) -> Option<Node> {
        self.directory.source
    }

    /// As [`NamedGraph::sources`].
    ///
    /// # Errors
    /// If the index is damaged.
    pub fn sources(&self) -> Result<Vec<Node>> {
        let several = self.recorded(SOURCES)?;
        Ok(self
            .source()
            .into_iter()
            .chain(several.iter().filter_map(|it| it.parse().ok()))
            .collect())
    }

    /// The sink that the graph file named.
    pub fn sink(&self) -> Option<Node> {
        self.directory.sink
    }

    /// The name of the attribute that the capacities came from.
    ///
    /// # Errors
    /// If the index is damaged.
    pub fn capacity_name(&self) -> Result<Option<&str>> {
        Ok(Some(self.directory.other(&self.index, self.directory.groups)?)
            .filter(|it| !it.is_empty()))
    }

    /// The names of the risk groups, in order.
    ///
    /// # Errors
    /// If the index is damaged.
    pub fn groups(&self) -> Result<Vec<&str>> {
        (0..self.directory.groups).map(|group| self.directory.other(&self.index, group)).collect()
    }

    /// The failure of the risk group called `name`.
    ///
    /// # Errors
    /// [`Error::Name`] with the names that there are.
    pub fn group(&self, name: &str) -> Result<Fault> {
        let groups = self.groups()?;
        let place = groups.iter().position(|&group| group == trim(name));
        place.map(|place| Fault::Group(place as u32)).ok_or_else(|| {
            let cure = match listed(groups) {
                none if none.is_empty() => "read the graph with --risk-groups NAME".into(),
                names => format!("choose from {names}"),
            };
            Error::Name(format!("there is no risk group {}; {cure}", quoted(name)))
        })
    }

    /// As [`NamedGraph::name`].
    ///
    /// # Errors
    /// If the node does not exist, or the index is damaged.
    pub fn name(&self, node: Node) -> Result<&str> {
        self.directory.name(&self.index, node)
    }

    /// As [`NamedGraph::node`].
    ///
    /// # Errors
    /// [`Error::Name`] with the nearest names, and if the index is damaged.
    pub fn node(&self, name: &str) -> Result<Node> {
        match self.directory.find(&self.index, trim(name))? {
            Some(node) if self.name_kind.is_none() => Ok(node),
            _ => self.all_nodes()?.node(name),
        }
    }

    /// As [`NamedGraph::describe_node`].
    ///
    /// # Errors
    /// As [`NamedIndex::name`].
    pub fn describe_node(&self, node: Node) -> Result<String> {
        let label = Some(self.directory.label(&self.index, node)?).filter(|it| !it.is_empty());
        Ok(describe(self.name(node)?, label))
    }

    fn all_nodes(&self) -> Result<&NamedGraph> {
        if let Some(named) = self.nodes.get() {
            return Ok(named);
        }
        let nodes = 0..self.index.info().nodes as Node;
        let names: Vec<_> = nodes.clone().map(|node| self.name(node)).collect::<Result<_>>()?;
        let labels = nodes.map(|node| self.directory.label(&self.index, node).map(Some));
        let mut builder = GraphBuilder::new();
        builder.nodes(names.len());
        let mut named = NamedGraph::new(builder.build()?, names)?;
        named.set_node_attribute("label", labels.collect::<Result<Vec<_>>>()?)?;
        named.details.name_kind = self.name_kind;
        Ok(self.nodes.get_or_init(|| named))
    }

    /// As [`Index::fail_between`], on the faults of `query`.
    ///
    /// # Errors
    /// [`Error::Name`] if there is no such edge, or not that much is left of it.
    pub fn fail(&self, query: &mut Query, ends: (Node, Node), units: Option<u64>) -> Result<()> {
        if self.index.fail_between(&mut query.failed, ends, units)? {
            return Ok(());
        }
        let (from, to) = (self.describe_node(ends.0)?, self.describe_node(ends.1)?);
        let copies = self.index.edges_between(ends.0, ends.1)?.len() as u64;
        Err(Error::Name(match (copies, units) {
            (0, _) => {
                let reversed = !self.index.edges_between(ends.1, ends.0)?.is_empty();
                no_such_edge(&from, &to, reversed)
            }
            (_, None) => format!(
                "the edge from {from} to {to} fails too often: the graph has {} there",
                counted(copies, "edge")
            ),
            (_, Some(units)) => format!(
                "the edge from {from} to {to} cannot lose {}: less capacity than that is left",
                counted(units, "unit")
            ),
        }))
    }

    /// Finds the mistakes in `query` that the index could report by node number only.
    ///
    /// # Errors
    /// [`Error::Name`] if the target is a source, one of them fails, or a per-source index was not
    /// built for the source.
    pub fn check(&self, query: &Query) -> Result<()> {
        let refuse = |node, why| Err(Error::Name(format!("{} {why}", self.describe_node(node)?)));
        for &source in &query.sources {
            if source == query.target {
                return refuse(
                    source,
                    "is both the source and the target; name two different nodes",
                );
            }
            if !self.index.has_source(source)? {
                return refuse(source, "is not among the sources of this per-source index");
            }
        }
        query.failed.iter().try_for_each(|fault| match *fault {
            Fault::Node(node) if node == query.target || query.sources.contains(&node) => {
                refuse(node, "cannot fail: it is the source or the target")
            }
            _ => Ok(()),
        })
    }
}
