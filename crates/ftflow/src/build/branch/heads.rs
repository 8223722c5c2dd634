//! Works through the heads of one node's cut, on a single flow.
//!
//! Call the nodes that some faults leave reached a *near side* for a node, if they lack that node and
//! the faults are fewer than its goal. A near side that holds no head of the node's farthest minimum
//! cut holds nothing behind that cut, and so no tail of a dropped arc: it does no harm. So there is a
//! case for each head, in which it joins the sources. That raises the flow, so cases nest no deeper
//! than the node lacks paths. Each goes on from the flow before it, and costs only those few paths.
//!
//! **Invariant.** Each near side that is not dealt with yet and holds the joined heads lacks every
//! *sink*: a head whose case is done. So its faults must cut off the sinks as well as the node, and a
//! path to any of them counts (Hao and Orlin, 1994). Most heads find their paths close by.

use std::cmp::Reverse;

use crate::graph::{Network, Node};
use crate::search::flame::{Grower, Level};
use crate::search::{Ahead, SavedFlow};
use crate::support::Error;

/// The workspace for those cases.
pub(super) struct Heads {
    ahead: Ahead,
    /// By node. All false between calls.
    is_sink: Vec<bool>,
}

impl Heads {
    pub fn new(net: &Network) -> Self {
        Self { ahead: Ahead::new(net), is_sink: vec![false; net.node_count()] }
    }

    /// Keeps the arcs for all cases of the farthest minimum cut that the search has just found, and
    /// so settles its target, unless the search gives up.
    ///
    /// Calls `at_cut` while the search sees the far side of that cut, and of each cut in a nested
    /// case. Any near side for the target then holds nothing behind one of those cuts.
    pub fn walk(
        &mut self,
        grower: &mut Grower,
        goal: &impl Fn(Node) -> Level,
        at_cut: &mut impl FnMut(&mut Grower) -> Result<(), Error>,
    ) -> Result<(), Error> {
        at_cut(grower)?;
        let target = grower.search.target();
        let (flow, level) = (grower.search.save(), goal(target));
        let mut heads: Vec<_> = grower.search.cut().map(|carry| carry.arc.head).collect();
        heads.retain(|&head| head != target && !self.is_sink[head as usize]);
        heads.sort_unstable_by_key(|&head| Reverse(grower.scope.guide.height(head)));
        heads.dedup();
        // Those that need no case go first, since the others gain from every sink.
        let mut others = heads.clone();
        others.retain(|&head| !self.sink(grower, head, &flow, level));
        for head in others {
            grower.search.restore(&flow, |_| u64::MAX);
            if grower.search.gave_up() || self.sink(grower, head, &flow, level) {
                continue;
            }
            // A node at the level acts as a source.
            let own_level = grower.scope.level(head);
            grower.scope.set_level(head, level);
            grower.route_up_to(level, goal);
            if grower.search.value() < level && !grower.search.gave_up() {
                self.walk(grower, goal, at_cut)?;
            }
            grower.scope.set_level(head, own_level);
            self.is_sink[head as usize] = true;
        }
        heads.iter().for_each(|&head| self.is_sink[head as usize] = false);
        Ok(())
    }

    /// Makes `head` a sink if it can send what `flow` lacks of `level` over kept arcs, and returns
    /// whether it can. Its paths then stay in the search, since on balance no flow between sinks leaves
    /// a near side. Otherwise the search goes back to `flow`.
    fn sink(&mut self, grower: &mut Grower, head: Node, flow: &SavedFlow, level: Level) -> bool {
        let Grower { scope, kept, search, .. } = grower;
        let Self { ahead, is_sink } = self;
        let (view, lack, before) = (scope.view(kept, level), level - flow.value, search.value());
        let ends = |node: Node| is_sink[node as usize];
        let sent =
            search.fill_from((head, ahead), &view, ends, before.saturating_add(lack)) - before;
        if sent < lack {
            search.restore(flow, |_| u64::MAX);
        }
        is_sink[head as usize] = sent == lack;
        sent == lack
    }
}
