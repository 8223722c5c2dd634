//! Names that may not mean what they seem to.

use foldhash::HashMap;
use ftflow::{Edge, Node};
use unicode_normalization::UnicodeNormalization;

use crate::error::Result;
use crate::graph::details::Details;
use crate::graph::names::Names;
use crate::text::message::quoted;
use crate::text::number::{Notation, plain_number};
use crate::text::words::{MISSING_MARKS, NO_RESULT, SHEET_ERRORS};

/// Refuses a spreadsheet's error as a node, and notes a mark for a missing value. Such a node
/// would join edges that have nothing to do with each other.
pub(crate) fn check_missing_ends(details: &mut Details, ends: &[[Node; 2]]) -> Result<()> {
    let first_use = |marks: &[&str]| {
        let nodes: Vec<Node> = marks.iter().filter_map(|mark| details.names.find(mark)).collect();
        nodes.first()?;
        let at = ends.as_flattened().iter().position(|node| nodes.contains(node))?;
        let column =
            details.layout.as_ref().map(|it| format!(" in column {}", it.ends[at % 2] + 1));
        let name = details.names.get(ends[at / 2][at % 2]);
        Some((
            (at / 2) as Edge,
            name,
            format!("the end {}{}", quoted(name), column.unwrap_or_default()),
        ))
    };
    if let Some((edge, name, cell)) = first_use(&SHEET_ERRORS) {
        let cure = match name {
            NO_RESULT => "open and save the workbook in a spreadsheet program",
            _ => "correct it, or remove the row",
        };
        return Err(details.blame(edge, format!("{cell} is a formula without a value; {cure}")));
    }
    if let Some((edge, _, cell)) = first_use(&MISSING_MARKS) {
        let doubt = format!(
            "{cell} often stands for a missing value, but was read as a node; if it is missing, \
             remove such edges"
        );
        details.note(details.blame(edge, doubt).to_string());
    }
    Ok(())
}

/// As [`doubt_about_names`], for the names of a file.
pub(crate) fn twin_names(names: &Names) -> Option<String> {
    let [first, second] = twin_numbers(names).or_else(|| twin_words(names))?.map(quoted);
    Some(format!(
        "{first} and {second} look alike but are two nodes; if they are one, spell them the same"
    ))
}

/// One whole number in two spellings, as pandas writes `2.0` and R `1e+05`.
fn twin_numbers(names: &Names) -> Option<[&str; 2]> {
    // Without a branch this takes many bytes at once, and rules out most graphs.
    let bytes = names.joined().as_bytes();
    let goes_on = |(digit, &next): (&u8, &u8)| {
        digit.is_ascii_digit() & ((next == b'.') | (next | 0x20 == b'e'))
    };
    if !bytes.iter().zip(bytes.get(1..)?).map(goes_on).fold(false, |any, it| any | it) {
        return None;
    }
    names.iter().find_map(|name| {
        let digits = name.strip_prefix('-').unwrap_or(name);
        let respelled =
            digits.starts_with(|c: char| c.is_ascii_digit()) && name.contains(['.', 'e', 'E']);
        respelled.then(|| digits.parse::<f64>().ok())??;
        let sign = &name[..name.len() - digits.len()];
        let plain = names.find(&format!("{sign}{}", Notation::default().whole(digits).ok()?))?;
        Some([names.get(plain), name])
    })
}

/// Two names that differ only in case, spacing, a full stop, or how Unicode stores them.
fn twin_words(names: &Names) -> Option<[&str; 2]> {
    /// Larger graphs are not typed by hand.
    const MOST: usize = 50_000;
    if names.len() > MOST {
        return None;
    }
    let mut seen = HashMap::default();
    let twin = |name| {
        let plain = |name: &str| name.nfkc().collect::<String>().to_lowercase();
        let words =
            plain(name).trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ");
        seen.insert(words, name).map(|other| [other, name])
    };
    names.iter().filter(|name| name.len() > 1 && plain_number(name).is_none()).find_map(twin)
}

/// A text that is one node's id and another node's label.
pub(crate) fn ambiguous_name(details: &Details) -> Option<&str> {
    let labels = details.labels()?;
    (0..details.names.len() as Node).find_map(|node| {
        labels.filled(node).filter(|label| details.names.find(label).is_some_and(|it| it != node))
    })
}

/// The note on an [`ambiguous_name`].
pub(crate) fn ambiguous_name_note(name: &str) -> String {
    format!(
        "{} is the id of one node and the label of another, and such a name is taken as an id; \
         to say which is meant, pass --names label or --names id",
        quoted(name)
    )
}

/// A note on two of `names` that are probably meant to be one.
pub fn doubt_about_names(names: &[String]) -> Option<String> {
    let mut all = Names::default();
    names.iter().for_each(|name| _ = all.intern(name));
    twin_names(&all)
}
