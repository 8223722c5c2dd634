//! Where a file puts its nodes.

use ftflow::Node;

use crate::graph::format::Format;
use crate::graph::named::NamedGraph;

/// Where a file puts its nodes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Positions {
    /// By node: `[x, y]` with y growing upwards, if the node has a place.
    pub points: Vec<Option<[f64; 2]>>,
    /// Whether the points are longitude and latitude, in degrees.
    pub geographic: bool,
}

/// Whether `point` could be a longitude and a latitude.
pub(crate) fn is_on_earth([x, y]: [f64; 2]) -> bool {
    x.abs() <= 180.0 && y.abs() <= 90.0
}

/// The distance over the globe between two longitudes and latitudes, in kilometres.
pub(crate) fn great_circle(a: [f64; 2], b: [f64; 2]) -> f64 {
    /// The mean radius in kilometres. A sphere is within 0.6% of the true distance.
    const EARTH: f64 = 6371.0088;
    let ([x1, y1], [x2, y2]) = (a.map(f64::to_radians), b.map(f64::to_radians));
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let sum = haversine(y2 - y1) + y1.cos() * y2.cos() * haversine(x2 - x1);
    2.0 * EARTH * sum.sqrt().min(1.0).asin()
}

/// The node attributes in which readers store positions.
pub(crate) fn axes(geographic: bool) -> [&'static str; 2] {
    if geographic { ["longitude", "latitude"] } else { ["x", "y"] }
}

impl NamedGraph {
    /// The nodes' coordinates, if the file gives any: longitude and latitude, `x` and `y`,
    /// Graphviz's `pos`, or the drawing of yEd, Gephi, Cytoscape or Pajek.
    pub fn positions(&self) -> Option<Positions> {
        const AXES: [(&str, &str, bool); 7] = [
            ("longitude", "latitude", true),
            ("lon", "lat", true),
            ("lng", "lat", true),
            ("long", "lat", true),
            ("x", "y", false),
            ("graphics.x", "graphics.y", false),
            ("position.x", "position.y", false),
        ];
        let attributes = &self.details.node_attributes;
        let nodes = 0..self.graph().node_count() as Node;
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
        let placed = |points: Vec<Option<[f64; 2]>>, geographic| {
            points.iter().any(Option::is_some).then_some(Positions { points, geographic })
        };
        let from_axes = |(x, y, geographic): (&str, &str, bool)| {
            // Drawing programs count downwards from the top of the screen.
            let screen = x.contains('.')
                || self.format() == Format::Pajek
                || !self.details.namespaces.is_empty();
            let up = if screen && !geographic { -1.0 } else { 1.0 };
            let (x, y) = (attributes.find(x)?, attributes.find(y)?);
            let point = |node| Some([number(x.get(node)?)?, up * number(y.get(node)?)?]);
            placed(nodes.clone().map(point).collect(), geographic)
        };
        AXES.into_iter().find_map(from_axes).or_else(|| {
            let attribute = attributes.find("pos")?;
            let point = |node| {
                let text = attribute.get(node)?.trim_matches(['[', ']', '(', ')', '!']);
                let mut numbers = text.split([',', ';']).map(number);
                Some([numbers.next()??, numbers.next()??])
            };
            placed(nodes.map(point).collect(), false)
        })
    }
}
