//! What the map shows: the whole network, or the neighbourhood of the sources.

use std::collections::{HashMap, HashSet};

use ftflow::{Edge, Graph, Node, Promise};
use ftflow_formats::{NamedGraph, counted, grouped};

use crate::home::Home;
use crate::layout::{Layout, Placement};
use crate::neighbours::{Neighbours, Reach};
use crate::plan::Plan;

/// A graph with more nodes or edges than this is not drawn whole.
const MOST_WHOLE: usize = 3000;

/// The most nodes and edges of a neighbourhood, which must stay readable without zooming.
const NEAR_NODES: usize = 100;
const NEAR_EDGES: usize = 120;

/// A result, and the part of it that is drawn.
pub struct Scene<'a> {
    pub named: &'a NamedGraph,
    pub promise: &'a Promise,
    pub plan: Plan<'a>,
    pub home: Home,
    /// From the home.
    pub reach: Reach,
    pub is_whole: bool,
    /// The drawn nodes.
    pub nodes: Vec<Node>,
    /// The drawn edges. Loops are not among them.
    pub edges: Vec<Edge>,
    /// The ends of each drawn edge, as positions in `nodes`.
    pub ends: Vec<[usize; 2]>,
    pub layout: Layout,
}

impl<'a> Scene<'a> {
    pub fn new(named: &'a NamedGraph, promise: &'a Promise, plan: Plan<'a>) -> Self {
        let graph = named.graph();
        let home = Home::new(graph, promise);
        let reach = reach(graph, &home.promise.sources);
        let is_whole = graph.node_count().max(graph.edge_count()) <= MOST_WHOLE;
        let (nodes, edges) = match is_whole {
            true => ((0..graph.node_count() as Node).collect(), proper_edges(graph).collect()),
            false => neighbourhood(graph, &reach.order, &plan.is_kept),
        };
        let places = places(&nodes);
        let ends = edges.iter().map(|&edge| ends(graph, edge).map(|node| places[&node]));
        let ends: Vec<_> = ends.collect();
        let layout = Layout::new(named.positions().as_ref(), &nodes, &ends);
        Self { named, promise, plan, home, reach, is_whole, nodes, edges, ends, layout }
    }

    pub fn graph(&self) -> &'a Graph {
        self.named.graph()
    }

    /// What to call `node`: its label, if that picks it out, and otherwise its id too.
    pub fn name(&self, node: Node) -> String {
        let id = self.named.name(node);
        match self.named.label(node) {
            None => id.into(),
            Some(label) if self.named.find_node(label) == Some(node) => label.into(),
            Some(label) => format!("{label} ({id})"),
        }
    }

    /// What the map leaves out, and where its positions come from.
    pub fn caption(&self) -> String {
        let (graph, word) = (self.graph(), self.named.edge_word());
        let mut sentences = Vec::new();
        let loops = graph.edge_count().saturating_sub(self.edges.len()) as u64;
        if !self.is_whole {
            sentences.push(format!(
                "Drawn: {} of {}, near {}, and {} between them.",
                grouped(self.nodes.len() as u64),
                counted(graph.node_count() as u64, "node"),
                if self.promise.pairs.is_some() { "one source" } else { "the source" },
                counted(self.edges.len() as u64, word),
            ));
        } else if loops > 0 {
            sentences.push(format!("Not drawn: {}.", counted(loops, "loop")));
        }
        sentences.push(match self.layout.placement {
            Placement::Computed => "Positions are computed, and are not places.".into(),
            Placement::Given { guessed: 0, .. } => "Positions are the file's.".into(),
            Placement::Given { guessed, .. } => format!(
                "Positions are the file's, except for {} with a missing or shared one.",
                counted(guessed as u64, "node")
            ),
        });
        if let Placement::Given { is_narrowed: true, .. } = self.layout.placement {
            sentences.push("The widest empty band is narrowed.".into());
        }
        sentences.join(" ")
    }
}

/// What the sources reach over the edges that can carry flow.
fn reach(graph: &Graph, sources: &[Node]) -> Reach {
    let arcs = proper_edges(graph).filter(|&edge| graph.capacity(edge) > 0).flat_map(|edge| {
        let (from, to) = graph.ends(edge);
        [Some([from, to]), graph.is_link(edge).then_some([to, from])].into_iter().flatten()
    });
    Neighbours::new(graph.node_count(), arcs).reach(sources)
}

pub fn ends(graph: &Graph, edge: Edge) -> [Node; 2] {
    graph.ends(edge).into()
}

/// The edges other than loops.
pub fn proper_edges(graph: &Graph) -> impl Iterator<Item = Edge> + Clone {
    (0..graph.edge_count() as Edge).filter(|&edge| graph.ends(edge).0 != graph.ends(edge).1)
}

fn places(nodes: &[Node]) -> HashMap<Node, usize> {
    nodes.iter().copied().zip(0..).collect()
}

/// The longest start of `order` that has few enough edges between its nodes, and those edges.
fn neighbourhood(graph: &Graph, order: &[Node], is_kept: &[bool]) -> (Vec<Node>, Vec<Edge>) {
    /// So many nodes are shown even if some of their edges cannot be.
    const FEWEST: usize = 12;
    let near = &order[..order.len().min(NEAR_NODES)];
    let mut place = vec![u8::MAX; graph.node_count()];
    near.iter().zip(0..).for_each(|(&node, at)| place[node as usize] = at);
    let later_end = |edge| ends(graph, edge).map(|node| place[node as usize]).into_iter().max();
    let mut inner: Vec<_> = proper_edges(graph)
        .filter_map(|edge| Some((later_end(edge).filter(|&at| at < u8::MAX)? as usize, edge)))
        .collect();
    inner.sort_unstable();
    let count = inner.get(NEAR_EDGES).map_or(near.len(), |&(at, _)| at.max(FEWEST).min(near.len()));
    inner.retain(|&(at, _)| at < count);
    // Of a thick bundle, show one edge for each pair of nodes before any second one.
    let mut pairs = HashSet::new();
    inner.sort_by_key(|&(_, edge)| !is_kept[edge as usize]);
    inner.sort_by_cached_key(|&(_, edge)| !pairs.insert(graph.ends(edge)));
    let mut edges: Vec<_> = inner.iter().take(NEAR_EDGES).map(|&(_, edge)| edge).collect();
    edges.sort_unstable();
    (near[..count].to_vec(), edges)
}
