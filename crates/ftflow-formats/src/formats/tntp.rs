//! The road networks of the Transportation Networks collection.
//!
//! Lines such as `<NUMBER OF NODES> 24` come first. Then each row is a one-way link, and ends in
//! `;`. `~` starts a comment, and the last one above the rows holds their headings.

use ftflow::Node;

use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbers, check_count, count};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::message::{counted, quoted};

/// The columns after the two ends, where no comment names them.
const USUAL: [&str; 8] =
    ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

/// Whether `text` starts like a TNTP file.
pub(crate) fn starts(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('~'));
    let key = first.and_then(metadata).map(|(key, _)| key).unwrap_or_default();
    key.starts_with("NUMBER OF ") || key == "FIRST THRU NODE"
}

/// The key, in capitals, and the value of a line such as `<NUMBER OF NODES> 24`.
fn metadata(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.strip_prefix('<')?.split_once('>')?;
    Some((key.trim().to_ascii_uppercase(), value))
}

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let mut reader =
        Reader { draft, header: Header::default(), comment: String::new(), slots: Vec::new() };
    text.each_line(|line, content| reader.line(line, content))?;
    let Header { nodes: Some(nodes), links: Some(links), first_through } = reader.header else {
        return Err(Error::content(
            "there is no <NUMBER OF NODES> or no <NUMBER OF LINKS>; give the network's file, which \
             ends in _net.tntp",
        ));
    };
    check_count(links, draft.ends.len() as u64, "links")?;
    draft.details.directed = Some(true);
    if first_through > 1 {
        draft.details.note(format!(
            "the nodes below {first_through} are zones, which traffic may not pass through; ftflow \
             lets it, so flows may be too high. To bar them, remove the links out of all zones \
             but the sources"
        ));
    }
    let ends = draft.ends.as_flattened_mut();
    if ends.iter().all(|&number| (1..=nodes).contains(&number.into())) {
        ends.iter_mut().for_each(|number| *number -= 1);
        let mut numbers = Numbers::default();
        numbers.count = nodes;
        return numbers.finish(1, text.bytes.given, job, draft);
    }
    // Some networks keep the numbers of the model that they came from.
    ends.iter_mut().for_each(|number| *number = draft.details.names.intern_number(*number));
    let found = draft.details.names.len() as u64;
    if found != nodes {
        draft
            .details
            .note(format!("the header has {}, but the links join {found}", counted(nodes, "node")));
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Header {
    nodes: Option<u64>,
    links: Option<u64>,
    first_through: u64,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    header: Header,
    /// The last comment above the rows.
    comment: String,
    /// The attribute of each column after the ends.
    slots: Vec<usize>,
}

impl Reader<'_> {
    fn line(&mut self, line: u64, content: &str) -> Result<()> {
        if let Some((key, value)) = metadata(content) {
            let number = |what| count(value.split_whitespace().next(), what);
            match key.as_str() {
                _ if !self.draft.ends.is_empty() => return Err(Error::several_graphs()),
                "NUMBER OF NODES" => self.header.nodes = Some(number("nodes")?),
                "NUMBER OF LINKS" => self.header.links = Some(number("links")?),
                "FIRST THRU NODE" => self.header.first_through = number("the first thru node")?,
                "TOTAL OD FLOW" => {
                    return Err(Error::content(
                        "this is a table of trips; give the _net.tntp file",
                    ));
                }
                _ => {}
            }
            return Ok(());
        }
        let (row, comment) = content.split_once('~').unwrap_or((content, ""));
        let cells: Vec<_> = row.split([' ', '\t', ';']).filter(|cell| !cell.is_empty()).collect();
        match cells[..] {
            [] if self.draft.ends.is_empty() && !comment.is_empty() => {
                self.comment = comment.into()
            }
            [] => {}
            [from, to, ref values @ ..] => self.link([from, to], values, line)?,
            _ => {
                return Err(Error::content(
                    "the link lacks its second end; the file may be cut off",
                ));
            }
        }
        Ok(())
    }

    fn link(&mut self, ends: [&str; 2], values: &[&str], line: u64) -> Result<()> {
        let [from, to] = ends.map(|end| {
            let wrong =
                || Error::content(format!("{} is not a node number; correct it", quoted(end)));
            end.parse::<Node>().map_err(|_| wrong())
        });
        if self.draft.ends.is_empty() {
            let attributes = &mut self.draft.details.edge_attributes;
            let headings = headings(&self.comment, values.len());
            self.slots =
                headings.iter().map(|it| attributes.fresh_slot(it)).collect::<Result<_>>()?;
        }
        if values.len() != self.slots.len() {
            return Err(Error::content(format!(
                "the link has {}, but the first has {}; complete it, or get a fresh copy",
                counted(values.len() as u64, "value"),
                self.slots.len()
            )));
        }
        let edge = self.draft.edge([from?, to?], false, line)?;
        for (&slot, value) in self.slots.iter().zip(values) {
            self.draft.details.edge_attributes.list[slot].set(edge, value);
        }
        Ok(())
    }
}

/// The names of the `count` columns after the ends: `Capacity (veh/h)` gives `capacity`.
fn headings(comment: &str, count: usize) -> Vec<String> {
    let plain = |heading: &str| {
        let words = heading.split('(').next().unwrap_or(heading).split_whitespace();
        words.collect::<Vec<_>>().join("_").to_lowercase()
    };
    let split = |marks: &[char]| -> Vec<String> {
        comment.split(marks).map(plain).filter(|heading| !heading.is_empty()).skip(2).collect()
    };
    let usual = |at: usize| USUAL.get(at).map_or(format!("column{}", at + 3), |&name| name.into());
    let stated = [split(&['\t', ';']), split(&['\t', ';', ' '])].into_iter();
    let mut fitting =
        stated.filter(|it| it.len() == count && it.iter().any(|it| USUAL.contains(&&**it)));
    fitting.next().unwrap_or_else(|| (0..count).map(usual).collect())
}
