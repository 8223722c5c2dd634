//! The headings that people give to the two end columns.

use crate::text::row::Row;
use crate::text::words::folded;

const FROM: &[&str] = &["source", "src", "from", "origin", "orig", "sender", "von", "quelle"];
const TO: &[&str] = &[
    "target",
    "tgt",
    "trg",
    "to",
    "destination",
    "dest",
    "dst",
    "sink",
    "receiver",
    "nach",
    "ziel",
];

/// Pairs that are also likely names of nodes, or of other columns.
const WEAK: &[(&str, &str)] = &[
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("upstream", "downstream"),
    ("u", "v"),
    ("i", "j"),
    ("a", "b"),
    ("a", "z"),
    ("s", "t"),
    ("f", "t"),
    ("0", "1"),
    ("1", "2"),
];

/// Words for a node, which may stand before or after the words above.
const NOUNS: &[&str] = &[
    "node", "vertex", "bus", "site", "station", "router", "switch", "device", "host", "city",
    "airport", "location", "junction", "endpoint", "end", "protein", "gene", "user", "person",
    "name", "code", "id", "ip", "asn", "as",
];

/// Bytes. A longer cell is a sentence, not the heading of an end.
const LONGEST_HEADING: usize = 40;

/// The headings that are tried in pairs, which takes quadratic time.
const MOST_CANDIDATES: usize = 64;

/// How sure it is that two cells are the headings of the ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// `u` and `v`.
    Letters,
    /// `bus0` and `bus1`, `start` and `end`.
    Weak,
    /// `from_node` and `to_node`.
    Qualified,
    /// `source` and `target`.
    Plain,
}

/// A heading's word for the direction, and its words for a node: `to` and `nodeid` of `ToNodeId`.
fn parse(heading: &str) -> Option<(String, String)> {
    if heading.len() > LONGEST_HEADING || heading.contains([',', ';', '|', '\t']) {
        return None;
    }
    let heading = folded(heading);
    let is_stem = |stem: &str| {
        FROM.contains(&stem)
            || TO.contains(&stem)
            || WEAK.iter().any(|&(a, b)| stem == a || stem == b)
    };
    let (mut stem, mut nouns) = (heading.as_str(), String::new());
    while !is_stem(stem) {
        let strip = |noun: &&'static str| {
            Some((*noun, stem.strip_suffix(noun).or(stem.strip_prefix(noun))?))
        };
        let (noun, rest) = NOUNS.iter().find_map(strip)?;
        nouns.push_str(noun);
        stem = rest;
    }
    Some((stem.into(), nouns))
}

/// The pairs of columns that `row` names most clearly as the ends.
pub(super) fn end_columns(row: &Row) -> Option<(Strength, Vec<[usize; 2]>)> {
    let parsed = row.cells.iter().enumerate().filter_map(|(at, cell)| Some((at, parse(cell)?)));
    let parsed: Vec<_> = parsed.take(MOST_CANDIDATES).collect();
    let mut found = Vec::new();
    for (from, (a, nouns)) in &parsed {
        for (to, (b, _)) in parsed.iter().filter(|(_, (_, others))| others == nouns) {
            let (a, b, bare) = (a.as_str(), b.as_str(), nouns.is_empty());
            let strength = match (FROM.contains(&a) && TO.contains(&b), WEAK.contains(&(a, b))) {
                (true, _) if bare => Strength::Plain,
                (true, _) => Strength::Qualified,
                (_, true) if !bare || a.len() > 1 => Strength::Weak,
                (_, true) if a != "0" && a != "1" => Strength::Letters,
                _ => continue,
            };
            found.push((strength, [*from, *to]));
        }
    }
    let best = found.iter().map(|&(strength, _)| strength).max()?;
    Some((best, found.iter().filter(|pair| pair.0 == best).map(|pair| pair.1).collect()))
}

/// Whether `cell` could head a list of nodes.
pub(crate) fn is_node_heading(cell: &str) -> bool {
    let word = folded(cell);
    let word = word.strip_suffix('s').unwrap_or(&word);
    NOUNS.contains(&word) || TO.contains(&word)
}

/// The column of `row` with the given heading, exactly or else but for case and punctuation.
pub(super) fn column_called(row: &Row, heading: &str) -> Option<usize> {
    let wanted = folded(heading);
    let alike = |cell: &str| {
        !wanted.is_empty() && !cell.contains([',', ';', '|', '\t']) && folded(cell) == wanted
    };
    row.cells.iter().position(|cell| cell == heading).or_else(|| row.cells.iter().position(alike))
}

/// Whether `heading` by itself says that its column is an end.
pub(super) fn is_end_word(heading: &str) -> bool {
    let word = folded(heading);
    FROM.contains(&&*word) || TO.contains(&&*word)
}
