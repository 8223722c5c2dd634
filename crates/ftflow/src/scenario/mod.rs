//! Any family of faults, one node at a time.
//!
//! Whatever fails, a subgraph is a preserver exactly when no node would get more from having all
//! its own in-arcs back. So each node is taken through the scenarios that matter to it. A node that
//! gets all of λ in every one is *safe*, and from then on serves the others as a source, which
//! keeps their searches local.

mod damage;
mod reach;
mod route;
mod walk;

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};

pub(crate) use damage::Damage;
use rayon::prelude::*;
use reach::Reach;
use route::Router;
use walk::Walk;

use crate::model::Model;
use crate::network::{Arc, NONE};
use crate::pool::Pool;
use crate::progress::Meter;
use crate::repair::Survey;
use crate::search::{Search, view, within};
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Fault, Node, Progress};

/// The work spent on showing that a node is safe, when nothing else is asked of it.
const SAFETY_ALLOWANCE: u64 = 20_000;

/// A node and faults under which it suffers.
pub(crate) type Scenario = (Node, Vec<Fault>);

/// Adds arcs to `kept` until it serves every target. Returns which nodes are safe, or `None` if
/// it stopped short because the work passed `allowance`.
pub(crate) fn repair(
    model: &Model,
    survey: &Survey,
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    allowance: u64,
    progress: &dyn Progress,
) -> Result<Option<Vec<bool>>, Error> {
    let mut queue = Queue::new(model, survey);
    let meter = &Meter::new(progress, "routing round failures", queue.len);
    let mut walk = Walk::new(model);
    let mut reach = model.has_unit_faults.then(|| Reach::new(model));
    let mut safe = model.is_source.clone();
    while let Some(node) = queue.pop() {
        if walk.search.work > allowance {
            return Ok(None);
        }
        let router = Router { model, survey, costs, safe: &safe, node };
        let mut is_safe = true;
        if let Some(reach) = &mut reach {
            let budget = survey.budget(node);
            is_safe = budget == model.budget(u64::MAX);
            reach.run(&mut walk.search, node, budget, meter, |search, reach, left| {
                router.fill(search, kept, |arc| reach.capacity(arc), left);
                is_safe &= search.value() == left;
                true
            })?;
        } else {
            let deadline = walk.search.work + SAFETY_ALLOWANCE;
            let stopped = walk.run(node, None, meter, |search, damage| {
                router.fill(search, kept, |arc| damage.capacity(arc), model.flow);
                is_safe &= search.value() == model.flow;
                stop_if(
                    (!is_safe || search.work > deadline) && is_served(model, survey, kept, node),
                )
            })?;
            is_safe &= stopped.is_none();
        }
        if is_safe {
            safe[node as usize] = true;
            queue.now_safe(node);
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(Some(safe))
}

/// Whether `node` is served for the plain reason that it has all its arcs.
fn is_served(model: &Model, survey: &Survey, kept: &Subgraph, node: Node) -> bool {
    model.targets.is_none() && survey.useful(model, node).all(|arc| kept.has(arc))
}

fn stop_if(stop: bool) -> ControlFlow<()> {
    if stop { Break(()) } else { Continue(()) }
}

/// The nodes to serve: first those with plenty of safe neighbours, then by distance.
struct Queue<'a> {
    model: &'a Model<'a>,
    len: usize,
    order: std::slice::Iter<'a, Node>,
    ready: VecDeque<Node>,
    /// By node: whether it has yet to be served.
    waiting: Vec<bool>,
    /// By node: the units that its safe neighbours can send, each capped at λ.
    offered: Vec<u64>,
}

impl<'a> Queue<'a> {
    fn new(model: &'a Model<'a>, survey: &'a Survey) -> Self {
        let nodes = model.graph.node_count();
        let mut waiting = vec![model.targets.is_none(); nodes];
        model.targets.iter().flatten().for_each(|&node| waiting[node as usize] = true);
        waiting.resize(model.net.node_count(), false);
        let len = survey.order.iter().filter(|&&node| waiting[node as usize]).count();
        Self {
            model,
            len,
            order: survey.order.iter(),
            ready: VecDeque::new(),
            waiting,
            offered: vec![0; nodes],
        }
    }

    fn pop(&mut self) -> Option<Node> {
        let mut nodes =
            std::iter::from_fn(|| self.ready.pop_front().or_else(|| self.order.next().copied()));
        nodes.find(|&node| std::mem::take(&mut self.waiting[node as usize]))
    }

    fn now_safe(&mut self, node: Node) {
        let Model { net, flow, faults, .. } = self.model;
        let exit = if self.model.is_split() { node + self.offered.len() as Node } else { node };
        for place in net.outs(exit) {
            let (head, capacity) =
                (net.out_head[place], net.cap(net.out_arc[place] as usize).min(*flow));
            let offered = &mut self.offered[head as usize];
            *offered = offered.saturating_add(capacity);
            if self.waiting[head as usize]
                && *offered >= flow.saturating_add(faults.saturating_mul(capacity))
            {
                self.ready.push_back(head);
            }
        }
    }
}

/// One thread's workspace for comparing a subgraph with a larger one, scenario by scenario.
pub(crate) struct Compare<'a> {
    model: &'a Model<'a>,
    depths: &'a [u32],
    walk: Walk<'a>,
    reach: Option<Reach<'a>>,
}

/// What [`Compare::run`] found.
pub(crate) enum Outcome {
    Suffers(Vec<Fault>),
    Served { is_safe: bool },
}

impl<'a> Compare<'a> {
    pub fn new(model: &'a Model<'a>, depths: &'a [u32]) -> Self {
        Self {
            model,
            depths,
            walk: Walk::new(model),
            reach: model.has_unit_faults.then(|| Reach::new(model)),
        }
    }

    pub fn search(&mut self) -> &mut Search<'a> {
        &mut self.walk.search
    }

    /// Looks for faults under which `target` gets less from `kept`, `without` one edge if that is
    /// not [`NONE`], than from the arcs in `more`. `safe` holds the sources, and may hold safe nodes.
    /// With `only_safety` it stops as soon as the target may not be safe. If the search gives up,
    /// the outcome means nothing.
    pub fn run(
        &mut self,
        (target, budget): (Node, u64),
        (kept, without): (&Subgraph, Edge),
        more: impl Fn(usize) -> bool,
        safe: &[bool],
        only_safety: bool,
        meter: &Meter,
    ) -> Result<Outcome, Error> {
        let Self { model, depths, walk, reach } = self;
        let is_safe_node = |node: Node| safe[node as usize];
        let less =
            |arc: usize| kept.has(arc) && (without == NONE || model.net.edge[arc] != without);
        // Fills the search from `kept`, and tells whether `more` would add to the flow.
        let falls_short = |search: &mut Search, capacity: &dyn Fn(usize) -> u64, limit| {
            let has = |has: bool, arc| if has { capacity(arc) } else { 0 };
            let own = within(&kept.bits, depths, view(|arc, _| has(less(arc), arc), is_safe_node));
            search.fill(&own, limit) < limit
                && (only_safety
                    || search.find(&view(|arc, _| has(more(arc), arc), is_safe_node)).is_some())
        };
        let mut is_safe = true;
        let mut focus: Option<Vec<Arc>> = None;
        if let Some(reach) = reach {
            let mut used = Vec::new();
            is_safe = budget == model.budget(u64::MAX);
            focus = reach.run(&mut walk.search, target, budget, meter, |search, reach, left| {
                let is_short = falls_short(search, &|arc| reach.capacity(arc), left);
                if is_short {
                    search.find(&view(
                        |arc, _| if less(arc) { reach.capacity(arc) } else { 0 },
                        is_safe_node,
                    ));
                    used.extend(search.cut().map(|carry| carry.arc));
                }
                is_safe &= search.value() == left;
                !is_short && !search.gave_up()
            })?;
            match &mut focus {
                Some(focus) => focus.extend(used),
                None => return Ok(Outcome::Served { is_safe }),
            }
            is_safe = true;
        }
        // Where the shortcut failed is the likely place of a counterexample.
        for focus in focus.as_deref().map(Some).into_iter().chain([None]) {
            let stopped = walk.run(target, focus, meter, |search, damage| {
                let is_short = falls_short(search, &|arc| damage.capacity(arc), model.flow);
                is_safe &= search.value() == model.flow;
                stop_if(is_short || search.gave_up())
            })?;
            match stopped {
                Some(_) if only_safety || walk.search.gave_up() => {
                    return Ok(Outcome::Served { is_safe: false });
                }
                Some(faults) => return Ok(Outcome::Suffers(faults)),
                None => {}
            }
        }
        Ok(Outcome::Served { is_safe })
    }
}

/// A scenario in which `kept` breaks the promise, if there is one.
pub(crate) fn verify(
    model: &Model,
    survey: &Survey,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    let mut queue = Queue::new(model, survey);
    let meter = &Meter::new(progress, "trying failures", queue.len);
    let pool = Pool::new(|| Compare::new(model, &[]));
    let mut safe = model.is_source.clone();
    // Batches start small, so that safe nodes appear early. Their size is the same on any machine.
    for round in 0.. {
        let batch: Vec<_> = std::iter::from_fn(|| queue.pop()).take(2 + round / 2).collect();
        if batch.is_empty() {
            break;
        }
        let check = |&node: &Node| {
            pool.with(|compare| {
                let only_safety = is_served(model, survey, kept, node);
                let search = compare.search();
                search.deadline =
                    if only_safety { search.work + SAFETY_ALLOWANCE } else { u64::MAX };
                let more = |arc| {
                    kept.has(arc) || model.targets.is_some() || model.net.ins(node).contains(&arc)
                };
                let target = (node, survey.budget(node));
                compare.run(target, (kept, NONE), more, &safe, only_safety, meter)
            })
        };
        let outcomes: Result<Vec<_>, _> = batch.par_iter().map(check).collect();
        for (&node, outcome) in batch.iter().zip(outcomes?) {
            match outcome {
                Outcome::Suffers(faults) => return Ok(Some((node, faults))),
                Outcome::Served { is_safe: true } => {
                    safe[node as usize] = true;
                    queue.now_safe(node);
                }
                Outcome::Served { is_safe: false } => {}
            }
        }
        meter.advance(batch.len());
        meter.poll()?;
    }
    Ok(None)
}
