//! Writing Pajek.

use std::io::{self, Write};

use crate::error::Result;
use crate::formats::shared::document::Document;
use crate::formats::shared::numbered::Numbering;
use crate::graph::attributes::Attribute;
use crate::graph::format::Format;
use crate::graph::named::{Direction, NamedGraph};
use crate::text::entities::{Encoded, entity};

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, numbering) = (document.named, document.graph, Numbering::new(document));
    let is_pajek = named.format() == Format::Pajek;
    // networkx would merge nodes that share a label.
    let distinct =
        document.nodes().all(|node| named.label(node).and_then(|it| named.labelled(it)).is_some());
    let labels = named.details.labels().filter(|_| distinct || is_pajek);
    let own = |name| named.details.node_attributes.exact(name).filter(|_| is_pajek);
    let drawing = ["x", "y", "z", "shape"].map(own);
    let points = unit_square(named).filter(|_| !is_pajek);
    let is_parameter = |it: &Attribute| is_pajek && it.native && it.name != "weight";

    numbering.write_names(out, '%')?;
    writeln!(out, "*Vertices {}", graph.node_count())?;
    let mut nodes: Vec<_> = document.nodes().collect();
    nodes.sort_unstable_by_key(|&node| numbering.number(node));
    for node in nodes {
        let label = labels.and_then(|labels| labels.get(node)).unwrap_or(named.name(node));
        write!(out, "{} \"{}\"", numbering.number(node), string(label))?;
        for value in drawing.iter().flatten().filter_map(|it| it.get(node)) {
            write!(out, " {}", string(value))?;
        }
        if let Some([x, y]) = points.as_ref().and_then(|points| points[node as usize]) {
            write!(out, " {x:.6} {y:.6} 0.5")?;
        }
        parameters(out, named.node_attributes().iter().filter(|it| is_parameter(it)), node)?;
    }
    for (heading, links, absent) in
        [("*Arcs", false, Direction::Undirected), ("*Edges", true, Direction::Directed)]
    {
        if document.direction == absent {
            continue;
        }
        writeln!(out, "{heading}")?;
        for edge in document.edges().filter(|&edge| graph.is_link(edge) == links) {
            let [from, to] = numbering.ends(edge);
            write!(out, "{from} {to}{}", numbering.value(edge))?;
            parameters(out, document.edge_attributes().filter(|it| is_parameter(it)), edge)?;
        }
    }
    let placed = |it: &Attribute| {
        drawing.iter().chain([&labels]).flatten().any(|&placed| std::ptr::eq(placed, it))
    };
    Ok(numbering.notes(|it| placed(it) || is_parameter(it)))
}

/// Readers differ on backslashes, so they are entities too. Few readers know `&amp;`, so an `&`
/// stays as it is unless it would start an entity.
fn string(text: &str) -> String {
    let mut written = String::new();
    for (at, part) in text.split('&').enumerate() {
        if at > 0 {
            written.push_str(if entity(part).is_some() { "&amp;" } else { "&" });
        }
        written += &Encoded(part, |c| c.is_control() || c == '\\').to_string();
    }
    written
}

/// Writes the rest of a line.
fn parameters<'a>(
    out: &mut dyn Write,
    attributes: impl Iterator<Item = &'a Attribute>,
    row: u32,
) -> io::Result<()> {
    for attribute in attributes {
        let Some(value) = attribute.get(row) else { continue };
        for word in [attribute.name(), value] {
            let quote = if word.is_empty() || word.contains(' ') { "\"" } else { "" };
            write!(out, " {quote}{}{quote}", string(word))?;
        }
    }
    writeln!(out)
}

/// The nodes' positions, scaled alike on both axes to fit Pajek's square, where y runs downwards.
fn unit_square(named: &NamedGraph) -> Option<Vec<Option<[f64; 2]>>> {
    let points = named.positions()?.points;
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| {
        points.iter().flatten().map(|it| it[axis]).reduce(pick)
    };
    let (left, top) = (extreme(0, f64::min)?, extreme(1, f64::max)?);
    let size =
        (extreme(0, f64::max)? - left).max(top - extreme(1, f64::min)?).max(f64::MIN_POSITIVE);
    let scale = |[x, y]: [f64; 2]| [x - left, top - y].map(|offset| 0.05 + 0.9 * (offset / size));
    size.is_finite().then(|| points.iter().map(|point| point.map(scale)).collect())
}
