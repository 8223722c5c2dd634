//! Grows a preserver for pairs.
//!
//! For all pairs, each edge is tried in turn against the [edge rule](EdgeRule), and kept if the edges
//! so far cannot do without it. An edge that was spare stays so, since the subgraph only grows.
//!
//! Edges that span fewer ranks go first. Every path between the ends of an edge has then been decided
//! before it, unless it passes a cycle. So in an acyclic graph just the edges stay that must: for a flow
//! of 1 and no faults, the transitive reduction. Among equal spans, the cheapest go first.
//!
//! A chosen pair is routed in each scenario that matters to it, and the arcs of those flows are kept.

use std::cmp::Reverse;
use std::ops::ControlFlow::Continue;

use super::router::Router;
use crate::graph::{Arc, Subgraph};
use crate::promise::{Demand, Demands, Fault, Model};
use crate::search::pairs::{EdgeRule, Safety};
use crate::search::{Scenarios, cost_rank};
use crate::support::{Error, Meter, Progress};

/// Adds edges to `kept` until it serves all pairs, and returns the work. `safety` holds for `kept`.
pub(crate) fn grow_for_all(
    model: &Model,
    (ranks, safety): (&[u32], Safety),
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let (net, mut rule) = (&model.graph.network, EdgeRule::new(model, ranks, safety));
    let is_open = |&arc: &Arc| !kept.has(arc) && model.is_first(arc) && !rule.is_plainly_spare(arc);
    let mut arcs: Vec<_> = net.arcs().filter(is_open).collect();
    arcs.sort_by_cached_key(|&arc| {
        let span = ranks[arc.head as usize] - ranks[net.tail(arc) as usize];
        (span, costs.map(|costs| cost_rank(costs, net.edge(arc))), Reverse(net.capacity(arc)))
    });
    let meter = &Meter::new(progress, "trying every edge", arcs.len());
    for arc in arcs {
        if rule.needs(kept, arc, meter)? {
            kept.keep(arc);
        }
        meter.advance(1);
        meter.poll()?;
    }
    Ok(rule.scenarios.search.work + net.size() as u64)
}

/// Adds edges to `kept` until it serves the chosen pairs, and returns the work.
pub(crate) fn grow_for_chosen(
    model: &Model,
    demands: &Demands,
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let meter = &Meter::new(progress, "routing pairs", demands.len());
    let (mut scenarios, mut safety) =
        (Scenarios::new(model), Safety::new(model, demands.first_source()));
    let mut sure = vec![0; model.net.node_count()];
    for Demand { source, target, flow } in demands.iter() {
        meter.advance(1);
        if safety.has(source, target) {
            continue;
        }
        sure[model.exit(source) as usize] = u64::MAX;
        let router = Router { model, survey: None, costs, sure: &sure, target, owed: flow };
        let mut is_safe = true;
        scenarios.sparing(&[Fault::Node(source)], |scenarios| {
            scenarios.walk(target, None, meter, |search, damage| {
                let most = damage.with_reserve(flow);
                router.fill(search, kept, |arc| damage.capacity(arc), most);
                is_safe &= search.value() >= flow;
                search.stop_if_reserved(model, most);
                Continue(())
            })
        })?;
        sure[model.exit(source) as usize] = 0;
        if is_safe {
            safety.add(source, target);
        }
        meter.poll()?;
    }
    Ok(scenarios.search.work + demands.len() as u64)
}
