//! How nodes, edges and arcs are referred to.

use std::ops::{Index, IndexMut};

/// A node's position, from 0.
pub type Node = u32;

/// An edge's position in the order of insertion, from 0.
pub type Edge = u32;

/// The most nodes, and the most edges: twice as many still fit 32 bits.
pub(crate) const MAX_COUNT: usize = (1 << 31) - 16;

/// Stands for no position in a flat array.
pub(crate) const NONE: u32 = u32::MAX;

/// One direction of an edge. A one-way edge has one arc and a link two, which are *twins*.
///
/// Networks list arcs by head and so do not store the heads. An arc brings its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Arc {
    /// Its position in the network's arrays.
    pub id: u32,
    pub head: Node,
}

impl Arc {
    #[inline]
    pub fn index(self) -> usize {
        self.id as usize
    }
}

impl<T> Index<Arc> for Vec<T> {
    type Output = T;

    #[inline]
    fn index(&self, arc: Arc) -> &T {
        &self[arc.index()]
    }
}

impl<T> IndexMut<Arc> for Vec<T> {
    #[inline]
    fn index_mut(&mut self, arc: Arc) -> &mut T {
        &mut self[arc.index()]
    }
}
