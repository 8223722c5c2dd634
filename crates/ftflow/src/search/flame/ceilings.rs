//! Measures flows node by node, at a cost that does not depend on the scale of the capacities.
//!
//! **Invariant.** No node's flow is above its *ceiling*. That starts as what its in-arcs hold, and
//! falls to the value of any cut that is found to have the node behind it.
//!
//! A node whose flow reaches another's ceiling lies before every smaller cut, and so acts as a source
//! for it. The highest ceilings go first, so that most nodes have such sources close by.
//!
//! If a ceiling is far too high, those sources are far off, although the cut that lowers it is
//! usually near. So a flow is first routed within a [`Horizon`], with all beyond it as
//! sources. A cut found in that way is a true cut. A flow is true only if it never passed the horizon.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::grower::Grower;
use super::region::Region;
use super::scope::{Level, Scope};
use crate::graph::{ArcSet, Bits, Network, Node};
use crate::search::view::{Guide, view, within};
use crate::support::{Error, Meter, Progress, tuning};

impl Grower<'_> {
    /// Raises the levels of the nodes at the `top` of the flame at hand to their flows, up to `cap`.
    pub(super) fn measure_above(
        &mut self,
        region: &Region,
        top: Level,
        cap: Level,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let (arcs, mut ceilings) = self.arcs_and_ceilings(region, top, cap);
        let net = self.scope.net;
        // Among equal ceilings the nearest go first, so that each has a neighbour that is done.
        let by_place = region.nodes.iter().zip(0u32..);
        let mut queue: BinaryHeap<_> = by_place
            .map(|(&node, place)| (ceilings[node as usize], Reverse(place), node))
            .filter(|&(ceiling, ..)| ceiling > top)
            .collect();
        // With capacities, only shortest paths are sure to be few.
        let guide = match net.has_capacities() || queue.is_empty() {
            true => Guide::BreadthFirst,
            false => Guide::along(&region.nodes, net.node_count()),
        };
        let meter = Meter::new(progress, "measuring large flows", queue.len());
        let (mut horizon, mut failed_work) = (RefCell::new(Horizon::new(net)), 0);
        while let Some((ceiling, place, node)) = queue.pop() {
            let mut size = tuning::HORIZON_PER_ARC.times(net.ins(node).len());
            net.fetch_tails(net.tails(node));
            while self.scope.level(node) < ceiling && ceilings[node as usize] == ceiling {
                let Self { scope, search, .. } = self;
                horizon.get_mut().reset(size);
                search.start(node);
                let before = search.work;
                let is_source =
                    |node| scope.level(node) >= ceiling || !horizon.borrow_mut().admits(node);
                let live = within(&arcs, &guide, view(|arc| net.capacity(arc), is_source));
                let flow = search.fill_or_cancel(&live, ceiling, progress)?;
                drop(live);
                // A horizon that costs less to search than this try did would save nothing.
                size = size.saturating_mul(tuning::HORIZON_GROWTH.get()).max(search.work - before);
                if flow < ceiling {
                    failed_work += search.last_work();
                    for behind in self.known_behind_cut(region, &mut failed_work) {
                        ceilings[behind as usize] = flow.min(ceilings[behind as usize]);
                    }
                }
                if !horizon.get_mut().is_passed {
                    pass_on(&mut self.scope, &arcs, &ceilings, node, flow);
                }
            }
            match self.scope.level(node) < ceilings[node as usize] {
                true => queue.push((ceilings[node as usize], place, node)),
                false => meter.advance(1),
            }
            meter.poll_often()?;
        }
        Ok(())
    }

    /// The arcs that flows above `top` need, and the first ceilings. No taller flame would give a
    /// node below the top another arc, so there the kept ones are enough.
    fn arcs_and_ceilings(&self, region: &Region, top: Level, cap: Level) -> (ArcSet, Vec<Level>) {
        let Self { scope, kept, .. } = self;
        let net = scope.net;
        let most = net.total(region.entries.iter().copied()).min(cap);
        let (mut arcs, mut ceilings) = (ArcSet::new(net.arc_count()), vec![0; net.node_count()]);
        for node in net.nodes().filter(|&node| scope.has(node)) {
            let is_rising = scope.level(node) == top;
            let any = if is_rising { !0 } else { 0 };
            let needed = net.ins_among(node, |word| kept.set().word(word) | any);
            let live = needed.filter(|&arc| scope.is_live(arc));
            let inflow = net.total(live.inspect(|&arc| arcs.insert(arc)));
            ceilings[node as usize] = if is_rising { inflow.min(most) } else { scope.level(node) };
        }
        (arcs, ceilings)
    }
}

/// Gives `node` its `flow`, and then each node its ceiling if one arc from a measured node brings
/// that much. A long chain is so measured from its start, whatever the order of the queue.
fn pass_on(scope: &mut Scope, arcs: &ArcSet, ceilings: &[Level], node: Node, flow: Level) {
    let net = scope.net;
    scope.set_level(node, flow);
    let (mut next, mut todo) = (Some(node).filter(|_| net.has_capacities()), Vec::new());
    while let Some(tail) = next {
        for arc in net.outs(tail) {
            let ceiling = ceilings[arc.head as usize];
            if scope.level(arc.head) < ceiling
                && net.capacity(arc).min(scope.level(tail)) >= ceiling
                && arcs.has(arc)
            {
                scope.set_level(arc.head, ceiling);
                todo.push(arc.head);
            }
        }
        next = todo.pop();
    }
}

/// Holds the first few nodes that the searches for one flow meet.
struct Horizon {
    /// A bit for each node, since the searches look here in no order.
    has: Bits,
    nodes: Vec<Node>,
    /// How many nodes fit.
    size: u64,
    is_passed: bool,
}

impl Horizon {
    fn new(net: &Network) -> Self {
        Self { has: Bits::new(net.node_count()), nodes: Vec::new(), size: 0, is_passed: false }
    }

    /// Starts a try, with room for `size` nodes.
    fn reset(&mut self, size: u64) {
        self.nodes.drain(..).for_each(|node| self.has.remove(node as usize));
        (self.size, self.is_passed) = (size, false);
    }

    /// Whether `node` is within the horizon, which takes it in if there is room.
    #[inline]
    fn admits(&mut self, node: Node) -> bool {
        if !self.has.has(node as usize) {
            if self.nodes.len() as u64 >= self.size {
                self.is_passed = true;
                return false;
            }
            self.has.insert(node as usize);
            self.nodes.push(node);
        }
        true
    }
}
