//! EPANET's input files, which describe water networks.
//!
//! A section starts with a name such as `[PIPES]`, sections come in any order, and `;` starts a
//! comment. Water runs both ways through a link, but for a pump, a pipe with a check valve, and a
//! valve that regulates pressure (PRV, PSV), which closes against reverse flow.

use ftflow::Edge;

use crate::error::{Error, Result};
use crate::graph::draft::Draft;
use crate::graph::names::Names;
use crate::text::decode::Text;
use crate::text::message::{counted, listed, quoted};
use crate::text::words::quotable_words;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Nodes of this kind.
    Nodes(&'static str),
    Pipes,
    Pumps,
    Valves,
    Status,
    Coordinates,
    Other,
    End,
}

impl Section {
    /// The section that `line` opens, if it opens one.
    fn opened_by(line: &str) -> Option<Self> {
        let (name, _) = line.strip_prefix('[')?.split_once(']')?;
        Some(match &*name.trim().to_ascii_uppercase() {
            "JUNCTIONS" => Self::Nodes("junction"),
            "RESERVOIRS" => Self::Nodes("reservoir"),
            "TANKS" => Self::Nodes("tank"),
            "PIPES" => Self::Pipes,
            "PUMPS" => Self::Pumps,
            "VALVES" => Self::Valves,
            "STATUS" => Self::Status,
            "COORDINATES" => Self::Coordinates,
            "END" => Self::End,
            _ => Self::Other,
        })
    }
}

/// Whether `text` starts like an EPANET file.
pub(crate) fn starts(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with(';'));
    let is_ours = |it| matches!(it, Section::Nodes(_) | Section::Pipes);
    lines.clone().next().and_then(Section::opened_by).is_some()
        && lines.any(|line| Section::opened_by(line).is_some_and(is_ours))
}

pub(crate) fn read(text: &mut Text, draft: &mut Draft) -> Result<()> {
    let mut reader =
        Reader { draft, section: Section::Other, links: Names::default(), later: Vec::new() };
    text.each_line(|line, content| reader.line(line, content))?;
    if let Some(error) = reader.draft.undeclared() {
        return Err(error);
    }
    for (line, section, words) in std::mem::take(&mut reader.later) {
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        reader.refer(section, &words).map_err(|error| error.on_line(line))?;
    }
    if reader.section != Section::End {
        reader.draft.details.note("there is no [END], so the file may be cut off");
    }
    reader.note_closed();
    draft.symmetric = true;
    draft.details.directed = Some(false);
    Ok(())
}

struct Reader<'a> {
    draft: &'a mut Draft,
    section: Section,
    /// By edge: its id.
    links: Names,
    /// The lines about nodes and links that may not have been listed yet.
    later: Vec<(u64, Section, Vec<String>)>,
}

fn too_short(what: &str) -> Error {
    Error::content(format!("the line needs {what}; complete it, or get a fresh copy"))
}

impl Reader<'_> {
    fn line(&mut self, line: u64, content: &str) -> Result<()> {
        if self.section == Section::End {
            return Ok(());
        }
        if let Some(section) = Section::opened_by(content) {
            self.section = section;
            return Ok(());
        }
        /// No line that is read needs more.
        const WORDS: usize = 8;
        let words: Vec<_> =
            quotable_words(content.split(';').next().unwrap_or_default()).take(WORDS).collect();
        let is = |word: &str, name| word.eq_ignore_ascii_case(name);
        match (self.section, &words[..]) {
            (Section::Other | Section::End, _) | (_, []) => Ok(()),
            (Section::Nodes(kind), [id, values @ ..]) => self.node(kind, id, values),
            (Section::Status | Section::Coordinates, _) => {
                self.later.push((
                    line,
                    self.section,
                    words.into_iter().map(String::from).collect(),
                ));
                Ok(())
            }
            (Section::Pipes, &[id, from, to, length, diameter, roughness, ref rest @ ..]) => {
                // The minor loss before the status may be left out.
                let status =
                    rest.iter().find(|word| word.parse::<f64>().is_err()).unwrap_or(&"open");
                if !["open", "closed", "cv"].iter().any(|name| is(status, name)) {
                    let status = quoted(status);
                    return Err(Error::content(format!(
                        "the status {status} is not OPEN, CLOSED or CV"
                    )));
                }
                let values = ["pipe", &status.to_ascii_lowercase(), length, diameter, roughness];
                self.link(id, [from, to], !is(status, "cv"), &values, line)
            }
            (Section::Pipes, _) => {
                Err(too_short("an id, two nodes, a length, a diameter and a roughness"))
            }
            (Section::Pumps, &[id, from, to, ..]) => {
                self.link(id, [from, to], false, &["pump", "open", "0"], line)
            }
            (Section::Pumps, _) => Err(too_short("an id and two nodes")),
            (Section::Valves, &[id, from, to, diameter, kind, ..]) => {
                let values = [&kind.to_ascii_uppercase(), "active", "0", diameter];
                self.link(id, [from, to], !is(kind, "prv") && !is(kind, "psv"), &values, line)
            }
            (Section::Valves, _) => Err(too_short("an id, two nodes, a diameter and a type")),
        }
    }

    fn node(&mut self, kind: &str, id: &str, values: &[&str]) -> Result<()> {
        let node = self.draft.declare(id)?;
        let details = &mut self.draft.details;
        details.sources.extend((kind != "junction").then_some(node));
        let names: &[_] = match kind {
            "junction" => &["elevation", "demand"],
            "reservoir" => &["head"],
            _ => &["elevation"],
        };
        details.node_attributes.set("kind", node, kind)?;
        details.node_attributes.set_all(names, node, values)
    }

    fn link(
        &mut self,
        id: &str,
        ends: [&str; 2],
        two_way: bool,
        values: &[&str],
        line: u64,
    ) -> Result<()> {
        let ends = ends.map(|name| self.draft.node(name));
        let edge = self.draft.edge(ends, two_way, line)?;
        if self.links.intern(id) != edge {
            return Err(Error::content(format!(
                "two links have the id {}; give each its own",
                quoted(id)
            )));
        }
        let attributes = &mut self.draft.details.edge_attributes;
        attributes.set("id", edge, id)?;
        attributes.set_all(&["kind", "status", "length", "diameter", "roughness"], edge, values)
    }

    /// Applies a line of `[STATUS]` or `[COORDINATES]`.
    fn refer(&mut self, section: Section, words: &[&str]) -> Result<()> {
        let details = &mut self.draft.details;
        match (section, words) {
            // EPANET's own editor leaves the places of deleted nodes behind.
            (Section::Coordinates, &[id, x, y, ..]) => (details.names.find(id))
                .map_or(Ok(()), |node| details.node_attributes.set_all(&["x", "y"], node, &[x, y])),
            (Section::Coordinates, _) => Err(too_short("a node and two coordinates")),
            (_, &[id, status]) => {
                let unknown =
                    || Error::content(format!("there is no link {}; correct it", quoted(id)));
                let edge = self.links.find(id).ok_or_else(unknown)?;
                self.set_status(edge, &status.to_ascii_lowercase())
            }
            _ => Err(too_short("one link and its status")),
        }
    }

    /// `status` may also be a valve's setting, or a pump's speed.
    fn set_status(&mut self, edge: Edge, status: &str) -> Result<()> {
        let attributes = &mut self.draft.details.edge_attributes;
        let kind = attributes.exact("kind").and_then(|kinds| kinds.get(edge));
        let status = match (kind, status.parse::<f64>()) {
            (Some("pump"), Ok(0.0)) => "closed",
            (_, Ok(_)) => return Ok(()),
            _ => status,
        };
        // A valve that is held open regulates nothing.
        if status == "open" && matches!(kind, Some("PRV" | "PSV")) {
            self.draft.links.resize(self.draft.ends.len(), false);
            self.draft.links[edge as usize] = true;
        }
        attributes.set("status", edge, status)
    }

    fn note_closed(&mut self) {
        let details = &mut self.draft.details;
        details.edge_attributes.sort();
        let Some(statuses) = details.edge_attributes.exact("status") else { return };
        let closed =
            (0..).zip(self.links.iter()).filter(|&(edge, _)| statuses.get(edge) == Some("closed"));
        let ids: Vec<_> = closed.map(|(_, id)| id).collect();
        if !ids.is_empty() {
            details.note(format!(
                "the graph includes {} that the file has closed at the start, since controls or \
                 crews can open such links: {}; remove any that stay closed",
                counted(ids.len() as u64, "link"),
                listed(ids)
            ));
        }
    }
}
