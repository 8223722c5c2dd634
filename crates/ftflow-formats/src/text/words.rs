//! What a cell or a heading says, however it is spelled.

/// Strips the padding that is never part of a name or cell.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}')),
    }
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

/// Reads the ways in which people tick a cell.
pub(crate) fn ticked(value: &str) -> Option<bool> {
    match value.to_lowercase().as_str() {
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
