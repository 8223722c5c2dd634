//! Adjacency lists: each row is a node, and then the nodes that it has an edge to.

use foldhash::HashSet;

use super::sample::{Sample, is_word, values};
use crate::error::{Error, Result};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::row::{Row, is_comment};
use crate::text::separator::Separator;
use crate::text::words::trim;

/// The separator of the first row that has one. Spaces come last, since names may hold them.
pub(super) fn separator(text: &str) -> Separator {
    let splits = |&separator: &Separator| {
        Sample::of_at_most(50, text, 1, separator).rows.iter().any(|row| row.width() > 1)
    };
    Separator::ALL.into_iter().find(splits).unwrap_or(Separator::Space)
}

/// Whether `rows` could be an adjacency list as well as edges with further columns: no node starts
/// two rows, and the further cells are nodes too.
pub(super) fn is_possible(rows: &[Row]) -> bool {
    let further =
        || rows.iter().flat_map(|row| row.cells.iter().skip(2)).filter(|it| !it.is_empty());
    if rows.len() < 2 || further().next().is_none() || values(rows, 0).len() < rows.len() {
        return false;
    }
    let nodes: HashSet<&str> = rows.iter().flat_map(|row| [row.get(0), row.get(1)]).collect();
    let ragged = rows.iter().any(|row| row.width() != rows[0].width());
    let repeats =
        |row: &Row| row.cells.iter().take(row.width()).collect::<HashSet<_>>().len() < row.width();
    let (known, all) = (further().filter(|cell| nodes.contains(cell)).count(), further().count());
    // Small weights are the names of nodes too, but take few values.
    let varied = 2 * further().collect::<HashSet<_>>().len() >= rows.len();
    !rows.iter().any(repeats) && if ragged { 2 * known >= all } else { known == all && varied }
}

/// Whether the rows of `text` can hardly be anything but an adjacency list.
pub(super) fn is_evident(text: &str) -> bool {
    let first = text.lines().next().unwrap_or_default();
    if node_before_colon(first).is_some() {
        let (lines, mut seen) =
            (text.lines().filter(|it| !it.trim().is_empty()), HashSet::default());
        let starts_anew = |line| {
            node_before_colon(line).is_some_and(|node| seen.insert(node))
                && line.matches(':').count() == 1
        };
        return lines.take(50).all(starts_anew);
    }
    let is_name = |cell: &str| is_word(cell) && !cell.contains(['\t', ';', '"']);
    // With spaces, the same rows could be names of several words.
    [Separator::Semicolon, Separator::Comma, Separator::Tab].into_iter().any(|separator| {
        let rows = first
            .contains(char::from(separator.byte()))
            .then(|| Sample::new(text, 1, separator).rows);
        rows.is_some_and(|rows| {
            rows.iter().any(|row| row.cells.len() != rows[0].cells.len())
                && rows.iter().all(|row| row.cells.iter().take(row.width()).all(is_name))
                && is_possible(&rows)
        })
    })
}

/// The `a` of `a: b c`.
fn node_before_colon(line: &str) -> Option<&str> {
    let line = trim(line);
    let node = line.split_once(": ").map(|(node, _)| node).or(line.strip_suffix(':'))?.trim_end();
    (!node.is_empty() && !node.contains([' ', '\t', ',', ';', '|', '"'])).then_some(node)
}

pub(super) fn read(
    text: &mut Text,
    mut line: u64,
    separator: Separator,
    draft: &mut Draft,
) -> Result<()> {
    let mut row = Row::default();
    while text.fill()? {
        let rest = text.lines().lines().next().unwrap_or_default();
        let colon =
            node_before_colon(rest).filter(|_| !is_comment(rest)).map(|node| draft.node(node));
        if colon.is_some() {
            text.advance(rest.find(": ").or(rest.rfind(':')).map_or(0, |at| at + 1));
        }
        row.read(text, &mut line, separator)?;
        if row.commented || row.is_blank() {
            continue;
        }
        if row.cells.iter().any(|cell| cell.starts_with('{')) {
            return Err(Error::at(
                row.line,
                "this is a multiline adjacency list or has attributes, which ftflow does not \
                 read; save it as an edge list or GraphML",
            ));
        }
        if colon.is_none() && row.get(0).is_empty() {
            return Err(Error::at(row.line, "the row starts with no node; complete or remove it"));
        }
        let mut names = row.cells.iter().filter(|cell| !cell.is_empty());
        let Some(from) = colon.or_else(|| Some(draft.node(names.next()?))) else { continue };
        for name in names {
            let to = draft.node(name);
            draft.edge([from, to], false, row.line)?;
        }
    }
    draft.mirrored = true;
    draft.details.choices.push(("separator", separator.name().into()));
    Ok(())
}
