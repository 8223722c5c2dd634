//! Shortens the routes that are too long.
//!
//! In each scenario of the [walk](Walk), a target that is too far gets a new end for its route: a path
//! back to some node from which the kept edges are short enough. The search takes cheap arcs first,
//! and only those from which the whole graph could still finish in time. It cannot fail, since the
//! arc before a node on its shortest route in the whole graph is always such an arc.
//!
//! Nothing is added to a subgraph that keeps the promise.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{Length, Limit, Model};
use crate::search::routes::{Client, Leg, Trees, Walk};
use crate::support::{Error, Meter, Progress, Sparse};

/// Adds edges to `kept` until no route of the `legs` is too long, and returns the work.
pub(crate) fn grow(
    (model, limit): (&Model, Limit),
    legs: &[Leg],
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let meter =
        &Meter::new(progress, "shortening routes", if legs.len() > 1 { legs.len() } else { 0 });
    let mut walk = Walk::new(model, limit);
    let mut mender = Mender { model, kept, costs, onwards: Sparse::new(model.graph.node_count()) };
    for leg in legs {
        if !leg.is_void(mender.kept) {
            walk.run(leg, &mut mender, meter)?;
        }
        meter.advance(1);
    }
    Ok(walk.work())
}

struct Mender<'a, 'k> {
    model: &'a Model<'a>,
    kept: &'a mut Subgraph<'k>,
    costs: Option<&'a [f64]>,
    /// For each node that the search has settled: its next arc towards the target.
    onwards: Sparse<Option<Arc>>,
}

impl Client for Mender<'_, '_> {
    #[inline]
    fn has(&self, arc: Arc) -> bool {
        self.kept.has(arc)
    }

    fn too_far(&mut self, trees: &mut Trees, target: Node, allowed: Length) -> ControlFlow<()> {
        let path = match self.single_arc(trees, target, allowed) {
            Some(arc) => vec![arc],
            None => self.cheapest_end(trees, target, allowed),
        };
        path.iter().for_each(|&arc| self.kept.keep(arc));
        trees.kept.add(path, |arc| self.kept.has(arc) && trees.damage.capacity(arc) > 0);
        ControlFlow::Continue(())
    }
}

impl Mender<'_, '_> {
    fn price(&self, arc: Arc) -> f64 {
        match (self.costs, self.model.net.edge(arc)) {
            _ if self.kept.has(arc) => 0.0,
            (Some(costs), Some(edge)) => costs[edge as usize].abs(),
            _ => 1.0,
        }
    }

    /// The cheapest arc that is enough alone, if every node is a target and so needs its own anyway.
    fn single_arc(&self, trees: &mut Trees, target: Node, allowed: Length) -> Option<Arc> {
        let arcs = self.model.graph.network.ins(target).filter(|_| self.model.targets.is_none());
        trees.kept.work += self.model.graph.network.ins(target).len() as u64;
        let enough = arcs
            .filter(|&arc| trees.kept.through(arc) <= allowed && trees.damage.capacity(arc) > 0);
        enough.min_by_key(|&arc| (self.price(arc).to_bits(), trees.kept.through(arc)))
    }

    /// A cheap path to `target` from a node whose kept route is short enough for it.
    fn cheapest_end(&mut self, trees: &mut Trees, target: Node, allowed: Length) -> Vec<Arc> {
        let net = &self.model.graph.network;
        self.onwards.clear();
        // By price, whose bits sort as it does, and then by the length that is left to go.
        let mut heap = BinaryHeap::from([Reverse((0, 0, target, None))]);
        loop {
            let Reverse((price, rest, node, onward)) =
                heap.pop().expect("the whole graph has a route");
            if self.onwards.get(node).is_some() {
                continue;
            }
            self.onwards.set(node, onward);
            if trees.kept.distance(node).saturating_add(rest) <= allowed {
                return std::iter::successors(onward, |arc| self.onwards.get(arc.head).flatten())
                    .collect();
            }
            trees.kept.work += 1 + net.ins(node).len() as u64;
            for arc in net.ins(node).filter(|&arc| trees.damage.capacity(arc) > 0) {
                if trees.whole.through(arc).saturating_add(rest) <= allowed {
                    let price = (f64::from_bits(price) + self.price(arc)).to_bits();
                    heap.push(Reverse((
                        price,
                        rest + trees.whole.length(arc),
                        net.tail(arc),
                        Some(arc),
                    )));
                }
            }
        }
    }
}
