//! The smallest or cheapest preserver, by cutting planes.
//!
//! A covering program holds what is known of every preserver: each node's need, and the cuts met so
//! far. Its optimum is a lower bound. That optimum is added to the current preserver, which is then
//! trimmed around it; each other edge that cannot go yields a cut that the optimum misses.

use std::time::Instant;

use super::bound::{meets, weight};
use super::program::{Program, Row};
use super::trim::Trimmer;
use crate::judge::{Judge, Ruling};
use crate::network::NONE;
use crate::progress::{Limited, Meter, poll};
use crate::scenario::{Damage, Scenario};
use crate::search::{Search, view};
use crate::subgraph::Subgraph;
use crate::{Edge, Error, Node, Progress};

/// Improves `best` until it is optimal or the time is up, and returns a proven bound on its weight.
pub(crate) fn search<'a>(
    trimmer: &Trimmer<'a>,
    best: &mut Subgraph<'a>,
    forced: &Subgraph,
    progress: &Limited,
) -> Result<f64, Error> {
    let mut bound = 0.0;
    progress.inner.stage("searching for the optimum", 0);
    match improve(trimmer, best, forced, &mut bound, progress) {
        Err(Error::Cancelled) => poll(progress.inner)?,
        other => other?,
    }
    Ok(bound)
}

fn improve<'a>(
    trimmer: &Trimmer<'a>,
    best: &mut Subgraph<'a>,
    forced: &Subgraph,
    bound: &mut f64,
    progress: &Limited,
) -> Result<(), Error> {
    let Trimmer { model, survey, needs, costs } = *trimmer;
    let (net, edges) = (&*model.net, model.graph.edge_count());
    let weigh = |kept: &Subgraph| weight(&kept.edges(edges), costs);
    let mut started = Some(Instant::now());
    trimmer.trim_fully(best, forced, progress)?;

    let mut program = Program::new(edges, costs);
    let must = forced.edges(edges);
    program.add(Row { need: must.len(), edges: must });
    for node in 0..model.graph.node_count() as Node {
        let edges = survey.useful(model, node).map(|arc| net.edge[arc]).collect();
        program.add(Row { edges, need: needs.of(node) });
    }
    // Where each edge counts 1 and at one node, any edges that fill a need are as good as others.
    // Only those that the cuts ask for are then taken from the optimum.
    let is_plain = costs.is_none() && model.twins.is_empty();
    let mut cuts: Vec<Vec<Edge>> = Vec::new();
    let mut current = best.clone();
    let (mut search, mut damage) = (Search::new(net), Damage::new(model));
    loop {
        let Some(mut chosen) = program.solve(progress)? else {
            progress
                .inner
                .note("the solver met numerical trouble, so the search has stopped early");
            return Ok(());
        };
        *bound = weight(&chosen, costs);
        if meets(weigh(best), *bound) {
            return Ok(());
        }
        if is_plain {
            chosen = enough(&program, &chosen, &cuts, &current.edges(edges), edges);
        }
        let chosen = model.subgraph(&chosen);
        current.keep_where(|arc, _| chosen.has(arc));
        trimmer.trim_fully(&mut current, &chosen, progress)?;

        let depths = model.depths(&current);
        let mut judge = Judge::new(model, survey, &depths);
        let meter = Meter::new(progress, "searching for the optimum", 0);
        for arc in trimmer.suspects(&current, &chosen) {
            if let Ruling::Needed(proof) = judge.rule(&current, arc, u64::MAX, &meter)? {
                let scenario = judge.scenario(&current, proof);
                let has = |other| current.has(other) && net.edge[other] != net.edge[arc.0];
                let row = cut(trimmer, has, scenario, !is_plain, &mut search, &mut damage);
                if is_plain {
                    cuts.push(row.edges.clone());
                }
                program.add(row);
            }
            meter.poll()?;
        }
        let mut trimmed = current.clone();
        trimmer.trim_fully(&mut trimmed, forced, progress)?;
        if weigh(&trimmed) < weigh(best) {
            *best = trimmed;
        }
        progress.inner.advance(1);
        if started.take_if(|started| started.elapsed().as_secs() >= 5).is_some() {
            progress.note(&format!(
                "the exact search may take very long: it stands at {} against a bound of {bound}. \
                 With a time limit it returns the best it has",
                weigh(best)
            ));
        }
    }
}

/// The fixed edges, and enough of the others in `chosen` to cross every cut.
fn enough(
    program: &Program,
    chosen: &[Edge],
    cuts: &[Vec<Edge>],
    current: &[Edge],
    edges: usize,
) -> Vec<Edge> {
    let mut offered = vec![false; edges];
    chosen.iter().for_each(|&edge| offered[edge as usize] = true);
    let mut taken: Vec<bool> = (0..edges as Edge).map(|edge| program.is_fixed(edge)).collect();
    for cut in cuts {
        let offers = cut.iter().filter(|&&edge| offered[edge as usize]);
        if let Some(&edge) =
            offers.max_by_key(|&edge| (taken[*edge as usize], current.binary_search(edge).is_ok()))
        {
            taken[edge as usize] = true;
        }
    }
    chosen.iter().copied().filter(|&edge| taken[edge as usize]).collect()
}

/// A row that the arcs of `has` miss, from a scenario in which they fall short: of the minimum cuts
/// of the target, one that the fewest other arcs cross. With `in_full` it may count all the cut's
/// edges, which says more but joins more parts.
fn cut(
    trimmer: &Trimmer,
    has: impl Fn(usize) -> bool,
    (target, faults): Scenario,
    in_full: bool,
    search: &mut Search,
    damage: &mut Damage,
) -> Row {
    let Trimmer { model, survey, .. } = *trimmer;
    let net = &*model.net;
    faults.into_iter().for_each(|fault| damage.push(fault));
    let is_source = |node: Node| model.is_source[node as usize];
    let left =
        |arc, head| if survey.is_useful(model, arc, head) { damage.capacity(arc) } else { 0 };
    // One unit that is kept outweighs all the missing arcs together.
    let heavy =
        (net.arc_count() as u64 + 1).checked_mul(model.flow).map(|_| net.arc_count() as u64 + 1);
    let weighed = |arc, head| match has(arc) {
        true => left(arc, head).min(model.flow) * heavy.unwrap_or(1),
        false => u64::from(heavy.is_some() && left(arc, head) > 0),
    };
    search.start(target);
    search.fill(&view(weighed, is_source), u64::MAX);
    let into = search.seen().iter().flat_map(|&node| net.ins(node).map(move |arc| (arc, node)));
    let crossing = into.filter(|&(arc, head)| !search.saw(net.tail[arc]) && left(arc, head) > 0);
    let (kept, missing): (Vec<_>, Vec<_>) = crossing.map(|(arc, _)| arc).partition(|&arc| has(arc));
    let counted =
        kept.into_iter().filter(|&arc| in_full && net.capacity.is_empty() && net.edge[arc] != NONE);
    let mut edges: Vec<_> = counted.map(|arc| net.edge[arc]).collect();
    let need = edges.len() + 1;
    edges.extend(missing.into_iter().map(|arc| net.edge[arc]));
    while damage.pop().is_some() {}
    Row { edges, need }
}
