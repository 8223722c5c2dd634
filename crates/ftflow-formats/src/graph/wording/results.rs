//! What was kept or added, and what is proven of it, in plain words.

use ftflow::{Augmentation, Node, Pairs, Preserver, Promise, Stretch};

use crate::graph::named::NamedGraph;
use crate::text::message::{counted, grouped};

/// The most nodes that a sentence names.
const MOST_NAMED: usize = 12;

/// By how much `best` exceeds `bound`, in percent and rounded up. `None` if the bound is 0.
pub fn gap(best: f64, bound: f64) -> Option<String> {
    let hundredths = ((best - bound) * 10_000.0 / bound).ceil().max(1.0);
    (bound > 0.0 && hundredths.is_finite()).then(|| format!("{:.2}%", hundredths / 100.0))
}

fn gap_clause(best: f64, bound: f64) -> String {
    gap(best, bound).map_or(String::new(), |gap| format!(", a gap of {gap}"))
}

fn describe_cost(cost: f64, bound: Option<f64>, is_optimal: bool) -> String {
    let bound = bound.unwrap_or(0.0);
    match is_optimal {
        true => format!("Cost: {cost}, provably the least."),
        false => format!(
            "Cost: {cost}, not proven the least; no answer costs less than {bound}{}.",
            gap_clause(cost, bound)
        ),
    }
}

impl NamedGraph {
    fn describe_count(&self, count: usize, bound: usize) -> String {
        let fewest = counted(bound as u64, self.edge_word());
        match count.saturating_sub(bound) {
            0 => format!("Lower bound: {fewest}. The result is provably the smallest."),
            over => format!(
                "Lower bound: no answer has fewer than {fewest}. The result has {} more{}, and is not \
                 proven the smallest.",
                grouped(over as u64),
                gap_clause(count as f64, bound as f64),
            ),
        }
    }

    /// What is proven of the one thing that was minimised: the cost, or else the number of edges.
    pub fn describe_optimality(&self, preserver: &Preserver) -> String {
        let mut text = match preserver.cost {
            Some(cost) => describe_cost(cost, preserver.cost_bound, preserver.optimal),
            None => self.describe_count(preserver.edges.len(), preserver.lower_bound),
        };
        if preserver.forced > 0 {
            let forced = counted(preserver.forced as u64, self.edge_word());
            text += &format!(" That is among the answers with the {forced} that must stay.");
        }
        text
    }

    /// The worst `stretch` of a result, if `promise` has lengths or a limit on routes.
    ///
    /// # Panics
    /// If the stretch is not about this graph.
    pub fn describe_stretch(&self, promise: &Promise, stretch: Option<Stretch>) -> Option<String> {
        let Some(Stretch { factor, source, target, length_in_graph, length_in_kept, .. }) = stretch
        else {
            let has_lengths = promise.lengths.is_some() || promise.limits_routes();
            return has_lengths.then(|| {
                "With nothing failed, no route is longer than in the whole graph.".into()
            });
        };
        let from =
            source.map_or(String::new(), |source| format!(" from {}", self.describe_node(source)));
        // Never 1.00, which would say that nothing has grown.
        let factor =
            if factor.is_finite() { format!("{:.2}", factor.max(1.01)) } else { "infinite".into() };
        Some(format!(
            "With nothing failed, the worst stretch is {factor}: the route{from} to {} has a length of \
             {length_in_kept} instead of {length_in_graph}.",
            self.describe_node(target),
        ))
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
        lines.extend(self.describe_stretch(promise, preserver.stretch));
        if promise.pairs.is_none() {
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
        }
        lines.join("\n")
    }

    /// What was added from so many `candidates`, promised and proven, one statement a line.
    ///
    /// # Panics
    /// If the promise or the result names a node that does not exist.
    pub fn summary_of_added(
        &self,
        promise: &Promise,
        candidates: usize,
        plan: &Augmentation,
    ) -> String {
        let (added, word) = (plan.added.len(), self.edge_word());
        let among = counted(candidates as u64, &format!("candidate {word}"));
        let mut lines = vec![
            format!(
                "Added {} of {among}. The whole graph is the network with all of them.",
                grouped(added as u64)
            ),
            self.describe_promise(promise),
            match plan.cost {
                Some(cost) => describe_cost(cost, plan.cost_bound, plan.optimal),
                None => self.describe_count(added, plan.lower_bound),
            },
        ];
        lines.extend(self.describe_stretch(promise, plan.stretch));
        lines.push(self.describe_exposed(promise, &plan.exposed));
        lines.join("\n")
    }

    fn describe_exposed(&self, promise: &Promise, exposed: &[Node]) -> String {
        let who = if promise.pairs.is_some() { "pair" } else { "target" };
        if exposed.is_empty() {
            return format!("Every {who} is protected: it gets its full flow whatever fails.");
        }
        let mut names: Vec<_> =
            exposed.iter().take(MOST_NAMED).map(|&it| self.describe_node(it)).collect();
        if exposed.len() > MOST_NAMED {
            names.push(format!("and {} more", grouped((exposed.len() - MOST_NAMED) as u64)));
        }
        let against = match promise.pairs {
            Some(Pairs::All) => ", to or from the best-connected",
            _ => "",
        };
        format!(
            "Even all candidates cannot protect {}{against}: {}.",
            counted(exposed.len() as u64, "target"),
            names.join(", ")
        )
    }
}
