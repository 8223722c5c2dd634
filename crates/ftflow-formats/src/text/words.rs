//! What a cell or a heading says, however it is spelled.

/// Strips the padding that is never part of a name or cell.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}')),
    }
}

/// The words of a line; one in quotes may hold spaces.
pub(crate) fn quotable_words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let word;
        (word, rest) = match rest.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None if rest.is_empty() => return None,
            None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
        };
        Some(word)
    })
}

/// Reads `true` or `1`, and `false` or `0`, in any case.
pub(crate) fn boolean(value: &str) -> Option<bool> {
    let is = |word: &str, digit| value.eq_ignore_ascii_case(word) || value == digit;
    (is("true", "1") || is("false", "0")).then(|| is("true", "1"))
}

/// A heading without its case, spaces and punctuation: `Link Speed` is `link_speed`.
pub(crate) fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The position of the heading that a user means by `name`: the same, or else the only one that
/// differs in case alone, or else in case and punctuation.
pub fn find_heading<'a>(
    name: &str,
    headings: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let only = |fold: fn(&str) -> String| {
        let wanted = Some(fold(name)).filter(|wanted| !wanted.is_empty())?;
        let mut alike = headings.clone().enumerate().filter(|(_, other)| fold(other) == wanted);
        Some(alike.next().filter(|_| alike.next().is_none())?.0)
    };
    let same = headings.clone().position(|heading| heading == name);
    same.or_else(|| only(str::to_lowercase)).or_else(|| only(folded))
}

/// What stands in a workbook's cell whose formula has never been calculated.
pub(crate) const NO_RESULT: &str = "#UNCALCULATED!";

/// What spreadsheets show for a formula that gave no value.
pub const SHEET_ERRORS: [&str; 14] = [
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#NV", "#WERT!", "#BEZUG!", NO_RESULT,
];

/// What programs write for a missing value. Each could also be a name: NA is Namibia.
pub const MISSING_MARKS: [&str; 15] = [
    "NA",
    "N/A",
    "n/a",
    "<NA>",
    "NaN",
    "nan",
    "NULL",
    "null",
    "\\N",
    "None",
    "none",
    "nil",
    "undefined",
    "-",
    "?",
];

/// Reads the ways in which people tick a cell. `None` if it says neither yes nor no.
pub fn ticked(value: &str) -> Option<bool> {
    match trim(value).to_lowercase().as_str() {
        "true" | "yes" | "y" | "t" | "x" | "1" | "1.0" | "keep" => Some(true),
        "false" | "no" | "n" | "f" | "0" | "0.0" | "-" => Some(false),
        _ => None,
    }
}

/// `name`, with a number after it if it is `taken`.
pub(crate) fn unused(name: &str, taken: impl Fn(&str) -> bool) -> String {
    let (mut candidate, mut number) = (name.to_owned(), 1);
    while taken(&candidate) {
        number += 1;
        candidate = format!("{name}_{number}");
    }
    candidate
}
