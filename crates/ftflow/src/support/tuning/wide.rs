//! The numbers for faults that take several units: wide links, nodes and risk groups.

use super::number::{Tuned, tuned};

/// How often a flow is raised to cover the loads of its worst faults. Each round adds to those loads,
/// so after a few it is cheaper to try the faults.
pub(crate) const SURPLUS_ROUNDS: Tuned = tuned(3, &[1, 2]);

/// The work of looking for a surplus. It is a bet, and a search that fails may be very long.
pub(crate) const SURPLUS_WORK: Tuned = tuned(1000, &[0, 10]);

/// And for each arc of the flow, which may otherwise be a fault to try.
pub(crate) const SURPLUS_WORK_PER_ARC: Tuned = tuned(100, &[0]);

/// The local rule serves graphs in which an average arc shares its head with at most this many. With
/// more, most arcs are spare, and routing each node is less work than ruling on each arc.
pub(crate) const SPARSE_IN_DEGREE: Tuned = tuned(12, &[0, 1000, 1000]);

/// It also takes this many arcs. In a smaller graph the sources are near anyway.
pub(crate) const ARCS_FOR_LOCAL_RULE: Tuned = tuned(1000, &[0]);

/// The cases for one arc or node before the sources join its feeders. Roads need tens.
pub(crate) const FEEDER_CASES: Tuned = tuned(256, &[0, 2, 5]);

/// And one more for this much of the graph's size, since the way to the sources grows with it.
pub(crate) const SIZE_PER_FEEDER_CASE: Tuned = tuned(16, &[1000]);

/// With more feeders than this, a flow that falls short is likely to be all that the faults leave.
pub(crate) const FEW_FEEDERS: Tuned = tuned(4, &[0, 1]);

/// The work for each edge in the first round of pruning: a few paths round a block of streets.
pub(crate) const FIRST_PRUNE_WORK: Tuned = tuned(5000, &[1, 30]);

/// The work that is enough for most edges. Those that are likely to be needed wait for it.
pub(crate) const AMPLE_PRUNE_WORK: Tuned = tuned(20_000, &[1, 30]);

/// The factor by which it grows each round, so that the rounds before waste little.
pub(crate) const PRUNE_GROWTH: Tuned = tuned(4, &[2]);

/// The work of all rounds on a small graph: a few hundredths of a second.
pub(crate) const PRUNE_WORK: Tuned = tuned(3_000_000, &[0, 100]);

/// And for each edge to try. The last few drops would cost more than all the others.
pub(crate) const MEAN_PRUNE_WORK: Tuned = tuned(2000, &[0]);

/// The same where there are costs, so that the cheap edges get their turn too.
pub(crate) const MEAN_PRUNE_WORK_WITH_COSTS: Tuned = tuned(20_000, &[0]);

/// The passes over the graph that pruning may take before its first drop. If the arcs were chosen
/// well, there may be none to make.
pub(crate) const UNPAID_PRUNE_PASSES: Tuned = tuned(30, &[0]);

/// The work that each drop then buys. Roads take far less, and so get all that the mean allows.
pub(crate) const PRUNE_WORK_PER_DROP: Tuned = tuned(200_000, &[0]);

/// The work of showing that a node needs more arcs, before its need is left as it is.
pub(crate) const STRIKE_WORK: Tuned = tuned(20_000, &[0, 30]);

/// For how many nodes that work may run out, beyond one for each need that is raised: under a second.
pub(crate) const STRIKES_IN_VAIN: Tuned = tuned(2000, &[0]);

/// The least share of those for each batch, so that a large graph is sampled throughout.
pub(crate) const STRIKES_IN_VAIN_PER_BATCH: Tuned = tuned(2, &[0]);

/// The edges or nodes between two looks at the clock. Most take nanoseconds.
pub(crate) const PRUNE_BATCH: Tuned = tuned(256, &[1]);

/// The most arcs into a node for which every choice among them is tried for the bound.
pub(crate) const ARCS_TO_CHOOSE_FROM: Tuned = tuned(8, &[3]);
