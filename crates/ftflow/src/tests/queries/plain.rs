//! Random instances, and a flow on a matrix that shares no code with the library.

use fastrand::Rng;
use ftflow::{Disjoint, Edge, Failure, Fault, Graph, GraphBuilder, Node, Query};

/// A multigraph with loops, perhaps with links and capacities, perhaps with node 0 behind a
/// bottleneck. It has at least three nodes and one edge.
pub fn random_graph(rng: &mut Rng, most_nodes: u32, most_capacity: u64) -> Graph {
    let nodes = rng.u32(3..=most_nodes);
    let links_in_four = [0, 0, 1, 4][rng.usize(..4)];
    let mut builder = GraphBuilder::new();
    builder.nodes(nodes as usize);
    let lowest = rng.u32(..2);
    let uplinks = lowest * rng.u32(1..4);
    for edge in 0..uplinks + rng.u32(1..=4 * nodes) {
        let from = if edge < uplinks { 0 } else { rng.u32(lowest..nodes) };
        let capacity = if most_capacity == 1 { 1 } else { rng.u64(..=most_capacity) };
        let add = if rng.u8(..4) < links_in_four { GraphBuilder::link } else { GraphBuilder::edge };
        add(&mut builder, from, rng.u32(lowest..nodes), capacity);
    }
    builder.build().unwrap()
}

pub fn random_edge(rng: &mut Rng, graph: &Graph) -> Edge {
    rng.u32(..graph.edge_count() as u32)
}

pub fn random_groups(rng: &mut Rng, graph: &Graph) -> Vec<Vec<Edge>> {
    (0..2).map(|_| (0..rng.u8(1..4)).map(|_| random_edge(rng, graph)).collect()).collect()
}

/// A query from one or two sources, with faults of every kind. It needs two risk groups.
pub fn random_query(rng: &mut Rng, graph: &Graph, faults: usize) -> Query {
    let mut nodes: Vec<Node> = (0..graph.node_count() as Node).collect();
    rng.shuffle(&mut nodes);
    let target = nodes.pop().unwrap();
    let sources = nodes.split_off(nodes.len() - if rng.u8(..4) == 0 { 2 } else { 1 });
    let failed = (0..faults).map(|_| {
        let edge = random_edge(rng, graph);
        match rng.u8(..8) {
            0 if !nodes.is_empty() => Fault::Node(nodes[rng.usize(..nodes.len())]),
            1 => Fault::Group(rng.u32(..2)),
            2 | 3 => Fault::Units(edge, rng.u64(..=graph.capacity(edge))),
            _ => Fault::Edge(edge),
        }
    });
    let query = Query::from_sources(sources, target).fail(failed);
    query.disjoint(if rng.u8(..4) == 0 { Disjoint::Nodes } else { Disjoint::Edges })
}

/// Each edge's capacity after the query's faults.
pub fn capacities_left(graph: &Graph, query: &Query) -> Vec<u64> {
    let left = |edge: Edge| {
        query.failed.iter().fold(graph.capacity(edge), |left, &fault| match fault {
            Fault::Edge(failed) if failed == edge => 0,
            Fault::Units(failed, units) if failed == edge => left.saturating_sub(units),
            Fault::Node(node) if <[Node; 2]>::from(graph.ends(edge)).contains(&node) => 0,
            Fault::Group(group) if query.risk_groups[group as usize].contains(&edge) => 0,
            _ => left,
        })
    };
    (0..graph.edge_count() as Edge).map(left).collect()
}

/// The directions in which an edge can be passed.
pub fn directions(graph: &Graph, edge: Edge) -> impl Iterator<Item = (Node, Node)> {
    let (from, to) = graph.ends(edge);
    [(from, to), (to, from)].into_iter().take(1 + usize::from(graph.is_link(edge)))
}

/// Edmonds and Karp's method on a matrix, in which node v is entered at v and left at n + v.
pub fn flow(graph: &Graph, query: &Query) -> u128 {
    const ENDLESS: u128 = 1 << 100;
    let n = graph.node_count();
    let (start, end) = (2 * n, query.target as usize);
    let mut room = vec![vec![0; 2 * n + 1]; 2 * n + 1];
    for node in 0..n {
        room[node][n + node] = if query.disjoint == Disjoint::Nodes { 1 } else { ENDLESS };
    }
    for &source in &query.sources {
        room[start][n + source as usize] = ENDLESS;
    }
    for (edge, left) in capacities_left(graph, query).into_iter().enumerate() {
        for (from, to) in directions(graph, edge as Edge) {
            room[n + from as usize][to as usize] += u128::from(left);
        }
    }
    let mut value = 0;
    loop {
        let mut parent = vec![None; 2 * n + 1];
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(from) = queue.pop_front() {
            for to in 0..2 * n {
                if room[from][to] > 0 && parent[to].is_none() {
                    parent[to] = Some(from);
                    queue.push_back(to);
                }
            }
        }
        let path: Vec<usize> = std::iter::successors(Some(end), |&node| parent[node]).collect();
        let Some(amount) = path.windows(2).map(|step| room[step[1]][step[0]]).min() else {
            return value.min(query.flow.map_or(u128::MAX, u128::from));
        };
        for step in path.windows(2) {
            room[step[1]][step[0]] -= amount;
            room[step[0]][step[1]] += amount;
        }
        value += amount;
    }
}

/// Panics unless the paths are simple, fit the damaged graph together, and carry the value.
pub fn check_paths(graph: &Graph, query: &Query, flow: &ftflow::Flow) {
    let mut left = capacities_left(graph, query);
    let mut passed = vec![0; graph.node_count()];
    for path in &flow.paths {
        assert!(path.amount > 0 && query.sources.contains(&path.nodes[0]));
        assert_eq!(path.nodes[path.edges.len()..], [query.target]);
        for (step, &edge) in path.nodes.windows(2).zip(&path.edges) {
            assert!(directions(graph, edge).any(|ends| ends == (step[0], step[1])));
            left[edge as usize] = left[edge as usize].checked_sub(path.amount).unwrap();
        }
        for (place, &node) in path.nodes.iter().enumerate().take(path.edges.len()).skip(1) {
            assert!(!path.nodes[..place].contains(&node) && node != query.target);
            passed[node as usize] += u128::from(path.amount);
        }
    }
    assert!(query.disjoint == Disjoint::Edges || passed.iter().all(|&paths| paths <= 1));
    assert_eq!(flow.paths.iter().map(|path| u128::from(path.amount)).sum::<u128>(), flow.value);
}

/// A failure model for the graph, with every single fault that it allows.
pub struct Model {
    pub failure: Failure,
    pub disjoint: Disjoint,
    pub groups: Vec<Vec<Edge>>,
    faults: Vec<Fault>,
}

impl Model {
    pub fn random(rng: &mut Rng, graph: &Graph) -> Self {
        let failure = [Failure::Link, Failure::Link, Failure::Unit, Failure::Node][rng.usize(..4)];
        let disjoint = if rng.u8(..4) == 0 { Disjoint::Nodes } else { Disjoint::Edges };
        let groups = if rng.u8(..4) == 0 { random_groups(rng, graph) } else { Vec::new() };
        let mut faults: Vec<Fault> = (0..groups.len() as u32).map(Fault::Group).collect();
        if failure == Failure::Node || disjoint == Disjoint::Nodes {
            faults.extend((0..graph.node_count() as Node).map(Fault::Node));
        }
        let edges = (0..graph.edge_count() as Edge).filter(|&edge| graph.capacity(edge) > 0);
        if failure == Failure::Unit {
            faults.extend(edges.map(|edge| Fault::Units(edge, 1)));
        } else if failure == Failure::Link || disjoint == Disjoint::Nodes || !groups.is_empty() {
            faults.extend(edges.map(Fault::Edge));
        }
        Self { failure, disjoint, groups, faults }
    }

    /// The single faults that the query may suffer.
    pub fn faults(&self, query: &Query) -> Vec<Fault> {
        let ends: Vec<_> =
            query.sources.iter().chain([&query.target]).map(|&v| Fault::Node(v)).collect();
        self.faults.iter().copied().filter(|fault| !ends.contains(fault)).collect()
    }
}

/// Every way to pick at most `most` of the faults, with repeats.
pub fn fault_sets(faults: &[Fault], most: u64) -> Vec<Vec<Fault>> {
    let mut sets = vec![Vec::new()];
    for (place, &fault) in faults.iter().enumerate().filter(|_| most > 0) {
        let rests = fault_sets(&faults[place..], most - 1);
        sets.extend(rests.into_iter().map(|rest| [vec![fault], rest].concat()));
    }
    sets
}
