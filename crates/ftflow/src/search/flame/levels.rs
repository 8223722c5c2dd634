//! Every node's flow from the sources, up to a cap.
//!
//! A flame gives small flows, a unit at a time. Larger ones are measured node by node, at a cost that
//! does not depend on the scale of the capacities.

use super::choice::Preference;
use super::direct::{fits_flame, quick_level};
use super::grower::Grower;
use super::pass::Exactness;
use super::region::Region;
use super::scope::Level;
use crate::graph::{Arc, Network, Node, Subgraph};
use crate::support::{Error, Progress, tuning};

/// For every node, its flow from `sources` capped at `cap`. Sources get `cap`.
///
/// Near-linear on real graphs, and one flow for each node at worst.
pub(crate) fn levels(
    net: &Network,
    sources: &[Node],
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    levels_without(net, sources, |_| false, cap, progress)
}

/// As [`levels`], once some arcs have failed.
pub(crate) fn levels_without(
    net: &Network,
    sources: &[Node],
    has_failed: impl Fn(Arc) -> bool,
    cap: u64,
    progress: &dyn Progress,
) -> Result<Vec<u64>, Error> {
    let mut sources = sources.to_vec();
    sources.sort_unstable();
    sources.dedup();
    let mut region = Region::reached(net, &sources);
    region.entries.retain(|&arc| !has_failed(arc));
    region.failed.extend(net.arcs().filter(|&arc| has_failed(arc)));
    let mut grower = Grower::new(net, Subgraph::new(net, None), Preference::Any);
    grower.measure(&region, cap, Exactness::All, progress)?;
    let mut levels = vec![0; net.node_count()];
    region.nodes.iter().for_each(|&node| levels[node as usize] = grower.scope.level(node));
    sources.iter().for_each(|&source| levels[source as usize] = cap);
    Ok(levels)
}

/// The level to which a flame should grow over all of `net`, if flows up to `cap` are wanted.
pub(crate) fn flame_top(net: &Network, cap: Level) -> Level {
    let quick = quick_level();
    // A few more levels cost less than measuring and routing from nothing.
    if cap <= 2 * quick && fits_flame(net, cap) {
        return cap;
    }
    // Narrow arcs leave many nodes at low levels, where a flame is much the quickest.
    let capacity = net.capacities().iter().copied().fold(0, u64::saturating_add);
    let is_narrow = capacity <= tuning::NARROW_CAPACITY.times(net.arc_count());
    if is_narrow { quick.min(tuning::LEVEL_BEFORE_LARGE_FLOWS.get()) } else { 0 }
}

impl Grower<'_> {
    /// Gives each node of `region` its level, up to `cap`. Returns the top of the flame: the arcs
    /// for a higher level than that are not kept yet.
    pub fn measure(
        &mut self,
        region: &Region,
        cap: Level,
        exactness: Exactness,
        progress: &dyn Progress,
    ) -> Result<Level, Error> {
        let top = flame_top(self.scope.net, cap);
        self.grow(region, top, |_| top, exactness, progress)?;
        if top < cap {
            self.measure_above(region, top, cap, progress)?;
        }
        Ok(top)
    }
}
