//! Which routes a promise speaks of, grouped by where they start.
//!
//! For all pairs and a stretch alone, it is enough to look at the two ends of each dropped edge, in
//! the scenarios in which it lives. A shortest route is a chain of edges, and if each has a stand-in
//! within the stretch, those add up to a route within the stretch.

use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{FAR, Length, Model, Strategy};
use crate::search::pairs::directions;

/// The routes that start at the same sources.
pub(crate) struct Leg {
    pub sources: Vec<Node>,
    aim: Aim,
}

enum Aim {
    /// The targets of the model.
    Everyone,
    Nodes(Vec<Node>),
    /// The heads of those of these arcs that are dropped.
    Heads(Vec<Arc>),
}

impl Leg {
    /// The routes that stand in for `arcs`, which have the same tail.
    pub fn for_arcs(model: &Model, arcs: Vec<Arc>) -> Self {
        Self { sources: vec![model.graph.network.tail(arcs[0])], aim: Aim::Heads(arcs) }
    }

    /// Whether the leg is about the ends of edges.
    pub fn is_for_arcs(&self) -> bool {
        matches!(self.aim, Aim::Heads(_))
    }

    /// The source to name in a scenario.
    pub fn own_source(&self, model: &Model) -> Option<Node> {
        self.sources.first().copied().filter(|_| !matches!(model.strategy, Strategy::Sources(_)))
    }

    /// The targets, in a subgraph that `has` these arcs. They may repeat.
    pub fn targets(&self, model: &Model, has: impl Fn(Arc) -> bool) -> Vec<Node> {
        match &self.aim {
            Aim::Everyone => {
                let mut targets =
                    model.targets.clone().unwrap_or_else(|| model.graph.network.nodes().collect());
                // The way back is as long, and has been looked at from the other end.
                let first = self.own_source(model).filter(|_| model.is_undirected).unwrap_or(0);
                targets.retain(|&node| node >= first);
                targets
            }
            Aim::Nodes(nodes) => nodes.clone(),
            Aim::Heads(arcs) => arcs.iter().filter(|&&arc| !has(arc)).map(|arc| arc.head).collect(),
        }
    }

    /// No target matters that the whole graph has beyond this distance.
    pub fn reach(&self, model: &Model) -> Length {
        let Aim::Heads(arcs) = &self.aim else { return FAR };
        arcs.iter().map(|&arc| model.length(arc)).max().unwrap_or(0)
    }

    /// Whether `kept` leaves the leg nothing to ask for.
    pub fn is_void(&self, kept: &Subgraph) -> bool {
        matches!(&self.aim, Aim::Heads(arcs) if arcs.iter().all(|&arc| kept.has(arc)))
    }
}

/// The legs of the promise.
pub(crate) fn legs(model: &Model) -> Vec<Leg> {
    let net = &model.graph.network;
    let to_everyone = |source: Node| Leg { sources: vec![source], aim: Aim::Everyone };
    match &model.strategy {
        Strategy::Sources(_) => vec![Leg { sources: model.sources.clone(), aim: Aim::Everyone }],
        Strategy::EdgeRule if model.limit.is_some_and(|limit| limit.within > 0) => {
            net.nodes().map(to_everyone).collect()
        }
        Strategy::EdgeRule => {
            let mut arcs: Vec<_> = net
                .arcs()
                .filter(|&arc| model.is_first(arc))
                .flat_map(|arc| directions(model, arc))
                .collect();
            // Short edges first, as Kruskal takes them, so that they stand in for the long ones.
            let key = |&arc: &Arc| (model.length(arc).checked_ilog2(), net.tail(arc));
            arcs.sort_by_cached_key(key);
            arcs.chunk_by(|a, b| key(a) == key(b))
                .map(|arcs| Leg::for_arcs(model, arcs.to_vec()))
                .collect()
        }
        Strategy::PairByPair(demands) => match demands.as_list() {
            None => model.sources.iter().copied().map(to_everyone).collect(),
            Some(demands) => {
                let mut ends: Vec<_> = demands.iter().map(|it| (it.source, it.target)).collect();
                ends.sort_unstable();
                let leg = |ends: &[(Node, Node)]| Leg {
                    sources: vec![ends[0].0],
                    aim: Aim::Nodes(ends.iter().map(|&(_, target)| target).collect()),
                };
                ends.chunk_by(|a, b| a.0 == b.0).map(leg).collect()
            }
        },
    }
}
