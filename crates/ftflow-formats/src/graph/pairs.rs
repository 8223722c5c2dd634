//! Finding edges by their ends.

use ftflow::{Edge, Graph, Node};
use rayon::prelude::*;

/// An edge's ends and direction, spelled the same for both orders of a link's ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    low: Node,
    /// The higher end, then two bits for the direction.
    rest: u64,
}

impl Pair {
    pub fn new(from: Node, to: Node, link: bool) -> Self {
        let direction = if link { 2 } else { u64::from(from > to) };
        Self { low: from.min(to), rest: u64::from(from.max(to)) << 2 | direction }
    }

    pub fn of(graph: &Graph, edge: Edge) -> Self {
        let (from, to) = graph.ends(edge);
        Self::new(from, to, graph.is_link(edge))
    }
}

/// The core graph holds fewer than 2³¹ edges.
const EDGE_BITS: u32 = 31;

/// All edges, sorted by [`Pair`]. Takes eight bytes an edge.
#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    /// By lower end: where its codes start.
    first: Vec<u32>,
    /// The rest of the pair, then the edge.
    codes: Vec<u64>,
}

impl Pairs {
    pub fn new(graph: &Graph) -> Self {
        let edges = 0..graph.edge_count() as Edge;
        let mut first = vec![0; graph.node_count() + 1];
        edges.clone().for_each(|edge| first[Pair::of(graph, edge).low as usize] += 1);
        (1..first.len()).for_each(|node| first[node] += first[node - 1]);
        let mut codes = vec![0; edges.len()];
        for edge in edges.rev() {
            let Pair { low, rest } = Pair::of(graph, edge);
            first[low as usize] -= 1;
            codes[first[low as usize] as usize] = rest << EDGE_BITS | u64::from(edge);
        }
        let mut unsorted = codes.as_mut_slice();
        let lists =
            first.windows(2).filter_map(|at| unsorted.split_off_mut(..(at[1] - at[0]) as usize));
        lists
            .filter(|list| list.len() > 1)
            .collect::<Vec<_>>()
            .into_par_iter()
            .for_each(<[_]>::sort_unstable);
        Self { first, codes }
    }

    /// The edges of `pair`, in ascending order.
    pub fn get(&self, pair: Pair) -> impl ExactSizeIterator<Item = Edge> + Clone + use<'_> {
        let low = pair.low as usize;
        let list = &self.codes[self.first[low] as usize..self.first[low + 1] as usize];
        let list = &list[list.partition_point(|code| code >> EDGE_BITS < pair.rest)..];
        let count = list.partition_point(|code| code >> EDGE_BITS == pair.rest);
        list[..count].iter().map(|code| (code & ((1 << EDGE_BITS) - 1)) as Edge)
    }
}
