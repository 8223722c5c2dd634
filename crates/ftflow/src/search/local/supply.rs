//! Whether a node still gets some flow after given faults, if it did before them.
//!
//! Suppose that it does not, and take the minimum cut nearest the sources. That cut was large enough
//! before, so a fault has hurt one of its arcs, and the sources reach that arc's tail on the near
//! side. So it is enough to try the tail of each hurt arc as the first of the [feeders](Feeders).

use super::feeders::Feeders;
use crate::graph::{Arc, Node};
use crate::promise::{Damage, Model};
use crate::search::backward::Search;
use crate::search::view::view;
use crate::support::{Error, Meter};

/// One thread's workspace for that question.
pub(crate) struct Supply<'a> {
    model: &'a Model<'a>,
    pub search: Search<'a>,
    feeders: Feeders<'a>,
}

impl<'a> Supply<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, search: Search::new(&model.net), feeders: Feeders::new(model) }
    }

    /// Whether the arcs that pass `has` bring `flow` to `target` after `damage`. They must do so
    /// without it. If the search gives up, the answer is no.
    pub fn brings(
        &mut self,
        (target, flow): (Node, u64),
        has: impl Fn(Arc) -> bool,
        damage: &Damage,
        meter: &Meter,
    ) -> Result<bool, Error> {
        let Self { model, search, feeders } = self;
        let capacity = |arc| if has(arc) { damage.capacity(arc).min(flow) } else { 0 };
        let left = view(capacity, |node| model.is_source[node as usize]);
        for tail in damage.hurt_tails(&has).into_iter().filter(|&tail| tail != target) {
            meter.poll_often()?;
            let test = |feeders: &mut Feeders| {
                search.start(target);
                Ok(feeders.fill_first(search, &left, flow, 0))
            };
            if feeders.find_cut([tail, target], |arc| capacity(arc) > 0, test)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
