//! The family that makes the paper's size bound tight.

use super::instance::{Instance, Kind, check_size};
use crate::graph::GraphBuilder;
use crate::promise::{Promise, check_flow};
use crate::support::Error;

/// The graph on `nodes` nodes whose only (λ, k) preserver is the whole graph.
///
/// The source feeds λ complete binary trees of height k, and each of their λ·2^k leaves points to
/// every remaining node. From 3·λ·2^k nodes on, that is at least λ·2^k·n/3 edges, so the paper's
/// upper bound is tight. Takes time linear in the result.
///
/// # Errors
/// [`Error::Invalid`] if `flow` is 0 or `nodes` leaves no node outside the trees, and
/// [`Error::TooLarge`] above 100 million edges.
///
/// ```
/// let tight = ftflow::instances::lower_bound(40, 2, 2)?;
/// assert_eq!(tight.graph.edge_count(), 2 * 7 + 8 * 25);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn lower_bound(nodes: u64, flow: u64, faults: u64) -> Result<Instance, Error> {
    const CURE: &str = "ask for fewer nodes, less flow or fewer faults";
    check_flow(flow)?;
    let leaves = u128::from(flow) << faults.min(62);
    let tree_nodes = 2 * leaves - u128::from(flow);
    check_size(tree_nodes + leaves, CURE)?;
    let sinks = u128::from(nodes).saturating_sub(1 + tree_nodes);
    if sinks == 0 {
        return Err(Error::Invalid(format!(
            "{nodes} nodes are too few: a flow of {flow} with {faults} faults needs at least {}",
            tree_nodes + 2
        )));
    }
    let edges = tree_nodes + leaves * sinks;
    check_size(edges, CURE)?;

    let kinds =
        Kind::lay_out([('b', (2 << faults) - 1, Some(flow as u32)), ('y', sinks as u32, None)]);
    let [trees, sinks] = kinds;
    let mut ends = Vec::with_capacity(edges as usize);
    for branch in 0..flow as u32 {
        for leaf in trees.grow_tree(branch, &mut ends) {
            ends.extend(sinks.nodes(0).map(|sink| [leaf, sink]));
        }
    }
    let graph = GraphBuilder::from_ends(ends).build()?;
    Ok(Instance { graph, promise: Promise::new(0).flow(flow).faults(faults), kinds: kinds.into() })
}
