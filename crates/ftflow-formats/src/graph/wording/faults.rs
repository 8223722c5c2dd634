//! Edges, faults and counterexamples in plain words.

use ftflow::{Counterexample, Edge, Fault};

use crate::graph::named::NamedGraph;
use crate::text::message::{counted, grouped, printable};

impl NamedGraph {
    /// What to call this graph's edges: "link" if all are undirected, and otherwise "edge".
    pub fn edge_word(&self) -> &'static str {
        if self.graph().has_links() && self.graph().is_undirected() { "link" } else { "edge" }
    }

    /// `edge` for people to read: `a -> b`, or `a -- b` for a link.
    ///
    /// # Panics
    /// If the edge does not exist.
    pub fn describe_edge(&self, edge: Edge) -> String {
        let (from, to) = self.graph().ends(edge);
        let arrow = if self.graph().is_link(edge) { "--" } else { "->" };
        format!("{} {arrow} {}", self.describe_node(from), self.describe_node(to))
    }

    /// `fault` for people to read. `groups` are the names of the risk groups.
    ///
    /// # Panics
    /// If the fault's node or edge does not exist.
    pub fn describe_fault(&self, fault: Fault, groups: &[String]) -> String {
        // The line tells parallel edges apart.
        let edge = |edge| {
            let (from, to) = self.graph().ends(edge);
            match self.details.line(edge).filter(|_| self.edges_between(from, to).len() > 1) {
                Some(line) => format!("{} (line {line})", self.describe_edge(edge)),
                None => self.describe_edge(edge),
            }
        };
        match fault {
            Fault::Edge(id) => edge(id),
            Fault::Units(id, 1) if self.graph().capacity(id) == 1 => edge(id),
            Fault::Units(id, units) => format!("{} of {}", counted(units, "unit"), edge(id)),
            Fault::Node(node) => format!("node {}", self.describe_node(node)),
            Fault::Group(group) => match groups.get(group as usize) {
                Some(name) => format!("risk group {}", printable(name.chars())),
                None => format!("risk group {group}"),
            },
            other => format!("{other:?}"),
        }
    }

    /// The faults of `example`, as the start of a sentence: "After the loss of a -> b".
    ///
    /// # Panics
    /// If the counterexample is not about this graph.
    pub fn describe_faults(&self, example: &Counterexample, groups: &[String]) -> String {
        let each = example.failed.iter().map(|&fault| self.describe_fault(fault, groups));
        match each.collect::<Vec<_>>().as_slice() {
            [] => "With no failure at all".into(),
            faults => format!("After the loss of {}", faults.join(" and ")),
        }
    }

    /// What goes wrong in `example`, as a sentence that still lacks its full stop. It ends "in the kept
    /// edges".
    ///
    /// # Panics
    /// If the counterexample is not about this graph.
    pub fn describe_counterexample(&self, example: &Counterexample, groups: &[String]) -> String {
        let (when, target) =
            (self.describe_faults(example, groups), self.describe_node(example.target));
        let from =
            example.source.map_or(String::new(), |it| format!(" from {}", self.describe_node(it)));
        match example.length_in_graph.zip(example.length_in_kept) {
            Some((in_graph, in_kept)) => format!(
                "{when}, the shortest route{from} to {target} has a length of {in_graph} in the graph \
                 but {in_kept} in the kept edges"
            ),
            None => format!(
                "{when}, {target} gets a flow of {}{from} in the graph but {} in the kept edges",
                grouped(example.flow_in_graph),
                grouped(example.flow_in_kept),
            ),
        }
    }
}
