//! A promise, restated on the flat network that the algorithms run on.

use std::borrow::Cow;

use crate::bits::Bits;
use crate::flame::HIGHEST;
use crate::network::{NONE, Network};
use crate::subgraph::{Subgraph, Twins};
use crate::{Disjoint, Edge, Error, Failure, Fault, Graph, Node, Promise};

/// A promise in the simplest form that has the same preservers.
///
/// Many failure models come down to the loss of single units of capacity, for which there are fast
/// methods. The others are left to a search over scenarios.
pub(crate) struct Model<'a> {
    pub graph: &'a Graph,
    pub promise: &'a Promise,
    /// The graph's own network, or one with other capacities or with split nodes.
    pub net: Cow<'a, Network>,
    pub twins: Twins,
    /// Without repeats.
    pub sources: Vec<Node>,
    /// By node of `net`.
    pub is_source: Vec<bool>,
    /// λ, in the units of `net`.
    pub flow: u64,
    pub faults: u64,
    /// Whether every fault takes one unit of one arc of `net`.
    pub has_unit_faults: bool,
    /// Without sources or repeats; `None` if that would be every node.
    pub targets: Option<Vec<Node>>,
}

impl<'a> Model<'a> {
    pub fn new(graph: &'a Graph, promise: &'a Promise) -> Result<Self, Error> {
        promise.check(graph)?;
        let (nodes, own) = (graph.node_count(), &graph.network);
        let sources = distinct(promise.sources.iter().copied());
        let mut is_source = vec![false; nodes];
        sources.iter().for_each(|&source| is_source[source as usize] = true);
        let targets = promise.targets.as_ref().map(|targets| {
            distinct(targets.iter().copied().filter(|&node| !is_source[node as usize]))
        });
        let targets = targets.filter(|targets| targets.len() + sources.len() < nodes);

        let total = own.capacity.iter().fold(0, |sum: u64, &capacity| sum.saturating_add(capacity));
        if total == u64::MAX && promise.flow.checked_add(promise.faults).is_none() {
            let text = "with capacities this large, flow and faults must add up to less than 2^64";
            return Err(Error::TooLarge(text.into()));
        }
        let Promise { mut flow, mut faults, failure, .. } = *promise;
        let by_nodes = promise.disjoint == Disjoint::Nodes;
        // A group of one edge adds nothing where whole edges fail anyway.
        let groups =
            promise.risk_groups.iter().any(|group| group.len() > 1 || failure != Failure::Link);
        let mut net = Cow::Borrowed(own);
        let mut has_unit_faults = !groups;
        let least = own.capacity.iter().min().copied().unwrap_or(1);
        if by_nodes {
            // An edge that leaves a node of capacity 1 carries no more than that.
            let capacity =
                |arc: usize| match failure == Failure::Unit || is_source[own.tail[arc] as usize] {
                    true => own.cap(arc),
                    false => 1,
                };
            net = Cow::Owned(split_nodes(own, &is_source, capacity)?);
            has_unit_faults &= failure == Failure::Unit || net.capacity.is_empty();
        } else if failure == Failure::Node {
            has_unit_faults &= flow <= least;
            if has_unit_faults {
                // Only reachability counts, and an edge wider than all the faults never fails.
                (flow, faults) = (1, faults.min(nodes as u64));
                net = Cow::Owned(split_nodes(own, &is_source, |_| faults + 1)?);
            }
        } else if failure == Failure::Link && graph.has_capacities() {
            if own.capacity.iter().all(|&capacity| capacity.min(flow) == least.min(flow)) {
                net = Cow::Owned(Network { capacity: Vec::new(), ..own.clone() });
                flow = flow.div_ceil(least);
            } else {
                has_unit_faults = false;
            }
        }
        has_unit_faults |= faults == 0;
        is_source.resize(net.node_count(), false);
        let twins =
            if graph.has_links() { Twins::new(&net, graph.edge_count()) } else { Twins::default() };
        Ok(Self {
            graph,
            promise,
            net,
            twins,
            sources,
            is_source,
            flow,
            faults,
            has_unit_faults,
            targets,
        })
    }

    /// Whether the cut rule decides what is a preserver.
    pub fn has_cut_rule(&self) -> bool {
        self.has_unit_faults && self.targets.is_none()
    }

    /// Whether single edges can fail.
    pub fn edges_fail(&self) -> bool {
        let Promise { failure, disjoint, risk_groups, .. } = self.promise;
        *failure != Failure::Node || *disjoint == Disjoint::Nodes || !risk_groups.is_empty()
    }

    /// Whether each node is split into an entrance and an exit.
    pub fn is_split(&self) -> bool {
        self.net.node_count() > self.graph.node_count()
    }

    /// The graph's node of which `node` is a half, or the whole.
    pub fn node(&self, node: Node) -> Node {
        node % self.graph.node_count() as Node
    }

    /// The budget of a node with this flow from the sources.
    pub fn budget(&self, flow: u64) -> u64 {
        flow.min(self.flow).saturating_add(self.faults)
    }

    /// λ·2^k.
    pub fn degree_limit(&self) -> u64 {
        self.flow.saturating_mul(1 << self.faults.min(63))
    }

    /// The subgraph of `edges`, which must exist, and of the arcs that join split nodes.
    pub fn subgraph(&self, edges: &[Edge]) -> Subgraph<'_> {
        let mut kept = Subgraph::new(&self.net, &self.twins);
        if !edges.is_empty() {
            let mut chosen = Bits::new(self.graph.edge_count());
            edges.iter().for_each(|&edge| chosen.insert(edge as usize));
            kept.keep_where(|arc, _| {
                self.net.edge[arc] != NONE && chosen.has(self.net.edge[arc] as usize)
            });
        }
        for exit in self.graph.node_count() as Node..self.net.node_count() as Node {
            self.net.ins(exit).for_each(|arc| kept.keep(arc, exit));
        }
        kept
    }

    /// The distance of every node in `kept`, for guiding searches. Empty where flows can be large,
    /// since only shortest paths then keep the time independent of the capacities.
    pub fn depths(&self, kept: &Subgraph) -> Vec<u32> {
        match self.net.capacity.is_empty() || self.budget(u64::MAX) <= HIGHEST {
            true => self.net.depths(&self.sources, |arc| kept.has(arc)),
            false => Vec::new(),
        }
    }

    /// The fault of the promise that takes `units` from `arc`.
    pub fn fault(&self, arc: usize, units: u64) -> Fault {
        match self.net.edge[arc] {
            NONE => Fault::Node(self.net.tail[arc]),
            edge if self.promise.failure == Failure::Unit && self.graph.has_capacities() => {
                Fault::Units(edge, units)
            }
            edge => Fault::Edge(edge),
        }
    }
}

fn distinct(nodes: impl Iterator<Item = Node>) -> Vec<Node> {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// Splits each node `v` but the sources into an entrance `v` and an exit `n + v`, joined by an arc
/// of capacity 1 that belongs to no edge.
pub(crate) fn split_nodes(
    net: &Network,
    is_source: &[bool],
    capacity: impl Fn(usize) -> u64,
) -> Result<Network, Error> {
    let n = net.node_count();
    if n >= 1 << 30 || n + net.arc_count() >= NONE as usize {
        return Err(Error::TooLarge("node failures need fewer than 2^30 nodes".into()));
    }
    // The arcs keep their numbers and their order, and the joining arcs follow.
    let exit = |node: Node| if is_source[node as usize] { node } else { n as Node + node };
    let inner = || (0..n as Node).filter(|&node| !is_source[node as usize]);
    let mut split = Network {
        first_in: net.first_in.clone(),
        tail: net.tail.iter().map(|&tail| exit(tail)).chain(inner()).collect(),
        edge: net.edge.iter().copied().chain(inner().map(|_| NONE)).collect(),
        ..Network::default()
    };
    if (0..net.arc_count()).any(|arc| capacity(arc) != 1) {
        split.capacity.extend((0..net.arc_count()).map(capacity).chain(inner().map(|_| 1)));
    }
    split.out_head.reserve(split.tail.len());
    split.out_arc.reserve(split.tail.len());
    for half in 0..2 * n as Node {
        split.first_out.push(split.out_head.len() as u32);
        let node = if (half as usize) < n { half } else { half - n as Node };
        let joining = split.first_in[split.first_in.len() - 1];
        if half == exit(node) {
            split.out_head.extend(&net.out_head[net.outs(node)]);
            split.out_arc.extend(&net.out_arc[net.outs(node)]);
        } else if half == node {
            split.out_head.push(exit(node));
            split.out_arc.push(joining);
        }
        if half == node {
            split.first_in.push(joining + u32::from(half != exit(node)));
        }
    }
    split.first_out.push(split.out_head.len() as u32);
    Ok(split)
}
