//! A graph with the names and attributes that its file gave it.

use std::sync::OnceLock;

use ftflow::{Edge, Graph, GraphBuilder, Node};
use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result};
use crate::graph::attributes::Attribute;
use crate::graph::details::{Demand, Details};
use crate::graph::format::Format;
use crate::graph::names::Names;
use crate::graph::nearest::unknown_node;
use crate::graph::options::NameKind;
use crate::graph::pairs::{Pair, Pairs};
use crate::text::message::{listed, printable, quoted};
use crate::text::number::{Notation, UNLIMITED};
use crate::text::words::trim;

/// Which ways a graph's edges run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Every edge is one-way.
    Directed,
    /// Every edge is a link.
    Undirected,
    /// There are both.
    Mixed,
}

/// A [`Graph`] with node names, attributes, and a record of how it was read.
///
/// Edges are numbered in the file's order.
#[derive(Clone, Debug)]
pub struct NamedGraph {
    graph: Graph,
    pub(crate) details: Details,
    pub(crate) file: String,
    format: Format,
    pub(crate) notation: Notation,
    labels: OnceLock<Labels>,
    pairs: OnceLock<Pairs>,
}

/// The distinct labels, each with its node, or `None` if several nodes share it.
#[derive(Clone, Debug, Default)]
struct Labels {
    texts: Names,
    nodes: Vec<Option<Node>>,
}

impl NamedGraph {
    /// Gives the nodes of `graph` their `names`, in order. Capacities other than 1 become the
    /// edge attribute `capacity`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one name for each node, and no two are the same after
    /// trimming.
    pub fn new(graph: Graph, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut details = Details::default();
        for (node, name) in names.into_iter().enumerate() {
            let name = trim(name.as_ref());
            if details.names.intern(name) as usize != node {
                return Err(Error::Invalid(format!("two nodes are called {}", quoted(name))));
            }
        }
        let (names, nodes) = (details.names.len(), graph.node_count());
        if names != nodes {
            return Err(Error::Invalid(format!("{names} names were given for {nodes} nodes")));
        }
        let mut named = Self::assemble(graph, details, "", Format::EdgeList, Notation::default());
        if named.graph.has_capacities() {
            named.name_capacities("capacity")?;
        }
        Ok(named)
    }

    /// Makes `name` the attribute that holds the capacities, in place of the one that did.
    ///
    /// # Errors
    /// If the graph has too many attributes.
    #[doc(hidden)]
    pub fn name_capacities(&mut self, name: &str) -> Result<()> {
        let attributes = &mut self.details.edge_attributes;
        if let Some(old) = self.details.capacity.replace(name.into()) {
            attributes.remove(&old);
        }
        let attribute = attributes.get_or_add(name)?;
        *attribute = Attribute::new(name);
        for edge in 0..self.graph.edge_count() as Edge {
            match self.graph.capacity(edge) {
                UNLIMITED => attribute.set(edge, "inf"),
                capacity => attribute.set(edge, itoa::Buffer::new().format(capacity)),
            }
        }
        Ok(())
    }

    pub(crate) fn assemble(
        graph: Graph,
        details: Details,
        file: &str,
        format: Format,
        notation: Notation,
    ) -> Self {
        let (labels, pairs) = Default::default();
        Self { graph, details, file: file.into(), format, notation, labels, pairs }
    }

    /// All nodes and the given `edges`, in that order, with their names and attributes. Takes time
    /// linear in the whole graph.
    ///
    /// # Errors
    /// [`ftflow::Error::NoSuchEdge`].
    pub fn subgraph(&self, edges: &[Edge]) -> Result<Self> {
        let (graph, mut builder) = (&self.graph, GraphBuilder::new());
        builder.nodes(graph.node_count());
        for &edge in edges {
            if edge as usize >= graph.edge_count() {
                return Err(ftflow::Error::NoSuchEdge { edge, edges: graph.edge_count() }.into());
            }
            let add = if graph.is_link(edge) { GraphBuilder::link } else { GraphBuilder::edge };
            let (from, to) = graph.ends(edge);
            add(&mut builder, from, to, graph.capacity(edge));
        }
        let details = self.details.select(edges);
        Ok(Self::assemble(builder.build()?, details, &self.file, self.format, self.notation))
    }

    /// Sets the edge attribute `name` to `values`, in edge order. The capacities do not change.
    ///
    /// # Errors
    /// If the graph has too many attributes.
    pub fn set_edge_attribute(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item = Option<impl AsRef<str>>>,
    ) -> Result<()> {
        fill(self.details.edge_attributes.get_or_add(name)?, self.graph.edge_count(), values);
        Ok(())
    }

    /// Sets the node attribute `name` to `values`, in node order.
    ///
    /// # Errors
    /// If the graph has too many attributes.
    pub fn set_node_attribute(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item = Option<impl AsRef<str>>>,
    ) -> Result<()> {
        self.labels.take();
        fill(self.details.node_attributes.get_or_add(name)?, self.graph.node_count(), values);
        Ok(())
    }

    /// The graph that the algorithms run on.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Which ways the edges run. Takes O(m) time.
    pub fn direction(&self) -> Direction {
        match (self.graph.has_links(), self.graph.is_undirected()) {
            (true, true) => Direction::Undirected,
            (true, false) => Direction::Mixed,
            // There are no edges.
            (false, true) if self.details.directed == Some(false) => Direction::Undirected,
            (false, _) => Direction::Directed,
        }
    }

    /// The choices made in reading, as pairs such as `("separator", "comma")`.
    pub fn choices(&self) -> impl Iterator<Item = (&str, &str)> {
        self.details.choices.iter().map(|(topic, choice)| (*topic, choice.as_str()))
    }

    /// What the user should hear about the reading, such as an unused column of capacities.
    pub fn notes(&self) -> &[String] {
        &self.details.notes
    }

    /// The source that the file names, if it names exactly one, as DIMACS files do.
    pub fn source(&self) -> Option<Node> {
        self.sources().first().copied().filter(|_| self.sources().len() == 1)
    }

    /// The nodes that act as one source unless the user names another. Most formats have none.
    pub fn sources(&self) -> &[Node] {
        &self.details.sources
    }

    /// The nodes that the file wants `sources` to reach: the other terminals of a Steiner tree
    /// instance, each once. `None` if it lists no terminals. Takes O(n) time.
    pub fn targets(&self, sources: &[Node]) -> Option<Vec<Node>> {
        let terminals = &self.details.terminals;
        let mut seen: foldhash::HashSet<Node> = sources.iter().copied().collect();
        let others = terminals.iter().copied().filter(|&node| seen.insert(node));
        (!terminals.is_empty()).then(|| others.collect())
    }

    /// The demands that the file lists, in its order, as SNDlib files do.
    pub fn demands(&self) -> &[Demand] {
        &self.details.demands
    }

    /// The sink that the file names, as DIMACS files do.
    pub fn sink(&self) -> Option<Node> {
        self.details.sink
    }

    /// The name of `node`: its id, in formats that have both ids and labels.
    ///
    /// # Panics
    /// If the node does not exist.
    pub fn name(&self, node: Node) -> &str {
        self.details.names.get(node)
    }

    /// The label of `node`: its attribute `label`, or else `name`.
    pub fn label(&self, node: Node) -> Option<&str> {
        self.details.label(node)
    }

    /// `node` for people to read: its name, and its label if that differs.
    ///
    /// # Panics
    /// If the node does not exist.
    pub fn describe_node(&self, node: Node) -> String {
        describe(self.name(node), self.label(node))
    }

    /// The node with the id `name`, or else the only one with that label.
    /// [`ReadOptions::names`](crate::ReadOptions::names) narrows that to one of the two.
    pub fn find_node(&self, name: &str) -> Option<Node> {
        let by_id = || self.details.names.find(trim(name));
        match self.details.name_kind {
            None => self.by_id_or_label(name),
            Some(NameKind::Id) => by_id(),
            Some(NameKind::Label) => (self.labelled(trim(name)))
                .or_else(|| by_id().filter(|&node| self.label(node).is_none())),
        }
    }

    /// The node with the id `name`, or else the only one with that label, whatever the options.
    pub(crate) fn by_id_or_label(&self, name: &str) -> Option<Node> {
        let name = trim(name);
        self.details.names.find(name).or_else(|| self.labelled(name))
    }

    /// The only node with `label`.
    pub(crate) fn labelled(&self, text: &str) -> Option<Node> {
        let labels = self.labels.get_or_init(|| {
            let mut labels = Labels::default();
            let Some(attribute) = self.details.labels() else { return labels };
            for node in 0..self.graph.node_count() as Node {
                let Some(text) = attribute.filled(node) else { continue };
                match labels.nodes.get_mut(labels.texts.intern(text) as usize) {
                    Some(shared) => *shared = None,
                    None => labels.nodes.push(Some(node)),
                }
            }
            labels
        });
        labels.nodes[labels.texts.find(text)? as usize]
    }

    /// As [`NamedGraph::find_node`], with a reason if there is no such node.
    ///
    /// # Errors
    /// [`Error::Name`] with the nearest names, or with the ids of the nodes that share the label.
    pub fn node(&self, name: &str) -> Result<Node> {
        let name = trim(name);
        // A keyboard cannot choose how an accent is stored.
        let found = (self.find_node(name))
            .or_else(|| self.find_node(&name.nfc().collect::<String>()))
            .or_else(|| self.find_node(&name.nfd().collect::<String>()));
        found.ok_or_else(|| {
            let (nodes, labels) = (0..self.graph.node_count() as Node, self.details.labels());
            let label = |node| labels?.filled(node);
            let sharing = nodes.clone().filter(|&node| label(node) == Some(name));
            let ids = listed(sharing.map(|node| self.name(node)));
            let (shown, kind) = (quoted(name), self.details.name_kind);
            Error::Name(match (kind, self.by_id_or_label(name)) {
                (Some(NameKind::Id), Some(_)) => format!("{shown} is a label; pass --names label"),
                (Some(NameKind::Label), _) if !ids.is_empty() => format!(
                    "several nodes have the label {shown}; pass --names id and one of {ids}"
                ),
                (_, Some(_)) => format!("{shown} is an id; pass --names id"),
                _ if ids.is_empty() => {
                    unknown_node(name, nodes.filter_map(label).chain(self.details.names.iter()))
                }
                _ => format!("several nodes have the label {shown}; give one of their ids: {ids}"),
            })
        })
    }

    pub(crate) fn pairs(&self) -> &Pairs {
        self.pairs.get_or_init(|| Pairs::new(&self.graph))
    }

    /// The edges that lead from `from` to `to`, links in either order included, ascending.
    ///
    /// The first call indexes the edges, at eight bytes each; later ones take O(log m) time.
    ///
    /// # Panics
    /// If a node does not exist.
    pub fn edges_between(&self, from: Node, to: Node) -> Vec<Edge> {
        let kinds = [false, true].map(|link| self.pairs().get(Pair::new(from, to, link)));
        let mut edges: Vec<_> = kinds.into_iter().flatten().collect();
        edges.sort_unstable();
        edges
    }

    /// As [`NamedGraph::edges_between`], by the names of the ends.
    ///
    /// # Errors
    /// [`Error::Name`] if a name is unknown, or if there is no such edge.
    pub fn edges(&self, from: &str, to: &str) -> Result<Vec<Edge>> {
        let (tail, head) = (self.node(from)?, self.node(to)?);
        let edges = self.edges_between(tail, head);
        if edges.is_empty() { Err(Error::Name(self.no_such_edge(tail, head))) } else { Ok(edges) }
    }

    pub(crate) fn no_such_edge(&self, from: Node, to: Node) -> String {
        let reversed = !self.edges_between(to, from).is_empty();
        no_such_edge(&self.describe_node(from), &self.describe_node(to), reversed)
    }

    /// The attributes of the nodes.
    pub fn node_attributes(&self) -> &[Attribute] {
        &self.details.node_attributes.list
    }

    /// The attributes of the edges: for a table, the columns other than the ends.
    pub fn edge_attributes(&self) -> &[Attribute] {
        &self.details.edge_attributes.list
    }

    /// The edge attribute called `name`, in any case, or the column at that position from 1.
    ///
    /// # Errors
    /// [`Error::Name`], with the names that there are.
    pub fn edge_attribute(&self, name: &str) -> Result<&Attribute> {
        self.details.edge_attribute(name, self.format)
    }

    /// The attribute that the capacities were read from.
    pub fn capacity_attribute(&self) -> Option<&Attribute> {
        self.details.edge_attributes.exact(self.details.capacity.as_ref()?)
    }
}

/// A node for people to read: its name, and its label if that differs.
pub(crate) fn describe(name: &str, label: Option<&str>) -> String {
    match label.filter(|&label| label != name) {
        Some(label) => format!("{} ({})", printable(name.chars()), printable(label.chars())),
        None => printable(name.chars()),
    }
}

/// Says that an edge is missing, and whether one is there the other way round.
pub(crate) fn no_such_edge(from: &str, to: &str, reversed: bool) -> String {
    let hint = "; one runs the other way, and --undirected would make it two-way";
    format!("the edge from {from} to {to} is not in the graph{}", if reversed { hint } else { "" })
}

fn fill(
    attribute: &mut Attribute,
    count: usize,
    values: impl IntoIterator<Item = Option<impl AsRef<str>>>,
) {
    let column = attribute.column;
    *attribute = Attribute::new(&attribute.name);
    attribute.column = column;
    for (row, value) in (0..count as u32).zip(values) {
        value.inspect(|value| attribute.set(row, value.as_ref()));
    }
}
