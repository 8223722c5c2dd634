//! Reading GEXF, versions 1.0 to 1.3.

use std::borrow::Cow;

use foldhash::HashMap;
use ftflow::Progress;

use super::keys::KEY_TITLE;
use crate::error::{Error, Result};
use crate::formats::shared::xml::{self, Xml};
use crate::graph::details::GROUPS;
use crate::graph::draft::{Draft, Owner};
use crate::text::lists::list_items;
use crate::text::message::quoted;

pub(crate) fn read(text: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut reader = Reader { draft, keys: Default::default(), links: true };
    Xml::new(text, progress).document("gexf", |xml| {
        while let Some(name) = xml.child()? {
            match name {
                "graph" if reader.draft.details.directed.is_some() => {
                    return Err(Error::several_graphs());
                }
                "graph" => reader.graph(xml)?,
                _ => xml.skip()?,
            }
        }
        Ok(())
    })?;
    draft.note_undeclared();
    let weights = draft.details.edge_attributes.list.iter_mut();
    weights
        .filter(|it| it.native && it.name == "weight")
        .for_each(|it| it.default = Some("1".into()));
    Ok(())
}

struct Reader<'a> {
    draft: &'a mut Draft,
    /// For nodes and for edges: the attribute of each id, and whether it holds lists.
    keys: [HashMap<String, (usize, bool)>; 2],
    /// Whether edges are links unless they say otherwise.
    links: bool,
}

fn is_link(kind: &str) -> Result<bool> {
    match kind.to_ascii_lowercase().as_str() {
        "directed" => Ok(false),
        // Some writers call a graph mixed, and then give each edge its type.
        "undirected" | "mutual" | "mixed" => Ok(true),
        _ => Err(Error::content(format!(
            "the edge type {} is not directed, undirected or mutual",
            quoted(kind)
        ))),
    }
}

/// A value, with the items of a list joined by `;`. GEXF 1.3 puts a list in brackets, and earlier
/// versions split it by `|`, `,` or `;`.
fn value(text: &str, is_list: bool) -> Cow<'_, str> {
    match text {
        _ if !is_list => text.into(),
        _ if text.trim_start().starts_with('[') => list_items(text).join(";").into(),
        _ => list_items(&text.replace(['|', ','], ";")).join(";").into(),
    }
}

impl Reader<'_> {
    fn graph(&mut self, xml: &mut Xml) -> Result<()> {
        self.links = xml.get("defaultedgetype").map_or(Ok(true), is_link)?;
        self.draft.details.directed = Some(!self.links);
        if xml.get("mode") == Some("dynamic") {
            self.draft
                .details
                .note("the graph changes over time; all edges are read as present at once");
        }
        self.children(xml, None)
    }

    /// Reads the children of the graph, of a list, or of the node or edge `within`.
    fn children(&mut self, xml: &mut Xml, within: Option<(Owner, u32)>) -> Result<()> {
        while let Some(name) = xml.child()? {
            match (name, within) {
                ("attributes", _) => self.declarations(xml)?,
                ("nodes" | "edges" | "attvalues", _) => self.children(xml, within)?,
                ("node", _) => {
                    if within.is_some() {
                        self.draft.details.omit(GROUPS);
                    }
                    let node = self.draft.declare(xml.require("id")?)?;
                    self.element(xml, Owner::Node, node, &["label", "pid", "start", "end"])?;
                }
                ("edge", _) => {
                    let link = xml.get("type").map_or(Ok(self.links), is_link)?;
                    let ends = [xml.require("source")?, xml.require("target")?]
                        .map(|it| self.draft.node(it));
                    let edge = self.draft.edge(ends, link, xml.line()?)?;
                    self.element(
                        xml,
                        Owner::Edge,
                        edge,
                        &["id", "label", "weight", "kind", "start", "end"],
                    )?;
                }
                ("attvalue", Some((owner, row))) => {
                    let id = xml.get("id").map_or_else(|| xml.require("for"), Ok)?;
                    let attributes = self.draft.attributes(owner);
                    let known = self.keys[owner as usize].get(id);
                    let unknown = || attributes.slot(id).map(|slot| (slot, false));
                    let (slot, is_list) = known.map_or_else(unknown, |&known| Ok(known))?;
                    attributes.list[slot].set(row, &value(xml.require("value")?, is_list));
                    xml.skip()?;
                }
                ("position", Some((owner, row))) => {
                    self.element(xml, owner, row, &["x", "y", "z"])?
                }
                ("color", Some((owner, row))) => {
                    self.element(xml, owner, row, &["r", "g", "b", "a", "hex"])?
                }
                ("size" | "thickness" | "shape", Some((owner, row))) => {
                    if let Some(value) = xml.get("value") {
                        self.draft.attributes(owner).native(name)?.set(row, value);
                    }
                    xml.skip()?;
                }
                _ => xml.skip()?,
            }
        }
        Ok(())
    }

    /// Stores the XML attributes `names` of the element just entered, and reads its children.
    fn element(&mut self, xml: &mut Xml, owner: Owner, row: u32, names: &[&str]) -> Result<()> {
        for (name, value) in xml.attributes.iter().filter(|(name, _)| names.contains(name)) {
            self.draft.attributes(owner).native(name)?.set(row, value);
        }
        self.children(xml, Some((owner, row)))
    }

    fn declarations(&mut self, xml: &mut Xml) -> Result<()> {
        let owner = match xml.get("class") {
            Some("node") => Owner::Node,
            Some("edge") => Owner::Edge,
            _ => return xml.skip(),
        };
        while let Some(name) = xml.child()? {
            if name != "attribute" {
                xml.skip()?;
                continue;
            }
            let (id, attributes) = (xml.require("id")?, self.draft.attributes(owner));
            let title = xml.get("title").unwrap_or(id);
            let slot = attributes.fresh_slot(if title == KEY_TITLE { "key" } else { title })?;
            let is_list = xml.get("type").is_some_and(|kind| kind.starts_with("list"));
            self.keys[owner as usize].insert(id.into(), (slot, is_list));
            attributes.list[slot].saw(xml::kind(xml.get("type")));
            while let Some(child) = xml.child()? {
                let text = xml.text()?;
                if child == "default" {
                    attributes.list[slot].default = Some(value(text.trim(), is_list).into());
                }
            }
        }
        Ok(())
    }
}
