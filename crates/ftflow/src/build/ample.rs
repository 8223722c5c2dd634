//! A preserver under any faults that is quick to find and larger than need be.
//!
//! All useful arcs are one. Where nodes fail and edges have no capacities, flames find a smaller one.
//!
//! A dropped arc (u, v) only matters if k faults and a cut of less than the flow of v separate v from
//! u and the sources. Those are fewer nodes and edges than the budget of v. A preserver of
//! node-disjoint paths has no such cut, if v has as many of those paths as it has flow.

use super::flames;
use crate::graph::{Node, Subgraph};
use crate::promise::{Disjoint, Model};
use crate::search::Survey;
use crate::support::{Error, Progress, tuning};

/// Adds arcs to `kept` until it is a preserver for every node. With `every_choice`, adds all that are
/// useful. Returns the work.
pub(crate) fn grow(
    model: &Model,
    survey: &Survey,
    kept: &mut Subgraph,
    every_choice: bool,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let Model { graph, promise, fault_model, .. } = *model;
    let mut work = tuning::WORK_PER_NODE.times(model.net.size());
    let mut paths = vec![0; graph.node_count()];
    if !every_choice && fault_model.nodes && !fault_model.groups && !graph.has_capacities() {
        let mut stricter = promise.clone().disjoint(Disjoint::Nodes);
        (stricter.lengths, stricter.stretch, stricter.within) = (None, None, None);
        let stricter = Model::new(graph, &stricter)?;
        // Splitting the nodes leaves the graph's own arcs as they are.
        let mut grown = stricter.subgraph(&[]);
        graph.network.arcs().filter(|&arc| kept.has(arc)).for_each(|arc| grown.keep(arc));
        let found = flames::grow(&stricter, &mut grown, None, progress)?;
        kept.keep_where(|arc| grown.has(arc));
        (paths, work) = (found.survey.flows, work + found.work);
    }
    let lacks_paths = |&node: &Node| paths[node as usize] < survey.flows[node as usize];
    let nodes = graph.network.nodes().filter(lacks_paths);
    nodes.flat_map(|node| survey.useful(model, node)).for_each(|arc| kept.keep(arc));
    Ok(work)
}
