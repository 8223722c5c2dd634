//! Works through the cases, depth first and without recursion. The numbers of the cases are those
//! in the documentation of this folder.

use super::alone::{Alone, is_better_alone};
use super::case::{Case, Fork, Pivot, farthest};
use super::pockets::Pockets;
use super::regions::{includes, joined, upstream};
use super::split::Splitter;
use crate::graph::{Arc, Network, Node};
use crate::promise::Model;
use crate::search::Survey;
use crate::search::flame::{Blocked, Exactness, Grower, Level, Region, Scope, are_few, fits_flame};
use crate::support::{Error, Meter, Progress, tuning};

/// Settles `open`, given the full flame of `region` in `grower`, whose guide must be the order of
/// the survey. Returns the nodes that it gave up on, because branching would cost more than the
/// paper's step for each.
pub(crate) fn settle(
    model: &Model,
    survey: &Survey,
    grower: &mut Grower,
    (region, open): (Region, Vec<Node>),
    progress: &dyn Progress,
) -> Result<Vec<Node>, Error> {
    let (net, faults) = (&*model.net, model.faults);
    let meter = &Meter::new(progress, "settling weak nodes", open.len());
    let splitter = Splitter::new(net, survey, faults > tuning::FEW_FAULTS.get());
    let (marks, jobs) = (vec![false; net.node_count()], Vec::new());
    let (alone, pockets) = (Alone::new(net, survey, meter), Pockets::new(net));
    let mut walk =
        Walk { net, survey, grower, splitter, alone, pockets, faults, marks, jobs, meter };
    let (mut root, mut unsettled) = (Case::root(region, open), Vec::new());
    loop {
        let before = root.open.len();
        root.keep_open(survey, walk.grower);
        meter.advance(before - root.open.len());
        let mut forks = walk.alone.settle(walk.grower, &mut root, || meter.advance(1))?;
        forks.extend(walk.splitter.split(walk.grower, &mut root));
        for fork in forks {
            let open = fork.case.open.clone();
            if !walk.run(fork)? {
                unsettled.extend_from_slice(&open);
            }
            meter.advance(open.len());
        }
        if root.open.is_empty() {
            return Ok(unsettled);
        }
        walk.grow(&root, Levels::OfAll)?;
    }
}

enum Job {
    /// Case 1 of a fork, which also queues the other two.
    HeadReached(Fork),
    /// Cases 2 and 3.
    ArcFailed(Fork, Arc),
    /// A case whose open nodes have no forks yet.
    Resume(Case),
}

/// Which open nodes must get their level.
#[derive(PartialEq)]
enum Levels {
    OfAll,
    /// Those that turn out to share a cut may get a fork on it instead, and stay at level 0.
    OrForks,
}

struct Walk<'s, 'a> {
    net: &'s Network,
    survey: &'s Survey,
    grower: &'s mut Grower<'a>,
    splitter: Splitter<'s>,
    alone: Alone<'s>,
    pockets: Pockets<'s>,
    faults: u64,
    /// By node; all false between calls.
    marks: Vec<bool>,
    /// The last is done first.
    jobs: Vec<Job>,
    meter: &'s Meter<'s>,
}

impl Walk<'_, '_> {
    /// Works through `root` and all that it leads to. Returns `false` if that takes too long.
    fn run(&mut self, root: Fork) -> Result<bool, Error> {
        let deadline = self.grower.search.work.saturating_add(self.allowance(&root));
        self.jobs = vec![Job::HeadReached(root)];
        while let Some(job) = self.jobs.pop() {
            self.meter.poll()?;
            if self.grower.search.work > deadline {
                return Ok(false);
            }
            // Each job leaves the flame of the case that it returns.
            let grown = match job {
                Job::HeadReached(fork) => self.head_reached(fork)?,
                Job::ArcFailed(fork, arc) => self.arc_failed(fork, arc)?,
                Job::Resume(case) => Some(self.resume(case)?),
            };
            let Some(mut case) = grown else { continue };
            case.keep_open(self.survey, self.grower);
            let mut forks = self.alone.settle(self.grower, &mut case, || {})?;
            forks.extend(self.splitter.split(self.grower, &mut case));
            if !case.open.is_empty() {
                self.jobs.push(Job::Resume(case));
            }
            self.jobs.extend(forks.into_iter().rev().map(Job::HeadReached));
        }
        Ok(true)
    }

    /// The work that `fork` is worth.
    fn allowance(&self, fork: &Fork) -> u64 {
        let size = fork.case.region.size(self.net);
        let searches = fork.case.open.len()
            * fork.case.top(self.survey).min(tuning::HIGHEST_LEVEL.get()) as usize;
        let steps = tuning::FORK_WORK_OVER_STEPS.times(searches).saturating_mul(fork.work);
        let more = tuning::FORK_PASSES_FOR_MANY_FAULTS.times(size);
        let more = more.min(tuning::FORK_WORK_FOR_MANY_FAULTS.get())
            * u64::from(self.faults > tuning::FEW_FAULTS.get());
        steps.saturating_add(tuning::FORK_WORK.get() + tuning::FORK_PASSES.times(size) + more)
    }

    /// Grows the flame of case 1, unless another case covers it.
    fn head_reached(&mut self, mut fork: Fork) -> Result<Option<Case>, Error> {
        let head = fork.pivot.head();
        let region = joined(self.net, self.grower, &fork.case.region, head);
        let case = fork.case.part(region, fork.case.open.clone());
        let below_new_jobs = self.jobs.len();
        let is_covered = case.failed_heads.contains(&head) || self.is_covered(&case);
        if !is_covered {
            self.grow(&case, Levels::OrForks)?;
            // The cut of a node that has not risen is where it was, so this case covers the others.
            let may_have_risen = |&(node, before): &(Node, Level)| {
                !(1..=before).contains(&self.grower.scope.level(node))
            };
            (fork.case.open, fork.levels) =
                fork.case.open.iter().copied().zip(fork.levels).filter(may_have_risen).unzip();
        }
        if let Pivot::Arc(arc) = fork.pivot
            && !fork.case.open.is_empty()
        {
            if 2 * fork.case.open.len() < case.open.len() {
                self.narrow(&mut fork.case);
            }
            self.jobs.insert(below_new_jobs, Job::ArcFailed(fork, arc));
        }
        Ok((!is_covered).then_some(case))
    }

    /// Grows the flame of case 2, unless another case covers it, and queues the nodes of case 3.
    fn arc_failed(&mut self, fork: Fork, arc: Arc) -> Result<Option<Case>, Error> {
        let Fork { case: mut before, levels, .. } = fork;
        if !includes(self.grower, &before.region.nodes, arc.head) {
            return Ok(None);
        }
        let units = self.net.capacity(arc);
        let mut case = before.part(before.region.clone(), before.open.clone());
        case.lost += units;
        case.failed_heads.push(arc.head);
        if before.region.entries.contains(&arc) {
            case.region.entries.retain(|&entry| entry != arc);
            if self.is_covered(&case) {
                return Ok(None);
            }
            self.grow(&case, Levels::OrForks)?;
            return Ok(Some(case));
        }
        case.region.failed.push(arc);
        self.grow(&case, Levels::OfAll)?;
        let has_arc_in_cut = |&(node, level): &(Node, Level)| {
            self.grower.scope.level(node).saturating_add(units) <= level
        };
        let (with, without): (Vec<_>, Vec<_>) =
            case.open.iter().copied().zip(levels).partition(has_arc_in_cut);
        [case.open, before.open] =
            [with, without].map(|pairs| pairs.into_iter().map(|(node, _)| node).collect());
        if !before.open.is_empty() {
            self.narrow(&mut before);
            self.jobs.push(Job::Resume(before));
        }
        Ok(Some(case))
    }

    /// Grows the flame of a case that starts afresh.
    fn resume(&mut self, mut case: Case) -> Result<Case, Error> {
        let top = case.top(self.survey);
        self.pockets.cut_off(self.grower, &mut case, top);
        self.grow(&case, Levels::OrForks)?;
        Ok(case)
    }

    fn narrow(&mut self, case: &mut Case) {
        case.region =
            upstream(self.net, [&mut self.grower.marks, &mut self.marks], &case.region, &case.open);
    }

    /// Whether the head of some failed arc has so many paths that no faults within the budgets cut
    /// it off. All the faults of `case` then belong to case 1 of that arc's fork.
    fn is_covered(&mut self, case: &Case) -> bool {
        let Case { region, failed_heads, .. } = case;
        if region.nodes.len() <= tuning::SMALL_REGION.count() || self.net.has_capacities() {
            return false;
        }
        let mut heads = failed_heads.clone();
        heads.retain(|&head| includes(self.grower, &region.nodes, head));
        !heads.is_empty() && self.grower.routes_any(region, &heads, case.top(self.survey))
    }

    /// Grows the flame of `case`.
    fn grow(&mut self, case: &Case, levels: Levels) -> Result<(), Error> {
        let Self { survey, meter: &Meter { progress, .. }, .. } = *self;
        let Case { region, open, .. } = case;
        let goal = |node: Node| case.goal(survey, node);
        let top = case.top(survey).min(self.net.total(region.entries.iter().copied()));
        let (mut open, mut blocked) = (open.clone(), Vec::new());
        let may_fork = levels == Levels::OrForks
            && !is_better_alone(top.saturating_sub(self.faults), self.faults, open.len());
        if may_fork {
            self.grower.scope.enter(region);
            let is_in_region = |scope: &Scope, node, _| scope.has(node);
            blocked = self.grower.block_at_gates(region, case.top(survey), &mut open, is_in_region);
        }
        let are_many = !are_few(self.net, open.len(), region.nodes.len());
        if blocked.is_empty() && fits_flame(self.net, top) && are_many {
            return self.grower.grow(region, top, goal, Exactness::All, progress);
        }
        let list = may_fork.then_some(&mut blocked);
        self.grower.route_directly(region, &open, goal, list, progress)?;
        self.jobs.extend(blocked.into_iter().map(|Blocked { region, open }| {
            let (pivot, levels) = (Pivot::Arc(farthest(&region.entries)), vec![0; open.len()]);
            Job::HeadReached(Fork { case: case.part(region, open), pivot, levels, work: 0 })
        }));
        Ok(())
    }
}
