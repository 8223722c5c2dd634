//! Reading GraphML.

use foldhash::HashMap;
use ftflow::{Progress, Silent};

use super::ports::PORT_KEYS;
use crate::error::{Error, Result};
use crate::formats::shared::xml::{self, Content, Xml};
use crate::graph::attributes::{Attributes, Kind};
use crate::graph::details::GROUPS;
use crate::graph::draft::{Draft, Owner};
use crate::text::message::quoted;
use crate::text::words::boolean;

pub(crate) fn read(text: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut reader = Reader { draft, keys: Default::default(), has_markup: false };
    Xml::new(text, progress).document("graphml", |xml| reader.root(xml))?;
    draft.note_undeclared();
    Ok(())
}

struct Reader<'a> {
    draft: &'a mut Draft,
    /// By owner: the attribute of each key.
    keys: [HashMap<String, usize>; 3],
    has_markup: bool,
}

impl Reader<'_> {
    fn root(&mut self, xml: &mut Xml) -> Result<()> {
        let declared = |(key, value): &(&str, std::borrow::Cow<str>)| {
            let prefix = key.strip_prefix("xmlns:").filter(|&prefix| prefix != "xsi")?;
            Some((prefix.to_owned(), value.to_string()))
        };
        let namespaces = xml.attributes.iter().filter_map(declared).collect();
        let mut seen = false;
        while let Some(name) = xml.child()? {
            match name {
                "key" => self.key(xml)?,
                "data" => self.data(xml, Owner::Graph, 0)?,
                "graph" if std::mem::replace(&mut seen, true) => {
                    return Err(Error::several_graphs());
                }
                "graph" => self.graph(xml, None)?,
                _ => self.skip(xml, name)?,
            }
        }
        if self.has_markup {
            self.draft.details.namespaces = namespaces;
        }
        Ok(())
    }

    fn key(&mut self, xml: &mut Xml) -> Result<()> {
        let id = xml.require("id")?.to_owned();
        let drawing = xml.get("yfiles.type");
        let name = xml.get("attr.name").or(drawing).unwrap_or(&id).to_owned();
        let kind = if drawing.is_some() { Kind::Markup } else { xml::kind(xml.get("attr.type")) };
        let owners: &[Owner] = match xml.get("for").unwrap_or("all") {
            "node" => &[Owner::Node],
            "edge" => &[Owner::Edge],
            "graph" | "graphml" => &[Owner::Graph],
            "all" => &[Owner::Node, Owner::Edge, Owner::Graph],
            _ => &[],
        };
        let mut default = None;
        while let Some(child) = xml.child()? {
            let text = xml.text()?;
            if child == "default" && !text.trim().is_empty() {
                default = Some(text.into_owned());
            }
        }
        for &owner in owners {
            // networkx declares one name twice if its values are of two types.
            let attributes = self.draft.attributes(owner);
            let slot = attributes.slot(&name)?;
            let attribute = &mut attributes.list[slot];
            attribute.saw(kind);
            attribute.default = default.clone().or(attribute.default.take());
            self.keys[owner as usize].insert(id.clone(), slot);
        }
        Ok(())
    }

    /// `outer` is whether the enclosing graph, if any, is directed.
    fn graph(&mut self, xml: &mut Xml, outer: Option<bool>) -> Result<()> {
        let stated = match xml.get("edgedefault").map(str::to_ascii_lowercase).as_deref() {
            Some("directed") => Some(true),
            Some("undirected") => Some(false),
            Some(other) => return Err(unclear("edgedefault", other)),
            None => None,
        };
        match outer {
            None => self.draft.details.directed = stated,
            Some(_) => self.draft.details.omit(GROUPS),
        }
        let directed = stated.or(outer).unwrap_or(true);
        while let Some(name) = xml.child()? {
            let (owner, row) = match name {
                "node" => (Owner::Node, self.draft.declare(xml.require("id")?)?),
                "edge" => (Owner::Edge, self.edge(xml, directed)?),
                "data" if outer.is_none() => {
                    self.data(xml, Owner::Graph, 0)?;
                    continue;
                }
                "hyperedge" | "locator" => {
                    return Err(Error::content(format!(
                        "<{name}> cannot be read; list its nodes and plain edges in this file"
                    )));
                }
                _ => {
                    self.skip(xml, name)?;
                    continue;
                }
            };
            while let Some(name) = xml.child()? {
                match name {
                    "data" => self.data(xml, owner, row)?,
                    "graph" => self.graph(xml, Some(directed))?,
                    "port" if owner == Owner::Node => self.port(xml, row)?,
                    _ => self.skip(xml, name)?,
                }
            }
        }
        Ok(())
    }

    /// Leaves the element `name`, which says nothing about the graph's shape.
    fn skip(&mut self, xml: &mut Xml, name: &str) -> Result<()> {
        match name {
            "desc" => self.draft.details.omit("descriptions"),
            "data" => self.draft.details.omit("data of ports"),
            _ => {}
        }
        xml.skip()
    }

    /// Records a port of `node`, and those within it.
    fn port(&mut self, xml: &mut Xml, node: u32) -> Result<()> {
        self.draft.details.ports.extend(xml.get("name").map(|name| (node, name.into())));
        while let Some(name) = xml.child()? {
            if name == "port" { self.port(xml, node) } else { self.skip(xml, name) }?;
        }
        Ok(())
    }

    fn edge(&mut self, xml: &mut Xml, default: bool) -> Result<u32> {
        let stated =
            xml.get("directed").map(|it| boolean(it).ok_or_else(|| unclear("directed", it)));
        let directed = stated.transpose()?.unwrap_or(default);
        let ends =
            [self.draft.node(xml.require("source")?), self.draft.node(xml.require("target")?)];
        let edge = self.draft.edge(ends, !directed, xml.line()?)?;
        for key in ["id"].into_iter().chain(PORT_KEYS) {
            if let Some(value) = xml.get(key) {
                self.draft.details.edge_attributes.native(key)?.set(edge, value);
            }
        }
        Ok(edge)
    }

    fn data(&mut self, xml: &mut Xml, owner: Owner, row: u32) -> Result<()> {
        let (key, attributes) = (xml.require("key")?, self.draft.attributes(owner));
        let slot = self.keys[owner as usize]
            .get(key)
            .map_or_else(|| attributes.slot(key), |&it| Ok(it))?;
        let attribute = &mut attributes.list[slot];
        match xml.content()? {
            // Text among markup would be written back unescaped.
            Content::Text(text) if attribute.declared == Some(Kind::Markup) => {
                attribute.set(row, &xml::Escaped(&text).to_string());
            }
            Content::Text(text) if attribute.declared == Some(Kind::Text) => {
                attribute.set(row, &text)
            }
            Content::Text(text) if text.trim().is_empty() => {}
            Content::Text(text) => attribute.set(row, text.trim()),
            Content::Markup(markup) => {
                attribute.set(row, markup);
                self.has_markup = true;
                if attribute.declared == Some(Kind::Markup) && owner != Owner::Graph {
                    read_drawing(markup, attributes, row)?;
                }
            }
        }
        Ok(())
    }
}

fn unclear(attribute: &str, value: &str) -> Error {
    Error::content(format!(
        "{attribute} is {}, which is not a direction that GraphML has",
        quoted(value)
    ))
}

/// Takes the label and the centre from yEd's markup, unless the file has keys for them.
fn read_drawing(markup: &str, attributes: &mut Attributes, row: u32) -> Result<()> {
    fn walk(xml: &mut Xml, found: &mut [Option<String>; 3]) -> Result<()> {
        while let Some(name) = xml.child()? {
            if matches!(name, "NodeLabel" | "EdgeLabel" | "Label.Text") {
                let text = xml.text()?;
                found[0] = found[0]
                    .take()
                    .or(Some(text.trim().into()).filter(|it: &String| !it.is_empty()));
                continue;
            }
            if name == "Geometry" && found[1].is_none() {
                let number = |name| xml.get(name)?.parse::<f64>().ok();
                let centre = |at, size| Some((number(at)? + number(size)? / 2.0).to_string());
                (found[1], found[2]) = (centre("x", "width"), centre("y", "height"));
            }
            walk(xml, found)?;
        }
        Ok(())
    }
    let mut found = [None, None, None];
    // The markup is only a source of hints, so a flaw in it is no reason to refuse the graph.
    let _ = walk(&mut Xml::new(markup, &Silent), &mut found);
    for (name, value) in ["label", "x", "y"].into_iter().zip(found) {
        if let Some(value) = value
            && attributes.exact(name).is_none_or(|attribute| attribute.declared.is_none())
        {
            attributes.set(name, row, &value)?;
        }
    }
    Ok(())
}
