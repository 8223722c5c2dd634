//! The tokens of DOT.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::text::message::quoted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A name or numeral without quotes, which may be a keyword.
    Word(&'a str),
    Quoted(Cow<'a, str>),
    /// With its outer angle brackets.
    Html(&'a str),
    /// One of `{}[];,=:`.
    Mark(u8),
    /// `->` if directed, else `--`.
    Edge {
        directed: bool,
    },
    End,
}

impl Token<'_> {
    pub fn is(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    pub at: usize,
    /// Where the last token started.
    pub start: usize,
}

pub(super) fn cut_off() -> Error {
    Error::content("the file is cut off: a brace, quote or comment is not closed")
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || byte >= 0x80
}

/// The length of the HTML string that starts `text`.
pub(super) fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    };
    text.bytes().position(closes).filter(|_| text.starts_with('<')).map(|last| last + 1)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, start: 0 }
    }

    /// Moves past space and comments, and gives the text after them.
    fn rest(&mut self) -> Result<&'a str> {
        loop {
            let rest = &self.text[self.at..];
            self.at += match rest.as_bytes() {
                [..=b' ', ..] => 1,
                [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => rest[2..].find("*/").ok_or_else(cut_off)? + 4,
                _ => return Ok(rest),
            };
        }
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let rest = self.rest()?;
        self.start = self.at;
        let run = |from: usize, test: fn(u8) -> bool| {
            from + rest.bytes().skip(from).take_while(|&byte| test(byte)).count()
        };
        let (token, length) = match *rest.as_bytes() {
            [] => (Token::End, 0),
            [b'"', ..] => return self.strings(),
            [b'-', second @ (b'>' | b'-'), ..] => (Token::Edge { directed: second == b'>' }, 2),
            [mark @ (b'{' | b'}' | b'[' | b']' | b';' | b',' | b'=' | b':'), ..] => {
                (Token::Mark(mark), 1)
            }
            [b'<', ..] => {
                let length = html_length(rest).ok_or_else(cut_off)?;
                (Token::Html(&rest[..length]), length)
            }
            [first, ..] => {
                let length = match first {
                    b'-' | b'.' | b'0'..=b'9' => {
                        run(1, |byte| byte == b'.' || byte.is_ascii_digit())
                    }
                    _ => run(0, |byte| is_letter(byte) || byte.is_ascii_digit()),
                };
                // Graphviz would split 2a, 10.0.0.1 or sw-1 in two, which nobody means.
                let (word, after) = rest.split_at(length);
                let joined = matches!(after.as_bytes(), [b'.', ..] | [b'-', b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z', ..]);
                let numeral = is_letter(first) || word.parse::<f64>().is_ok();
                if !numeral || joined || after.bytes().next().is_some_and(is_letter) {
                    let found = quoted(rest.split_whitespace().next().unwrap_or(rest));
                    return Err(Error::content(format!(
                        "{found} is not a name in DOT; put it in quotes"
                    )));
                }
                (Token::Word(word), length)
            }
        };
        self.at += length;
        Ok(token)
    }

    /// One quoted string, or several joined by `+`.
    fn strings(&mut self) -> Result<Token<'a>> {
        let mut text = self.string()?;
        while self.rest()?.starts_with('+') {
            self.at += 1;
            if !self.rest()?.starts_with('"') {
                return Err(Error::content("a quoted string must follow the +"));
            }
            text.to_mut().push_str(&self.string()?);
        }
        Ok(Token::Quoted(text))
    }

    /// A backslash escapes a quote or a line end. Any other stays, and two stay two.
    fn string(&mut self) -> Result<Cow<'a, str>> {
        let mut text = String::new();
        self.at += 1;
        loop {
            let rest = &self.text[self.at..];
            let (plain, special) =
                rest.split_at(memchr::memchr2(b'"', b'\\', rest.as_bytes()).ok_or_else(cut_off)?);
            let (meant, length) = match special.as_bytes() {
                [b'"', ..] => {
                    self.at += plain.len() + 1;
                    return Ok(if text.is_empty() { plain.into() } else { (text + plain).into() });
                }
                [_, b'"', ..] => ("\"", 2),
                [_, b'\\', ..] => ("\\\\", 2),
                [_, b'\n', ..] => ("", 2),
                [_, b'\r', b'\n', ..] => ("", 3),
                _ => ("\\", 1),
            };
            text.extend([plain, meant]);
            self.at += plain.len() + length;
        }
    }
}
