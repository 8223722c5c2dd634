//! Any family of faults, one node at a time.
//!
//! Whatever fails, a subgraph is a preserver exactly when no node would get more from having all
//! its own in-arcs back. So each node is taken through the scenarios that matter to it. A node that
//! gets all of λ in every one is *safe*, and from then on serves the others as a source, which
//! keeps their searches local.

mod damage;
mod queue;
mod reach;
mod route;
mod serve;
mod walk;

use std::ops::ControlFlow::{self, Break, Continue};

pub(crate) use damage::Damage;
use queue::Queue;
use rayon::prelude::*;
use reach::Reach;
pub(crate) use serve::{Server, serve_units};
use walk::Walk;

use crate::model::Model;
use crate::network::{Arc, NONE};
use crate::pool::Pool;
use crate::progress::Meter;
use crate::repair::Survey;
use crate::search::{Search, view, within};
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Fault, Node, Progress};

/// A node and faults under which it suffers.
pub(crate) type Scenario = (Node, Vec<Fault>);

fn stop_if(stop: bool) -> ControlFlow<()> {
    if stop { Break(()) } else { Continue(()) }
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
    Served { is_strong: bool },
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
    /// not [`NONE`], than from the arcs in `more`. The `strong` nodes, among them the sources, have
    /// λ + k paths in the former. If the search gives up, the outcome means nothing.
    pub fn run(
        &mut self,
        (target, budget): (Node, u64),
        (kept, without): (&Subgraph, Edge),
        more: impl Fn(usize) -> bool,
        strong: &[bool],
        meter: &Meter,
    ) -> Result<Outcome, Error> {
        let Self { model, depths, walk, reach } = self;
        let is_source = |node: Node| strong[node as usize];
        let less =
            |arc: usize| kept.has(arc) && (without == NONE || model.net.edge[arc] != without);
        // Fills the search from `kept`, and if `more` would add to the flow returns the cut.
        let shortfall = |search: &mut Search, capacity: &dyn Fn(usize) -> u64, limit| {
            let has = |has: bool, arc| if has { capacity(arc) } else { 0 };
            let own = within(&kept.bits, depths, view(|arc, _| has(less(arc), arc), is_source));
            if search.fill(&own, limit) == limit {
                return None;
            }
            let cut: Vec<Arc> = search.cut().map(|carry| carry.arc).collect();
            search.find(&view(|arc, _| has(more(arc), arc), is_source)).map(|_| cut)
        };
        let mut focus = None;
        if let Some(reach) = reach {
            let (mut is_strong, mut cut) = (budget == model.budget(u64::MAX), None);
            let deleted =
                reach.run(&mut walk.search, target, budget, meter, |search, reach, left| {
                    cut = shortfall(search, &|arc| reach.capacity(arc), left);
                    is_strong &= search.value() == left;
                    cut.is_none() && !search.gave_up()
                })?;
            let Some(deleted) = deleted else { return Ok(Outcome::Served { is_strong }) };
            focus = cut.map(|cut| [cut, deleted].concat());
        }
        // Where the shortcut failed is the likely place of a counterexample.
        for focus in focus.as_deref().map(Some).into_iter().chain([None]) {
            let stopped = walk.run(target, focus, meter, |search, damage| {
                stop_if(
                    shortfall(search, &|arc| damage.capacity(arc), model.flow).is_some()
                        || search.gave_up(),
                )
            })?;
            if let Some(faults) = stopped.filter(|_| !walk.search.gave_up()) {
                return Ok(Outcome::Suffers(faults));
            }
        }
        Ok(Outcome::Served { is_strong: false })
    }
}

/// A scenario in which `kept` breaks the promise, if there is one.
pub(crate) fn verify(
    model: &Model,
    survey: &Survey,
    kept: &Subgraph,
    progress: &dyn Progress,
) -> Result<Option<Scenario>, Error> {
    if !model.has_unit_faults {
        return Server::new(model, survey, &mut kept.clone(), None, true).run(progress);
    }
    let mut queue = Queue::new(model, &survey.order, model.targets.as_deref());
    let meter = &Meter::new(progress, "trying failures", queue.len);
    let depths = model.depths(kept);
    let pool = Pool::new(|| Compare::new(model, &depths));
    let mut strong = model.is_source.clone();
    // Batches start small, so that strong nodes appear early. Their size is the same on any machine.
    for round in 0.. {
        let batch: Vec<_> = std::iter::from_fn(|| queue.pop()).take(2 + round / 2).collect();
        if batch.is_empty() {
            break;
        }
        let check = |&node: &Node| {
            pool.with(|compare| {
                compare.run((node, survey.budget(node)), (kept, NONE), |_| true, &strong, meter)
            })
        };
        let outcomes: Result<Vec<_>, _> = batch.par_iter().map(check).collect();
        for (&node, outcome) in batch.iter().zip(outcomes?) {
            match outcome {
                Outcome::Suffers(faults) => return Ok(Some((node, faults))),
                Outcome::Served { is_strong: true } => {
                    strong[node as usize] = true;
                    queue.now_safe(node, model.flow);
                }
                Outcome::Served { is_strong: false } => {}
            }
        }
        meter.advance(batch.len());
        meter.poll()?;
    }
    Ok(None)
}
