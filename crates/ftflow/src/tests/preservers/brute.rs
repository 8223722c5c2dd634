//! The definition, read literally: every fault set, every target, one plain flow and one
//! plain distance each.

use ftflow::{Counterexample, Disjoint, Edge, Failure, Fault, Graph, Node, Pairs, Promise};

/// What is left of `edge` after `failed`, not counting failed nodes.
fn capacity(graph: &Graph, promise: &Promise, failed: &[Fault], edge: Edge) -> u64 {
    failed.iter().fold(graph.capacity(edge), |capacity, &fault| match fault {
        Fault::Edge(other) if other == edge => 0,
        Fault::Units(other, units) if other == edge => capacity.saturating_sub(units),
        Fault::Group(group) if promise.risk_groups[group as usize].contains(&edge) => 0,
        _ => capacity,
    })
}

/// `number`, which must have no finer digits, in tenths.
pub fn tenths(number: f64) -> u64 {
    (number * 10.0).round() as u64
}

/// The distance to `target` in tenths, over the edges in `has` after `failed`.
fn distance(
    graph: &Graph,
    promise: &Promise,
    has: &[bool],
    failed: &[Fault],
    target: Node,
) -> Option<u64> {
    let mut distances = vec![None; graph.node_count()];
    promise.sources.iter().for_each(|&source| distances[source as usize] = Some(0));
    let is_alive = |&edge: &Edge| has[edge as usize] && capacity(graph, promise, failed, edge) > 0;
    let edges: Vec<_> = (0..graph.edge_count() as Edge).filter(is_alive).collect();
    for &edge in (0..graph.node_count()).flat_map(|_| &edges) {
        let length = promise.lengths.as_ref().map_or(10, |lengths| tenths(lengths[edge as usize]));
        let (a, b) = graph.ends(edge);
        for (from, to) in [(a, b), (b, a)].into_iter().take(1 + usize::from(graph.is_link(edge))) {
            let through = distances[from as usize].filter(|_| !failed.contains(&Fault::Node(from)));
            let both = [through.map(|it| it + length), distances[to as usize]];
            distances[to as usize] = both.into_iter().flatten().min();
        }
    }
    distances[target as usize]
}

/// Whether a route of `length` is within the limit, if the whole graph has one of `shortest`.
fn is_short(promise: &Promise, length: u64, shortest: u64) -> bool {
    !promise.limits_routes()
        || 10 * length <= tenths(promise.stretch.unwrap_or(1.0)) * shortest
        || length <= tenths(promise.within.unwrap_or(0.0))
}

/// The promises from sources that `promise` consists of.
fn from_sources(graph: &Graph, promise: &Promise) -> Vec<Promise> {
    let part = |source, targets, flow| {
        let mut part = promise.clone().flow(flow);
        (part.pairs, part.sources, part.targets) = (None, vec![source], Some(targets));
        part
    };
    let sites = promise.targets.clone().unwrap_or((0..graph.node_count() as Node).collect());
    match &promise.pairs {
        None => vec![promise.clone().targets(sites)],
        Some(Pairs::All) => sites.iter().map(|&it| part(it, sites.clone(), promise.flow)).collect(),
        Some(Pairs::Listed(pairs)) => pairs
            .iter()
            .map(|it| part(it.source, vec![it.target], it.flow.unwrap_or(promise.flow)))
            .collect(),
    }
}

/// The flow to `target` over the edges in `has` after `failed`, capped at `limit`.
pub fn flow(
    graph: &Graph,
    promise: &Promise,
    has: &[bool],
    failed: &[Fault],
    target: Node,
    limit: u64,
) -> u64 {
    let n = graph.node_count();
    let is_source = |node: usize| promise.sources.contains(&(node as Node));
    // Node v is entered at v and left at n + v; 2n feeds the sources.
    let size = 2 * n + 1;
    let mut room = vec![0u64; size * size];
    for node in 0..n {
        let through = match promise.disjoint {
            _ if failed.contains(&Fault::Node(node as Node)) => 0,
            Disjoint::Nodes => 1,
            _ => limit,
        };
        room[node * size + n + node] = through;
        room[2 * n * size + n + node] = if is_source(node) { limit } else { 0 };
    }
    for edge in (0..graph.edge_count() as Edge).filter(|&edge| has[edge as usize]) {
        let capacity = capacity(graph, promise, failed, edge);
        let (from, to) = graph.ends(edge);
        room[(n + from as usize) * size + to as usize] += capacity;
        if graph.is_link(edge) {
            room[(n + to as usize) * size + from as usize] += capacity;
        }
    }
    fn push(room: &mut [u64], seen: &mut [bool], node: usize, target: usize) -> bool {
        let size = seen.len();
        seen[node] = true;
        node == target
            || (0..size).any(|next| {
                let found =
                    !seen[next] && room[node * size + next] > 0 && push(room, seen, next, target);
                if found {
                    room[node * size + next] -= 1;
                    room[next * size + node] += 1;
                }
                found
            })
    }
    (0..limit)
        .take_while(|_| push(&mut room, &mut vec![false; size], 2 * n, target as usize))
        .count() as u64
}

/// Every single fault that the promise allows.
fn single_faults(graph: &Graph, promise: &Promise) -> Vec<Fault> {
    let by_nodes = promise.disjoint == Disjoint::Nodes;
    let mut faults: Vec<_> = (0..promise.risk_groups.len() as u32).map(Fault::Group).collect();
    if promise.failure != Failure::Node || by_nodes || !faults.is_empty() {
        faults.extend((0..graph.edge_count() as Edge).map(|edge| match promise.failure {
            Failure::Unit if graph.has_capacities() => Fault::Units(edge, 1),
            _ => Fault::Edge(edge),
        }));
    }
    if promise.failure == Failure::Node || by_nodes {
        let nodes = 0..graph.node_count() as Node;
        faults.extend(nodes.filter(|node| !promise.sources.contains(node)).map(Fault::Node));
    }
    faults
}

/// Every set of at most k faults.
fn scenarios(graph: &Graph, promise: &Promise) -> Vec<Vec<Fault>> {
    let singles = single_faults(graph, promise);
    let mut sets = vec![(Vec::new(), 0)];
    let mut done = 0;
    while let Some((set, from)) = sets.get(done).cloned() {
        done += 1;
        for (place, &fault) in singles.iter().enumerate().skip(from) {
            if (set.len() as u64) < promise.faults {
                let may_repeat = matches!(fault, Fault::Units(..));
                sets.push(([&set[..], &[fault]].concat(), place + usize::from(!may_repeat)));
            }
        }
    }
    sets.into_iter().map(|(set, _)| set).collect()
}

/// What one target is owed in one scenario.
struct Owed {
    /// A position among the promises from sources.
    part: usize,
    failed: Vec<Fault>,
    target: Node,
    flow: u64,
    /// Its distance, if routes are limited.
    distance: Option<u64>,
}

/// Every scenario of a promise, with what is owed in it.
pub struct Definition<'a> {
    graph: &'a Graph,
    promise: &'a Promise,
    parts: Vec<Promise>,
    owed: Vec<Owed>,
    /// The least that is owed to any target in any scenario.
    pub least_flow: u64,
}

impl<'a> Definition<'a> {
    pub fn new(graph: &'a Graph, promise: &'a Promise) -> Self {
        Self::within(graph, promise, &(0..graph.edge_count() as Edge).collect::<Vec<_>>())
    }

    /// The definition for the subgraph of `edges`.
    pub fn within(graph: &'a Graph, promise: &'a Promise, edges: &[Edge]) -> Self {
        let (parts, has, mut owed) = (from_sources(graph, promise), mask(graph, edges), Vec::new());
        for (part, promise) in parts.iter().enumerate() {
            for failed in scenarios(graph, promise) {
                for &target in promise.targets.iter().flatten() {
                    if !promise.sources.contains(&target) && !failed.contains(&Fault::Node(target))
                    {
                        let flow = flow(graph, promise, &has, &failed, target, promise.flow);
                        let distance = promise
                            .limits_routes()
                            .then(|| distance(graph, promise, &has, &failed, target));
                        owed.push(Owed {
                            part,
                            failed: failed.clone(),
                            target,
                            flow,
                            distance: distance.flatten(),
                        });
                    }
                }
            }
        }
        let least_flow = owed.iter().map(|owed| owed.flow).min().unwrap_or(promise.flow);
        owed.retain(|owed| owed.flow > 0);
        Self { graph, promise, parts, owed, least_flow }
    }

    /// The largest factor by which a route has grown in `kept`, with nothing failed.
    pub fn stretch(&self, kept: &[Edge]) -> f64 {
        let masks = [mask(self.graph, kept), vec![true; self.graph.edge_count()]];
        let factors = self.owed.iter().filter(|owed| owed.failed.is_empty()).map(|owed| {
            let measure = |has: &Vec<bool>| {
                distance(self.graph, &self.parts[owed.part], has, &[], owed.target)
            };
            let [long, short] = masks.each_ref().map(|has| measure(has).unwrap() as f64);
            long / short
        });
        // Two routes of length 0 give no number, which `max` passes over.
        factors.fold(1.0, f64::max)
    }

    pub fn holds(&mut self, kept: &[Edge]) -> bool {
        let (graph, has) = (self.graph, mask(self.graph, kept));
        let broken = self.owed.iter().position(
            |Owed { part, failed, target, flow: owed, distance: shortest }| {
                let promise = &self.parts[*part];
                let length = || distance(graph, promise, &has, failed, *target).unwrap();
                flow(graph, promise, &has, failed, *target, *owed) < *owed
                    || shortest.is_some_and(|shortest| !is_short(promise, length(), shortest))
            },
        );
        // What broke one subgraph often breaks the next.
        broken.inspect(|&place| self.owed[..=place].rotate_right(1)).is_none()
    }

    /// The least weight of a preserver that has the `forced` edges.
    pub fn optimum(&mut self, forced: &[Edge], weights: &[u128]) -> u128 {
        fn least(
            definition: &mut Definition,
            kept: &[Edge],
            from: usize,
            forced: &[Edge],
            weights: &[u128],
        ) -> u128 {
            let mut best = kept.iter().map(|&edge| weights[edge as usize]).sum::<u128>();
            for place in (from..kept.len()).filter(|&place| !forced.contains(&kept[place])) {
                let rest = without(kept, kept[place]);
                if definition.holds(&rest) {
                    best = best.min(least(definition, &rest, place, forced, weights));
                }
            }
            best
        }
        let all: Vec<_> = (0..self.graph.edge_count() as Edge).collect();
        least(self, &all, 0, forced, weights)
    }

    /// Panics unless `broken` is a true counterexample for `kept`.
    pub fn check(&self, kept: &[Edge], broken: &Counterexample) {
        let graph = self.graph;
        assert_eq!(broken.source.is_some(), self.promise.pairs.is_some());
        let is_about = |part: &&Promise| {
            broken.source.is_none_or(|source| part.sources == [source])
                && part.targets.as_ref().unwrap().contains(&broken.target)
        };
        let promise =
            self.parts.iter().filter(is_about).max_by_key(|part| part.flow).expect("no such pair");
        let singles = single_faults(graph, promise);
        let mut count = 0;
        for &fault in &broken.failed {
            let (single, times) = match fault {
                Fault::Units(edge, units) => (Fault::Units(edge, 1), units),
                fault => (fault, 1),
            };
            assert!(singles.contains(&single), "{fault:?} is not in the model");
            count += times;
        }
        assert!(count <= promise.faults, "{broken:?} has too many faults");
        let measure =
            |has: &[bool]| flow(graph, promise, has, &broken.failed, broken.target, promise.flow);
        assert_eq!(broken.flow_in_graph, measure(&vec![true; graph.edge_count()]));
        assert_eq!(broken.flow_in_kept, measure(&mask(graph, kept)));
        let Some((in_graph, in_kept)) = broken.length_in_graph.zip(broken.length_in_kept) else {
            return assert!(broken.flow_in_kept < broken.flow_in_graph);
        };
        let measure =
            |has: &[bool]| distance(graph, promise, has, &broken.failed, broken.target).unwrap();
        let (shortest, length) =
            (measure(&vec![true; graph.edge_count()]), measure(&mask(graph, kept)));
        assert_eq!((in_graph, in_kept), (shortest as f64 / 10.0, length as f64 / 10.0));
        assert!(!is_short(promise, length, shortest));
    }
}

pub fn mask(graph: &Graph, edges: &[Edge]) -> Vec<bool> {
    (0..graph.edge_count() as Edge).map(|edge| edges.contains(&edge)).collect()
}

pub fn without(edges: &[Edge], edge: Edge) -> Vec<Edge> {
    edges.iter().copied().filter(|&other| other != edge).collect()
}
