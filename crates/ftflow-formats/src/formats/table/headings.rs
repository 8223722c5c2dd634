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
    ("local", "remote"),
    ("init", "term"),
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
    "node",
    "vertex",
    "bus",
    "site",
    "station",
    "router",
    "switch",
    "device",
    "host",
    "city",
    "airport",
    "location",
    "junction",
    "endpoint",
    "end",
    "protein",
    "gene",
    "user",
    "person",
    "name",
    "code",
    "id",
    "ip",
    "asn",
    "as",
    "side",
    "termination",
    "terminations",
];

/// Bytes. A longer cell is a sentence, not the heading of an end.
const LONGEST_HEADING: usize = 40;

/// The headings that are tried in pairs, which takes quadratic time.
const MOST_CANDIDATES: usize = 64;

/// How sure it is that two cells are the headings of the ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    /// `u` and `v`.
    Letters,
    /// `bus0` and `bus1`, `start` and `end`.
    Weak,
    /// `from_node` and `to_node`.
    Qualified,
    /// `source` and `target`.
    Plain,
}

/// A heading's word for the direction, and its words for a node: `to`, `id` and `node` of `ToNodeId`.
fn parse(heading: &str) -> Option<(String, Vec<&'static str>)> {
    if heading.len() > LONGEST_HEADING || heading.contains([',', ';', '|', '\t']) {
        return None;
    }
    let (heading, mut nouns) = (folded(heading), Vec::new());
    let stem = stem(&heading, &mut nouns)?;
    nouns.sort_unstable();
    Some((stem.into(), nouns))
}

/// The word for a direction that is left of `heading` without words for a node, which are added
/// to `nouns`. There may be several ways to try: `end` is both in `end_node_name`.
fn stem<'a>(heading: &'a str, nouns: &mut Vec<&'static str>) -> Option<&'a str> {
    /// As in `from_bus_site_name_id`. Each doubles the ways to try.
    const MOST_NOUNS: usize = 4;
    let is_weak = WEAK.iter().any(|&(a, b)| heading == a || heading == b);
    if is_weak || FROM.contains(&heading) || TO.contains(&heading) {
        return Some(heading);
    }
    if nouns.len() == MOST_NOUNS || !heading.contains(char::is_alphabetic) {
        return None;
    }
    NOUNS.iter().find_map(|noun| {
        nouns.push(noun);
        let mut rests =
            [heading.strip_suffix(noun), heading.strip_prefix(noun)].into_iter().flatten();
        let found = rests.find_map(|rest| stem(rest, nouns));
        nouns.pop_if(|_| found.is_none());
        found
    })
}

/// The pairs of columns that `row` names most clearly as the ends.
pub(crate) fn end_columns(row: &Row) -> Option<(Strength, Vec<[usize; 2]>)> {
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
            // NetBox names the ports of a cable beside its devices.
            let is_port =
                nouns == &["name", "side"] || nouns.iter().any(|it| it.starts_with("term"));
            let is_side = nouns == &["side"];
            found.push(((strength, !is_port, !is_side), [*from, *to]));
        }
    }
    let best = found.iter().map(|&(strength, _)| strength).max()?;
    Some((best.0, found.iter().filter(|pair| pair.0 == best).map(|pair| pair.1).collect()))
}

/// The positions of the ends among `headings`, if exactly one pair is known to name them.
pub fn named_ends(headings: &[String]) -> Option<[usize; 2]> {
    let mut row = Row::default();
    headings.iter().for_each(|heading| row.cells.push(heading));
    end_columns(&row).and_then(|(_, pairs)| <[_; 1]>::try_from(pairs).ok()).map(|[ends]| ends)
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
pub(crate) fn is_end_word(heading: &str) -> bool {
    let word = folded(heading);
    FROM.contains(&&*word) || TO.contains(&&*word)
}
