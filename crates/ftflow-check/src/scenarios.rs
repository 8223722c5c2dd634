//! The search through the scenarios of one target: shortcut 1 of the crate's documentation.
//!
//! A fault is *decided* while the search has fixed whether it happens and, for units of an edge, how
//! many are lost. Examining a scenario covers every way to add undecided faults to it: one that
//! breaks the promise has a first threat, and is met in that threat's branch, where only the threats
//! up to it are newly decided. Each level decides a fault, so the search ends however large k is.

use std::collections::{BTreeMap, BTreeSet};

use crate::flow::{Ends, Flow};
use crate::problem::{Error, Fault};
use crate::progress::Stage;

/// What the depth-first search has yet to do.
enum Task {
    /// Measure the current scenario, and branch on its threats.
    Examine,
    /// Decide that this single fault happens so many times, and then each smaller number of times.
    Fail(Fault, u64),
    /// Take back the latest fault, which happened so many times. It stays decided, so the later branches leave it out.
    Mend(u64),
    /// All branches of a scenario are done, and this threat is undecided again.
    Reopen(Fault),
}

/// A scenario in which the target gets less in the kept edges than it is owed, if there is one.
/// The extra source counts in the kept edges only. Gives up, with `None`, once `is_moot`.
pub fn find_breach(
    flow: &mut Flow,
    ends: Ends,
    is_moot: impl Fn() -> bool,
    stage: &Stage,
) -> Result<Option<Vec<Fault>>, Error> {
    let network = flow.network;
    let promised = u128::from(ends.flow);
    let (mut failed, mut faults_left) = (Vec::new(), network.promise.faults);
    let mut decided = BTreeSet::new();
    let mut tasks = vec![Task::Examine];
    while let Some(task) = tasks.pop().filter(|_| !is_moot()) {
        match task {
            Task::Examine => {
                let kept = KeptFlow::measure(flow, ends, &failed, faults_left, stage)?;
                // No more than λ is owed. If that settles nothing, the true amount is worth a flow.
                let mut owed = promised;
                if !kept.always_gives(promised) {
                    let ends = Ends { extra_source: None, ..ends };
                    owed = flow.maximise(&network.whole, ends, &failed, promised, stage)?;
                }
                if kept.value < owed {
                    return Ok(Some(failed));
                }
                let threats: Vec<_> =
                    kept.threats(owed).filter(|it| !decided.contains(it)).collect();
                tasks.extend(threats.iter().map(|&fault| Task::Reopen(fault)));
                tasks.extend(threats.iter().rev().map(|&fault| match fault {
                    Fault::Units(edge, _) => {
                        Task::Fail(fault, faults_left.min(network.capacity[edge]))
                    }
                    _ => Task::Fail(fault, 1),
                }));
            }
            Task::Fail(fault, times) => {
                decided.insert(fault);
                failed.push(match fault {
                    Fault::Units(edge, _) => Fault::Units(edge, times),
                    whole => whole,
                });
                faults_left -= times;
                tasks.extend((times > 1).then(|| Task::Fail(fault, times - 1)));
                tasks.extend([Task::Mend(times), Task::Examine]);
            }
            Task::Mend(times) => {
                failed.pop();
                faults_left += times;
            }
            Task::Reopen(fault) => {
                decided.remove(&fault);
            }
        }
    }
    Ok(None)
}

/// Whether one flow shows that the target gets λ in every scenario. It may do so all the same.
pub fn is_plainly_safe(flow: &mut Flow, ends: Ends, stage: &Stage) -> Result<bool, Error> {
    let promise = flow.network.promise;
    let kept = KeptFlow::measure(flow, ends, &[], promise.faults, stage)?;
    Ok(kept.always_gives(promise.flow.into()))
}

/// A flow in the kept edges, in a scenario to which `faults_left` more faults may be added.
struct KeptFlow {
    value: u128,
    faults_left: u128,
    /// For each single fault that hits the flow, the most that it takes.
    takes: BTreeMap<Fault, u128>,
}

impl KeptFlow {
    fn measure(
        flow: &mut Flow,
        ends: Ends,
        failed: &[Fault],
        faults_left: u64,
        stage: &Stage,
    ) -> Result<Self, Error> {
        stage.warn_if_slow();
        let (network, faults_left) = (flow.network, u128::from(faults_left));
        // With this much, no edge or node is a threat. All three numbers are below 2⁶⁴, so it fits.
        let enough = u128::from(ends.flow) + faults_left * u128::from(network.largest_loss);
        let value = flow.maximise(&network.kept, ends, failed, enough, stage)?;
        let mut takes = BTreeMap::new();
        if faults_left > 0 {
            for (part, load) in flow.loads() {
                for fault in network.faults_of(part) {
                    let take = if matches!(fault, Fault::Units(..)) { 1 } else { load };
                    *takes.entry(fault).or_default() += u128::from(take);
                }
            }
        }
        Ok(Self { value, faults_left, takes })
    }

    /// Whether this flow alone shows that `amount` is left, whatever faults are added.
    fn always_gives(&self, amount: u128) -> bool {
        self.value >= amount && self.threats(amount).next().is_none()
    }

    /// The faults of which one must happen before the flow falls below `owed`, which it now meets.
    fn threats(&self, owed: u128) -> impl Iterator<Item = Fault> {
        let surplus = self.value - owed;
        let is_threat =
            move |take: u128| owed > 0 && take.saturating_mul(self.faults_left) > surplus;
        self.takes.iter().filter(move |&(_, &take)| is_threat(take)).map(|(&fault, _)| fault)
    }
}
