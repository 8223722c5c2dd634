//! The graph, with or without names.

use std::path::PathBuf;

use ftflow::{Edge, GraphBuilder, Node, Progress};
use ftflow_formats::{Attribute, Error, ListedPairs, NamedGraph};
use pyo3::prelude::*;

use crate::convert::{Array, Demand, Lent};
use crate::errors::Result;
use crate::options::{Reading, Writing};
use crate::run;

/// An attribute's name, and its value for each node or edge.
type Column = (String, Vec<Option<String>>);

/// Names cost more than most calls, so a graph from memory gets them only when words are needed.
#[pyclass(frozen, module = "ftflow._native")]
pub struct Graph(Held);

enum Held {
    Bare(Box<ftflow::Graph>),
    Named(Box<NamedGraph>),
}

impl From<NamedGraph> for Graph {
    fn from(named: NamedGraph) -> Self {
        Self(Held::Named(Box::new(named)))
    }
}

impl Graph {
    pub fn core(&self) -> &ftflow::Graph {
        match &self.0 {
            Held::Bare(graph) => graph,
            Held::Named(named) => named.graph(),
        }
    }

    pub fn named(&self) -> Result<&NamedGraph> {
        match &self.0 {
            Held::Bare(_) => Err(Error::Invalid("this graph has no names".into())),
            Held::Named(named) => Ok(named),
        }
    }

    /// Looks something up in the named graph.
    fn look<'a, T: Send>(
        &'a self,
        py: Python<'_>,
        look: impl FnOnce(&'a NamedGraph) -> Result<T> + Send,
    ) -> PyResult<T> {
        run::here(py, |_| look(self.named()?))
    }

    fn edges(&self) -> std::ops::Range<Edge> {
        0..self.core().edge_count() as Edge
    }

    fn nodes(&self) -> std::ops::Range<Node> {
        0..self.core().node_count() as Node
    }
}

#[pymethods]
impl Graph {
    /// `ends` holds each edge's tail and head in turn.
    #[new]
    fn new(
        py: Python<'_>,
        nodes: usize,
        ends: Lent<Node>,
        capacities: Option<Array<u64>>,
        links: Option<Array<bool>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let ends = ends.slice()?.as_chunks().0.to_vec();
        run::parallel(py, threads, |_| {
            let links = links.map_or(vec![], |it| it.0);
            let mut builder = GraphBuilder::from_ends(ends);
            builder.nodes(nodes).links(links).capacities(capacities.map_or(vec![], |it| it.0));
            Ok(Self(Held::Bare(Box::new(builder.build()?))))
        })
    }

    /// `capacity` is what to call the attribute that holds the capacities.
    #[pyo3(signature = (names, node_columns, edge_columns, capacity=None))]
    fn with_names(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        node_columns: Vec<Column>,
        edge_columns: Vec<Column>,
        capacity: Option<&str>,
    ) -> PyResult<Self> {
        run::here(py, |_| {
            let mut named = NamedGraph::new(self.core().clone(), names)?;
            if let Some(name) = capacity {
                named.name_capacities(name)?;
            }
            for (name, values) in node_columns {
                named.set_node_attribute(&name, values)?;
            }
            for (name, values) in edge_columns {
                named.set_edge_attribute(&name, values)?;
            }
            Ok(named.into())
        })
    }

    fn subgraph(&self, py: Python<'_>, edges: Array<Edge>) -> PyResult<Self> {
        run::parallel(py, None, |_| Ok(self.named()?.subgraph(&edges.0)?.into()))
    }

    fn counts(&self) -> (usize, usize) {
        (self.nodes().len(), self.edges().len())
    }

    fn ends(&self) -> Array<Node> {
        self.edges().flat_map(|edge| <[Node; 2]>::from(self.core().ends(edge))).collect()
    }

    fn links(&self) -> Array<bool> {
        self.edges().map(|edge| self.core().is_link(edge)).collect()
    }

    fn capacities(&self) -> Array<u64> {
        self.edges().map(|edge| self.core().capacity(edge)).collect()
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<&str>> {
        self.look(py, |named| Ok(self.nodes().map(|node| named.name(node)).collect()))
    }

    fn node(&self, py: Python<'_>, name: &str) -> PyResult<Node> {
        self.look(py, |named| named.node(name))
    }

    /// The sources that the file names.
    fn sources(&self) -> Vec<Node> {
        self.named().map_or(Vec::new(), |named| named.sources().to_vec())
    }

    /// The targets that the file names for `sources`.
    fn targets(&self, sources: Vec<Node>) -> Option<Vec<Node>> {
        self.named().ok()?.targets(&sources)
    }

    fn choices(&self, py: Python<'_>) -> PyResult<Vec<(&str, &str)>> {
        self.look(py, |named| {
            Ok([("format", named.format().name())].into_iter().chain(named.choices()).collect())
        })
    }

    fn node_columns(&self, py: Python<'_>) -> PyResult<Vec<Column>> {
        self.look(py, |named| Ok(columns(named.node_attributes(), self.nodes())))
    }

    fn edge_columns(&self, py: Python<'_>) -> PyResult<Vec<Column>> {
        self.look(py, |named| Ok(columns(named.edge_attributes(), self.edges())))
    }

    fn capacity_name(&self, py: Python<'_>) -> PyResult<Option<&str>> {
        self.look(py, |named| Ok(named.capacity_attribute().map(Attribute::name)))
    }

    fn costs(&self, py: Python<'_>, name: &str) -> PyResult<Array<f64>> {
        self.look(py, |named| named.costs(name).map(Array))
    }

    fn lengths(&self, py: Python<'_>, name: &str) -> PyResult<Array<f64>> {
        self.look(py, |named| named.lengths(name).map(Array))
    }

    fn marked(&self, py: Python<'_>, name: &str) -> PyResult<Array<Edge>> {
        self.look(py, |named| named.marked(name).map(Array))
    }

    fn risk_groups(&self, py: Python<'_>, name: &str) -> PyResult<(Vec<String>, Vec<Vec<Edge>>)> {
        run::here(py, |progress| {
            let groups = self.named()?.risk_groups(name)?;
            groups.notes.iter().for_each(|note| progress.note(note));
            Ok((groups.names, groups.edges))
        })
    }

    fn read_kept(&self, py: Python<'_>, path: PathBuf, reading: Reading) -> PyResult<Array<Edge>> {
        run::parallel(py, None, |progress| {
            let kept = self.named()?.read_kept(path, &reading.0, progress)?;
            kept.notes.iter().for_each(|note| progress.note(note));
            Ok(Array(kept.edges))
        })
    }

    /// The positions of the edges of `part`. `keys` are this graph's, then those of `part`.
    fn match_kept(
        &self,
        py: Python<'_>,
        part: &Self,
        keys: Option<[Vec<String>; 2]>,
        risk_groups: Vec<Vec<Edge>>,
    ) -> PyResult<Array<Edge>> {
        run::parallel(py, None, |progress| {
            let kept = self.named()?.match_kept(part.named()?, keys, &risk_groups, progress)?;
            kept.notes.iter().for_each(|note| progress.note(note));
            Ok(Array(kept.edges))
        })
    }

    fn read_nodes(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<Node>> {
        run::parallel(py, None, |progress| self.named()?.read_nodes(path, progress))
    }

    fn read_pairs(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<Demand>> {
        run::parallel(py, None, |progress| {
            Ok(demands(self.named()?.read_pairs(path, progress)?, progress))
        })
    }

    /// This graph's own edges as pairs.
    fn to_pairs(&self, py: Python<'_>) -> PyResult<Vec<Demand>> {
        run::here(py, |progress| Ok(demands(self.named()?.to_pairs()?, progress)))
    }

    fn read_candidates(&self, py: Python<'_>, path: PathBuf, reading: Reading) -> PyResult<Self> {
        run::parallel(py, None, |progress| {
            let candidates = self.named()?.read_candidates(path, &reading.0, progress)?;
            candidates.notes().iter().for_each(|note| progress.note(note));
            Ok(candidates.into())
        })
    }

    fn check_format(&self, py: Python<'_>, path: PathBuf, writing: Writing) -> PyResult<()> {
        self.look(py, |named| writing.options()?.format_for(named, Some(&path)).map(drop))
    }

    fn write(
        &self,
        py: Python<'_>,
        path: PathBuf,
        edges: Option<Array<Edge>>,
        writing: Writing,
    ) -> PyResult<()> {
        run::parallel(py, None, |progress| {
            let edges = edges.as_ref().map(|edges| &edges.0[..]);
            let notes = self.named()?.write(path, edges, &writing.options()?, progress)?;
            notes.iter().for_each(|note| progress.note(note));
            Ok(())
        })
    }
}

fn demands(listed: ListedPairs, progress: &dyn Progress) -> Vec<Demand> {
    listed.notes.iter().for_each(|note| progress.note(note));
    listed.pairs.iter().map(|pair| (pair.source, pair.target, pair.flow)).collect()
}

fn columns(attributes: &[Attribute], rows: std::ops::Range<u32>) -> Vec<Column> {
    let column = |attribute: &Attribute| {
        let values = rows.clone().map(|row| attribute.get(row).map(String::from));
        (attribute.name().to_owned(), values.collect())
    };
    attributes.iter().map(column).collect()
}

/// The distinct `numbers` in ascending order, and the position among those of each one given.
/// `None` if they lie too far apart for a table, which takes linear time where sorting does not.
#[pyfunction]
pub fn number_nodes(numbers: Lent<i64>) -> PyResult<Option<(Array<i64>, Array<Node>)>> {
    /// A table of this many places a number is still faster than sorting.
    const PLACES_EACH: u64 = 8;
    /// A table this small costs nothing, however few the numbers.
    const FREE_PLACES: u64 = 1024;
    let numbers = numbers.slice()?;
    // A bound on the largest that is at most twice too high, and huge if any is negative.
    let top = numbers.iter().fold(0, |top, &number| top | number as u64);
    if top >= (PLACES_EACH * numbers.len() as u64 + FREE_PLACES).min(Node::MAX.into()) {
        return Ok(None);
    }
    let mut seen = vec![false; top as usize + 1];
    let mark = |&number: &i64| {
        seen[number as usize] = true;
        number as Node
    };
    let mut positions: Vec<Node> = numbers.iter().map(mark).collect();
    let distinct: Vec<i64> = (0..).zip(&seen).filter(|(_, seen)| **seen).map(|(n, _)| n).collect();
    if distinct.last().is_some_and(|&last| last as usize >= distinct.len()) {
        let mut rank = vec![0; seen.len()];
        (0..).zip(&distinct).for_each(|(position, &number)| rank[number as usize] = position);
        positions.iter_mut().for_each(|number| *number = rank[*number as usize]);
    }
    Ok(Some((Array(distinct), Array(positions))))
}
