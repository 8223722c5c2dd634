//! SNDlib's native format: sections in parentheses, with one item a line. `#` starts a comment.

use super::network::{Link, Module, Network, amount, coordinate};
use crate::error::{Error, Result};
use crate::text::decode::Text;
use crate::text::message::quoted;

pub(super) fn read(text: &mut Text, network: &mut Network) -> Result<()> {
    // The open section, and how many parentheses are open in one that is skipped.
    let (mut section, mut depth, mut has_links) = (String::new(), 0, false);
    text.each_line(|line, content| {
        if content.starts_with("?SNDlib") && !content.contains("network") {
            return Err(Error::content(
                "this is an SNDlib model or solution; give the network's file",
            ));
        }
        let code =
            content.split('#').next().unwrap_or_default().replace('(', " ( ").replace(')', " ) ");
        let words: Vec<_> = code.split_ascii_whitespace().collect();
        match (section.as_str(), &words[..]) {
            (_, []) | ("", ["?SNDlib", ..]) => {}
            ("", [name, "("] | [name, "(", ")"]) => {
                has_links |= *name == "LINKS";
                (section, depth) =
                    (if words.len() == 2 { name.to_string() } else { String::new() }, 1);
            }
            ("NODES" | "LINKS" | "DEMANDS", [")"]) => section.clear(),
            ("NODES", [id] | [id, "(", ")", ..]) => network.node(id, None)?,
            ("NODES", [id, "(", x, y, ")", ..]) => {
                network.node(id, Some([coordinate(x.trim_end_matches(','))?, coordinate(y)?]))?;
            }
            (
                "LINKS",
                &[
                    id,
                    "(",
                    from,
                    to,
                    ")",
                    capacity,
                    cost,
                    routing,
                    setup,
                    "(",
                    ref modules @ ..,
                    ")",
                ],
            ) if modules.len() % 2 == 0 => {
                let link = Link {
                    installed: module(&[capacity, cost])?,
                    routing_cost: amount(routing)?,
                    setup_cost: amount(setup)?,
                    modules: modules.as_chunks().0.iter().map(module).collect::<Result<_>>()?,
                };
                network.link(id, [from, to], &link, line)?;
            }
            ("DEMANDS", &[_, "(", from, to, ")", unit, value, _]) => {
                network.demand([from, to], amount(unit)?, amount(value)?)?;
            }
            ("" | "NODES" | "LINKS" | "DEMANDS", _) => return Err(misshapen(content, &section)),
            _ => {
                depth =
                    (depth + code.matches('(').count()).saturating_sub(code.matches(')').count());
                if depth == 0 {
                    section.clear();
                }
            }
        }
        Ok(())
    })?;
    if section.is_empty() && has_links {
        return Ok(());
    }
    Err(Error::content(
        "the file is cut off within a section, or before its LINKS; get a fresh copy",
    ))
}

fn module([capacity, cost]: &[&str; 2]) -> Result<Module> {
    Ok(Module { capacity: amount(capacity)?, cost: amount(cost)? })
}

fn misshapen(content: &str, section: &str) -> Error {
    let shape = match section {
        "NODES" => "id ( x y )",
        "LINKS" => "id ( from to ) capacity cost routing_cost setup_cost ( capacity cost … )",
        "DEMANDS" => "id ( from to ) routing_unit value max_path_length",
        _ => "SECTION (",
    };
    Error::content(format!("{} is not of the form \"{shape}\"; correct it", quoted(content)))
}
