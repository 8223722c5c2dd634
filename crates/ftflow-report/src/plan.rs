//! The result that is reported: edges that were kept, or candidates that were added.

use std::borrow::Cow;

use ftflow::{Augmentation, Edge, Graph, Preserver};

/// A subgraph, and what is claimed of it.
pub struct Plan<'a> {
    /// The edges that the search chose, with their bounds and cost.
    pub chosen: Cow<'a, Preserver>,
    /// By edge: whether it is chosen, or was there before any were added.
    pub is_kept: Vec<bool>,
    /// By edge, if the plan adds to a network.
    pub is_candidate: Option<Vec<bool>>,
}

impl<'a> Plan<'a> {
    pub fn keeping(graph: &Graph, preserver: &'a Preserver) -> Self {
        let is_kept = flags(graph, &preserver.edges);
        Self { chosen: Cow::Borrowed(preserver), is_kept, is_candidate: None }
    }

    pub fn adding(graph: &Graph, candidates: &[Edge], result: &Augmentation) -> Self {
        let mut chosen = Preserver::default();
        chosen.edges.clone_from(&result.added);
        (chosen.lower_bound, chosen.optimal) = (result.lower_bound, result.optimal);
        (chosen.cost, chosen.cost_bound) = (result.cost, result.cost_bound);
        chosen.stretch = result.stretch;
        let is_candidate = flags(graph, candidates);
        let mut is_kept: Vec<_> = is_candidate.iter().map(|is| !is).collect();
        result.added.iter().for_each(|&edge| is_kept[edge as usize] = true);
        Self { chosen: Cow::Owned(chosen), is_kept, is_candidate: Some(is_candidate) }
    }

    /// Whether the search chose `edge`.
    pub fn has_chosen(&self, edge: Edge) -> bool {
        self.is_kept[edge as usize] && self.is_candidate.as_ref().is_none_or(|is| is[edge as usize])
    }

    /// How many edges the search could choose from.
    pub fn choices(&self) -> usize {
        let count = |flags: &Vec<bool>| flags.iter().filter(|&&is| is).count();
        self.is_candidate.as_ref().map_or(self.is_kept.len(), count)
    }
}

fn flags(graph: &Graph, edges: &[Edge]) -> Vec<bool> {
    let mut flags = vec![false; graph.edge_count()];
    edges.iter().for_each(|&edge| flags[edge as usize] = true);
    flags
}
