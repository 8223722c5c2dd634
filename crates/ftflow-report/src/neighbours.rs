//! Lists of neighbours, and breadth-first search over them.

use ftflow::Node;

/// The nodes that the sources reach.
pub struct Reach {
    /// Nearest first.
    pub order: Vec<Node>,
    /// By node: the fewest edges on a path from a source.
    pub hops: Vec<Option<u32>>,
}

/// The heads of each node's arcs.
pub struct Neighbours {
    first: Vec<usize>,
    heads: Vec<Node>,
}

impl Neighbours {
    pub fn new(nodes: usize, arcs: impl Iterator<Item = [Node; 2]> + Clone) -> Self {
        let mut first = vec![0; nodes + 1];
        arcs.clone().for_each(|[tail, _]| first[tail as usize + 1] += 1);
        (0..nodes).for_each(|node| first[node + 1] += first[node]);
        let (mut next, mut heads) = (first.clone(), vec![0; first[nodes]]);
        for [tail, head] in arcs {
            heads[next[tail as usize]] = head;
            next[tail as usize] += 1;
        }
        Self { first, heads }
    }

    /// Of drawn edges, taken both ways.
    pub fn undirected(nodes: usize, ends: &[[usize; 2]]) -> Self {
        let arcs = ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        Self::new(nodes, arcs.map(|arc| arc.map(|node| node as Node)))
    }

    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    pub fn of(&self, node: usize) -> &[Node] {
        &self.heads[self.first[node]..self.first[node + 1]]
    }

    pub fn reach(&self, sources: &[Node]) -> Reach {
        let mut reach = Reach { order: Vec::new(), hops: vec![None; self.node_count()] };
        let visit = |reach: &mut Reach, nodes: &[Node], hops| {
            for &node in nodes {
                if reach.hops[node as usize].is_none() {
                    reach.hops[node as usize] = Some(hops);
                    reach.order.push(node);
                }
            }
        };
        visit(&mut reach, sources, 0);
        let mut done = 0;
        while let Some(&node) = reach.order.get(done) {
            let hops = reach.hops[node as usize].unwrap_or_default() + 1;
            visit(&mut reach, self.of(node as usize), hops);
            done += 1;
        }
        reach
    }
}
