//! What attributes mean: capacities, costs, marks and risk groups.

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::attributes::Attribute;
use crate::graph::details::Details;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::names::Names;
use crate::graph::options::ReadOptions;
use crate::text::message::quoted;
use crate::text::number::{Flaw, Notation};
use crate::text::words::{ticked, trim};

/// Named sets of edges that fail together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiskGroups {
    /// The name of each group, in the order of first appearance.
    pub names: Vec<String>,
    /// The edges of each group, as [`ftflow::Promise::risk_groups`] takes them.
    pub edges: Vec<Vec<Edge>>,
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
    let mut capacities = Vec::with_capacity(ends.len());
    for (edge, ends) in (0..).zip(ends) {
        let blame = |what: String| {
            let [from, to] = ends.map(|node| quoted(details.names.get(node)));
            details.blame(edge, format!("the capacity from {from} to {to} {what}"))
        };
        capacities.push(match attribute.filled(edge) {
            Some(text) => notation
                .whole(text)
                .map_err(|flaw| blame(format!("is {}, which {}", quoted(text), flaw.explain())))?,
            None => options.default_capacity.ok_or_else(|| {
                let name = quoted(attribute.name());
                blame(format!("is missing; fill in {name}, or pass --default-capacity"))
            })?,
        });
    }
    details.capacity = Some(attribute.name().into());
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
        let cost = |edge| match self.notation.real(attribute.filled(edge).unwrap_or_default())? {
            cost if cost < 0.0 => Err(Flaw::Negative),
            cost => Ok(cost),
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

    /// The risk groups that the attribute `name` lists for each edge, split by `;`.
    ///
    /// # Errors
    /// If there is no such attribute.
    pub fn risk_groups(&self, name: &str) -> Result<RiskGroups> {
        let attribute = self.edge_attribute(name)?;
        let (mut names, mut edges) = (Names::default(), Vec::<Vec<Edge>>::new());
        for edge in self.all_edges() {
            let text = attribute.filled(edge).unwrap_or_default();
            // JSON files hold a list where tables hold a cell.
            let list = text.starts_with('[').then(|| json_list(text)).flatten();
            let groups = list.as_deref().unwrap_or(text).split(';').map(trim);
            for group in groups.filter(|group| !group.is_empty()) {
                match edges.get_mut(names.intern(group) as usize) {
                    Some(members) if members.last() == Some(&edge) => {}
                    Some(members) => members.push(edge),
                    None => edges.push(vec![edge]),
                }
            }
        }
        Ok(RiskGroups { names: names.iter().map(String::from).collect(), edges })
    }
}

/// The items of a JSON list, joined by `;`.
fn json_list(text: &str) -> Option<String> {
    let items: Vec<serde_json::Value> = serde_json::from_str(text).ok()?;
    let spell = |item: &serde_json::Value| item.as_str().map_or(item.to_string(), String::from);
    Some(items.iter().map(spell).collect::<Vec<_>>().join(";"))
}
