//! What GraphML and GEXF share: walking an XML document, and escaping text for one.

use std::borrow::Cow;
use std::fmt;

use ftflow::Progress;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result};
use crate::graph::attributes::Kind;
use crate::limits;
use crate::text::entities::{self, Encoded};
use crate::text::message::quoted;
use crate::text::place::Place;

/// What an element holds.
pub(crate) enum Content<'a> {
    Text(Cow<'a, str>),
    /// The source of everything inside an element that has children.
    Markup(&'a str),
}

/// A cursor on the elements of a document. No entity that the document declares is expanded.
pub(crate) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    text: &'a str,
    place: Place<'a>,
    depth: usize,
    /// Whether the element just entered has no end tag.
    empty: bool,
    /// The name of the element last entered, without its prefix.
    name: &'a str,
    /// Its attributes.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str, progress: &'a dyn Progress) -> Self {
        let (reader, place) = (Reader::from_str(text), Place::new(text, progress));
        Self { reader, text, place, depth: 0, empty: false, name: "", attributes: Vec::new() }
    }

    /// Runs `read` inside the document's only element, which must be called `root`.
    pub fn document(
        &mut self,
        root: &str,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let whole = || {
            match self.child()? {
                Some(name) if name == root => read(self)?,
                Some(name) => {
                    let name = quoted(name);
                    return Err(Error::content(format!(
                        "the root element is {name}, not \"{root}\"; of XML formats, GraphML, \
                         GEXF and SNDlib can be read"
                    )));
                }
                None => return Err(Error::content(format!("there is no <{root}> element"))),
            }
            self.child()?.map_or(Ok(()), |_| Err(Error::content("a second document follows")))
        };
        let outcome = { whole }();
        outcome.map_err(|error| error.on_line(self.place.line(self.position())))
    }

    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    /// The line of the element last entered.
    pub fn line(&mut self) -> Result<u64> {
        self.place.reach(self.place.offset_of(self.name))
    }

    fn event(&mut self) -> Result<Event<'a>> {
        match self.reader.read_event() {
            Ok(Event::Eof) if self.depth > 0 => {
                Err(Error::content("the file is cut off: it ends inside an element"))
            }
            Ok(event) => Ok(event),
            Err(cause) => Err(Error::at(
                self.place.line(self.reader.error_position() as usize),
                format!("the XML is damaged or cut off: {}", quoted(&cause.to_string())),
            )),
        }
    }

    /// Enters the next child of the current element and gives its name, or leaves the element.
    pub fn child(&mut self) -> Result<Option<&'a str>> {
        if std::mem::take(&mut self.empty) {
            return Ok(None);
        }
        loop {
            let event = self.event()?;
            let tag = match &event {
                Event::Start(tag) | Event::Empty(tag) => tag,
                Event::End(_) | Event::Eof => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                _ => continue,
            };
            self.empty = matches!(event, Event::Empty(_));
            self.depth += usize::from(!self.empty);
            limits::check_depth(self.depth)?;
            // The same text again, but borrowed from the document rather than from the event.
            let source = &self.text[self.place.offset_of(tag)..][..tag.len()];
            let name = &source[..tag.name().0.len()];
            self.name = name.rsplit(':').next().unwrap_or(name);
            self.attributes.clear();
            for attribute in Attributes::new(source, name.len()) {
                let attribute = attribute.map_err(damaged)?;
                let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?;
                self.attributes.push((attribute.key.0, value));
            }
            return Ok(Some(self.name));
        }
    }

    /// An attribute of the element last entered.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        let missing = || Error::content(format!("<{}> lacks its attribute {name:?}", self.name));
        self.get(name).ok_or_else(missing)
    }

    /// Leaves the current element.
    pub fn skip(&mut self) -> Result<()> {
        while self.child()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    /// Leaves the element just entered, and gives what it held.
    pub fn content(&mut self) -> Result<Content<'a>> {
        let mut text = Cow::Borrowed("");
        if std::mem::take(&mut self.empty) {
            return Ok(Content::Text(text));
        }
        let (start, depth, mut children) = (self.position(), self.depth, false);
        loop {
            let end = self.position();
            let part = match self.event()? {
                Event::Text(part) => part.xml10_content(),
                Event::CData(part) => part.xml10_content(),
                Event::GeneralRef(name) => {
                    let unknown = || damaged(format!("the entity &{}; is not expanded", &*name));
                    entities::character(&name).ok_or_else(unknown)?.to_string().into()
                }
                event @ (Event::Start(_) | Event::Empty(_)) => {
                    self.depth += usize::from(matches!(event, Event::Start(_)));
                    limits::check_depth(self.depth)?;
                    children = true;
                    continue;
                }
                Event::End(_) => {
                    self.depth -= 1;
                    match self.text.get(start..end) {
                        _ if self.depth >= depth => continue,
                        Some(markup) if children => return Ok(Content::Markup(markup)),
                        _ => return Ok(Content::Text(text)),
                    }
                }
                _ => continue,
            };
            if text.is_empty() {
                text = part;
            } else if !children {
                text.to_mut().push_str(&part);
            }
        }
    }

    /// Leaves the element just entered, and gives its text up to its first child.
    pub fn text(&mut self) -> Result<Cow<'a, str>> {
        Ok(match self.content()? {
            Content::Text(text) => text,
            Content::Markup(markup) => entities::decode(markup.split('<').next().unwrap_or(markup)),
        })
    }
}

fn damaged(cause: impl fmt::Display) -> Error {
    Error::content(format!("the XML is damaged: {}", quoted(&cause.to_string())))
}

/// The kind of an attribute type of GraphML or GEXF.
pub(crate) fn kind(name: Option<&str>) -> Kind {
    match name.unwrap_or_default() {
        "int" | "integer" | "long" | "short" | "byte" => Kind::Integer,
        "float" | "double" => Kind::Real,
        "boolean" => Kind::Boolean,
        _ => Kind::Text,
    }
}

/// The attribute type of GraphML and GEXF for `kind`.
pub(crate) fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Integer => "long",
        Kind::Real => "double",
        Kind::Boolean => "boolean",
        _ => "string",
    }
}

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
}

/// Whether XML can hold `text`.
pub(crate) fn can_hold(text: &str) -> bool {
    !text.contains(is_forbidden)
}

/// Shows text as the content or attribute of an element, without what XML cannot hold.
pub(crate) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let special = |c| matches!(c, '<' | '>' | '\t' | '\n' | '\r');
        self.0.split(is_forbidden).try_for_each(|part| Encoded(part, special).fmt(f))
    }
}
