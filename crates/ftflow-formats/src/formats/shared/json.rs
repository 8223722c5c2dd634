//! What node-link JSON and GeoJSON share.
//!
//! Values are kept as their source text, so that long integers are never rounded.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Result};
use crate::formats::shared::document::{Field, INFINITY};
use crate::graph::attributes::{Attributes, Kind};
use crate::text::number::JSON_INFINITY;

/// `text` as valid JSON.
pub(crate) fn checked(text: &str) -> Result<Cow<'_, str>> {
    let check = |text: &str| serde_json::from_str::<&RawValue>(text).map(drop);
    let Err(cause) = check(text) else { return Ok(text.into()) };
    let mended = without_non_numbers(text).map_or(Err(cause), |it| check(&it).map(|()| it.into()));
    mended.map_err(|cause| {
        let what = if cause.is_eof() { "cut off" } else { "damaged" };
        Error::at(cause.line() as u64, format!("the JSON is {what}: {cause}"))
    })
}

/// `text` with valid values for the bare `NaN` and `Infinity` that Python writes, if it has any.
fn without_non_numbers(text: &str) -> Option<String> {
    let (mut mended, mut copied, mut outside) = (String::new(), 0, outside_strings());
    for (at, _) in text.char_indices().filter(|&(_, c)| outside(c)) {
        let words = [("NaN", "null"), ("Infinity", JSON_INFINITY)];
        let word = words.into_iter().find(|(word, _)| text[at..].starts_with(word));
        if let Some((word, valid)) = word.filter(|_| at >= copied) {
            mended.extend([&text[copied..at], valid]);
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
pub(crate) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a str)>);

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
    pub fn parse(source: &'a str) -> Option<Self> {
        source.starts_with('{').then(|| serde_json::from_str(source).ok())?
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| name == key).map(|&(_, value)| value)
    }

    /// Removes `key`, and gives its value.
    pub fn take(&mut self, key: &str) -> Option<&'a str> {
        let at = self.0.iter().position(|(name, _)| name == key)?;
        Some(self.0.remove(at).1)
    }

    /// Removes the first of `keys` that is there, and gives it with its value.
    pub fn take_any<'k>(&mut self, keys: &[&'k str]) -> Option<(&'k str, &'a str)> {
        keys.iter().find_map(|&key| Some((key, self.take(key)?)))
    }
}

/// The sources of the items of an array.
pub(crate) fn array(source: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> =
        source.starts_with('[').then(|| serde_json::from_str(source).ok())??;
    Some(items.into_iter().map(RawValue::get).collect())
}

/// A string's text; for any other value its source, without white space outside strings.
pub(crate) fn text(source: &str) -> Cow<'_, str> {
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

/// Stores the fields of `object`, but for those that are null, in `row` of `attributes`.
pub(crate) fn store(attributes: &mut Attributes, row: u32, object: Object) -> Result<()> {
    for (key, source) in object.0.into_iter().filter(|&(_, source)| source != "null") {
        let attribute = attributes.get_or_add(&key)?;
        match source.as_bytes()[0] {
            b'"' => attribute.saw(Kind::Text),
            b'[' | b'{' => attribute.saw(Kind::Json),
            _ if source.contains('.') => attribute.saw_fraction(row),
            _ => {}
        }
        attribute.set(row, &if source == JSON_INFINITY { "inf".into() } else { text(source) });
    }
    Ok(())
}

/// The key and the source of a field that is to be written.
pub(crate) type Member<'a> = (&'a str, String);

/// `text` as a JSON string.
pub(crate) fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// The members for those of `fields` that have a value in `row`.
pub(crate) fn members<'a>(fields: &'a [Field], row: u32) -> impl Iterator<Item = Member<'a>> {
    fields.iter().filter_map(move |field| {
        let source = match (field.get(row)?, field.kind) {
            (INFINITY, Kind::Real) => JSON_INFINITY.into(),
            (value, Kind::Integer | Kind::Real | Kind::Boolean | Kind::Json) => value.into(),
            (value, _) => string(value),
        };
        Some((field.name.as_str(), source))
    })
}

/// The source of an object.
pub(crate) fn object<'a>(members: impl IntoIterator<Item = Member<'a>>) -> String {
    let spell = |(key, source): Member| format!("{}: {source}", string(key));
    format!("{{{}}}", members.into_iter().map(spell).collect::<Vec<_>>().join(", "))
}

/// Writes `items` between `open` and `close`, one a line.
pub(crate) fn write_lines(
    out: &mut dyn Write,
    [open, close]: [char; 2],
    items: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(out, "{open}")?;
    for (count, item) in items.enumerate() {
        write!(out, "{}\n  {item}", if count == 0 { "" } else { "," })?;
    }
    write!(out, "\n{close}")
}
