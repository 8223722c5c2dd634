//! Writing GraphML.

use std::io::{self, Write};

use super::ports::PORT_KEYS;
use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::formats::shared::xml::{self, Escaped};
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::named::Direction;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, details) = (document.named, document.graph, &document.named.details);
    document.nodes().try_for_each(|node| document.check_name(node, xml::can_hold))?;
    let ids = document.edge_ids(false);
    let ports = PORT_KEYS.map(|key| details.edge_attributes.exact(key).filter(|it| it.native));
    // These stand in the edge's own tag.
    let in_tag: Vec<&Attribute> = [ids].into_iter().chain(ports).flatten().collect();
    let own = |attribute: &&Attribute| in_tag.iter().all(|it| it.name != attribute.name);
    let mut declared: Vec<_> = details.ports.iter().collect();
    declared.sort_by_key(|(node, _)| node);
    let mut declared = declared.into_iter().peekable();
    let on_graph = fields(&details.graph_attributes.list, &[], str::to_owned);
    let on_nodes = fields(named.node_attributes(), &[], str::to_owned);
    let on_edges =
        fields(document.edge_attributes().filter(own), &document.reserved(&[]), str::to_owned);

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns""#)?;
    for (prefix, address) in &details.namespaces {
        write!(out, r#" xmlns:{prefix}="{}""#, Escaped(address))?;
    }
    writeln!(out, ">")?;
    for (owner, fields) in [("graph", &on_graph), ("node", &on_nodes), ("edge", &on_edges)] {
        keys(out, owner, fields)?;
    }
    let undirected = document.direction == Direction::Undirected;
    writeln!(out, r#"  <graph edgedefault="{}directed">"#, if undirected { "un" } else { "" })?;
    data(out, "g", &on_graph, 0, |field| !is_resources(field))?;
    for node in document.nodes() {
        write!(out, r#"    <node id="{}">"#, Escaped(named.name(node)))?;
        data(out, "n", &on_nodes, node, |_| true)?;
        while let Some((_, port)) = declared.next_if(|(owner, _)| *owner == node) {
            write!(out, r#"<port name="{}"/>"#, Escaped(port))?;
        }
        writeln!(out, "</node>")?;
    }
    for edge in document.edges() {
        let [from, to] = document.end_names(edge).map(Escaped);
        write!(out, r#"    <edge source="{from}" target="{to}""#)?;
        for (key, value) in in_tag.iter().filter_map(|it| Some((it.name(), it.get(edge)?))) {
            write!(out, r#" {key}="{}""#, Escaped(value))?;
        }
        let exception = graph.is_link(edge) && !undirected;
        write!(out, "{}>", if exception { r#" directed="false""# } else { "" })?;
        data(out, "e", &on_edges, edge, |_| true)?;
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "  </graph>")?;
    data(out, "g", &on_graph, 0, is_resources)?;
    writeln!(out, "</graphml>")?;
    Ok(document.lost_in_xml().into_iter().collect())
}

/// Whether `field` is yEd's store of images, which belongs to the file rather than the graph.
fn is_resources(field: &Field) -> bool {
    field.kind == Kind::Markup && field.name == "resources"
}

fn keys(out: &mut dyn Write, owner: &str, fields: &[Field]) -> io::Result<()> {
    for (index, field) in fields.iter().enumerate() {
        let (id, name) = (&owner[..1], Escaped(&field.name));
        let owner = if is_resources(field) { "graphml" } else { owner };
        write!(out, r#"  <key id="{id}{index}" for="{owner}" "#)?;
        match field.kind {
            Kind::Markup => writeln!(out, r#"yfiles.type="{name}"/>"#),
            kind => writeln!(out, r#"attr.name="{name}" attr.type="{}"/>"#, xml::type_name(kind)),
        }?;
    }
    Ok(())
}

fn data(
    out: &mut dyn Write,
    id: &str,
    fields: &[Field],
    row: u32,
    wanted: fn(&Field) -> bool,
) -> io::Result<()> {
    for (index, field) in fields.iter().enumerate().filter(|(_, field)| wanted(field)) {
        match field.get(row) {
            Some(markup) if field.kind == Kind::Markup => {
                write!(out, r#"<data key="{id}{index}">{markup}</data>"#)?
            }
            Some(value) => write!(out, r#"<data key="{id}{index}">{}</data>"#, Escaped(value))?,
            None => {}
        }
    }
    Ok(())
}
