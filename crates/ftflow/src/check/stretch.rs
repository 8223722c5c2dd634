//! How much longer the routes of a preserver are than those of the whole graph, with nothing failed.

use rayon::prelude::*;

use crate::graph::{Node, Subgraph};
use crate::promise::{FAR, Length, Model};
use crate::search::routes::{Leg, Tree, legs};
use crate::support::{Error, Meter, Pool, Progress};

/// The route that has grown by the largest factor, with nothing failed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// That factor. It is infinite if a route of length 0 has grown.
    pub factor: f64,
    /// Where the route starts, under a promise to pairs.
    pub source: Option<Node>,
    /// Where it ends.
    pub target: Node,
    /// The length of the shortest route in the whole graph.
    pub length_in_graph: f64,
    /// Its length in the kept edges.
    pub length_in_kept: f64,
}

/// The worst stretch of the preserver `kept`, unless no route has grown.
pub(crate) fn worst_stretch(
    model: &Model,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Stretch>, Error> {
    // Where a tree stands in for all pairs, its root must not.
    let unrestated = model.for_routes();
    let model = unrestated.as_ref().unwrap_or(model);
    let legs = legs(model);
    let meter = &Meter::new(progress, "measuring the stretch", legs.len());
    let trees = Pool::new(|| [(); 2].map(|()| Tree::new(model)));
    let measure = |leg: &Leg| {
        meter.advance(1);
        meter.poll().map(|()| trees.with(|trees| worst_in(model, leg, kept, trees)))
    };
    let found: Vec<_> = legs.par_iter().map(measure).collect::<Result<_, _>>()?;
    Ok(found.into_iter().flatten().min_by(|a, b| b.factor.total_cmp(&a.factor)))
}

fn worst_in(
    model: &Model,
    leg: &Leg,
    kept: &Subgraph,
    [own, whole]: &mut [Tree; 2],
) -> Option<Stretch> {
    let (mut targets, mut horizon) = (leg.targets(model, |arc| kept.has(arc)), leg.reach(model));
    targets.first()?;
    whole.plant(&leg.sources, horizon, |_| true);
    targets.retain(|&node| whole.distance(node) < FAR);
    // A preserver reaches them all, and the search widens until it has.
    loop {
        horizon = horizon.saturating_mul(2).saturating_add(1);
        own.plant(&leg.sources, horizon, |arc| kept.has(arc));
        if horizon == FAR || targets.iter().all(|&node| own.distance(node) < FAR) {
            break;
        }
    }
    let factor = |node: Node| own.distance(node) as f64 / whole.distance(node) as f64;
    let grown = targets.into_iter().filter(|&node| own.distance(node) > whole.distance(node));
    let target = grown.min_by(|&a, &b| factor(b).total_cmp(&factor(a)))?;
    let number = |length: Length| model.lengths.to_number(length);
    Some(Stretch {
        factor: factor(target),
        source: leg.own_source(model),
        target,
        length_in_graph: number(whole.distance(target)),
        length_in_kept: number(own.distance(target)),
    })
}
