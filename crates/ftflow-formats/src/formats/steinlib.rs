//! Steiner tree instances: SteinLib's STP format, and the part of it that PACE 2018 uses.
//!
//! A file is a list of sections, each from `SECTION name` to `END`, and closes with `EOF`. Key
//! words may be in any case, and `#` starts a comment.

use ftflow::Node;

use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbers, check_count, count};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::message::quoted;

/// The first word of a SteinLib file. PACE files lack it.
const MAGIC: &str = "33d32945";

/// Whether `text` starts like a Steiner tree instance.
pub(crate) fn starts(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let first = lines.next().unwrap_or_default().to_ascii_lowercase();
    match first.split_ascii_whitespace().collect::<Vec<_>>()[..] {
        [MAGIC, _, _, ..] => true,
        ["section", "graph" | "comment" | "comments"] => lines.any(|it| {
            it.eq_ignore_ascii_case("end")
                || it.get(..6).is_some_and(|it| it.eq_ignore_ascii_case("nodes "))
        }),
        _ => false,
    }
}

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader {
        draft,
        numbers: Numbers::default(),
        section: None,
        edges: None,
        terminals: None,
        root: None,
        ended: false,
    };
    text.each_line(|line, content| reader.line(line, content))?;
    let Reader { numbers, section, edges, terminals, root, ended, .. } = reader;
    // Some published files lack the EOF, which is harmless once the terminals are complete.
    if section.is_some() || !(ended || terminals.is_some()) {
        return Err(Error::content("the file is cut off before its END and EOF; get a fresh copy"));
    }
    let edges = edges.ok_or_else(|| {
        Error::content("there is no SECTION Graph with a line such as \"Edges 5\"; add one")
    })?;
    check_count(edges, draft.ends.len() as u64, "edges")?;
    let details = &mut draft.details;
    let found = details.terminals.len() as u64;
    // Files differ in whether they count the root.
    if let Some(promised) = terminals.filter(|&it| root.is_none() || it != found + 1) {
        check_count(promised, found, "terminals")?;
    }
    details.sources.extend(root.or(details.terminals.first().copied()));
    details.terminals.extend(root.filter(|root| !details.terminals.contains(root)));
    details.directed = Some(draft.links.is_empty() && edges > 0);
    draft.symmetric = true;
    numbers.finish(1, text.bytes.given, job, draft)
}

#[derive(Clone, Copy)]
enum Section {
    Graph,
    Terminals,
    Coordinates,
    Other,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    numbers: Numbers,
    section: Option<Section>,
    /// How many edges and arcs, and how many terminals, the file promises.
    edges: Option<u64>,
    terminals: Option<u64>,
    root: Option<Node>,
    ended: bool,
}

impl Reader<'_> {
    fn line(&mut self, line: u64, content: &str) -> Result<()> {
        let mut words = content.split('#').next().unwrap_or_default().split_ascii_whitespace();
        let Some(key) = words.next().map(str::to_ascii_lowercase) else { return Ok(()) };
        let details = &mut self.draft.details;
        match (self.section, key.as_str()) {
            (None, MAGIC | "section") if self.ended => return Err(Error::several_graphs()),
            (None, _) if self.ended => {}
            (None, MAGIC) => {}
            (None, "eof") => self.ended = true,
            (None, "section") => self.open(words.next().unwrap_or_default())?,
            (Some(_), "end") => self.section = None,
            (Some(_), "section") => {
                return Err(Error::content("the section before this one lacks its END; add it"));
            }
            (Some(Section::Other), _) => {}
            (Some(Section::Graph), "nodes") if self.numbers.count == 0 => {
                self.numbers.count = count(words.next(), "nodes")?;
            }
            (Some(Section::Graph), "edges" | "arcs") => {
                *self.edges.get_or_insert(0) += count(words.next(), "edges")?;
            }
            (Some(Section::Graph), "e" | "a") => {
                let ends = [self.numbers.node(words.next())?, self.numbers.node(words.next())?];
                let weight = words.next().ok_or_else(|| {
                    Error::content("the edge lacks its weight; the line may be cut off")
                })?;
                let edge = self.draft.edge(ends, key == "e", line)?;
                self.draft.details.edge_attributes.set("weight", edge, weight)?;
            }
            (Some(Section::Terminals), "terminals") => {
                self.terminals = Some(count(words.next(), "terminals")?);
            }
            (Some(Section::Terminals), "root" | "rootp") => {
                self.root = Some(self.numbers.node(words.next())?);
            }
            (Some(Section::Terminals), "t" | "tp") => {
                let node = self.numbers.node(words.next())?;
                details.terminals.push(node);
                if let Some(prize) = words.next() {
                    details.node_attributes.set("prize", node, prize)?;
                    details.note("the terminals' prizes are not used: every terminal is a target");
                }
            }
            (Some(Section::Coordinates), _) if key.bytes().all(|byte| byte == b'd') => {
                let node = self.numbers.node(words.next())?;
                for (axis, value) in ["x", "y", "z"].into_iter().zip(words) {
                    details.node_attributes.set(axis, node, value)?;
                }
            }
            _ => {
                return Err(Error::content(format!(
                    "{} is not a line of a Steiner tree instance here; correct or remove it",
                    quoted(content)
                )));
            }
        }
        Ok(())
    }

    fn open(&mut self, name: &str) -> Result<()> {
        self.section = Some(match name.to_ascii_lowercase().as_str() {
            "graph" if self.edges.is_some() => return Err(Error::several_graphs()),
            "graph" => Section::Graph,
            "terminals" => Section::Terminals,
            "coordinates" => Section::Coordinates,
            // PACE's "Tree Decomposition" is a hint for solvers.
            "comment" | "comments" | "drawing" | "tree" => Section::Other,
            _ => {
                self.draft.details.note(format!("the section {} is not used", quoted(name)));
                Section::Other
            }
        });
        Ok(())
    }
}
