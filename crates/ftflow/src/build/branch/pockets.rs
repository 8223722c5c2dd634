//! Cuts off the far end of a region, where that gives the open nodes nothing new.
//!
//! Where arcs run both ways, flow can leave the open nodes and come back, so all that lies beyond
//! them stays in their region. In a long, thin graph each case would then cost as much as the graph.
//!
//! Put the nodes into *layers*, by their distance from the open nodes and the entries, along arcs in
//! either direction. All that lies beyond one layer is a *pocket*: a path enters and leaves it through
//! that layer. Suppose that each node of the layer can send the highest goal to each other one within
//! the first few layers. Then no faults within the budgets block such a detour. So whatever is reached
//! before the pocket is still reached without the later layers, and they may go.
//!
//! That changes the graph in which cuts are minimal. So it is only for a case that starts afresh.

use super::case::Case;
use super::regions::includes;
use crate::graph::{Arc, Network, Node};
use crate::search::flame::{Grower, Level};
use crate::search::view;
use crate::support::{Sparse, tuning};

/// The workspace for cutting off pockets.
pub(super) struct Pockets<'a> {
    net: &'a Network,
    /// By node: its layer. The keys are in the order of the layers.
    layers: Sparse<u8>,
}

impl<'a> Pockets<'a> {
    pub fn new(net: &'a Network) -> Self {
        Self { net, layers: Sparse::new(net.node_count()) }
    }

    /// Takes the later layers out of the region of `case`, if that is safe for goals up to `top`.
    pub fn cut_off(&mut self, grower: &mut Grower, case: &mut Case, top: Level) {
        if case.region.nodes.len() <= case.open.len() + tuning::SMALL_REGION.count() {
            return;
        }
        let starts = self.lay_out(grower, case);
        let (nodes, last) = (self.layers.keys(), starts.len() - 2);
        let is_near = |node: Node| self.layers.get(node).is_some_and(|it| usize::from(it) <= last);
        let Grower { scope, search, .. } = grower;
        let is_live = |arc: Arc| {
            let tail = self.net.tail(arc);
            is_near(tail) && scope.is_useful(tail, arc.head) && !case.region.failed.contains(&arc)
        };
        let capacity = |arc| if is_live(arc) { self.net.capacity(arc) } else { 0 };
        // Flows round a cycle join every pair.
        let mut is_joined = |layer: &[Node]| {
            layer.iter().zip(layer.iter().cycle().skip(1)).all(|(&from, &to)| {
                search.start(to);
                from == to || search.fill(&view(capacity, |node| node == from), top) == top
            })
        };
        let layers = starts[1..].windows(2).map(|ends| &nodes[ends[0]..ends[1]]);
        if layers.filter(|it| it.len() <= tuning::POCKET_MOUTH.count()).any(&mut is_joined) {
            case.region.nodes.retain(|&node| is_near(node));
            case.region.failed.retain(|arc| is_near(arc.head));
        }
    }

    /// Finds the first layers. Returns where each that is complete starts, and where the last ends.
    fn lay_out(&mut self, grower: &mut Grower, Case { region, open, .. }: &Case) -> Vec<usize> {
        let Self { net, layers } = self;
        layers.clear();
        let heads = region.entries.iter().map(|arc| arc.head);
        open.iter().copied().chain(heads).for_each(|node| layers.set(node, 0));
        let mut starts = vec![0, layers.keys().len()];
        for layer in 1..=tuning::POCKET_LAYERS.count() {
            for place in starts[layer - 1]..starts[layer] {
                let node = layers.keys()[place];
                grower.search.work += (net.tails(node).len() + net.heads(node).len()) as u64;
                for &next in net.tails(node).iter().chain(net.heads(node)) {
                    if layers.get(next).is_none() && includes(grower, &region.nodes, next) {
                        layers.set(next, layer as u8);
                    }
                }
                if layers.keys().len() - starts[layer] > tuning::WIDEST_LAYER.count() {
                    return starts;
                }
            }
            starts.push(layers.keys().len());
        }
        starts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Subgraph;
    use crate::search::flame::{Preference, Region};

    /// How many nodes stay of a ring of 100 that runs both ways, whose arcs have this capacity, if
    /// the source feeds the one open node.
    fn left_of_ring(capacity: u64, top: Level) -> usize {
        let ring = (1..=100).flat_map(|node| [[node, node % 100 + 1], [node % 100 + 1, node]]);
        let ends: Vec<_> = ring.chain([[0, 1]]).collect();
        let net = &Network::new(101, &ends, &vec![capacity; ends.len()], &[]);
        let mut case = Case::root(Region::reached(net, &[0]), vec![1]);
        let mut grower = Grower::new(net, Subgraph::new(net, None), Preference::Any);
        grower.scope.guide_along(&case.region.nodes);
        Pockets::new(net).cut_off(&mut grower, &mut case, top);
        case.region.nodes.len()
    }

    #[test]
    fn a_pocket_stays_if_faults_can_block_the_way_round_it() {
        assert_eq!(left_of_ring(2, 3), 100);
        assert_eq!(left_of_ring(3, 3), 1 + 2 * tuning::POCKET_LAYERS.count());
    }
}
