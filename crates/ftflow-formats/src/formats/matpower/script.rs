//! Finding the matrices that a MATLAB script spells out. Nothing in it is run.

use crate::error::{Error, Result};
use crate::text::decode::Text;

/// Whether `text` starts like a case.
pub(crate) fn starts(text: &str) -> bool {
    let mut lines = text.lines().map(code).filter(|line| !line.is_empty());
    let is_code = |line: &str| line.starts_with("function") || line.starts_with("mpc.");
    let is_buses = |line: &str| {
        assignment(line).is_some_and(|it| it.name == "bus" && it.value.starts_with('['))
    };
    // The text of a block comment may come first.
    let opens =
        text.lines().any(|line| line.trim() == "%{") || lines.clone().next().is_some_and(is_code);
    opens && lines.any(is_buses)
}

/// `line` without its comment.
fn code(line: &str) -> &str {
    let mut in_string = false;
    let ends = |c: char| {
        in_string ^= c == '\'';
        !in_string && matches!(c, '%' | '#')
    };
    line.split(ends).next().unwrap_or_default().trim()
}

/// A statement such as `mpc.bus = [`.
struct Assignment<'a> {
    /// `bus`
    name: &'a str,
    /// Whether only a part is assigned, as in `mpc.bus(:, PD) = 0`.
    partial: bool,
    value: &'a str,
}

fn assignment(code: &str) -> Option<Assignment<'_>> {
    let (target, value) = code.split_once('=')?;
    let (variable, partial) = target.split_once('(').map_or((target, false), |(it, _)| (it, true));
    let name = variable.trim().split_once('.').map_or(variable.trim(), |(_, field)| field);
    Some(Assignment { name, partial, value: value.trim_start() })
}

/// What a script says about one of its variables.
pub(super) enum Event<'a> {
    /// Its matrix or cell array starts.
    Start,
    /// A row of that, with its line.
    Row(u64, &'a [String]),
    /// It is set or changed by code.
    Computed,
}

/// Passes each event to `visit`, with the name of its variable.
pub(super) fn walk(
    text: &mut Text,
    mut visit: impl FnMut(&str, Event) -> Result<()>,
) -> Result<()> {
    let (mut open, mut row, mut in_block_comment) = (None::<String>, Vec::new(), false);
    text.each_line(|line, content| {
        if matches!(content, "%{" | "%}") {
            in_block_comment = content == "%{";
        }
        let mut rest = if in_block_comment { "" } else { code(content) };
        loop {
            if let Some(name) = &open {
                let Some(after) = rows(rest, &mut row, |row| visit(name, Event::Row(line, row)))?
                else {
                    return Ok(());
                };
                (open, rest) = (None, after);
            }
            let (statement, others) = rest.split_once(';').unwrap_or((rest, ""));
            match assignment(statement) {
                Some(Assignment { name, partial: false, value })
                    if value.starts_with(['[', '{']) =>
                {
                    visit(name, Event::Start)?;
                    (open, rest) = (Some(name.into()), &rest[statement.len() - value.len() + 1..]);
                    continue;
                }
                Some(Assignment { name, .. }) => visit(name, Event::Computed)?,
                None if others.is_empty() => return Ok(()),
                None => {}
            }
            rest = others;
        }
    })?;
    open.map_or(Ok(()), |_| {
        Err(Error::content("the file is cut off within a matrix; get a fresh copy"))
    })
}

/// Adds the cells of one line of a matrix to `row`, and passes on each row that ends. Returns what
/// follows the matrix, if it ends.
fn rows<'a>(
    mut rest: &'a str,
    row: &mut Vec<String>,
    mut visit: impl FnMut(&[String]) -> Result<()>,
) -> Result<Option<&'a str>> {
    /// No column further right is needed.
    const COLUMNS: usize = 16;
    loop {
        rest = rest.trim_start_matches([' ', '\t', ',']);
        if rest.starts_with("...") {
            return Ok(None);
        }
        let length = match rest.strip_prefix('\'') {
            Some(_) => {
                // A doubled quote is part of the string.
                let mut quotes = rest.match_indices('\'').map(|(at, _)| at + 1).skip(1).step_by(2);
                quotes.find(|&end| !rest[end..].starts_with('\'')).unwrap_or(rest.len())
            }
            None => {
                let end = rest.find([' ', '\t', ',', ';', ']', '}']).unwrap_or(rest.len());
                rest[..end].find("...").unwrap_or(end)
            }
        };
        if length > 0 {
            row.extend((row.len() < COLUMNS).then(|| rest[..length].to_owned()));
            rest = &rest[length..];
            continue;
        }
        if !row.is_empty() {
            visit(&std::mem::take(row))?;
        }
        match rest.strip_prefix(';') {
            Some(after) => rest = after,
            None => return Ok(rest.get(1..)),
        }
    }
}
