//! Splitting lines into cells.

use crate::error::{Error, Result};
use crate::text::decode::{Text, line_ends};
use crate::text::number::looks_numeric;
use crate::text::separator::Separator;
use crate::text::texts::Texts;
use crate::text::words::{SHEET_ERRORS, trim};

/// Whether `line` starts with the mark of a comment.
pub(crate) fn is_comment(line: &str) -> bool {
    let line = line.trim_ascii_start();
    let is_error = |error: &&str| {
        line.strip_prefix(error).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    matches!(line.as_bytes(), [b'#' | b'%', ..] | [b'/', b'/', b' ', ..])
        && !SHEET_ERRORS.iter().any(is_error)
}

/// The cells of one row, unquoted and trimmed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub cells: Texts,
    /// The line that the row starts on.
    pub line: u64,
    /// Whether the line starts with the mark of a comment.
    pub commented: bool,
    /// Whether the last cell is a dictionary, as networkx writes after an edge's ends.
    pub dictionary: bool,
    /// Whether the line starts with a double quote.
    pub quoted: bool,
}

/// How much text a row took.
pub(crate) struct Extent {
    pub bytes: usize,
    pub lines: u64,
}

impl Row {
    /// The cell in `column`, or nothing if the row is shorter.
    #[inline]
    pub fn get(&self, column: usize) -> &str {
        if column < self.cells.len() { self.cells.get(column) } else { "" }
    }

    pub fn is_blank(&self) -> bool {
        self.cells.joined().is_empty()
    }

    /// The number of cells that are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.get(column).is_empty()).map_or(0, |at| at + 1)
    }

    /// Becomes the first row of `text`, which is whole lines. `None` if a quote is left open.
    pub fn split(&mut self, text: &str, separator: Separator) -> Option<Extent> {
        self.cells.clear();
        (self.commented, self.dictionary) = (is_comment(text) && !starts_blank(text), false);
        self.quoted = text.starts_with('"');
        let (bytes, mark, spaced) =
            (text.as_bytes(), separator.byte(), separator == Separator::Space);
        let ends_cell =
            |byte: u8| byte == b'\n' || byte == mark || (spaced && matches!(byte, b'\t' | b'\r'));
        let is_padding =
            |byte: u8| matches!(byte, b' ' | b'\t' | b'\r') && (spaced || byte != mark);
        let skip = |from: usize, test: &dyn Fn(u8) -> bool| {
            from + bytes[from..].iter().position(|&byte| !test(byte)).unwrap_or(bytes.len() - from)
        };
        let (mut at, mut lines) = (0, 1);
        loop {
            at = skip(at, &is_padding);
            if spaced && self.takes_rest(&text[at..]) {
                at = skip(at, &|byte| byte != b'\n');
                break;
            }
            let mut end = None;
            // Where the cell ends, if it ends with the quote at `close`.
            let after = |close: usize| {
                let next = if spaced { close + 1 } else { skip(close + 1, &is_padding) };
                bytes.get(next).is_none_or(|&byte| ends_cell(byte)).then_some(next)
            };
            if bytes.get(at) == Some(&b'\'') && !self.commented {
                // An apostrophe also starts names such as 't Zand, and guards formulas.
                if let Some(close) = closing_apostrophe(bytes, at + 1)
                    && !needs_guard(&text[at + 1..close])
                    && let Some(next) = after(close)
                {
                    self.cells.push(trim(&text[at + 1..close].replace("''", "'")));
                    end = Some(next);
                }
            } else if bytes.get(at) == Some(&b'"') && !self.commented {
                let close = closing_quote(bytes, at + 1)?;
                let inside = &text[at + 1..close];
                if let Some(next) = after(close) {
                    self.cells.push(trim(&inside.replace("\"\"", "\"").replace("\r\n", "\n")));
                    lines += line_ends(inside);
                    end = Some(next);
                } else if inside.contains('\n') {
                    return None;
                }
            }
            at = end.unwrap_or_else(|| {
                let end = cell_end(bytes, at, separator);
                self.cells.push(trim(&text[at..end]));
                end
            });
            if bytes.get(at).is_none_or(|&byte| byte == b'\n') {
                break;
            }
            at += 1;
        }
        Some(Extent { bytes: bytes.len().min(at + 1), lines })
    }

    /// Deals with the rest of a line split by spaces, if that is nothing, a remark or a dictionary.
    #[inline]
    fn takes_rest(&mut self, rest: &str) -> bool {
        match (self.cells.len(), rest.as_bytes()) {
            (_, [] | [b'\n', ..]) | (2.., [b'#', b' ' | b'\t', ..]) => true,
            (2, [b'{', b'\'' | b'}', ..]) => {
                let line = rest.lines().next().unwrap_or_default().trim_end();
                self.dictionary = line.ends_with('}');
                if self.dictionary {
                    self.cells.push(line);
                }
                self.dictionary
            }
            _ => false,
        }
    }

    /// Becomes the next row of `text`, which starts on `line`, and moves both past it.
    #[inline]
    pub fn read(&mut self, text: &mut Text, line: &mut u64, separator: Separator) -> Result<()> {
        loop {
            if let Some(extent) = self.split(text.lines(), separator) {
                text.advance(extent.bytes);
                self.line = *line;
                *line += extent.lines;
                return Ok(());
            }
            if !text.more()? {
                return Err(Error::at(
                    *line,
                    "a quote is not closed; the file may be cut off, or else double the quote \
                     and put the whole cell in quotes",
                ));
            }
        }
    }
}

/// Where the unquoted cell that starts at `at` ends.
#[inline]
fn cell_end(bytes: &[u8], at: usize, separator: Separator) -> usize {
    let (mut rest, mark) = (bytes[at..].iter(), separator.byte());
    // Two loops, so that neither tests for the other's bytes.
    let length = match separator {
        Separator::Space => rest.position(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')),
        _ => rest.position(|&byte| byte == mark || byte == b'\n'),
    };
    length.map_or(bytes.len(), |length| at + length)
}

/// Whether the first line of `text` holds nothing but white space.
fn starts_blank(text: &str) -> bool {
    text.bytes().find(|&byte| byte == b'\n' || !byte.is_ascii_whitespace()) == Some(b'\n')
}

/// The first quote from `at` on that is not doubled.
fn closing_quote(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The first apostrophe from `at` on that is not doubled, if it is on the same line.
fn closing_apostrophe(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr2(b'\'', b'\n', &bytes[at..])?;
        match bytes[at..] {
            [b'\n', ..] => return None,
            [_, b'\'', ..] => at += 2,
            _ => return Some(at),
        }
    }
}

/// Whether a spreadsheet would run `cell` as a formula, or it could pass for a guarded one.
pub(crate) fn needs_guard(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'').trim_start();
    match bare.as_bytes() {
        [b'=' | b'@', ..] => true,
        [b'+' | b'-', _, ..] => !looks_numeric(bare),
        _ => false,
    }
}

/// `cell` without the apostrophe that guards a formula.
#[inline]
pub(crate) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}

/// The pairs of a Python dictionary such as `{'weight': 3, 'kind': 'fibre'}`.
pub(crate) fn dictionary(text: &str) -> Vec<(&str, &str)> {
    fn bare(text: &str) -> &str {
        let text = text.trim();
        let unwrap = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        let numpy = || text.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')');
        unwrap('\'', '\'').or(unwrap('"', '"')).or_else(numpy).unwrap_or(text)
    }
    let (mut pairs, mut key) = (Vec::new(), "");
    let (mut start, mut depth, mut quote, mut escaped) = (1, 0, None, false);
    for (at, byte) in text.bytes().enumerate() {
        match (quote, byte) {
            _ if escaped => escaped = false,
            (Some(_), b'\\') => escaped = true,
            (Some(open), _) => quote = quote.filter(|_| byte != open),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b':') if depth == 1 => (key, start) = (bare(&text[start..at]), at + 1),
            (None, b',' | b'}') if depth == 1 => {
                pairs.push((std::mem::take(&mut key), bare(&text[start..at])));
                start = at + 1;
            }
            (None, b'{' | b'[' | b'(') => depth += 1,
            (None, b'}' | b']' | b')') => depth -= 1,
            _ => {}
        }
    }
    pairs.retain(|(key, _)| !key.is_empty());
    pairs
}
