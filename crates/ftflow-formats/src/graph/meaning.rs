//! What attributes mean: capacities, costs, marks and risk groups.

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::attributes::Attribute;
use crate::graph::details::Details;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::names::Names;
use crate::graph::options::ReadOptions;
use crate::text::lists::list_items;
use crate::text::message::{counted, quoted};
use crate::text::number::{Flaw, Notation, UNLIMITED, Unit};
use crate::text::words::{MISSING_MARKS, SHEET_ERRORS, ticked, trim};

/// Named sets of edges that fail together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiskGroups {
    /// The name of each group, in the order of first appearance.
    pub names: Vec<String>,
    /// The edges of each group, as [`ftflow::Promise::risk_groups`] takes them.
    pub edges: Vec<Vec<Edge>>,
    /// What the user should hear about the reading, such as that a group is called `NA`.
    pub notes: Vec<String>,
}

/// The capacities that `options` or the file ask for; none if every edge counts 1.
pub(crate) fn capacities(
    details: &mut Details,
    format: Format,
    ends: &[[Node; 2]],
    options: &ReadOptions,
    notation: Notation,
) -> Result<Vec<u64>> {
    let Some(name) = options.capacity.as_ref().or(details.capacity.as_ref()) else {
        if options.capacity_unit.is_some() {
            return Err(Error::Invalid("--capacity-unit needs --capacity".into()));
        }
        if let Some(unused) = details.edge_attributes.find("capacity") {
            let name = unused.name();
            details
                .note(format!("each edge counts 1; to use its {name:?}, pass --capacity {name}"));
        }
        return Ok(Vec::new());
    };
    if ends.is_empty() {
        return Ok(Vec::new());
    }
    let attribute = details.edge_attribute(name, format)?;
    let spell =
        |capacity: u64| if capacity == UNLIMITED { "inf".into() } else { capacity.to_string() };
    let default: Option<String> = options.default_capacity.map(spell);
    let (mut capacities, mut vanished) = (Vec::<u64>::with_capacity(ends.len()), 0);
    for (edge, ends) in (0..).zip(ends) {
        let notation = attribute.notation(edge, notation);
        let blame = |what: String| {
            let [from, to] = ends.map(|node| quoted(details.names.get(node)));
            details.blame(edge, format!("the capacity from {from} to {to} {what}"))
        };
        let read = |text: &str| {
            let capacity = notation.capacity(text);
            capacity.map_err(|flaw| blame(format!("is {}, which {}", quoted(text), flaw.explain())))
        };
        let text: &str = attribute.filled(edge).or(default.as_deref()).ok_or_else(|| {
            let name = quoted(attribute.name());
            blame(format!("is missing; fill in {name}, or pass --default-capacity"))
        })?;
        let capacity = read(text)?;
        let whole = Notation { unit: None, ..notation };
        vanished += u64::from(capacity == 0 && whole.capacity(text) != Ok(0));
        capacities.push(capacity);
    }
    details.capacity = Some(attribute.name().into());
    if let Some(unit) = options.capacity_unit {
        details.choices.push(("capacity unit", unit.to_string()));
    }
    if vanished > 0 {
        details.note(format!(
            "a capacity of less than one unit counts as 0, on {}; a smaller --capacity-unit keeps it",
            counted(vanished, "edge")
        ));
    }
    Ok(capacities)
}

impl NamedGraph {
    pub(crate) fn all_edges(&self) -> std::ops::Range<Edge> {
        0..self.graph().edge_count() as Edge
    }

    fn blame(&self, edge: Edge, attribute: &Attribute, what: &str) -> Error {
        let (name, shown) = (quoted(attribute.name()), self.describe_edge(edge));
        let message = match attribute.filled(edge) {
            Some(text) => format!("{name} of {shown} is {}, which {what}", quoted(text)),
            None => format!("{name} of {shown} is missing; give every edge a value"),
        };
        self.details.blame(edge, message).in_file(&self.file)
    }

    /// The cost of each edge, from the attribute `name`, for [`ftflow::Options::costs`].
    ///
    /// # Errors
    /// If there is no such attribute, or a value is missing, negative or not a finite number.
    pub fn costs(&self, name: &str) -> Result<Vec<f64>> {
        let attribute = self.edge_attribute(name)?;
        let cost = |edge| {
            attribute.notation(edge, self.notation).cost(attribute.filled(edge).unwrap_or_default())
        };
        let blame = |edge, flaw: Flaw| self.blame(edge, attribute, flaw.explain());
        self.all_edges().map(|edge| cost(edge).map_err(|flaw| blame(edge, flaw))).collect()
    }

    /// The edges whose attribute `name` is `true`, `yes`, `x` or `1`, for
    /// [`ftflow::Options::keep`]. A blank value means no.
    ///
    /// # Errors
    /// If there is no such attribute, or a value means neither yes nor no.
    pub fn marked(&self, name: &str) -> Result<Vec<Edge>> {
        let attribute = self.edge_attribute(name)?;
        let mut edges = Vec::new();
        for edge in self.all_edges() {
            let unclear = || self.blame(edge, attribute, "is neither yes nor no; use 1 or 0");
            if attribute.filled(edge).map_or(Some(false), ticked).ok_or_else(unclear)? {
                edges.push(edge);
            }
        }
        Ok(edges)
    }

    /// The risk groups that the attribute `name` lists for each edge: split by `;`, or as a list
    /// such as `['north', 'east']`.
    ///
    /// # Errors
    /// If there is no such attribute, or a value is a spreadsheet's error such as `#N/A`.
    pub fn risk_groups(&self, name: &str) -> Result<RiskGroups> {
        let attribute = self.edge_attribute(name)?;
        let (mut names, mut edges) = (Names::default(), Vec::<Vec<Edge>>::new());
        for edge in self.all_edges() {
            for group in attribute.filled(edge).map(list_items).unwrap_or_default() {
                match edges.get_mut(names.intern(&group) as usize) {
                    Some(members) if members.last() == Some(&edge) => {}
                    Some(members) => members.push(edge),
                    None => edges.push(vec![edge]),
                }
            }
        }
        let mut notes = Vec::new();
        for (group, members) in names.iter().zip(&edges) {
            if SHEET_ERRORS.contains(&group) {
                let flaw = "is a formula without a value; correct it, or leave the cell blank";
                return Err(self.blame(members[0], attribute, flaw));
            }
            if let Some(doubt) = doubt_about_group(group).filter(|_| notes.is_empty()) {
                notes.push(self.details.blame(members[0], doubt).to_string());
            }
        }
        Ok(RiskGroups { names: names.iter().map(String::from).collect(), edges, notes })
    }
}

/// Why `name` may not be meant as the name of one risk group.
pub fn doubt_about_group(name: &str) -> Option<String> {
    let cure = match name {
        _ if MISSING_MARKS.contains(&name) => "if it means none, leave the cell blank",
        _ if name.contains([',', '|', '\n']) => "if it means several, split them by \";\"",
        _ => return None,
    };
    Some(format!("{} was read as the name of one risk group; {cure}", quoted(name)))
}

/// Reads a capacity or a cost from text, as in a file that is read with `options`.
#[derive(Clone, Copy, Debug)]
pub struct NumberReader(Notation);

impl NumberReader {
    /// # Errors
    /// If the unit of capacity is not a number above 0.
    pub fn new(options: &ReadOptions) -> Result<Self> {
        notation(options, false).map(Self)
    }

    /// # Errors
    /// Why `text` is no capacity, as the end of a sentence about it.
    pub fn capacity(self, text: &str) -> Result<u64, &'static str> {
        self.0.capacity(trim(text)).map_err(Flaw::explain)
    }

    /// # Errors
    /// Why `text` is no cost, as the end of a sentence about it.
    pub fn cost(self, text: &str) -> Result<f64, &'static str> {
        self.0.cost(trim(text)).map_err(Flaw::explain)
    }
}

/// How the numbers of a file are read under `options`.
pub(crate) fn notation(options: &ReadOptions, continental: bool) -> Result<Notation> {
    let unit = options.capacity_unit.map(Unit::new).transpose()?;
    Ok(Notation { mark: options.decimal, continental, unit })
}
