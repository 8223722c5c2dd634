//! Writing GML.

use std::io::{self, Write};

use foldhash::{HashMap, HashSet};

use super::keys::{LABEL_KEY, NAME_KEY};
use crate::error::Result;
use crate::formats::shared::document::{Document, Field, INFINITY, fields};
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::draft::LINK_MARK;
use crate::graph::format::Format;
use crate::graph::named::Direction;
use crate::text::entities::Encoded;
use crate::text::number::plain_number;
use crate::text::words::unused;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, details) = (document.named, document.graph, &document.named.details);
    let is_gml = named.format() == Format::Gml;
    let numbered = details.names.iter().all(|name| plain_number(name).is_some());
    let id = |node| if numbered { plain_number(named.name(node)).unwrap_or(node) } else { node };
    let positions = named.positions().filter(|_| !is_gml);
    let plain = |it: &&Attribute| !it.is_markup();
    let key = |name: &str| match name.split_once('.').filter(|_| is_gml) {
        Some((outer, inner)) => format!("{}.{}", key(outer), key(inner)),
        None => key(name),
    };
    let on_graph = details.graph_attributes.list.iter().filter(plain);
    let on_graph = fields(on_graph, &["node", "edge", "directed", "multigraph"], self::key);
    let on_nodes = named.node_attributes().iter().filter(plain).filter(|it| it.name != "label");
    let mut on_nodes = fields(on_nodes, &["id", "label", "graphics", NAME_KEY, LABEL_KEY], key);
    let reserved = document.reserved(&["source", "target", "directed", LINK_MARK]);
    let mut on_edges = fields(document.edge_attributes().filter(plain), &reserved, key);
    for fields in [&mut on_nodes, &mut on_edges] {
        fields.sort_by_cached_key(|field| {
            field.name.split_once('.').map(|(outer, _)| outer.to_owned())
        });
    }
    // networkx wants a label on every node, and no two the same. A GML file keeps its own.
    let labels = details.node_attributes.exact("label");
    let label = |node| labels.and_then(|labels| labels.get(node)).unwrap_or(named.name(node));
    let mut uses = HashMap::<&str, u32>::default();
    for node in document.nodes().filter(|_| labels.is_some() && !is_gml) {
        *uses.entry(label(node)).or_default() += 1;
    }
    let mut made = HashSet::default();

    writeln!(out, "graph [\n  directed {}", u8::from(document.direction != Direction::Undirected))?;
    if document.is_multigraph() {
        writeln!(out, "  multigraph 1")?;
    }
    entries(out, "  ", &on_graph, 0)?;
    for node in document.nodes() {
        writeln!(out, "  node [\n    id {}", id(node))?;
        let label = label(node);
        if uses.get(label).is_some_and(|&uses| uses > 1) {
            let taken = |it: &str| uses.contains_key(it) || made.contains(it);
            let own = unused(&format!("{label} ({})", named.name(node)), taken);
            writeln!(out, "    label \"{}\"\n    {LABEL_KEY} \"{}\"", string(&own), string(label))?;
            made.insert(own);
        } else {
            writeln!(out, "    label \"{}\"", string(label))?;
        }
        if !numbered {
            writeln!(out, "    {NAME_KEY} \"{}\"", string(named.name(node)))?;
        }
        entries(out, "    ", &on_nodes, node)?;
        if let Some([x, y]) = positions.as_ref().and_then(|it| it.points[node as usize]) {
            writeln!(out, "    graphics [ x {x} y {} ]", 0.0 - y)?;
        }
        writeln!(out, "  ]")?;
    }
    for edge in document.edges() {
        let (from, to) = graph.ends(edge);
        writeln!(out, "  edge [\n    source {}\n    target {}", id(from), id(to))?;
        if document.direction == Direction::Mixed && graph.is_link(edge) {
            writeln!(out, "    {LINK_MARK} 1")?;
        }
        entries(out, "    ", &on_edges, edge)?;
        writeln!(out, "  ]")?;
    }
    writeln!(out, "]")?;
    Ok([document.lost_markup(), document.marked_links()].into_iter().flatten().collect())
}

/// `name` in the letters, digits and underscores that a key may have.
fn key(name: &str) -> String {
    let key = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if key.starts_with(|c: char| c.is_ascii_alphabetic()) { key } else { format!("x{key}") }
}

/// GML is ASCII.
fn string(text: &str) -> Encoded<'_> {
    Encoded(text, |c| !matches!(c, ' '..='~'))
}

/// `fields` of one inner list must be next to each other.
fn entries(out: &mut dyn Write, indent: &str, fields: &[Field], row: u32) -> io::Result<()> {
    let mut open = None;
    for field in fields {
        let Some(value) = field.get(row) else { continue };
        let (outer, key) =
            field.name.split_once('.').map_or((None, &*field.name), |(a, b)| (Some(a), b));
        if outer != open {
            open.map_or(Ok(()), |_| writeln!(out, "{indent}]"))?;
            outer.map_or(Ok(()), |outer| writeln!(out, "{indent}{outer} ["))?;
            open = outer;
        }
        write!(out, "{indent}{}{key} ", if open.is_some() { "  " } else { "" })?;
        match field.kind {
            Kind::Boolean => writeln!(out, "{}", u8::from(value == "true")),
            Kind::Real if value == INFINITY => writeln!(out, "+INF"),
            // An exponent needs a point before it.
            Kind::Real if !value.contains('.') => {
                writeln!(out, "{}", value.to_lowercase().replace('e', ".0e"))
            }
            Kind::Integer | Kind::Real | Kind::Gml => writeln!(out, "{value}"),
            _ => writeln!(out, "\"{}\"", string(value)),
        }?;
    }
    open.map_or(Ok(()), |_| writeln!(out, "{indent}]"))
}
