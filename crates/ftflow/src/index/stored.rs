//! The graph inside an index: how it is written, and how a flow reads it.

use std::ops::Range;

use super::image::{Draft, Reader, Section, Section::*, damaged};
use crate::graph::{BACKWARD, Edge, FORWARD, Graph, MAX_COUNT, Node, Store, counts_to_starts};
use crate::promise::{Disjoint, Failure, FaultModel};
use crate::support::Error;

/// By side: the sections with each node's first place, and each place's far end and edge.
pub(super) type Lists = [[Section; 3]; 2];

/// The arcs of the whole graph.
pub(super) const WHOLE: Lists = [[OutStarts, OutNodes, OutEdges], [InStarts, InNodes, InEdges]];

/// The arcs that the preservers of a per-source index share.
pub(super) const SHARED: Lists = [
    [SharedOutStarts, SharedOutNodes, SharedOutEdges],
    [SharedInStarts, SharedInNodes, SharedInEdges],
];

/// The failure models, in the order of their codes.
const FAILURES: [Failure; 3] = [Failure::Link, Failure::Unit, Failure::Node];

/// What an index holds and what it was built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexInfo {
    /// The number of nodes.
    pub nodes: usize,
    /// The number of edges.
    pub edges: usize,
    /// How many of the edges are undirected links.
    pub links: usize,
    /// The λ that it was built for.
    pub flow: u64,
    /// The k that it was built for.
    pub faults: u64,
    /// What one of those faults takes.
    pub failure: Failure,
    /// What paths may not share.
    pub disjoint: Disjoint,
    /// For a per-source index, the number of its sources.
    pub sources: Option<usize>,
    pub(super) hubs: usize,
    /// A stored level counts this many units of flow.
    pub(super) level_step: u64,
    /// The highest stored level.
    pub(super) top_level: u64,
}

impl IndexInfo {
    pub(super) fn write(&self, draft: &mut Draft) {
        let failure = FAILURES.iter().take_while(|&&failure| failure != self.failure).count();
        let counts = [self.nodes, self.edges, self.links, failure, self.hubs].map(|n| n as u64);
        let flags = [self.disjoint == Disjoint::Nodes, self.sources.is_some()].map(u64::from);
        let sizes = [self.flow, self.faults, self.level_step, self.top_level];
        draft.set_u64(Facts, counts.into_iter().chain(flags).chain(sizes));
    }

    /// Reads the facts, and checks them against the sizes of the sections, so that none of them
    /// claims more memory than the file's length warrants.
    pub(super) fn read(reader: Reader) -> Result<Self, Error> {
        let fact = |place| u64::from_le_bytes(reader.item(Facts, place));
        let [nodes, edges, links, failure, hubs] =
            [0, 1, 2, 3, 4].map(|place| usize::try_from(fact(place)).unwrap_or(usize::MAX));
        let [flow, faults, level_step, top_level] = [7, 8, 9, 10].map(fact);
        let fits = nodes.max(edges) <= MAX_COUNT
            && reader.len(OutStarts) / 4 == nodes + 1
            && reader.len(Ends) / 8 == edges
            && (nodes > 0 || edges == 0)
            && links <= edges
            && [0, 1, 2, 4, 8].map(|width| width * edges).contains(&reader.len(Capacities))
            && (2 * nodes).checked_mul(hubs) == Some(reader.len(Levels))
            && level_step > 0;
        let disjoint = if fact(5) == 0 { Disjoint::Edges } else { Disjoint::Nodes };
        let sources = (fact(6) != 0).then(|| reader.len(Sources) / 4);
        let failure = FAILURES.get(failure).copied().filter(|_| fits);
        let failure = reader.unless_damaged(failure.ok_or_else(|| damaged("in its counts")))?;
        Ok(Self {
            nodes,
            edges,
            links,
            flow,
            faults,
            failure,
            disjoint,
            sources,
            hubs,
            level_step,
            top_level,
        })
    }
}

/// Writes the edges, their arcs and the risk groups.
pub(super) fn write_graph(graph: &Graph, groups: &[Vec<Edge>], draft: &mut Draft) {
    let edges = 0..graph.edge_count() as Edge;
    draft.set_u32(Ends, edges.clone().flat_map(|edge| Store::ends(graph, edge)));
    if graph.has_capacities() {
        let capacities = edges.clone().map(|edge| graph.capacity(edge));
        let bits = capacities.clone().max().and_then(u64::checked_ilog2).unwrap_or(0) + 1;
        let width = bits.div_ceil(8).next_power_of_two() as usize;
        let bytes = capacities.flat_map(|capacity| capacity.to_le_bytes().into_iter().take(width));
        draft.set(Capacities, bytes.collect::<Vec<_>>());
    }
    if graph.has_links() && !graph.is_undirected() {
        draft.set(Links, edges.clone().map(|edge| graph.is_link(edge).into()).collect::<Vec<u8>>());
    }
    let mut idle: Vec<Edge> = edges.filter(|&edge| graph.is_idle(edge)).collect();
    idle.sort_by_key(|&edge| graph.ends(edge));
    draft.set_u32(Idle, idle);
    write_runs([GroupStarts, GroupEdges], groups, draft);
    write_lists(graph, |_| true, WHOLE, draft);
}

/// Writes lists of edges as a section of starts and a section of contents.
pub(super) fn write_runs([starts, contents]: [Section; 2], runs: &[Vec<Edge>], draft: &mut Draft) {
    let ends = runs.iter().scan(0, |total, run| {
        *total += run.len() as u64;
        Some(*total)
    });
    draft.set_u64(starts, [0].into_iter().chain(ends));
    draft.set_u32(contents, runs.iter().flatten().copied());
}

/// Writes the arcs of the chosen edges, each node's list sorted by far end and then by edge.
pub(super) fn write_lists(
    graph: &Graph,
    chosen: impl Fn(Edge) -> bool + Sync,
    lists: Lists,
    draft: &mut Draft,
) {
    // Reading one side's lists in node order fills the other side's in sorted order.
    let transpose = |side: usize| {
        let arcs = (0..graph.node_count() as Node).flat_map(|far| {
            let (start, nodes) = graph.list(1 - side, far);
            nodes.zip(start..).map(move |(node, place)| (node, far, graph.edge_at(1 - side, place)))
        });
        let arcs = arcs.filter(|&(.., edge)| chosen(edge));
        let mut starts = vec![0; graph.node_count() + 1];
        arcs.clone().for_each(|(node, ..)| starts[node as usize] += 1);
        let mut nodes = vec![0; counts_to_starts(&mut starts)];
        let (mut edges, mut next) = (nodes.clone(), starts.clone());
        arcs.for_each(|(node, far, edge)| {
            let place = &mut next[node as usize];
            (nodes[*place as usize], edges[*place as usize]) = (far, edge);
            *place += 1;
        });
        [starts, nodes, edges]
    };
    let sides: [_; 2] = rayon::join(|| transpose(FORWARD), || transpose(BACKWARD)).into();
    for (section, values) in lists.into_iter().flatten().zip(sides.into_iter().flatten()) {
        draft.set_u32(section, values);
    }
}

/// A stored graph. Nodes and edges are forced into range as they are read, so that even a file
/// with forged checksums cannot cause a panic.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a> {
    pub reader: Reader<'a>,
    pub info: &'a IndexInfo,
    pub lists: &'a Lists,
}

impl Stored<'_> {
    #[inline]
    fn places(&self, side: usize, node: Node) -> Range<usize> {
        match *self.reader.items(self.lists[side][0], node as usize..node as usize + 2) {
            [start, end] => u32::from_le_bytes(start) as usize..u32::from_le_bytes(end) as usize,
            _ => 0..0,
        }
    }

    /// The edges in a run of a section.
    pub fn edges(&self, section: Section, run: Range<usize>) -> impl Iterator<Item = Edge> {
        let edges = self.reader.items(section, run).iter().map(|&bytes| u32::from_le_bytes(bytes));
        edges.filter(|&edge| (edge as usize) < self.info.edges)
    }

    pub fn has_capacities(&self) -> bool {
        self.reader.len(Capacities) > 0
    }

    pub fn group_count(&self) -> usize {
        (self.reader.len(GroupStarts) / 8).saturating_sub(1)
    }

    /// What can fail in the queries that the index was built for.
    pub fn fault_model(&self) -> FaultModel {
        let IndexInfo { failure, disjoint, .. } = *self.info;
        FaultModel::new(failure, disjoint, self.group_count(), self.has_capacities())
    }

    /// The edges from `from` to `to` and the links between them, in logarithmic time each.
    pub fn between(&self, from: Node, to: Node) -> impl Iterator<Item = Edge> {
        let [_, nodes, edges] = self.lists[FORWARD];
        let places = self.places(FORWARD, from);
        let heads = self.reader.items(nodes, places.clone());
        let start = heads.partition_point(|&head| u32::from_le_bytes(head) < to);
        let count =
            heads[start..].iter().take_while(|&&head| u32::from_le_bytes(head) == to).count();
        let idle = |ends: [Node; 2]| {
            let ends_at = |place| self.edges(Idle, place..place + 1).next().map(|e| self.ends(e));
            let all =
                if from == to || self.has_capacities() { self.reader.len(Idle) / 4 } else { 0 };
            let start = Reader::bisect(0..all, |place| ends_at(place) < Some(ends));
            self.edges(Idle, start..(start..all).find(|&p| ends_at(p) != Some(ends)).unwrap_or(all))
        };
        self.edges(edges, places.start + start..places.start + start + count)
            .chain(idle([from, to]))
            .chain(idle([to, from]).filter(move |&edge| from != to && self.is_link(edge)))
    }
}

impl Store for Stored<'_> {
    fn node_count(&self) -> usize {
        self.info.nodes
    }

    fn edge_count(&self) -> usize {
        self.info.edges
    }

    fn ends(&self, edge: Edge) -> [Node; 2] {
        let last = self.info.nodes as Node - 1;
        [0, 1].map(|end| self.reader.u32(Ends, 2 * edge as usize + end).min(last))
    }

    #[inline]
    fn capacity(&self, edge: Edge) -> u64 {
        if !self.has_capacities() {
            return 1;
        }
        let width = self.reader.len(Capacities) / self.info.edges;
        let bytes =
            self.reader.items(Capacities, width * edge as usize..width * (edge as usize + 1));
        bytes.iter().rev().fold(0, |value, &[byte]| value << 8 | u64::from(byte))
    }

    fn is_link(&self, edge: Edge) -> bool {
        let IndexInfo { links, edges, .. } = *self.info;
        links == edges || (links > 0 && self.reader.item(Links, edge as usize) != [0])
    }

    fn arc_count(&self) -> usize {
        self.reader.len(self.lists[FORWARD][1]) / 4
    }

    #[inline]
    fn degree(&self, side: usize, node: Node) -> usize {
        self.places(side, node).len()
    }

    #[inline]
    fn list(&self, side: usize, node: Node) -> (u32, impl Iterator<Item = Node> + Clone) {
        let (places, last) = (self.places(side, node), self.info.nodes as Node - 1);
        let nodes = self.reader.items(self.lists[side][1], places.clone());
        (places.start as u32, nodes.iter().map(move |&node| u32::from_le_bytes(node).min(last)))
    }

    #[inline]
    fn edge_at(&self, side: usize, place: u32) -> Edge {
        let last = (self.info.edges as Edge).saturating_sub(1);
        self.reader.u32(self.lists[side][2], place as usize).min(last)
    }
}
