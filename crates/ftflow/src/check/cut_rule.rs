//! The cut rule, for unit faults when every node is a target.
//!
//! **The rule.** A subgraph can do without the arc (u, v) unless some cut smaller than the budget of
//! v separates v from the sources and leaves u reachable. With such a cut, fail all of it but what
//! v's other paths need: the arc would bring one more. Without one, whatever could pass the arc
//! finds another way to v, and from there to any target.
//!
//! **The search.** It is enough to try the *important* cuts, those that no cut of the same size or
//! less beats in what it leaves reachable (Marx, 2006). All lie beyond the farthest minimum cut. So
//! take an arc of that cut: either it is in the important cut, and is deleted, or its head joins the
//! sources. Each case brings flow and budget closer, so the work is exponential in k but not in λ.

use super::judge::Judge;
use crate::graph::{Arc, ArcSet, NONE, Node, Subgraph, first_visit};
use crate::promise::{Fault, Model};
use crate::search::{Guide, Scenario, Search, Survey, view, within};
use crate::support::{Error, Meter, tuning};

/// One thread's workspace for the cut rule. The budgets of its survey must be those of the subgraphs
/// that it rules on, with the edge in question.
pub(crate) struct CutRule<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    guide: &'a Guide,
    search: Search<'a>,
    /// A second search, so that asking whether u is reachable leaves the flow alone.
    probe: Search<'a>,
    case: Case,
}

/// The sources and the missing arcs of the case at hand. Additions can be taken back, last first.
struct Case {
    is_source: Vec<bool>,
    joined: Vec<Node>,
    is_deleted: ArcSet,
    deleted: Vec<Arc>,
}

impl Case {
    fn join(&mut self, node: Node) {
        if first_visit(&mut self.is_source, node) {
            self.joined.push(node);
        }
    }

    fn delete(&mut self, arc: Arc) {
        self.is_deleted.insert(arc);
        self.deleted.push(arc);
    }

    fn mark(&self) -> [usize; 2] {
        [self.joined.len(), self.deleted.len()]
    }

    fn rewind(&mut self, [joined, deleted]: [usize; 2]) {
        self.joined.drain(joined..).for_each(|node| self.is_source[node as usize] = false);
        self.deleted.drain(deleted..).for_each(|arc| self.is_deleted.remove(arc));
    }
}

impl Judge for CutRule<'_> {
    fn find(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Scenario>, Error> {
        let found = self.cut_for_edge(kept, arc, meter)?;
        let scenario = |(arc, cut): (Arc, Vec<Arc>)| Scenario {
            source: None,
            target: arc.head,
            failed: self.faults(kept, arc, &cut),
        };
        Ok(found.map(scenario))
    }

    fn is_needed(&mut self, kept: &Subgraph, arc: Arc, meter: &Meter) -> Result<bool, Error> {
        Ok(self.cut_for_edge(kept, arc, meter)?.is_some())
    }

    fn allow(&mut self, work: u64) {
        self.search.allow(work);
        self.probe.allow(work);
    }

    fn gave_up(&self) -> bool {
        self.search.gave_up()
    }

    fn work(&self) -> u64 {
        self.search.work
    }
}

impl<'a> CutRule<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey, guide: &'a Guide) -> Self {
        let net = &*model.net;
        let case = Case {
            is_source: model.is_source.clone(),
            joined: Vec::new(),
            is_deleted: ArcSet::new(net.arc_count()),
            deleted: Vec::new(),
        };
        Self { model, survey, guide, search: Search::new(net), probe: Search::new(net), case }
    }

    /// An arc of this edge that `kept` needs, and the cut that shows it.
    fn cut_for_edge(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<(Arc, Vec<Arc>)>, Error> {
        let Self { model, survey, .. } = *self;
        for arc in model.both_ways(arc).filter(|&arc| survey.is_useful(model, arc)) {
            if let Some(cut) = self.cut_for_arc(kept, arc, meter)? {
                return Ok(Some((arc, cut)));
            }
        }
        Ok(None)
    }

    /// A cut that breaks the rule without `arc`. `None` if there is none, or if the search gave up.
    fn cut_for_arc(
        &mut self,
        kept: &Subgraph,
        arc: Arc,
        meter: &Meter,
    ) -> Result<Option<Vec<Arc>>, Error> {
        let net = &*self.model.net;
        let (tail, head) = (net.tail(arc), arc.head);
        let mut left = self.survey.budget(head);
        self.case.rewind([0, 0]);
        self.case.delete(arc);
        self.search.start(head);
        let others = kept.ins(head).filter(|&other| other != arc);
        if net.total(others.clone()) < left {
            // A search of nothing sees the head alone.
            self.search.find(&view(|_| 0, |_| false));
            if self.reaches(kept, tail) {
                return Ok(Some(others.collect()));
            }
        }
        // No cut that counts has u on its far side.
        self.case.join(tail);
        // The cases still to try: an arc to delete, the budget then left, and the mark and the flow
        // to go back to.
        let mut untried = Vec::new();
        for round in 1u64.. {
            if round.is_multiple_of(tuning::CUTS_PER_POLL.get()) {
                meter.poll()?;
            }
            let Self { case, search, guide, .. } = self;
            let capacity = |arc| if case.is_deleted.has(arc) { 0 } else { net.capacity(arc) };
            let rest = view(capacity, |node| case.is_source[node as usize]);
            let is_short = search.fill(&within(kept.set(), guide, rest), left) < left;
            if search.gave_up() {
                break;
            }
            if is_short {
                if self.reaches(kept, tail) {
                    let cut = self.search.cut().map(|carry| carry.arc);
                    return Ok(Some(cut.chain(self.case.deleted[1..].iter().copied()).collect()));
                }
                self.search.cut().for_each(|carry| self.case.join(carry.tail));
                if let Some(carry) = self.search.cut().find(|carry| carry.arc.head != head) {
                    let rest = left - net.capacity(carry.arc);
                    untried.push((carry.arc, rest, self.case.mark(), self.search.save()));
                    self.case.join(carry.arc.head);
                    continue;
                }
            }
            let Some((deleted, rest, mark, flow)) = untried.pop() else { break };
            self.case.rewind(mark);
            self.case.delete(deleted);
            left = rest;
            self.search.restore(&flow, |arc| if arc == deleted { 0 } else { u64::MAX });
        }
        Ok(None)
    }

    /// Whether the sources reach `node` without passing what the search saw last.
    fn reaches(&mut self, kept: &Subgraph, node: Node) -> bool {
        let Self { model, search, probe, case, guide, .. } = self;
        let is_source = |node: Node| model.is_source[node as usize];
        let is_open = |arc| !case.is_deleted.has(arc) && !search.saw(model.net.tail(arc));
        let before = probe.work;
        probe.allow(search.allowance());
        probe.start(node);
        let open = within(kept.set(), guide, view(|arc| is_open(arc).into(), is_source));
        let reached = is_source(node) || probe.find(&open).is_some();
        drop(open);
        search.work += probe.work - before;
        reached
    }

    /// At most k faults under which the head of `arc` gets less in `kept` than with `arc` too, given
    /// a `cut` that breaks the rule.
    ///
    /// Not just any k arcs of the cut will do. A path to u extends to as many disjoint paths as the
    /// head is promised, which end in the cut or at u. What those leave unused of the cut must fail.
    fn faults(&mut self, kept: &Subgraph, arc: Arc, cut: &[Arc]) -> Vec<Fault> {
        let Self { model, survey, search, probe, case, .. } = self;
        let (net, flow) = (&*model.net, survey.flows[arc.head as usize]);
        let is_source = |node: Node| model.is_source[node as usize];
        let capacity = |other: Arc| if other == arc { 0 } else { kept.capacity(other) };
        search.start(arc.head);
        if search.fill(&view(capacity, is_source), flow) < flow {
            return Vec::new();
        }
        // Push the cut as far out as it goes, so that all its arcs have disjoint paths onwards.
        case.rewind([0, 0]);
        cut.iter().for_each(|&arc| case.delete(arc));
        let depths = net.depths(&model.sources, |it| capacity(it) > 0 && !case.is_deleted.has(it));
        search.start(arc.head);
        search.fill(&view(capacity, |node| depths[node as usize] != NONE), u64::MAX);
        let crossing = |other: Arc, may_enter: bool| match (
            search.saw(net.tail(other)),
            search.saw(other.head),
        ) {
            _ if other == arc => 1,
            (true, false) => 0,
            (false, true) if !may_enter => 0,
            _ => kept.capacity(other),
        };
        probe.start(arc.head);
        probe.fill(&view(|other| crossing(other, false), is_source), 1);
        probe.fill(&view(|other| crossing(other, true), is_source), flow);
        let unused = search.cut().map(|carry| (carry.arc, carry.amount - probe.flow_on(carry.arc)));
        unused.filter(|&(_, units)| units > 0).map(|(arc, units)| model.fault(arc, units)).collect()
    }
}
