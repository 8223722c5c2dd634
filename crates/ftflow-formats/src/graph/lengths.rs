//! The lengths of edges: from an attribute, by counting, or from where the nodes are.

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::named::NamedGraph;
use crate::graph::positions::{Positions, great_circle};

/// The name by which every edge has the length 1.
const HOPS: &str = "hops";

/// The name by which an edge is as long as its ends are apart, unless an attribute has it.
const COORDINATES: &str = "coordinates";

/// Where lengths come from.
pub(super) enum Measure<'a> {
    Hops,
    Coordinates,
    Attribute(&'a str),
}

impl Positions {
    /// The straight distance between two places: on the globe in kilometres, to the metre, and
    /// otherwise in the unit of the coordinates, to nine digits. Further digits would be noise.
    pub(crate) fn distance(&self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let text = match self.geographic {
            true => format!("{:.3}", great_circle(from, to)),
            false => format!("{:.8e}", (from[0] - to[0]).hypot(from[1] - to[1])),
        };
        text.parse().expect("this is a number")
    }
}

impl NamedGraph {
    /// The length of each edge, for [`ftflow::Promise::lengths`].
    ///
    /// `name` is an attribute; or `hops`, which counts edges; or `coordinates`, for the straight
    /// distance between an edge's ends, in kilometres if they are longitudes and latitudes.
    ///
    /// # Errors
    /// If there is no such attribute, or a value is missing, negative or not a finite number; or if
    /// an end of an edge has no coordinates.
    pub fn lengths(&self, name: &str) -> Result<Vec<f64>> {
        match self.measure(name)? {
            Measure::Hops => Ok(vec![1.0; self.graph().edge_count()]),
            Measure::Attribute(name) => self.costs(name),
            Measure::Coordinates => {
                let positions = self.required_positions()?;
                let length = |edge: Edge| {
                    let (from, to) = self.graph().ends(edge);
                    Ok(positions
                        .distance(self.place(&positions, from)?, self.place(&positions, to)?))
                };
                self.all_edges().map(length).collect()
            }
        }
    }

    pub(super) fn measure<'a>(&self, name: &'a str) -> Result<Measure<'a>> {
        match self.edge_attribute(name) {
            _ if name == HOPS => Ok(Measure::Hops),
            Ok(_) => Ok(Measure::Attribute(name)),
            Err(_) if name == COORDINATES => Ok(Measure::Coordinates),
            Err(error) => Err(Error::Name(format!("{error}; or give {HOPS} or {COORDINATES}"))),
        }
    }

    pub(super) fn required_positions(&self) -> Result<Positions> {
        let text = "the nodes have no coordinates; give them longitude and latitude, or x and y";
        self.positions().ok_or_else(|| Error::content(text).in_file(&self.file))
    }

    pub(super) fn place(&self, positions: &Positions, node: Node) -> Result<[f64; 2]> {
        let refuse = |flaw: &str| {
            Error::content(format!("node {} {flaw}", self.describe_node(node))).in_file(&self.file)
        };
        match positions.points[node as usize] {
            None => Err(refuse("has no coordinates; give every node a place")),
            // Some maps count longitudes from 0 to 360.
            Some([x, y]) if positions.geographic && (x.abs() > 360.0 || y.abs() > 90.0) => {
                Err(refuse(&format!(
                    "is at longitude {x} and latitude {y}, which is not on Earth; correct that, or call the coordinates x and y"
                )))
            }
            Some(point) => Ok(point),
        }
    }
}
