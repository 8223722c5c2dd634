//! The workspace in which flames grow, one region at a time.

use super::choice::Preference;
use super::region::Region;
use super::scope::Scope;
use super::units::Flame;
use crate::graph::{Network, Node, Subgraph};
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
    /// fallen short of its goal.
    pub fn find_cut(&mut self, node: Node) {
        let Self { scope, search, flame, kept, .. } = self;
        let level = scope.level(node);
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
    }

    /// The nodes of `region` that its entries do not reach without passing those that the search
    /// saw. All lie behind the same cut.
    pub(super) fn behind_cut(&mut self, region: &Region) -> Vec<Node> {
        let Self { scope, search, marks: reached, .. } = self;
        let heads = region.entries.iter().map(|arc| arc.head);
        let before_cut = scope.net.spread(heads, |node| {
            !reached[node as usize]
                && scope.has(node)
                && !search.saw(node)
                && !std::mem::replace(&mut reached[node as usize], true)
        });
        search.work += tuning::WORK_PER_NODE.times(before_cut.len()) + region.nodes.len() as u64;
        let nodes = region.nodes.iter().copied();
        nodes.filter(|&node| !std::mem::take(&mut reached[node as usize])).collect()
    }
}
