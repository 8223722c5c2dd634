//! Conversions from and to petgraph's graphs.

use petgraph::EdgeType;
use petgraph::graph::{IndexType, NodeIndex};
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeIndexable};

use crate::graph::{Edge, Graph, GraphBuilder, Node};
use crate::optimise::Preserver;
use crate::support::Error;

impl Graph {
    /// Copies any of petgraph's graphs in O(n + m) time. Needs the feature `petgraph`.
    ///
    /// Nodes keep their indices, and edges are numbered in the order of `edge_references`, which
    /// for a [`petgraph::Graph`] gives their indices too. Undirected edges become links. `capacity`
    /// reads an edge's weight; pass `|_| 1` to count paths.
    ///
    /// # Errors
    /// As [`GraphBuilder::build`].
    ///
    /// ```
    /// use ftflow::{Graph, Query, max_flow};
    /// let pipes = petgraph::graph::UnGraph::<(), u64>::from_edges([(0, 1, 40), (1, 0, 2)]);
    /// let graph = Graph::from_petgraph(&pipes, |&litres| litres)?;
    /// assert_eq!(max_flow(&graph, &Query::new(0, 1))?.value, 42);
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn from_petgraph<G>(
        graph: G,
        mut capacity: impl FnMut(&G::EdgeWeight) -> u64,
    ) -> Result<Self, Error>
    where
        G: IntoEdgeReferences + NodeIndexable + GraphProp,
    {
        let add = if graph.is_directed() { GraphBuilder::edge } else { GraphBuilder::link };
        let mut builder = GraphBuilder::new();
        // `build` refuses a count so large that an index below would be cut short.
        builder.nodes(graph.node_bound());
        for edge in graph.edge_references() {
            let [from, to] = [edge.source(), edge.target()].map(|end| graph.to_index(end) as Node);
            add(&mut builder, from, to, capacity(edge.weight()));
        }
        builder.build()
    }

    /// A [`petgraph::Graph`] with the same indices, and the capacities as weights, in O(n + m)
    /// time. Needs the feature `petgraph`.
    ///
    /// # Errors
    /// [`Error::Unsupported`] unless every edge is of the kind that `Ty` says.
    ///
    /// ```
    /// let graph = ftflow::Graph::from_edges([(0, 1), (0, 1)])?;
    /// assert_eq!(graph.to_petgraph::<petgraph::Directed>()?.edge_count(), 2);
    /// assert!(graph.to_petgraph::<petgraph::Undirected>().is_err());
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn to_petgraph<Ty: EdgeType>(&self) -> Result<petgraph::Graph<(), u64, Ty>, Error> {
        let mut copy = petgraph::Graph::with_capacity(self.node_count(), self.edge_count());
        for _ in 0..self.node_count() {
            copy.add_node(());
        }
        for edge in 0..self.edge_count() as Edge {
            if self.is_link(edge) == Ty::is_directed() {
                let kind = if self.is_link(edge) { "an undirected link" } else { "one-way" };
                return Err(Error::Unsupported(format!(
                    "edge {edge} is {kind}, which this type of petgraph graph cannot hold"
                )));
            }
            let (from, to) = self.ends(edge);
            copy.add_edge(NodeIndex::from(from), NodeIndex::from(to), self.capacity(edge));
        }
        Ok(copy)
    }
}

impl Preserver {
    /// All nodes and the kept edges of `original`, the graph that was given to
    /// [`Graph::from_petgraph`], with their weights. Nodes keep their indices. Takes O(n + m log m)
    /// time, and needs the feature `petgraph`.
    ///
    /// ```
    /// use ftflow::{Graph, Promise, sparsify};
    /// let cables = [(0, 1, "east"), (1, 0, "back"), (0, 1, "west")];
    /// let cables = petgraph::graph::DiGraph::<(), &str>::from_edges(cables);
    /// let kept = sparsify(&Graph::from_petgraph(&cables, |_| 1)?, &Promise::new(0))?;
    /// assert!(kept.to_petgraph(&cables).edge_weights().eq(&["east", "west"]));
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn to_petgraph<N: Clone, E: Clone, Ty: EdgeType, Ix: IndexType>(
        &self,
        original: &petgraph::Graph<N, E, Ty, Ix>,
    ) -> petgraph::Graph<N, E, Ty, Ix> {
        let is_kept = |edge: usize| self.edges.binary_search(&(edge as Edge)).is_ok();
        original.filter_map(
            |_, node| Some(node.clone()),
            |edge, weight| is_kept(edge.index()).then(|| weight.clone()),
        )
    }
}
