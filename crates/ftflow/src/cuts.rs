//! The cut rule, for one arc.
//!
//! A subgraph can do without the arc (u, v) unless some cut smaller than the budget of v separates
//! v from the sources and leaves u reachable. It is enough to try the important cuts, which are
//! found by branching on the arcs of farthest minimum cuts (Marx, 2006).

use crate::model::Model;
use crate::network::Arc;
use crate::progress::Meter;
use crate::search::{Search, view, within};
use crate::subgraph::Subgraph;
use crate::{Error, Fault, Node};

/// One thread's workspace for the cut rule.
pub(crate) struct Cuts<'a> {
    model: &'a Model<'a>,
    depths: &'a [u32],
    pub search: Search<'a>,
    /// A second search, so that asking whether u is reachable leaves the flow alone.
    probe: Search<'a>,
    /// The nodes that count as sources in the branch at hand.
    joined: Trail,
    /// The arcs that are missing in the branch at hand.
    deleted: Trail,
}

impl<'a> Cuts<'a> {
    pub fn new(model: &'a Model<'a>, depths: &'a [u32]) -> Self {
        let net = &*model.net;
        Self {
            model,
            depths,
            search: Search::new(net),
            probe: Search::new(net),
            joined: Trail { has: model.is_source.clone(), added: Vec::new() },
            deleted: Trail { has: vec![false; net.arc_count()], added: Vec::new() },
        }
    }

    /// A cut that shows that `kept` needs `arc`, whether or not it has it. `None` if there is no
    /// such cut, or if the search gave up. The work is exponential in k but not in λ.
    pub fn find(
        &mut self,
        kept: &Subgraph,
        (arc, head): (usize, Node),
        budget: u64,
        meter: &Meter,
    ) -> Result<Option<Vec<Arc>>, Error> {
        let net = &*self.model.net;
        let tail = net.tail[arc];
        self.joined.rewind(0);
        self.deleted.rewind(0);
        self.deleted.add(arc as Arc);
        let own = kept.ins(head).filter(|&other| other != arc);
        let inflow = net.total(own.clone());
        self.search.start(head);
        if inflow < budget {
            self.search.find(&view(|_, _| 0, |_| false));
            if self.reaches(kept, tail) {
                return Ok(Some(own.map(|other| other as Arc).collect()));
            }
        }
        // No cut that counts has u on its far side.
        self.joined.add(tail);
        let mut left = budget;
        let mut choices = Vec::new();
        for round in 1u64.. {
            if round % 64 == 0 {
                meter.poll()?;
            }
            let Self { joined, deleted, search, .. } = self;
            let capacity = |arc: usize, _| if !deleted.has[arc] { net.cap(arc) } else { 0 };
            let is_short = search.fill(
                &within(&kept.bits, self.depths, view(capacity, |node| joined.has[node as usize])),
                left,
            ) < left;
            if search.gave_up() {
                break;
            }
            if is_short {
                if self.reaches(kept, tail) {
                    let cut = self.search.cut().map(|carry| carry.arc);
                    return Ok(Some(cut.chain(self.deleted.added[1..].iter().copied()).collect()));
                }
                // The important cuts all lie beyond this one.
                self.search.cut().for_each(|carry| self.joined.add(carry.tail));
                if let Some(carry) = self.search.cut().find(|carry| carry.head != head) {
                    let left = left - net.cap(carry.arc as usize);
                    choices.push((
                        carry.arc,
                        left,
                        self.joined.added.len(),
                        self.deleted.added.len(),
                    ));
                    self.joined.add(carry.head);
                    continue;
                }
            }
            let Some((arc, rest, joined, deleted)) = choices.pop() else { break };
            self.joined.rewind(joined);
            self.deleted.rewind(deleted);
            self.deleted.add(arc);
            left = rest;
            self.search.start(head);
        }
        Ok(None)
    }

    /// Whether the sources reach `node` without passing what the search saw last.
    fn reaches(&mut self, kept: &Subgraph, node: Node) -> bool {
        let Self { model, search, probe, deleted, .. } = self;
        let is_source = |node: Node| model.is_source[node as usize];
        let open = |arc: usize, _| u64::from(!deleted.has[arc] && !search.saw(model.net.tail[arc]));
        (probe.work, probe.deadline) = (search.work, search.deadline);
        probe.start(node);
        let reached = is_source(node)
            || probe.find(&within(&kept.bits, self.depths, view(open, is_source))).is_some();
        search.work = probe.work;
        reached
    }

    /// At most k faults under which `head` gets less in `kept` than with `arc` too, given the cut
    /// that [`Cuts::find`] returned and the `flow` that `head` is promised without faults.
    ///
    /// Not just any k arcs of the cut will do. A path to u extends to `flow` disjoint paths that end
    /// in the cut or at u; what those leave unused of the cut is what must fail.
    pub fn faults(
        &mut self,
        kept: &Subgraph,
        (arc, head): (usize, Node),
        cut: &[Arc],
        flow: u64,
    ) -> Vec<Fault> {
        let Self { model, search, probe, deleted, .. } = self;
        let net = &*model.net;
        let is_source = |node: Node| model.is_source[node as usize];
        let capacity = |other: usize, _| if other == arc { 0 } else { kept.capacity(other) };
        (search.deadline, probe.deadline) = (u64::MAX, u64::MAX);
        search.start(head);
        if search.fill(&view(capacity, is_source), flow) < flow {
            return Vec::new();
        }
        // Push the cut as far out as it goes, so that all its arcs have disjoint paths onwards.
        deleted.rewind(0);
        cut.iter().for_each(|&arc| deleted.add(arc));
        let mut near = model.is_source.clone();
        let mut todo = model.sources.clone();
        while let Some(node) = todo.pop() {
            for place in net.outs(node) {
                let (other, to) = (net.out_arc[place] as usize, net.out_head[place]);
                if capacity(other, to) > 0
                    && !deleted.has[other]
                    && !std::mem::replace(&mut near[to as usize], true)
                {
                    todo.push(to);
                }
            }
        }
        search.start(head);
        search.fill(&view(capacity, |node| near[node as usize]), u64::MAX);
        let crossing = |other: usize, to: Node, inwards: bool| match (
            search.saw(net.tail[other]),
            search.saw(to),
        ) {
            _ if other == arc => 1,
            (true, false) => 0,
            (false, true) if !inwards => 0,
            _ => kept.capacity(other),
        };
        probe.start(head);
        probe.fill(&view(|other, to| crossing(other, to, false), is_source), 1);
        probe.fill(&view(|other, to| crossing(other, to, true), is_source), flow);
        let unused = search
            .cut()
            .map(|carry| (carry.arc as usize, carry.amount - probe.flow_on(carry.arc as usize)));
        unused.filter(|&(_, units)| units > 0).map(|(arc, units)| model.fault(arc, units)).collect()
    }
}

/// A set of nodes or arcs whose additions can be taken back, last first.
struct Trail {
    has: Vec<bool>,
    added: Vec<u32>,
}

impl Trail {
    fn add(&mut self, item: u32) {
        if !std::mem::replace(&mut self.has[item as usize], true) {
            self.added.push(item);
        }
    }

    fn rewind(&mut self, len: usize) {
        self.added.drain(len..).for_each(|item| self.has[item as usize] = false);
    }
}
