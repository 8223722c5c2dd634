//! Finds a bottleneck just behind the entries of a large region, from the entries' side.
//!
//! A search from the other side would have to see the whole region first. Here only a small ball
//! round the entries is looked at, and all beyond it counts as one target. The farthest minimum cut
//! to that target is the region's *gate*.
//!
//! **When its arcs can stand for the entries.** If kept paths fill them all, a cut in the kept arcs
//! round any node beyond the gate does not grow if it is moved beyond the gate too, and it leaves no
//! less reached. So only such cuts need be tried.

use std::collections::{HashMap, HashSet};

use super::direct::Blocked;
use super::grower::Grower;
use super::region::Region;
use super::scope::{Level, Scope};
use crate::graph::{Arc, Network, Node};
use crate::search::backward::Search;
use crate::search::view::view;
use crate::support::tuning;

/// A small cut with nearly all of a region beyond it.
pub(super) struct Gate {
    cut: Vec<Arc>,
    /// What the cut can carry, and so the highest level beyond it.
    pub capacity: Level,
    /// Whether kept paths fill the cut.
    is_filled: bool,
    /// The nodes of the region that lie before it, in ascending order.
    before: Vec<Node>,
}

impl Gate {
    /// Whether `node`, which is in the region, lies beyond the gate.
    #[inline]
    pub fn holds_back(&self, node: Node) -> bool {
        self.before.binary_search(&node).is_err()
    }

    /// The part of `region` beyond the gate.
    pub fn beyond(&self, region: &Region) -> Region {
        let nodes = region.nodes.iter().copied().filter(|&node| self.holds_back(node)).collect();
        let failed = region.failed_into(|node| self.holds_back(node));
        Region { nodes, entries: self.cut.clone(), failed }
    }
}

impl Grower<'_> {
    /// The gate of `region`, which must be at hand, if that carries something but less than `top`.
    pub(super) fn gate(&mut self, region: &Region, top: Level) -> Option<Gate> {
        self.gate_before(region, top, &[])
    }

    /// Takes out of `open` the nodes that a gate of `region` below `top` holds back and that pass
    /// `is_held`, which is also given the gate's capacity. The region must be at hand.
    pub fn block_at_gates(
        &mut self,
        region: &Region,
        top: Level,
        open: &mut Vec<Node>,
        is_held: impl Fn(&Scope, Node, Level) -> bool,
    ) -> Vec<Blocked> {
        let Some(first) = self.gate(region, top) else { return Vec::new() };
        // The far side of a node before the gate is often the whole region too.
        let early: Vec<_> = open.iter().copied().filter(|&node| !first.holds_back(node)).collect();
        let second = if early.is_empty() { None } else { self.gate_before(region, top, &early) };
        let block = |gate: Gate| {
            let is_held = |&mut node: &mut Node| {
                gate.holds_back(node) && is_held(&self.scope, node, gate.capacity)
            };
            let open: Vec<_> = open.extract_if(.., is_held).collect();
            (!open.is_empty()).then(|| Blocked { region: gate.beyond(region), open })
        };
        [first].into_iter().chain(second).filter(|gate| gate.is_filled).filter_map(block).collect()
    }

    /// As [`Grower::gate`], for a gate that holds back the nodes `early` too.
    fn gate_before(&mut self, region: &Region, top: Level, early: &[Node]) -> Option<Gate> {
        let size = region.nodes.len() * (self.scope.net.size() / self.scope.net.node_count());
        let share = size / tuning::SIZE_PER_GATE_ARC.count();
        let most_arcs = share.min(tuning::MOST_GATE_ARCS.count());
        if most_arcs < tuning::FEWEST_GATE_ARCS.count().max(region.entries.len()) {
            return None;
        }
        let ball = Ball::new(&self.scope, region, early, most_arcs);
        self.search.work += tuning::WORK_PER_NODE.times(ball.arcs.len());
        let net = &ball.network(self.scope.net);
        let mut search = Search::new(net);
        let is_start = |node| node == ENTRIES;
        search.start(BEYOND);
        let capacity = search.fill(&view(|arc| net.capacity(arc), is_start), top);
        if !(1..top).contains(&capacity) {
            return None;
        }
        let is_before = |&(_, &number): &(&Node, &Node)| !search.saw(number);
        let mut before: Vec<_> = ball.numbers.iter().filter(is_before).map(|it| *it.0).collect();
        before.sort_unstable();
        let original = |arc| ball.arcs[net.edge(arc).expect("no node is split") as usize];
        let cut = search.cut().map(|carry| original(carry.arc)).collect();
        // A cut near the rim may be one of a long series, of which only the last is worth a fork.
        if tuning::BALL_OVER_GATE.times(before.len()) > ball.reach as u64 {
            return None;
        }
        let is_open = |arc| search.saw(net.tail(arc)) || self.kept.has(original(arc));
        let kept = view(|arc| if is_open(arc) { net.capacity(arc) } else { 0 }, is_start);
        let mut in_kept = Search::new(net);
        in_kept.start(BEYOND);
        let is_filled = in_kept.fill(&kept, capacity) == capacity;
        Some(Gate { cut, capacity, is_filled, before })
    }
}

/// The numbers, in a ball, of the entries' tails and of all that lies beyond it.
const ENTRIES: Node = 0;
const BEYOND: Node = 1;

/// The nodes nearest to the entries of a region.
struct Ball {
    /// The nodes whose arcs out are all listed, with their numbers in the ball.
    numbers: HashMap<Node, Node>,
    /// The entries, and the live arcs out of those nodes.
    arcs: Vec<Arc>,
    /// How many nodes those arcs lead to.
    reach: usize,
}

impl Ball {
    /// A ball of at most `room` arcs besides the entries, without the nodes `left_out`.
    fn new(scope: &Scope, region: &Region, left_out: &[Node], mut room: usize) -> Self {
        let (net, mut numbers, mut arcs) = (scope.net, HashMap::new(), region.entries.clone());
        let (mut met, mut done) = (HashSet::<Node>::from_iter(left_out.iter().copied()), 0);
        while let Some(&Arc { head: node, .. }) = arcs.get(done) {
            done += 1;
            if met.insert(node)
                && let Some(left) = room.checked_sub(net.outs(node).len())
            {
                room = left;
                numbers.insert(node, BEYOND + 1 + numbers.len() as Node);
                arcs.extend(
                    net.outs(node).filter(|&arc| scope.has(arc.head) && scope.is_live(arc)),
                );
            }
        }
        Self { numbers, arcs, reach: met.len() }
    }

    /// The ball as a network of its own, whose edges are places in the list of arcs.
    fn network(&self, net: &Network) -> Network {
        let number = |node: Node, otherwise| self.numbers.get(&node).copied().unwrap_or(otherwise);
        let ends = |&arc: &Arc| [number(net.tail(arc), ENTRIES), number(arc.head, BEYOND)];
        let ends: Vec<_> = self.arcs.iter().map(ends).collect();
        let capacities: Vec<_> = self.arcs.iter().map(|&arc| net.capacity(arc)).collect();
        Network::new(self.numbers.len() + 2, &ends, &capacities, &[])
    }
}
