//! Indexes and their queries.

use std::path::PathBuf;

use ftflow::{
    CutSide, Disjoint, Edge, Failure, Fault, IndexForm, IndexOptions, Node, Progress, Query,
};
use ftflow_formats::{Error, NameKind, NamedIndex};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::convert::{Array, Choice, Lent, Stated, Word};
use crate::errors::{Result, in_row};
use crate::graph::Graph;
use crate::run;

#[pyclass(frozen, module = "ftflow._native")]
pub struct Index(NamedIndex);

/// What all the queries of a call share: a `ftflow._query.Scene`.
#[derive(FromPyObject)]
struct Scene {
    limit: Option<u64>,
    failure: Word<Failure>,
    disjoint: Word<Disjoint>,
    /// Edges by position, each with the units that it loses, or `None` for all.
    edges: Vec<(Edge, Option<u64>)>,
    /// The same by their ends.
    pairs: Vec<(Node, Node, Option<u64>)>,
    nodes: Vec<Node>,
    groups: Vec<String>,
    /// By edge, if the paths are to be those of least total length.
    lengths: Option<Array<f64>>,
}

impl Scene {
    fn query(&self, index: &NamedIndex) -> Result<Query> {
        let mut query = Query::new(0, 0).disjoint(self.disjoint.0);
        query.flow = self.limit;
        query.lengths = self.lengths.as_ref().map(|lengths| lengths.0.clone());
        for &(edge, units) in &self.edges {
            query.failed.push(units.map_or(Fault::Edge(edge), |units| Fault::Units(edge, units)));
        }
        for &(from, to, units) in &self.pairs {
            index.fail(&mut query, (from, to), units)?;
        }
        query.failed.extend(self.nodes.iter().map(|&node| Fault::Node(node)));
        for name in &self.groups {
            query.failed.push(index.group(name)?);
        }
        Ok(query)
    }
}

/// Each edge's position and ends, that on the source's side first; the nodes; the capacity.
type Cut = (Vec<(Edge, Node, Node)>, Vec<Node>, u128);

/// The value, each path's nodes, amount and length, and the cut.
type Answer = (u128, Vec<(Vec<Node>, u64, Option<f64>)>, Option<Cut>);

#[derive(IntoPyObject)]
struct Info {
    nodes: usize,
    edges: usize,
    flow: u64,
    faults: u64,
    failure: &'static str,
    disjoint: &'static str,
    sources: Option<usize>,
    bytes: usize,
    names: Option<&'static str>,
    sink: Option<Node>,
}

#[pymethods]
impl Index {
    /// Builds the per-source form for the sources of `stated`, if `form` is `per-source`.
    #[staticmethod]
    fn build(
        py: Python<'_>,
        graph: &Graph,
        stated: Stated,
        form: &str,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let Stated { promise, groups } = stated;
        let options = IndexOptions::new().flow(promise.flow).faults(promise.faults);
        let options = options.failure(promise.failure).disjoint(promise.disjoint);
        let options = options.risk_groups(promise.risk_groups).form(match form {
            "per-source" | "shard" => IndexForm::PerSource(Some(promise.sources)),
            "plain" => IndexForm::Plain,
            _ => IndexForm::Hubs,
        });
        run::parallel(py, threads, |progress| {
            let progress = if form == "shard" { &Muted(progress) } else { progress };
            NamedIndex::build(graph.named()?, options, &groups, progress).map(Self)
        })
    }

    #[staticmethod]
    #[pyo3(signature = (path, names=None))]
    fn open(py: Python<'_>, path: PathBuf, names: Option<&str>) -> PyResult<Self> {
        run::here(py, |_| Self::naming(NamedIndex::open(path)?, names))
    }

    #[staticmethod]
    #[pyo3(signature = (bytes, names=None))]
    fn from_bytes(py: Python<'_>, bytes: PyBackedBytes, names: Option<&str>) -> PyResult<Self> {
        run::here(py, |_| {
            Self::naming(NamedIndex::from_index(ftflow::Index::from_bytes(bytes)?)?, names)
        })
    }

    #[staticmethod]
    fn merge(py: Python<'_>, parts: Vec<Py<Self>>) -> PyResult<Self> {
        run::parallel(py, None, |_| {
            let merged = ftflow::Index::merge(parts.iter().map(|part| part.get().0.index()))?;
            NamedIndex::from_index(merged).map(Self)
        })
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, self.0.index().as_bytes())
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run::parallel(py, None, |progress| self.0.save(path, progress))
    }

    fn check(&self, py: Python<'_>) -> PyResult<()> {
        run::parallel(py, None, |_| Ok(self.0.index().check()?))
    }

    fn info(&self) -> Info {
        let info = self.0.index().info();
        Info {
            nodes: info.nodes,
            edges: info.edges,
            flow: info.flow,
            faults: info.faults,
            failure: info.failure.word(),
            disjoint: info.disjoint.word(),
            sources: info.sources,
            bytes: self.0.index().as_bytes().len(),
            names: self.0.name_kind().map(NameKind::name),
            sink: self.0.sink(),
        }
    }

    /// The sources that the graph's file names.
    fn own_sources(&self, py: Python<'_>) -> PyResult<Vec<Node>> {
        run::here(py, |_| self.0.sources())
    }

    fn notes(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        run::here(py, |_| self.0.notes())
    }

    fn is_unlimited(&self, amount: u128) -> bool {
        self.0.is_unlimited(amount)
    }

    fn names(&self, py: Python<'_>) -> PyResult<Vec<&str>> {
        run::here(py, |_| self.nodes().map(|node| self.0.name(node)).collect())
    }

    fn node(&self, py: Python<'_>, name: &str) -> PyResult<Node> {
        run::here(py, |_| self.0.node(name))
    }

    /// By node: whether a query may start there.
    fn sources(&self, py: Python<'_>) -> PyResult<Array<bool>> {
        run::here(py, |_| self.nodes().map(|node| Ok(self.0.index().has_source(node)?)).collect())
    }

    fn query(
        &self,
        py: Python<'_>,
        scene: Scene,
        sources: Vec<Node>,
        target: Node,
        paths: bool,
        cut: Option<Word<CutSide>>,
    ) -> PyResult<Answer> {
        run::here(py, |progress| {
            let mut query = scene.query(&self.0)?.paths(paths);
            (query.sources, query.target, query.cut) = (sources, target, cut.map(|side| side.0));
            self.0.check(&query)?;
            let flow = self.0.index().query_with(&query, progress)?;
            let paths =
                flow.paths.into_iter().map(|path| (path.nodes, path.amount, path.length)).collect();
            Ok((flow.value, paths, flow.cut.map(|cut| self.cut(cut)).transpose()?))
        })
    }

    /// Answers rows of `width` positions each. A negative one pads a short row. Messages count the
    /// rows from `first`.
    fn batch(
        &self,
        py: Python<'_>,
        scene: Scene,
        cells: Lent<i64>,
        width: usize,
        first: usize,
        threads: Option<usize>,
    ) -> PyResult<Array<i64>> {
        // Every cell is checked as it is read, so a change meanwhile gives at worst other answers.
        let cells = cells.slice()?;
        run::parallel(py, threads, |progress| {
            let fill = |row: usize, query: &mut Query| {
                let cells = cells[row * width..][..width].iter().filter(|&&cell| cell >= 0);
                let nodes = cells.map(|&cell| Ok(Node::try_from(cell).unwrap_or(Node::MAX)));
                self.0.fill(nodes, scene.failure.0, query)
            };
            let (template, count) = (scene.query(&self.0)?, cells.len() / width.max(1));
            let mut values = Vec::new();
            let answered = self.0.index().batch(&template, count, fill, &mut values, progress);
            answered.map_err(|error| in_row(error, first + values.len()))?;
            narrowed(&values)
        })
    }

    fn batch_file(
        &self,
        py: Python<'_>,
        scene: Scene,
        path: PathBuf,
        threads: Option<usize>,
    ) -> PyResult<Array<i64>> {
        run::parallel(py, threads, |progress| {
            let mut values = Vec::new();
            self.0.batch(path, &scene.query(&self.0)?, scene.failure.0, progress, |more| {
                values.extend_from_slice(more);
                Ok(())
            })?;
            narrowed(&values)
        })
    }
}

impl Index {
    fn naming(index: NamedIndex, names: Option<&str>) -> Result<Self> {
        Ok(Self(index.names(names.map(str::parse).transpose()?)))
    }

    fn nodes(&self) -> std::ops::Range<Node> {
        0..self.0.index().info().nodes as Node
    }

    fn cut(&self, cut: ftflow::Cut) -> Result<Cut> {
        let outward = |&edge: &Edge| {
            let (from, to) = self.0.index().ends(edge)?;
            let forward = cut.source_side.binary_search(&from).is_ok();
            Ok(if forward { (edge, from, to) } else { (edge, to, from) })
        };
        Ok((cut.edges.iter().map(outward).collect::<Result<_>>()?, cut.nodes, cut.capacity))
    }
}

fn narrowed(values: &[u128]) -> Result<Array<i64>> {
    if values.iter().any(|&value| value > i64::MAX as u128) {
        let text = "a flow is unlimited, or too large for an array; pass flow= or ask for it alone";
        return Err(Error::Invalid(text.into()));
    }
    Ok(values.iter().map(|&value| value as i64).collect())
}

/// Drops the notes, which every shard of a cluster's build would repeat.
struct Muted<'a>(&'a dyn Progress);

impl Progress for Muted<'_> {
    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}
