//! The workspace in which flames grow, one region at a time.

use super::choice::Preference;
use super::region::Region;
use super::scope::Scope;
use super::units::Flame;
use crate::graph::{Network, Node, Subgraph, first_visit};
use crate::search::backward::Search;
use crate::search::view::view;
use crate::support::tuning;

/// Grows one flame after another, and collects their arcs.
pub(crate) struct Grower<'a> {
    pub scope: Scope<'a>,
    /// Flames use these arcs where they can, and add to them where they must.
    pub kept: Subgraph<'a>,
    pub search: Search<'a>,
    /// By node, for any caller's use; all false between calls.
    pub marks: Vec<bool>,
    pub(super) flame: Flame,
    pub(super) preference: Preference<'a>,
}

impl<'a> Grower<'a> {
    pub fn new(net: &'a Network, kept: Subgraph<'a>, preference: Preference<'a>) -> Self {
        Self {
            scope: Scope::new(net),
            kept,
            search: Search::new(net),
            marks: vec![false; net.node_count()],
            flame: Flame::new(net),
            preference,
        }
    }

    /// Forgets the flame and the levels in `region`, but not the arcs that were kept.
    pub fn clear(&mut self, region: &Region) {
        let Self { scope, flame, .. } = self;
        let net = scope.net;
        if region.nodes.len() > net.node_count() / tuning::WIPE_SHARE.count() {
            scope.clear(0..net.node_count(), 0..net.arc_count());
            flame.clear(0..net.arc_count());
        } else {
            for &node in &region.nodes {
                scope.clear(node as usize..node as usize + 1, net.in_positions(node));
                flame.clear(net.in_positions(node));
            }
        }
    }

    /// Makes the search see exactly the far side of the farthest minimum cut of `node`, which has
    /// fallen short of its goal. Returns the work.
    pub fn find_cut(&mut self, node: Node) -> u64 {
        let Self { scope, search, flame, kept, .. } = self;
        let (level, before) = (scope.level(node), search.work);
        search.start(node);
        // The flame is the quickest way to the paths, but a node that was routed directly has none.
        match scope.net.ins(node).any(|arc| flame.taken(arc) > 0) {
            true => search.fill(&flame.view(scope, level + 1), level),
            false => search.fill(&scope.view(kept, level + 1), level),
        };
        let whole = view(|arc| scope.capacity(arc), |node| scope.level(node) > level);
        assert!(
            search.find(&whole).is_none(),
            "a node has more flow than its level: this is a bug"
        );
        search.work - before
    }

    /// Whether a live arc into `node` is not kept.
    pub fn may_add(&self, node: Node) -> bool {
        self.scope.net.ins(node).any(|arc| !self.kept.has(arc) && self.scope.is_live(arc))
    }

    /// Nodes of `region` behind the cut of the search that has just failed: at least those that it saw.
    ///
    /// Many more may share that cut. Listing them costs a pass over the region, so it waits until
    /// the `failed_work` since the last list is as much.
    pub fn known_behind_cut(&mut self, region: &Region, failed_work: &mut u64) -> Vec<Node> {
        if *failed_work <= tuning::FAILED_WORK_PER_NODE.times(region.nodes.len()) {
            return self.search.seen().to_vec();
        }
        *failed_work = 0;
        self.behind_cut(region)
    }

    /// The nodes of `region` that its entries do not reach without passing those that the search
    /// saw. All lie behind the same cut.
    pub fn behind_cut(&mut self, region: &Region) -> Vec<Node> {
        let Self { scope, search, marks: reached, .. } = self;
        let heads = region.entries.iter().map(|arc| arc.head);
        let before_cut = scope.net.spread(heads, |node| {
            scope.has(node) && !search.saw(node) && first_visit(reached, node)
        });
        search.work += tuning::WORK_PER_NODE.times(before_cut.len()) + region.nodes.len() as u64;
        let nodes = region.nodes.iter().copied();
        nodes.filter(|&node| !std::mem::take(&mut reached[node as usize])).collect()
    }
}
