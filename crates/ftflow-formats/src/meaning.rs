//! What attributes mean: capacities, costs, marks, risk groups and positions.

use std::path::Path;

use ftflow::{Edge, Node, Progress};

use crate::draft::Details;
use crate::error::quoted;
use crate::names::{Names, trim};
use crate::number::{Flaw, Notation};
use crate::text::{self, Text};
use crate::{Attribute, Error, Format, NamedGraph, ReadOptions, Result, table};

/// Named sets of edges that fail together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RiskGroups {
    /// The name of each group, in the order of first appearance.
    pub names: Vec<String>,
    /// The edges of each group, as [`ftflow::Promise::risk_groups`] takes them.
    pub edges: Vec<Vec<Edge>>,
}

/// Where a file puts its nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Positions {
    /// By node: `[x, y]` with y growing upwards, if the node has a place.
    pub points: Vec<Option<[f64; 2]>>,
    /// Whether the points are longitude and latitude, in degrees.
    pub geographic: bool,
}

/// The value of `edge`, unless it is blank.
pub(crate) fn value(attribute: &Attribute, edge: Edge) -> Option<&str> {
    attribute.get(edge).map(trim).filter(|value| !value.is_empty())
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
        capacities.push(match value(attribute, edge) {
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

/// Reads the ways in which people tick a cell.
pub(crate) fn ticked(value: &str) -> Option<bool> {
    match value.to_lowercase().as_str() {
        "true" | "yes" | "y" | "t" | "x" | "1" | "1.0" | "keep" => Some(true),
        "false" | "no" | "n" | "f" | "0" | "0.0" | "-" => Some(false),
        _ => None,
    }
}

impl NamedGraph {
    fn all_edges(&self) -> std::ops::Range<Edge> {
        0..self.graph().edge_count() as Edge
    }

    fn blame(&self, edge: Edge, attribute: &Attribute, what: &str) -> Error {
        let (name, shown) = (quoted(attribute.name()), self.describe_edge(edge));
        let message = match value(attribute, edge) {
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
        let cost = |edge| match self.notation.real(value(attribute, edge).unwrap_or_default())? {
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
            if value(attribute, edge).map_or(Some(false), ticked).ok_or_else(unclear)? {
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
            let text = value(attribute, edge).unwrap_or_default();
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

    /// Reads a file of node names: one a line, or several split as in a table.
    ///
    /// # Errors
    /// If the file cannot be read, or names no node or an unknown one.
    pub fn read_nodes(&self, path: impl AsRef<Path>, progress: &dyn Progress) -> Result<Vec<Node>> {
        let path = path.as_ref();
        let mut nodes = Vec::new();
        let mut first = true;
        let mut visit = |_, line: &str| {
            if let Some(node) = self.find_node(line).filter(|_| !line.is_empty()) {
                nodes.push(node);
            } else if !table::is_comment(line) && !line.is_empty() {
                let cells = table::split_into_names(line, |name| self.find_node(name).is_some());
                for cell in cells.iter().filter(|cell| !cell.is_empty()) {
                    match self.node(cell) {
                        Err(_) if first && nodes.is_empty() && table::is_node_heading(cell) => {}
                        node => nodes.push(node?),
                    }
                }
                first = false;
            }
            Ok(())
        };
        let read = Text::open(path, None, progress).and_then(|mut text| text.each_line(&mut visit));
        let none = || Err(Error::content("the file is empty: it names no node"));
        read.and_then(|()| if nodes.is_empty() { none() } else { Ok(nodes) })
            .map_err(|error| error.in_file(&text::shown(path)))
    }

    /// The nodes' coordinates, if the file gives any: longitude and latitude, `x` and `y`,
    /// Graphviz's `pos`, or the drawing of yEd, Gephi, Cytoscape or Pajek.
    pub fn positions(&self) -> Option<Positions> {
        const AXES: [(&str, &str, bool); 7] = [
            ("longitude", "latitude", true),
            ("lon", "lat", true),
            ("lng", "lat", true),
            ("long", "lat", true),
            ("x", "y", false),
            ("graphics.x", "graphics.y", false),
            ("position.x", "position.y", false),
        ];
        let attributes = &self.details.node_attributes;
        let nodes = 0..self.graph().node_count() as Node;
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
        let placed = |points: Vec<Option<[f64; 2]>>, geographic| {
            points.iter().any(Option::is_some).then_some(Positions { points, geographic })
        };
        let from_axes = |(x, y, geographic): (&str, &str, bool)| {
            // Drawing programs count downwards from the top of the screen.
            let screen = x.contains('.')
                || self.format() == Format::Pajek
                || !self.details.namespaces.is_empty();
            let up = if screen && !geographic { -1.0 } else { 1.0 };
            let (x, y) = (attributes.find(x)?, attributes.find(y)?);
            let point = |node| Some([number(x.get(node)?)?, up * number(y.get(node)?)?]);
            placed(nodes.clone().map(point).collect(), geographic)
        };
        AXES.into_iter().find_map(from_axes).or_else(|| {
            let attribute = attributes.find("pos")?;
            let point = |node| {
                let text = attribute.get(node)?.trim_matches(['[', ']', '(', ')', '!']);
                let mut numbers = text.split([',', ';']).map(number);
                Some([numbers.next()??, numbers.next()??])
            };
            placed(nodes.map(point).collect(), false)
        })
    }
}

/// The items of a JSON list, joined by `;`.
fn json_list(text: &str) -> Option<String> {
    let items: Vec<serde_json::Value> = serde_json::from_str(text).ok()?;
    let spell = |item: &serde_json::Value| item.as_str().map_or(item.to_string(), String::from);
    Some(items.iter().map(spell).collect::<Vec<_>>().join(";"))
}
