//! The counts behind the page's charts, taken over the whole graph.

use std::collections::BTreeMap;

use ftflow::Audit;
use ftflow_formats::grouped;
use serde_json::{Value, json};

use crate::scene::{Scene, ends, proper_edges};

/// The most bars of one series.
const MOST_BARS: u64 = 10;

/// Each chart as rows of a label and one count for each series.
pub fn collect(scene: &Scene, audit: &Audit) -> Value {
    json!({ "worst": worst(scene, audit), "degrees": degrees(scene), "hops": hops(scene) })
}

/// The nodes that have any flow, by what the worst faults leave of it.
fn worst(scene: &Scene, audit: &Audit) -> Value {
    let full = scene.home.promise.flow;
    let mut counts = BTreeMap::<u64, u64>::new();
    for row in audit.rows.iter().filter(|row| row.flow > 0) {
        *counts.entry(row.worst_flow).or_default() += 1;
    }
    let width = if counts.len() as u64 <= MOST_BARS { 1 } else { full.div_ceil(MOST_BARS - 2) };
    let mut chart = Chart::<1>::default();
    for (flow, count) in counts {
        // None and all of the flow are bars of their own.
        let low = if flow == 0 || flow == full { flow } else { (flow - 1) / width * width + 1 };
        let high = if flow == 0 || flow == full {
            flow
        } else {
            low.saturating_add(width - 1).min(full - 1)
        };
        chart.add((low, high), [count]);
    }
    chart.rows()
}

/// The reached nodes by their edges in, in the whole graph and among the kept.
fn degrees(scene: &Scene) -> Value {
    let graph = scene.graph();
    let mut degrees = vec![[0u32; 2]; graph.node_count()];
    for edge in proper_edges(graph) {
        for &node in &ends(graph, edge)[usize::from(!graph.is_link(edge))..] {
            degrees[node as usize][0] += 1;
            degrees[node as usize][1] += u32::from(scene.plan.is_kept[edge as usize]);
        }
    }
    let range = |degree: u32| match degree {
        ..=4 => (degree.into(), degree.into()),
        5..=8 => (5, 8),
        9..=16 => (9, 16),
        17..=64 => (17, 64),
        _ => (65, u64::MAX),
    };
    let mut chart = Chart::default();
    for &node in scene.reach.order.iter().filter(|&&it| scene.reach.hops[it as usize] > Some(0)) {
        let [whole, kept] = degrees[node as usize];
        chart.add(range(whole), [1, 0]);
        chart.add(range(kept), [0, 1]);
    }
    chart.rows()
}

/// The edges and the kept edges, by how far their nearer end is from the sources.
fn hops(scene: &Scene) -> Value {
    let (graph, hops) = (scene.graph(), &scene.reach.hops);
    let farthest = hops.iter().flatten().max().map_or(0, |&hops| u64::from(hops));
    let width = (farthest + 1).div_ceil(MOST_BARS);
    let mut chart = Chart::default();
    for edge in proper_edges(graph) {
        let tails = &ends(graph, edge)[..=usize::from(graph.is_link(edge))];
        if let Some(hops) = tails.iter().filter_map(|&node| hops[node as usize]).min() {
            let low = u64::from(hops) / width * width;
            chart.add((low, low + width - 1), [1, u64::from(scene.plan.is_kept[edge as usize])]);
        }
    }
    chart.rows()
}

/// Counts of `N` series, by the least and the greatest value of each bar.
#[derive(Default)]
struct Chart<const N: usize>(BTreeMap<(u64, u64), [u64; N]>);

impl<const N: usize> Chart<N> {
    fn add(&mut self, range: (u64, u64), counts: [u64; N]) {
        let sums = self.0.entry(range).or_insert([0; N]);
        sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
    }

    fn rows(&self) -> Value {
        let label = |(low, high)| match high {
            _ if high == low => grouped(low),
            u64::MAX => format!("{}+", grouped(low)),
            _ => format!("{}–{}", grouped(low), grouped(high)),
        };
        self.0.iter().map(|(&range, counts)| json!([label(range), &counts[..]])).collect()
    }
}
