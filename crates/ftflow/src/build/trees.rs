//! Finds nodes that are fed by the leaves of trees, and need every arc although they have a choice.
//!
//! Follow each arc into a node backwards, through nodes with a single useful arc, until a *root*: a
//! node whose level reaches the budget. If all arcs lead to one, the ways form trees. For any one
//! way, failing the first arc of each branch off it cuts off all the others. If those are fewer than
//! the budget, they cannot cut off its root. So by the cut rule its arc is needed.
//!
//! Branching would find the same, but takes a case for every way. The paper's tight family has λ·2^k.

use crate::graph::Node;
use crate::promise::Model;
use crate::search::Survey;
use crate::support::{Sparse, tuning};

/// The workspace for that test. Only for networks without capacities.
pub(super) struct Trees<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    /// By node on a way: how many branches leave it, and the node before it unless it is a root.
    forks: Sparse<(u32, Option<Node>)>,
    /// By node met so far: the tail of its useful arc, if it has just one. Many ways lead to a hub,
    /// whose arcs are many and may be nearly all useless.
    only_tails: Sparse<Option<Node>>,
}

impl<'a> Trees<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey) -> Self {
        let nodes = model.net.node_count();
        Self { model, survey, forks: Sparse::new(nodes), only_tails: Sparse::new(nodes) }
    }

    /// Whether trees show that `node` needs every useful arc. No `level` may be too high.
    pub fn need_all(&mut self, node: Node, level: impl Fn(Node) -> u64) -> bool {
        let Self { model, survey, .. } = *self;
        let budget = survey.budget(node);
        let mut tails = survey.useful(model, node).map(|arc| model.net.tail(arc));
        self.forks.clear();
        if !tails.clone().all(|tail| self.add_way(tail, |node| level(node) >= budget)) {
            return false;
        }
        let forks = self.forks.keys().iter().filter_map(|&node| self.forks.get(node));
        let from_roots: u32 = forks.filter(|fork| fork.1.is_none()).map(|fork| fork.0).sum();
        tails.all(|tail| {
            let way = std::iter::successors(self.forks.get(tail), |fork| self.forks.get(fork.1?));
            let off_way: u32 = way.filter(|fork| fork.1.is_some()).map(|fork| fork.0 - 1).sum();
            u64::from(from_roots - 1 + off_way) < budget
        })
    }

    /// Adds a branch that leaves `node`, and the way to there. Returns `false` if there is no root
    /// close by.
    fn add_way(&mut self, mut node: Node, is_root: impl Fn(Node) -> bool) -> bool {
        for _ in 0..tuning::LONGEST_BRANCH.get() {
            if let Some((branches, before)) = self.forks.get(node) {
                self.forks.set(node, (branches + 1, before));
                return true;
            }
            if is_root(node) {
                self.forks.set(node, (1, None));
                return true;
            }
            let Some(tail) = self.only_tail(node) else { break };
            self.forks.set(node, (1, Some(tail)));
            node = tail;
        }
        false
    }

    fn only_tail(&mut self, node: Node) -> Option<Node> {
        self.only_tails.get(node).unwrap_or_else(|| {
            let mut useful = self.survey.useful(self.model, node);
            let only = useful.next().filter(|_| useful.next().is_none());
            let tail = only.map(|arc| self.model.net.tail(arc));
            self.only_tails.set(node, tail);
            tail
        })
    }
}
