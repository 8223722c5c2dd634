//! Reading the JSON of networkx, D3, Cytoscape.js, graphology, vis.js and their like.
//!
//! Values are kept as their source text, so that long integers are never rounded.

use std::borrow::Cow;
use std::fmt;

use ftflow::{Node, Progress};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result};
use crate::graph::attributes::Kind;
use crate::graph::details::Dialect;
use crate::graph::draft::{Draft, LINK_MARK, Owner};
use crate::text::place::Place;
use crate::text::words::boolean;

/// Objects whose fields count as those of the node or edge that holds them.
const WRAPPERS: [&str; 4] = ["data", "attributes", "properties", "metadata"];

pub(crate) fn read(text: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let root = serde_json::from_str::<&RawValue>(text);
    if root.is_err()
        && let Some(mended) = without_non_numbers(text)
    {
        return read(&mended, draft, progress);
    }
    let root = root.map_err(|cause| {
        let what = if cause.is_eof() { "cut off" } else { "damaged" };
        Error::at(cause.line() as u64, format!("the JSON is {what}: {cause}"))
    })?;
    let mut reader = Reader { place: Place::new(text, progress), draft };
    let [nodes, edges] = reader.lists(root.get(), 0)?;
    let by_position = reader.nodes(&nodes, &edges)?;
    for edge in edges {
        let line = reader.place.reach(reader.place.offset_of(edge))?;
        reader.edge(edge, line, by_position).map_err(|error| error.on_line(line))?;
    }
    if !nodes.is_empty() {
        draft.note_undeclared();
    }
    Ok(())
}

/// `text` with `null` for the bare `NaN` and `Infinity` that Python writes, if it has any.
fn without_non_numbers(text: &str) -> Option<String> {
    let (mut mended, mut copied, mut outside) = (String::new(), 0, outside_strings());
    for (at, _) in text.char_indices().filter(|&(_, c)| outside(c)) {
        let word =
            ["NaN", "Infinity", "-Infinity"].into_iter().find(|it| text[at..].starts_with(it));
        if let Some(word) = word.filter(|_| at >= copied) {
            mended.extend([&text[copied..at], "null"]);
            copied = at + word.len();
        }
    }
    (copied > 0).then(|| mended + &text[copied..])
}

/// Says of each character of a JSON text in turn whether it is outside the strings.
fn outside_strings() -> impl FnMut(char) -> bool {
    let (mut inside, mut escaped) = (false, false);
    move |c| {
        inside ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        !inside
    }
}

/// The keys and the sources of the values of an object.
#[derive(Default)]
struct Object<'a>(Vec<(Cow<'a, str>, &'a str)>);

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            self.0.push((text(key.get()), value.get()));
        }
        Ok(self)
    }
}

impl<'a> Object<'a> {
    fn parse(source: &'a str) -> Option<Self> {
        source.starts_with('{').then(|| serde_json::from_str(source).ok())?
    }

    /// A node or edge, with the fields of its wrappers after its own.
    fn element(source: &'a str) -> Option<Self> {
        let mut object = Self::parse(source)?;
        for wrapper in WRAPPERS {
            if let Some(inner) = object.get(wrapper).and_then(Self::parse) {
                object.take(&[wrapper]);
                object.0.extend(inner.0);
            }
        }
        Some(object)
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| name == key).map(|&(_, value)| value)
    }

    /// Removes the first of `keys` that is there.
    fn take(&mut self, keys: &[&str]) -> Option<&'a str> {
        let at = keys.iter().find_map(|key| self.0.iter().position(|(name, _)| name == key))?;
        Some(self.0.remove(at).1)
    }
}

/// The sources of the items of an array.
fn array(source: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> =
        source.starts_with('[').then(|| serde_json::from_str(source).ok())??;
    Some(items.into_iter().map(RawValue::get).collect())
}

/// A string's text; for any other value its source, without white space outside strings.
fn text(source: &str) -> Cow<'_, str> {
    match source.as_bytes() {
        [b'"', inside @ .., b'"'] if !inside.contains(&b'\\') => source[1..source.len() - 1].into(),
        [b'"', ..] => serde_json::from_str::<String>(source).map_or(source.into(), Cow::Owned),
        [b'[' | b'{', ..] => {
            let mut outside = outside_strings();
            source.chars().filter(|&c| !(outside(c) && c.is_ascii_whitespace())).collect()
        }
        _ => source.into(),
    }
}

/// The sources of an edge's ends, and its other fields.
fn split_edge(source: &str) -> Result<([&str; 2], Object<'_>)> {
    let missing = || Error::content("an edge needs a \"source\" and a \"target\"");
    let (ends, object) = match array(source).as_deref() {
        Some(&[from, to]) => ([from, to], Object::default()),
        Some(&[from, to, more]) => {
            ([from, to], Object::parse(more).unwrap_or(Object(vec![("weight".into(), more)])))
        }
        _ => {
            let mut object = Object::element(source).ok_or_else(missing)?;
            let from = object.take(&["source", "from", "Source", "src"]).ok_or_else(missing)?;
            ([from, object.take(&["target", "to", "Target", "dst"]).ok_or_else(missing)?], object)
        }
    };
    // A running D3 simulation replaces each end by its node.
    let id =
        |end| Object::parse(end).map_or(Some(end), |mut node| node.take(&["id", "index", "name"]));
    let [from, to] = ends.map(|end| id(end).filter(|&id| id != "null"));
    Ok(([from.ok_or_else(missing)?, to.ok_or_else(missing)?], object))
}

struct Reader<'a, 'b> {
    place: Place<'a>,
    draft: &'b mut Draft,
}

impl<'a> Reader<'a, '_> {
    /// Finds the nodes and the edges, and stores what `source` says of the graph.
    fn lists(&mut self, source: &'a str, depth: usize) -> Result<[Vec<&'a str>; 2]> {
        if let Some(elements) = array(source) {
            let is_node = |it: &&str| {
                Object::element(it).is_some_and(|it| {
                    it.get("id").is_some() && it.get("source").or(it.get("from")).is_none()
                })
            };
            return Ok(<(Vec<_>, Vec<_>)>::into(elements.into_iter().partition(is_node)));
        }
        let mut object = Object::parse(source).unwrap_or_default();
        let options = object.get("options").and_then(Object::parse);
        let kind =
            options.and_then(|options| options.get("type")).map(|kind| kind != "\"undirected\"");
        let unclear = || Error::content("\"directed\" must be true or false");
        let stated =
            object.get("directed").map(|it| boolean(&text(it)).ok_or_else(unclear)).transpose()?;
        self.draft.details.directed = stated.or(kind).or(self.draft.details.directed);
        let has_edges = |object: &Object| {
            object.get("edges").or(object.get("links")).is_some_and(|it| it.starts_with('['))
        };
        if let (Some(edges), Some(links)) =
            (object.get("edges").and_then(array), object.get("links").and_then(array))
        {
            if !edges.is_empty() && !links.is_empty() && edges != links {
                return Err(Error::content(
                    "there are both \"edges\" and \"links\"; remove one list",
                ));
            }
            object.take(&[if edges.is_empty() { "edges" } else { "links" }]);
        }
        let inner = object
            .get("graph")
            .filter(|it| !has_edges(&object) && Object::parse(it).is_some_and(|it| has_edges(&it)));
        if inner.is_none() {
            let about = ["graph", "data", "attributes"]
                .into_iter()
                .find_map(|key| Object::parse(object.get(key)?));
            self.store(Owner::Graph, 0, about.unwrap_or_default())?;
        }
        if let Some(inner) = object.get("elements").or(inner).filter(|_| depth < 2) {
            if object.get("elements").is_some() {
                self.draft.details.dialect = Dialect::Cytoscape;
            }
            return self.lists(inner, depth + 1);
        }
        if !has_edges(&object) && depth == 0 {
            return Err(Error::content(
                "there is no list of \"edges\" or \"links\"; save node-link data, as networkx's node_link_data does",
            ));
        }
        if object.get("links").is_some() {
            self.draft.details.dialect = Dialect::Links;
        }
        let nodes = object.get("nodes").unwrap_or("[]");
        // The JSON Graph Format has an object of nodes by id.
        for (id, node) in Object::parse(nodes).unwrap_or_default().0 {
            let row = self.draft.declare(&id)?;
            self.store(Owner::Node, row, Object::element(node).unwrap_or_default())?;
        }
        Ok([array(nodes), object.take(&["edges", "links"]).and_then(array)]
            .map(Option::unwrap_or_default))
    }

    /// Stores the nodes. Returns whether edges refer to them by position.
    fn nodes(&mut self, nodes: &[&'a str], edges: &[&'a str]) -> Result<bool> {
        let is_position = |end: &&str| end.parse::<usize>().is_ok_and(|it| it < nodes.len());
        let ends =
            || edges.iter().filter_map(|edge| split_edge(edge).ok()).flat_map(|(ends, _)| ends);
        let named = ends().next().is_some_and(|end| end.starts_with('"'));
        let keys: &[&str] = if named { &["id", "key", "name", "label"] } else { &["id", "key"] };
        for (position, &source) in nodes.iter().enumerate() {
            let line = self.place.reach(self.place.offset_of(source))?;
            let (id, mut object) = match Object::element(source) {
                Some(mut object) => {
                    (object.take(keys).map_or(position.to_string().into(), text), object)
                }
                None => (text(source), Object::default()),
            };
            if let Some(point) = object.get("position").and_then(Object::parse) {
                object.take(&["position"]);
                object.0.extend(
                    point.0.into_iter().map(|(axis, at)| (format!("position.{axis}").into(), at)),
                );
            }
            let stored =
                self.draft.declare(&id).and_then(|node| self.store(Owner::Node, node, object));
            stored.map_err(|error| error.on_line(line))?;
        }
        let names = &self.draft.details.names;
        let by_position = !named
            && ends().any(|end| names.find(end).is_none())
            && ends().all(|end| is_position(&end));
        if by_position {
            self.draft.details.choices.push(("ends", "positions in the list of nodes".into()));
        }
        Ok(by_position)
    }

    fn edge(&mut self, source: &'a str, line: u64, by_position: bool) -> Result<()> {
        let (ends, mut object) = split_edge(source)?;
        let ends = ends.map(|end| match end.parse::<Node>() {
            Ok(node) if by_position => node,
            _ => self.draft.node(&text(end)),
        });
        let mut flag = |key| {
            let value = object.get(key).and_then(boolean)?;
            object.take(&[key]).map(|_| value)
        };
        let stated = flag(LINK_MARK).or_else(|| flag("directed").map(|directed| !directed));
        let link = stated.unwrap_or(self.draft.details.directed == Some(false));
        let edge = self.draft.edge(ends, link, line)?;
        self.store(Owner::Edge, edge, object)
    }

    fn store(&mut self, owner: Owner, row: u32, object: Object) -> Result<()> {
        for (key, source) in object.0.into_iter().filter(|&(_, source)| source != "null") {
            let attribute = self.draft.attributes(owner).get_or_add(&key)?;
            match source.as_bytes()[0] {
                b'"' => attribute.saw(Kind::Text),
                b'[' | b'{' => attribute.saw(Kind::Json),
                _ => {}
            }
            attribute.set(row, &text(source));
        }
        Ok(())
    }
}
