//! A network with candidates, and which of them to add.

use std::path::PathBuf;

use ftflow::{Augmentation, Edge, Node};
use ftflow_formats::write_atomically;
use ftflow_report::{added_report_html, added_report_svg};
use pyo3::prelude::*;

use crate::convert::{Array, Search, Stated, Stretched};
use crate::graph::Graph;
use crate::run;

#[pyclass(frozen, module = "ftflow._native")]
pub struct Extended(ftflow_formats::Extended);

#[pymethods]
impl Extended {
    #[staticmethod]
    fn with_candidates(py: Python<'_>, network: &Graph, candidates: &Graph) -> PyResult<Self> {
        Self::joined(py, || network.named()?.clone().with_candidates(candidates.named()?.clone()))
    }

    #[staticmethod]
    fn with_nearest(
        py: Python<'_>,
        network: &Graph,
        count: usize,
        capacity: Option<u64>,
    ) -> PyResult<Self> {
        Self::joined(py, || network.named()?.clone().with_nearest(count, capacity))
    }

    fn whole(&self) -> Graph {
        self.0.whole().clone().into()
    }

    /// The costs of edges to near nodes. Other candidates have none of their own.
    fn distances(&self, py: Python<'_>) -> PyResult<Option<Array<f64>>> {
        run::here(py, |_| Ok(self.0.costs(None)?.map(Array)))
    }

    fn lengths(&self, py: Python<'_>, name: &str) -> PyResult<Array<f64>> {
        run::here(py, |progress| {
            self.0.note_on_lengths(name).inspect(|note| progress.note(note));
            self.0.lengths(name).map(Array)
        })
    }

    fn risk_groups(&self, py: Python<'_>, name: &str) -> PyResult<(Vec<String>, Vec<Vec<Edge>>)> {
        run::here(py, |progress| {
            let groups = self.0.risk_groups(name)?;
            groups.notes.iter().for_each(|note| progress.note(note));
            Ok((groups.names, groups.edges))
        })
    }
}

impl Extended {
    fn joined(
        py: Python<'_>,
        join: impl FnOnce() -> crate::errors::Result<ftflow_formats::Extended> + Send,
    ) -> PyResult<Self> {
        run::parallel(py, None, |progress| {
            let extended = join()?;
            extended.whole().notes().iter().for_each(|note| progress.note(note));
            Ok(Self(extended))
        })
    }
}

/// An [`Augmentation`] as a dictionary, with the candidates that it chose from.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Added {
    candidates: Array<Edge>,
    added: Array<Edge>,
    lower_bound: usize,
    optimal: bool,
    cost: Option<f64>,
    cost_bound: Option<f64>,
    exposed: Vec<Node>,
    stretch: Option<Stretched>,
}

impl Added {
    fn new(candidates: Array<Edge>, plan: Augmentation) -> Self {
        let Augmentation { lower_bound, optimal, cost, cost_bound, exposed, .. } = plan;
        let (added, stretch) = (Array(plan.added), plan.stretch.map(Into::into));
        Self { candidates, added, lower_bound, optimal, cost, cost_bound, exposed, stretch }
    }

    fn into_parts(self) -> (Vec<Edge>, Augmentation) {
        let mut plan = Augmentation::default();
        (plan.added, plan.exposed) = (self.added.0, self.exposed);
        (plan.lower_bound, plan.optimal) = (self.lower_bound, self.optimal);
        (plan.cost, plan.cost_bound) = (self.cost, self.cost_bound);
        plan.stretch = self.stretch.map(Into::into);
        (self.candidates.0, plan)
    }
}

#[pyfunction]
pub fn augment(
    py: Python<'_>,
    graph: &Graph,
    candidates: Array<Edge>,
    stated: Stated,
    search: Search,
    threads: Option<usize>,
) -> PyResult<Added> {
    let (promise, options) = (stated.promise, search.options());
    run::parallel(py, threads, |progress| {
        let plan = ftflow::augment_with(graph.core(), &candidates.0, &promise, &options, progress)?;
        Ok(Added::new(candidates, plan))
    })
}

#[pyfunction]
pub fn added_summary(
    py: Python<'_>,
    graph: &Graph,
    stated: Stated,
    fields: Added,
) -> PyResult<String> {
    let (candidates, plan) = fields.into_parts();
    run::here(py, |_| Ok(graph.named()?.summary_of_added(&stated.promise, candidates.len(), &plan)))
}

#[pyfunction]
pub fn added_picture(
    py: Python<'_>,
    graph: &Graph,
    stated: Stated,
    fields: Added,
) -> PyResult<String> {
    let (candidates, plan) = fields.into_parts();
    run::parallel(py, None, |_| {
        Ok(added_report_svg(graph.named()?, &stated.promise, &candidates, &plan))
    })
}

#[pyfunction]
pub fn write_added_report(
    py: Python<'_>,
    path: PathBuf,
    title: &str,
    graph: &Graph,
    stated: Stated,
    fields: Added,
) -> PyResult<()> {
    let (Stated { promise, groups }, (candidates, plan)) = (stated, fields.into_parts());
    run::parallel(py, None, |progress| {
        let named = graph.named()?;
        let page =
            added_report_html(title, named, &promise, &groups, &candidates, &plan, progress)?;
        write_atomically(path, progress, |out| Ok(out.write_all(page.as_bytes())?))
    })
}
