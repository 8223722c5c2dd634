//! A graph while it is being read.

use ftflow::{Edge, Node};

use crate::attributes::Attributes;
use crate::names::Names;
use crate::table::Layout;
use crate::{Error, Result, limits};

/// Everything that a file says about a graph, but for the edges' ends and directions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub names: Names,
    pub node_attributes: Attributes,
    pub edge_attributes: Attributes,
    /// Each has one value, in row 0.
    pub graph_attributes: Attributes,
    /// Whether the file says that its edges are one-way, unless they say otherwise.
    pub directed: Option<bool>,
    /// The edge attribute that holds the capacities.
    pub capacity: Option<String>,
    pub source: Option<Node>,
    pub sink: Option<Node>,
    /// How a table was laid out.
    pub layout: Option<Layout>,
    /// The XML namespaces that markup in attributes may use, as prefix and address.
    pub namespaces: Vec<(String, String)>,
    /// The choices made in reading, as topic and choice.
    pub choices: Vec<(&'static str, String)>,
    pub notes: Vec<String>,
    /// The line of each edge that is not on the line after the edge before it.
    lines: Vec<(Edge, u64)>,
}

impl Details {
    /// The line that `edge` was read from.
    pub fn line(&self, edge: Edge) -> Option<u64> {
        let run = self.lines.partition_point(|&(first, _)| first <= edge).checked_sub(1)?;
        let (first, line) = self.lines[run];
        Some(line + u64::from(edge - first))
    }

    /// Trouble with `edge`, on its line.
    pub fn blame(&self, edge: Edge, message: String) -> Error {
        Error::Content { file: String::new(), line: self.line(edge), message }
    }

    /// Adds a note, unless it is there already.
    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// What a reader fills.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub details: Details,
    pub ends: Vec<[Node; 2]>,
    /// May be shorter than `ends`: the rest are one-way.
    pub links: Vec<bool>,
}

impl Draft {
    /// The number that the next edge will get.
    pub fn next_edge(&self) -> Edge {
        self.ends.len() as Edge
    }

    /// Records that the next `count` edges are on consecutive lines from `line`.
    #[inline]
    pub fn expect_edges(&mut self, count: usize, line: u64) -> Result<()> {
        if (self.ends.len() + count).max(self.details.names.len()) > limits::COUNT {
            return Err(Error::content(format!("past the limit of {} edges", limits::COUNT)));
        }
        let edge = self.next_edge();
        let lines = &mut self.details.lines;
        if lines.last().is_none_or(|&(first, at)| at + u64::from(edge - first) != line) {
            lines.push((edge, line));
        }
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

    /// Makes every edge one-way, or every edge a link.
    pub fn direct_all(&mut self, directed: bool) {
        self.details.directed = Some(directed);
        self.links = if directed { Vec::new() } else { vec![true; self.ends.len()] };
    }
}
