//! The pieces of messages: quoted text, lists and counts.

/// Quotes text from a file for a message: cut short, and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    /// Characters: a line of a terminal.
    const SHOWN: usize = 80;
    let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    format!("\"{}{more}\"", printable(text.chars().take(SHOWN)))
}

/// Escapes the characters that could steer a terminal.
pub(crate) fn printable(text: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for c in text {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Quotes and joins the first few of `items`.
pub(crate) fn listed<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    /// Enough for the headings of most tables.
    const SHOWN: usize = 24;
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).map(quoted).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown.join(", ")
}

/// A number with commas between its thousands: `1,234`.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A number with its noun, which takes an `s` unless the number is 1: `1,234 edges`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}
