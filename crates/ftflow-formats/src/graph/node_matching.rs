//! Finding the nodes of a subgraph among those of its graph.

use ftflow::{Edge, Node};

use crate::error::{Error, Result};
use crate::graph::draft::Draft;
use crate::graph::named::NamedGraph;
use crate::text::message::quoted;

/// The graph's node for each node of `draft` that has an edge.
///
/// Tools that save a graph again often renumber its nodes and keep the names as labels, so all
/// nodes are matched by one rule: the first that fits every one of them.
pub(super) fn match_nodes(named: &NamedGraph, draft: &Draft) -> Result<Vec<Node>> {
    let (names, labels) = (&draft.details.names, draft.details.labels());
    let label = |node| labels?.filled(node);
    let mut used = vec![false; names.len()];
    draft.ends.as_flattened().iter().for_each(|&node| used[node as usize] = true);
    let by_id = |node| named.details.names.find(names.get(node));
    let by_id_and_label = |node| {
        let agrees = |ours| {
            label(node).is_none_or(|it| it == named.name(ours) || named.label(ours) == Some(it))
        };
        by_id(node).filter(|&ours| agrees(ours))
    };
    let rules: [&dyn Fn(Node) -> Option<Node>; 6] = [
        &by_id_and_label,
        &|node| named.labelled(label(node)?),
        &|node| named.details.names.find(label(node)?),
        &by_id,
        &|node| named.labelled(names.get(node)),
        &|node| named.by_id_or_label(names.get(node)),
    ];
    let apply = |rule: &dyn Fn(Node) -> Option<Node>| {
        (0..).zip(&used).map(|(node, &used)| if used { rule(node) } else { Some(0) }).collect()
    };
    rules.into_iter().find_map(apply).ok_or_else(|| {
        let unknown = |(edge, ends): (Edge, &[Node; 2])| {
            let [from, to] = ends.map(|node| names.get(node));
            let name = [from, to].into_iter().find(|name| named.by_id_or_label(name).is_none())?;
            let why = named.node(name).err()?;
            let (from, to) = (quoted(from), quoted(to));
            let message = format!("the edge from {from} to {to} is not in the graph: {why}");
            Some(draft.details.blame(edge, message))
        };
        let respelled = || Error::content("its names store accents otherwise than the graph's do");
        (0..).zip(&draft.ends).find_map(unknown).unwrap_or_else(respelled)
    })
}
