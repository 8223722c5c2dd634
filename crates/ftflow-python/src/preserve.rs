//! Sparsify, verify, explain and audit.

use std::path::PathBuf;

use ftflow::{Counterexample, Edge, Exposure, Node};
use ftflow_formats::write_atomically;
use ftflow_report::{report_html, report_svg};
use pyo3::prelude::*;

use crate::convert::{Array, Fields, Search, Stated, Triple, triple, triples};
use crate::graph::Graph;
use crate::run;

#[pyfunction]
pub fn sparsify(
    py: Python<'_>,
    graph: &Graph,
    stated: Stated,
    search: Search,
    threads: Option<usize>,
) -> PyResult<Fields> {
    let options = search.options();
    run::parallel(py, threads, |progress| {
        Ok(ftflow::sparsify_with(graph.core(), &stated.promise, &options, progress)?.into())
    })
}

#[pyfunction]
pub fn summary(py: Python<'_>, graph: &Graph, stated: Stated, fields: Fields) -> PyResult<String> {
    run::here(py, |_| Ok(graph.named()?.summary(&stated.promise, &fields.into())))
}

#[pyfunction]
pub fn picture(py: Python<'_>, graph: &Graph, stated: Stated, fields: Fields) -> PyResult<String> {
    run::parallel(py, None, |_| Ok(report_svg(graph.named()?, &stated.promise, &fields.into())))
}

#[pyfunction]
pub fn write_report(
    py: Python<'_>,
    path: PathBuf,
    title: &str,
    graph: &Graph,
    stated: Stated,
    fields: Fields,
) -> PyResult<()> {
    let Stated { promise, groups } = stated;
    run::parallel(py, None, |progress| {
        let page = report_html(title, graph.named()?, &promise, &groups, &fields.into(), progress)?;
        write_atomically(path, progress, |out| Ok(out.write_all(page.as_bytes())?))
    })
}

/// A [`Counterexample`] as a dictionary.
#[derive(IntoPyObject)]
pub struct Example {
    source: Option<Node>,
    target: Node,
    failed: Vec<Triple>,
    flow_in_graph: u64,
    flow_in_kept: u64,
    length_in_graph: Option<f64>,
    length_in_kept: Option<f64>,
}

fn example(found: Counterexample) -> Example {
    Example {
        source: found.source,
        target: found.target,
        failed: triples(&found.failed),
        flow_in_graph: found.flow_in_graph,
        flow_in_kept: found.flow_in_kept,
        length_in_graph: found.length_in_graph,
        length_in_kept: found.length_in_kept,
    }
}

#[pyfunction]
pub fn verify(
    py: Python<'_>,
    graph: &Graph,
    kept: Array<Edge>,
    stated: Stated,
    independent: bool,
    threads: Option<usize>,
) -> PyResult<Option<Example>> {
    let verify = if independent { ftflow::verify_independent_with } else { ftflow::verify_with };
    run::parallel(py, threads, |progress| {
        Ok(verify(graph.core(), &kept.0, &stated.promise, progress)?.map(example))
    })
}

#[pyfunction]
pub fn explain(
    py: Python<'_>,
    graph: &Graph,
    kept: Array<Edge>,
    edge: Edge,
    stated: Stated,
    threads: Option<usize>,
) -> PyResult<Option<Example>> {
    run::parallel(py, threads, |progress| {
        let why = ftflow::explain_with(graph.core(), &kept.0, edge, &stated.promise, progress)?;
        Ok(why.map(example))
    })
}

/// An [`ftflow::Audit`] by columns.
#[derive(IntoPyObject)]
pub struct Findings {
    nodes: Array<Node>,
    flow: Array<u64>,
    worst_flow: Array<u64>,
    /// −1 for a node that is not exposed.
    threat: Array<i64>,
    threats: Vec<(Vec<Triple>, Vec<Triple>, usize)>,
    suspects: Vec<(Triple, usize)>,
}

#[pyfunction]
pub fn audit(
    py: Python<'_>,
    graph: &Graph,
    stated: Stated,
    threads: Option<usize>,
) -> PyResult<Findings> {
    run::parallel(py, threads, |progress| {
        let audit = ftflow::audit_with(graph.core(), &stated.promise, progress)?;
        let rows = || audit.rows.iter();
        let threat = |row: &Exposure| row.threat.map_or(-1, |threat| threat as i64);
        let threats = audit.cuts.iter();
        Ok(Findings {
            nodes: rows().map(|row| row.node).collect(),
            flow: rows().map(|row| row.flow).collect(),
            worst_flow: rows().map(|row| row.worst_flow).collect(),
            threat: rows().map(threat).collect(),
            threats: threats.map(|it| (triples(&it.failed), triples(&it.cut), it.nodes)).collect(),
            suspects: audit.suspects.iter().map(|(fault, nodes)| (triple(fault), *nodes)).collect(),
        })
    })
}
