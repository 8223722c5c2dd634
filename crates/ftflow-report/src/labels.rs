//! Where the names go, so that none covers another or a node.

use std::cmp::Reverse;

use crate::layout::WIDTH;
use crate::neighbours::Neighbours;
use crate::point::{Point, distance};
use crate::scene::Scene;

/// Longer names are cut short on the map.
const LONGEST: usize = 24;

/// About the most names in sight at any zoom.
const NAMES_AT_ONCE: f64 = 90.0;

/// The zooms at which more names appear. At the last, all do.
const ZOOMS: [f64; 9] = [1.0, 1.5, 2.0, 3.0, 4.5, 7.0, 10.0, 16.0, 32.0];

/// The ways from a node to its name, best first.
const SIDES: [Point; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [0.75, -0.75],
    [0.75, 0.75],
    [-0.75, -0.75],
    [-0.75, 0.75],
];

pub struct Label {
    pub text: String,
    /// From the node to the anchor of the text, half way up it.
    pub offset: Point,
    /// The least zoom at which there is room for it.
    pub zoom: f64,
    width: f64,
}

/// A rectangle, by its centre and half its size.
#[derive(Clone, Copy)]
struct Area(Point, Point);

impl Area {
    fn meets(self, other: Self) -> bool {
        [0, 1]
            .iter()
            .all(|&axis| (self.0[axis] - other.0[axis]).abs() < self.1[axis] + other.1[axis])
    }
}

impl Label {
    fn new(name: &str, font: f64) -> Self {
        let mut text: String = name.chars().take(LONGEST).collect();
        text.extend((text.len() < name.len()).then_some('…'));
        // An estimate: the font is the reader's.
        let em = |c: char| match c {
            'i' | 'j' | 'l' | 'r' | 't' | 'f' | 'I' | ' ' | '.' | ',' | '(' | ')' => 0.38,
            'm' | 'w' | 'M' | 'W' => 0.92,
            'A'..='Z' => 0.72,
            '\u{2e80}'.. => 1.05,
            _ => 0.62,
        };
        let width = font * text.chars().map(em).sum::<f64>();
        Self { text, offset: [0.0; 2], zoom: f64::INFINITY, width }
    }

    /// The SVG `text-anchor` that keeps the text off its node.
    pub fn anchor(&self) -> &'static str {
        match self.offset[0] {
            0.0 => "middle",
            ..0.0 => "end",
            _ => "start",
        }
    }

    fn area(&self, node: Point, offset: Point, font: f64) -> Area {
        let shift = if offset[0] == 0.0 { 0.0 } else { (self.width / 2.0).copysign(offset[0]) };
        let centre = [node[0] + offset[0] + shift, node[1] + offset[1]];
        Area(centre, [self.width / 2.0 + 1.0, 0.6 * font])
    }
}

/// A label for each drawn node. Sources, then nodes with many edges, have the first choice.
pub fn place(scene: &Scene, radius: f64, font: f64) -> Vec<Label> {
    let points = &scene.layout.points;
    let neighbours = Neighbours::undirected(points.len(), &scene.ends);
    let mut labels: Vec<_> =
        scene.nodes.iter().map(|&node| Label::new(&scene.name(node), font)).collect();
    let hops = |node: usize| scene.reach.hops[scene.nodes[node] as usize];
    let is_source = |node: usize| hops(node) == Some(0);
    let mut waiting: Vec<_> = (0..points.len()).collect();
    waiting.sort_by_key(|&node| {
        (!is_source(node), hops(node).is_none(), Reverse(neighbours.of(node).len()))
    });
    let reach = |node: usize| if is_source(node) { radius.max(4.0) + 3.0 } else { radius };
    let offsets: Vec<_> = (0..points.len())
        .map(|node| {
            let gap = reach(node) + 4.0;
            let sides = sides_by_room(points, &neighbours, node);
            sides.map(|[x, y]| [x * gap, y * (gap + 0.5 * font)])
        })
        .collect();

    for zoom in ZOOMS {
        let at = |node: usize| points[node].map(|x| x * zoom);
        let placed = (0..points.len()).filter(|&node| labels[node].zoom < zoom);
        let mut taken: Vec<_> =
            placed.map(|node| labels[node].area(at(node), labels[node].offset, font)).collect();
        taken.extend((0..points.len()).map(|node| Area(at(node), [reach(node); 2])));
        // Names in every gap would bury the lines.
        let mut quota = (NAMES_AT_ONCE * zoom * zoom) as usize - (points.len() - waiting.len());
        waiting.retain(|&node| {
            if quota == 0 {
                return true;
            }
            let label = &mut labels[node];
            let around = Area(at(node), [label.width + 3.0 * font, 4.0 * font]);
            let near: Vec<_> = taken.iter().filter(|area| area.meets(around)).collect();
            let is_free = |offset: &Point| {
                let area = label.area(at(node), *offset, font);
                let inside = (area.1[0]..WIDTH * zoom - area.1[0]).contains(&area.0[0]);
                inside && !near.iter().any(|other| other.meets(area))
            };
            let must = is_source(node) && scene.promise.sources.len() <= 4;
            let fallback = (must || ZOOMS.last() == Some(&zoom)).then_some(offsets[node][0]);
            let Some(offset) = offsets[node].into_iter().find(is_free).or(fallback) else {
                return true;
            };
            (label.offset, label.zoom) = (offset, zoom);
            taken.push(label.area(at(node), offset, font));
            quota -= 1;
            false
        });
    }
    labels
}

/// The sides of `node`, those that its edges leave clear first.
fn sides_by_room(points: &[Point], neighbours: &Neighbours, node: usize) -> [Point; 8] {
    let here = points[node];
    let crowding = |side: &Point| {
        let along = |&other: &u32| {
            let there = points[other as usize];
            let dot = side[0] * (there[0] - here[0]) + side[1] * (there[1] - here[1]);
            (dot / distance(here, there).max(1e-9)).max(0.0).powi(4)
        };
        (4.0 * neighbours.of(node).iter().map(along).sum::<f64>()) as u32
    };
    let mut sides = SIDES;
    sides.sort_by_cached_key(crowding);
    sides
}
