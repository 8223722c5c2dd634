//! Writing node-link JSON, or the elements of Cytoscape.js.

use std::io::{self, Write};

use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::details::Dialect;
use crate::graph::draft::LINK_MARK;
use crate::graph::named::Direction;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, details) = (document.named, document.graph, &document.named.details);
    let cytoscape = details.dialect == Dialect::Cytoscape || document.extension == "cyjs";
    let plain = |it: &&Attribute| !it.is_markup();
    let is_axis = |it: &Attribute| cytoscape && matches!(it.name(), "position.x" | "position.y");
    let on_graph = fields(details.graph_attributes.list.iter().filter(plain), &[], str::to_owned);
    let on_nodes = named.node_attributes().iter().filter(plain).filter(|it| !is_axis(it));
    let on_nodes = fields(on_nodes, &["id"], str::to_owned);
    let reserved = document.reserved(&["source", "target", "directed", LINK_MARK]);
    let on_edges = fields(document.edge_attributes().filter(plain), &reserved, str::to_owned);
    let positions = named.positions().filter(|_| cytoscape);
    let (about, open, close) =
        if cytoscape { ("data", "{\"data\": ", "}") } else { ("graph", "", "") };
    let list = if details.dialect == Dialect::Links && !cytoscape { "links" } else { "edges" };

    let multigraph = document.is_multigraph();
    // In this dialect networkx merges parallel edges that have no keys.
    let keyed = cytoscape && multigraph && on_edges.iter().all(|field| field.name != "key");
    let directed = document.direction != Direction::Undirected;
    write!(out, "{{\"directed\": {directed}, \"multigraph\": {multigraph}, \"{about}\": ")?;
    object(out, &[], &on_graph, 0)?;
    write!(out, ",\n{}\"nodes\": [", if cytoscape { "\"elements\": {" } else { "" })?;
    for node in document.nodes() {
        write!(out, "{}\n  {open}", if node == 0 { "" } else { "," })?;
        let mut first = vec![("id", string(named.name(node)))];
        // networkx looks for a node of this dialect under "value".
        if cytoscape && details.node_attributes.exact("value").is_none() {
            first.push(("value", string(named.name(node))));
        }
        object(out, &first, &on_nodes, node)?;
        if let Some([x, y]) = positions.as_ref().and_then(|it| it.points[node as usize]) {
            write!(out, ", \"position\": {{\"x\": {x}, \"y\": {}}}", 0.0 - y)?;
        }
        write!(out, "{close}")?;
    }
    write!(out, "\n],\n\"{list}\": [")?;
    for (count, edge) in document.edges().enumerate() {
        write!(out, "{}\n  {open}", if count == 0 { "" } else { "," })?;
        let [from, to] = document.end_names(edge).map(string);
        let mut first = vec![("source", from), ("target", to)];
        if directed && graph.is_link(edge) {
            first.push((LINK_MARK, "true".into()));
        }
        first.extend(keyed.then(|| ("key", edge.to_string())));
        object(out, &first, &on_edges, edge)?;
        write!(out, "{close}")?;
    }
    writeln!(out, "\n]{close}}}")?;
    Ok([document.lost_markup(), document.marked_links()].into_iter().flatten().collect())
}

fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// An object of the JSON values `first`, and then of `fields`.
fn object(
    out: &mut dyn Write,
    first: &[(&str, String)],
    fields: &[Field],
    row: u32,
) -> io::Result<()> {
    let member = |field: &Field| {
        let is_json = matches!(field.kind, Kind::Integer | Kind::Real | Kind::Boolean | Kind::Json);
        let value =
            field.get(row).map(|value| if is_json { value.into() } else { string(value) })?;
        Some(format!("{}: {value}", string(&field.name)))
    };
    let first = first.iter().map(|(key, value)| format!("\"{key}\": {value}"));
    let members: Vec<_> = first.chain(fields.iter().filter_map(member)).collect();
    write!(out, "{{{}}}", members.join(", "))
}
