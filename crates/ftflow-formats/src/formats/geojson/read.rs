//! Reading GeoJSON.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use ftflow::{Node, Progress};

use super::ends::{BY_GEOMETRY, end_keys, places, seem_unrelated};
use super::feature::{Feature, Shape};
use super::geometry::{Point, length, name_of, near_miss, spot};
use crate::error::{Error, Result, poll};
use crate::formats::shared::job::Job;
use crate::formats::shared::json::{Object, array, object, store, text};
use crate::graph::details::Map;
use crate::graph::draft::Draft;
use crate::graph::positions::{axes, is_on_earth};
use crate::limits;
use crate::text::message::{counted, quoted};
use crate::text::place::Place;

/// Whether `source`, which is valid JSON, is GeoJSON.
pub(crate) fn is_one(source: &str) -> bool {
    let has_type =
        |root: Object| matches!(root.get("type"), Some("\"FeatureCollection\"" | "\"Feature\""));
    source.contains("\"Feature") && Object::parse(source.trim_ascii()).is_some_and(has_type)
}

/// Reads `source`, which must be valid JSON.
pub(crate) fn read(
    source: &str,
    job: &Job,
    draft: &mut Draft,
    progress: &dyn Progress,
) -> Result<()> {
    let (mut place, whole) = (Place::new(source, progress), source.trim_ascii());
    let mut root = Object::parse(whole).unwrap_or_default();
    let sources = match root.take("features").and_then(array) {
        Some(features) => features,
        None if std::mem::take(&mut root).get("geometry").is_some() => vec![whole],
        None => {
            return Err(Error::content(
                "there are no \"features\"; if this is not GeoJSON, pass --format",
            ));
        }
    };
    let parse = |source| Feature::parse(source, place.reach(place.offset_of(source))?);
    let features: Vec<_> = sources.into_iter().map(parse).collect::<Result<_>>()?;
    let keys = end_keys(&features, job)?;
    let members = root.0.iter().filter(|(key, _)| key != "type");
    let mut reader = Reader {
        geographic: is_geographic(&root, &features),
        map: Map {
            members: members.map(|(key, it)| (key.to_string(), it.to_string())).collect(),
            ..Map::default()
        },
        draft,
        drawn: Vec::new(),
        lengths: Vec::new(),
        copies_left: limits::copied(source.len() as u64),
    };
    let mut others = Vec::new();
    for feature in &features {
        poll(progress)?;
        let is_edge = match &keys {
            Some(keys) => reader.named_line(feature, keys),
            None => reader.bare_line(feature),
        };
        others.extend((!is_edge.map_err(|error| error.on_line(feature.line))?).then_some(feature));
    }
    reader.map.ends = keys;
    reader.check_ends(&features);
    reader.nodes(&others)?;
    reader.finish(job)
}

/// Whether the coordinates are longitude and latitude. Older files may name another system.
fn is_geographic(root: &Object, features: &[Feature]) -> bool {
    /// WGS 84, ETRS89, NAD83 and GDA94.
    const IN_DEGREES: [&str; 5] = ["CRS84\"", ":4326\"", ":4258\"", ":4269\"", ":4283\""];
    let in_degrees = |crs: &str| crs == "null" || IN_DEGREES.iter().any(|name| crs.contains(name));
    let on_earth = |feature: &Feature| match &feature.shape {
        Shape::Point(point) => is_on_earth(*point),
        _ => feature.parts().iter().all(|(_, line)| line.iter().copied().all(is_on_earth)),
    };
    root.get("crs").is_none_or(in_degrees) && features.iter().all(on_earth)
}

/// The first and the last point of `parts`.
fn end_points(parts: &[(&str, Vec<Point>)]) -> Option<[Point; 2]> {
    Some([*parts.first()?.1.first()?, *parts.last()?.1.last()?])
}

struct Reader<'a> {
    draft: &'a mut Draft,
    map: Map,
    geographic: bool,
    /// The nodes and the end points of each edge that has a geometry.
    drawn: Vec<([Node; 2], [Point; 2])>,
    /// By edge.
    lengths: Vec<Option<f64>>,
    /// How many more bytes may be copied from a feature to its parts.
    copies_left: u64,
}

impl Reader<'_> {
    /// Adds `feature` as an edge between the nodes that it names, and says whether it is one.
    fn named_line(&mut self, feature: &Feature, keys: &[String; 2]) -> Result<bool> {
        match (&feature.shape, keys.each_ref().map(|key| feature.name_in(key))) {
            (Shape::Point(_) | Shape::Other, _) | (Shape::None, [None, None]) => Ok(false),
            (_, [Some(from), Some(to)]) => {
                let ends = [from, to].map(|name| self.draft.node(&name));
                self.edge(feature, feature.source, feature.parts(), ends, keys).map(|()| true)
            }
            _ => Err(Error::content(format!(
                "the line lacks its {} or its {}; fill that in, or pass --columns \
                 {BY_GEOMETRY},{BY_GEOMETRY} to join the lines by their end points",
                quoted(&keys[0]),
                quoted(&keys[1])
            ))),
        }
    }

    /// Adds the lines of `feature` as edges between their end points, and says whether it has any.
    fn bare_line(&mut self, feature: &Feature) -> Result<bool> {
        let parts = feature.parts();
        let chains: Vec<_> = parts.chunk_by(|a, b| a.1.last() == b.1.first()).collect();
        for &chain in &chains {
            let Some(points) = end_points(chain) else { continue };
            let ends = points.map(|point| self.draft.node(&name_of(point)));
            let source = if chains.len() == 1 {
                feature.source.into()
            } else {
                self.part_of(feature, chain)?
            };
            self.edge(feature, &source, chain, ends, &[])?;
        }
        Ok(!parts.is_empty())
    }

    /// The source of a feature like `whole` that has only the lines `chain`.
    fn part_of(
        &mut self,
        whole: &Feature,
        chain: &[(&str, Vec<Point>)],
    ) -> Result<Cow<'static, str>> {
        self.draft.details.note(
            "the parts of a MultiLineString that do not run on from each other are separate edges, \
             each with all its properties",
        );
        let lines: Vec<_> = chain.iter().map(|&(source, _)| source).collect();
        let geometry =
            format!("{{\"type\": \"MultiLineString\", \"coordinates\": [{}]}}", lines.join(", "));
        let properties =
            object(whole.properties.0.iter().map(|(key, value)| (&**key, value.to_string())));
        self.copies_left =
            self.copies_left.checked_sub(properties.len() as u64).ok_or_else(|| {
                Error::content(
                    "the parts of MultiLineStrings expand past the limit; split them first",
                )
            })?;
        Ok(object([
            ("type", "\"Feature\"".into()),
            ("properties", properties),
            ("geometry", geometry),
        ])
        .into())
    }

    /// Adds an edge with the properties of `feature`, but for the `keys` of its ends.
    fn edge(
        &mut self,
        feature: &Feature,
        source: &str,
        parts: &[(&str, Vec<Point>)],
        ends: [Node; 2],
        keys: &[String],
    ) -> Result<()> {
        let edge = self.draft.edge(ends, true, feature.line)?;
        self.map.lines.set(edge, source);
        self.drawn.extend(end_points(parts).map(|points| (ends, points)));
        let lengths = parts.iter().map(|(_, line)| length(line, self.geographic));
        self.lengths.push(lengths.reduce(|a, b| a + b));
        let values = feature.properties.0.iter().filter(|(key, _)| keys.iter().all(|it| it != key));
        store(&mut self.draft.details.edge_attributes, edge, Object(values.cloned().collect()))
    }

    /// Notes where the lines on the map and the edges of the graph seem to disagree.
    fn check_ends(&mut self, features: &[Feature]) {
        let mut spots = HashSet::default();
        let points = self.drawn.iter().flat_map(|(_, points)| *points);
        let points: Vec<Point> = points.filter(|&point| spots.insert(spot(point))).collect();
        let details = &mut self.draft.details;
        if let Some([from, to]) = &self.map.ends {
            let (from, to) = (quoted(from), quoted(to));
            details.choices.push(("ends", format!("the properties {from} and {to}")));
            if seem_unrelated(&self.drawn, points.len()) {
                details.note(format!(
                    "the lines do not meet as {from} and {to} say; if those properties are not \
                     nodes, pass --columns {BY_GEOMETRY},{BY_GEOMETRY}"
                ));
            }
            return;
        }
        details.choices.push(("ends", "shared end points".into()));
        if let Some([a, b]) = near_miss(&points, self.geographic) {
            details.note(format!(
                "lines end at {} and at {}, which nearly meet but are two nodes; if they are one, \
                 snap them together",
                name_of(a),
                name_of(b)
            ));
        }
        let lines = features.iter().flat_map(Feature::parts).map(|(_, line)| line);
        let mut inner = lines.flat_map(|line| {
            let (first, last) = (line[0], line[line.len() - 1]);
            line.iter().filter(move |&&point| point != first && point != last)
        });
        if let Some(&point) = inner.find(|&&point| spots.contains(&spot(point))) {
            details.note(format!(
                "a line ends at {} in the middle of another, and is not joined to it; if they \
                 meet, split the other there",
                name_of(point)
            ));
        }
    }

    /// The property by which the most of `features` name a node, if any does. A blank key stands
    /// for a feature's own id.
    fn node_key(&self, features: &[&Feature]) -> Option<String> {
        let mut hits: HashMap<&str, usize> = HashMap::default();
        for feature in features {
            let values = feature.properties.0.iter().map(|(key, value)| (&**key, *value));
            for (key, value) in values.chain(feature.id.map(|id| ("", id))) {
                if self.draft.details.names.find(text(value).trim()).is_some() {
                    *hits.entry(key).or_default() += 1;
                }
            }
        }
        // Row numbers may happen to be the names of nodes too, so a likely key wins a tie.
        let rank = |key: &str| {
            ["", "name", "node_id", "id"].iter().position(|it| key.eq_ignore_ascii_case(it))
        };
        let best = hits.into_iter().max_by_key(|&(key, hits)| (hits, rank(key), key));
        best.map(|(key, _)| key.into()).filter(|_| self.map.ends.is_some())
    }

    /// Gives the nodes their places, and the properties of the `others` features that describe them.
    fn nodes(&mut self, others: &[&Feature]) -> Result<()> {
        let mut places = places(&self.drawn);
        let at: HashMap<_, _> =
            self.drawn.iter().flat_map(|it| it.0).map(|node| (spot(places[&node]), node)).collect();
        let key = self.node_key(others);
        let (mut described, mut unused) = (HashSet::default(), 0);
        for feature in others {
            self.map.others.push(feature.source.into());
            let point = if let Shape::Point(point) = feature.shape { Some(point) } else { None };
            let name = match key.as_deref() {
                _ if matches!(feature.shape, Shape::Other) => None,
                Some("") => feature.id.map(text),
                key => key.and_then(|key| feature.name_in(key)),
            };
            let node =
                name.map(|name| self.draft.node(&name)).or_else(|| at.get(&spot(point?)).copied());
            let Some(node) = node.filter(|&node| described.insert(node)) else {
                unused += 1;
                continue;
            };
            places.extend(point.map(|point| (node, point)));
            let values =
                feature.properties.0.iter().filter(|(name, _)| Some(&**name) != key.as_deref());
            let attributes = &mut self.draft.details.node_attributes;
            store(attributes, node, Object(values.cloned().collect()))
                .map_err(|it| it.on_line(feature.line))?;
        }
        let details = &mut self.draft.details;
        if unused > 0 {
            details.note(format!(
                "the graph leaves out {}, being neither a line nor the end of one",
                counted(unused, "feature")
            ));
        }
        for (node, [x, y]) in
            (0..details.names.len() as Node).filter_map(|node| Some((node, places.get(&node)?)))
        {
            details.node_attributes.set_all(
                &axes(self.geographic),
                node,
                &[&x.to_string(), &y.to_string()],
            )?;
        }
        Ok(())
    }

    fn finish(self, job: &Job) -> Result<()> {
        let attributes = &mut self.draft.details.edge_attributes;
        let name = if self.geographic { "km" } else { "length" };
        let name =
            if attributes.find(name).is_some() { format!("line_{name}") } else { name.into() };
        if self.lengths.iter().any(Option::is_some) {
            let slot = attributes.fresh_slot(&name)?;
            for (edge, length) in
                (0..).zip(&self.lengths).filter_map(|(edge, it)| Some((edge, (*it)?)))
            {
                attributes.list[slot].set(edge, &format!("{length:.6}"));
                attributes.list[slot].saw_fraction(edge);
            }
        }
        // The writer has these in the features' sources, or can do without them.
        attributes.list.iter_mut().for_each(|attribute| attribute.native = true);
        attributes.sort();
        self.draft.details.directed = Some(false);
        self.draft.take_direction_column(job.options, true);
        self.draft.details.map = Some(self.map);
        Ok(())
    }
}
