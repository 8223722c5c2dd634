//! The DIMACS formats for maximum flow, shortest paths and undirected graphs.

use std::io::Write;

use crate::error::{Error, Result};
use crate::formats::shared::document::Document;
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbering, Numbers, check_count, count};
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::named::Direction;
use crate::graph::reciprocal::reciprocal_pairs;
use crate::text::decode::Text;
use crate::text::message::quoted;

/// The undirected problems; the last are those of the PACE challenges.
const UNDIRECTED: [&str; 8] = ["edge", "edges", "col", "clq", "tw", "td", "ds", "cep"];

/// Whether `word` names a DIMACS problem, readable or not.
pub(crate) fn is_problem(word: &str) -> bool {
    ["max", "sp", "min", "asn", "cnf"]
        .iter()
        .chain(&UNDIRECTED)
        .any(|it| it.eq_ignore_ascii_case(word))
}

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let mut reader = Reader {
        draft,
        numbers: Numbers::default(),
        problem: None,
        edges: 0,
        zero: false,
        last: false,
    };
    text.each_line(|line, content| reader.line(line, content))?;
    let Reader { numbers, problem, edges, zero, .. } = reader;
    problem.ok_or_else(|| {
        Error::content(
            "there is no problem line, such as \"p max 4 5\"; if this is not DIMACS, pass --format",
        )
    })?;
    // A file that lists each link from both ends may count it once or twice.
    let found = draft.ends.len() as u64;
    let halved = || reciprocal_pairs(&draft.ends, &draft.links, |_| 1.0).len() as u64 == edges;
    if found != 2 * edges || !halved() {
        check_count(edges, found, "edges")?;
    }
    let first = u32::from(!zero);
    let details = &mut draft.details;
    let nodes = draft
        .ends
        .as_flattened_mut()
        .iter_mut()
        .chain(&mut details.sources)
        .chain(&mut details.sink);
    nodes.for_each(|node| *node -= first);
    if zero {
        details.choices.push(("numbering", "from 0".into()));
    }
    numbers.finish(first, text.bytes.given, job, draft)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Problem {
    Flow,
    Paths,
    Undirected,
}

struct Reader<'a> {
    draft: &'a mut Draft,
    numbers: Numbers,
    problem: Option<Problem>,
    edges: u64,
    /// Whether the numbers 0 and n have been seen. Some files count from 0.
    zero: bool,
    last: bool,
}

impl Reader<'_> {
    /// A node's number as the file has it.
    fn number(&mut self, word: Option<&str>) -> Result<u32> {
        let is_zero = word == Some("0") && self.numbers.count > 0;
        let number = if is_zero { 0 } else { self.numbers.node(word)? + 1 };
        self.zero |= is_zero;
        self.last |= u64::from(number) == self.numbers.count;
        if self.zero && self.last {
            let count = self.numbers.count;
            return Err(Error::content(format!(
                "the file numbers nodes from 0 to {count}, but the header has only {count}"
            )));
        }
        Ok(number)
    }

    fn line(&mut self, line: u64, content: &str) -> Result<()> {
        if let Some(comment) = content.strip_prefix(['c', '#', '%']) {
            self.numbers.comment(comment);
            return Ok(());
        }
        let mut words = content.split_ascii_whitespace().peekable();
        let Some(&first) = words.peek() else { return Ok(()) };
        let bare = first.starts_with(|c: char| c.is_ascii_digit());
        words.next_if(|_| !bare);
        match (first, self.problem) {
            ("p", None) => self.header(words),
            ("p", Some(_)) => Err(Error::several_graphs()),
            (_, None) => Err(Error::content(
                "the problem line, such as \"p max 4 5\", must come first; if this is not DIMACS, pass --format",
            )),
            ("n", Some(Problem::Flow)) => {
                let node = self.number(words.next())?;
                let details = &mut self.draft.details;
                match words.next() {
                    Some("s") if details.sources.is_empty() => details.sources.push(node),
                    Some("t") if details.sink.is_none() => details.sink = Some(node),
                    Some("s") => return Err(Error::content("a second source is named")),
                    Some("t") => return Err(Error::content("a second sink is named")),
                    _ => return Err(Error::content("a node line must end in s or t")),
                }
                Ok(())
            }
            ("n" | "v" | "d" | "x", Some(Problem::Undirected)) => Ok(()),
            (_, Some(problem))
                if first == "a" || (problem == Problem::Undirected && (bare || first == "e")) =>
            {
                let ends = [self.number(words.next())?, self.number(words.next())?];
                let edge =
                    self.draft.edge(ends, problem == Problem::Undirected && first != "a", line)?;
                match words.next() {
                    Some(value) => {
                        let name = if problem == Problem::Flow { "capacity" } else { "weight" };
                        self.draft.details.edge_attributes.set(name, edge, value)
                    }
                    None if problem == Problem::Undirected => Ok(()),
                    None => Err(Error::content("the arc lacks its value; the line may be cut off")),
                }
            }
            _ => Err(Error::content(format!(
                "{} is not a line of this kind of DIMACS file",
                quoted(content)
            ))),
        }
    }

    fn header<'w>(&mut self, mut words: impl Iterator<Item = &'w str>) -> Result<()> {
        let kind = words.next().unwrap_or_default().to_ascii_lowercase();
        let problem = match kind.as_str() {
            "max" => Problem::Flow,
            "sp" => Problem::Paths,
            kind if UNDIRECTED.contains(&kind) => Problem::Undirected,
            kind => {
                return Err(Error::content(format!(
                    "the problem {} cannot be read; max, sp and edge can",
                    quoted(kind)
                )));
            }
        };
        self.numbers.count = count(words.next(), "nodes")?;
        self.edges = count(words.next(), "edges")?;
        self.problem = Some(problem);
        self.draft.symmetric = problem == Problem::Undirected;
        self.draft.mirrored = problem == Problem::Undirected;
        let details = &mut self.draft.details;
        details.directed = Some(problem != Problem::Undirected);
        details.capacity = (problem == Problem::Flow).then(|| "capacity".into());
        details.choices.push(("problem", kind));
        Ok(())
    }
}

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, mut numbering) = (document.named, Numbering::new(document));
    let undirected = document.direction == Direction::Undirected;
    let was_paths = named.format() == Format::Dimacs && !numbering.has_capacities();
    let paths = document.extension == "gr" || (was_paths && document.extension != "max");
    let problem = if undirected {
        "edge"
    } else if paths {
        "sp"
    } else {
        "max"
    };
    // The values of a flow problem are read as capacities, so nothing else may stand there.
    numbering.restrict(|_| problem == "sp" || (undirected && named.format() == Format::Dimacs));
    let (nodes, edges) = (document.graph.node_count(), document.edges().count());
    writeln!(out, "p {problem} {nodes} {edges}")?;
    if problem == "max" {
        let source = document.options.source.or(named.source()).filter(|&it| (it as usize) < nodes);
        let sink = named.sink().filter(|&sink| Some(sink) != source);
        for (node, role) in [(source, 's'), (sink, 't')] {
            node.map_or(Ok(()), |node| writeln!(out, "n {} {role}", numbering.number(node)))?;
        }
    }
    numbering.write_names(out, 'c')?;
    // A link and its reverse would be read as one.
    let sorted = undirected && document.has_parallel_edges();
    for edge in document.edges() {
        let ([from, to], value) = (numbering.ends(edge), numbering.value(edge));
        let [from, to] = if sorted { [from.min(to), from.max(to)] } else { [from, to] };
        let value = if value.is_empty() && !undirected { " 1" } else { &value };
        writeln!(out, "{} {from} {to}{value}", if undirected { 'e' } else { 'a' })?;
    }
    Ok(numbering.notes(|_| false))
}
