//! Which properties name the ends of a line, and where those ends lie.

use foldhash::HashMap;
use ftflow::Node;

use super::feature::{Feature, Shape};
use super::geometry::{Point, Spot, length, spot};
use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::table::end_columns;
use crate::graph::names::Names;
use crate::limits;
use crate::text::message::{listed, quoted};
use crate::text::row::Row;
use crate::text::words::find_heading;

/// What `--columns` takes twice, to join lines by their end points whatever their properties say.
pub(crate) const BY_GEOMETRY: &str = "geometry";

/// The keys of the properties that name a line's ends. `None` if its end points must do.
pub(super) fn end_keys(features: &[Feature], job: &Job) -> Result<Option<[String; 2]>> {
    let mut keys = Names::default();
    for feature in features.iter().filter(|it| matches!(it.shape, Shape::Lines(_) | Shape::None)) {
        for (key, _) in feature.properties.0.iter().filter(|(_, value)| *value != "null") {
            limits::check_attributes(keys.intern(key) as usize)?;
        }
    }
    let has_all = |ends: &[String; 2]| ends.iter().all(|key| keys.find(key).is_some());
    // A subgraph's nodes are named as its graph's are.
    if let Some(map) = job.whole.and_then(|whole| whole.details.map.as_ref())
        && map.ends.as_ref().is_none_or(has_all)
    {
        return Ok(map.ends.clone());
    }
    let pair = |columns: [usize; 2]| Some(columns.map(|at| keys.get(at as u32).to_owned()));
    if let Some(columns) = job.options.columns.as_ref().filter(|_| job.whole.is_none()) {
        if columns.iter().all(|name| name == BY_GEOMETRY) {
            return Ok(None);
        }
        let [from, to] = columns.each_ref().map(|name| {
            find_heading(name, keys.iter()).ok_or_else(|| {
                let (name, keys) = (quoted(name), listed(keys.iter()));
                Error::content(format!(
                    "--columns names {name}, which is not among the properties {keys}"
                ))
            })
        });
        return Ok(pair([from?, to?]));
    }
    let own = ["source", "target"].map(String::from);
    if has_all(&own) {
        return Ok(Some(own));
    }
    let mut headings = Row::default();
    keys.iter().for_each(|key| headings.cells.push(key));
    match end_columns(&headings).map(|(_, pairs)| pairs).as_deref() {
        None => Ok(None),
        Some(&[columns]) => Ok(pair(columns)),
        Some(_) => Err(Error::content(format!(
            "several properties could be the ends of a line; name two of {} with --columns FROM,TO",
            listed(keys.iter())
        ))),
    }
}

/// A place for each node, from `lines` that each have two nodes and two end points.
///
/// A line may be drawn from its second node to its first. So it is turned the way in which its end
/// points agree best with those of the other lines at the same nodes.
pub(super) fn places(lines: &[([Node; 2], [Point; 2])]) -> HashMap<Node, Point> {
    let mut votes: HashMap<(Node, Spot), u32> = HashMap::default();
    for (nodes, points) in lines {
        for (node, point) in nodes.iter().flat_map(|&node| points.map(|point| (node, point))) {
            *votes.entry((node, spot(point))).or_default() += 1;
        }
    }
    let mut places = HashMap::default();
    for &([from, to], [first, last]) in lines {
        let score = |a, b| u64::from(votes[&(from, spot(a))]) + u64::from(votes[&(to, spot(b))]);
        let (first, last) =
            if score(last, first) > score(first, last) { (last, first) } else { (first, last) };
        places.entry(from).or_insert(first);
        places.entry(to).or_insert(last);
    }
    places
}

/// Whether the nodes of `lines`, which have `spots` distinct end points, seem to be no places, as
/// when `start` and `end` are dates. Lines that stop a little short of their nodes are usual.
pub(super) fn seem_unrelated(lines: &[([Node; 2], [Point; 2])], spots: usize) -> bool {
    let places = places(lines);
    let is_far = |&&(nodes, [first, last]): &&([Node; 2], [Point; 2])| {
        let [from, to] = nodes.map(|node| places[&node]);
        let gap = |a, b| length(&[from, a], false) + length(&[to, b], false);
        gap(first, last).min(gap(last, first)) > length(&[first, last], false)
    };
    2 * places.len() > 3 * spots || 3 * lines.iter().filter(is_far).count() > lines.len()
}
