//! Reading the JSON of networkx, D3, Cytoscape.js, graphology, vis.js and their like.

use ftflow::{Node, Progress};

use crate::error::{Error, Result};
use crate::formats::shared::json::{Object, array, store, text};
use crate::graph::dialect::{Frame, Style};
use crate::graph::draft::{Draft, LINK_MARK};
use crate::text::place::Place;
use crate::text::words::boolean;

/// Objects whose fields count as those of the node or edge that holds them.
const WRAPPERS: [&str; 4] = ["data", "attributes", "properties", "metadata"];

/// Reads `source`, which must be valid JSON.
pub(crate) fn read(source: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut reader = Reader { place: Place::new(source, progress), draft };
    let [nodes, edges] = reader.lists(source.trim_ascii(), 0)?;
    if reader.draft.details.dialect.frame == Frame::List && is_matrix(&edges) {
        let cure = "if it is an adjacency matrix, save it as CSV";
        if edges.len() > 3 {
            return Err(Error::content(format!(
                "the list is square, and its rows are no edges; {cure}"
            )));
        }
        reader
            .draft
            .details
            .note(format!("the list is square, but its rows were read as edges; {cure}"));
    }
    reader.nodes(&nodes, &edges)?;
    for edge in edges {
        let line = reader.place.reach(reader.place.offset_of(edge))?;
        reader.edge(edge, line).map_err(|error| error.on_line(line))?;
    }
    let dialect = &mut draft.details.dialect;
    let keyed = dialect.id == Some("key")
        && dialect.nodes.wrapper.or(dialect.edges.wrapper) == Some("attributes");
    if dialect.frame == Frame::NodeLink && keyed {
        dialect.frame = Frame::Graphology;
    }
    if !nodes.is_empty() {
        draft.note_undeclared();
    }
    Ok(())
}

/// A node or edge, with the fields of its wrappers after its own. Its shape is added to `style`.
fn element<'a>(source: &'a str, mut style: Option<&mut Style>) -> Option<Object<'a>> {
    let (mut object, mut inside) = (Object::parse(source)?, Vec::new());
    for wrapper in WRAPPERS {
        if let Some(inner) = object.get(wrapper).and_then(Object::parse) {
            object.take(wrapper);
            inside.extend(inner.0);
            style.iter_mut().for_each(|style| style.wrapper = style.wrapper.or(Some(wrapper)));
        }
    }
    if let Some(style) = style {
        for (key, _) in &object.0 {
            if !style.outside.contains(&**key) {
                style.outside.insert(key.to_string());
            }
        }
    }
    object.0.extend(inside);
    Some(object)
}

/// An edge, taken apart.
struct Parts<'a> {
    /// The sources of its ends.
    ends: [&'a str; 2],
    /// Their keys, unless the edge is a list.
    keys: Option<[&'static str; 2]>,
    fields: Object<'a>,
}

fn split_edge<'a>(source: &'a str, style: Option<&mut Style>) -> Result<Parts<'a>> {
    let missing = || Error::content("an edge needs a \"source\" and a \"target\"");
    let (ends, keys, fields) = match array(source).as_deref() {
        Some(&[from, to]) => ([from, to], None, Object::default()),
        Some(&[from, to, more]) => {
            let weight = || Object(vec![("weight".into(), more)]);
            ([from, to], None, Object::parse(more).unwrap_or_else(weight))
        }
        _ => {
            let mut object = element(source, style).ok_or_else(missing)?;
            let from = object.take_any(&["source", "from", "Source", "src"]).ok_or_else(missing)?;
            let to = object.take_any(&["target", "to", "Target", "dst"]).ok_or_else(missing)?;
            ([from.1, to.1], Some([from.0, to.0]), object)
        }
    };
    // A running D3 simulation replaces each end by its node.
    let id = |end| match Object::parse(end) {
        Some(mut node) => node.take_any(&["id", "index", "name"]).map(|(_, id)| id),
        None => Some(end),
    };
    let [from, to] = ends.map(|end| id(end).filter(|&id| id != "null"));
    Ok(Parts { ends: [from.ok_or_else(missing)?, to.ok_or_else(missing)?], keys, fields })
}

/// Whether `rows` are a square of numbers with nothing on its diagonal, and wider than a bare edge.
fn is_matrix(rows: &[&str]) -> bool {
    let fits = |(at, row): (usize, &&str)| {
        serde_json::from_str::<Vec<f64>>(row)
            .is_ok_and(|row| row.len() == rows.len() && row[at] == 0.0)
    };
    rows.len() > 2 && rows.iter().enumerate().all(fits)
}

fn has_edges(object: &Object) -> bool {
    object.get("edges").or(object.get("links")).is_some_and(|it| it.starts_with('['))
}

struct Reader<'a, 'b> {
    place: Place<'a>,
    draft: &'b mut Draft,
}

impl<'a> Reader<'a, '_> {
    /// Finds the nodes and the edges, and stores what `source` says of the graph.
    fn lists(&mut self, source: &'a str, depth: usize) -> Result<[Vec<&'a str>; 2]> {
        if let Some(elements) = array(source) {
            self.draft.details.dialect.frame =
                if depth == 0 { Frame::List } else { Frame::ElementList };
            let is_node = |it: &&str| {
                element(it, None).is_some_and(|it| {
                    it.get("id").is_some() && it.get("source").or(it.get("from")).is_none()
                })
            };
            return Ok(<(Vec<_>, Vec<_>)>::into(elements.into_iter().partition(is_node)));
        }
        let mut object = Object::parse(source).unwrap_or_default();
        self.settings(&object)?;
        if let (Some(edges), Some(links)) =
            (object.get("edges").and_then(array), object.get("links").and_then(array))
        {
            if !edges.is_empty() && !links.is_empty() && edges != links {
                return Err(Error::content(
                    "there are both \"edges\" and \"links\"; remove one list",
                ));
            }
            object.take(if edges.is_empty() { "edges" } else { "links" });
        }
        let inner = inner_graph(&object)?;
        let details = &mut self.draft.details;
        if !matches!(inner, Some((Frame::Graph | Frame::Graphs, _))) {
            let about = ["graph", "data", "attributes", "metadata"]
                .into_iter()
                .find_map(|key| Object::parse(object.get(key)?));
            store(&mut details.graph_attributes, 0, about.unwrap_or_default())?;
        }
        if let Some((frame, inner)) = inner.filter(|_| depth < 2) {
            details.dialect.frame = frame;
            return self.lists(inner, depth + 1);
        }
        if !has_edges(&object) && depth == 0 {
            return Err(Error::content(
                "there is no list of \"edges\" or \"links\"; save node-link data, as networkx's node_link_data does",
            ));
        }
        let nodes = object.get("nodes").unwrap_or("[]");
        // The JSON Graph Format has an object of nodes by id.
        details.dialect.by_id = nodes.starts_with('{');
        for (id, node) in Object::parse(nodes).unwrap_or_default().0 {
            let row = self.draft.declare(&id)?;
            let details = &mut self.draft.details;
            let fields = element(node, Some(&mut details.dialect.nodes)).unwrap_or_default();
            store(&mut details.node_attributes, row, fields)?;
        }
        let (list, edges) = object.take_any(&["edges", "links"]).unwrap_or(("edges", "[]"));
        self.draft.details.dialect.list = list;
        Ok([nodes, edges].map(|list| array(list).unwrap_or_default()))
    }

    /// Reads whether the graph is directed, and whether it may have parallel edges.
    fn settings(&mut self, graph: &Object) -> Result<()> {
        let details = &mut self.draft.details;
        let options = graph.get("options").and_then(Object::parse).unwrap_or_default();
        let kind = options.get("type").map(|kind| kind != "\"undirected\"");
        if kind.is_some() {
            details.dialect.frame = Frame::Graphology;
        }
        details.dialect.multi |= graph.get("multigraph").or(options.get("multi")) == Some("true");
        let unclear = || Error::content("\"directed\" must be true or false");
        let stated = graph.get("directed").map(|it| boolean(&text(it)).ok_or_else(unclear));
        details.directed = stated.transpose()?.or(kind).or(details.directed);
        Ok(())
    }

    /// Stores the nodes, and finds out whether `edges` refer to them by position.
    fn nodes(&mut self, nodes: &[&'a str], edges: &[&'a str]) -> Result<()> {
        let is_position = |end: &&str| end.parse::<usize>().is_ok_and(|it| it < nodes.len());
        let ends =
            || edges.iter().filter_map(|edge| split_edge(edge, None).ok()).flat_map(|it| it.ends);
        let named = ends().next().is_some_and(|end| end.starts_with('"'));
        for (position, &source) in nodes.iter().enumerate() {
            let line = self.place.reach(self.place.offset_of(source))?;
            self.node(source, position, named).map_err(|error| error.on_line(line))?;
        }
        let details = &mut self.draft.details;
        details.dialect.lists_nodes = !nodes.is_empty();
        details.dialect.by_position = !named
            && ends().any(|end| details.names.find(end).is_none())
            && ends().all(|end| is_position(&end));
        if details.dialect.by_position {
            details.choices.push(("ends", "positions in the list of nodes".into()));
        }
        Ok(())
    }

    /// `named` says whether the ends of the edges are strings.
    fn node(&mut self, source: &'a str, position: usize, named: bool) -> Result<()> {
        let dialect = &mut self.draft.details.dialect;
        let found = element(source, Some(&mut dialect.nodes));
        dialect.nodes.plain = found.is_none() && (position == 0 || dialect.nodes.plain);
        // A graphology node is its key, whatever id its attributes hold.
        let outside = |key| dialect.nodes.outside.contains(key);
        let first = if outside("key") && !outside("id") { ["key", "id"] } else { ["id", "key"] };
        let keys = [first[0], first[1], "name", "label"];
        let (id, mut fields) = match found {
            Some(mut fields) => (fields.take_any(&keys[..if named { 4 } else { 2 }]), fields),
            None => (Some(("id", source)), Object::default()),
        };
        if position == 0 || dialect.id.is_none() {
            dialect.id = id.map(|(key, _)| key);
        }
        if let Some(point) = fields.get("position").and_then(Object::parse) {
            fields.take("position");
            let axes =
                point.0.into_iter().map(|(axis, at)| (format!("position.{axis}").into(), at));
            fields.0.extend(axes);
        }
        let node =
            self.draft.declare(&id.map_or(position.to_string().into(), |(_, id)| text(id)))?;
        let details = &mut self.draft.details;
        if id.is_none_or(|(_, id)| !id.starts_with('"')) {
            details.dialect.bare_ids.insert(node);
        }
        store(&mut details.node_attributes, node, fields)
    }

    fn edge(&mut self, source: &'a str, line: u64) -> Result<()> {
        let dialect = &mut self.draft.details.dialect;
        let Parts { ends, keys, mut fields } = split_edge(source, Some(&mut dialect.edges))?;
        if self.draft.ends.is_empty() {
            (dialect.edges.plain, dialect.ends) = (keys.is_none(), keys.unwrap_or(dialect.ends));
        }
        let ends = ends.map(|end| match end.parse::<Node>() {
            Ok(node) if self.draft.details.dialect.by_position => node,
            _ => {
                let known = self.draft.details.names.len();
                let node = self.draft.node(&text(end));
                let dialect = &mut self.draft.details.dialect;
                if !end.starts_with('"') {
                    dialect.bare_ends.insert(node);
                    dialect.bare_ids.extend((node as usize == known).then_some(node));
                }
                node
            }
        });
        let mut flag = |key| {
            let value = fields.get(key).and_then(boolean)?;
            fields.take(key).map(|_| value)
        };
        let stated = flag(LINK_MARK).or_else(|| flag("directed").map(|directed| !directed));
        let link = stated.unwrap_or(self.draft.details.directed == Some(false));
        let edge = self.draft.edge(ends, link, line)?;
        store(&mut self.draft.details.edge_attributes, edge, fields)
    }
}

/// The part of `object` that holds the nodes and edges, unless it does so itself.
fn inner_graph<'a>(object: &Object<'a>) -> Result<Option<(Frame, &'a str)>> {
    if let Some(elements) = object.get("elements") {
        return Ok(Some((Frame::Elements, elements)));
    }
    if has_edges(object) {
        return Ok(None);
    }
    match object.get("graphs").and_then(array).as_deref() {
        Some(&[graph]) => Ok(Some((Frame::Graphs, graph))),
        Some([_, _, ..]) => Err(Error::several_graphs()),
        _ => {
            let holds_edges = |it: &&str| Object::parse(it).is_some_and(|it| has_edges(&it));
            Ok(object.get("graph").filter(holds_edges).map(|graph| (Frame::Graph, graph)))
        }
    }
}
