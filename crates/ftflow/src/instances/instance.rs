//! A generated graph, and the roles of its nodes.

use crate::graph::{Graph, Node};
use crate::promise::Promise;
use crate::support::Error;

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
    pub(super) kinds: Vec<Kind>,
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
pub(super) struct Kind {
    letter: char,
    pub first: Node,
    pub size: u32,
    pub branches: Option<u32>,
}

impl Kind {
    /// Numbers the runs one after another, from node 1.
    pub fn lay_out<const N: usize>(runs: [(char, u32, Option<u32>); N]) -> [Self; N] {
        let mut next = 1;
        runs.map(|(letter, size, branches)| {
            let first = next;
            next += size * branches.unwrap_or(1);
            Self { letter, first, size, branches }
        })
    }

    pub fn node(self, branch: u32, place: u32) -> Node {
        self.first + branch * self.size + place
    }

    pub fn nodes(self, branch: u32) -> std::ops::Range<Node> {
        self.node(branch, 0)..self.node(branch, self.size)
    }

    /// Adds a complete binary tree on a branch's nodes, fed by the source. Returns its leaves.
    pub fn grow_tree(self, branch: u32, ends: &mut Vec<[Node; 2]>) -> std::ops::Range<Node> {
        ends.push([0, self.node(branch, 0)]);
        let edge = |child| [self.node(branch, (child - 1) / 2), self.node(branch, child)];
        ends.extend((1..self.size).map(edge));
        self.node(branch, self.size / 2)..self.node(branch, self.size)
    }
}

pub(super) fn check_size(edges: u128, cure: &str) -> Result<(), Error> {
    if edges <= MAX_EDGES {
        return Ok(());
    }
    Err(Error::TooLarge(format!(
        "the instance is too large to build: it would have at least {edges} edges, and the limit \
         is {MAX_EDGES}; {cure}"
    )))
}
