//! Promises and results in plain words.

use ftflow::{Counterexample, Disjoint, Edge, EdgeFault, Fault, Node, Preserver, Promise};

use crate::graph::named::NamedGraph;
use crate::text::message::{counted, grouped, printable};

/// By how much `best` exceeds `bound`, in percent and rounded up. `None` if the bound is 0.
pub fn gap(best: f64, bound: f64) -> Option<String> {
    let hundredths = ((best - bound) * 10_000.0 / bound).ceil().max(1.0);
    (bound > 0.0 && hundredths.is_finite()).then(|| format!("{:.2}%", hundredths / 100.0))
}

impl NamedGraph {
    /// What to call this graph's edges: "link" if all are undirected, and otherwise "edge".
    pub fn edge_word(&self) -> &'static str {
        if self.graph().has_links() && self.graph().is_undirected() { "link" } else { "edge" }
    }

    fn describe_nodes(&self, nodes: &[Node], noun: &str) -> String {
        let names = || nodes.iter().map(|&node| self.describe_node(node)).collect::<Vec<_>>();
        if nodes.len() > 4 {
            format!("the {}", counted(nodes.len() as u64, noun))
        } else {
            names().join(" and ")
        }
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

    /// The faults that `promise` allows: "any 2 nodes or links".
    pub fn describe_losses(&self, promise: &Promise) -> String {
        let model = promise.fault_model(self.graph());
        let edges = model.edges.map(|fault| match fault {
            EdgeFault::Unit => "capacity unit",
            _ => self.edge_word(),
        });
        let kinds = [model.nodes.then_some("node"), edges, model.groups.then_some("risk group")];
        let kinds: Vec<_> = kinds.into_iter().flatten().collect();
        match promise.faults {
            0 => "nothing".into(),
            1 => format!("any one {}", kinds.join(" or ")),
            k => format!("any {} {}s", grouped(k), kinds.join("s or ")),
        }
    }

    /// `promise` in a sentence or two.
    ///
    /// # Panics
    /// If the promise names a node that does not exist.
    pub fn describe_promise(&self, promise: &Promise) -> String {
        let word = self.edge_word();
        let capacities = self.graph().has_capacities();
        let by_node = promise.disjoint == Disjoint::Nodes;
        let when = match promise.faults {
            0 => "With no failures".into(),
            _ => format!("After the loss of {}", self.describe_losses(promise)),
        };
        let who = match promise.targets.as_deref() {
            None => "every node".into(),
            Some([only]) => self.describe_node(*only),
            Some(targets) => format!("each of {}", self.describe_nodes(targets, "target")),
        };
        let mut from = self.describe_nodes(&promise.sources, "source");
        if promise.sources.len() > 1 {
            from.push_str(" together");
        }
        let flow = grouped(promise.flow);
        let mut text = if capacities {
            let paths = if by_node { ", on paths that share no node," } else { "" };
            format!(
                "{when}, {who} gets as much flow from {from}{paths} as it would in the whole \
                 graph, up to {flow}."
            )
        } else if promise.flow == 1 {
            format!("{when}, {who} is still reached from {from} if it would be in the whole graph.")
        } else {
            let shared = if by_node { "node" } else { word };
            format!(
                "{when}, {who} has as many {shared}-disjoint paths from {from} as it would in the \
                 whole graph, up to {flow}."
            )
        };
        if promise.faults > 0 {
            text += &self.describe_what_faults_take(promise);
        }
        text
    }

    /// What a reader might otherwise assume of a fault, each sentence after a space.
    fn describe_what_faults_take(&self, promise: &Promise) -> String {
        let (model, word) = (promise.fault_model(self.graph()), self.edge_word());
        let nodes =
            if model.nodes { " The sources and the node in question do not fail." } else { "" };
        let edges = match model.edges.filter(|_| self.graph().has_capacities()) {
            None => String::new(),
            Some(EdgeFault::Unit) if model.nodes || model.groups => {
                format!(" A fault on one {word} takes one unit of its capacity, not all.")
            }
            Some(EdgeFault::Unit) => " A fault is one unit of capacity, not a whole link.".into(),
            Some(_) => format!(" A failed {word} loses its whole capacity."),
        };
        format!("{nodes}{edges}")
    }

    /// What is proven of the one thing that was minimised: the cost, or else the number of edges.
    pub fn describe_optimality(&self, preserver: &Preserver) -> String {
        let word = self.edge_word();
        let mut text = match (preserver.cost, preserver.cost_bound.unwrap_or(0.0)) {
            (Some(cost), _) if preserver.optimal => format!("Cost: {cost}, provably the least."),
            (Some(cost), bound) => format!(
                "Cost: {cost}, not proven the least; no answer costs less than {bound}{}.",
                gap(cost, bound).map_or(String::new(), |gap| format!(", a gap of {gap}"))
            ),
            (None, _) => {
                let (kept, bound) = (preserver.edges.len(), preserver.lower_bound);
                let fewest = counted(bound as u64, word);
                match kept.saturating_sub(bound) {
                    0 => format!("Lower bound: {fewest}. The result is provably the smallest."),
                    over => format!(
                        "Lower bound: no answer has fewer than {fewest}. The result has {} more{}, \
                         and is not proven the smallest.",
                        grouped(over as u64),
                        gap(kept as f64, bound as f64)
                            .map_or(String::new(), |gap| format!(", a gap of {gap}"))
                    ),
                }
            }
        };
        if preserver.forced > 0 {
            let forced = counted(preserver.forced as u64, word);
            text += &format!(" That is among the answers with the {forced} that must stay.");
        }
        text
    }

    /// What was kept, promised and proven, one statement a line.
    ///
    /// # Panics
    /// If the promise names a node that does not exist.
    pub fn summary(&self, promise: &Promise, preserver: &Preserver) -> String {
        let word = self.edge_word();
        let (kept, edges) = (preserver.edges.len() as u64, self.graph().edge_count() as u64);
        let share = 100.0 * kept as f64 / edges.max(1) as f64;
        let mut lines = vec![
            format!("Kept {} of {} ({share:.1}%).", grouped(kept), counted(edges, word)),
            self.describe_promise(promise),
            self.describe_optimality(preserver),
        ];
        let nodes = self.graph().node_count() as u64;
        let source = if promise.sources.len() == 1 { "the source" } else { "the sources" };
        lines.push(match nodes.saturating_sub(preserver.reachable as u64) {
            0 => format!("Every node can be reached from {source}."),
            lost => format!(
                "{} of {} cannot be reached from {source}.",
                grouped(lost),
                counted(nodes, "node")
            ),
        });
        lines.join("\n")
    }
}
