//! The worst k faults for each node, where a fault may take several units.
//!
//! Faults that lower a flow must hit its paths, so the search branches on what those use. A node
//! that is known to keep some flow under all faults lies before every cut of less than that. It
//! may then stand in for the sources, which keeps the paths short and the branches few.
//!
//! That fails behind a bottleneck, where no node keeps much. Faults that cause long searches again
//! and again therefore get a *table*: the flow that they leave to every node, found in one pass.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow::Break;

use super::findings::Findings;
use super::tree::Tree;
use crate::graph::{BACKWARD, Edge, Node};
use crate::promise::{Fault, Hazards, Loss, Model, Promise};
use crate::search::flame;
use crate::search::flow::{Carrier, Residual, Terminals, Workspace};
use crate::support::{Error, Meter, Progress, Quiet, tuning};

/// Fills in the worst flow and the threat of each wanted node.
pub(super) fn find(
    model: &Model,
    levels: &[u64],
    wanted: &[bool],
    findings: &mut Findings,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let Model { graph, promise, .. } = *model;
    let tree = Tree::new(&graph.network, &model.sources);
    let hazards = Hazards::new(model.fault_model, &promise.risk_groups);
    let meter = &Meter::new(progress, "searching for the worst faults", tree.order.len());
    let (space, long_searches, tables) = Default::default();
    let mut search = Search { model, hazards, space, long_searches, tables, meter };
    let mut known: HashMap<Vec<Fault>, usize> = HashMap::new();
    // By node: the faults that are worst for its parent, and often for itself.
    let mut inherited: Vec<Vec<Fault>> = vec![Vec::new(); graph.node_count()];
    for &target in &tree.order {
        meter.advance(1);
        let mut failed = std::mem::take(&mut inherited[target as usize]);
        if wanted[target as usize] {
            failed.retain(|&fault| fault != Fault::Node(target));
            let whole = levels[target as usize].min(promise.flow);
            findings.worst[target as usize] =
                search.worst(target, whole, &mut failed, &findings.worst)?;
            if !failed.is_empty() {
                let threat = known.entry(failed.clone()).or_insert_with(|| {
                    let (failed, cut) = gather(&failed);
                    findings.add(failed, cut)
                });
                findings.blame(target, *threat);
            }
        }
        tree.children(target)
            .iter()
            .for_each(|&child| inherited[child as usize].clone_from(&failed));
    }
    Ok(())
}

/// Adds up the single units in `failed`. Also returns what the faults hit.
fn gather(failed: &[Fault]) -> (Vec<Fault>, Vec<Fault>) {
    let mut failed = failed.to_vec();
    Fault::gather(&mut failed);
    let hit =
        |&fault: &Fault| if let Fault::Units(edge, _) = fault { Fault::Edge(edge) } else { fault };
    let cut = failed.iter().map(hit).collect();
    (failed, cut)
}

/// Lets each node that is `sure` of `limit` stand in for the sources.
fn anchored<'a>(
    model: &'a Model,
    target: Node,
    limit: u64,
    sure: &[u64],
) -> Terminals<'a, impl Fn(Node) -> bool> {
    let is_anchor = move |node: Node| sure[node as usize] >= limit;
    Terminals { sources: &model.sources, target, anchored: Some(BACKWARD), is_anchor }
}

/// The flow up to λ that `failed` leaves to each node.
fn flow_table(model: &Model, failed: &[Fault], progress: &dyn Progress) -> Result<Vec<u64>, Error> {
    let Model { graph, promise, .. } = *model;
    let mut left: Vec<u64> = (0..graph.edge_count() as Edge).map(|e| graph.capacity(e)).collect();
    let mut take =
        |edge: Edge, units| left[edge as usize] = left[edge as usize].saturating_sub(units);
    for loss in failed.iter().flat_map(|fault| fault.losses(&promise.risk_groups)) {
        match loss {
            Loss::Edge(edge) => take(edge, u64::MAX),
            Loss::Units(edge, units) => take(edge, units),
            Loss::Node(node) => {
                let edges = graph.network.ins(node).filter_map(|arc| graph.network.edge(arc));
                edges.for_each(|edge| take(edge, u64::MAX));
            }
        }
    }
    let damaged = graph.remade(|edge, ends| (ends, left[edge as usize]))?;
    let model = Model::new(&damaged, promise)?;
    flame::levels(model.unscaled(), &model.sources, promise.flow, &Quiet(progress))
}

struct Search<'a> {
    model: &'a Model<'a>,
    hazards: Hazards,
    space: Workspace,
    long_searches: HashMap<Vec<Fault>, usize>,
    /// Sorted faults, and the flow up to λ that they leave to each node.
    tables: Vec<(Vec<Fault>, Vec<u64>)>,
    meter: &'a Meter<'a>,
}

impl Search<'_> {
    /// The least flow that k faults leave of `whole`. Turns `blamed` from a guess at those faults
    /// into a sorted list from which none can go. `sure` has what each node is known to keep.
    fn worst(
        &mut self,
        target: Node,
        whole: u64,
        blamed: &mut Vec<Fault>,
        sure: &[u64],
    ) -> Result<u64, Error> {
        let mut worst = whole;
        if !blamed.is_empty() {
            worst = self.recall(target, blamed, whole, sure)?;
        }
        for (failed, flows) in &self.tables {
            if flows[target as usize] < worst && !failed.contains(&Fault::Node(target)) {
                (worst, *blamed) = (flows[target as usize], failed.clone());
            }
        }
        // For each fault in `failed`, and one more: the choices at that depth and how many of them
        // were taken. A choice that is done with is barred from its siblings' branches.
        let mut branches: Vec<(Vec<Fault>, usize)> = Vec::new();
        let mut barred = HashSet::new();
        let mut failed = Vec::new();
        'search: while worst > 0 {
            let mut choices = Vec::new();
            let deeper =
                ((failed.len() as u64) < self.model.promise.faults).then_some(&mut choices);
            let flow = self.flow(target, &failed, worst, sure, deeper)?;
            if flow < worst {
                (worst, *blamed) = (flow, failed.clone());
            }
            choices.retain(|fault| !barred.contains(fault));
            branches.push((choices, 0));
            while let Some((choices, taken)) = branches.last_mut() {
                if let Some(&fault) = choices.get(*taken) {
                    *taken += 1;
                    failed.push(fault);
                    continue 'search;
                }
                choices.iter().for_each(|fault| _ = barred.remove(fault));
                branches.pop();
                barred.extend(failed.pop());
            }
            break;
        }
        if worst == whole {
            blamed.clear();
        }
        blamed.sort_unstable();
        for place in (0..blamed.len()).rev() {
            let fault = blamed.remove(place);
            if blamed.is_empty() || self.recall(target, blamed, worst + 1, sure)? > worst {
                blamed.insert(place, fault);
            }
        }
        Ok(worst)
    }

    /// The flow up to `limit` after sorted faults that other nodes are likely to ask about too.
    fn recall(
        &mut self,
        target: Node,
        failed: &[Fault],
        limit: u64,
        sure: &[u64],
    ) -> Result<u64, Error> {
        if let Some((_, flows)) = self.tables.iter().find(|(tabled, _)| tabled == failed) {
            return Ok(flows[target as usize].min(limit));
        }
        let (model, progress) = (self.model, self.meter.progress);
        let mut residual = Residual::new(model.graph, model.promise.disjoint, &mut self.space);
        residual.fail(failed, &model.promise.risk_groups);
        let terminals = anchored(model, target, limit, sure);
        let short = model.graph.network.arc_count() / tuning::LONG_SEARCH_SHARE.count();
        if let Break(flow) = residual.augment(&terminals, limit.into(), short, progress)? {
            return Ok(flow as u64);
        }
        let count = self.long_searches.entry(failed.to_vec()).or_default();
        *count += 1;
        if *count >= tuning::LONG_SEARCHES_PER_TABLE.count() {
            *count = 0;
            self.tables.truncate(tuning::FLOW_TABLES.count() - 1);
            self.tables.insert(0, (failed.to_vec(), flow_table(model, failed, progress)?));
        }
        self.flow(target, failed, limit, sure, None)
    }

    /// The flow after `failed`, up to `limit`. Lists in `hits` the faults that would touch it.
    fn flow(
        &mut self,
        target: Node,
        failed: &[Fault],
        limit: u64,
        sure: &[u64],
        hits: Option<&mut Vec<Fault>>,
    ) -> Result<u64, Error> {
        self.meter.poll()?;
        let Promise { disjoint, risk_groups, .. } = self.model.promise;
        let mut residual = Residual::new(self.model.graph, *disjoint, &mut self.space);
        residual.fail(failed, risk_groups);
        let terminals = anchored(self.model, target, limit, sure);
        let flow = residual.maximize(&terminals, limit.into(), self.meter.progress)? as u64;
        let Some(hits) = hits else { return Ok(flow) };
        for record in residual.carrying() {
            let tail = Some(residual.node(record.ends[0]));
            let tail = tail.filter(|&tail| !self.model.is_source[tail as usize]);
            let edge = match residual.carrier(record) {
                Carrier::Edge(edge) => Some(edge),
                Carrier::Node(_) => None,
            };
            // An edge that loses its only unit is named as a whole.
            self.hazards.of(tail, edge, |fault| match fault {
                Fault::Units(edge, _) if self.model.graph.capacity(edge) == 1 => {
                    hits.push(Fault::Edge(edge));
                }
                _ => hits.push(fault),
            });
        }
        // Groups and nodes first: they take the most.
        hits.sort_unstable_by(|a, b| b.cmp(a));
        hits.dedup();
        Ok(flow)
    }
}
