//! The record of how an index's graph was read: for each flag, the values that agree with it.
//!
//! It is made from what the reader found, not from what the user typed. So `--capacity 3` and
//! `--capacity gbps` give the same record, and their shards merge. A flag that could not have
//! changed the graph, such as `--sheet` for a CSV file, is left out, and any value agrees.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use ftflow::{Edge, Node};

use crate::formats::geojson::BY_GEOMETRY;
use crate::graph::attributes::Attribute;
use crate::graph::details::Layout;
use crate::graph::doubts::ambiguous_name;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::options::{ReadOptions, Reciprocal};
use crate::text::encoding::encoding_called;
use crate::text::number::{Decimal, Notation};
use crate::text::row::needs_guard;
use crate::text::words::folded;

/// By flag: the spellings that agree, the plainest first.
pub(super) type Record = BTreeMap<String, Vec<String>>;

/// The key of a text that is one node's id and another's label.
pub(super) const AMBIGUOUS_NAME: &str = "ambiguous-name";

/// The key of the positions of the file's own sources, if it has several.
pub(super) const SOURCES: &str = "sources";

/// Stands for every encoding that leaves ASCII as it is.
const ASCII: &str = "ASCII";

/// The spelling that only `value` itself has.
pub(super) fn exactly(value: impl std::fmt::Display) -> String {
    format!("={value}")
}

/// The spelling that `heading` shares with all that differ from it in case and punctuation only.
pub(super) fn loosely(heading: &str) -> String {
    format!("~{}", folded(heading))
}

/// The spellings under which `encoding` may be recorded.
pub(super) fn encoding_spellings(encoding: &'static Encoding) -> Vec<String> {
    let ascii = encoding.is_ascii_compatible().then_some(ASCII);
    [encoding.name()].into_iter().chain(ascii).map(exactly).collect()
}

/// The record of `named`, whose risk groups have these `names` and `edges`. There is none unless
/// the graph came from a file. Takes time linear in the graph.
pub(super) fn record(named: &NamedGraph, names: &[String], edges: &[Vec<Edge>]) -> Option<Record> {
    let (details, options) = (&named.details, named.details.options.as_ref()?);
    let layout = details.layout.as_ref();
    let texts = || {
        let labels = details.labels().into_iter().flat_map(Attribute::values);
        details.names.iter().chain(labels).chain(names.iter().map(String::as_str))
    };
    let guarded = matches!(named.format(), Format::Csv | Format::Tsv) && texts().any(needs_guard);
    let (capacity, sources) = (named.capacity_attribute(), named.sources());
    let end = |side: usize| match &details.map {
        Some(map) => {
            let key = map.ends.as_ref().map_or(BY_GEOMETRY, |ends| &ends[side]);
            Some(vec![exactly(key), loosely(key)])
        }
        None => layout.map(|layout| end_spellings(layout, layout.ends[side])),
    };
    let flags = [
        ("format", Some(found_or_given(named.format(), options.format))),
        ("encoding", encodings(named, options, texts().all(str::is_ascii))),
        ("sheet", details.sheet.as_ref().map(|it| vec![exactly(it.trim().to_ascii_lowercase())])),
        (
            "separator",
            layout.filter(|_| named.format() != Format::Xlsx).map(|layout| {
                found_or_given(layout.separator.name(), options.separator.map(|it| it.name()))
            }),
        ),
        (
            "header",
            layout.map(|layout| {
                found_or_given(
                    layout.header.as_ref().is_some_and(|it| !it.commented),
                    options.header,
                )
            }),
        ),
        ("from", end(0)),
        ("to", end(1)),
        ("no-formula-guard", guarded.then(|| vec![exactly(options.no_formula_guard)])),
        ("capacity", capacity.map(|it| attribute_spellings(named, it))),
        ("default-capacity", capacity.and_then(|it| default_capacity(named, it))),
        ("capacity-unit", options.capacity_unit.map(|unit| vec![exactly(unit)])),
        ("reciprocal", details.merged.then(|| vec![exactly(Reciprocal::Merge.name())])),
        (AMBIGUOUS_NAME, ambiguous_name(details).map(|name| vec![name.into()])),
        (SOURCES, (sources.len() > 1).then(|| sources.iter().map(Node::to_string).collect())),
        ("decimal", capacity.and_then(|it| decimal_marks(named, it))),
        ("risk-groups", (!names.is_empty()).then(|| group_spellings(named, names, edges))),
    ];
    Some(flags.into_iter().filter_map(|(flag, values)| Some((flag.into(), values?))).collect())
}

/// A file can overrule a flag, as with a byte-order mark. That flag still gives this graph.
fn found_or_given<T: std::fmt::Display + PartialEq>(found: T, given: Option<T>) -> Vec<String> {
    let overruled = given.filter(|given| *given != found);
    [found].into_iter().chain(overruled).map(exactly).collect()
}

fn encodings(named: &NamedGraph, options: &ReadOptions, ascii: bool) -> Option<Vec<String>> {
    let name =
        |it: &'static Encoding| if ascii && it.is_ascii_compatible() { ASCII } else { it.name() };
    let given = options.encoding.as_ref().and_then(|label| encoding_called(label).ok());
    Some(found_or_given(name(named.details.encoding?), given.map(name)))
}

/// The ways in which `--columns` can name the table's `column`.
fn end_spellings(layout: &Layout, column: usize) -> Vec<String> {
    let mut spellings = Vec::new();
    if let Some(header) = &layout.header {
        let heading = header.get(column);
        // A number is always taken as a position.
        if !heading.is_empty() && heading.parse::<usize>().is_err() {
            let first = header.cells.iter().position(|cell| cell == heading);
            spellings.extend((first == Some(column)).then(|| exactly(heading)));
            spellings.extend(if_alone(heading, header.cells.iter()));
        }
    }
    spellings.push(exactly(column + 1));
    spellings
}

/// The loose spelling of `heading`, unless another of `all` has it too.
fn if_alone<'a>(heading: &str, all: impl Iterator<Item = &'a str>) -> Option<String> {
    let spelling = loosely(heading);
    let alike = all.filter(|other| loosely(other) == spelling).count();
    (alike == 1 && !folded(heading).is_empty()).then_some(spelling)
}

/// The ways in which a flag can name the edge attribute `attribute`.
fn attribute_spellings(named: &NamedGraph, attribute: &Attribute) -> Vec<String> {
    let position = attribute.column.map(|column| (column + 1).to_string());
    // A format's only value answers to both of these names.
    let aliases = ["weight", "capacity"].into_iter().filter(|&it| it != attribute.name());
    let names = [attribute.name()].into_iter().chain(position.as_deref()).chain(aliases);
    let finds_it =
        |name: &&str| named.edge_attribute(name).is_ok_and(|it| it.name == attribute.name);
    let loose = if_alone(attribute.name(), named.edge_attributes().iter().map(Attribute::name));
    names.filter(finds_it).map(exactly).chain(loose).collect()
}

/// The spellings of every attribute that lists exactly these risk groups.
fn group_spellings(named: &NamedGraph, names: &[String], edges: &[Vec<Edge>]) -> Vec<String> {
    let lists_them = |attribute: &&Attribute| {
        // One cell rules out most attributes, without a pass over all edges.
        let cell = edges[0].first().and_then(|&edge| attribute.get(edge));
        cell.is_some_and(|cell| cell.contains(&names[0]) || cell.contains('\\'))
            && named
                .risk_groups(attribute.name())
                .is_ok_and(|it| it.names == names && it.edges == edges)
    };
    let attributes = named.edge_attributes().iter().filter(lists_them);
    attributes.flat_map(|attribute| attribute_spellings(named, attribute)).collect()
}

/// What the edges without a value in `capacities` were given, if there are any.
fn default_capacity(named: &NamedGraph, capacities: &Attribute) -> Option<Vec<String>> {
    named.all_edges().find(|&edge| capacities.filled(edge).is_none())?;
    Some(vec![exactly(named.details.options.as_ref()?.default_capacity?)])
}

/// The decimal marks under which `capacities` read as they did, unless both do.
fn decimal_marks(named: &NamedGraph, capacities: &Attribute) -> Option<Vec<String>> {
    let mut marks = vec![Decimal::Point, Decimal::Comma];
    for edge in named.all_edges() {
        if let Some(text) = capacities.filled(edge).filter(|it| it.parse::<u64>().is_err()) {
            let read = |mark| {
                let notation = Notation { mark: Some(mark), ..named.notation };
                capacities.notation(edge, notation).capacity(text)
            };
            marks.retain(|&mark| read(mark) == Ok(named.graph().capacity(edge)));
        }
    }
    (marks.len() < 2).then(|| marks.into_iter().map(|mark| exactly(mark.name())).collect())
}
