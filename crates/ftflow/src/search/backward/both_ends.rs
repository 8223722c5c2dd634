//! Augmenting paths between two nodes, searched from both ends.
//!
//! With a single source, a backward search alone sees most of the graph before it finds that source,
//! or a small cut next to it. So a forward search takes turns with it. If either runs out, what it
//! has seen is one side of a minimum cut.
//!
//! Paths may also start at any source of the view, and end at any *sink*. If no cut below some flow
//! separates the start from those sources, or those sinks from the target, that changes nothing
//! about whether the start can send that flow to the target.

use super::search::{CANCELS, Search};
use crate::graph::{Arc, Network, Node};
use crate::search::view::View;
use crate::support::Sparse;

/// The step by which the forward search has reached a node.
#[derive(Clone, Copy)]
struct Step {
    from: Node,
    arc: Arc,
    /// Whether it goes against the arc, and takes its flow back.
    cancels: bool,
}

/// The forward search's workspace.
pub(crate) struct Ahead {
    /// The step to each node that it has seen, or `None` for a start.
    steps: Sparse<Option<Step>>,
    /// How many of those nodes it is done with.
    done: usize,
}

impl Ahead {
    pub fn new(net: &Network) -> Self {
        Self { steps: Sparse::new(net.node_count()), done: 0 }
    }

    /// The nodes that the last search saw, its starts first.
    pub fn seen(&self) -> &[Node] {
        self.steps.keys()
    }

    /// After a search that failed: whether the starts can send no more flow past the nodes seen.
    pub fn has_run_out(&self) -> bool {
        self.done == self.seen().len()
    }
}

/// A view in which all that the forward search has seen is a source.
struct Meeting<'a, V>(&'a V, &'a Ahead);

impl<V: View> View for Meeting<'_, V> {
    #[inline]
    fn capacity(&self, arc: Arc) -> u64 {
        self.0.capacity(arc)
    }
    #[inline]
    fn is_source(&self, node: Node) -> bool {
        self.1.steps.get(node).is_some() || self.0.is_source(node)
    }
    #[inline]
    fn arcs(&self, word: usize) -> u64 {
        self.0.arcs(word)
    }
}

impl Search<'_> {
    /// As [`Search::fill`], from `start` and from both ends. It leaves no cut to be read.
    pub fn fill_from(
        &mut self,
        (start, ahead): (Node, &mut Ahead),
        view: &impl View,
        is_sink: impl Fn(Node) -> bool,
        limit: u64,
    ) -> u64 {
        while self.value() < limit {
            let Some(source) = self.find_from((&[start], ahead), view, &is_sink) else { break };
            self.push(view, source, limit - self.value());
        }
        self.value()
    }

    /// As [`Search::find`], from any of `starts` and from both ends.
    pub fn find_from(
        &mut self,
        (starts, ahead): (&[Node], &mut Ahead),
        view: &impl View,
        is_sink: impl Fn(Node) -> bool,
    ) -> Option<Node> {
        self.begin();
        ahead.steps.clear();
        ahead.done = 0;
        starts.iter().for_each(|&start| ahead.steps.set(start, None));
        // How far the forward search is ahead in work.
        let mut lead = 0i64;
        while !self.gave_up() {
            let (&next, before) = (ahead.seen().get(ahead.done)?, self.work);
            let &node = self.todo.front()?;
            let met = if lead + self.net.heads(next).len() as i64 <= 0 {
                ahead.done += 1;
                let met = self.look_ahead(ahead, view, &is_sink, next);
                lead += (self.work - before) as i64;
                self.end = met.filter(|&met| !self.saw(met)).unwrap_or(self.end);
                met
            } else {
                self.todo.pop_front();
                let met = self.look_behind(&Meeting(view, ahead), node);
                lead -= (self.work - before) as i64;
                met
            };
            if let Some(node) = met {
                return Some(self.join(ahead, node));
            }
        }
        None
    }

    /// Visits all that `node` can send more flow to, and stops at the first that ends a path.
    fn look_ahead(
        &mut self,
        Ahead { steps, .. }: &mut Ahead,
        view: &impl View,
        is_sink: impl Fn(Node) -> bool,
        node: Node,
    ) -> Option<Node> {
        let net = self.net;
        self.work += 1 + net.heads(node).len() as u64;
        let is_present = |arc: Arc| view.arcs(arc.index() / 64) >> (arc.id % 64) & 1 != 0;
        let has_room = |&arc: &Arc| is_present(arc) && view.capacity(arc) > self.flow_on(arc);
        let onwards = net.outs(node).filter(has_room).map(|arc| (arc.head, arc, false));
        let carrying = net.ins_among(node, |word| self.carrying.word(word));
        for (next, arc, cancels) in onwards.chain(carrying.map(|arc| (net.tail(arc), arc, true))) {
            if steps.get(next).is_none() {
                steps.set(next, Some(Step { from: node, arc, cancels }));
                if self.saw(next) || is_sink(next) {
                    return Some(next);
                }
            }
        }
        None
    }

    /// Puts the forward search's way to `node` before the backward one's, and returns its start.
    fn join(&mut self, Ahead { steps, .. }: &Ahead, mut node: Node) -> Node {
        while let Some(Step { from, arc, cancels }) = steps.get(node).flatten() {
            let (next, via) = match self.carry_of(arc).filter(|_| cancels) {
                Some(place) => (node | CANCELS, place as u32),
                None => (node, arc.id),
            };
            self.visit(from, next, via, false);
            node = from;
        }
        node
    }
}
