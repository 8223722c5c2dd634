//! What is to be minimised, and over what.

use super::weights::{Weight, Weights};
use crate::graph::{Arc, Edge, Subgraph};
use crate::promise::Model;
use crate::requirement::{Needs, Requirement};

/// Find the subgraph of least weight that has the `forced` arcs and meets the `requirement`.
pub(super) struct Problem<'a> {
    pub model: &'a Model<'a>,
    pub requirement: &'a dyn Requirement,
    pub needs: Needs<'a>,
    pub weights: Weights<'a>,
    /// The edges that the user keeps, and all inner arcs.
    pub forced: Subgraph<'a>,
}

impl Problem<'_> {
    pub fn weigh(&self, kept: &Subgraph) -> Weight {
        self.weights.total(&self.model.edges(kept))
    }

    /// The weight of an arc that is not forced.
    #[inline]
    pub fn weight(&self, arc: Arc) -> Weight {
        self.weights.of(self.edge(arc))
    }

    /// The edge of an arc that is not forced.
    #[inline]
    pub fn edge(&self, arc: Arc) -> Edge {
        self.model.net.edge(arc).expect("inner arcs are forced")
    }
}
