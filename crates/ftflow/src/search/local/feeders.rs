//! Rules out small cuts without a search back to the sources.
//!
//! The cuts in question have the target on their far side. On their near side lies a whole path from
//! a source to a given node, the first *feeder*. Any flow from nodes of the near side crosses the
//! cut, so enough flow from the feeders to the target rules the cut out. That flow is short.
//!
//! If the flow falls short because the feeders are *enclosed* in a small set without a source, the
//! path enters that set somewhere. Each tail of an arc into the set gives a case, with that tail as
//! one more feeder. A few feeders have so many ways out that nothing encloses them.
//!
//! **Invariant.** For each such cut there is a case, done or to do, whose feeders all lie on its
//! path. Up to the last of them, that path avoids every set that was enclosed on the way to the case.
//!
//! Once a source is met, or the cases are too many, the case is *anchored*: the sources join its
//! feeders. Then whatever encloses them is a true cut, and the flow decides.

use crate::graph::{Arc, Node, first_visit};
use crate::promise::Model;
use crate::search::backward::{Ahead, SavedFlow, Search};
use crate::search::view::View;
use crate::support::{Error, tuning};

/// How a flow from the feeders has ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Enough,
    /// At a cut of that size with all the sources on its near side, unless the search gave up.
    Cut,
    Enclosed,
}

/// One thread's workspace for the cases.
pub(super) struct Feeders<'a> {
    model: &'a Model<'a>,
    ahead: Ahead,
    /// Those of the case at hand.
    pub nodes: Vec<Node>,
    is_anchored: bool,
    /// The flow of each case on the way to this one. More feeders only add to it.
    flows: Vec<SavedFlow>,
    /// How many cases come before this one on that way.
    depth: usize,
    /// The nodes that were enclosed on the way to this case.
    enclosed: Vec<Node>,
    /// The same by node.
    is_enclosed: Vec<bool>,
}

/// A case that is still to do.
struct Untried {
    feeder: Node,
    /// How many feeders and enclosed nodes the case had from which it came.
    mark: [usize; 2],
}

impl<'a> Feeders<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self {
            model,
            ahead: Ahead::new(&model.net),
            nodes: Vec::new(),
            is_anchored: false,
            flows: Vec::new(),
            depth: 0,
            enclosed: Vec::new(),
            is_enclosed: vec![false; model.net.node_count()],
        }
    }

    /// Calls `test` for one case after another, and returns whether it found a cut. The paths to
    /// `first` use only arcs that pass `is_live`.
    pub fn find_cut(
        &mut self,
        [first, target]: [Node; 2],
        is_live: impl Fn(Arc) -> bool,
        mut test: impl FnMut(&mut Self) -> Result<Ending, Error>,
    ) -> Result<bool, Error> {
        let model = self.model;
        let is_source = |&node: &Node| model.is_source[node as usize];
        let mut untried = vec![Untried { feeder: first, mark: [0, 0] }];
        let more = model.net.size() / tuning::SIZE_PER_FEEDER_CASE.count();
        for _ in 0..tuning::FEEDER_CASES.count() + more {
            let Some(case) = untried.pop() else { return Ok(false) };
            let mut ending = Ending::Enclosed;
            self.enter(&case);
            if !is_source(&case.feeder) {
                ending = test(self)?;
            }
            if ending == Ending::Enclosed
                && (is_source(&case.feeder) || self.ahead.seen().iter().any(is_source))
            {
                self.anchor();
                ending = test(self)?;
            }
            match ending {
                Ending::Enough => {}
                Ending::Cut => return Ok(true),
                Ending::Enclosed => self.branch(target, &is_live, &mut untried),
            }
        }
        if untried.is_empty() {
            return Ok(false);
        }
        self.enter(&Untried { feeder: first, mark: [0, 0] });
        self.anchor();
        Ok(test(self)? == Ending::Cut)
    }

    /// Adds flow from the feeders to the search, until it has `owed` and if possible `surplus` more.
    /// Each path takes all that it can, so `view` should cap the arcs.
    pub fn fill(
        &mut self,
        search: &mut Search,
        view: &impl View,
        owed: u64,
        surplus: u64,
    ) -> Ending {
        while search.value() < owed.saturating_add(surplus) {
            match search.find_from((&self.nodes, &mut self.ahead), view, |_| false) {
                Some(start) => search.push(view, start, u64::MAX - search.value()),
                None if self.ahead.has_run_out() && !self.is_anchored => return Ending::Enclosed,
                None if search.value() < owed => return Ending::Cut,
                None => break,
            };
        }
        Ending::Enough
    }

    /// As [`Feeders::fill`], for the view that all cases share. It goes on from the case before.
    pub fn fill_first(
        &mut self,
        search: &mut Search,
        view: &impl View,
        owed: u64,
        surplus: u64,
    ) -> Ending {
        if let Some(before) = self.flows.last().filter(|_| search.value() == 0) {
            search.restore(before, |_| u64::MAX);
        }
        let ending = self.fill(search, view, owed, surplus);
        self.flows.truncate(self.depth);
        let before = self.flows.last().map_or(0, |flow| flow.value);
        self.flows.push(search.save());
        // If the last feeder has added nothing to a surplus, more are unlikely to.
        if (owed..=before).contains(&search.value()) { Ending::Enough } else { ending }
    }

    fn enter(&mut self, &Untried { feeder, mark: [feeders, enclosed] }: &Untried) {
        self.nodes.truncate(feeders);
        self.flows.truncate(feeders);
        self.depth = feeders;
        self.nodes.push(feeder);
        self.enclosed.drain(enclosed..).for_each(|node| self.is_enclosed[node as usize] = false);
        self.is_anchored = false;
    }

    fn anchor(&mut self) {
        self.nodes.extend(&self.model.sources);
        self.is_anchored = true;
    }

    /// Lists a case for each way into the nodes that the last search has newly enclosed.
    fn branch(&mut self, target: Node, is_live: impl Fn(Arc) -> bool, untried: &mut Vec<Untried>) {
        let Self { model, ahead, nodes, enclosed, is_enclosed, .. } = self;
        let before = enclosed.len();
        let is_new = |&&node: &&Node| first_visit(is_enclosed, node);
        enclosed.extend(ahead.seen().iter().filter(is_new));
        let arcs = enclosed[before..].iter().flat_map(|&node| model.net.ins(node));
        let mut tails: Vec<_> =
            arcs.filter(|&arc| is_live(arc)).map(|it| model.net.tail(it)).collect();
        tails.retain(|&tail| tail != target && !is_enclosed[tail as usize]);
        tails.sort_unstable();
        tails.dedup();
        let mark = [nodes.len(), enclosed.len()];
        untried.extend(tails.into_iter().map(|feeder| Untried { feeder, mark }));
    }
}
