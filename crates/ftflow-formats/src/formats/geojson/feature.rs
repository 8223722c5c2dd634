//! One feature, taken apart.

use std::borrow::Cow;

use super::geometry::Point;
use crate::error::{Error, Result};
use crate::formats::shared::json::{Object, array, text};

pub(super) enum Shape<'a> {
    /// It has no geometry, or an empty one.
    None,
    Point(Point),
    /// One or more lines of at least two points, each with the source of its coordinates.
    Lines(Vec<(&'a str, Vec<Point>)>),
    /// An area, or a collection.
    Other,
}

pub(super) struct Feature<'a> {
    pub source: &'a str,
    /// The line of the file on which it starts.
    pub line: u64,
    pub id: Option<&'a str>,
    pub properties: Object<'a>,
    pub shape: Shape<'a>,
}

impl<'a> Feature<'a> {
    pub fn parse(source: &'a str, line: u64) -> Result<Self> {
        let wrong = |what: &str| Error::at(line, format!("{what}; correct or remove it"));
        let feature = Object::parse(source).ok_or_else(|| wrong("a feature is not an object"))?;
        let geometry = feature.get("geometry").and_then(Object::parse).unwrap_or_default();
        let shape = shape(&geometry)
            .ok_or_else(|| wrong("the feature's coordinates are damaged or too few"))?;
        let properties = feature.get("properties").and_then(Object::parse).unwrap_or_default();
        Ok(Self { source, line, id: feature.get("id"), properties, shape })
    }

    /// The property `key` as the name of a node, unless it is blank. The Open Fibre Data Standard
    /// may put the whole node there.
    pub fn name_in(&self, key: &str) -> Option<Cow<'a, str>> {
        let value = self.properties.get(key)?;
        let value = Object::parse(value).map_or(Some(value), |node| node.get("id"))?;
        Some(text(value)).filter(|name| value != "null" && !name.trim().is_empty())
    }

    /// Its lines, if it has any.
    pub fn parts(&self) -> &[(&'a str, Vec<Point>)] {
        if let Shape::Lines(parts) = &self.shape { parts } else { &[] }
    }
}

fn shape<'a>(geometry: &Object<'a>) -> Option<Shape<'a>> {
    let point = |position: &[f64]| position.first_chunk().copied();
    let line = |source: &'a str| {
        let positions: Vec<Vec<f64>> = serde_json::from_str(source).ok()?;
        let points: Vec<Point> = positions.iter().map(|it| point(it)).collect::<Option<_>>()?;
        (points.len() > 1).then_some((source, points))
    };
    let Some(kind) = geometry.get("type") else { return Some(Shape::None) };
    let coordinates = geometry.get("coordinates");
    if coordinates.is_some_and(|it| it.trim_matches(['[', ']', ' ', '\t', '\r', '\n']).is_empty()) {
        return Some(Shape::None);
    }
    Some(match &*text(kind) {
        "Point" => Shape::Point(point(&serde_json::from_str::<Vec<f64>>(coordinates?).ok()?)?),
        "LineString" => Shape::Lines(vec![line(coordinates?)?]),
        "MultiLineString" => {
            Shape::Lines(array(coordinates?)?.into_iter().map(line).collect::<Option<_>>()?)
        }
        _ => Shape::Other,
    })
}
