//! Lower bounds on the size and cost of a preserver.

use rayon::prelude::*;

use crate::flame::levels;
use crate::model::{Model, split_nodes};
use crate::network::NONE;
use crate::repair::Survey;
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Failure, GraphBuilder, Node, Progress, Query, max_flow_with};

/// By node of the graph: how many useful in-arcs every preserver keeps, at least.
pub(crate) struct Needs(Vec<u32>);

impl Needs {
    /// `lean` is a preserver with useful arcs only, if one is at hand. It saves time.
    pub fn new(
        model: &Model,
        survey: &Survey,
        lean: Option<&Subgraph>,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let (net, nodes) = (&*model.net, model.graph.node_count());
        let k = model.faults;
        debug_assert!(lean.is_none_or(|kept| {
            kept.arcs()
                .all(|arc| net.edge[arc] == NONE || survey.is_useful(model, arc, net.head(arc)))
        }));
        let whole_edges = model.promise.failure == Failure::Link && k > 0;
        let only_nodes = !model.edges_fail() && k > 0;
        // How many paths that share no node lead to each node.
        let apart = match only_nodes {
            true => {
                let split = split_nodes(&model.graph.network, &model.is_source, |_| 1)?;
                levels(&split, &model.sources, model.budget(u64::MAX), progress)?
            }
            false => Vec::new(),
        };
        let need = |node: Node| {
            let (budget, flow) = (survey.budget(node), survey.flows[node as usize]);
            if flow == 0 {
                return 0;
            }
            if net.capacity.is_empty() && !only_nodes {
                // If a useful arc is missing, the faults and the flow must fit into the others.
                let most = usize::try_from(budget).unwrap_or(usize::MAX);
                return match lean {
                    Some(kept) if model.targets.is_none() => {
                        most.min(kept.in_degree(node) as usize)
                    }
                    _ => survey.useful(model, node).take(most).count(),
                };
            }
            let mut widths: Vec<_> = survey.useful(model, node).map(|arc| net.cap(arc)).collect();
            widths.sort_unstable_by(|a, b| b.cmp(a));
            let is_safe = survey.safe.get(node as usize) == Some(&true);
            let spare = widths.len().min(usize::try_from(k).unwrap_or(usize::MAX));
            if only_nodes {
                // Arcs from a source never fail. Of the others, faults can take k with their tails.
                let direct = net.ins(node).filter(|&arc| model.is_source[net.tail[arc] as usize]);
                let counted = if model.graph.has_capacities() { 1 } else { model.flow };
                let against_faults = match direct.count() as u64 >= counted {
                    true => counted,
                    false => apart[node as usize].min(counted.saturating_add(k)),
                };
                fewest(&widths, flow).max(against_faults as usize)
            } else if !whole_edges {
                fewest(&widths, budget)
            } else if is_safe {
                spare + fewest(&widths[spare..], flow)
            } else {
                fewest(&widths, flow).max(widths.len().min(spare + 1))
            }
        };
        let mut needs = vec![0; nodes];
        match &model.targets {
            Some(targets) => {
                targets.iter().for_each(|&node| needs[node as usize] = need(node) as u32)
            }
            None => {
                let slots = needs.par_iter_mut().enumerate().with_min_len(1 << 14);
                slots.for_each(|(node, slot)| *slot = need(node as Node) as u32);
            }
        }
        Ok(Self(needs))
    }

    #[inline]
    pub fn of(&self, node: Node) -> usize {
        self.0.get(node as usize).map_or(0, |&need| need as usize)
    }

    pub fn total(&self) -> usize {
        self.0.iter().map(|&need| need as usize).sum()
    }

    /// No preserver that has the `forced` arcs has fewer edges.
    pub fn count_bound(&self, model: &Model, survey: &Survey, forced: &Subgraph) -> usize {
        let farthest =
            model.targets.as_ref().map_or(0, |targets| longest_routes(model, survey, targets));
        if model.twins.is_empty() && forced.arcs().all(|arc| model.net.edge[arc] == NONE) {
            return self.total().max(farthest);
        }
        let tree = self.0.iter().filter(|&&need| need > 0).count();
        whole(self.weight_bound(model, survey, forced, None)).max(tree).max(farthest)
    }

    /// As [`Needs::count_bound`], but tighter where there are links, at the price of a maximum flow.
    ///
    /// The links that meet a need at both their ends form a matching within the needs, which is at
    /// most half the flow from a copy of each node to a second copy of its neighbours.
    pub fn matching_bound(
        &self,
        model: &Model,
        survey: &Survey,
        forced: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<usize, Error> {
        let n = self.0.len() as Node;
        let (source, sink) = (2 * n, 2 * n + 1);
        let (mut copies, mut total) =
            (GraphBuilder::new(), forced.edges(model.graph.edge_count()).len());
        for node in 0..n {
            let (met, others): (Vec<_>, Vec<_>) =
                survey.useful(model, node).partition(|&arc| forced.has(arc));
            let need = self.of(node).saturating_sub(met.len());
            total += need;
            copies.edge(source, node, need as u64).edge(n + node, sink, need as u64);
            for other in others.into_iter().filter_map(|arc| self.shared_with(model, survey, arc)) {
                copies.edge(node, n + other, 1);
            }
        }
        let flow = max_flow_with(&copies.build()?, &Query::new(source, sink), progress)?;
        Ok(total - flow.value as usize / 2)
    }

    /// The other end of the link of `arc`, if it may meet a need there too.
    fn shared_with(&self, model: &Model, survey: &Survey, arc: usize) -> Option<Node> {
        let (twin, head) = model.twins.of(arc)?;
        (self.of(head) > 0 && survey.is_useful(model, twin, head)).then_some(head)
    }

    /// No preserver that has the `forced` arcs costs less. Without `costs` an edge costs 1.
    ///
    /// Each node pays for the cheapest arcs that meet its need, and half for a link that may meet a
    /// need at its other end too.
    pub fn weight_bound(
        &self,
        model: &Model,
        survey: &Survey,
        forced: &Subgraph,
        costs: Option<&[f64]>,
    ) -> f64 {
        let mut total = weight(&forced.edges(model.graph.edge_count()), costs);
        let mut prices = Vec::new();
        for node in (0..self.0.len() as Node).filter(|&node| self.of(node) > 0) {
            let mut need = self.of(node);
            prices.clear();
            for arc in survey.useful(model, node) {
                if forced.has(arc) {
                    need = need.saturating_sub(1);
                    continue;
                }
                let is_shared = self.shared_with(model, survey, arc).is_some();
                prices.push(
                    weight(&[model.net.edge[arc]], costs) / if is_shared { 2.0 } else { 1.0 },
                );
            }
            prices.sort_unstable_by(f64::total_cmp);
            total += prices[..need].iter().sum::<f64>();
        }
        total
    }
}

/// The most edges that the flow to one of `targets` must take, since no path beats its distance.
fn longest_routes(model: &Model, survey: &Survey, targets: &[Node]) -> usize {
    let depths = model.graph.network.depths(&model.sources, |_| true);
    let edges = |&node: &Node| {
        let flow = survey.flows[node as usize];
        let paths = if model.net.capacity.is_empty() { flow } else { flow.min(1) };
        paths as usize * depths[node as usize] as usize
    };
    targets.iter().map(edges).max().unwrap_or(0)
}

/// How many of `widths`, taken in order, add up to `flow`; all of them if they fall short.
fn fewest(widths: &[u64], mut flow: u64) -> usize {
    let short = widths.iter().take_while(|&&width| {
        let is_needed = flow > 0;
        flow = flow.saturating_sub(width);
        is_needed
    });
    short.count()
}

/// The cost of `edges`, or without `costs` their number.
pub(crate) fn weight(edges: &[Edge], costs: Option<&[f64]>) -> f64 {
    match costs {
        Some(costs) => edges.iter().fold(0.0, |sum, &edge| sum + costs[edge as usize]),
        None => edges.len() as f64,
    }
}

/// The least count that a fractional bound allows.
pub(crate) fn whole(bound: f64) -> usize {
    (bound - 1e-3).ceil() as usize
}

/// Whether `cost` is down to `bound`, but for rounding.
pub(crate) fn meets(cost: f64, bound: f64) -> bool {
    cost <= bound * (1.0 + 1e-11)
}
