//! The paper's hard instances: the family that makes its size bound tight, and the reduction
//! from set cover that makes the smallest preserver hard to approximate.

mod set_cover;

pub use set_cover::{Reduction, SetCover};

use crate::promise::check_flow;
use crate::{Error, Graph, GraphBuilder, Node, Promise};

/// The most edges of a generated graph, which then takes about 3 GB.
const MAX_EDGES: u128 = 100_000_000;

/// A generated graph, and the promise that it is hard for. Its source is node 0, called `s`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance {
    /// The graph.
    pub graph: Graph,
    /// The source, the flow and the number of faults.
    pub promise: Promise,
    kinds: Vec<Kind>,
}

impl Instance {
    /// The name of `node`: a letter for its role, as in the paper, then its branch (if it lies in
    /// one of the λ branches) and its number, both from 1. `b2_1` is the root of the second tree.
    pub fn name(&self, node: Node) -> String {
        let Some(kind) = self.kinds.iter().rfind(|kind| kind.first <= node) else {
            return "s".into();
        };
        let (letter, place) = (kind.letter, node - kind.first);
        match kind.branches {
            None => format!("{letter}{}", place + 1),
            Some(_) => format!("{letter}{}_{}", place / kind.size + 1, place % kind.size + 1),
        }
    }
}

/// A run of nodes with the same role: `size` of them in each branch, or `size` in all.
#[derive(Clone, Copy, Debug)]
struct Kind {
    letter: char,
    first: Node,
    size: u32,
    branches: Option<u32>,
}

impl Kind {
    /// Numbers the runs one after another, from node 1.
    fn lay_out<const N: usize>(runs: [(char, u32, Option<u32>); N]) -> [Self; N] {
        let mut next = 1;
        runs.map(|(letter, size, branches)| {
            let first = next;
            next += size * branches.unwrap_or(1);
            Self { letter, first, size, branches }
        })
    }

    fn node(self, branch: u32, place: u32) -> Node {
        self.first + branch * self.size + place
    }

    fn nodes(self, branch: u32) -> std::ops::Range<Node> {
        self.node(branch, 0)..self.node(branch, self.size)
    }

    /// Adds a complete binary tree on a branch's nodes, fed by the source. Returns its leaves.
    fn grow_tree(self, branch: u32, ends: &mut Vec<[Node; 2]>) -> std::ops::Range<Node> {
        ends.push([0, self.node(branch, 0)]);
        let edge = |child| [self.node(branch, (child - 1) / 2), self.node(branch, child)];
        ends.extend((1..self.size).map(edge));
        self.node(branch, self.size / 2)..self.node(branch, self.size)
    }
}

fn check_size(edges: u128, cure: &str) -> Result<(), Error> {
    if edges <= MAX_EDGES {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "the instance is too large to build: it would have at least {edges} edges, and the limit \
         is {MAX_EDGES}; {cure}"
    )))
}

/// The graph on `nodes` nodes whose only (λ, k) preserver is the whole graph.
///
/// The source feeds λ complete binary trees of height k, and each of their λ·2^k leaves points to
/// every remaining node. From 3·λ·2^k nodes on, that is at least λ·2^k·n/3 edges, so the paper's
/// upper bound is tight. Takes time linear in the result.
///
/// # Errors
/// [`Error::Invalid`] if `flow` is 0 or `nodes` leaves no node outside the trees, and
/// [`Error::TooLarge`] above 100 million edges.
///
/// ```
/// let tight = ftflow::instances::lower_bound(40, 2, 2)?;
/// assert_eq!(tight.graph.edge_count(), 2 * 7 + 8 * 25);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn lower_bound(nodes: u64, flow: u64, faults: u64) -> Result<Instance, Error> {
    const CURE: &str = "ask for fewer nodes, less flow or fewer faults";
    check_flow(flow)?;
    let leaves = u128::from(flow) << faults.min(62);
    let tree_nodes = 2 * leaves - u128::from(flow);
    check_size(tree_nodes + leaves, CURE)?;
    let sinks = u128::from(nodes).saturating_sub(1 + tree_nodes);
    if sinks == 0 {
        return Err(Error::Invalid(format!(
            "{nodes} nodes are too few: a flow of {flow} with {faults} faults needs at least {}",
            tree_nodes + 2
        )));
    }
    let edges = tree_nodes + leaves * sinks;
    check_size(edges, CURE)?;

    let kinds =
        Kind::lay_out([('b', (2 << faults) - 1, Some(flow as u32)), ('y', sinks as u32, None)]);
    let [trees, sinks] = kinds;
    let mut ends = Vec::with_capacity(edges as usize);
    for branch in 0..flow as u32 {
        for leaf in trees.grow_tree(branch, &mut ends) {
            ends.extend(sinks.nodes(0).map(|sink| [leaf, sink]));
        }
    }
    let graph = GraphBuilder::from_ends(ends).build()?;
    Ok(Instance { graph, promise: Promise::new(0).flow(flow).faults(faults), kinds: kinds.into() })
}
