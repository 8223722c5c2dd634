//! Points and lines: their lengths, and where they nearly meet.

use crate::graph::positions::great_circle;
use foldhash::HashMap;

/// x and y, or longitude and latitude.
pub(super) type Point = [f64; 2];

/// A point in a form that can be hashed.
pub(super) type Spot = [u64; 2];

pub(super) fn spot(point: Point) -> Spot {
    // Adding 0 turns -0 into 0.
    point.map(|axis| (axis + 0.0).to_bits())
}

/// The name of a node that is known only by its place. It does not depend on the other lines, so
/// it is the same in a subgraph's file, and it needs no quotes in a table or an argument.
pub(super) fn name_of(point: Point) -> String {
    format!("x{}_y{}", point[0] + 0.0, point[1] + 0.0)
}

/// The length of a line: in kilometres if it is `geographic`, and else in its own unit.
pub(super) fn length(line: &[Point], geographic: bool) -> f64 {
    let step = |ends: &[Point]| match geographic {
        true => great_circle(ends[0], ends[1]),
        false => (ends[0][0] - ends[1][0]).hypot(ends[0][1] - ends[1][1]),
    };
    line.windows(2).map(step).sum()
}

/// Two of the distinct `points` that are about a metre apart or less, if there are such.
pub(super) fn near_miss(points: &[Point], geographic: bool) -> Option<[Point; 2]> {
    let size = if geographic { 1e-5 } else { 0.1 };
    let mut cells: HashMap<[i64; 2], Point> = HashMap::default();
    points.iter().find_map(|&point| {
        let [x, y] = point.map(|axis| (axis / size).floor() as i64);
        let around =
            (-1..=1).flat_map(|a| (-1..=1).map(move |b| [x.wrapping_add(a), y.wrapping_add(b)]));
        let is_near = |other: &Point| (other[0] - point[0]).hypot(other[1] - point[1]) <= size;
        let near = around.filter_map(|cell| cells.get(&cell).copied()).find(is_near);
        cells.insert([x, y], point);
        near.map(|other| [other, point])
    })
}
