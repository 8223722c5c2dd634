//! A minimum cut for each weak node, shared by as many nodes as have it.
//!
//! Nodes of a higher level lie before every minimum cut of a node, so a search for one may stop at
//! them. The cut nearest to them has the most nodes behind it, and is a minimum cut of all
//! those of the same level. So a node of that level that already has a cut lies before the cut too.

use super::tree::Tree;
use crate::graph::{Arc, BACKWARD, Network, Node, first_visit};
use crate::promise::Disjoint;
use crate::search::flow::{Residual, Terminals, Workspace};
use crate::support::{Error, Progress, poll};

/// Calls `found` with cuts and the `exposed` nodes that they are minimum cuts of, each node once.
/// The level of an exposed node must be its whole flow, and that of a source higher.
pub(super) fn find(
    net: &Network,
    sources: &[Node],
    levels: &[u64],
    exposed: impl Fn(Node) -> bool,
    mut found: impl FnMut(&[Arc], &[Node]),
    progress: &dyn Progress,
) -> Result<(), Error> {
    let tree = Tree::new(net, sources);
    let mut has_cut = vec![false; net.node_count()];
    sources.iter().for_each(|&source| has_cut[source as usize] = true);
    let mut doubted = vec![false; net.node_count()];
    let mut space = Workspace::default();
    progress.stage(
        "finding weak cuts",
        tree.order.iter().filter(|&&node| exposed(node)).count() as u64,
    );
    for &target in &tree.order {
        if has_cut[target as usize] || !exposed(target) {
            continue;
        }
        poll(progress)?;
        let level = levels[target as usize];
        let is_anchor =
            |node: Node| (levels[node as usize], has_cut[node as usize]) > (level, false);
        let mut residual = Residual::new(net, Disjoint::Edges, &mut space);
        let terminals = Terminals { sources, target, anchored: Some(BACKWARD), is_anchor };
        residual.maximize(&terminals, level.into(), progress)?;
        let cut = residual.cut_behind_anchors(target, is_anchor);
        let mut cut: Vec<Arc> =
            cut.iter().map(|it| Arc { id: it.edge, head: it.ends[1] }).collect();
        cut.sort_unstable();
        let mut nodes = cut_off(net, &tree, &cut, is_anchor, &mut doubted);
        nodes.retain(|&node| levels[node as usize] == level);
        nodes.iter().for_each(|&node| has_cut[node as usize] = true);
        nodes.retain(|&node| exposed(node));
        found(&cut, &nodes);
        progress.advance(nodes.len() as u64);
    }
    Ok(())
}

/// The nodes that the sources no longer reach without `cut`, which is sorted.
/// Only those below it in the tree are in doubt. `doubted` is all `false`, before and after.
fn cut_off(
    net: &Network,
    tree: &Tree,
    cut: &[Arc],
    is_anchor: impl Fn(Node) -> bool,
    doubted: &mut [bool],
) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut stack: Vec<Node> = cut.iter().map(|arc| arc.head).collect();
    while let Some(node) = stack.pop() {
        if !is_anchor(node) && first_visit(doubted, node) {
            nodes.push(node);
            stack.extend(tree.children(node));
        }
    }
    let is_cut = |arc: Arc| cut.binary_search(&arc).is_ok();
    for &node in &nodes {
        let feeds = |arc| !doubted[net.tail(arc) as usize] && !is_cut(arc);
        if !doubted[node as usize] || !net.ins(node).any(feeds) {
            continue;
        }
        doubted[node as usize] = false;
        stack.push(node);
        while let Some(fed) = stack.pop() {
            for arc in net.outs(fed) {
                if doubted[arc.head as usize] && !is_cut(arc) {
                    doubted[arc.head as usize] = false;
                    stack.push(arc.head);
                }
            }
        }
    }
    nodes.retain(|&node| std::mem::take(&mut doubted[node as usize]));
    nodes
}
