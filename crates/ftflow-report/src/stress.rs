//! Positions for a graph that has none: distances on the page follow distances in the graph.
//!
//! Stress is lowered one pair of nodes at a time, with a shrinking step (Zheng, Pawar and Goodman,
//! "Graph Drawing by Stochastic Gradient Descent"). Time and space are quadratic in the nodes.

use ftflow::Node;

use crate::neighbours::Neighbours;
use crate::point::{Point, distance};

/// Lays out each connected part, and sets the parts side by side, the largest first.
pub fn layout(neighbours: &Neighbours) -> Vec<Point> {
    let mut is_done = vec![false; neighbours.node_count()];
    let mut parts = Vec::new();
    for node in 0..is_done.len() {
        if !is_done[node] {
            let members = neighbours.reach(&[node as Node]).order;
            members.iter().for_each(|&member| is_done[member as usize] = true);
            let mut points = relax(neighbours, &members);
            let size = lay_flat(&mut points);
            parts.push((members, points, size));
        }
    }
    parts.sort_by_key(|(members, ..)| std::cmp::Reverse(members.len()));

    let area: f64 = parts.iter().map(|(.., [wide, high])| wide * high).sum();
    let width = parts.iter().map(|(.., size)| size[0]).fold((2.2 * area).sqrt(), f64::max);
    let mut placed = vec![[0.0; 2]; is_done.len()];
    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0f64);
    for (members, points, [wide, high]) in parts {
        if left + wide > width {
            (left, top) = (0.0, bottom);
        }
        for (node, [x, y]) in members.into_iter().zip(points) {
            placed[node as usize] = [left + x, top + y];
        }
        (left, bottom) = (left + wide, bottom.max(top + high));
    }
    placed
}

/// Positions for the connected `members`, with edges about one unit long.
fn relax(neighbours: &Neighbours, members: &[Node]) -> Vec<Point> {
    let count = members.len();
    let row = |&node: &Node| -> Vec<u16> {
        let hops = neighbours.reach(&[node]).hops;
        members.iter().map(|&other| hops[other as usize].unwrap_or_default() as u16).collect()
    };
    let hops: Vec<_> = members.iter().map(row).collect();
    let diameter = f64::from(hops.iter().flatten().copied().max().unwrap_or(0).max(1));
    let mut random = Random(1);
    let mut points: Vec<Point> = (0..count).map(|_| [random.unit(), random.unit()]).collect();
    let mut order: Vec<_> = (0..count).collect();
    let rounds = (20_000_000 / (count * count)).clamp(6, 60);
    // The step falls from one that settles the farthest pair to one that nudges the nearest.
    let (first, last) = (diameter * diameter, 0.02);
    for round in 0..rounds {
        let step = first * (last / first).powf(round as f64 / (rounds - 1) as f64);
        (1..count).for_each(|at| order.swap(at, (random.unit() * (at + 1) as f64) as usize));
        for &a in &order {
            for &b in order.iter().filter(|&&b| b != a) {
                let (wanted, now) = (f64::from(hops[a][b]), distance(points[a], points[b]));
                let pull = (step / (wanted * wanted)).min(1.0) * (now - wanted) / now.max(1e-9);
                let shift = [0, 1].map(|axis| 0.5 * pull * (points[a][axis] - points[b][axis]));
                points[a] = [points[a][0] - shift[0], points[a][1] - shift[1]];
                points[b] = [points[b][0] + shift[0], points[b][1] + shift[1]];
            }
        }
    }
    points
}

/// Turns `points` so that their long axis is level, and moves them to the origin. Returns the room
/// that they take, with a gap.
fn lay_flat(points: &mut [Point]) -> Point {
    let count = points.len() as f64;
    let mean = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count);
    let moment = |a: usize, b: usize| -> f64 {
        points.iter().map(|point| (point[a] - mean[a]) * (point[b] - mean[b])).sum()
    };
    let (sin, cos) = (0.5 * (2.0 * moment(0, 1)).atan2(moment(0, 0) - moment(1, 1))).sin_cos();
    points.iter_mut().for_each(|[x, y]| (*x, *y) = (*x * cos + *y * sin, *y * cos - *x * sin));
    [0, 1].map(|axis| {
        let low = points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min);
        points.iter_mut().for_each(|point| point[axis] -= low);
        points.iter().map(|point| point[axis]).fold(0.0, f64::max) + 0.7
    })
}

/// A fixed sequence, so that a graph is drawn the same way every time.
struct Random(u64);

impl Random {
    /// The next number in `0.0..1.0`.
    fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 32) as f64 / (1u64 << 32) as f64
    }
}
