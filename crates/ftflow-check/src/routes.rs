//! Whether routes stay short: shortcut 4 of the crate's documentation.
//!
//! Each scenario is measured from nothing, with one search (Dijkstra) in the kept edges and one in the
//! whole graph.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use rayon::prelude::*;

use crate::network::{Network, Steps};
use crate::problem::{Error, Fault, Routes};
use crate::progress::Stage;

/// The routes from some sources, which act as one, to each of some targets.
pub struct Leg {
    pub sources: Vec<usize>,
    /// In ascending order.
    pub targets: Vec<usize>,
}

/// A target that is too far after these faults.
pub struct LongRoute {
    pub target: usize,
    pub failed: Vec<Fault>,
    /// In the whole graph, and in the kept edges.
    pub lengths: [u128; 2],
}

/// The first scenario with a long route, of those with the fewest faults. The kept edges must reach
/// whatever the graph does.
pub fn find_long_route(
    network: &Network,
    routes: &Routes,
    leg: &Leg,
    stage: &Stage,
) -> Result<Option<LongRoute>, Error> {
    let mut scenarios = BTreeSet::from([Vec::new()]);
    while !scenarios.is_empty() {
        let examine = |failed: &Vec<Fault>| {
            stage.warn_if_slow();
            stage.stop_if_cancelled().map(|()| examine(network, routes, leg, failed))
        };
        let outcomes: Vec<_> = scenarios.par_iter().map(examine).collect::<Result<_, _>>()?;
        scenarios.clear();
        for outcome in outcomes {
            match outcome {
                Ok(larger) => scenarios.extend(larger),
                Err(long) => return Ok(Some(long)),
            }
        }
    }
    Ok(None)
}

/// The scenarios with one more fault that hits a kept route, unless a route is too long in this one.
fn examine(
    network: &Network,
    routes: &Routes,
    leg: &Leg,
    failed: &[Fault],
) -> Result<Vec<Vec<Fault>>, LongRoute> {
    let [whole, mut kept] =
        [&network.whole, &network.kept].map(|steps| search(network, steps, routes, leg, failed));
    let targets =
        || leg.targets.iter().copied().filter(|&node| !failed.contains(&Fault::Node(node)));
    for target in targets() {
        if let (Some((in_graph, _)), Some((in_kept, _))) = (whole[target], kept[target])
            && in_kept > routes.allowed(in_graph)
        {
            return Err(LongRoute {
                target,
                failed: failed.to_vec(),
                lengths: [in_graph, in_kept],
            });
        }
    }
    let count = |fault: &Fault| if let Fault::Units(_, units) = fault { *units } else { 1 };
    let faults_left = network.promise.faults - failed.iter().map(count).sum::<u64>();
    let mut larger = Vec::new();
    for mut place in targets().filter(|_| faults_left > 0) {
        // Taking each step out ends the walks of later targets where they join this one.
        while let Some((_, Some((from, part)))) = kept[place].take() {
            place = from;
            // A route lives as long as any unit does.
            let whole = |fault| {
                if let Fault::Units(..) = fault {
                    Fault::Units(part, network.capacity[part])
                } else {
                    fault
                }
            };
            for fault in network.faults_of(part).map(whole).filter(|it| count(it) <= faults_left) {
                let mut faults = [failed, &[fault]].concat();
                faults.sort_unstable();
                larger.push(faults);
            }
        }
    }
    Ok(larger)
}

/// A place's distance, with the place and the part before it unless it is a source.
type Reached = (u128, Option<(usize, usize)>);

/// By place: how it is reached over `steps` after the faults. Stops once all targets are.
fn search(
    network: &Network,
    steps: &Steps,
    routes: &Routes,
    leg: &Leg,
    failed: &[Fault],
) -> Vec<Option<Reached>> {
    let mut lost = BTreeMap::<usize, u64>::new();
    for (part, units) in failed.iter().flat_map(|&fault| network.losses(fault)) {
        lost.insert(part, units.saturating_add(lost.get(&part).copied().unwrap_or(0)));
    }
    let (mut reached, mut left) = (vec![None; steps.len()], leg.targets.len());
    let starts = leg.sources.iter().flat_map(|&source| [source, network.exit(source)]);
    let mut heap: BinaryHeap<_> = starts.map(|place| Reverse((0, None, place))).collect();
    while let Some(Reverse((distance, before, place))) = heap.pop().filter(|_| left > 0) {
        if reached[place].is_some() {
            continue;
        }
        reached[place] = Some((distance, before));
        left -= usize::from(leg.targets.binary_search(&place).is_ok());
        // A backward step into a place is an arc out of it.
        for step in
            steps[place].iter().filter(|step| step.is_backward && reached[step.from].is_none())
        {
            let part = step.arc / 2;
            if lost.get(&part).is_none_or(|&units| units < network.capacity[part]) {
                let length = routes.lengths.get(part).copied().unwrap_or(0);
                heap.push(Reverse((distance + length, Some((place, part)), step.from)));
            }
        }
    }
    reached
}
