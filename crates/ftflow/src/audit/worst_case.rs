//! The worst k faults for each node, where a fault may take several units.
//!
//! It is the builder's walk over [scenarios](Scenarios), in which a node is owed the least flow found
//! so far. A node that is known to keep that much under all faults lies before every smaller cut. It
//! may then stand in for the sources, which keeps the paths short and the branches few.
//!
//! So the walk starts from a good guess: the faults that are worst for a neighbour, or those that
//! strike the node's own arcs. Faults at a bottleneck cause long searches again and again, and
//! therefore get a *table*: the flow that they leave to every node, found in one pass.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use super::findings::Findings;
use super::tree::Tree;
use crate::graph::{Arc, Node};
use crate::promise::{Damage, Fault, Model};
use crate::search::{Scenarios, Search, flame, stop_if, view};
use crate::support::{Error, Meter, Progress, Quiet, tuning};

/// Fills in the worst flow and the threat of each wanted node. The flows of `model` must be those of
/// its graph.
pub(super) fn find(
    model: &Model,
    levels: &[u64],
    wanted: &[bool],
    findings: &mut Findings,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let tree = Tree::new(&model.graph.network, &model.sources);
    let meter = &Meter::new(progress, "searching for the worst faults", tree.order.len());
    let mut auditor = Auditor {
        model,
        scenarios: Scenarios::new(model),
        sure: model.sure_flows(),
        long_searches: HashMap::new(),
        tables: Vec::new(),
        meter,
    };
    let mut known: HashMap<Vec<Fault>, usize> = HashMap::new();
    // By node: the faults that are worst for its parent, and often for itself.
    let mut inherited: Vec<Vec<Fault>> = vec![Vec::new(); model.graph.node_count()];
    for &target in &tree.order {
        meter.advance(1);
        meter.poll()?;
        let mut failed = std::mem::take(&mut inherited[target as usize]);
        if wanted[target as usize] {
            failed.retain(|&fault| fault != Fault::Node(target));
            let whole = levels[target as usize].min(model.flow);
            let worst = auditor.worst(target, whole, failed)?;
            (findings.worst[target as usize], failed) = (worst.flow, worst.failed);
            if !failed.is_empty() {
                let threat = known.entry(failed.clone()).or_insert_with(|| {
                    let (failed, cut) = gather(model, &failed);
                    findings.add(failed, cut)
                });
                findings.blame(target, *threat);
            }
        }
        for &child in tree.children(target) {
            inherited[child as usize].clone_from(&failed);
        }
    }
    Ok(())
}

/// Adds up the single units in `failed`. Also returns what the faults hit.
fn gather(model: &Model, failed: &[Fault]) -> (Vec<Fault>, Vec<Fault>) {
    let hit =
        |&fault: &Fault| if let Fault::Units(edge, _) = fault { Fault::Edge(edge) } else { fault };
    // An edge that loses its only unit is named as a whole.
    let named = |fault: &Fault| match *fault {
        Fault::Units(edge, _) if model.graph.capacity(edge) == 1 => hit(fault),
        other => other,
    };
    let mut failed = failed.iter().map(named).collect();
    Fault::gather(&mut failed);
    let cut = failed.iter().map(hit).collect();
    (failed, cut)
}

/// Some faults, and a flow that they leave no more than.
struct Worst {
    flow: u64,
    failed: Vec<Fault>,
}

impl Worst {
    fn lower(&mut self, flow: u64, failed: &[Fault]) {
        if flow < self.flow {
            (self.flow, self.failed) = (flow, failed.to_vec());
            self.failed.sort_unstable();
        }
    }
}

struct Auditor<'a> {
    model: &'a Model<'a>,
    scenarios: Scenarios<'a>,
    /// By node: the flow that it is known to keep whatever fails.
    sure: Vec<u64>,
    /// Sorted faults, and the work of the long searches under them since they last got a table.
    long_searches: HashMap<Vec<Fault>, u64>,
    /// Sorted faults, and the flow up to λ that they leave to each node.
    tables: Vec<(Vec<Fault>, Vec<u64>)>,
    meter: &'a Meter<'a>,
}

impl Auditor<'_> {
    /// The least flow that k faults leave of `whole`, and such faults of which none can go. The
    /// `guess` at them is sorted.
    fn worst(&mut self, target: Node, whole: u64, guess: Vec<Fault>) -> Result<Worst, Error> {
        let mut worst = Worst { flow: whole, failed: Vec::new() };
        for (failed, flows) in self.tables.iter().filter(|it| !it.0.contains(&Fault::Node(target)))
        {
            worst.lower(flows[target as usize], failed);
        }
        let (struck, left) = self.scenarios.strike(target, self.model.net.ins(target));
        // Shared faults tell a planner more than a node's own, so they win a tie.
        if !guess.is_empty() {
            let flow = self.flow_after(target, &guess, worst.flow.min(left.saturating_add(1)))?;
            worst.lower(flow, &guess);
        }
        worst.lower(left, &struck);
        self.walk(target, &mut worst)?;
        for place in (0..worst.failed.len()).rev() {
            let fault = worst.failed.remove(place);
            if worst.failed.is_empty()
                || self.flow_after(target, &worst.failed, worst.flow + 1)? > worst.flow
            {
                worst.failed.insert(place, fault);
            }
        }
        self.sure[target as usize] = worst.flow;
        Ok(worst)
    }

    /// Lowers `worst` to the least flow in any scenario.
    fn walk(&mut self, target: Node, worst: &mut Worst) -> Result<(), Error> {
        let Self { scenarios, sure, meter, .. } = self;
        let route = |search: &mut Search, damage: &Damage, surplus| {
            let owed = worst.flow;
            let capacity = |arc: Arc| damage.capacity(arc).min(owed);
            let left = view(capacity, |node| sure[node as usize] >= owed);
            worst.lower(search.fill(&left, owed), damage.failed());
            stop_if(worst.flow == 0)?;
            if worst.flow == owed {
                search.seek_surplus(&left, owed, surplus);
            }
            Continue(worst.flow)
        };
        scenarios.walk_with_surplus(target, meter, route).map(|_| ())
    }

    /// The flow up to `limit` after sorted faults that other nodes are likely to ask about too.
    fn flow_after(&mut self, target: Node, failed: &[Fault], limit: u64) -> Result<u64, Error> {
        let Self { model, scenarios: Scenarios { search, damage, .. }, sure, meter, .. } = self;
        if let Some((_, flows)) = self.tables.iter().find(|(tabled, _)| tabled == failed) {
            return Ok(flows[target as usize].min(limit));
        }
        failed.iter().for_each(|&fault| damage.push(fault));
        let (before, capacity) = (search.work, |arc| damage.capacity(arc));
        search.start(target);
        let left = view(capacity, |node| sure[node as usize] >= limit);
        let flow = search.fill_or_cancel(&left, limit, meter.progress)?;
        drop(left);
        if search.work - before > tuning::LONG_SEARCH.get() {
            let work = self.long_searches.entry(failed.to_vec()).or_default();
            *work += search.work - before;
            if *work > tuning::PASSES_PER_TABLE.times(model.net.size()) {
                *work = 0;
                let (net, quiet) = (model.net.with_capacities(capacity), Quiet(meter.progress));
                let has_failed = |arc| capacity(arc) == 0;
                let flows =
                    flame::levels_without(&net, &model.sources, has_failed, model.flow, &quiet)?;
                self.tables.truncate(tuning::FLOW_TABLES.count() - 1);
                self.tables.insert(0, (failed.to_vec(), flows));
            }
        }
        damage.truncate(0);
        Ok(flow)
    }
}
