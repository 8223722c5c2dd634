//! Which targets are examined, and from which sources: shortcuts 2 and 3 of the crate's
//! documentation.
//!
//! The answer does not depend on the threads: sources are added only between batches, and of several
//! counterexamples the first in a fixed order is returned.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::flow::{Ends, Flow};
use crate::network::Network;
use crate::pairs;
use crate::problem::{Counterexample, Error, Fault, Graph, Promise, validate};
use crate::progress::{Progress, Stage, Watch};
use crate::routes::{Leg, LongRoute, find_long_route};
use crate::scenarios::{find_breach, is_plainly_safe};

/// How many nodes are tested for safety at once. More would keep more threads busy, but a node
/// cannot serve as a source for the others of its batch.
const BATCH: usize = 64;

/// A node with more dropped edges into it is examined once, as it is, rather than once for each with
/// an extra source. That misses nothing, since a source more cannot lower a flow. The extra source
/// keeps searches short in sparse graphs, but in a complete one it means hundreds of them a node.
const FEW_DROPPED: usize = 3;

/// Decides whether the edges in `kept` keep the promise, and returns `None` if they do.
///
/// `kept` may be in any order and have repeats. Work is spread over the current `rayon` pool, and
/// the answer does not depend on its size.
///
/// # Cost
/// One flow for each target. Then, for each target not yet shown to be safe, up to about pᵏ flows,
/// where p is the number of faults that hit one flow. If every node is a target, that is spent only
/// on the heads of dropped edges, a few times each. Under pairs it is spent on each pair, or for all
/// pairs on each dropped edge. A limit on routes takes two searches in each of about rᵏ scenarios,
/// where r faults hit some route.
///
/// If that promises to take long, `progress` gets a note. Each thread needs memory in proportion
/// to the graph.
///
/// # Errors
/// [`Error::Invalid`] if a node or edge does not exist, or the promise is unsound;
/// [`Error::Cancelled`] if `progress` asks for it.
pub fn check(
    graph: &Graph,
    kept: &[usize],
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Option<Counterexample>, Error> {
    validate(graph, kept, promise)?;
    let mut is_kept = vec![false; graph.edges.len()];
    kept.iter().for_each(|&edge| is_kept[edge] = true);
    if is_kept.iter().all(|&is_kept| is_kept) {
        return Ok(None);
    }
    let watch = Watch::new(progress);
    let network = &Network::new(graph, &is_kept, promise, &watch.stage("preparing", 0))?;
    let mut is_source = vec![false; network.whole.len()];
    for &source in &promise.sources {
        (is_source[source], is_source[network.exit(source)]) = (true, true);
    }
    let flows =
        &mut (0..rayon::current_num_threads()).map(|_| Flow::new(network)).collect::<Vec<_>>();
    let plain = Ends {
        is_source: &is_source,
        own_source: None,
        extra_source: None,
        target: 0,
        flow: promise.flow,
    };
    let mut is_safe = is_source.clone();
    let cases = match &promise.pairs {
        None => cases_from_sources(flows, &is_kept, plain, &mut is_safe, &watch)?,
        Some(pairs) => {
            let case =
                |(source, target, flow)| Ends { own_source: Some(source), target, flow, ..plain };
            pairs::for_flows(graph, &is_kept, promise, pairs).into_iter().map(case).collect()
        }
    };
    let stage = &watch.stage("trying failures", cases.len());
    let (source, target, mut failed, lengths) = match first_breach(flows, &cases, stage)? {
        Some((job, failed)) => (cases[job].own_source, cases[job].target, failed, None),
        None => match first_long_route(network, &is_kept, &watch)? {
            Some((source, long)) => (source, long.target, long.failed, Some(long.lengths)),
            None => return Ok(None),
        },
    };

    // The flows are measured again by the definition, with no shortcut.
    failed.sort_unstable();
    let ends =
        Ends { own_source: source, target, flow: promise.flow_between(source, target), ..plain };
    let mut measure = |steps| flows[0].maximise(steps, ends, &failed, ends.flow.into(), stage);
    let flow_in_graph = measure(&network.whole)? as u64;
    let flow_in_kept = measure(&network.kept)? as u64;
    let is_confirmed = (flow_in_kept < flow_in_graph) == lengths.is_none();
    assert!(is_confirmed, "a counterexample was not confirmed: this is a bug");
    Ok(Some(Counterexample { source, target, failed, flow_in_graph, flow_in_kept, lengths }))
}

/// What must be examined of a promise from sources. `is_safe` has those, and gains the safe nodes.
fn cases_from_sources<'a>(
    flows: &mut [Flow],
    is_kept: &[bool],
    plain: Ends<'a>,
    is_safe: &'a mut [bool],
    watch: &Watch,
) -> Result<Vec<Ends<'a>>, Error> {
    let (network, is_source) = (flows[0].network, plain.is_source);
    let Network { graph, promise, .. } = network;
    let mut is_target = vec![promise.targets.is_none(); graph.nodes];
    promise.targets.iter().flatten().for_each(|&target| is_target[target] = true);
    let all_are_targets = (0..graph.nodes).all(|node| is_target[node] || is_source[node]);

    // A node that the sources cannot reach is owed nothing, and no flow leaves it.
    let (mut targets, is_reached) = reach(network, is_source);
    targets.retain(|&place| place < graph.nodes && is_target[place] && !is_source[place]);
    mark_safe(flows, &targets, plain, is_safe, &watch.stage("finding safe nodes", targets.len()))?;

    let mut cases = Vec::new();
    for &target in targets.iter().filter(|&&target| !is_safe[target]) {
        let ends = Ends { is_source: is_safe, target, ..plain };
        // The arcs into a node's entrance are all edges.
        let dropped = network.whole[target]
            .iter()
            .filter(|step| !step.is_backward && !is_kept[step.arc / 2] && is_reached[step.from]);
        if all_are_targets && dropped.clone().count() <= FEW_DROPPED {
            cases.extend(dropped.map(|step| Ends { extra_source: Some(step.from), ..ends }));
        } else {
            cases.push(ends);
        }
    }
    Ok(cases)
}

/// The first route that is too long, and under a promise to pairs its source.
fn first_long_route(
    network: &Network,
    is_kept: &[bool],
    watch: &Watch,
) -> Result<Option<(Option<usize>, LongRoute)>, Error> {
    let Network { graph, promise, .. } = network;
    let Some(routes) = &promise.routes else { return Ok(None) };
    let legs = pairs::legs(graph, is_kept, promise, routes.within);
    let stage = &watch.stage("measuring routes", legs.len());
    let check = |leg: &Leg| {
        let found = find_long_route(network, routes, leg, stage).transpose();
        stage.advance();
        found.map(|long| Ok((promise.pairs.as_ref().map(|_| leg.sources[0]), long?)))
    };
    legs.par_iter().find_map_first(check).transpose()
}

/// The places that the sources reach in the whole graph: nearest first, and as marks.
fn reach(network: &Network, is_source: &[bool]) -> (Vec<usize>, Vec<bool>) {
    let mut is_reached = is_source.to_vec();
    let mut order: Vec<_> = (0..is_source.len()).filter(|&place| is_source[place]).collect();
    let mut done = 0;
    while let Some(&place) = order.get(done) {
        done += 1;
        // A backward step into a place is an arc out of it.
        for step in network.whole[place].iter().filter(|step| step.is_backward) {
            if !std::mem::replace(&mut is_reached[step.from], true) {
                order.push(step.from);
            }
        }
    }
    (order, is_reached)
}

/// Marks the entrances of the targets that are plainly safe. Their exits stay unmarked, so their
/// flow still passes the node's own part, which can fail.
fn mark_safe(
    flows: &mut [Flow],
    targets: &[usize],
    plain: Ends,
    is_safe: &mut [bool],
    stage: &Stage,
) -> Result<(), Error> {
    for batch in targets.chunks(BATCH) {
        let found = share_out(flows, batch.len(), |flow, job| {
            let ends = Ends { is_source: is_safe, target: batch[job], ..plain };
            let found = is_plainly_safe(flow, ends, stage)?.then_some(ends.target);
            stage.advance();
            Ok(found)
        })?;
        found.into_iter().for_each(|target| is_safe[target] = true);
    }
    Ok(())
}

/// The position and the faults of the first of `cases` in which the promise can be broken.
fn first_breach(
    flows: &mut [Flow],
    cases: &[Ends],
    stage: &Stage,
) -> Result<Option<(usize, Vec<Fault>)>, Error> {
    let first = AtomicUsize::new(usize::MAX);
    let found = share_out(flows, cases.len(), |flow, job| {
        let is_moot = || first.load(Relaxed) < job;
        let breach = find_breach(flow, cases[job], is_moot, stage)?;
        if breach.is_some() {
            first.fetch_min(job, Relaxed);
        }
        stage.advance();
        Ok(breach.map(|failed| (job, failed)))
    })?;
    Ok(found.into_iter().min())
}

/// Starts the jobs below `count` in order, one thread to each of `flows`, and gathers their finds.
fn share_out<T: Send>(
    flows: &mut [Flow],
    count: usize,
    job: impl Fn(&mut Flow, usize) -> Result<Option<T>, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let next = AtomicUsize::new(0);
    let work = |flow: &mut Flow| -> Result<Vec<T>, Error> {
        let jobs = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        jobs.take_while(|&it| it < count).filter_map(|it| job(flow, it).transpose()).collect()
    };
    let found: Result<Vec<_>, _> = flows.par_iter_mut().map(work).collect();
    Ok(found?.into_iter().flatten().collect())
}
