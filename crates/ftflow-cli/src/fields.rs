//! JSON fields that several commands share.

use ftflow::{Counterexample, Fault, Node, Promise, Stretch};
use ftflow_formats::NamedGraph;
use serde_json::{Value, json};

use crate::args::Stated;

/// Adds the worst stretch of a result to `json`, if the promise has lengths or a limit on routes.
pub fn add_stretch(
    json: &mut Value,
    named: &NamedGraph,
    promise: &Promise,
    stretch: Option<Stretch>,
) {
    if promise.lengths.is_none() && !promise.limits_routes() {
        return;
    }
    json["stretch"] = match stretch.map_or(1.0, |it| it.factor) {
        // JSON has no infinite number.
        f64::INFINITY => json!("inf"),
        factor => json!(factor),
    };
    json["stretch_source"] = json!(stretch.and_then(|it| it.source).map(|node| named.name(node)));
    json["stretch_target"] = json!(stretch.map(|it| named.name(it.target)));
}

impl Stated {
    /// The JSON fields of a counterexample.
    pub fn example_json(&self, named: &NamedGraph, example: &Counterexample) -> Value {
        let mut json = self.faults_json(named, &example.failed);
        if let Some(source) = example.source {
            json["source"] = named.name(source).into();
        }
        json["target"] = named.name(example.target).into();
        json["flow_in_graph"] = example.flow_in_graph.into();
        json["flow_in_kept"] = example.flow_in_kept.into();
        if let Some((in_graph, in_kept)) = example.length_in_graph.zip(example.length_in_kept) {
            json["length_in_graph"] = in_graph.into();
            json["length_in_kept"] = in_kept.into();
        }
        json
    }

    /// The JSON fields that list `faults`.
    pub fn faults_json(&self, named: &NamedGraph, faults: &[Fault]) -> Value {
        /// Past this many entries for one edge, only `failed_units` has the true number.
        const MOST_REPEATS: u64 = 1 << 16;
        let ends = |edge| <[Node; 2]>::from(named.graph().ends(edge)).map(|node| named.name(node));
        let (mut failed, mut units, mut nodes, mut groups) = (vec![], vec![], vec![], vec![]);
        for &fault in faults {
            match fault {
                Fault::Edge(edge) => failed.push(edge),
                Fault::Units(edge, count) => {
                    failed.extend((0..count.min(MOST_REPEATS)).map(|_| edge));
                    units.push(json!({ "edge": ends(edge), "units": count }));
                }
                Fault::Node(node) => nodes.push(named.name(node)),
                Fault::Group(group) => groups.push(&self.groups[group as usize]),
                _ => {}
            }
        }
        json!({
            "failed": failed.iter().map(|&edge| ends(edge)).collect::<Vec<_>>(),
            "failed_positions": failed,
            "failed_units": units,
            "failed_nodes": nodes,
            "failed_groups": groups,
        })
    }
}
