//! Files that list pairs of nodes.

use std::path::Path;

use ftflow::{Edge, Node, Pair, Progress};

use super::read::{finish, parse};
use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::graph::attributes::Attribute;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::options::ReadOptions;
use crate::text::input;
use crate::text::message::{counted, listed, quoted};
use crate::text::number::Flaw;

/// The headings of a column of flows, the likeliest first.
const FLOW_HEADINGS: [&str; 6] = ["flow", "demand", "lambda", "λ", "paths", "value"];

/// The pairs that a file lists.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedPairs {
    /// For [`ftflow::Promise::for_pairs`], in the file's order.
    pub pairs: Vec<Pair>,
    /// What the user should hear about the reading, such as that flows were rounded up.
    pub notes: Vec<String>,
}

/// One line of such a file.
struct Listed {
    ends: [Node; 2],
    flow: Option<u64>,
    is_rounded: bool,
}

impl NamedGraph {
    /// Reads pairs of this graph's nodes: a table of from, to and perhaps a flow, or the demands of an
    /// SNDlib file.
    ///
    /// A table's flows count in the same unit as λ, and a blank one stands for λ. Demands are divided by
    /// the unit of this graph's capacities. Fractions are rounded up.
    ///
    /// # Errors
    /// As [`NamedGraph::read`], and if a node is unknown, a flow is no number, or no pair is left.
    pub fn read_pairs(
        &self,
        path: impl AsRef<Path>,
        progress: &dyn Progress,
    ) -> Result<ListedPairs> {
        let (path, name) = (path.as_ref(), input::shown(path.as_ref()));
        let own = self.details.options.clone().unwrap_or_default();
        let read = || {
            let mut options = ReadOptions::new().directed(true);
            (options.decimal, options.no_formula_guard) = (own.decimal, own.no_formula_guard);
            let job = Job { name: &name, options: &options, whole: Some(self) };
            let (draft, format) = parse(&job, input::open(path, progress)?, progress)?;
            finish(&job, draft, format, progress)
        };
        let pairs = read().and_then(|file| {
            let mut notes = Vec::new();
            let listed = match file.format() {
                Format::Sndlib => self.demands_in(&file, own.capacity_unit.unwrap_or(1.0))?,
                _ => self.rows_in(&file, &mut notes)?,
            };
            sift(listed, notes)
        });
        pairs.map_err(|error| error.in_file(&name))
    }

    /// This graph's own edges as pairs, with flows as in a table of [`NamedGraph::read_pairs`].
    ///
    /// # Errors
    /// If a flow is no number, or no pair is left.
    pub fn to_pairs(&self) -> Result<ListedPairs> {
        let mut notes = Vec::new();
        let listed = self.rows_in(self, &mut notes)?;
        let text = "no pair is left; give two different nodes a flow of 1 or more";
        sift(listed, notes).map_err(|_| Error::Invalid(text.into()))
    }

    fn demands_in(&self, file: &Self, unit: f64) -> Result<Vec<Listed>> {
        let find = |node| self.node(file.name(node)).map_err(|it| Error::content(it.to_string()));
        let listed = file.demands().iter().map(|demand| {
            let (flow, is_rounded) = rounded_up(demand.value / unit);
            Ok(Listed {
                ends: [find(demand.from)?, find(demand.to)?],
                flow: Some(flow),
                is_rounded,
            })
        });
        listed.collect()
    }

    fn rows_in(&self, file: &Self, notes: &mut Vec<String>) -> Result<Vec<Listed>> {
        let flows = flow_column(file, notes);
        let listed = |edge: Edge| {
            let blame = |message: String| file.details.blame(edge, message);
            let find = |node| self.node(file.name(node)).map_err(|error| blame(error.to_string()));
            let (from, to) = file.graph().ends(edge);
            let ends = [find(from)?, find(to)?];
            let Some((flows, text)) = flows.and_then(|flows| Some((flows, flows.filled(edge)?)))
            else {
                return Ok(Listed { ends, flow: None, is_rounded: false });
            };
            let notation = flows.notation(edge, file.notation);
            let (flow, is_rounded) = match notation.capacity(text) {
                Err(Flaw::Fraction) => notation.cost(text).map(rounded_up),
                whole => whole.map(|flow| (flow, false)),
            }
            .map_err(|flaw| {
                blame(format!("the flow is {}, which {}", quoted(text), flaw.explain()))
            })?;
            Ok(Listed { ends, flow: Some(flow), is_rounded })
        };
        file.all_edges().map(listed).collect()
    }
}

/// The column that is headed as flows, or else the only one beside the ends.
fn flow_column<'a>(file: &'a NamedGraph, notes: &mut Vec<String>) -> Option<&'a Attribute> {
    let headed = FLOW_HEADINGS.into_iter().find_map(|name| file.details.edge_attributes.find(name));
    let has_headings = file.details.layout.as_ref().is_none_or(|layout| layout.header.is_some());
    headed.or_else(|| match file.edge_attributes() {
        [] => None,
        [only] => {
            let guess = format!("the column {} was read as each pair's flow", quoted(only.name()));
            notes.extend(has_headings.then_some(guess));
            Some(only)
        }
        several => {
            let names = listed(several.iter().map(Attribute::name));
            notes
                .push(format!("each pair is owed --flow; to use one of {names}, head it \"flow\""));
            None
        }
    })
}

/// `amount` as a whole flow, and whether that is more. A division's last digit does not count.
fn rounded_up(amount: f64) -> (u64, bool) {
    let is_whole = (amount - amount.round()).abs() <= 2.0 * f64::EPSILON * amount;
    (if is_whole { amount.round() } else { amount.ceil() } as u64, !is_whole)
}

/// Leaves out the lines that ask for nothing.
fn sift(mut listed: Vec<Listed>, mut notes: Vec<String>) -> Result<ListedPairs> {
    let before = listed.len();
    listed.retain(|it| it.ends[0] != it.ends[1] && it.flow != Some(0));
    if listed.is_empty() {
        return Err(Error::content("the file lists no pair; give two different nodes a line"));
    }
    let pairs = |count: usize| counted(count as u64, "pair");
    if listed.len() < before {
        notes.push(format!(
            "left out: {} of a node with itself, or with a flow of 0",
            pairs(before - listed.len())
        ));
    }
    if let rounded @ 1.. = listed.iter().filter(|it| it.is_rounded).count() {
        notes.push(format!("the flow of {} was rounded up to a whole number", pairs(rounded)));
    }
    let pair = |Listed { ends: [from, to], flow, .. }| {
        let pair = Pair::new(from, to);
        flow.map_or(pair, |flow| pair.flow(flow))
    };
    Ok(ListedPairs { pairs: listed.into_iter().map(pair).collect(), notes })
}
