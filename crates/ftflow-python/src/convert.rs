//! The values that cross between the two languages.

use std::time::Duration;

use ftflow::{
    CutSide, Disjoint, Edge, Failure, Fault, Method, Node, Options, Pair, Pairs, Preserver,
    Promise, Stretch,
};
use ftflow_formats::Error;
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::errors::{Result, exception};

/// A one-dimensional NumPy array, in place unless it is strided or misaligned.
pub struct Lent<'py, T: Element>(PyReadonlyArray1<'py, T>);

impl<'py, T: Element> FromPyObject<'_, 'py> for Lent<'py, T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        let array = py.import("numpy")?.call_method1("require", (object, py.None(), "CA"))?;
        Ok(Self(array.extract()?))
    }
}

impl<T: Element> Lent<'_, T> {
    pub fn slice(&self) -> PyResult<&[T]> {
        // NumPy calls an empty array aligned wherever it lies.
        Ok(if self.0.is_empty() { &[] } else { self.0.as_slice()? })
    }
}

/// A one-dimensional NumPy array, copied: Python may change the original while a job runs.
pub struct Array<T>(pub Vec<T>);

impl<'py, T: Element + Copy> FromPyObject<'_, 'py> for Array<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract::<Lent<T>>()?.slice()?.to_vec()))
    }
}

impl<'py, T: Element> IntoPyObject<'py> for Array<T> {
    type Target = PyArray1<T>;
    type Output = Bound<'py, PyArray1<T>>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> std::result::Result<Self::Output, Self::Error> {
        Ok(self.0.into_pyarray(py))
    }
}

impl<T> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

/// An option that Python gives as one of the command's words.
pub trait Choice: Copy + PartialEq + 'static {
    const OPTION: &str;
    const WORDS: &[(&str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, choice)| *choice == self).map_or("other", |(word, _)| word)
    }

    fn parse(text: &str) -> Result<Self> {
        let found = Self::WORDS.iter().find(|(word, _)| *word == text);
        found.map(|&(_, choice)| choice).ok_or_else(|| {
            let words: Vec<_> = Self::WORDS.iter().map(|(word, _)| format!("{word:?}")).collect();
            let (option, words) = (Self::OPTION, words.join(", "));
            Error::Invalid(format!("{option} cannot be {text:?}; choose from {words}"))
        })
    }
}

impl Choice for Failure {
    const OPTION: &str = "failure";
    const WORDS: &[(&str, Self)] =
        &[("link", Self::Link), ("unit", Self::Unit), ("node", Self::Node)];
}

impl Choice for Disjoint {
    const OPTION: &str = "disjoint";
    const WORDS: &[(&str, Self)] = &[("edges", Self::Edges), ("nodes", Self::Nodes)];
}

impl Choice for Method {
    const OPTION: &str = "method";
    const WORDS: &[(&str, Self)] = &[
        ("fast", Self::Fast),
        ("paper", Self::Paper),
        ("ftrs", Self::Ftrs),
        ("forests", Self::Forests),
    ];
}

impl Choice for CutSide {
    const OPTION: &str = "cut";
    const WORDS: &[(&str, Self)] = &[("nearest", Self::Nearest), ("farthest", Self::Farthest)];
}

/// A [`Choice`] as an argument.
#[derive(Clone, Copy)]
pub struct Word<T>(pub T);

impl<'py, T: Choice> FromPyObject<'_, 'py> for Word<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        T::parse(object.str()?.to_str()?).map(Self).map_err(|error| exception(object.py(), error))
    }
}

/// The method, quick, minimal, exact, the time limit, the edges to keep, and the costs.
#[derive(FromPyObject)]
pub struct Search(Word<Method>, bool, bool, bool, Option<f64>, Array<Edge>, Option<Array<f64>>);

impl Search {
    pub fn options(self) -> Options {
        let Self(method, quick, minimal, exact, seconds, keep, costs) = self;
        let mut options =
            Options::new().method(method.0).quick(quick).minimal(minimal).exact(exact).keep(keep.0);
        options.time_limit =
            seconds.map(|it| Duration::try_from_secs_f64(it).unwrap_or(Duration::MAX));
        options.costs = costs.map(|costs| costs.0);
        options
    }
}

/// A [`Pair`] as its source, its target and its own flow.
pub type Demand = (Node, Node, Option<u64>);

fn pair((source, target, flow): Demand) -> Pair {
    let pair = Pair::new(source, target);
    flow.map_or(pair, |flow| pair.flow(flow))
}

/// A `ftflow._promise.Promise`.
pub struct Stated {
    pub promise: Promise,
    pub groups: Vec<String>,
}

impl<'py> FromPyObject<'_, 'py> for Stated {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let field = |name| object.getattr(name);
        let mut promise = Promise::from_sources(field("sources")?.extract::<Vec<Node>>()?);
        promise.flow = field("flow")?.extract()?;
        promise.faults = field("faults")?.extract()?;
        promise.failure = field("failure")?.extract::<Word<_>>()?.0;
        promise.disjoint = field("disjoint")?.extract::<Word<_>>()?.0;
        promise.targets = field("targets")?.extract()?;
        promise.risk_groups = field("group_edges")?.extract()?;
        promise.pairs = match field("pairs")?.extract::<Option<Vec<Demand>>>()? {
            Some(listed) => Some(Pairs::Listed(listed.into_iter().map(pair).collect())),
            None => field("all_pairs")?.is_truthy()?.then_some(Pairs::All),
        };
        promise.lengths = field("lengths")?.extract::<Option<Array<f64>>>()?.map(|it| it.0);
        promise.stretch = field("stretch")?.extract()?;
        promise.within = field("within")?.extract()?;
        Ok(Self { promise, groups: field("group_names")?.extract()? })
    }
}

/// A [`Stretch`] as its factor, source and target, and the lengths in the graph and the kept edges.
#[derive(FromPyObject, IntoPyObject)]
pub struct Stretched(f64, Option<Node>, Node, f64, f64);

impl From<Stretch> for Stretched {
    fn from(it: Stretch) -> Self {
        Self(it.factor, it.source, it.target, it.length_in_graph, it.length_in_kept)
    }
}

impl From<Stretched> for Stretch {
    fn from(given: Stretched) -> Self {
        let mut it = Self::default();
        Stretched(it.factor, it.source, it.target, it.length_in_graph, it.length_in_kept) = given;
        it
    }
}

/// A [`Preserver`] as a dictionary.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Fields {
    positions: Array<Edge>,
    lower_bound: usize,
    optimal: bool,
    reachable: usize,
    max_in_degree: usize,
    cost: Option<f64>,
    cost_bound: Option<f64>,
    forced: usize,
    stretch: Option<Stretched>,
}

impl From<Preserver> for Fields {
    fn from(preserver: Preserver) -> Self {
        Self {
            positions: Array(preserver.edges),
            lower_bound: preserver.lower_bound,
            optimal: preserver.optimal,
            reachable: preserver.reachable,
            max_in_degree: preserver.max_in_degree,
            cost: preserver.cost,
            cost_bound: preserver.cost_bound,
            forced: preserver.forced,
            stretch: preserver.stretch.map(Into::into),
        }
    }
}

impl From<Fields> for Preserver {
    fn from(fields: Fields) -> Self {
        let mut preserver = Self::default();
        preserver.edges = fields.positions.0;
        preserver.lower_bound = fields.lower_bound;
        preserver.optimal = fields.optimal;
        preserver.reachable = fields.reachable;
        preserver.max_in_degree = fields.max_in_degree;
        preserver.cost = fields.cost;
        preserver.cost_bound = fields.cost_bound;
        preserver.forced = fields.forced;
        preserver.stretch = fields.stretch.map(Into::into);
        preserver
    }
}

/// A [`Fault`] as its kind, the position of what it hits, and the units that it takes.
pub type Triple = (&'static str, u32, u64);

pub fn triple(fault: &Fault) -> Triple {
    match *fault {
        Fault::Edge(edge) => ("edge", edge, 0),
        Fault::Units(edge, units) => ("units", edge, units),
        Fault::Node(node) => ("node", node, 0),
        Fault::Group(group) => ("group", group, 0),
        _ => unreachable!("a kind of fault that the package does not know"),
    }
}

pub fn triples(faults: &[Fault]) -> Vec<Triple> {
    faults.iter().map(triple).collect()
}
