//! Writing DOT.

use std::io::{self, Write};

use super::lex::html_length;
use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::graph::attributes::Attribute;
use crate::graph::draft::LINK_MARK;
use crate::graph::format::Format;
use crate::graph::named::Direction;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, details) = (document.named, document.graph, &document.named.details);
    let can_hold = |name: &str| {
        !name.contains(['\r', '\0']) && (is_quotable(name) || !name.contains(['<', '>']))
    };
    document.nodes().try_for_each(|node| document.check_name(node, can_hold))?;
    let plain = |it: &&Attribute| !it.is_markup();
    // The text is UTF-8, which Graphviz assumes unless a charset says otherwise.
    let on_graph =
        details.graph_attributes.list.iter().filter(plain).filter(|it| it.name != "charset");
    let on_graph = fields(on_graph, &[], str::to_owned);
    let on_nodes = fields(named.node_attributes().iter().filter(plain), &[], str::to_owned);
    let on_edges = fields(
        document.edge_attributes().filter(plain),
        &document.reserved(&[LINK_MARK]),
        str::to_owned,
    );
    let positions = named.positions().filter(|_| details.node_attributes.exact("pos").is_none());
    let html = named.format() == Format::Dot;
    let (keyword, arrow) = match document.direction {
        Direction::Undirected => ("graph", "--"),
        _ => ("digraph", "->"),
    };

    writeln!(out, "{keyword} {{")?;
    if !on_graph.is_empty() {
        statement(out, "graph", settings(&on_graph, 0, html))?;
    }
    for node in document.nodes() {
        let mut settings = settings(&on_nodes, node, html);
        let point = positions.as_ref().and_then(|it| it.points[node as usize]);
        settings.extend(point.map(|[x, y]| format!("pos=\"{x},{y}\"")));
        statement(out, &id(named.name(node)), settings)?;
    }
    for edge in document.edges() {
        let [from, to] = document.end_names(edge).map(id);
        let mut settings = settings(&on_edges, edge, html);
        if document.direction == Direction::Mixed && graph.is_link(edge) {
            settings.push(format!("dir=none, {LINK_MARK}=true"));
        }
        statement(out, &format!("{from} {arrow} {to}"), settings)?;
    }
    writeln!(out, "}}")?;
    Ok([document.lost_markup(), document.marked_links()].into_iter().flatten().collect())
}

fn statement(out: &mut dyn Write, subject: &str, settings: Vec<String>) -> io::Result<()> {
    match settings.as_slice() {
        [] => writeln!(out, "  {subject};"),
        _ => writeln!(out, "  {subject} [{}];", settings.join(", ")),
    }
}

fn settings(fields: &[Field], row: u32, html: bool) -> Vec<String> {
    let setting = |field: &Field| {
        let value = field.get(row)?;
        let is_html = html && field.attribute.native && html_length(value) == Some(value.len());
        let value = if is_html { value.into() } else { string(value) };
        Some(format!("{}={value}", string(&field.name)))
    };
    fields.iter().filter_map(setting).collect()
}

/// Whether `text` survives quoting: DOT has no way to write one backslash before a quote.
fn is_quotable(text: &str) -> bool {
    let backslashes = |part: &str| part.len() - part.trim_end_matches('\\').len();
    text.split(['"', '\n']).all(|part| backslashes(part) % 2 == 0)
}

/// `text` in quotes. If it is not quotable, its backslashes are doubled, which labels undo.
fn string(text: &str) -> String {
    let doubled = if is_quotable(text) { text.into() } else { text.replace('\\', "\\\\") };
    format!("\"{}\"", doubled.replace('"', "\\\""))
}

fn id(name: &str) -> String {
    if is_quotable(name) { string(name) } else { format!("<{name}>") }
}
