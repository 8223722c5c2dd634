//! The definition, read literally: every fault set, every target, one plain flow each.

use ftflow::{Counterexample, Disjoint, Edge, Failure, Fault, Graph, Node, Promise};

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
        let capacity = failed.iter().fold(graph.capacity(edge), |capacity, &fault| match fault {
            Fault::Edge(other) if other == edge => 0,
            Fault::Units(other, units) if other == edge => capacity.saturating_sub(units),
            Fault::Group(group) if promise.risk_groups[group as usize].contains(&edge) => 0,
            _ => capacity,
        });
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

/// Every scenario of a promise, with the flow that is owed in it.
pub struct Definition<'a> {
    graph: &'a Graph,
    promise: &'a Promise,
    owed: Vec<(Vec<Fault>, Node, u64)>,
}

impl<'a> Definition<'a> {
    pub fn new(graph: &'a Graph, promise: &'a Promise) -> Self {
        Self::within(graph, promise, &(0..graph.edge_count() as Edge).collect::<Vec<_>>())
    }

    /// The definition for the subgraph of `edges`.
    pub fn within(graph: &'a Graph, promise: &'a Promise, edges: &[Edge]) -> Self {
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
        let targets = promise.targets.clone().unwrap_or((0..graph.node_count() as Node).collect());
        let has = mask(graph, edges);
        let mut owed = Vec::new();
        for (set, _) in sets {
            for &target in &targets {
                if !promise.sources.contains(&target) && !set.contains(&Fault::Node(target)) {
                    owed.push((
                        set.clone(),
                        target,
                        flow(graph, promise, &has, &set, target, promise.flow),
                    ));
                }
            }
        }
        owed.retain(|scenario| scenario.2 > 0);
        Self { graph, promise, owed }
    }

    pub fn holds(&mut self, kept: &[Edge]) -> bool {
        let has = mask(self.graph, kept);
        let broken = self.owed.iter().position(|(failed, target, owed)| {
            flow(self.graph, self.promise, &has, failed, *target, *owed) < *owed
        });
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
        let Self { graph, promise, .. } = *self;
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
        assert!(promise.targets.as_ref().is_none_or(|targets| targets.contains(&broken.target)));
        let measure =
            |has: &[bool]| flow(graph, promise, has, &broken.failed, broken.target, promise.flow);
        assert_eq!(broken.flow_in_graph, measure(&vec![true; graph.edge_count()]));
        assert_eq!(broken.flow_in_kept, measure(&mask(graph, kept)));
        assert!(broken.flow_in_kept < broken.flow_in_graph);
    }
}

pub fn mask(graph: &Graph, edges: &[Edge]) -> Vec<bool> {
    (0..graph.edge_count() as Edge).map(|edge| edges.contains(&edge)).collect()
}

pub fn without(edges: &[Edge], edge: Edge) -> Vec<Edge> {
    edges.iter().copied().filter(|&other| other != edge).collect()
}
