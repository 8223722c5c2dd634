//! Serves a few nodes of a large region, without a flame for the rest.

use super::pass::Pass;
use super::{Flame, Level, OUTSIDE, Region, behind};
use crate::network::Network;
use crate::progress::poll;
use crate::{Error, Node, Progress};

impl Flame<'_> {
    /// Whether [`Flame::serve`] would be quicker than [`Flame::grow`].
    pub fn are_few(net: &Network, open: usize, nodes: usize) -> bool {
        net.capacity.is_empty() && open * 32 < nodes
    }

    /// As [`Flame::grow`], for the `open` nodes alone, each straight to its goal. Every kept arc
    /// counts as part of the flame, and the other nodes stay at level 0.
    ///
    /// With `blocks`, nodes that turn out to lie behind a large cut stay at level 0 too, and are
    /// listed there with the region behind it.
    pub fn serve(
        &mut self,
        region: &Region,
        open: &[Node],
        goal: impl Fn(Node) -> Level,
        mut blocks: Option<&mut Vec<(Region, Vec<Node>)>>,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { state, search, scratch, .. } = self;
        let supply = state.enter(region, true);
        search.work += region.nodes.len() as u64;
        search.patience = region.nodes.len() / open.len().max(1);
        let ceiling = |&node: &Node| {
            if state.level(node) == OUTSIDE { 0 } else { supply.min(goal(node).into()) as Level }
        };
        let mut ceilings: Vec<_> = open.iter().map(ceiling).collect();
        let (size, mut wasted, mut all_wasted) = (region.nodes.len() as u64, 0, 0);
        for (place, &node) in open.iter().enumerate() {
            poll(progress)?;
            if ceilings[place] == 0 {
                continue;
            }
            // The cut at the entries is worth finding once, for the sake of a block.
            let limit = if blocks.is_some() && place == 0 { goal(node) } else { ceilings[place] };
            let failing = Pass { state, level: limit, goal: &goal }.route(search, node);
            let level = search.value() as Level;
            state.levels[node as usize] = level;
            (wasted, all_wasted) = (wasted + failing, all_wasted + failing);
            if wasted <= size || level == limit {
                continue;
            }
            if all_wasted > 32 * size && blocks.as_ref().is_none_or(|blocks| blocks.is_empty()) {
                // The nodes share too little. A full flame remembers what is stuck.
                self.state.clear(region);
                let top = open.iter().map(|&node| goal(node)).max().unwrap_or(1);
                return self.grow(region, top, goal, progress);
            }
            wasted = 0;
            let nodes = behind(state, search, scratch, region);
            nodes.iter().for_each(|&node| scratch[node as usize] = true);
            let later = (place..open.len()).filter(|&later| ceilings[later] > 0);
            let (blocked, others): (Vec<_>, Vec<_>) =
                later.partition(|&later| scratch[open[later] as usize]);
            let failed = region.failed_into(state.net, |node| scratch[node as usize]);
            nodes.iter().for_each(|&node| scratch[node as usize] = false);
            match blocks.as_mut().filter(|_| level > 0 && blocked.len() > others.len()) {
                Some(blocks) => {
                    state.levels[node as usize] = 0;
                    blocked.iter().for_each(|&later| ceilings[later] = 0);
                    let open = blocked.into_iter().map(|later| open[later]).collect();
                    blocks.push((Region { nodes, entries: search.entries(), failed }, open));
                }
                None => blocked
                    .into_iter()
                    .for_each(|later| ceilings[later] = level.min(ceilings[later])),
            }
        }
        Ok(())
    }

    /// Whether one of `nodes`, which lie in `region`, can get `level` paths with little work. If
    /// so the arcs for them are kept. Leaves no flame.
    pub fn serves_any(&mut self, region: &Region, nodes: &[Node], level: Level) -> bool {
        let Self { state, search, .. } = self;
        let supply = state.enter(region, true);
        search.deadline = search.work + 2 * region.nodes.len() as u64;
        let is_served = |&node: &Node| {
            Pass { state, level, goal: |_| level }.route(search, node);
            search.value() == level.into()
        };
        let is_served = supply >= level.into() && nodes.iter().any(is_served);
        search.deadline = u64::MAX;
        self.state.clear(region);
        is_served
    }
}
