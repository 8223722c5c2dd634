//! The flame itself: how many units of each arc it takes.

use std::ops::Range;

use super::scope::{Level, Scope};
use crate::graph::{Arc, ArcSet, Network};
use crate::search::view::{View, view, within};

/// The arcs of a flame, with their units.
pub(super) struct Flame {
    arcs: ArcSet,
    /// By arc: the units taken. Without capacities it is empty, and `arcs` says it all.
    units: Vec<u8>,
    /// The arcs that have no more to give: the flame takes all they have, or they have failed.
    pub exhausted: ArcSet,
}

impl Flame {
    pub fn new(net: &Network) -> Self {
        let [arcs, exhausted] = [(); 2].map(|()| ArcSet::new(net.arc_count()));
        Self { arcs, units: vec![0; net.capacities().len()], exhausted }
    }

    /// The units that the flame takes of `arc`.
    #[inline]
    pub fn taken(&self, arc: Arc) -> u64 {
        self.units.get(arc.index()).map_or(self.arcs.has(arc).into(), |&units| units.into())
    }

    /// Takes one more unit of `arc`.
    #[inline]
    pub fn take(&mut self, net: &Network, arc: Arc) {
        self.arcs.insert(arc);
        let is_exhausted = self.units.get_mut(arc.index()).is_none_or(|units| {
            *units += 1;
            u64::from(*units) == net.capacity(arc)
        });
        if is_exhausted {
            self.exhausted.insert(arc);
        }
    }

    /// Shows `arc` in the view without taking it. Only without capacities.
    pub fn try_out(&mut self, arc: Arc) {
        self.arcs.insert(arc);
    }

    /// Undoes [`Flame::try_out`].
    pub fn put_back(&mut self, arc: Arc) {
        self.arcs.remove(arc);
    }

    /// The flame as a network, with the nodes at `level` as its sources.
    #[inline]
    pub fn view<'s>(&'s self, scope: &'s Scope, level: Level) -> impl View + 's {
        let units = |arc: Arc| self.units.get(arc.index()).map_or(1, |&units| units.into());
        within(&self.arcs, &scope.guide, view(units, move |node| scope.low_level(node) >= level))
    }

    /// Forgets the arcs at these positions, and perhaps more.
    pub fn clear(&mut self, positions: Range<usize>) {
        self.arcs.clear_around(positions.clone());
        self.exhausted.clear_around(positions.clone());
        // Even filling an empty list calls `memset`, which took a quarter of the time in small regions.
        if !self.units.is_empty() {
            self.units[positions].fill(0);
        }
    }
}
