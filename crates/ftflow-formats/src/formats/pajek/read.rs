//! Reading Pajek.

use ftflow::Node;

use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbers, check_count, count};
use crate::graph::attributes::Attributes;
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::entities;
use crate::text::message::quoted;
use crate::text::number::{is_unlimited, looks_numeric};
use crate::text::words::quotable_words;

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader {
        draft,
        numbers: Numbers::default(),
        section: Section::Title,
        first_mode: None,
        listed: 0,
        relation: None,
        has_vertices: false,
    };
    text.each_line(|line, content| reader.line(line, content))?;
    reader.end_section()?;
    match reader.section {
        _ if !reader.has_vertices => {
            return Err(Error::content(
                "there is no *Vertices line; if this is not Pajek, pass --format",
            ));
        }
        Section::Vertices if reader.listed > 0 => {
            check_count(reader.numbers.count, reader.listed, "vertices")?
        }
        _ => {}
    }
    let numbers = reader.numbers;
    if draft.details.edge_attributes.exact("weight").is_some() {
        draft.details.edge_attributes.get_or_add("weight")?.default = Some("1".into());
    }
    numbers.finish(1, text.bytes.given, job, draft)
}

#[derive(Clone, Copy)]
enum Section {
    /// Whatever stands before `*Vertices`.
    Title,
    Vertices,
    Pairs {
        links: bool,
    },
    Lists {
        links: bool,
    },
    Matrix {
        entries: u64,
    },
    /// A partition, vector or the like in a project file.
    Other,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    numbers: Numbers,
    section: Section,
    /// In a two-mode network, the number of nodes of the first mode.
    first_mode: Option<u64>,
    /// How many vertices have a line.
    listed: u64,
    /// The name or number of the section's relation.
    relation: Option<String>,
    /// Whether the network's own `*Vertices` has been read. A partition has such a line too.
    has_vertices: bool,
}

fn is_number(word: &&str) -> bool {
    word.parse::<f64>().is_ok()
}

/// Stores pairs such as `c Blue`.
fn parameters<'w>(
    mut words: impl Iterator<Item = &'w str>,
    attributes: &mut Attributes,
    row: u32,
) -> Result<()> {
    while let (Some(name), Some(value)) = (words.next(), words.next()) {
        let attribute = attributes.get_or_add(name)?;
        attribute.native = true;
        attribute.set(row, &entities::decode(value));
    }
    Ok(())
}

impl Reader<'_> {
    fn line(&mut self, line: u64, content: &str) -> Result<()> {
        if let Some(comment) = content.strip_prefix('%') {
            self.numbers.comment(comment);
            return Ok(());
        }
        if let Some(heading) = content.strip_prefix('*') {
            return self.heading(heading);
        }
        let mut words = quotable_words(content).peekable();
        match self.section {
            _ if content.is_empty() => Ok(()),
            Section::Title | Section::Other => Ok(()),
            Section::Vertices => {
                let node = self.numbers.node(words.next())?;
                self.listed += 1;
                let attributes = &mut self.draft.details.node_attributes;
                if let Some(label) = words.next() {
                    attributes.set("label", node, &entities::decode(label))?;
                }
                for axis in ["x", "y", "z"] {
                    words.next_if(is_number).map_or(Ok(()), |at| attributes.set(axis, node, at))?;
                }
                if let Some(shape) = words.next_if(|word| SHAPES.contains(word)) {
                    attributes.set("shape", node, shape)?;
                }
                parameters(words.filter(|word| !word.starts_with('[')), attributes, node)
            }
            Section::Pairs { links } => {
                let relation = words.next_if(|word| word.ends_with(':'));
                let ends = [self.end(words.next())?, self.end(words.next())?];
                // Parameters come in pairs, so an odd word is a value, even one such as NA.
                let rest = quotable_words(content).skip(2 + usize::from(relation.is_some()));
                let odd = || rest.filter(|word| !word.starts_with('[')).count() % 2 == 1;
                let is_value = |word: &&str| {
                    looks_numeric(word) || is_unlimited(word) || (!word.starts_with('[') && odd())
                };
                let weight = words.next_if(is_value);
                let edge = self.edge(ends, links, weight, line)?;
                let attributes = &mut self.draft.details.edge_attributes;
                relation.map_or(Ok(()), |it| {
                    attributes.set("relation", edge, it.trim_end_matches(':'))
                })?;
                parameters(words.filter(|word| !word.starts_with('[')), attributes, edge)
            }
            Section::Lists { links } => {
                let from = self.end(words.next())?;
                words.try_for_each(|word| {
                    // A minus stands for a negative tie.
                    let to = self.end(Some(word))?;
                    self.edge([from, to], links, word.starts_with('-').then_some("-1"), line)
                        .map(drop)
                })
            }
            Section::Matrix { .. } => words.try_for_each(|word| self.entry(word, line)),
        }
    }

    /// The end of a line. Pajek ignores a minus before its number.
    fn end(&self, word: Option<&str>) -> Result<Node> {
        self.numbers.node(word.map(|word| word.strip_prefix('-').unwrap_or(word)))
    }

    fn edge(
        &mut self,
        ends: [Node; 2],
        link: bool,
        weight: Option<&str>,
        line: u64,
    ) -> Result<u32> {
        let edge = self.draft.edge(ends, link, line)?;
        for (name, value) in [("weight", weight), ("relation", self.relation.as_deref())] {
            value.map_or(Ok(()), |value| {
                self.draft.details.edge_attributes.set(name, edge, value)
            })?;
        }
        Ok(edge)
    }

    /// The rows of a matrix, its columns, and the node of its first column.
    fn shape(&self) -> (u64, u64, u64) {
        let count = self.numbers.count;
        self.first_mode.map_or((count, count, 0), |first| (first, count - first, first))
    }

    fn entry(&mut self, word: &str, line: u64) -> Result<()> {
        let (rows, columns, offset) = self.shape();
        let Section::Matrix { entries } = &mut self.section else { return Ok(()) };
        let at = *entries;
        *entries += 1;
        let value = word
            .parse::<f64>()
            .map_err(|_| Error::content(format!("{} is not a number", quoted(word))))?;
        if value != 0.0 && at < rows * columns {
            let ends = [at / columns, offset + at % columns].map(|node| node as Node);
            self.edge(ends, self.first_mode.is_some(), Some(word), line)?;
        }
        Ok(())
    }

    fn end_section(&self) -> Result<()> {
        let (rows, columns, _) = self.shape();
        match self.section {
            Section::Matrix { entries } => check_count(rows * columns, entries, "matrix entries"),
            _ => Ok(()),
        }
    }

    fn heading(&mut self, heading: &str) -> Result<()> {
        self.end_section()?;
        let mut words = quotable_words(heading).peekable();
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        self.section = match (name.as_str(), self.section) {
            ("network" | "description", _) if !self.has_vertices => Section::Title,
            ("partition" | "vector" | "permutation" | "cluster" | "hierarchy", _)
            | ("vertices", Section::Other) => Section::Other,
            ("vertices", Section::Title) => {
                self.has_vertices = true;
                self.numbers.count = count(words.next(), "vertices")?;
                let first = words.next().and_then(|word| word.parse().ok());
                self.first_mode = first.filter(|&first| (1..self.numbers.count).contains(&first));
                Section::Vertices
            }
            ("network" | "vertices", _) => return Err(Error::several_graphs()),
            _ if !self.has_vertices => {
                return Err(Error::content("the line *Vertices must come first"));
            }
            ("arcs" | "edges", _) => Section::Pairs { links: name == "edges" },
            ("arcslist" | "edgeslist", _) => Section::Lists { links: name == "edgeslist" },
            ("matrix", _) => Section::Matrix { entries: 0 },
            _ => return Err(Error::content(format!("Pajek has no section {}", quoted(&name)))),
        };
        let relation = words.next_if(|word| word.starts_with(':'));
        // Cut short, since it is copied to every edge.
        self.relation =
            relation.map(|number| words.next().unwrap_or(&number[1..]).chars().take(64).collect());
        match self.section {
            Section::Pairs { links } | Section::Lists { links } => {
                self.draft.details.directed = Some(!links);
                self.draft.mirrored = false;
            }
            Section::Matrix { .. } => {
                self.draft.details.directed = Some(true);
                self.draft.mirrored |= self.draft.ends.is_empty();
            }
            _ => {}
        }
        Ok(())
    }
}
