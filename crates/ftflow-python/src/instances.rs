//! The paper's hard instances.

use std::path::PathBuf;

use ftflow::instances::{self, Instance, SetCover};
use ftflow::{Edge, Node};
use ftflow_formats::{NamedGraph, read_set_cover};
use pyo3::prelude::*;

use crate::convert::Array;
use crate::errors::Result;
use crate::graph::Graph;
use crate::run;

/// The graph, the name of its source, the flow and the number of faults.
type Parts = (Graph, String, u64, u64);

fn parts(instance: &Instance) -> Result<Parts> {
    let Instance { graph, promise, .. } = instance;
    let names = (0..graph.node_count() as Node).map(|node| instance.name(node));
    let named = NamedGraph::new(graph.clone(), names)?;
    Ok((named.into(), instance.name(promise.sources[0]), promise.flow, promise.faults))
}

#[pyfunction]
pub fn lower_bound(py: Python<'_>, nodes: u64, flow: u64, faults: u64) -> PyResult<Parts> {
    run::parallel(py, None, |_| parts(&instances::lower_bound(nodes, flow, faults)?))
}

#[pyclass(frozen, module = "ftflow._native")]
pub struct Reduction(instances::Reduction);

#[pymethods]
impl Reduction {
    #[new]
    fn new(py: Python<'_>, elements: usize, sets: Vec<Vec<u32>>, flow: u64) -> PyResult<Self> {
        run::parallel(py, None, |_| Ok(Self(SetCover::new(elements, sets)?.reduce(flow)?)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, format: Option<&str>, flow: u64) -> PyResult<Self> {
        run::parallel(py, None, |progress| {
            let (problem, _) = read_set_cover(path, format.map(str::parse).transpose()?, progress)?;
            Ok(Self(problem.reduce(flow)?))
        })
    }

    fn parts(&self, py: Python<'_>) -> PyResult<Parts> {
        run::here(py, |_| parts(&self.0.instance))
    }

    fn encode(&self, py: Python<'_>, cover: Vec<usize>) -> PyResult<Array<Edge>> {
        run::parallel(py, None, |_| Ok(Array(self.0.encode(&cover)?)))
    }

    fn decode(&self, py: Python<'_>, kept: Array<Edge>) -> PyResult<Vec<usize>> {
        run::parallel(py, None, |_| Ok(self.0.decode(&kept.0)?))
    }
}
