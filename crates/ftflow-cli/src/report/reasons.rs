//! Why each drawn edge is kept, as far as a fixed effort goes.
//!
//! Effort is counted in steps, never in time, so that the page is the same on every run.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ftflow::{Counterexample, Edge, Error, Progress};
use rayon::prelude::*;

use super::scene::{Scene, ends};

/// An explanation starts with a few passes over the graph. All together pass this many items.
const MOST_ITEMS: usize = 20_000_000;

/// It then polls for cancellation after every few searches of the kept edges. This bounds all those
/// polls times the size of what is searched.
const MOST_POLLED_ITEMS: usize = 20_000_000;

pub enum Reason {
    Needed(Counterexample),
    Spare,
}

/// The reasons that were found, for the kept edges nearest the sources first.
pub fn find(scene: &Scene, progress: &dyn Progress) -> Result<Vec<(Edge, Reason)>, Error> {
    let graph = scene.graph();
    let mut edges = scene.edges.clone();
    edges.retain(|&edge| scene.is_kept[edge as usize]);
    edges.sort_by_key(|&edge| ends(graph, edge).map(|node| scene.reach.hops[node as usize]));
    edges.truncate(MOST_ITEMS / (graph.node_count() + graph.edge_count()).max(1));
    let size = scene.preserver.reachable + scene.preserver.edges.len();
    let mut left = (MOST_POLLED_ITEMS / size.max(200)).max(1000);
    // Most edges need far less than an even share, so that a hard one can have several.
    let polls = (8 * left / edges.len().max(64)).max(32);
    progress.stage("explaining", edges.len() as u64);
    let explain = |&edge: &Edge| {
        let allowance = Allowance { progress, polls, used: AtomicUsize::new(0) };
        let kept = &scene.preserver.edges;
        let why = ftflow::explain_with(graph, kept, edge, scene.promise, &allowance);
        progress.advance(1);
        (edge, why, allowance.used.into_inner())
    };
    let mut reasons = Vec::new();
    for batch in edges.chunks(16) {
        for (edge, why, used) in batch.par_iter().map(explain).collect::<Vec<_>>() {
            left = left.saturating_sub(used);
            match why {
                Ok(why) => reasons.push((edge, why.map_or(Reason::Spare, Reason::Needed))),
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
