//! The definition, read literally: every scenario, every target, and every cut.

use ftflow_check::{Counterexample, Failure, Fault, Graph, Promise};

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub capacity: u64,
    pub is_link: bool,
}

/// A graph of a few nodes, with a promise.
#[derive(Debug)]
pub struct Case {
    pub nodes: usize,
    pub edges: Vec<Edge>,
    pub promise: Promise,
}

impl Case {
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::new(self.nodes);
        for &Edge { from, to, capacity, is_link } in &self.edges {
            match is_link {
                true => graph.link(from, to, capacity),
                false => graph.edge(from, to, capacity),
            };
        }
        graph
    }

    pub fn all_edges(&self) -> Vec<usize> {
        (0..self.edges.len()).collect()
    }

    fn single_faults(&self) -> Vec<Fault> {
        let Promise { failure, node_disjoint, ref risk_groups, ref sources, .. } = self.promise;
        let mut faults: Vec<_> = (0..risk_groups.len()).map(Fault::Group).collect();
        if failure == Failure::Unit {
            faults.extend((0..self.edges.len()).map(|edge| Fault::Units(edge, 1)));
        } else if failure == Failure::Link || node_disjoint || !risk_groups.is_empty() {
            faults.extend((0..self.edges.len()).map(Fault::Edge));
        }
        if failure == Failure::Node || node_disjoint {
            faults.extend((0..self.nodes).filter(|it| !sources.contains(it)).map(Fault::Node));
        }
        faults
    }

    fn scenarios(&self) -> Vec<Vec<Fault>> {
        let singles = self.single_faults();
        let (mut scenarios, mut done) = (vec![(Vec::new(), 0)], 0);
        while let Some((failed, first)) = scenarios.get(done).cloned() {
            done += 1;
            if (failed.len() as u64) < self.promise.faults {
                for (at, &fault) in singles.iter().enumerate().skip(first) {
                    let may_repeat = matches!(fault, Fault::Units(..));
                    scenarios
                        .push(([&failed[..], &[fault]].concat(), at + usize::from(!may_repeat)));
                }
            }
        }
        scenarios.into_iter().map(|(failed, _)| failed).collect()
    }

    fn is_owed(&self, target: usize, failed: &[Fault]) -> bool {
        self.promise.targets.as_ref().is_none_or(|targets| targets.contains(&target))
            && !self.promise.sources.contains(&target)
            && !failed.contains(&Fault::Node(target))
    }

    /// By node, its flow over `edges` up to λ: the least capacity of a cut. A cut is a set of nodes
    /// on the source side, and for node-disjoint paths a set of nodes that cost 1 each to remove.
    fn flows(&self, edges: &[usize], failed: &[Fault]) -> Vec<u64> {
        let mut arcs = Vec::new();
        for &id in edges {
            let Edge { from, to, capacity, is_link } = self.edges[id];
            let left = failed.iter().fold(capacity, |left, &fault| match fault {
                Fault::Edge(edge) if edge == id => 0,
                Fault::Units(edge, units) if edge == id => left.saturating_sub(units),
                Fault::Node(node) if node == from || node == to => 0,
                Fault::Group(group) if self.promise.risk_groups[group].contains(&id) => 0,
                _ => left,
            });
            arcs.push((from, to, left));
            arcs.extend(is_link.then_some((to, from, left)));
        }
        let has = |set: u32, node: usize| set >> node & 1 == 1;
        let sources = self.promise.sources.iter().fold(0, |set, source| set | 1 << source);
        let mut flows = vec![self.promise.flow; self.nodes];
        for near in (0..1 << self.nodes).filter(|near| near & sources == sources) {
            let choices = if self.promise.node_disjoint { 1u32 << self.nodes } else { 1 };
            for removed in (0..choices).filter(|removed| removed & near == 0) {
                let is_far = |node| !has(near | removed, node);
                let crossing = arcs.iter().filter(|arc| has(near, arc.0) && is_far(arc.1));
                let cut = crossing
                    .map(|arc| arc.2)
                    .fold(removed.count_ones().into(), u64::saturating_add);
                (0..self.nodes)
                    .filter(|&it| is_far(it))
                    .for_each(|it| flows[it] = flows[it].min(cut));
            }
        }
        flows
    }

    /// A test of whether some edges keep the promise.
    pub fn judge(&self) -> impl Fn(&[usize]) -> bool {
        let with_flows = |failed: Vec<_>| (self.flows(&self.all_edges(), &failed), failed);
        let scenarios: Vec<_> = self.scenarios().into_iter().map(with_flows).collect();
        move |kept| {
            scenarios.iter().all(|(owed, failed)| {
                let flows = self.flows(kept, failed);
                (0..self.nodes).all(|node| flows[node] == owed[node] || !self.is_owed(node, failed))
            })
        }
    }

    /// Panics unless `broken` is a true counterexample for `kept`.
    pub fn confirm(&self, kept: &[usize], broken: &Counterexample) {
        let Counterexample { target, ref failed, flow_in_graph, flow_in_kept, .. } = *broken;
        let mut count = 0;
        for &fault in failed {
            let (single, times) = match fault {
                Fault::Units(edge, units) => (Fault::Units(edge, 1), units),
                whole => (whole, 1),
            };
            assert!(self.single_faults().contains(&single), "{broken:?} in {self:?}");
            count += times;
        }
        assert!(
            count <= self.promise.faults && self.is_owed(target, failed),
            "{broken:?} in {self:?}"
        );
        assert_eq!(flow_in_graph, self.flows(&self.all_edges(), failed)[target], "{self:?}");
        assert_eq!(flow_in_kept, self.flows(kept, failed)[target], "{self:?}");
        assert!(flow_in_kept < flow_in_graph);
    }
}
