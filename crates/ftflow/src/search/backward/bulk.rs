//! Finishes a flow of very many long paths by push-relabel, which moves them together.
//!
//! It runs on a copy of all that can still send flow to the target, with the sources as one node. So
//! it adds just what augmenting paths could.

use super::search::Search;
use crate::graph::{Arc, NONE};
use crate::search::flow::most_flow;
use crate::search::view::View;
use crate::support::{Error, Progress, tuning};

/// An arc of the copy.
struct Copied {
    ends: [u32; 2],
    room: u64,
    arc: Arc,
    /// Whether it goes against `arc`, and takes its flow back.
    cancels: bool,
}

impl Search<'_> {
    /// Raises the flow to `limit` or the most there is, unless the network is too large to copy.
    #[cold]
    pub(super) fn fill_in_bulk(
        &mut self,
        view: &impl View,
        limit: u64,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let (net, source) = (self.net, self.net.node_count() as u32);
        if net.arc_count() >= (NONE / 4) as usize {
            return Ok(());
        }
        let mut copy = Vec::new();
        self.begin();
        while let Some(node) = self.todo.pop_front() {
            let ins = net.ins_among(node, |word| view.arcs(word)).map(|arc| (arc, false));
            for (arc, cancels) in ins.chain(net.outs(node).map(|arc| (arc, true))) {
                let (from, room) = match cancels {
                    true => (arc.head, self.flow_on(arc)),
                    false => (net.tail(arc), view.capacity(arc).saturating_sub(self.flow_on(arc))),
                };
                if room == 0 || from == self.target() {
                    continue;
                }
                let is_source = view.is_source(from);
                if !is_source && !self.saw(from) {
                    self.visit(from, 0, 0, false);
                }
                let ends = [if is_source { source } else { from }, node];
                copy.push(Copied { ends, room, arc, cancels });
            }
        }
        self.work += tuning::SCANS_BEFORE_PUSH_RELABEL.times(net.node_count() + copy.len());
        let arcs = copy.iter().map(|it| (it.ends, [it.room, 0]));
        let task = ([source, self.target()], (limit - self.value).into());
        let (value, flows) = most_flow(net.node_count() + 1, arcs, task, progress)?;
        for (Copied { arc, cancels, .. }, flow) in copy.into_iter().zip(flows) {
            if cancels {
                self.take(arc, flow);
            } else if flow > 0 {
                self.add_flow(net.tail(arc), arc, flow);
            }
        }
        self.value += value as u64;
        Ok(())
    }
}
