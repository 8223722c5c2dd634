//! Lists that have been written into one cell.

use crate::text::words::trim;

/// The items of `cell`: names split by `;`, or a list as JSON, Python, NumPy, R, PostgreSQL or
/// GEXF write one. Blank items are left out.
pub fn list_items(cell: &str) -> Vec<String> {
    let cell = trim(cell);
    let items = inside_brackets(cell).map_or_else(|| vec![cell.into()], split_list);
    let parts = items.iter().flat_map(|item| item.split(';')).map(trim);
    parts.filter(|part| !part.is_empty()).map(String::from).collect()
}

/// What stands between the brackets, if `cell` is a list.
fn inside_brackets(cell: &str) -> Option<&str> {
    let within = |open: &str, close: &str| cell.strip_prefix(open)?.strip_suffix(close);
    // "(old)" and "[a] b [c]" are names.
    let is_tuple = |inside: &&str| inside.is_empty() || inside.contains([',', '\'']);
    let is_whole = |inside: &&str| inside.contains(['\'', '"', ',']) || !inside.contains(']');
    (within("[", "]").filter(is_whole))
        .or(within("{", "}"))
        .or(within("(", ")").filter(is_tuple))
        .or(within("frozenset({", "})"))
        .or(["c(", "set(", "frozenset(", "list("].iter().find_map(|open| within(open, ")")))
        .or((cell == "character(0)").then_some(""))
}

fn split_list(mut rest: &str) -> Vec<String> {
    // NumPy sets numbers apart by spaces alone.
    if rest.split_whitespace().all(|word| word.parse::<f64>().is_ok()) {
        return rest.split_whitespace().map(String::from).collect();
    }
    let mut items = Vec::new();
    loop {
        rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
        if rest.is_empty() {
            return items;
        }
        // NumPy 2 shows a scalar as np.str_('a').
        let wrapped = rest.strip_prefix("np.").and_then(|it| {
            it.trim_start_matches(|c: char| c == '_' || c.is_ascii_alphanumeric()).strip_prefix('(')
        });
        rest = wrapped.unwrap_or(rest);
        if let Some((item, after)) = leading_string(rest) {
            items.push(item);
            rest = after.strip_prefix(')').unwrap_or(after);
        } else {
            let (item, after) = rest.split_once(',').unwrap_or((rest, ""));
            let item = if wrapped.is_some() { item.trim_end_matches(')') } else { trim(item) };
            items.extend((!["null", "None", "nan", "NULL"].contains(&item)).then(|| item.into()));
            rest = after;
        }
    }
}

/// The quoted string that starts `text`, and what follows it.
fn leading_string(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut escaped = false;
    let closes = |&(_, c): &(usize, char)| {
        let found = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        found
    };
    let (end, _) = text.char_indices().skip(1).find(closes)?;
    let plainly = || text[1..end].replace("\\'", "'").replace("\\\\", "\\");
    Some((serde_json::from_str(&text[..=end]).unwrap_or_else(|_| plainly()), &text[end + 1..]))
}
