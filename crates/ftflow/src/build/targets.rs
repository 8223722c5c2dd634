//! Serves given nodes under unit faults, one after another.
//!
//! Each is routed in every case of its [small cuts](SmallCuts), and the arcs of those flows are kept.
//! Whatever fails within its budget, one of those flows then still reaches it if anything does.

use super::router::Router;
use crate::graph::{Node, Subgraph, first_visit};
use crate::promise::Model;
use crate::search::{Queue, Search, SmallCuts, Survey};
use crate::support::{Error, Meter, Progress};

/// Adds arcs to `kept` until it serves `nodes`. Returns those that it had not finished when the
/// work passed `allowance`, and the work.
pub(crate) fn route(
    model: &Model,
    survey: &Survey,
    nodes: &[Node],
    kept: &mut Subgraph,
    costs: Option<&[f64]>,
    allowance: u64,
    progress: &dyn Progress,
) -> Result<(Vec<Node>, u64), Error> {
    let mut queue = Queue::new(model, &survey.order, Some(nodes));
    let meter = &Meter::new(progress, "routing round failures", queue.len);
    let (mut search, mut cuts) = (Search::new(&model.net), SmallCuts::new(&model.net));
    search.allow(allowance);
    let mut sure = model.sure_flows();
    while let Some(target) = queue.pop() {
        let budget = survey.budget(target);
        let router =
            Router { model, survey: Some(survey), costs, sure: &sure, target, owed: budget };
        let mut paths = None;
        let stopped = cuts.walk(&mut search, target, budget, meter, |search, case, left| {
            router.fill(search, kept, |arc| case.of(arc), left);
            paths.get_or_insert(search.value());
            !search.gave_up()
        })?;
        if stopped.is_some() {
            let unfinished = [target].into_iter().chain(std::iter::from_fn(|| queue.pop()));
            return Ok((unfinished.collect(), search.work));
        }
        // Faults are counted in the budgets, so here a node is as sure as it has paths.
        sure[target as usize] = paths.unwrap_or(0);
        if paths == Some(budget) {
            queue.now_safe(target, survey.flows[target as usize]);
        }
        meter.advance(1);
    }
    Ok((Vec::new(), search.work))
}

/// Adds to `kept` the arcs of `preserver` that lie on a way to one of `targets`. It then serves them
/// as well as `preserver` does.
pub(crate) fn keep_upstream(
    model: &Model,
    survey: &Survey,
    targets: &[Node],
    preserver: &Subgraph,
    kept: &mut Subgraph,
) {
    let (mut todo, mut seen) = (targets.to_vec(), model.is_source.clone());
    while let Some(node) = todo.pop() {
        if first_visit(&mut seen, node) {
            for arc in survey.useful(model, node).filter(|&arc| preserver.has(arc)) {
                kept.keep(arc);
                todo.push(model.net.tail(arc));
            }
        }
    }
}
