//! A graph while it is being read.

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::attributes::{Attribute, Attributes};
use crate::graph::details::Details;
use crate::graph::named::NamedGraph;
use crate::limits;
use crate::text::message::quoted;
use crate::text::words::{boolean, trim};

/// The edge attribute that marks a link, in formats that have one direction for the whole graph.
pub(crate) const LINK_MARK: &str = "undirected";

/// What an attribute belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Node,
    Edge,
    Graph,
}

/// What a reader fills.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub details: Details,
    pub ends: Vec<[Node; 2]>,
    /// May be shorter than `ends`: the rest are one-way.
    pub links: Vec<bool>,
    /// Whether the order of a link's ends means nothing, as in a symmetric matrix.
    pub symmetric: bool,
    /// Whether the format lets one link be listed from both of its ends, as a full matrix does.
    pub mirrored: bool,
    /// Whether the file comes from where `1.000` is often a thousand.
    pub continental: bool,
    /// By node, in formats that list their nodes. May be shorter: the rest are not listed.
    declared: Vec<bool>,
}

impl Draft {
    /// The draft that `named` was made from.
    pub fn of(named: &NamedGraph) -> Self {
        let (graph, edges) = (named.graph(), 0..named.graph().edge_count() as Edge);
        let ends = edges.clone().map(|edge| graph.ends(edge).into()).collect();
        let links = edges.map(|edge| graph.is_link(edge)).collect();
        Self { details: named.details.clone(), ends, links, ..Self::default() }
    }

    pub fn attributes(&mut self, owner: Owner) -> &mut Attributes {
        match owner {
            Owner::Node => &mut self.details.node_attributes,
            Owner::Edge => &mut self.details.edge_attributes,
            Owner::Graph => &mut self.details.graph_attributes,
        }
    }

    /// The node called `name`, which is added if it is new.
    #[inline]
    pub fn node(&mut self, name: &str) -> Node {
        self.details.names.intern(trim(name))
    }

    /// As [`Draft::node`], for the one place where the file lists the node.
    pub fn declare(&mut self, name: &str) -> Result<Node> {
        let node = self.node(name);
        self.declared.resize(self.details.names.len(), false);
        if std::mem::replace(&mut self.declared[node as usize], true) {
            let name = quoted(name);
            return Err(Error::content(format!("two nodes have the id {name}; give each its own")));
        }
        Ok(node)
    }

    /// The first edge with an end that the file does not list.
    pub fn undeclared(&self) -> Option<Error> {
        let missing = |node: &Node| self.declared.get(*node as usize) != Some(&true);
        let node = (0..self.details.names.len() as Node).find(missing)?;
        let edge = self.ends.iter().position(|ends| ends.contains(&node))?;
        let name = quoted(self.details.names.get(node));
        Some(
            self.details.blame(
                edge as Edge,
                format!("the edge's end {name} is not among the file's nodes"),
            ),
        )
    }

    pub fn note_undeclared(&mut self) {
        if let Some(first) = self.undeclared() {
            self.details.note(format!("{first}; such nodes were added"));
        }
    }

    /// Gives each node its value in `names` as its name, if it has one.
    pub fn rename(&mut self, names: &Attribute) -> Result<()> {
        let old = std::mem::take(&mut self.details.names);
        for (node, name) in (0..).zip(old.iter()) {
            let name = names.get(node).unwrap_or(name);
            if self.node(name) != node {
                return Err(Error::content(format!("two nodes are called {}", quoted(name))));
            }
        }
        Ok(())
    }

    /// Makes links of the edges whose attribute `name` is `link`, and the opposite one-way.
    pub fn take_link_marks(&mut self, name: &str, link: bool) {
        let attributes = &mut self.details.edge_attributes;
        attributes.sort();
        let is_marks = |marks: &Attribute| marks.values().all(|value| boolean(value).is_some());
        if attributes.exact(name).is_some_and(is_marks)
            && let Some(marks) = attributes.remove(name)
        {
            self.links.resize(self.ends.len(), false);
            for (edge, is_link) in (0..).zip(&mut self.links) {
                *is_link = marks.get(edge).and_then(boolean).map_or(*is_link, |mark| mark == link);
            }
        }
    }

    /// The number that the next edge will get.
    pub fn next_edge(&self) -> Edge {
        self.ends.len() as Edge
    }

    /// Records that the next `count` edges are on consecutive lines from `line`.
    #[inline]
    pub fn expect_edges(&mut self, count: usize, line: u64) -> Result<()> {
        limits::check_edges((self.ends.len() + count).max(self.details.names.len()))?;
        self.details.set_line(self.next_edge(), line);
        Ok(())
    }

    #[inline]
    pub fn edge(&mut self, ends: [Node; 2], link: bool, line: u64) -> Result<Edge> {
        self.expect_edges(1, line)?;
        if link {
            self.links.resize(self.ends.len(), false);
            self.links.push(true);
        }
        self.ends.push(ends);
        Ok(self.next_edge() - 1)
    }

    pub fn is_link(&self, edge: Edge) -> bool {
        self.links.get(edge as usize) == Some(&true)
    }

    /// Keeps only `edges`, which are numbered anew and may repeat.
    pub fn retain(&mut self, edges: &[Edge]) {
        self.links = edges.iter().map(|&edge| self.is_link(edge)).collect();
        self.ends = edges.iter().map(|&edge| self.ends[edge as usize]).collect();
        self.details.retain(edges);
    }

    /// Makes every edge one-way, or every edge a link.
    pub fn direct_all(&mut self, directed: bool) {
        self.details.directed = Some(directed);
        self.links = if directed { Vec::new() } else { vec![true; self.ends.len()] };
    }
}
