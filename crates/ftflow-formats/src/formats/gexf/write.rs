//! Writing GEXF 1.2, which both Gephi and networkx open.

use std::io::{self, Write};

use super::keys::KEY_TITLE;
use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::formats::shared::xml::{self, Escaped};
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::format::Format;
use crate::graph::named::Direction;
use crate::text::number::is_real;

const COLOUR: [&str; 4] = ["r", "g", "b", "a"];

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph) = (document.named, document.graph);
    document.nodes().try_for_each(|node| document.check_name(node, xml::can_hold))?;
    let (on_nodes, on_edges) = (&named.details.node_attributes, &named.details.edge_attributes);
    let is_gexf = named.format() == Format::Gexf;
    let drawn = |name| on_nodes.exact(name).filter(|it| it.native && is_gexf);
    let (labels, size, z, colour) =
        (on_nodes.exact("label"), drawn("size"), drawn("z"), COLOUR.map(drawn));
    let positions = named.positions();
    let ids = document.edge_ids(true);
    let edge_labels = on_edges.exact("label");
    // GEXF's own weight is never missing.
    let weights = on_edges.exact("weight").filter(|it| {
        matches!(it.kind(), Kind::Integer | Kind::Real)
            && document.edges().all(|edge| {
                it.get(edge).is_some_and(|it| is_real(it) && (it.len() < 16 || it.contains('.')))
            })
    });
    let mut placed = vec![labels, size, z, drawn("x"), drawn("y"), ids, edge_labels, weights];
    placed.extend(colour);
    let plain = |attribute: &&Attribute| {
        !attribute.is_markup() && !placed.iter().flatten().any(|&it| std::ptr::eq(it, *attribute))
    };
    let node_fields = fields(named.node_attributes().iter().filter(plain), &[], str::to_owned);
    let mut edge_fields = fields(
        document.edge_attributes().filter(plain),
        &document.reserved(&["weight", KEY_TITLE]),
        str::to_owned,
    );
    if let Some(keys) = edge_fields.iter_mut().find(|field| field.name == "key") {
        keys.name = KEY_TITLE.into();
    }

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let space = "http://www.gexf.net/1.2draft";
    writeln!(out, r#"<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">"#)?;
    let undirected = document.direction == Direction::Undirected;
    writeln!(out, r#"  <graph defaultedgetype="{}directed">"#, if undirected { "un" } else { "" })?;
    declare(out, "node", &node_fields)?;
    declare(out, "edge", &edge_fields)?;
    writeln!(out, "    <nodes>")?;
    for node in document.nodes() {
        let name = named.name(node);
        let label =
            labels.and_then(|labels| labels.get(node)).or(named.label(node)).unwrap_or(name);
        write!(out, r#"      <node id="{}" label="{}">"#, Escaped(name), Escaped(label))?;
        values(out, &node_fields, node)?;
        if let Some([x, y]) = positions.as_ref().and_then(|it| it.points[node as usize]) {
            let z = Escaped(z.and_then(|z| z.get(node)).unwrap_or("0"));
            write!(out, r#"<viz:position x="{x}" y="{y}" z="{z}"/>"#)?;
        }
        if let Some(size) = size.and_then(|size| size.get(node)) {
            write!(out, r#"<viz:size value="{}"/>"#, Escaped(size))?;
        }
        if colour[0].is_some_and(|red| red.get(node).is_some()) {
            write!(out, "<viz:color")?;
            COLOUR
                .iter()
                .zip(colour)
                .try_for_each(|(name, part)| optional(out, name, part, node))?;
            write!(out, "/>")?;
        }
        writeln!(out, "</node>")?;
    }
    writeln!(out, "    </nodes>\n    <edges>")?;
    for edge in document.edges() {
        let [from, to] = document.end_names(edge).map(Escaped);
        let number = edge.to_string();
        let id = Escaped(ids.and_then(|ids| ids.get(edge)).unwrap_or(&number));
        write!(out, r#"      <edge id="{id}" source="{from}" target="{to}""#)?;
        optional(out, "label", edge_labels, edge)?;
        optional(out, "weight", weights, edge)?;
        let exception = graph.is_link(edge) && !undirected;
        write!(out, "{}>", if exception { r#" type="undirected""# } else { "" })?;
        values(out, &edge_fields, edge)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "    </edges>\n  </graph>\n</gexf>")?;
    let graph_attributes = document.lost("graph", named.details.graph_attributes.list.iter());
    Ok([document.lost_in_xml(), document.lost_markup(), graph_attributes]
        .into_iter()
        .flatten()
        .collect())
}

fn optional(
    out: &mut dyn Write,
    name: &str,
    attribute: Option<&Attribute>,
    row: u32,
) -> io::Result<()> {
    let value = attribute.and_then(|attribute| attribute.get(row));
    value.map_or(Ok(()), |value| write!(out, r#" {name}="{}""#, Escaped(value)))
}

fn declare(out: &mut dyn Write, class: &str, fields: &[Field]) -> io::Result<()> {
    if fields.is_empty() {
        return Ok(());
    }
    writeln!(out, r#"    <attributes class="{class}">"#)?;
    for (id, field) in fields.iter().enumerate() {
        let (title, kind) = (Escaped(&field.name), xml::type_name(field.kind));
        writeln!(out, r#"      <attribute id="{id}" title="{title}" type="{kind}"/>"#)?;
    }
    writeln!(out, "    </attributes>")
}

fn values(out: &mut dyn Write, fields: &[Field], row: u32) -> io::Result<()> {
    let mut present =
        fields.iter().enumerate().filter_map(|(id, it)| Some((id, it.get(row)?))).peekable();
    if present.peek().is_none() {
        return Ok(());
    }
    write!(out, "<attvalues>")?;
    for (id, value) in present {
        write!(out, r#"<attvalue for="{id}" value="{}"/>"#, Escaped(value))?;
    }
    write!(out, "</attvalues>")
}
