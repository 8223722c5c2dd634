//! What can fail, and what each fault takes.
//!
//! This is the only place that says so. The builders, checks, audits, indexes, reports and the
//! promise in words all read it here; only the independent checker repeats it, on purpose.

use crate::graph::{Edge, Node};

/// What one fault takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// A whole edge, whatever its capacity.
    #[default]
    Link,
    /// One unit of an edge's capacity. Without capacities this equals [`Failure::Link`].
    Unit,
    /// A node other than a source or the target, with all its edges.
    Node,
}

/// What the paths of a flow may not share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disjoint {
    /// Edges, beyond their capacity.
    #[default]
    Edges,
    /// Nodes other than the sources and the target. A fault is then a node or an edge.
    Nodes,
}

/// A failure that has happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The whole edge is gone.
    Edge(Edge),
    /// The edge has lost this many units of capacity. Each unit counts as a fault.
    Units(Edge, u64),
    /// The node is gone, with its edges.
    Node(Node),
    /// Every edge of the risk group at this position is gone.
    Group(u32),
}

impl Fault {
    /// What this fault takes. `groups` are the risk groups, which must include its own.
    #[inline]
    pub(crate) fn losses(self, groups: &[Vec<Edge>]) -> impl Iterator<Item = Loss> {
        let (single, members) = match self {
            Self::Edge(edge) => (Some(Loss::Edge(edge)), &[][..]),
            Self::Units(edge, units) => (Some(Loss::Units(edge, units)), &[][..]),
            Self::Node(node) => (Some(Loss::Node(node)), &[][..]),
            Self::Group(group) => (None, &groups[group as usize][..]),
        };
        single.into_iter().chain(members.iter().map(|&edge| Loss::Edge(edge)))
    }

    /// How many of the k faults this is.
    pub(crate) fn count(self) -> u64 {
        if let Self::Units(_, units) = self { units } else { 1 }
    }

    /// Sorts `faults`, and adds up the units that each edge has lost.
    pub(crate) fn gather(faults: &mut Vec<Self>) {
        faults.sort_unstable();
        faults.dedup_by(|fault, last| match (fault, last) {
            (Self::Units(edge, more), Self::Units(same, units)) if edge == same => {
                *units += *more;
                true
            }
            _ => false,
        });
    }
}

/// One thing that a fault takes. A link loses it in both directions.
#[derive(Clone, Copy)]
pub(crate) enum Loss {
    Edge(Edge),
    /// That many units of the edge's capacity, or all that is left.
    Units(Edge, u64),
    /// The node, with its edges.
    Node(Node),
}

/// What one fault on a single edge takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeFault {
    /// The edge, with all its capacity.
    Whole,
    /// One unit of its capacity. Only in a graph that has capacities.
    Unit,
}

/// The kinds of fault that a promise is kept against. Any k faults may mix them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FaultModel {
    /// What a fault on a single edge takes, or `None` if edges do not fail alone.
    pub edges: Option<EdgeFault>,
    /// Whether a fault can take a node. The sources and the target in question never fail.
    pub nodes: bool,
    /// Whether a fault can take a risk group.
    pub groups: bool,
}

impl FaultModel {
    pub(crate) fn new(
        failure: Failure,
        disjoint: Disjoint,
        risk_groups: usize,
        has_capacities: bool,
    ) -> Self {
        let (by_nodes, groups) = (disjoint == Disjoint::Nodes, risk_groups > 0);
        let edges = match failure {
            Failure::Unit if has_capacities => Some(EdgeFault::Unit),
            // An edge in no risk group is a group of its own.
            Failure::Node if !by_nodes && !groups => None,
            _ => Some(EdgeFault::Whole),
        };
        Self { edges, nodes: by_nodes || failure == Failure::Node, groups }
    }

    /// The fault that takes `units` from `edge`, or all of it if that is how edges fail.
    pub(crate) fn on_edge(self, edge: Edge, units: u64) -> Fault {
        match self.edges {
            Some(EdgeFault::Unit) => Fault::Units(edge, units),
            _ => Fault::Edge(edge),
        }
    }
}

/// Tells which single faults would hurt a step of a path.
pub(crate) struct Hazards {
    model: FaultModel,
    /// Every edge of a risk group with that group, sorted.
    memberships: Vec<(Edge, u32)>,
}

impl Hazards {
    pub fn new(model: FaultModel, groups: &[Vec<Edge>]) -> Self {
        let members = (0..).zip(groups);
        let mut memberships: Vec<_> = members
            .flat_map(|(group, edges)| edges.iter().map(move |&edge| (edge, group)))
            .collect();
        memberships.sort_unstable();
        Self { model, memberships }
    }

    /// The faults that hurt a step from `tail` over `edge`, those that take the most first. `tail`
    /// is `None` for a source, and `edge` for the step through a node.
    #[inline]
    pub fn of(&self, tail: Option<Node>, edge: Option<Edge>, mut visit: impl FnMut(Fault)) {
        if let Some(node) = tail.filter(|_| self.model.nodes) {
            visit(Fault::Node(node));
        }
        let Some(edge) = edge else { return };
        let first = self.memberships.partition_point(|member| member.0 < edge);
        let groups = self.memberships[first..].iter().take_while(|member| member.0 == edge);
        groups.for_each(|&(_, group)| visit(Fault::Group(group)));
        if self.model.edges.is_some() {
            visit(self.model.on_edge(edge, 1));
        }
    }
}
