//! Cutting a region down to what its open nodes depend on.
//!
//! A node's flow uses only nodes with a path to it, so all others may go. The nodes of a region
//! stay in breadth-first order throughout.

use crate::graph::{Arc, Network, Node};
use crate::search::flame::{Grower, Level, Region};

/// Whether `nodes`, a part of the order that guides `grower`, include `node`.
pub(super) fn includes(grower: &Grower, nodes: &[Node], node: Node) -> bool {
    let place = |&node: &Node| grower.scope.guide.height(node);
    nodes.binary_search_by_key(&place(&node), place).is_ok()
}

/// `region` once `node` has joined the sources.
pub(super) fn joined(net: &Network, grower: &Grower, region: &Region, node: Node) -> Region {
    let nodes: Vec<_> = region.nodes.iter().copied().filter(|&other| other != node).collect();
    let outs = net.outs(node).filter(|arc| {
        includes(grower, &nodes, arc.head)
            && !region.failed.contains(arc)
            && grower.scope.is_useful(node, arc.head)
    });
    let entries =
        region.entries.iter().copied().filter(|arc| arc.head != node).chain(outs).collect();
    Region { nodes, entries, failed: region.failed_into(|head| head != node) }
}

/// The part of `region`, whose flame is at hand, that `open` depends on. Nodes at the `top` level
/// cannot be cut off, and so act as sources.
pub(super) fn upstream_in_flame(
    net: &Network,
    grower: &mut Grower,
    region: &Region,
    open: &[Node],
    top: Level,
) -> Region {
    let Grower { scope, marks, search, .. } = grower;
    let mut entries = Vec::new();
    let follows = |arc: Arc| {
        let is_live = scope.is_live(arc);
        let is_entry = is_live && scope.level(net.tail(arc)) >= top;
        entries.extend(is_entry.then_some(arc));
        is_live && !is_entry
    };
    search.work += mark_upstream(net, marks, open, follows);
    take_marked(marks, region, entries)
}

/// The part of `region` with a path in it to `open`. `inside` is by node, and all false before and
/// after, as `marks` is.
pub(super) fn upstream(
    net: &Network,
    [marks, inside]: [&mut [bool]; 2],
    region: &Region,
    open: &[Node],
) -> Region {
    region.nodes.iter().for_each(|&node| inside[node as usize] = true);
    mark_upstream(net, marks, open, |arc| inside[net.tail(arc) as usize]);
    region.nodes.iter().for_each(|&node| inside[node as usize] = false);
    let entries = region.entries.iter().copied().filter(|arc| marks[arc.head as usize]).collect();
    take_marked(marks, region, entries)
}

/// Marks `open`, and the tail of each arc into a marked node that it `follows`. Returns the work.
fn mark_upstream(
    net: &Network,
    marks: &mut [bool],
    open: &[Node],
    mut follows: impl FnMut(Arc) -> bool,
) -> u64 {
    let (mut todo, mut work) = (open.to_vec(), 0);
    todo.iter().for_each(|&node| marks[node as usize] = true);
    while let Some(node) = todo.pop() {
        work += net.ins(node).len() as u64;
        for arc in net.ins(node) {
            let tail = net.tail(arc);
            if !marks[tail as usize] && follows(arc) {
                marks[tail as usize] = true;
                todo.push(tail);
            }
        }
    }
    work
}

/// The marked part of `region`, with these entries. Clears the marks.
fn take_marked(marks: &mut [bool], region: &Region, entries: Vec<Arc>) -> Region {
    let failed = region.failed_into(|node| marks[node as usize]);
    let nodes = region.nodes.iter().copied();
    let nodes = nodes.filter(|&node| std::mem::take(&mut marks[node as usize])).collect();
    Region { nodes, entries, failed }
}
