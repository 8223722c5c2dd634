//! The comments above a table, and what they say about it.

use super::headings::{Strength, end_columns};
use crate::error::Result;
use crate::text::decode::Text;
use crate::text::row::{Row, is_comment};
use crate::text::separator::Separator;

/// With less text than this at hand, more is read before the layout is told.
const SAMPLE_BYTES: usize = 64 << 10;

/// How many comments are remembered, in case they turn out to be edges.
pub(super) const REMEMBERED_COMMENTS: usize = 1000;

/// The comments and blank lines above a table.
#[derive(Default)]
pub(super) struct Preamble {
    /// The first line after them.
    pub line: u64,
    /// The last comment, without its mark.
    pub comment: Option<(u64, String)>,
    /// What Excel's line `sep=;` says.
    pub separator: Option<Separator>,
    pub undirected: bool,
    /// Whether they are what networkx writes above an adjacency list.
    pub by_networkx: bool,
    /// The first word of some comments, with their lines.
    pub comment_words: Vec<(u64, String)>,
}

impl Preamble {
    /// Whether the last comment is a header such as `# source target km`.
    pub fn names_the_ends(&self) -> bool {
        let mut row = Row::default();
        self.comment.as_ref().and_then(|(_, text)| row.split(text, Separator::Space));
        end_columns(&row).is_some_and(|(strength, _)| strength >= Strength::Weak)
    }

    pub fn skip(text: &mut Text) -> Result<Self> {
        let mut preamble = Self { line: 1, ..Self::default() };
        while text.fill()? {
            let whole = text.lines().split_inclusive('\n').next().unwrap_or_default();
            let line = whole.trim();
            let stated =
                whole.trim_end_matches(['\r', '\n']).trim_matches('"').strip_prefix("sep=");
            if let Some(separator) = stated.and_then(|mark| mark.parse().ok()) {
                preamble.separator = Some(separator);
            } else if is_comment(line) {
                let words = line.trim_start_matches(['#', '%', '/']).trim_start_matches(' ');
                preamble.undirected |=
                    words.starts_with("Undirected graph") || words.starts_with("sym ");
                preamble.by_networkx |= preamble.line == 2 && line.starts_with("# GMT ");
                preamble.comment = Some((preamble.line, words.into()));
                let first = line.split([' ', '\t', ',', ';', '|']).next().unwrap_or_default();
                if first.len() > 1 && preamble.comment_words.len() < REMEMBERED_COMMENTS {
                    preamble.comment_words.push((preamble.line, first.into()));
                }
            } else if !line.is_empty() {
                break;
            }
            text.advance(whole.len());
            preamble.line += 1;
        }
        // Telling the layout needs a fair sample, also after a long preamble.
        if text.lines().len() < SAMPLE_BYTES {
            text.more()?;
        }
        Ok(preamble)
    }
}
