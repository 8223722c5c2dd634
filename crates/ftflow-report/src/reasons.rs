//! Why each drawn edge is kept, as far as a fixed effort goes.
//!
//! Effort is counted in steps, never in time, so that the page is the same on every run.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ftflow::{Counterexample, Edge, Error, Fault, Graph, GraphBuilder, Progress, Promise};
use rayon::prelude::*;

use crate::scene::{Scene, ends};

/// An explanation starts with a few passes over the kept graph. All together pass this many items.
const MOST_ITEMS: usize = 20_000_000;

/// It then polls for cancellation after every few searches of the kept edges. This bounds all those
/// polls times the size of what is searched.
const MOST_POLLED_ITEMS: usize = 20_000_000;

pub enum Reason {
    Needed(Counterexample),
    Spare,
}

/// The reasons that were found, for the chosen edges nearest the sources first.
pub fn find(scene: &Scene, progress: &dyn Progress) -> Result<Vec<(Edge, Reason)>, Error> {
    let kept = Kept::new(scene)?;
    let size = kept.graph.node_count() + kept.graph.edge_count();
    let mut edges = scene.edges.clone();
    edges.retain(|&edge| scene.plan.has_chosen(edge));
    let hops = |edge| ends(scene.graph(), edge).map(|node| scene.reach.hops[node as usize]);
    edges.sort_by_key(|&edge| hops(edge));
    edges.truncate(MOST_ITEMS / size);
    let mut left = (MOST_POLLED_ITEMS / size.max(200)).max(1000);
    // Most edges need far less than an even share, so that a hard one can have several.
    let share = (8 * left / edges.len().max(64)).max(32);
    // The two flows that confirm a reason poll at every path, which is far less work.
    let cheap = 2 * scene.promise.flow.min(256) as usize;
    progress.stage("explaining", edges.len() as u64);
    let explain = |&edge: &Edge| {
        let allowance = Allowance { progress, polls: share + cheap, used: AtomicUsize::new(0) };
        let why = kept.explain(edge, &allowance);
        progress.advance(1);
        let used = allowance.used.into_inner();
        (edge, why, used.saturating_sub(cheap) + used.min(cheap) / 16)
    };
    let mut reasons = Vec::new();
    for batch in edges.chunks(16) {
        for (edge, why, used) in batch.par_iter().map(explain).collect::<Vec<_>>() {
            left = left.saturating_sub(used);
            match why {
                Ok(why) => reasons.push((edge, why)),
                Err(Error::Cancelled) => {}
                Err(error) => return Err(error),
            }
        }
        if progress.cancelled() {
            return Err(Error::Cancelled);
        } else if left == 0 {
            break;
        }
    }
    Ok(reasons)
}

/// The graph in which the kept edges are explained.
///
/// That is the kept edges as a graph of their own: under the promised faults it has the flows of the
/// whole graph, so it gives the same reasons for less work. It lacks the whole graph's distances, so
/// a limit on routes takes the whole graph.
struct Kept<'a> {
    graph: Cow<'a, Graph>,
    promise: Promise,
    /// The kept edges, by their numbers in `graph`.
    edges: Vec<Edge>,
    /// By edge of `graph`: its number in the whole graph, ascending.
    originals: Vec<Edge>,
}

impl<'a> Kept<'a> {
    fn new(scene: &Scene<'a>) -> Result<Self, Error> {
        let (whole, mut promise) = (scene.graph(), scene.promise.clone());
        let all = 0..whole.edge_count() as Edge;
        let kept = all.clone().filter(|&edge| scene.plan.is_kept[edge as usize]).collect();
        if promise.limits_routes() {
            let graph = Cow::Borrowed(whole);
            return Ok(Self { graph, promise, edges: kept, originals: all.collect() });
        }
        let originals: Vec<Edge> = kept;
        let ends = originals.iter().map(|&edge| ends(whole, edge));
        let mut builder = GraphBuilder::from_ends(ends.collect());
        builder.nodes(whole.node_count());
        builder.capacities(originals.iter().map(|&edge| whole.capacity(edge)).collect());
        builder.links(originals.iter().map(|&edge| whole.is_link(edge)).collect());
        promise.lengths = None;
        for group in &mut promise.risk_groups {
            *group = group.iter().filter_map(|&edge| position(&originals, edge)).collect();
        }
        let edges = (0..originals.len() as Edge).collect();
        Ok(Self { graph: Cow::Owned(builder.build()?), promise, edges, originals })
    }

    /// Takes and gives edges by their numbers in the whole graph.
    fn explain(&self, edge: Edge, progress: &dyn Progress) -> Result<Reason, Error> {
        let edge = position(&self.originals, edge).expect("only kept edges are explained");
        let why = ftflow::explain_with(&self.graph, &self.edges, edge, &self.promise, progress)?;
        let Some(mut example) = why else { return Ok(Reason::Spare) };
        for fault in &mut example.failed {
            if let Fault::Edge(edge) | Fault::Units(edge, _) = fault {
                *edge = self.originals[*edge as usize];
            }
        }
        Ok(Reason::Needed(example))
    }
}

fn position(edges: &[Edge], edge: Edge) -> Option<Edge> {
    edges.binary_search(&edge).ok().map(|at| at as Edge)
}

/// Cancels a search once it has polled so many times.
struct Allowance<'a> {
    progress: &'a dyn Progress,
    polls: usize,
    used: AtomicUsize,
}

impl Progress for Allowance<'_> {
    fn cancelled(&self) -> bool {
        self.used.fetch_add(1, Relaxed) >= self.polls || self.progress.cancelled()
    }
}
