//! Raises the needs of nodes under faults that take several units.
//!
//! Suppose that a node keeps only some of its arcs, and faults strike those. If what is left of them
//! is less than the whole graph still [supplies](Supply), no preserver keeps just those arcs. Once
//! that is shown for every choice of some size, the node needs more.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::graph::{Arc, Node};
use crate::promise::{Fault, Model};
use crate::search::{Scenarios, Supply, Survey};
use crate::support::{Error, Meter, Pool, Progress, tuning};

/// Raises `needs`, which are by node and true already, as far as that shows.
pub(super) fn raise(
    model: &Model,
    survey: &Survey,
    needs: &mut [u32],
    progress: &dyn Progress,
) -> Result<(), Error> {
    let meter = &Meter::new(progress, "bounding the size", needs.len());
    let provers = Pool::new(|| {
        let (scenarios, supply) = (Scenarios::new(model), Supply::new(model));
        Prover { model, survey, scenarios, supply, meter }
    });
    let len = tuning::PRUNE_BATCH.count();
    let share = tuning::STRIKES_IN_VAIN.count() / needs.len().div_ceil(len).max(1);
    let patience = share.max(tuning::STRIKES_IN_VAIN_PER_BATCH.count());
    needs.par_chunks_mut(len).enumerate().try_for_each(|(batch, needs)| {
        provers.with(|prover| prover.raise_batch((batch * len) as Node, needs, patience))?;
        meter.advance(needs.len());
        meter.poll()
    })
}

struct Prover<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    scenarios: Scenarios<'a>,
    supply: Supply<'a>,
    meter: &'a Meter<'a>,
}

impl Prover<'_> {
    /// Raises the `needs` of the nodes from `first` on, until the searches that gave up outnumber the
    /// raised needs by `patience`. Batches share nothing, so threads do not change the result.
    fn raise_batch(
        &mut self,
        first: Node,
        needs: &mut [u32],
        mut patience: usize,
    ) -> Result<(), Error> {
        for (node, need) in (first..).zip(needs) {
            self.supply.search.allow(tuning::STRIKE_WORK.get());
            let raised = self.need(node, *need)?;
            if raised > *need {
                (*need, patience) = (raised, patience + 1);
            } else if self.supply.search.gave_up() {
                let Some(left) = patience.checked_sub(1) else { break };
                patience = left;
            }
        }
        Ok(())
    }

    /// The need of `node`, which is at least `known`.
    fn need(&mut self, node: Node, known: u32) -> Result<u32, Error> {
        let (useful, most) = (self.survey.useful(self.model, node), tuning::ARCS_TO_CHOOSE_FROM);
        let count = useful.clone().take(most.count() + 1).count() as u32;
        // A node without a need is no target.
        if known == 0 || count <= known || u64::from(count) > most.get() {
            return Ok(known);
        }
        let arcs: Vec<_> = useful.collect();
        for size in (known..count).rev() {
            if self.are_too_few(node, &arcs, size)? {
                return Ok(size + 1);
            }
        }
        Ok(known)
    }

    /// Whether no choice of `size` among the `arcs` of `node` will do.
    fn are_too_few(&mut self, node: Node, arcs: &[Arc], size: u32) -> Result<bool, Error> {
        // The faults that strike some choice, and the most that they leave of one.
        let mut strikes: BTreeMap<Vec<Fault>, u64> = BTreeMap::new();
        for choice in (0..1u32 << arcs.len()).filter(|choice| choice.count_ones() == size) {
            let chosen =
                (0..arcs.len()).filter(|place| choice >> place & 1 == 1).map(|it| arcs[it]);
            if self.model.net.total(chosen.clone()) < self.survey.flows[node as usize] {
                continue;
            }
            let (failed, left) = self.scenarios.strike(node, chosen);
            if left >= self.survey.flows[node as usize] {
                return Ok(false);
            }
            let most = strikes.entry(failed).or_default();
            *most = left.max(*most);
        }
        let damage = &mut self.scenarios.damage;
        for (failed, left) in strikes {
            failed.iter().for_each(|&fault| damage.push(fault));
            let is_beaten = self.supply.brings((node, left + 1), |_| true, damage, self.meter);
            damage.truncate(0);
            if !is_beaten? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
