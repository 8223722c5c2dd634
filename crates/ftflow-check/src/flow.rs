//! One maximum flow, by shortest augmenting paths (Edmonds and Karp).
//!
//! The flow grows along a path with room until there is none, and is then a maximum. Each search
//! runs backwards from the target and ends at the first source that it meets, so it is short when
//! sources are near. No flow ever enters a source or leaves the target.

use crate::network::{Network, Step, Steps};
use crate::problem::{Error, Fault};
use crate::progress::Stage;

/// Where a flow may start and where it ends.
#[derive(Clone, Copy)]
pub struct Ends<'a> {
    /// By place.
    pub is_source: &'a [bool],
    /// The source of a pair, as a node.
    pub own_source: Option<usize>,
    /// One more place that is a source in the kept edges.
    pub extra_source: Option<usize>,
    pub target: usize,
    /// λ.
    pub flow: u64,
}

/// The last flow that was found. It is wiped in proportion to its size, so each thread reuses one.
pub struct Flow<'a> {
    pub network: &'a Network<'a>,
    /// By arc.
    carried: Vec<u64>,
    /// By part: the capacity that faults have taken.
    lost: Vec<u64>,
    /// The parts at which `carried` or `lost` may not be 0, with repeats.
    touched: Vec<usize>,
    /// By place that the search has reached: the next place towards the target, and the step to it.
    onward: Vec<Option<(usize, Step)>>,
    /// The places that the search has reached, in order.
    reached: Vec<usize>,
}

impl<'a> Flow<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let (parts, places) = (network.capacity.len(), network.whole.len());
        Self {
            network,
            carried: vec![0; 2 * parts],
            lost: vec![0; parts],
            touched: Vec::new(),
            onward: vec![None; places],
            reached: Vec::new(),
        }
    }

    /// Finds the greatest flow, up to `limit`, over `steps` after the faults, and returns its value.
    pub fn maximise(
        &mut self,
        steps: &Steps,
        ends: Ends,
        failed: &[Fault],
        limit: u128,
        stage: &Stage,
    ) -> Result<u128, Error> {
        for part in self.touched.drain(..) {
            (self.carried[2 * part], self.carried[2 * part + 1], self.lost[part]) = (0, 0, 0);
        }
        for (part, units) in failed.iter().flat_map(|&fault| self.network.losses(fault)) {
            self.lost[part] = self.lost[part].saturating_add(units);
            self.touched.push(part);
        }
        let mut value = 0;
        while value < limit {
            stage.stop_if_cancelled()?;
            let Some(source) = self.search(steps, ends) else { break };
            let wanted = u64::try_from(limit - value).unwrap_or(u64::MAX);
            value += u128::from(self.augment(source, wanted));
        }
        Ok(value)
    }

    /// Each part that carries flow, and how much. Flow both ways on a link is a cycle, which brings
    /// the target nothing, so only the difference counts.
    pub fn loads(&mut self) -> impl Iterator<Item = (usize, u64)> {
        self.touched.sort_unstable();
        self.touched.dedup();
        let load = |part: usize| self.carried[2 * part].abs_diff(self.carried[2 * part + 1]);
        self.touched.iter().map(move |&part| (part, load(part))).filter(|&(_, load)| load > 0)
    }

    /// How much more flow `step` can bring.
    fn room(&self, step: Step) -> u64 {
        let (part, carried) = (step.arc / 2, self.carried[step.arc]);
        match step.is_backward {
            true => carried,
            false => self.network.capacity[part].saturating_sub(self.lost[part]) - carried,
        }
    }

    /// The nearest source that has a path with room to the target. `onward` then holds that path.
    fn search(&mut self, steps: &Steps, ends: Ends) -> Option<usize> {
        self.reached.drain(..).for_each(|place| self.onward[place] = None);
        self.reached.push(ends.target);
        let other_sources =
            [ends.own_source.map(|node| self.network.exit(node)), ends.extra_source];
        let mut done = 0;
        while let Some(&place) = self.reached.get(done) {
            done += 1;
            for &step in &steps[place] {
                let from = step.from;
                if self.onward[from].is_none() && from != ends.target && self.room(step) > 0 {
                    self.onward[from] = Some((place, step));
                    self.reached.push(from);
                    if ends.is_source[from] || other_sources.contains(&Some(from)) {
                        return Some(from);
                    }
                }
            }
        }
        None
    }

    /// Sends as much as fits, up to `wanted`, along the path from `source`, and returns the amount.
    fn augment(&mut self, source: usize, wanted: u64) -> u64 {
        let path = std::iter::successors(self.onward[source], |&(place, _)| self.onward[place]);
        let amount = path.clone().map(|(_, step)| self.room(step)).fold(wanted, u64::min);
        for (_, step) in path {
            match step.is_backward {
                true => self.carried[step.arc] -= amount,
                false => self.carried[step.arc] += amount,
            }
            self.touched.push(step.arc / 2);
        }
        amount
    }
}
