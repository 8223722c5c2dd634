//! Reading GML.

use std::borrow::Cow;

use ftflow::{Progress, Silent};

use super::keys::{LABEL_KEY, NAME_KEY};
use crate::error::{Error, Result};
use crate::graph::attributes::Kind;
use crate::graph::draft::{Draft, LINK_MARK, Owner};
use crate::limits;
use crate::text::entities;
use crate::text::message::quoted;
use crate::text::place::Place;
use crate::text::words::boolean;

/// Whether `text` starts like GML: a few keys with values, and then `graph [`.
pub(crate) fn starts(text: &str) -> bool {
    let mut lexer = Lexer::new(text, &Silent);
    let mut pair = || Some((lexer.key(false).ok()??, lexer.value().ok()?));
    let first_list =
        std::iter::from_fn(&mut pair).take(10).find(|(_, value)| matches!(value, Value::List));
    first_list.is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

pub(crate) fn read(text: &str, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut reader = Reader { lexer: Lexer::new(text, progress), draft, entries: Vec::new() };
    reader.file().map_err(|error| error.on_line(reader.lexer.place.line(reader.lexer.at)))?;
    if let Some(error) = draft.undeclared() {
        return Err(error);
    }
    draft.direct_all(draft.details.directed.unwrap_or(false));
    draft.take_link_marks("directed", false);
    draft.take_link_marks(LINK_MARK, true);
    let attributes = &mut draft.details.node_attributes;
    attributes.sort();
    if let Some(shared) = attributes.remove(LABEL_KEY) {
        let labels = attributes.get_or_add("label")?;
        for node in 0..draft.details.names.len() as u32 {
            shared.get(node).inspect(|label| labels.set(node, label));
        }
        labels.sort();
    }
    if let Some(names) = draft.details.node_attributes.remove(NAME_KEY) {
        draft.rename(&names)?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Value<'a> {
    /// A number, or a word as Gephi writes them.
    Bare(&'a str),
    Quoted(&'a str),
    /// A list that has been entered.
    List,
    /// The source of a whole list.
    Source(&'a str),
}

impl<'a> Value<'a> {
    fn text(self) -> Cow<'a, str> {
        match self {
            Self::Quoted(text) => entities::decode(text),
            Self::Bare(text) | Self::Source(text) => text.into(),
            Self::List => "".into(),
        }
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    place: Place<'a>,
}

fn cut_off() -> Error {
    Error::content("the file is cut off: it ends inside a list or a string")
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str, progress: &'a dyn Progress) -> Self {
        Self { text, at: 0, place: Place::new(text, progress) }
    }

    /// The next byte that is neither space nor comment.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                ..=b' ' => self.at += 1,
                b'#' => {
                    self.at +=
                        memchr::memchr(b'\n', &bytes[self.at..]).unwrap_or(bytes.len() - self.at)
                }
                byte => return Some(byte),
            }
        }
    }

    #[inline]
    fn word(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.bytes().position(|byte| matches!(byte, 0..=b' ' | b'[' | b']' | b'"'));
        let word = &rest[..length.unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    /// The next key, or `None` at the end of the list, or of the file if not `inside` one.
    #[inline]
    fn key(&mut self, inside: bool) -> Result<Option<&'a str>> {
        match self.peek() {
            None if inside => Err(cut_off()),
            None => Ok(None),
            Some(b']') if inside => {
                self.at += 1;
                Ok(None)
            }
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80..) => Ok(Some(self.word())),
            Some(_) => Err(self.unexpected("a key")),
        }
    }

    #[inline]
    fn value(&mut self) -> Result<Value<'a>> {
        match self.peek().ok_or_else(cut_off)? {
            b'[' => {
                self.at += 1;
                Ok(Value::List)
            }
            b'"' => {
                let rest = &self.text[self.at + 1..];
                let length = memchr::memchr(b'"', rest.as_bytes()).ok_or_else(cut_off)?;
                self.at += length + 2;
                Ok(Value::Quoted(&rest[..length]))
            }
            b']' => Err(self.unexpected("a value")),
            _ => Ok(Value::Bare(self.word())),
        }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = quoted(self.text[self.at..].lines().next().unwrap_or_default());
        Error::content(format!(
            "GML has {wanted} here, not {found}; within a string, a quote is &quot;"
        ))
    }

    /// `value`, or if it is a list that has just been entered, its source.
    fn whole(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        let Value::List = value else { return Ok(value) };
        let (start, mut depth) = (self.at - 1, 1);
        while depth > 0 {
            match self.key(true)? {
                Some(_) => depth += usize::from(matches!(self.value()?, Value::List)),
                None => depth -= 1,
            }
            limits::check_depth(depth)?;
        }
        Ok(Value::Source(&self.text[start..self.at]))
    }
}

/// A value of a node or edge. One in an inner list such as `graphics` has that list's key too.
type Entry<'a> = (Option<&'a str>, &'a str, Value<'a>);

struct Reader<'a, 'b> {
    lexer: Lexer<'a>,
    draft: &'b mut Draft,
    entries: Vec<Entry<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn file(&mut self) -> Result<()> {
        let mut seen = false;
        while let Some(key) = self.lexer.key(false)? {
            match self.lexer.value()? {
                Value::List if key.eq_ignore_ascii_case("graph") => {
                    if std::mem::replace(&mut seen, true) {
                        return Err(Error::several_graphs());
                    }
                    self.graph()?;
                }
                value => drop(self.lexer.whole(value)?),
            }
        }
        if seen {
            Ok(())
        } else {
            Err(Error::content("there is no \"graph [\"; if this is not GML, pass --format"))
        }
    }

    fn graph(&mut self) -> Result<()> {
        while let Some(key) = self.lexer.key(true)? {
            let is = |word: &str| key.eq_ignore_ascii_case(word);
            match self.lexer.value()? {
                Value::List if is("node") || is("edge") => {
                    let line = self.lexer.place.reach(self.lexer.at)?;
                    self.entries()?;
                    self.element(is("node"), line).map_err(|error| error.on_line(line))?;
                }
                value if is("directed") => {
                    let unclear = || Error::content("\"directed\" must be 0 or 1");
                    self.draft.details.directed = Some(boolean(&value.text()).ok_or_else(unclear)?);
                }
                _ if is("multigraph") => {}
                value => {
                    let value = self.lexer.whole(value)?;
                    self.store(Owner::Graph, 0, (None, key, value))?;
                }
            }
        }
        Ok(())
    }

    /// Reads the list of a node or edge into `entries`.
    fn entries(&mut self) -> Result<()> {
        self.entries.clear();
        while let Some(key) = self.lexer.key(true)? {
            match self.lexer.value()? {
                Value::List => {
                    while let Some(inner) = self.lexer.key(true)? {
                        let value = self.lexer.value()?;
                        self.entries.push((Some(key), inner, self.lexer.whole(value)?));
                    }
                }
                value => self.entries.push((None, key, value)),
            }
        }
        Ok(())
    }

    /// Takes the value of `key` out of `entries`.
    fn take(&mut self, key: &str) -> Result<Cow<'a, str>> {
        let find = |entries: &[Entry]| entries.iter().position(|it| it.0.is_none() && it.1 == key);
        let at = find(&self.entries)
            .ok_or_else(|| Error::content(format!("the key {key:?} is missing")))?;
        let (_, _, value) = self.entries.remove(at);
        match find(&self.entries) {
            Some(_) => Err(Error::content(format!("the key {key:?} is given twice"))),
            None => Ok(value.text()),
        }
    }

    fn element(&mut self, is_node: bool, line: u64) -> Result<()> {
        let (owner, row) = if is_node {
            let id = self.take("id")?;
            (Owner::Node, self.draft.declare(&id)?)
        } else {
            let ends = [self.take("source")?, self.take("target")?].map(|id| self.draft.node(&id));
            (Owner::Edge, self.draft.edge(ends, false, line)?)
        };
        (0..self.entries.len()).try_for_each(|at| self.store(owner, row, self.entries[at]))
    }

    fn store(&mut self, owner: Owner, row: u32, (outer, key, value): Entry) -> Result<()> {
        let attributes = self.draft.attributes(owner);
        let attribute = match outer {
            Some(outer) => attributes.get_or_add(&format!("{outer}.{key}"))?,
            None => attributes.get_or_add(key)?,
        };
        attribute.native = outer.is_some();
        match value {
            // networkx writes a list as a repeated key, and marks one that has a single item.
            Value::Quoted("_networkx_list_start" | "[]") => {}
            Value::Source(source) => {
                attribute.saw(Kind::Gml);
                attribute.set(row, source);
            }
            _ => {
                match value {
                    Value::Bare(number) if number.contains('.') => attribute.saw_fraction(row),
                    Value::Bare(_) => {}
                    _ => attribute.saw(Kind::Text),
                }
                attribute.add(row, &value.text());
            }
        }
        Ok(())
    }
}
