//! Drops edges that a preserver can do without.

use rayon::prelude::*;

use super::bound::{Needs, weight};
use crate::judge::{Judge, Ruling};
use crate::model::Model;
use crate::network::NONE;
use crate::pool::Pool;
use crate::progress::Meter;
use crate::repair::Survey;
use crate::step::Step;
use crate::subgraph::{Subgraph, Twins};
use crate::{Error, Node, Progress};

/// Trims preservers of one model. Each method leaves a preserver, even if it is cancelled, and
/// never drops a `forced` arc.
pub(crate) struct Trimmer<'a> {
    pub model: &'a Model<'a>,
    pub survey: &'a Survey,
    pub needs: &'a Needs,
    pub costs: Option<&'a [f64]>,
}

impl Trimmer<'_> {
    /// Applies the paper's step to the `unsettled` nodes and to those above λ·2^k.
    pub fn bound_degrees(
        &self,
        kept: &mut Subgraph,
        forced: &Subgraph,
        unsettled: &[Node],
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { model, survey, .. } = *self;
        let mut nodes = unsettled.to_vec();
        if model.has_cut_rule() && model.twins.is_empty() {
            let all = 0..model.net.node_count() as Node;
            nodes
                .extend(all.filter(|&node| u64::from(kept.in_degree(node)) > model.degree_limit()));
            nodes.sort_unstable();
            nodes.dedup();
        }
        if nodes.is_empty() {
            return Ok(());
        }
        let mut arcs = Subgraph::new(&model.net, Twins::NONE);
        arcs.keep_where(|arc, head| kept.has(arc) && survey.is_useful(model, arc, head));
        let depths = model.depths(&arcs);
        let mut step = Step::new(model, &depths);
        let meter = Meter::new(progress, "pruning node by node", nodes.len());
        for node in nodes {
            let budget = survey.budget(node);
            step.apply(&mut arcs, node, budget, |_| budget, progress)?;
            meter.advance(1);
            meter.poll()?;
        }
        kept.copy(forced.clone());
        kept.keep_where(|arc, _| arcs.has(arc));
        Ok(())
    }

    /// Drops the edges that a bounded amount of work shows to be spare.
    pub fn trim_quickly(
        &self,
        kept: &mut Subgraph,
        forced: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { model, survey, .. } = *self;
        let suspects = self.suspects(kept, forced);
        if suspects.is_empty() {
            return Ok(());
        }
        let size = (model.net.arc_count() + model.net.node_count()) as u64;
        let is_plain =
            model.has_cut_rule() && !model.graph.has_capacities() && self.costs.is_none();
        let (mut total, each) = match is_plain {
            true => (300_000 + size, 100_000),
            false => (50_000_000 + 20 * size, 1_000_000),
        };
        // The bound for links is too loose to say that much is left to gain.
        let most =
            if model.twins.is_empty() { total + 200 * size.min(1 << 19) } else { total + 4 * size };
        let least = self.needs.total();
        let mut surplus = kept.bits.len().saturating_sub(least);
        let depths = model.depths(kept);
        let mut judge = Judge::new(model, survey, &depths);
        let meter = Meter::new(progress, "trimming", 0);
        for arc in suspects {
            if judge.search().work > total {
                break;
            }
            self.try_to_drop(kept, arc, &mut judge, each, &meter)?;
            // Until the size is close to the bound, every success buys more work.
            if !kept.has(arc.0) && 200 * surplus > least {
                (total, surplus) = (most.min(total + 2 * each), surplus - 1);
            }
        }
        Ok(())
    }

    /// Drops edges until no single one can go. One pass is enough, since an edge that is needed
    /// stays needed as others go.
    pub fn trim_fully(
        &self,
        kept: &mut Subgraph,
        forced: &Subgraph,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let suspects = self.suspects(kept, forced);
        let depths = self.model.depths(kept);
        let pool = Pool::new(|| Judge::new(self.model, self.survey, &depths));
        let meter = &Meter::new(progress, "trying every edge", suspects.len());
        let mut rest = &suspects[..];
        // Needed edges are ruled out in parallel. While many turn out spare, which must be shown
        // again after each drop, the batches shrink.
        let mut len = 1;
        while !rest.is_empty() {
            let batch = rest.split_off(..len.min(rest.len())).unwrap_or_default();
            let is_spare = |&arc: &(usize, Node)| {
                let ruling = || pool.with(|judge| judge.rule(kept, arc, u64::MAX, meter));
                Ok(self.is_suspect(kept, arc) && matches!(ruling()?, Ruling::Spare))
            };
            let spare: Vec<bool> = batch.par_iter().map(is_spare).collect::<Result<_, Error>>()?;
            let mut drops = 0;
            for (&arc, is_spare) in batch.iter().zip(spare) {
                match (is_spare, drops) {
                    (false, _) => meter.advance(1),
                    (true, 0) => {
                        kept.drop(arc.0, arc.1);
                        meter.advance(1);
                    }
                    (true, _) => {
                        pool.with(|judge| self.try_to_drop(kept, arc, judge, u64::MAX, meter))?
                    }
                }
                drops += usize::from(is_spare);
            }
            len = if 3 * drops > len { len.div_ceil(2) } else { (2 * len).min(256) };
            meter.poll()?;
        }
        Ok(())
    }

    fn try_to_drop(
        &self,
        kept: &mut Subgraph,
        arc: (usize, Node),
        judge: &mut Judge,
        allowance: u64,
        meter: &Meter,
    ) -> Result<(), Error> {
        if self.is_suspect(kept, arc)
            && matches!(judge.rule(kept, arc, allowance, meter)?, Ruling::Spare)
        {
            kept.drop(arc.0, arc.1);
        }
        meter.advance(1);
        meter.poll()
    }

    /// One arc of each edge that the bound does not vouch for, with its head; dearest first.
    pub fn suspects(&self, kept: &Subgraph, forced: &Subgraph) -> Vec<(usize, Node)> {
        let Self { model, needs, .. } = *self;
        let net = &*model.net;
        let mut suspects = Vec::new();
        for node in 0..model.graph.node_count() as Node {
            if kept.in_degree(node) as usize > needs.of(node) {
                let arcs = kept.ins(node).filter(|&arc| !forced.has(arc) && net.edge[arc] != NONE);
                let arcs = arcs.filter(|&arc| model.twins.of(arc).is_none_or(|twin| arc < twin.0));
                suspects
                    .extend(arcs.map(|arc| (arc, node)).filter(|&arc| self.is_suspect(kept, arc)));
            }
        }
        if self.costs.is_some() {
            let cost = |arc: usize| weight(&[net.edge[arc]], self.costs);
            suspects.sort_by(|a, b| cost(b.0).total_cmp(&cost(a.0)));
        } else if !net.capacity.is_empty() {
            suspects.sort_by_key(|&(arc, _)| net.cap(arc));
        }
        suspects
    }

    /// Whether every end that the edge of `arc` serves has more arcs than it must.
    fn is_suspect(&self, kept: &Subgraph, arc: (usize, Node)) -> bool {
        let Self { model, survey, needs, .. } = *self;
        [Some(arc), model.twins.of(arc.0)].into_iter().flatten().all(|(arc, head)| {
            let mut useful = kept.ins(head).filter(|&arc| survey.is_useful(model, arc, head));
            !survey.is_useful(model, arc, head) || useful.nth(needs.of(head)).is_some()
        })
    }
}
