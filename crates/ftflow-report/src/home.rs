//! Where the report looks from.
//!
//! The audit, the charts and the neighbourhood of a large graph all need a source. A promise to pairs
//! has none, so its best-connected source stands in. That is the *home*, at which the page opens.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use ftflow::{Audit, Edge, Error, Graph, Node, Pairs, Progress, Promise};

/// By source and target: the flow that a listed pair is owed.
pub type Owed = BTreeMap<(Node, Node), u64>;

/// The part of a promise that is about flows from the home.
pub struct Home {
    /// It has sources, and the largest flow that any of their targets is owed.
    pub promise: Promise,
    /// All listed pairs. In an undirected graph, each is there both ways.
    pub listed: Option<Owed>,
}

impl Home {
    pub fn new(graph: &Graph, whole: &Promise) -> Self {
        let mut promise = whole.clone();
        (promise.lengths, promise.stretch, promise.within) = (None, None, None);
        let mut listed = None;
        match promise.pairs.take() {
            None => {}
            Some(Pairs::Listed(pairs)) => {
                let owed: &mut Owed = listed.insert(Owed::new());
                let ways = 1 + usize::from(graph.is_undirected());
                for pair in &pairs {
                    let both = [(pair.source, pair.target), (pair.target, pair.source)];
                    for ends in both.into_iter().take(ways) {
                        let flow = owed.entry(ends).or_default();
                        *flow = pair.flow.unwrap_or(whole.flow).max(*flow);
                    }
                }
                promise.sources = best_connected(graph, pairs.iter().map(|pair| pair.source));
                let own = owed.iter().filter(|((from, _), _)| promise.sources.contains(from));
                promise.targets = Some(own.clone().map(|(&(_, to), _)| to).collect());
                promise.flow = own.map(|(_, &flow)| flow).max().unwrap_or(whole.flow);
            }
            Some(_) => {
                let all = || (0..graph.node_count() as Node).collect();
                promise.sources = best_connected(graph, whole.targets.clone().unwrap_or_else(all));
            }
        }
        Self { promise, listed }
    }

    /// The audit from the home, in which no target counts more flow than it is owed.
    pub fn audit(&self, graph: &Graph, progress: &dyn Progress) -> Result<Audit, Error> {
        let Some(&source) = self.promise.sources.first() else {
            return Err(Error::Invalid(
                "the promise is made to no pair, so it has no report".into(),
            ));
        };
        let mut audit = ftflow::audit_with(graph, &self.promise, progress)?;
        let Some(listed) = &self.listed else { return Ok(audit) };
        for row in &mut audit.rows {
            let owed = listed[&(source, row.node)];
            (row.flow, row.worst_flow) = (row.flow.min(owed), row.worst_flow.min(owed));
            if row.threat.take_if(|_| row.worst_flow == row.flow).is_some() {
                // Their ranking has counted this node.
                audit.suspects.clear();
            }
        }
        Ok(audit)
    }
}

/// The one of `nodes` with the most edges out, or nothing if there are no nodes.
fn best_connected(graph: &Graph, nodes: impl IntoIterator<Item = Node>) -> Vec<Node> {
    let mut degrees = vec![0usize; graph.node_count()];
    for edge in 0..graph.edge_count() as Edge {
        let (from, to) = graph.ends(edge);
        degrees[from as usize] += 1;
        degrees[to as usize] += usize::from(graph.is_link(edge));
    }
    let best = nodes.into_iter().min_by_key(|&node| (Reverse(degrees[node as usize]), node));
    best.into_iter().collect()
}
