//! Cases, and the forks that lead to them.

use crate::graph::{Arc, Node};
use crate::search::Survey;
use crate::search::flame::{Grower, Level, Region};

/// What has been assumed of the faults, and the nodes that still need paths under it.
pub(super) struct Case {
    /// Without the nodes that have joined the sources, and with the arcs that have failed.
    pub region: Region,
    /// The nodes to settle.
    pub open: Vec<Node>,
    /// The units that have failed.
    pub lost: Level,
    /// The heads of the arcs that have failed. Faults that leave one of them reached belong to the
    /// other case of its fork.
    pub failed_heads: Vec<Node>,
}

impl Case {
    /// The case in which nothing is assumed.
    pub fn root(region: Region, open: Vec<Node>) -> Self {
        Self { region, open, lost: 0, failed_heads: Vec::new() }
    }

    /// The same faults, for other nodes.
    pub fn part(&self, region: Region, open: Vec<Node>) -> Self {
        Self { region, open, lost: self.lost, failed_heads: self.failed_heads.clone() }
    }

    /// The level that settles `node` in this case.
    #[inline]
    pub fn goal(&self, survey: &Survey, node: Node) -> Level {
        survey.budget(node).saturating_sub(self.lost).max(1)
    }

    /// Whether `node` lacks paths in the flame at hand, and has a dropped arc that may bring one.
    pub fn is_open(&self, survey: &Survey, grower: &Grower, node: Node) -> bool {
        (1..self.goal(survey, node)).contains(&grower.scope.level(node)) && grower.may_add(node)
    }

    /// Takes out the nodes that the flame at hand has settled.
    pub fn keep_open(&mut self, survey: &Survey, grower: &Grower) {
        let open = self.open.iter().copied();
        self.open = open.filter(|&node| self.is_open(survey, grower, node)).collect();
    }

    /// The highest goal of an open node.
    pub fn top(&self, survey: &Survey) -> Level {
        self.open.iter().map(|&node| self.goal(survey, node)).max().unwrap_or(1)
    }
}

/// What a case divides on.
#[derive(Clone, Copy)]
pub(super) enum Pivot {
    /// An arc of a cut, which gives the three cases.
    Arc(Arc),
    /// A [hub](super::alone). Only the case in which it joins the sources is left.
    Hub(Node),
}

impl Pivot {
    /// The node that joins the sources in case 1.
    pub fn head(self) -> Node {
        match self {
            Self::Arc(arc) => arc.head,
            Self::Hub(hub) => hub,
        }
    }
}

/// A case that is about to divide.
pub(super) struct Fork {
    pub case: Case,
    pub pivot: Pivot,
    /// The levels of the open nodes before the fork; 0 where they are not known.
    pub levels: Vec<Level>,
    /// The work that it took to find the cut: a measure of what one node would cost alone.
    pub work: u64,
}

/// Of a cut that is listed nearest first, the arc that other nodes are likeliest to share.
pub(super) fn farthest(cut: &[Arc]) -> Arc {
    *cut.last().expect("an open node has flow")
}
