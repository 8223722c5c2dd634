//! How many useful in-arcs each node keeps in every preserver: its *need*.
//!
//! Needs come from the graph alone, so their sum is a lower bound that no mistake in building a
//! preserver can lower. Each is the largest of the counts below that apply to the promise.

use rayon::prelude::*;

use super::{strikes, tails};
use crate::graph::{Arc, NONE, Node, Subgraph};
use crate::promise::{Demand, Demands, EdgeFault, Model, Promise};
use crate::search::{Ahead, Search, Survey, view};
use crate::support::{Error, Progress, poll, tuning};

/// The need of each node of the graph, and which arcs count towards it.
pub(crate) struct Needs<'a> {
    model: &'a Model<'a>,
    /// `None` if every arc may be useful.
    survey: Option<&'a Survey>,
    counts: Vec<u32>,
    /// By node: how many arcs out of it every preserver keeps. Empty unless that says more.
    pub outwards: Vec<u32>,
    /// No preserver has fewer edges, for reasons other than the sum of the needs.
    pub fewest_edges: usize,
}

impl<'a> Needs<'a> {
    /// By node: its need for flows from sources. `safe` tells, by node, whether the whole graph is
    /// known to give it λ whatever fails.
    pub(super) fn count_for_flows(
        model: &Model,
        survey: &Survey,
        safe: Option<&[bool]>,
        progress: &dyn Progress,
    ) -> Result<Vec<u32>, Error> {
        let (net, k) = (&*model.net, model.faults);
        let only_nodes_fail = model.fault_model.edges.is_none() && k > 0;
        let whole_edges_fail = model.fault_model.edges == Some(EdgeFault::Whole) && k > 0;
        let for_tails = if only_nodes_fail { tails::needs(model, progress)? } else { Vec::new() };
        let need = |node: Node| {
            let (flow, budget) = (survey.flows[node as usize], survey.budget(node));
            if flow == 0 {
                return 0;
            }
            // If a useful arc is dropped, it could carry one of the node's paths. The kept arcs must
            // then hold that flow and k units to fail besides, or failing the rest shows the loss.
            if !net.has_capacities() && !only_nodes_fail {
                let needs_all = survey.need_all.binary_search(&node).is_ok();
                let most = budget.try_into().ok().filter(|_| !needs_all).unwrap_or(usize::MAX);
                return survey.dominators.count_useful(net, node, most);
            }
            let mut widths: Vec<_> =
                survey.useful(model, node).map(|it| net.capacity(it)).collect();
            widths.sort_unstable_by(|a, b| b.cmp(a));
            if only_nodes_fail {
                return fewest(&widths, flow).max(for_tails[node as usize] as usize);
            }
            let is_safe = safe.is_some_and(|safe| safe[node as usize]);
            let against_faults = match whole_edges_fail {
                true => against_whole_edges(&widths, if is_safe { flow } else { 1 }, k),
                false => 0,
            };
            fewest(&widths, budget).max(against_faults)
        };
        let mut counts = vec![0; model.graph.node_count()];
        match &model.targets {
            Some(targets) => targets.iter().for_each(|&it| counts[it as usize] = need(it) as u32),
            None => {
                let slots = counts.par_iter_mut().enumerate();
                let slots = slots.with_min_len(tuning::NODES_PER_THREAD.count());
                slots.for_each(|(node, slot)| *slot = need(node as Node) as u32);
            }
        }
        if !model.has_unit_faults() {
            strikes::raise(model, survey, &mut counts, progress)?;
        }
        Ok(counts)
    }

    /// The needs that [`Needs::count_for_flows`] has counted.
    pub(super) fn of_flows(model: &'a Model<'a>, survey: &'a Survey, counts: Vec<u32>) -> Self {
        // Every node with a need hangs on an edge of its own in a tree from the sources.
        let in_tree = counts.iter().filter(|&&need| need > 0).count();
        let fewest_edges = longest_route(model, survey).max(in_tree);
        Self { model, survey: Some(survey), counts, outwards: Vec::new(), fewest_edges }
    }

    /// No need at all.
    pub(super) fn none(model: &'a Model<'a>) -> Self {
        let counts = vec![0; model.graph.node_count()];
        Self { model, survey: None, counts, outwards: Vec::new(), fewest_edges: 0 }
    }

    /// By the edge rule, a node that drops an arc into it gets λ over the others whatever fails. The
    /// same holds of the arcs out of it.
    pub(super) fn of_all_pairs(model: &'a Model<'a>) -> Self {
        let (net, &Promise { flow, faults, .. }) = (&model.graph.network, model.promise);
        let need = |arcs: &mut dyn ExactSizeIterator<Item = Arc>, others: &[Node]| {
            if !net.has_capacities() && model.fault_model.edges.is_some() {
                return flow.saturating_add(faults).min(arcs.len() as u64) as usize;
            }
            let (mut widths, mut others): (Vec<_>, _) =
                (arcs.map(|it| net.capacity(it)).collect(), others.to_vec());
            widths.sort_unstable_by(|a, b| b.cmp(a));
            others.sort_unstable();
            others.dedup();
            match model.fault_model.edges {
                Some(EdgeFault::Unit) => fewest(&widths, flow.saturating_add(faults)),
                // An arc that is parallel to the dropped one cannot be taken with its node.
                None if others.len() < widths.len() => fewest(&widths, flow),
                _ => against_whole_edges(&widths, flow, faults),
            }
        };
        let counts =
            net.nodes().map(|node| need(&mut net.ins(node), net.tails(node)) as u32).collect();
        let one_way = net.nodes().filter(|_| !model.graph.has_links());
        let outwards =
            one_way.map(|node| need(&mut net.outs(node), net.heads(node)) as u32).collect();
        Self { model, survey: None, counts, outwards, fewest_edges: 0 }
    }

    /// A target keeps enough arcs for the level of its largest pair. So does a source, over links.
    pub(super) fn of_chosen_pairs(
        model: &'a Model<'a>,
        demands: &Demands,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let (net, mut needs) = (&*model.net, Self::none(model));
        let (mut search, mut ahead) = (Search::new(net), Ahead::new(net));
        let mut is_done = vec![false; model.graph.node_count()];
        let reserve = if model.edges_fail_or_units() { model.faults } else { 0 };
        for Demand { source, target, flow } in demands.iter() {
            let ends = &[target, source][..if model.is_undirected { 2 } else { 1 }];
            if ends.iter().all(|&node| is_done[node as usize]) {
                continue;
            }
            poll(progress)?;
            search.start(target);
            let whole = view(|arc| net.capacity(arc), |_| false);
            let level = search.fill_from(
                (model.exit(source), &mut ahead),
                &whole,
                |_| false,
                flow.saturating_add(reserve),
            );
            for &node in ends {
                let mut widths: Vec<_> = net.ins(node).map(|arc| net.capacity(arc)).collect();
                widths.sort_unstable_by(|a, b| b.cmp(a));
                let count = &mut needs.counts[node as usize];
                (*count, is_done[node as usize]) =
                    ((*count).max(fewest(&widths, level) as u32), true);
            }
        }
        Ok(needs)
    }

    #[inline]
    pub fn of(&self, node: Node) -> usize {
        self.counts.get(node as usize).map_or(0, |&need| need as usize)
    }

    pub fn total(&self) -> usize {
        self.counts.iter().map(|&need| need as usize).sum()
    }

    /// Whether `arc` can ever help, and so counts towards the need of its head.
    #[inline]
    pub fn is_useful(&self, arc: Arc) -> bool {
        self.survey.is_none_or(|survey| survey.is_useful(self.model, arc))
    }

    /// Whether `node` must keep all its useful arcs.
    pub fn has_no_choice(&self, node: Node) -> bool {
        self.useful(node).nth(self.of(node)).is_none()
    }

    /// Whether each node that the edge of `arc` could help keeps more useful arcs than its need.
    pub fn is_surplus(&self, kept: &Subgraph, arc: Arc) -> bool {
        self.model.both_ways(arc).filter(|&arc| self.is_useful(arc)).all(|Arc { head, .. }| {
            let mut useful = kept.ins(head).filter(|&other| self.is_useful(other));
            kept.in_degree(head) as usize > self.of(head) && useful.nth(self.of(head)).is_some()
        })
    }

    /// The useful arcs into `node`.
    pub fn useful(&self, node: Node) -> impl Iterator<Item = Arc> + Clone {
        self.model.net.ins(node).filter(|&arc| self.is_useful(arc))
    }

    /// How many nodes of the graph the sources reach, themselves included.
    pub fn reachable(&self) -> usize {
        let Model { graph, sources, .. } = self.model;
        match self.survey {
            Some(survey) => {
                let in_graph =
                    survey.order.iter().filter(|&&it| (it as usize) < graph.node_count());
                sources.len() + in_graph.count()
            }
            None if self.model.targets.is_none() => graph.node_count(),
            None => {
                graph.network.depths(sources, |_| true).iter().filter(|&&it| it != NONE).count()
            }
        }
    }
}

/// The edges that the flow to some chosen target must take, since no path beats its distance.
fn longest_route(model: &Model, survey: &Survey) -> usize {
    let Model { graph, net, sources, targets: Some(targets), .. } = model else { return 0 };
    let depths = graph.network.depths(sources, |_| true);
    let edges = |&node: &Node| {
        let flow = survey.flows[node as usize];
        // Wide edges can carry several paths.
        let paths = if net.has_capacities() { flow.min(1) } else { flow };
        paths as usize * depths[node as usize] as usize
    };
    targets.iter().map(edges).max().unwrap_or(0)
}

/// The k widest kept arcs can fail, and the others must still carry what is `left` to the node.
fn against_whole_edges(widths: &[u64], left: u64, k: u64) -> usize {
    let failing = widths.len().min(usize::try_from(k).unwrap_or(usize::MAX));
    failing + fewest(&widths[failing..], left)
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
