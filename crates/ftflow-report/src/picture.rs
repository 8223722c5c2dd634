//! A scene as SVG.

use std::collections::HashMap;

use ftflow_formats::grouped;

use crate::labels;
use crate::layout::WIDTH;
use crate::markup::escape;
use crate::point::{Point, distance};
use crate::scene::Scene;

/// The map for the page, whose script finds each node and edge by its position in the scene.
pub fn interactive(scene: &Scene) -> String {
    svg(scene, scene.layout.height, f64::INFINITY, "")
}

/// The map with a legend under it.
pub fn still(scene: &Scene) -> String {
    let (top, plan) = (scene.layout.height, &scene.plan);
    let (chosen, choices) = (plan.chosen.edges.len(), plan.choices());
    let lines = match plan.is_candidate {
        None => vec![("kept", "kept", chosen), ("dropped", "dropped", choices - chosen)],
        Some(_) => vec![
            ("kept", "existing", plan.is_kept.len() - choices),
            ("kept added", "added", chosen),
            ("dropped", "not chosen", choices - chosen),
        ],
    };
    let mut keys: Vec<_> = (lines.into_iter())
        .map(|(class, name, count)| {
            let mark = format!(r#"<g class="edge {class}"><path class="line" d="M0 10h28"/></g>"#);
            (mark, format!("{name}: {}", grouped(count as u64)))
        })
        .collect();
    if scene.promise.pairs.is_none() {
        let mark = r#"<g class="node source"><path class="mark" d="M16 4h12v12h-12z"/></g>"#;
        keys.push((mark.into(), "source".into()));
    }
    let mut legend = format!("<g transform=\"translate(16 {top})\">\n");
    for (left, (mark, text)) in (0..).step_by(170).zip(keys) {
        let text = format!(r#"<text x="36" y="10">{text}</text>"#);
        legend += &format!("<g transform=\"translate({left} 0)\">{mark}{text}</g>\n");
    }
    legend += &format!(r#"<text y="32">{}</text></g>"#, scene.caption());
    svg(scene, top + 48.0, 1.0, &legend)
}

/// Draws the scene with the names that appear up to `zoom`, and then `extra`.
fn svg(scene: &Scene, height: f64, zoom: f64, extra: &str) -> String {
    let (radius, font) = match scene.nodes.len() {
        ..=60 => (5.5, 13.0),
        61..=150 => (4.5, 11.5),
        151..=500 => (3.0, 11.0),
        _ => (2.2, 11.0),
    };
    let weight = weight(scene, radius);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="ftflow-map" role="img"
aria-label="The network, with kept {word}s solid and dropped ones dashed"
width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"
font-size="{font}" style="--weight:{weight:.2};--radius:{radius}px">
<style>{style}</style>
<rect class="paper" width="{WIDTH}" height="{height}"/>
{edges}{nodes}{extra}</svg>"#,
        word = scene.named.edge_word(),
        style = include_str!("page/map.css"),
        edges = edges(scene, weight),
        nodes = nodes(scene, radius, font, zoom),
    )
}

/// How bold lines and arrows are, up to 1: the more line there is, the finer.
fn weight(scene: &Scene, radius: f64) -> f64 {
    let points = &scene.layout.points;
    let length: f64 = scene.ends.iter().map(|&[a, b]| distance(points[a], points[b])).sum();
    (14_000.0 / length.max(1.0)).sqrt().min(0.3 + radius / 7.0).clamp(0.25, 1.0)
}

fn edges(scene: &Scene, weight: f64) -> String {
    let (mut dropped, mut kept) = (String::new(), String::new());
    for (at, (&edge, bend)) in scene.edges.iter().zip(bends(scene, weight)).enumerate() {
        let [a, b] = scene.ends[at].map(|node| scene.layout.points[node]);
        let length = distance(a, b).max(1e-9);
        let normal = [(a[1] - b[1]) / length, (b[0] - a[0]) / length];
        // A quadratic curve passes half way to its control point.
        let c = [0, 1].map(|axis| (a[axis] + b[axis]) / 2.0 + 2.0 * bend * normal[axis]);
        let (class, layer) = match scene.plan.is_kept[edge as usize] {
            true if scene.plan.is_candidate.is_some() && scene.plan.has_chosen(edge) => {
                ("kept added", &mut kept)
            }
            true => ("kept", &mut kept),
            false => ("dropped", &mut dropped),
        };
        let [start, control, end] = [a, c, b].map(spell);
        *layer += &format!(
            r#"<g class="edge {class}" data-edge="{at}"><path class="line" d="M{start}Q{control} {end}"/>"#
        );
        if !scene.graph().is_link(edge) {
            *layer += &arrow([a, c, b]);
        }
        *layer += "</g>\n";
    }
    dropped + &kept
}

/// How far the middle of each edge lies to the side of the straight line, so that edges between
/// the same two nodes run apart, and a long edge does not seem to stop at a node on its way.
fn bends(scene: &Scene, weight: f64) -> Vec<f64> {
    const GAP: f64 = 11.0;
    const WIDEST_BUNDLE: f64 = 120.0;
    let points = &scene.layout.points;
    let mut bundles: HashMap<[usize; 2], Vec<usize>> = HashMap::new();
    for (at, &[a, b]) in scene.ends.iter().enumerate() {
        bundles.entry([a.min(b), a.max(b)]).or_default().push(at);
    }
    let mut bends = vec![0.0; scene.ends.len()];
    for ([low, high], bundle) in bundles {
        let (count, length) = (bundle.len() as f64, distance(points[low], points[high]));
        let gap = (GAP * weight).min(WIDEST_BUNDLE / count).min(0.5 * length);
        let middle = if points.len() <= 150 { detour(points, low, high) } else { 0.0 };
        for (lane, at) in bundle.into_iter().enumerate() {
            let bend = middle + gap * (lane as f64 - (count - 1.0) / 2.0);
            bends[at] = if scene.ends[at][0] == low { bend } else { -bend };
        }
    }
    bends
}

/// The slightest bend that takes the edge from `a` to `b` clear of the other nodes, or else 0.
fn detour(points: &[Point], a: usize, b: usize) -> f64 {
    const CLEARANCE: f64 = 10.0;
    let (a, b) = (points[a], points[b]);
    let length = distance(a, b).max(1e-9);
    let way = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    let is_clear = |bend: &f64| {
        points.iter().all(|point| {
            let [x, y] = [point[0] - a[0], point[1] - a[1]];
            let (along, aside) = (x * way[0] + y * way[1], y * way[0] - x * way[1]);
            let curve = 4.0 * bend * along * (length - along) / (length * length);
            !(CLEARANCE..length - CLEARANCE).contains(&along) || (aside - curve).abs() > CLEARANCE
        })
    };
    let bends = [0.0, 6.0, -6.0, 12.0, -12.0, 18.0, -18.0, 26.0, -26.0];
    bends.into_iter().filter(|bend| f64::abs(*bend) <= length / 5.0).find(is_clear).unwrap_or(0.0)
}

/// An arrowhead past the middle of a curve, where those of one node's edges do not pile up.
fn arrow([a, c, b]: [Point; 3]) -> String {
    const T: f64 = 0.62;
    let between = |p: Point, q: Point| [0, 1].map(|axis| p[axis] + T * (q[axis] - p[axis]));
    let (p, q) = (between(a, c), between(c, b));
    let angle = (q[1] - p[1]).atan2(q[0] - p[0]).to_degrees();
    format!(
        r#"<g transform="translate({})rotate({angle:.0})"><path class="arrow" d="M4 0l-8 3.5v-7z"/></g>"#,
        spell(between(p, q))
    )
}

fn nodes(scene: &Scene, radius: f64, font: f64, zoom: f64) -> String {
    let (mut marks, mut names) = (String::new(), String::new());
    for (at, label) in labels::place(scene, radius, font).iter().enumerate() {
        let place = format!(r#"transform="translate({})""#, spell(scene.layout.points[at]));
        let half = radius.max(4.0) + 2.0;
        // Among pairs no node is the source, and none is out of reach as such.
        let hops = scene.reach.hops[scene.nodes[at] as usize];
        let (class, mark) = match scene.promise.pairs.as_ref().map_or(hops, |_| Some(1)) {
            Some(0) => {
                let side = 2.0 * half;
                let square = format!("M-{half}-{half}h{side}v{side}h-{side}z");
                (" source", format!(r#"<path class="mark" d="{square}"/>"#))
            }
            hops => {
                let class = if hops.is_some() { "" } else { " unreached" };
                (class, format!(r#"<circle class="mark" r="{radius}"/>"#))
            }
        };
        marks += &format!("<g class=\"node{class}\" data-node=\"{at}\" {place}>{mark}</g>\n");
        if label.zoom <= zoom {
            let [x, y] = label.offset;
            let hidden = if label.zoom > 1.0 { " crowded" } else { "" };
            names += &format!(
                "<g class=\"name{class}{hidden}\" data-zoom=\"{}\" {place}>\
                 <text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{}\">{}</text></g>\n",
                label.zoom,
                label.anchor(),
                escape(&label.text),
            );
        }
    }
    marks + &names
}

fn spell([x, y]: Point) -> String {
    format!("{x:.2} {y:.2}")
}
