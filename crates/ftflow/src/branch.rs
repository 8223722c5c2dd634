//! Settles weak nodes a whole region at a time.
//!
//! A node is settled once it has its budget of paths. One that has fewer lies behind a small cut.
//! Take an arc of that cut: either it has failed, which spends some of the budget, or its head is
//! reached and joins the sources. Each case brings the node closer to its budget, and with it every
//! other node that has this arc in a minimum cut, often most of the graph.
//!
//! One flame per case settles them together, and keeps an arc only where the arcs kept so far fall
//! short. So the same walk builds a preserver and checks one.

use crate::flame::{Flame, Level, Region};
use crate::network::{Arc, Network};
use crate::progress::Meter;
use crate::repair::Survey;
use crate::{Error, Node};

/// A cut with no more nodes than this behind it is seldom worth sharing.
const SMALL: usize = 48;

/// With more faults than this, even a small cut leads to so many cases that sharing them pays.
const FEW_FAULTS: u64 = 4;

/// A region in which some nodes still need paths.
struct Task {
    region: Region,
    /// The nodes to settle.
    open: Vec<Node>,
    /// The units that have failed on the way here.
    spent: Level,
    /// The heads of the arcs that have failed. Wherever one is reached all the same, the case that
    /// its arc survived has the answer.
    escapes: Vec<Node>,
}

impl Task {
    /// A part of the same case.
    fn part(&self, region: Region, open: Vec<Node>) -> Self {
        Self { region, open, spent: self.spent, escapes: self.escapes.clone() }
    }
}

/// The two cases of one arc, for the open nodes of a task.
struct Fork {
    task: Task,
    arc: Arc,
    head: Node,
    /// The levels of the open nodes.
    levels: Vec<Level>,
    /// The work that it took to find the cut: a measure of what one node would cost alone.
    effort: u64,
}

enum Job {
    Fork(Fork),
    /// The case that the arc has failed, for the nodes that its head has raised.
    Failed(Fork),
    Resume(Task),
}

/// The branching walk.
pub(crate) struct Branching<'a, 'b> {
    pub net: &'a Network,
    pub flame: &'b mut Flame<'a>,
    pub survey: &'b Survey,
    /// By node; all false between calls.
    pub waiting: Vec<bool>,
    pub meter: &'b Meter<'b>,
}

impl Branching<'_, '_> {
    /// Settles `open`, given the full flame of `region`. Returns the nodes that it gave up on,
    /// because branching would cost more than a flow for each.
    pub fn settle(&mut self, region: Region, open: Vec<Node>) -> Result<Vec<Node>, Error> {
        let mut unsettled = Vec::new();
        let mut task = Task { region, open, spent: 0, escapes: Vec::new() };
        loop {
            for fork in self.split(&mut task) {
                let open = fork.task.open.clone();
                if !self.walk(fork)? {
                    unsettled.extend_from_slice(&open);
                }
                self.meter.advance(open.len());
            }
            if task.open.is_empty() {
                return Ok(unsettled);
            }
            self.grow(&task, None)?;
        }
    }

    /// Works through `root` and all that it leads to, unless that takes too long.
    fn walk(&mut self, root: Fork) -> Result<bool, Error> {
        let size: usize =
            root.task.region.nodes.iter().map(|&node| 1 + self.net.ins(node).len()).sum();
        let Task { open, spent, .. } = &root.task;
        let by_node =
            root.effort.saturating_mul(open.len() as u64 * u64::from(self.top(open, *spent)));
        let passes = if self.survey.faults > FEW_FAULTS { 5000 } else { 100 };
        let allowance = by_node
            .saturating_mul(2)
            .saturating_add(50_000 + (passes * size as u64).min(100 * size as u64 + 200_000_000));
        let deadline = self.flame.search.work.saturating_add(allowance);
        let mut jobs = vec![Job::Fork(root)];
        while let Some(job) = jobs.pop() {
            self.meter.poll()?;
            if self.flame.search.work > deadline {
                return Ok(false);
            }
            let Some(mut task) = (match job {
                Job::Fork(fork) => self.survive(fork, &mut jobs)?,
                Job::Failed(fork) => self.fail(fork, &mut jobs)?,
                Job::Resume(task) => self.grow(&task, Some(&mut jobs)).map(|()| Some(task))?,
            }) else {
                continue;
            };
            let forks = self.split(&mut task);
            if !task.open.is_empty() {
                jobs.push(Job::Resume(task));
            }
            jobs.extend(forks.into_iter().rev().map(Job::Fork));
        }
        Ok(true)
    }

    /// Grows the flame for the case that the head of the arc is reached.
    fn survive(&mut self, mut fork: Fork, jobs: &mut Vec<Job>) -> Result<Option<Task>, Error> {
        let Fork { task: Task { region, open, .. }, head, .. } = &fork;
        let nodes: Vec<_> = region.nodes.iter().copied().filter(|node| node != head).collect();
        let outs =
            self.net.outs(*head).map(|place| (self.net.out_arc[place], self.net.out_head[place]));
        let outs = outs.filter(|&(arc, to)| {
            self.holds(&nodes, to)
                && !region.failed.contains(&arc)
                && self.survey.dominators.is_useful(*head, to)
        });
        let entries =
            region.entries.iter().copied().filter(|entry| entry.1 != *head).chain(outs).collect();
        let failed = region.failed_into(self.net, |node| node != *head);
        let task = fork.task.part(Region { nodes, entries, failed }, open.clone());
        let place = jobs.len();
        let is_void = task.escapes.contains(head) || self.escapes(&task);
        if !is_void {
            self.grow(&task, Some(jobs))?;
            // The cut of a node that has not risen is where it was, so this case covers it.
            let may_have_risen = |&(node, before): &(Node, Level)| {
                !(1..=before).contains(&self.flame.state.level(node))
            };
            (fork.task.open, fork.levels) =
                fork.task.open.iter().copied().zip(fork.levels).filter(may_have_risen).unzip();
        }
        if !fork.task.open.is_empty() {
            if 2 * fork.task.open.len() < task.open.len() {
                self.keep_upstream(&mut fork.task.region, &fork.task.open);
            }
            jobs.insert(place, Job::Failed(fork));
        }
        Ok((!is_void).then_some(task))
    }

    /// Grows the flame for the case that the arc has failed.
    fn fail(&mut self, fork: Fork, jobs: &mut Vec<Job>) -> Result<Option<Task>, Error> {
        let Fork { task: mut before, arc, head, levels, .. } = fork;
        if !self.holds(&before.region.nodes, head) {
            return Ok(None);
        }
        let units = self.net.cap(arc as usize) as Level;
        let mut task = before.part(before.region.clone(), before.open.clone());
        task.spent += units;
        task.escapes.push(head);
        task.region.entries.retain(|entry| entry.0 != arc);
        let is_entry = task.region.entries.len() < before.region.entries.len();
        if is_entry {
            if self.escapes(&task) {
                return Ok(None);
            }
            self.grow(&task, Some(jobs))?;
            return Ok(Some(task));
        }
        // The two cases miss a third, that the tail is cut off. It cannot matter to a node that has
        // the arc in a minimum cut. The others must start again.
        task.region.failed.push(arc);
        self.grow(&task, None)?;
        let has_it = |&(node, level): &(Node, Level)| self.flame.state.level(node) + units <= level;
        let (owners, others): (Vec<_>, Vec<_>) =
            task.open.iter().copied().zip(levels).partition(has_it);
        [task.open, before.open] =
            [owners, others].map(|pairs| pairs.into_iter().map(|pair| pair.0).collect());
        if !before.open.is_empty() {
            self.keep_upstream(&mut before.region, &before.open);
            jobs.push(Job::Resume(before));
        }
        Ok(Some(task))
    }

    /// Whether no cut within the budgets separates some escape of `task`, which is then void.
    fn escapes(&mut self, task: &Task) -> bool {
        let Task { region, open, spent, escapes } = task;
        if region.nodes.len() <= SMALL || !self.net.capacity.is_empty() {
            return false;
        }
        let escapes: Vec<_> =
            escapes.iter().copied().filter(|&node| self.holds(&region.nodes, node)).collect();
        !escapes.is_empty() && self.flame.serves_any(region, &escapes, self.top(open, *spent))
    }

    /// Whether `nodes`, which are in breadth-first order, include `node`.
    fn holds(&self, nodes: &[Node], node: Node) -> bool {
        let rank = |node: &Node| self.flame.state.ranks[*node as usize];
        nodes.binary_search_by_key(&rank(&node), rank).is_ok()
    }

    /// The level that settles `node` once `spent` units have failed.
    #[inline]
    fn goal(survey: &Survey, node: Node, spent: Level) -> Level {
        (survey.budget(node).min(Level::MAX.into()) as Level).saturating_sub(spent).max(1)
    }

    fn top(&self, open: &[Node], spent: Level) -> Level {
        open.iter().map(|&node| Self::goal(self.survey, node, spent)).max().unwrap_or(1)
    }

    /// Grows the flame of `task`. With `jobs`, it may leave nodes at level 0 and add forks for them.
    fn grow(&mut self, task: &Task, jobs: Option<&mut Vec<Job>>) -> Result<(), Error> {
        let (survey, top) = (self.survey, self.top(&task.open, task.spent));
        let goal = |node: Node| Self::goal(survey, node, task.spent);
        let Task { region, open, .. } = task;
        let mut blocks = Vec::new();
        match Flame::are_few(self.net, open.len(), region.nodes.len()) {
            true => self.flame.serve(
                region,
                open,
                goal,
                jobs.is_some().then_some(&mut blocks),
                self.meter.progress,
            )?,
            false => self.flame.grow(region, top, goal, self.meter.progress)?,
        }
        let forks = blocks.into_iter().map(|(region, open)| {
            let (cut, levels) = (farthest(&region.entries), vec![0; open.len()]);
            Job::Fork(Fork {
                task: task.part(region, open),
                arc: cut.0,
                head: cut.1,
                levels,
                effort: 0,
            })
        });
        if let Some(jobs) = jobs {
            jobs.extend(forks);
        }
        Ok(())
    }

    /// Whether `node` lacks paths in the flame at hand, and has an arc that it could do without.
    fn is_open(&self, node: Node, spent: Level) -> bool {
        let state = &self.flame.state;
        let level = state.level(node);
        level > 0
            && u64::from(level) + u64::from(spent) < self.survey.budget(node)
            && self.net.ins(node).any(|arc| !state.kept.has(arc) && state.is_live(arc, node))
    }

    /// Hands the open nodes of `task` to forks, and clears the flame. Their regions may overlap, so
    /// to bound memory it may leave some nodes open for another round.
    fn split(&mut self, task: &mut Task) -> Vec<Fork> {
        task.open.retain(|&node| self.is_open(node, task.spent));
        task.open.iter().for_each(|&node| self.waiting[node as usize] = true);
        let size = task.region.nodes.len();
        let (mut forks, mut debt, mut stored) = (Vec::new(), 0, 0);
        for node in scattered(&task.open) {
            if stored > 8 * size + 4096 {
                break;
            }
            if !self.waiting[node as usize] {
                continue;
            }
            let before = self.flame.search.work;
            self.flame.find_cut(node);
            let effort = self.flame.search.work - before;
            let search = &self.flame.search;
            let entries = search.entries();
            let mut entry = farthest(&entries);
            // Sharing may cost a flame in all the region, so it waits until single cuts cost as much.
            if search.seen().len() > SMALL || self.survey.faults > FEW_FAULTS {
                debt += 16 * search.seen().len();
            } else {
                // Even a few nodes are costly if one is a hub.
                let arcs = |&node: &Node| self.net.ins(node).len() + self.net.outs(node).len();
                debt += search.seen().iter().map(arcs).sum::<usize>().saturating_sub(SMALL * SMALL);
            }
            let (region, open) = if debt > size {
                debt = 0;
                let open;
                (entry, open) = self.most_shared(task, &entries);
                (self.upstream(task, &open), open)
            } else {
                // Disjoint paths lead to the arcs of a minimum cut, so they can stand for the rest.
                let mut nodes = search.seen().to_vec();
                nodes.sort_unstable_by_key(|&node| self.flame.state.ranks[node as usize]);
                let failed = task.region.failed_into(self.net, |node| search.saw(node));
                let open = nodes
                    .iter()
                    .copied()
                    .filter(|&node| std::mem::take(&mut self.waiting[node as usize]))
                    .collect();
                (Region { nodes, entries, failed }, open)
            };
            stored += region.nodes.len();
            let levels = open.iter().map(|&node| self.flame.state.level(node)).collect();
            forks.push(Fork {
                task: task.part(region, open),
                arc: entry.0,
                head: entry.1,
                levels,
                effort,
            });
        }
        task.open.retain(|&node| std::mem::take(&mut self.waiting[node as usize]));
        self.flame.state.clear(&task.region);
        forks
    }

    /// The one of `entries` whose head may raise the most waiting nodes, and those, which wait no
    /// longer.
    fn most_shared(&mut self, task: &Task, entries: &[(Arc, Node)]) -> ((Arc, Node), Vec<Node>) {
        let top = self.top(&task.open, task.spent);
        let Flame { state, scratch: seen, search, .. } = &mut *self.flame;
        let waiting = task.open.iter().filter(|&&node| self.waiting[node as usize]).count();
        let mut best = (farthest(entries), Vec::new());
        for &entry in entries.iter().rev() {
            let enter = |node: Node| {
                state.level(node) < top && !std::mem::replace(&mut seen[node as usize], true)
            };
            let mut nodes = self.net.spread([entry.1].into_iter(), enter);
            search.work += 4 * nodes.len() as u64;
            nodes.iter().for_each(|&node| seen[node as usize] = false);
            nodes.retain(|&node| self.waiting[node as usize]);
            if nodes.len() > best.1.len() {
                best = (entry, nodes);
            }
            if 2 * best.1.len() > waiting {
                break;
            }
        }
        best.1.iter().for_each(|&node| self.waiting[node as usize] = false);
        best
    }

    /// The part of the region of `task` that `open` depends on.
    fn upstream(&mut self, task: &Task, open: &[Node]) -> Region {
        let top = self.top(&task.open, task.spent);
        let Flame { state, scratch: seen, search, .. } = &mut *self.flame;
        // Nodes at the top level cannot be cut off, and so serve as sources.
        let mut entries = Vec::new();
        let mut todo = open.to_vec();
        todo.iter().for_each(|&node| seen[node as usize] = true);
        while let Some(node) = todo.pop() {
            search.work += self.net.ins(node).len() as u64;
            for arc in self.net.ins(node) {
                let tail = self.net.tail[arc];
                if seen[tail as usize] || !state.is_live(arc, node) {
                } else if state.level(tail) >= top {
                    entries.push((arc as Arc, node));
                } else {
                    seen[tail as usize] = true;
                    todo.push(tail);
                }
            }
        }
        let failed = task.region.failed_into(self.net, |node| seen[node as usize]);
        let nodes = task
            .region
            .nodes
            .iter()
            .copied()
            .filter(|&node| std::mem::take(&mut seen[node as usize]))
            .collect();
        Region { nodes, entries, failed }
    }

    /// Cuts `region` down to the nodes with a path in it to `open`.
    fn keep_upstream(&mut self, region: &mut Region, open: &[Node]) {
        let unseen = &mut self.flame.scratch;
        region.nodes.iter().for_each(|&node| unseen[node as usize] = true);
        open.iter().for_each(|&node| unseen[node as usize] = false);
        let mut todo = open.to_vec();
        while let Some(node) = todo.pop() {
            let tails = self.net.tail[self.net.ins(node)].iter().copied();
            todo.extend(tails.filter(|&tail| std::mem::take(&mut unseen[tail as usize])));
        }
        region.entries.retain(|&(_, head)| !unseen[head as usize]);
        region.failed = region.failed_into(self.net, |node| !unseen[node as usize]);
        region.nodes.retain(|&node| !std::mem::take(&mut unseen[node as usize]));
    }
}

/// The arc of a cut that is farthest from its node, and so the likeliest to be shared.
fn farthest(entries: &[(Arc, Node)]) -> (Arc, Node) {
    *entries.last().expect("an open node has flow")
}

/// All of `nodes`, in an order that jumps about, so that nested cuts are split near their middle.
fn scattered(nodes: &[Node]) -> impl Iterator<Item = Node> {
    let bits = nodes.len().next_power_of_two().trailing_zeros();
    let places = (1..=1u64 << bits)
        .map(move |place| place.reverse_bits().checked_shr(64 - bits).unwrap_or(0));
    places.filter_map(|place| nodes.get(place as usize).copied())
}
