//! Character entities, as GML and Pajek files use them.

use std::borrow::Cow;
use std::fmt;

/// The names of the characters from U+00A0 to U+00FF.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy \
    reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 \
    frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml \
    Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave \
    Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml \
    divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// The character that `&name;` stands for.
pub(crate) fn character(name: &str) -> Option<char> {
    char::from_u32(match name.as_bytes() {
        b"amp" => 38,
        b"quot" => 34,
        b"apos" => 39,
        b"lt" => 60,
        b"gt" => 62,
        [b'#', b'x' | b'X', ..] => u32::from_str_radix(&name[2..], 16).ok()?,
        [b'#', ..] => name[1..].parse().ok()?,
        _ => 0xa0 + LATIN_1.split(' ').position(|known| known == name)? as u32,
    })
}

/// The character that `&` and the start of `text` stand for, and the rest of `text`.
pub(crate) fn entity(text: &str) -> Option<(char, &str)> {
    let (name, rest) = text.split_once(';')?;
    Some((character(name)?, rest))
}

/// `text` with its entities replaced. An `&` that starts none stays.
pub(crate) fn decode(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let mut parts = text.split('&');
    let mut decoded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (first, rest) = entity(part).unwrap_or(('&', part));
        decoded.push(first);
        decoded.push_str(rest);
    }
    decoded.into()
}

/// Shows text with an entity for `&`, `"` and each character that the test picks.
pub(crate) struct Encoded<'a>(pub &'a str, pub fn(char) -> bool);

impl fmt::Display for Encoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plain = 0;
        for (at, c) in self.0.char_indices().filter(|&(_, c)| matches!(c, '&' | '"') || self.1(c)) {
            f.write_str(&self.0[plain..at])?;
            match c {
                '&' => f.write_str("&amp;"),
                '"' => f.write_str("&quot;"),
                _ => write!(f, "&#{};", u32::from(c)),
            }?;
            plain = at + c.len_utf8();
        }
        f.write_str(&self.0[plain..])
    }
}
