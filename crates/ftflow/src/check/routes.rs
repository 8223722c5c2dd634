//! Checks of a limit on routes.
//!
//! A subgraph breaks it if the [walk](Walk) finds a target that is too far. It needs an edge if the
//! walk finds one without that edge, and the edge would bring it nearer.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::judge::Judge;
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{Length, Limit, Model};
use crate::search::pairs::directions;
use crate::search::routes::{Client, Leg, Trees, Walk};
use crate::search::{Scenario, stop_if};
use crate::support::{Error, Meter, Pool, Progress};

/// The first scenario in which a route of `kept` is too long.
pub(crate) fn first_long_route(
    (model, limit): (&Model, Limit),
    legs: &[Leg],
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    let meter =
        &Meter::new(progress, "measuring routes", if legs.len() > 1 { legs.len() } else { 0 });
    let walks = Pool::new(|| Walk::new(model, limit));
    let check = |leg: &Leg| {
        meter.advance(1);
        let client = &mut Without { model, kept, missing: None };
        (!leg.is_void(kept)).then(|| walks.with(|walk| walk.run(leg, client, meter)))?.transpose()
    };
    legs.par_iter().find_map_first(check).transpose()
}

/// The kept edges, less the `missing` one if there is one.
struct Without<'a> {
    model: &'a Model<'a>,
    kept: &'a Subgraph<'a>,
    missing: Option<[Arc; 2]>,
}

impl Client for Without<'_> {
    #[inline]
    fn has(&self, arc: Arc) -> bool {
        self.kept.has(arc)
            && self.missing.is_none_or(|[one, other]| arc.id != one.id && arc.id != other.id)
    }

    fn too_far(
        &mut self,
        Trees { kept, damage, .. }: &mut Trees,
        target: Node,
        _: Length,
    ) -> ControlFlow<()> {
        let Some(arc) = self.missing() else { return stop_if(true) };
        let (mark, before) = (kept.mark(), kept.distance(target));
        let is_alive = |arc: Arc| damage.capacity(arc) > 0;
        kept.add(self.model.both_ways(arc).filter(|&arc| is_alive(arc)), |arc| {
            self.has(arc) && is_alive(arc)
        });
        let is_nearer = kept.distance(target) < before;
        kept.rewind(mark);
        stop_if(is_nearer)
    }

    fn missing(&self) -> Option<Arc> {
        self.missing.map(|[arc, _]| arc)
    }
}

/// One thread's workspace for rulings on routes.
pub(crate) struct RouteJudge<'a> {
    model: &'a Model<'a>,
    legs: &'a [Leg],
    walk: Walk<'a>,
}

impl<'a> RouteJudge<'a> {
    pub fn new((model, limit): (&'a Model<'a>, Limit), legs: &'a [Leg]) -> Self {
        Self { model, legs, walk: Walk::new(model, limit) }
    }

    /// `None` also if the walk gives up.
    fn first_to_suffer(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let Self { model, legs, walk } = self;
        let client =
            &mut Without { model, kept, missing: Some([arc, model.twin(arc).unwrap_or(arc)]) };
        // The edge's own ends are the likeliest to suffer, and are in no leg while it is kept.
        let is_by_arcs = legs.first().is_some_and(Leg::is_for_arcs);
        let own: Vec<_> = directions(model, arc)
            .filter(|_| is_by_arcs)
            .map(|arc| Leg::for_arcs(model, vec![arc]))
            .collect();
        for leg in own.iter().chain(legs.iter().filter(|leg| !leg.is_void(kept))) {
            let found = walk.run(leg, client, meter)?;
            if found.is_some() || walk.gave_up() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

impl Judge for RouteJudge<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        self.first_to_suffer(kept, arc, meter)
    }

    fn allow(&mut self, work: u64) {
        self.walk.allow(work);
    }

    fn gave_up(&self) -> bool {
        self.walk.gave_up()
    }

    fn work(&self) -> u64 {
        self.walk.work()
    }
}
