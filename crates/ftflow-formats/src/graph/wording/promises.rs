//! Promises in plain words, from the model that is enforced.

use ftflow::{Disjoint, EdgeFault, Node, Pairs, Promise};

use crate::graph::named::NamedGraph;
use crate::text::message::{counted, grouped};

impl NamedGraph {
    fn describe_nodes(&self, nodes: &[Node], noun: &str) -> String {
        let names = || nodes.iter().map(|&node| self.describe_node(node)).collect::<Vec<_>>();
        if nodes.len() > 4 {
            format!("the {}", counted(nodes.len() as u64, noun))
        } else {
            names().join(" and ")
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

    /// `promise` in a few sentences.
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
        let (who, from) = self.describe_ends(promise);
        let own_flows = match &promise.pairs {
            Some(Pairs::Listed(pairs)) => {
                pairs.iter().any(|it| it.flow.is_some_and(|own| own != promise.flow))
            }
            _ => false,
        };
        let flow = if own_flows { "the pair's own flow".into() } else { grouped(promise.flow) };
        let mut text = if capacities {
            let paths = if by_node { ", on paths that share no node," } else { "" };
            format!(
                "{when}, {who} gets as much flow from {from}{paths} as it would in the whole \
                 graph, up to {flow}."
            )
        } else if promise.flow == 1 && !own_flows {
            format!("{when}, {who} is still reached from {from} if it would be in the whole graph.")
        } else {
            let shared = if by_node { "node" } else { word };
            format!(
                "{when}, {who} has as many {shared}-disjoint paths from {from} as it would in the \
                 whole graph, up to {flow}."
            )
        };
        text += &self.describe_limit(promise);
        if promise.pairs.is_some() {
            text += " Pairs are served one at a time, not all at once.";
        }
        if promise.faults > 0 {
            text += &self.describe_what_faults_take(promise);
        }
        text
    }

    /// Who is owed a flow, and from where.
    fn describe_ends(&self, promise: &Promise) -> (String, String) {
        let together = if promise.sources.len() > 1 { " together" } else { "" };
        let from = match &promise.pairs {
            None => self.describe_nodes(&promise.sources, "source") + together,
            Some(Pairs::Listed(pairs)) => {
                let pairs = counted(pairs.len() as u64, "listed pair");
                return (format!("the target of each of {pairs}"), "its source".into());
            }
            Some(_) if promise.targets.is_some() => "each of the others".into(),
            Some(_) => "every other".into(),
        };
        let who = match promise.targets.as_deref() {
            None => "every node".into(),
            Some([only]) => self.describe_node(*only),
            Some(targets) => format!("each of {}", self.describe_nodes(targets, "target")),
        };
        (who, from)
    }

    /// The limit on routes after a space, if there is one.
    fn describe_limit(&self, promise: &Promise) -> String {
        let there = if promise.faults > 0 {
            "the whole graph after the same loss"
        } else {
            "the whole graph"
        };
        let stretched = match promise.stretch.filter(|&stretch| stretch > 1.0) {
            _ if !promise.limits_routes() => return String::new(),
            Some(stretch) => format!("at most {stretch} times as long as in {there}"),
            None => format!("as short as in {there}"),
        };
        let within = promise
            .within
            .map_or(String::new(), |most| format!(", or has a length of at most {most}"));
        let counts_edges =
            promise.lengths.as_ref().is_none_or(|it| it.iter().all(|&length| length == 1.0));
        let unit = if counts_edges {
            format!(", counted in {}s,", self.edge_word())
        } else {
            String::new()
        };
        format!(" Its shortest route{unit} is {stretched}{within}.")
    }

    /// What a reader might otherwise assume of a fault, each sentence after a space.
    fn describe_what_faults_take(&self, promise: &Promise) -> String {
        let (model, word) = (promise.fault_model(self.graph()), self.edge_word());
        let nodes = match &promise.pairs {
            _ if !model.nodes => "",
            None => " The sources and the node in question do not fail.",
            Some(_) => " The two nodes in question do not fail.",
        };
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
}
