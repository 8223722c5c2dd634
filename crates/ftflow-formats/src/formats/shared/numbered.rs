//! What the formats share whose nodes are the numbers 1 to n.
//!
//! Other names travel in comments, `ftflow-name 3 "Oslo"`, which other programs skip.

use std::io::{self, Write};

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::formats::shared::document::Document;
use crate::formats::shared::job::Job;
use crate::graph::attributes::{Attribute, Kind};
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::named::Direction;
use crate::limits;
use crate::text::message::quoted;
use crate::text::number::{UNLIMITED, is_infinity, is_real, plain_number};

const NAME_MARK: &str = "ftflow-name ";

/// A count in a header.
pub(crate) fn count(word: Option<&str>, what: &str) -> Result<u64> {
    let word =
        word.ok_or_else(|| Error::content(format!("the header lacks the number of {what}")))?;
    word.parse().ok().filter(|&count| count <= limits::COUNT as u64).ok_or_else(|| {
        let (word, most) = (quoted(word), limits::COUNT);
        Error::content(format!(
            "the number of {what} is {word}, not a whole number within the limit of {most}"
        ))
    })
}

/// Fails unless as many `things` were found as the header promised.
pub(crate) fn check_count(promised: u64, found: u64, things: &str) -> Result<()> {
    if promised == found {
        return Ok(());
    }
    let cure = if found < promised { "the file may be cut off" } else { "correct the header" };
    Err(Error::content(format!(
        "the header promises {promised} {things}, but the file has {found}; {cure}"
    )))
}

/// Reads node numbers. The count that a header claims sizes nothing until the file has ended.
#[derive(Default)]
pub(crate) struct Numbers {
    pub count: u64,
    names: Attribute,
}

impl Numbers {
    /// The node that `word` numbers from 1.
    #[inline]
    pub fn node(&self, word: Option<&str>) -> Result<Node> {
        let word = word
            .ok_or_else(|| Error::content("a node number is missing; the line may be cut off"))?;
        let number = word.parse::<Node>().ok().filter(|&it| (1..=self.count).contains(&it.into()));
        number.map(|number| number - 1).ok_or_else(|| {
            Error::content(format!(
                "{} is not a node number from 1 to {}",
                quoted(word),
                self.count
            ))
        })
    }

    /// Takes the name in a comment, if it has one. `text` is what follows the comment's mark.
    pub fn comment(&mut self, text: &str) {
        let named = || {
            let (number, name) = text.trim_start().strip_prefix(NAME_MARK)?.split_once(' ')?;
            Some((
                number.parse::<Node>().ok()?.checked_sub(1)?,
                serde_json::from_str::<String>(name).ok()?,
            ))
        };
        if let Some((node, name)) = named() {
            self.names.set(node, &name);
        }
    }

    /// Makes the nodes, numbered from `first`, for a file of `bytes`.
    pub fn finish(mut self, first: u32, bytes: u64, job: &Job, draft: &mut Draft) -> Result<()> {
        let known = job.whole.map_or(0, |whole| whole.graph().node_count() as u64);
        let (count, most) = (self.count, limits::implied(bytes).max(known));
        if count > most {
            return Err(Error::content(format!(
                "the header claims {count} nodes, past the limit of {most} for a file of this size"
            )));
        }
        for number in first..first + count as u32 {
            draft.details.names.intern_number(number);
        }
        self.names.sort();
        if self.names.is_empty() { Ok(()) } else { draft.rename(&self.names) }
    }
}

/// The numbers under which a graph's nodes are written.
pub(crate) struct Numbering<'a> {
    document: &'a Document<'a>,
    /// Whether the names are the numbers 1 to n already, in some order.
    pub own: bool,
    /// The edge attribute to write as the format's one value.
    values: Option<&'a Attribute>,
}

impl<'a> Numbering<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        let (named, count) = (document.named, document.graph.node_count() as u32);
        let in_range =
            |name| plain_number(name).is_some_and(|number| (1..=count).contains(&number));
        let attributes = &named.details.edge_attributes;
        let only = attributes.list.first().filter(|_| attributes.list.len() == 1);
        let numeric = |it: &&Attribute| {
            let number = |edge| it.get(edge).is_some_and(|it| is_real(it) || is_infinity(it));
            !it.is_empty() && document.edges().all(number)
        };
        let likely = [attributes.find("weight"), attributes.find("capacity"), only];
        let values =
            named.capacity_attribute().or_else(|| likely.into_iter().flatten().find(numeric));
        Self { document, own: named.details.names.iter().all(in_range), values }
    }

    pub fn number(&self, node: Node) -> u32 {
        let own = self.own.then(|| plain_number(self.document.named.name(node))).flatten();
        own.unwrap_or(node + 1)
    }

    pub fn ends(&self, edge: Edge) -> [u32; 2] {
        <[Node; 2]>::from(self.document.graph.ends(edge)).map(|node| self.number(node))
    }

    /// Whether the values are the capacities in use.
    pub fn has_capacities(&self) -> bool {
        self.document.named.capacity_attribute().is_some()
    }

    /// What the values are, if there are any.
    pub fn kind(&self) -> Option<Kind> {
        let whole = |it: &Attribute| {
            if self.has_capacities() {
                return self.document.named.notation.unit.is_none() && !self.has_unlimited();
            }
            it.values().all(|it| it.parse::<i64>().is_ok())
        };
        self.values.map(|values| if whole(values) { Kind::Integer } else { Kind::Real })
    }

    /// The value of `edge` with a space before it, or nothing.
    pub fn value(&self, edge: Edge) -> String {
        if self.has_capacities() {
            return format!(" {}", self.capacity(edge));
        }
        self.values.and_then(|values| values.get(edge)).map_or(String::new(), |it| format!(" {it}"))
    }

    /// The capacity of `edge` in the unit of its file, so that the same options read it back.
    fn capacity(&self, edge: Edge) -> String {
        let named = self.document.named;
        let as_in_file = || {
            let (values, options) = (self.values?, named.details.options.as_ref()?);
            named.notation.unit?;
            match values.filled(edge) {
                Some(text) => Some(values.notation(edge, named.notation).plain(text).ok()?.into()),
                None => Some(options.default_capacity?.to_string()),
            }
        };
        match named.graph().capacity(edge) {
            UNLIMITED => "inf".into(),
            capacity => as_in_file().unwrap_or_else(|| capacity.to_string()),
        }
    }

    fn has_unlimited(&self) -> bool {
        self.document.edges().any(|edge| self.document.graph.capacity(edge) == UNLIMITED)
    }

    /// Stops writing values, unless they are the capacities in use or fit `test`.
    pub fn restrict(&mut self, test: impl Fn(&Attribute) -> bool) {
        self.values = self.values.filter(|values| self.has_capacities() || test(values));
    }

    /// Writes the names as comments that start with `mark`, unless they are the numbers.
    pub fn write_names(&self, out: &mut dyn Write, mark: char) -> io::Result<()> {
        for node in self.document.nodes().filter(|_| !self.own) {
            let name = serde_json::Value::from(self.document.named.name(node));
            writeln!(out, "{mark} {NAME_MARK}{} {name}", node + 1)?;
        }
        Ok(())
    }

    /// What is lost, given the attributes that were `written` beside the values.
    pub fn notes(&self, written: impl Fn(&Attribute) -> bool) -> Vec<String> {
        let (document, format) = (self.document, self.document.format);
        let lost = |it: &&Attribute| {
            !written(it) && self.values.is_none_or(|values| !std::ptr::eq(values, *it))
        };
        let renamed = format!(
            "{format} files number their nodes; the names are in comments, which only ftflow reads"
        );
        let one_way = format!(
            "{format} files cannot mix links with one-way edges; the links were written as one-way"
        );
        let notes = [
            (!self.own).then_some(renamed),
            (format == Format::Dimacs && self.has_unlimited()).then(|| {
                "a capacity without a limit is written inf, which only ftflow reads".into()
            }),
            (document.direction == Direction::Mixed && format != Format::Pajek).then_some(one_way),
            document.lost("node", document.named.node_attributes().iter().filter(lost)),
            document.lost("edge", document.edge_attributes().filter(lost)),
        ];
        notes.into_iter().flatten().collect()
    }
}
