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
}

impl<'a> Trees<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey) -> Self {
        Self { model, survey, forks: Sparse::new(model.net.node_count()) }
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
        let Self { model, survey, forks } = self;
        for _ in 0..tuning::LONGEST_BRANCH.get() {
            if let Some((branches, before)) = forks.get(node) {
                forks.set(node, (branches + 1, before));
                return true;
            }
            if is_root(node) {
                forks.set(node, (1, None));
                return true;
            }
            let mut useful = survey.useful(model, node);
            let (Some(only), None) = (useful.next(), useful.next()) else { break };
            forks.set(node, (1, Some(model.net.tail(only))));
            node = model.net.tail(only);
        }
        false
    }
}
