//! Seeded random multigraphs and promises.

use fastrand::Rng;
use ftflow::{
    Disjoint, Edge, Failure, Graph, GraphBuilder, Node, Options, Pair, Pairs, Preserver, Promise,
};

/// What a random graph may have.
#[derive(Clone, Copy)]
pub struct Shape {
    pub nodes: u32,
    pub edges: usize,
    pub capacity: u64,
    /// The share of edges that are links.
    pub links: f64,
}

impl Shape {
    pub fn plain(nodes: u32, edges: usize) -> Self {
        Self { nodes, edges, capacity: 1, links: 0.0 }
    }

    /// With capacities or links, each about half the time.
    pub fn any(rng: &mut Rng, nodes: u32, edges: usize) -> Self {
        let (capacity, links) =
            ([1, 1, 2, 4][rng.usize(..4)], [0.0, 0.0, 0.4, 1.0][rng.usize(..4)]);
        Self { nodes, edges, capacity, links }
    }

    /// A multigraph with loops. Node 0 is often behind a bottleneck, and the graph often acyclic.
    pub fn graph(self, rng: &mut Rng) -> Graph {
        let nodes = rng.u32(self.nodes.div_ceil(2).max(2)..=self.nodes);
        let edges = rng.usize(self.edges / 2..=self.edges);
        let mut ends = Vec::new();
        // The first nodes form a narrow way in, which the random edges never leave from.
        let narrow = [0, 1, 1, 2, 3][rng.usize(..5)].min(nodes / 2);
        for node in 0..narrow {
            ends.extend(
                (0..rng.usize(1..=3)).map(|_| (node, rng.u32(node + 1..nodes.min(2 * node + 4)))),
            );
        }
        let (forwards, span) =
            ([0.0, 0.9, 1.0][rng.usize(..3)], [nodes, nodes, 2 + nodes / 8][rng.usize(..3)]);
        // Edges that run both ways, as roads do, are often useless one way.
        let both_ways = [0.0, 0.0, 0.9][rng.usize(..3)];
        while ends.len() < edges {
            if let Some(&(a, b)) =
                ends.last().filter(|_| ends.len() % 2 == 1 && rng.f64() < both_ways)
            {
                ends.push((b, a));
                continue;
            }
            let a = rng.u32(narrow..nodes);
            let b = rng.u32(a.saturating_sub(span).max(narrow)..nodes.min(a + span));
            ends.push(if rng.f64() < forwards { (a.min(b), a.max(b)) } else { (a, b) });
        }
        rng.shuffle(&mut ends);
        let mut builder = GraphBuilder::new();
        builder.nodes(nodes as usize);
        for (from, to) in ends {
            let capacity =
                if self.capacity > 1 && rng.u8(..20) == 0 { 0 } else { rng.u64(1..=self.capacity) };
            match rng.f64() < self.links {
                true => builder.link(from, to, capacity),
                false => builder.edge(from, to, capacity),
            };
        }
        builder.build().unwrap()
    }
}

/// A square map with gaps, mostly two-way streets and a few wide ones. Node 0 is in a corner, or at the
/// end of a few lanes.
pub fn streets(rng: &mut Rng, side: u32) -> Graph {
    let (mut builder, nodes) = (GraphBuilder::new(), side * side);
    let (widths, are_links) = ([&[1][..], &[1, 2, 2, 3, 9]][rng.usize(..2)], rng.u8(..4) == 0);
    let lanes: Vec<_> = (0..rng.usize(..4)).map(|_| (0, rng.u32(1..nodes))).collect();
    let onwards = |node| [(node, node + 1), (node, node + side), (node, node + side + 1)];
    for (from, to) in (0..nodes).flat_map(onwards).chain(lanes) {
        let is_diagonal = to == from + side + 1;
        if to >= nodes || rng.f64() < if is_diagonal { 0.6 } else { 0.1 } {
            continue;
        }
        let width = widths[rng.usize(..widths.len())];
        match rng.u8(..10) {
            _ if are_links => builder.link(from, to, width),
            0 => builder.edge(from, to, width),
            1 => builder.edge(to, from, width),
            _ => builder.edge(from, to, width).edge(to, from, width),
        };
    }
    builder.nodes(nodes as usize);
    builder.build().unwrap()
}

/// Small dense blocks in a row, each joined to the next by a few edges in either direction.
pub fn chain_of_blocks(rng: &mut Rng) -> Graph {
    let (size, widest) = (rng.u32(2..=5), [1, 1, 2][rng.usize(..3)]);
    let mut builder = GraphBuilder::new();
    for first in (0..rng.u32(3..=7)).map(|block| block * size) {
        let (block, before) = (first..first + size, first.saturating_sub(size)..first);
        let mut ends = Vec::new();
        for _ in 0..rng.u32(size..=2 * size * size) {
            ends.push((rng.u32(block.clone()), rng.u32(block.clone())));
        }
        for _ in 0..if first > 0 { rng.u32(1..=3) } else { 0 } {
            ends.push((rng.u32(before.clone()), rng.u32(block.clone())));
            ends.push((rng.u32(block.clone()), rng.u32(before.clone())));
        }
        for (from, to) in ends {
            builder.edge(from, to, rng.u64(1..=widest));
        }
    }
    builder.build().unwrap()
}

/// A dense core that node 0 reaches only through a few tangled nodes, which the core also feeds.
pub fn core_behind_gate(rng: &mut Rng) -> Graph {
    let (first, widest) = (rng.u32(2..=7), [1, 1, 1, 2][rng.usize(..4)]);
    let (gate, core) = (0..first, first..first + rng.u32(8..=24));
    let mut builder = GraphBuilder::new();
    for (tails, heads, most) in [
        (&gate, &gate, 5 * gate.len()),
        (&gate, &core, 4),
        (&core, &gate, 6),
        (&core, &core, 7 * core.len()),
    ] {
        for _ in 0..rng.usize(most.div_ceil(3)..=most) {
            builder.edge(rng.u32(tails.clone()), rng.u32(heads.clone()), rng.u64(1..=widest));
        }
    }
    builder.build().unwrap()
}

/// A dense crowd behind the few edges of node 0. Between them lie thin lanes that join and part, so
/// that some faults cut off one part of the crowd and not another.
pub fn crowd_behind_lanes(rng: &mut Rng) -> Graph {
    let (first, widest) = (rng.u32(4..=10), [1, 1, 1, 2][rng.usize(..4)]);
    let (lanes, crowd) = (1..first, first..first + rng.u32(4..=10));
    let mut ends: Vec<_> = (0..rng.u32(2..=4)).map(|_| (0, rng.u32(lanes.clone()))).collect();
    for lane in lanes {
        ends.extend((0..rng.u32(1..=3)).map(|_| (lane, rng.u32(lane + 1..first + 1))));
        let fed = (0..[0, 1, 2, 9][rng.usize(..4)]).map(|_| (lane, rng.u32(crowd.clone())));
        ends.extend(fed);
    }
    let is_acyclic = rng.bool();
    for _ in 0..rng.usize(2..=9) * crowd.len() {
        let (a, b) = (rng.u32(crowd.clone()), rng.u32(crowd.clone()));
        ends.push(if is_acyclic { (a.min(b), a.max(b)) } else { (a, b) });
    }
    rng.shuffle(&mut ends);
    let mut builder = GraphBuilder::new();
    for (from, to) in ends {
        builder.edge(from, to, rng.u64(1..=widest));
    }
    builder.build().unwrap()
}

/// A promise against the loss of single units.
pub fn unit_promise(rng: &mut Rng, graph: &Graph, faults: u64) -> Promise {
    let second = (rng.u8(..6) == 0).then(|| rng.u32(..graph.node_count() as Node));
    let flow = rng.u64(1..=if graph.has_capacities() { 6 } else { 3 });
    let promise = Promise::from_sources([0].into_iter().chain(second));
    promise.flow(flow).faults(rng.u64(0..=2 * faults).div_ceil(2)).failure(Failure::Unit)
}

/// A promise under any mix of the failure models.
pub fn any_promise(rng: &mut Rng, graph: &Graph, faults: u64) -> Promise {
    let mut promise = unit_promise(rng, graph, faults)
        .failure([Failure::Link, Failure::Unit, Failure::Node][rng.usize(..3)]);
    if rng.u8(..4) == 0 {
        promise = promise.disjoint(Disjoint::Nodes);
    }
    if rng.u8(..4) == 0 {
        promise = promise
            .risk_groups((0..rng.usize(1..4)).map(|_| some_edges(rng, graph, 0.2)).collect());
    }
    if rng.u8(..4) == 0 {
        promise =
            promise.targets((0..rng.usize(0..4)).map(|_| rng.u32(..graph.node_count() as Node)));
    }
    promise
}

/// `promise` made to all pairs, to those among some sites, or to a few listed ones.
pub fn with_pairs(rng: &mut Rng, graph: &Graph, mut promise: Promise) -> Promise {
    let nodes = graph.node_count() as Node;
    promise.sources.clear();
    promise.pairs = Some(Pairs::All);
    if rng.u8(..3) == 0 {
        let pair = |_| {
            let source = rng.u32(..nodes);
            let pair = Pair::new(source, (source + rng.u32(1..nodes)) % nodes);
            if rng.bool() { pair.flow(rng.u64(1..=4)) } else { pair }
        };
        (promise.targets, promise.pairs) = (None, Some(Pairs::Listed((0..5).map(pair).collect())));
    } else if rng.u8(..4) == 0 {
        promise = promise.targets((0..4).map(|_| rng.u32(..nodes)));
    }
    promise
}

/// `promise` with a limit on routes. Lengths are tenths, often tied or 0, whose sums floats get wrong.
pub fn with_routes(rng: &mut Rng, graph: &Graph, mut promise: Promise) -> Promise {
    let most = [3, 10, 100][rng.usize(..3)];
    let lengths = (0..graph.edge_count()).map(|_| f64::from(rng.u8(..=most)) / 10.0).collect();
    promise.lengths = Some(lengths).filter(|_| rng.u8(..5) > 0);
    promise.within = (rng.u8(..3) == 0).then(|| f64::from(rng.u8(..=2 * most)) / 10.0);
    promise.stretch =
        rng.choice([1.0, 1.2, 1.5, 2.0, 3.0]).filter(|_| promise.within.is_none() || rng.bool());
    promise
}

/// `promise` with pairs, a limit on routes, or both.
pub fn widened(rng: &mut Rng, graph: &Graph, promise: Promise) -> Promise {
    let kind = rng.u8(..3);
    let promise = if kind > 0 { with_pairs(rng, graph, promise) } else { promise };
    if kind < 2 { with_routes(rng, graph, promise) } else { promise }
}

pub fn some_edges(rng: &mut Rng, graph: &Graph, share: f64) -> Vec<Edge> {
    (0..graph.edge_count() as Edge).filter(|_| rng.f64() < share).collect()
}

/// The first answer.
pub fn quick(graph: &Graph, promise: &Promise) -> Preserver {
    ftflow::sparsify_with(graph, promise, &Options::new().quick(true), &ftflow::Silent).unwrap()
}
