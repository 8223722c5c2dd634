//! Settles weak nodes a whole region at a time.
//!
//! A node is settled once it has its budget of paths. One that has fewer lies behind a small cut,
//! usually with many others. Two exact moves make progress for all of them together:
//!
//! - *Narrow* to the nodes behind the cut, whose arcs become the region's entries.
//! - *Branch* on an entry. Either it has failed, which spends some of every budget, or its head is
//!   reached and joins the sources.
//!
//! One flame per branch settles most nodes, and keeps an arc only where the arcs kept so far fall
//! short. So the same walk builds a preserver and checks one.

use crate::flame::{Flame, Level, Region};
use crate::network::{Arc, Network};
use crate::progress::Meter;
use crate::repair::Survey;
use crate::{Error, Node};

/// A region in which some nodes still need paths.
struct Task {
    region: Region,
    /// The nodes to settle.
    open: Vec<Node>,
    /// The units that have failed on the way here.
    spent: Level,
    /// If the task is a branch whose entry survived: the region in which it has failed instead,
    /// its capacity, and the levels that `open` had before.
    failed: Option<(Region, Level, Vec<Level>)>,
}

/// The branching walk.
pub(crate) struct Branching<'a, 'b> {
    pub net: &'a Network,
    pub flame: &'b mut Flame<'a>,
    pub survey: &'b Survey,
    /// By node: its place in breadth-first order.
    pub ranks: &'b [u32],
    pub meter: &'b Meter<'b>,
}

impl Branching<'_, '_> {
    /// Settles `open`, given the full flame of `region`. Returns the nodes that it gave up on,
    /// because branching would cost more than a flow for each.
    pub fn settle(&mut self, region: Region, open: Vec<Node>) -> Result<Vec<Node>, Error> {
        let (mut roots, mut unsettled) = (Vec::new(), Vec::new());
        let mut whole = Some(Task { region, open, spent: 0, failed: None });
        while let Some(mut task) = whole.take() {
            let count = task.open.len();
            self.split(&mut task, &mut roots);
            self.meter.advance(
                count - task.open.len() - roots.iter().map(|t| t.open.len()).sum::<usize>(),
            );
            for root in roots.drain(..) {
                let open = root.open.clone();
                if !self.walk(root)? {
                    unsettled.extend_from_slice(&open);
                }
                self.meter.advance(open.len());
            }
            if !task.open.is_empty() {
                self.grow(&task)?;
                whole = Some(task);
            }
        }
        Ok(unsettled)
    }

    /// Works through `root` and all the tasks it leads to, unless that takes too long.
    fn walk(&mut self, root: Task) -> Result<bool, Error> {
        let size: usize = root.region.nodes.iter().map(|&node| 1 + self.net.ins(node).len()).sum();
        let allowance = (size as u64).saturating_mul(2000 + 20 * root.open.len() as u64);
        let deadline = self.flame.search.work.saturating_add(allowance);
        let mut tasks = vec![root];
        while let Some(mut task) = tasks.pop() {
            self.meter.poll()?;
            if self.flame.search.work > deadline {
                return Ok(false);
            }
            self.grow(&task)?;
            if let Some((region, capacity, before)) = task.failed.take() {
                // The cut of a node that has not risen is where it was, and this task covers it.
                let risen = task
                    .open
                    .iter()
                    .zip(before)
                    .filter(|&(&node, before)| self.flame.state.level(node) > before);
                let spent = task.spent + capacity;
                let open = risen
                    .map(|(&node, _)| node)
                    .filter(|&node| self.survey.budget(node) > spent.into());
                let open: Vec<_> = open.collect();
                if !open.is_empty() && !region.entries.is_empty() {
                    tasks.push(Task { region, open, spent, failed: None });
                }
            }
            let place = tasks.len();
            self.split(&mut task, &mut tasks);
            if !task.open.is_empty() {
                tasks.insert(place, task);
            }
        }
        Ok(true)
    }

    fn grow(&mut self, task: &Task) -> Result<(), Error> {
        let survey = self.survey;
        let goal = |node: Node| {
            (survey.budget(node).min(Level::MAX.into()) as Level).saturating_sub(task.spent).max(1)
        };
        let top = task.open.iter().map(|&node| goal(node)).max().unwrap_or(1);
        self.flame.grow(&task.region, top, goal, self.meter.progress)
    }

    /// Whether `node` lacks paths in the flame at hand, and has an arc that it could do without.
    fn is_open(&self, node: Node, spent: Level) -> bool {
        let state = &self.flame.state;
        let level = state.level(node);
        level > 0
            && u64::from(level) + u64::from(spent) < self.survey.budget(node)
            && self.net.ins(node).any(|arc| !state.kept.has(arc) && state.is_live(arc, node))
    }

    /// Hands the open nodes of `task` to new tasks, each behind one cut, and clears the flame.
    /// Regions may overlap, so to bound memory it may leave some nodes open for another round.
    fn split(&mut self, task: &mut Task, tasks: &mut Vec<Task>) {
        task.open.retain(|&node| self.is_open(node, task.spent));
        let mut waiting = std::mem::take(&mut self.flame.waiting);
        task.open.iter().for_each(|&node| waiting[node as usize] = true);
        let size = task.region.nodes.len();
        let (mut debt, mut stored) = (0, 0);
        for node in scattered(&task.open) {
            if stored > 8 * size + 4096 {
                break;
            }
            if !waiting[node as usize] {
                continue;
            }
            self.flame.find_cut(node);
            let entries: Vec<_> =
                self.flame.search.cut().map(|carry| (carry.arc, carry.head)).collect();
            // The nodes behind a cut cost a pass over the region to list, which pays only once the
            // regions of single nodes have cost as much.
            debt += 16 * self.flame.search.seen().len();
            let mut nodes = match debt > size {
                true => {
                    debt = 0;
                    self.flame.behind(&task.region)
                }
                false => self.flame.search.seen().to_vec(),
            };
            let open: Vec<_> = nodes
                .iter()
                .copied()
                .filter(|&node| std::mem::take(&mut waiting[node as usize]))
                .collect();
            if nodes.len() > self.flame.search.seen().len() {
                self.keep_upstream(&mut nodes, &open);
            } else if !nodes.is_sorted_by_key(|&node| self.ranks[node as usize]) {
                nodes.sort_unstable_by_key(|&node| self.ranks[node as usize]);
            }
            stored += nodes.len();
            tasks.push(self.branch(Region { nodes, entries }, open, node, task.spent));
        }
        task.open.retain(|&node| std::mem::take(&mut waiting[node as usize]));
        self.flame.waiting = waiting;
        self.flame.clear(&task.region);
    }

    /// Cuts `nodes` down to those with a path among them to `open`.
    fn keep_upstream(&mut self, nodes: &mut Vec<Node>, open: &[Node]) {
        let Flame { state, scratch: unseen, .. } = &mut *self.flame;
        nodes.iter().for_each(|&node| unseen[node as usize] = true);
        open.iter().for_each(|&node| unseen[node as usize] = false);
        let mut todo = open.to_vec();
        while let Some(node) = todo.pop() {
            for arc in self.net.ins(node) {
                let tail = self.net.tail[arc];
                if unseen[tail as usize] && state.is_live(arc, node) {
                    unseen[tail as usize] = false;
                    todo.push(tail);
                }
            }
        }
        nodes.retain(|&node| !std::mem::take(&mut unseen[node as usize]));
    }

    /// The task in which one entry of the cut of `owner` survives, which raises its flow.
    fn branch(&self, region: Region, mut open: Vec<Node>, owner: Node, spent: Level) -> Task {
        let net = self.net;
        let entries = region.entries.iter().copied();
        let (arc, head) = entries
            .min_by_key(|&(_, head)| (head == owner, self.ranks[head as usize]))
            .expect("an open node has flow");
        let mut survived = Region {
            nodes: region.nodes.iter().copied().filter(|&node| node != head).collect(),
            entries: region.entries.iter().copied().filter(|entry| entry.1 != head).collect(),
        };
        let rank = |node: &Node| self.ranks[*node as usize];
        let outs = net.outs(head).map(|place| (net.out_arc[place], net.out_head[place]));
        survived.entries.extend(outs.filter(|&(arc, to): &(Arc, Node)| {
            survived.nodes.binary_search_by_key(&rank(&to), rank).is_ok()
                && self.flame.state.is_live(arc as usize, to)
        }));
        // As a source, the head rises past every level.
        open.sort_unstable_by_key(rank);
        let before = open.iter().map(|&node| self.flame.state.level(node)).collect();
        let mut failed = region;
        failed.entries.retain(|entry| entry.0 != arc);
        Task {
            region: survived,
            open,
            spent,
            failed: Some((failed, net.cap(arc as usize) as Level, before)),
        }
    }
}

/// All of `nodes`, in an order that jumps about, so that nested cuts are split near their middle.
fn scattered(nodes: &[Node]) -> impl Iterator<Item = Node> {
    let bits = nodes.len().next_power_of_two().trailing_zeros();
    let places = (1..=1u64 << bits)
        .map(move |place| place.reverse_bits().checked_shr(64 - bits).unwrap_or(0));
    places.filter_map(|place| nodes.get(place as usize).copied())
}
