//! A shortcut for single targets under unit faults.
//!
//! A target with flow f keeps its promise if it stays reachable after any min(λ, f) + k − 1 faults.
//! That asks a little more than the promise does, but can be decided by branching on the arcs of
//! small cuts alone, however long the paths are.

use crate::model::Model;
use crate::network::Arc;
use crate::progress::Meter;
use crate::search::Search;
use crate::{Error, Node};

/// How an arc stands in the branch at hand.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Plain,
    Protected,
    Deleted,
}

/// The capacities in the branch at hand.
pub(crate) struct Reach<'a> {
    model: &'a Model<'a>,
    standings: Vec<Standing>,
}

impl<'a> Reach<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, standings: vec![Standing::Plain; model.net.arc_count()] }
    }

    /// What `arc` can carry.
    #[inline]
    pub fn capacity(&self, arc: usize) -> u64 {
        match self.standings[arc] {
            Standing::Plain => self.model.net.cap(arc),
            Standing::Protected => u64::MAX,
            Standing::Deleted => 0,
        }
    }

    /// Calls `route` for one branch after another, to fill the search with up to the given flow.
    /// If it returns `false`, stops and returns the arcs deleted in that branch.
    pub fn run(
        &mut self,
        search: &mut Search<'a>,
        target: Node,
        budget: u64,
        meter: &Meter,
        mut route: impl FnMut(&mut Search<'a>, &Self, u64) -> bool,
    ) -> Result<Option<Vec<Arc>>, Error> {
        let net = &*self.model.net;
        let (mut left, mut trail): (_, Vec<(usize, u64)>) = (budget, Vec::new());
        search.start(target);
        let result = 'walk: loop {
            if let Err(error) = meter.poll() {
                break Err(error);
            }
            if !route(search, self, left) {
                let deleted =
                    trail.iter().filter(|step| self.standings[step.0] == Standing::Deleted);
                break Ok(Some(deleted.map(|step| step.0 as Arc).collect()));
            }
            if search.value() < left
                && let Some(carry) = search.cut().next()
            {
                trail.push((carry.arc as usize, left));
                self.standings[carry.arc as usize] = Standing::Protected;
                continue;
            }
            while let Some(&(arc, before)) = trail.last() {
                if self.standings[arc] == Standing::Protected {
                    self.standings[arc] = Standing::Deleted;
                    left = before - net.cap(arc);
                    search.start(target);
                    continue 'walk;
                }
                self.standings[arc] = Standing::Plain;
                trail.pop();
            }
            break Ok(None);
        };
        trail.iter().for_each(|step| self.standings[step.0] = Standing::Plain);
        result
    }
}
