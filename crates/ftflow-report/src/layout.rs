//! Where the nodes go on the canvas.

use std::collections::HashSet;

use ftflow::Node;
use ftflow_formats::Positions;

use crate::neighbours::Neighbours;
use crate::point::{Point, distance};
use crate::stress;

/// The canvas is this wide, and at most this high.
pub const WIDTH: f64 = 900.0;
const HEIGHT: f64 = 660.0;

/// Room for the names of the outermost nodes.
const MARGIN: Point = [64.0, 32.0];

/// Where the positions come from.
#[derive(Clone, Copy)]
pub enum Placement {
    /// The file, except for the `guessed` nodes, and perhaps with an ocean narrowed.
    Given {
        guessed: usize,
        is_narrowed: bool,
    },
    Computed,
}

pub struct Layout {
    /// By drawn node.
    pub points: Vec<Point>,
    pub height: f64,
    pub placement: Placement,
}

impl Layout {
    /// Places `nodes` where the file says if it places most of them, and otherwise by their edges.
    pub fn new(positions: Option<&Positions>, nodes: &[Node], ends: &[[usize; 2]]) -> Self {
        let neighbours = Neighbours::undirected(nodes.len(), ends);
        let mut given = positions.map_or_else(Vec::new, |positions| project(positions, nodes));
        let placed: Vec<_> = given.iter().flatten().collect();
        let is_usable = 2 * placed.len() >= nodes.len() && placed.iter().any(|&it| it != placed[0]);
        let is_crowded_map = nodes.len() > 60 && positions.is_some_and(|it| it.geographic);
        let is_narrowed = is_usable && is_crowded_map && narrow_ocean(&mut given);
        let mut points =
            if is_usable { complete(&given, &neighbours) } else { stress::layout(&neighbours) };
        let height = fit(&mut points);

        // Of nodes that no zoom would tell apart, the first keeps its place.
        let mut taken = HashSet::new();
        let keeps_place = |(node, point): (usize, &Point)| {
            is_usable
                && given[node].is_some()
                && taken.insert(point.map(|x| (8.0 * x).round() as i64))
        };
        let fixed: Vec<_> = points.iter().enumerate().map(keeps_place).collect();
        separate(&mut points, &fixed, height);
        let placement = match is_usable {
            true => Placement::Given { guessed: nodes.len() - taken.len(), is_narrowed },
            false => Placement::Computed,
        };
        Self { points, height, placement }
    }
}

/// The least and the greatest of `values`.
fn span(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// The file's positions on a plane. Longitudes shrink as they do at the middle latitude.
fn project(positions: &Positions, nodes: &[Node]) -> Vec<Option<Point>> {
    /// Sums and differences of larger numbers could overflow.
    const LARGEST: f64 = 1e100;
    let is_sane = |point: &Point| point.iter().all(|x| x.abs() < LARGEST);
    let points = nodes.iter().map(|&node| positions.points[node as usize].filter(is_sane));
    let mut points: Vec<_> = points.collect();
    let (south, north) = span(points.iter().flatten().map(|point| point[1]));
    if positions.geographic && south >= -90.0 && north <= 90.0 {
        let west = western_edge(points.iter().flatten().map(|point| point[0]));
        let shrink = ((south + north) / 2.0).to_radians().cos().max(0.1);
        for [x, _] in points.iter_mut().flatten() {
            *x = (x.rem_euclid(360.0) - west).rem_euclid(360.0) * shrink;
        }
    }
    points.into_iter().map(|point| point.map(|[x, y]| [x, -y])).collect()
}

/// The longitude east of the widest empty band, so that a Pacific network stays in one piece.
fn western_edge(longitudes: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<_> = longitudes.map(|x| x.rem_euclid(360.0)).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let before = sorted.last().map(|last| last - 360.0).into_iter().chain(sorted.iter().copied());
    let gaps = sorted.iter().zip(before).map(|(&x, before)| (x - before, x));
    gaps.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, x)| x)
}

/// Narrows the widest empty band from north to south, if it takes much of the width, so that the
/// continents on either side get the room. Returns whether it did.
fn narrow_ocean(points: &mut [Option<Point>]) -> bool {
    let mut xs: Vec<_> = points.iter().flatten().map(|point| point[0]).collect();
    xs.sort_unstable_by(f64::total_cmp);
    let gaps = xs.windows(2).map(|pair| (pair[1] - pair[0], pair[0]));
    let Some((ocean, shore)) = gaps.max_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
    let land = xs[xs.len() - 1] - xs[0] - ocean;
    let is_wide = land > 0.0 && ocean > land / 3.0;
    for point in points.iter_mut().flatten().filter(|point| is_wide && point[0] > shore) {
        point[0] -= ocean - land / 7.0;
    }
    is_wide
}

/// Puts each node without a position amid its neighbours, or in a corner if none of them has one.
fn complete(given: &[Option<Point>], neighbours: &Neighbours) -> Vec<Point> {
    let placed: Vec<_> = (0..).zip(given).filter_map(|(node, at)| at.map(|_| node)).collect();
    let order = neighbours.reach(&placed).order;
    let mut points = given.to_vec();
    for _ in 0..20 {
        for &node in &order[placed.len()..] {
            let near = neighbours.of(node as usize).iter().filter_map(|&it| points[it as usize]);
            let count = near.clone().count() as f64;
            let mean = [0, 1].map(|axis| near.clone().map(|at| at[axis]).sum::<f64>() / count);
            points[node as usize] = Some(mean);
        }
    }
    let along = |axis: usize| span(given.iter().flatten().map(|point| point[axis]));
    let corner = [along(0).0, along(1).1];
    points.into_iter().map(|point| point.unwrap_or(corner)).collect()
}

/// Scales and centres `points` on the canvas, and returns the height that they need.
fn fit(points: &mut [Point]) -> f64 {
    const LOWEST: f64 = 420.0;
    let spans = [0, 1].map(|axis| span(points.iter().map(|point| point[axis])));
    let [wide, high] = spans.map(|(low, high)| (high - low).max(1e-100));
    let scale = ((WIDTH - 2.0 * MARGIN[0]) / wide).min((HEIGHT - 2.0 * MARGIN[1]) / high);
    let height = (high * scale + 2.0 * MARGIN[1]).clamp(LOWEST, HEIGHT).round();
    for point in points {
        for (axis, size) in [WIDTH, height].into_iter().enumerate() {
            let (low, high) = spans[axis];
            point[axis] = (point[axis] - (low + high) / 2.0) * scale + size / 2.0;
        }
    }
    height
}

/// Moves each node that is not `fixed` along a spiral until it is clear of the others.
fn separate(points: &mut [Point], fixed: &[bool], height: f64) {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    const TRIES: u32 = 200;
    let room = (200.0 / (points.len() as f64).sqrt()).clamp(4.0, 26.0);
    let mut settled: Vec<_> = points.iter().zip(fixed).filter(|it| *it.1).map(|it| *it.0).collect();
    for (node, point) in points.iter_mut().enumerate().filter(|&(node, _)| !fixed[node]) {
        let spot = |step: u32| {
            let radius = 0.5 * room * f64::from(step).sqrt();
            let (sin, cos) = (GOLDEN_ANGLE * (f64::from(step) + node as f64)).sin_cos();
            let inside = |x: f64, size: f64| x.clamp(12.0, size - 12.0);
            [inside(point[0] + radius * cos, WIDTH), inside(point[1] + radius * sin, height)]
        };
        let is_clear = |&spot: &Point| settled.iter().all(|&other| distance(spot, other) >= room);
        *point = (0..TRIES).map(spot).find(is_clear).unwrap_or_else(|| spot(node as u32 % TRIES));
        settled.push(*point);
    }
}
