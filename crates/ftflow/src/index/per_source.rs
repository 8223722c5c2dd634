//! The paper's oracle: a preserver for each source.
//!
//! A graph that contains a preserver is one too. So the index stores one shared set of edges, and
//! for each source only the edges of its preserver that lie outside that set.
//!
//! Under edge faults the sources share much more. The shared edges keep the flows from and to a
//! hub, so no cut below λ divides the nodes that the hub holds. Those count as one node: they need
//! no edges of their own, and the other sources are solved in the smaller graph.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::hubs::{Hub, busiest};
use super::image::{Draft, Reader, Section};
use super::options::IndexOptions;
use super::stored::{SHARED, Stored, write_lists, write_runs};
use crate::graph::{Edge, Graph, Node, Store};
use crate::optimise::{Options, sparsify_with};
use crate::promise::{Disjoint, EdgeFault, Fault, Promise};
use crate::search::flow::Query;
use crate::support::{Error, Progress, Quiet, poll, tuning};

/// Writes the preservers of `sources`, which ascend.
pub(super) fn write(
    graph: &Graph,
    options: &IndexOptions,
    sources: &[Node],
    hub: Option<&Hub>,
    draft: &mut Draft,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let preserver = |graph: &Graph, source: Node| {
        poll(progress)?;
        let promise = Promise::new(source).flow(options.flow).faults(options.faults);
        let promise = promise.failure(options.failure).disjoint(options.disjoint);
        let promise = promise.risk_groups(options.risk_groups.clone());
        sparsify_with(graph, &promise, &Options::new().quick(true), &Quiet(progress))
            .map(|kept| kept.edges)
    };
    progress.stage("finding the edges that sources share", 0);
    let merged = |node: Node| hub.filter(|hub| hub.holds(node)).map_or(node, |hub| hub.node);
    let mut shared = vec![false; graph.edge_count()];
    let mut share = |graph: &Graph, source: Node| {
        preserver(graph, source)
            .map(|kept| kept.iter().for_each(|&edge| shared[edge as usize] = true))
    };
    let mut smaller = None;
    if let Some(hub) = hub {
        share(graph, hub.node)?;
        share(&graph.remade(|edge, [from, to]| ([to, from], graph.capacity(edge)))?, hub.node)?;
        let contracted = graph.remade(|edge, ends| (ends.map(merged), graph.capacity(edge)))?;
        share(smaller.insert(contracted), hub.node)?;
    } else if let Some(center) = busiest(graph, 0..graph.node_count() as Node) {
        share(graph, center)?;
    }
    write_lists(graph, |edge| shared[edge as usize], SHARED, draft);

    let own_edges = |&source: &Node| -> Result<Vec<Edge>, Error> {
        if hub.is_some_and(|hub| hub.holds(source)) {
            return Ok(Vec::new());
        }
        let kept = preserver(smaller.as_ref().unwrap_or(graph), source)?;
        Ok(kept.iter().copied().filter(|&edge| !shared[edge as usize]).collect())
    };
    let stride = sources.len().div_ceil(tuning::SAMPLED_SOURCES.count()).max(1);
    let sample: Vec<_> =
        sources.par_iter().step_by(stride).map(own_edges).collect::<Result<_, _>>()?;
    let per_source = 12 + 4 * sample.iter().map(Vec::len).sum::<usize>() / sample.len().max(1);
    progress.note(&format!(
        "the index of {} sources will take about {}, judging by {} of them",
        sources.len(),
        byte_size(draft.size() as f64 + per_source as f64 * sources.len() as f64),
        sample.len()
    ));

    progress.stage("building a preserver for each source", sources.len() as u64);
    let own = sources.par_iter().enumerate().map(|(place, source)| {
        let sampled = place % stride == 0;
        let edges = if sampled { sample[place / stride].clone() } else { own_edges(source)? };
        progress.advance(1);
        Ok(edges)
    });
    write_own(sources, &own.collect::<Result<Vec<_>, Error>>()?, draft);
    Ok(())
}

fn byte_size(bytes: f64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| bytes >= unit).unwrap_or((1e3, "kB"));
    format!("{:.1} {name}", bytes / unit)
}

fn write_own(sources: &[Node], own: &[Vec<Edge>], draft: &mut Draft) {
    draft.set_u32(Section::Sources, sources.iter().copied());
    write_runs([Section::OwnStarts, Section::OwnEdges], own, draft);
}

/// The image of an index with the sources of all parts.
pub(super) fn merge<'a>(parts: impl IntoIterator<Item = Stored<'a>>) -> Result<Vec<u8>, Error> {
    let mut common = None;
    let mut own = BTreeMap::new();
    for (number, stored) in (1..).zip(parts) {
        let refuse = |why: &str| Err(Error::Unsupported(format!("part {number} {why}")));
        let Some(sources) = stored.info.sources else {
            return refuse("is not a per-source index, and only those can be merged");
        };
        let mut draft = stored.reader.everything()?;
        write_own(&[], &[], &mut draft);
        if common.as_ref().is_some_and(|common| *common != draft) {
            return refuse("was built from another graph, or with other options, than part 1");
        }
        common = Some(draft);
        for place in 0..sources {
            let edges =
                stored.edges(Section::OwnEdges, stored.reader.run(Section::OwnStarts, place));
            own.insert(stored.reader.u32(Section::Sources, place), edges.collect());
        }
        stored.reader.unless_damaged(Ok(()))?;
    }
    let mut draft =
        common.ok_or_else(|| Error::Invalid("name at least one part to merge".into()))?;
    let (sources, own): (Vec<Node>, Vec<Vec<Edge>>) = own.into_iter().unzip();
    write_own(&sources, &own, &mut draft);
    Ok(draft.finish())
}

/// The position of `node` among the sources.
pub(super) fn place_of(reader: Reader, node: Node) -> Option<usize> {
    let (count, source) = (reader.len(Section::Sources) / 4, |at| reader.u32(Section::Sources, at));
    let place = Reader::bisect(0..count, |place| source(place) < node);
    (place < count && source(place) == node).then_some(place)
}

/// The position of the query's source, if its preserver is sure to give the graph's answer.
pub(super) fn admit(stored: Stored, query: &Query) -> Result<usize, Error> {
    let info = stored.info;
    let refuse = |why: String| {
        Error::Unsupported(format!(
            "this per-source index {why}; the default index answers any query"
        ))
    };
    let &[source] = &query.sources[..] else {
        return Err(refuse("takes one source at a time".into()));
    };
    let place = place_of(stored.reader, source);
    let place = place.ok_or_else(|| refuse(format!("was not built for the source {source}")))?;
    if query.flow.is_none_or(|limit| limit > info.flow) {
        return Err(refuse(format!("knows flows up to {} only", info.flow)));
    }
    if query.cut.is_some() {
        return Err(refuse("keeps flows but not cuts".into()));
    }
    if query.lengths.is_some() {
        return Err(refuse("keeps flows but not their lengths".into()));
    }
    if query.disjoint != info.disjoint {
        let kind = if info.disjoint == Disjoint::Nodes { "node" } else { "edge" };
        return Err(refuse(format!("counts {kind}-disjoint paths only")));
    }
    match count_faults(stored, query).map_err(|kind| refuse(format!("was not built for {kind}")))? {
        count if count > info.faults.into() => Err(refuse(format!(
            "was built for k = {}, and the query's faults count as {count}",
            info.faults
        ))),
        _ => Ok(place),
    }
}

/// How many faults of the index's model make up the query's, or the kind that the model lacks.
fn count_faults(stored: Stored, query: &Query) -> Result<u128, &'static str> {
    let kinds = stored.fault_model();
    let mut lost: BTreeMap<Fault, u64> = BTreeMap::new();
    for &fault in &query.failed {
        let (what, units) = match fault {
            Fault::Node(_) if !kinds.nodes => {
                return Err("failed nodes");
            }
            Fault::Group(_) if !query.risk_groups.is_empty() => return Err("other risk groups"),
            Fault::Edge(_) | Fault::Units(..) if kinds.edges.is_none() => {
                return Err("failed edges");
            }
            Fault::Units(edge, units) => (Fault::Edge(edge), units),
            _ => (fault, u64::MAX),
        };
        lost.entry(what).and_modify(|lost| *lost = lost.saturating_add(units)).or_insert(units);
    }
    let count = |(what, units): (Fault, u64)| match what {
        Fault::Edge(edge) => match units.min(stored.capacity(edge)) {
            units if units == 0 || kinds.edges == Some(EdgeFault::Unit) => Ok(u128::from(units)),
            units if units == stored.capacity(edge) => Ok(1),
            _ => Err("edges that lose part of their capacity"),
        },
        _ => Ok(1),
    };
    lost.into_iter().map(count).sum()
}
