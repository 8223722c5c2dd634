//! Writing GeoJSON: the features that were read, or else straight lines between the nodes.

use std::io::Write;

use crate::graph::positions::Positions;
use ftflow::{Edge, Node};

use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::formats::shared::json::{Member, Object, members, object, string, write_lines};
use crate::graph::attributes::Attribute;
use crate::graph::details::Map;
use crate::graph::named::Direction;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    write!(out, "{{\"type\": \"FeatureCollection\", ")?;
    let notes = match &document.named.details.map {
        Some(map) => own_features(document, map, out).map(|()| Vec::new())?,
        None => new_features(document, out)?,
    };
    writeln!(out, "}}")?;
    Ok(notes)
}

/// Writes the features as they were read, with the attributes that have been set since.
fn own_features(document: &Document, map: &Map, out: &mut dyn Write) -> Result<()> {
    for (key, source) in &map.members {
        write!(out, "{}: {source}, ", string(key))?;
    }
    let added = fields(document.edge_attributes().filter(|it| !it.native), &[], str::to_owned);
    let positions = document.named.positions();
    let all = fields(document.edge_attributes(), &[], str::to_owned);
    let line = |edge| match map.lines.get(edge) {
        Some(source) => with_properties(source, &added, edge),
        // An edge that was added to the file's own.
        None => {
            let ends = map.ends.iter().flatten().zip(document.end_names(edge));
            let ends = ends.map(|(key, name)| (key.as_str(), string(name)));
            let others = members(&all, edge)
                .filter(|(key, _)| map.ends.iter().flatten().all(|end| end != key));
            straight_line(document, positions.as_ref(), edge, object(ends.chain(others)))
        }
    };
    write!(out, "\"features\": ")?;
    Ok(write_lines(out, ['[', ']'], document.edges().map(line).chain(map.others.iter().cloned()))?)
}

/// The feature `source`, with the values of `added` for `edge` among its properties.
fn with_properties(source: &str, added: &[Field], edge: Edge) -> String {
    if added.is_empty() {
        return source.into();
    }
    fn kept<'a>(
        object: &'a Object,
        test: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Member<'a>> {
        object.0.iter().filter(move |(key, _)| test(key)).map(|(key, it)| (&**key, it.to_string()))
    }
    let feature = Object::parse(source).unwrap_or_default();
    let old = feature.get("properties").and_then(Object::parse).unwrap_or_default();
    let properties =
        kept(&old, |key| added.iter().all(|it| it.name != key)).chain(members(added, edge));
    object(kept(&feature, |key| key != "properties").chain([("properties", object(properties))]))
}

fn place(positions: Option<&Positions>, node: Node) -> Option<String> {
    positions?.points[node as usize].map(|[x, y]| format!("[{x}, {y}]"))
}

fn feature(properties: String, kind: &str, coordinates: Option<String>) -> String {
    let geometry = coordinates.map(|it| object([("type", string(kind)), ("coordinates", it)]));
    object([
        ("type", string("Feature")),
        ("properties", properties),
        ("geometry", geometry.unwrap_or("null".into())),
    ])
}

fn straight_line(
    document: &Document,
    positions: Option<&Positions>,
    edge: Edge,
    properties: String,
) -> String {
    let (tail, head) = document.graph.ends(edge);
    let ends = place(positions, tail).zip(place(positions, head));
    feature(properties, "LineString", ends.map(|(a, b)| format!("[{a}, {b}]")))
}

/// Writes a line for each edge, and a point for each node.
fn new_features(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, graph, positions) = (document.named, document.graph, document.named.positions());
    let plain = |it: &&Attribute| !it.is_markup();
    let on_nodes = fields(
        named.node_attributes().iter().filter(plain),
        &["id", "source", "target"],
        str::to_owned,
    );
    let on_edges = fields(
        document.edge_attributes().filter(plain),
        &["source", "target", "directed"],
        str::to_owned,
    );
    let says_direction =
        document.direction != Direction::Undirected || document.has_direction_attribute();
    let line = |edge| {
        let [from, to] = document.end_names(edge).map(string);
        let directed = says_direction.then(|| ("directed", (!graph.is_link(edge)).to_string()));
        let own = [("source", from), ("target", to)].into_iter().chain(directed);
        straight_line(
            document,
            positions.as_ref(),
            edge,
            object(own.chain(members(&on_edges, edge))),
        )
    };
    let point = |node| {
        let properties =
            [("id", string(named.name(node)))].into_iter().chain(members(&on_nodes, node));
        feature(object(properties), "Point", place(positions.as_ref(), node))
    };
    document.nodes().try_for_each(|node| document.check_name(node, |name| !name.is_empty()))?;
    write!(out, "\"features\": ")?;
    write_lines(out, ['[', ']'], document.edges().map(line).chain(document.nodes().map(point)))?;

    let unplaced = document.nodes().any(|node| place(positions.as_ref(), node).is_none());
    let flat = positions.as_ref().is_some_and(|it| !it.geographic);
    let notes = [
        unplaced.then(|| "nodes without a position, and their edges, have no geometry".into()),
        flat.then(|| "the positions are not known to be longitude and latitude; set the layer's coordinate system by hand".into()),
        document.lost_markup(),
        document.lost("graph", named.details.graph_attributes.list.iter()),
    ];
    Ok(notes.into_iter().flatten().collect())
}
