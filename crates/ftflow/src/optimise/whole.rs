//! Searches the whole graph as one covering program.
//!
//! Edges that every preserver needs are settled first, and with chosen targets dual ascent follows.
//! Then branch and cut runs, and starts afresh whenever
//! it has settled many columns. All along, a fixed share of the work goes into rounding its points
//! and into exchanges, so that the answer is good whenever the budget ends.

use super::ascent::{Ascent, ascend};
use super::best::Best;
use super::budget::Budget;
use super::detours;
use super::exchange::Exchanges;
use super::frame::Frame;
use super::program::{Client, Column, Ending, Proof, Tree};
use super::weights::Weight;
use crate::check::{Row, Ruling};
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::Strategy;
use crate::search::Guide;
use crate::support::{Error, Quiet, tuning};

/// The share at which a column that dual ascent has paid for is rounded: cheap, but not free, since
/// far more are paid for than an answer needs.
const PAID_SHARE: f64 = 0.99;

/// Improves `best` and its bound until they meet.
pub(super) fn search<'a>(best: &mut Best<'a>, budget: &'a Budget<'a>) -> Result<(), Error> {
    let problem = best.problem;
    let mut frame = Frame::new(problem, |arc| problem.forced.has(arc), budget)?;
    let useful = problem.model.graph.network.nodes().flat_map(|node| problem.needs.useful(node));
    frame.open(useful.filter(|&arc| !problem.forced.has(arc)));
    let (given, given_weight) = (Vec::new(), problem.weigh(&problem.forced));
    let (exchanges, shares) = (Exchanges::new(), Default::default());
    let mut whole = Whole { best, budget, frame, given, given_weight, exchanges, shares };

    // Rows find essential edges sooner where a single flow does.
    if !problem.model.is_flow_from_sources() {
        whole.settle_essential()?;
    }
    if problem.model.is_local() {
        whole.best.trim_further(budget)?;
    }
    if problem.model.limit.is_some() && !whole.best.is_optimal() {
        whole.exchanges.trim_plainly(whole.best, budget)?;
    }
    let mut start = match (&problem.model.strategy, &problem.model.targets) {
        (Strategy::Sources(_), Some(targets)) => whole.ascend(targets)?,
        _ => Start::default(),
    };
    while !whole.best.is_optimal() {
        start = whole.branch_and_cut(start)?;
    }
    Ok(())
}

/// What a program starts from.
#[derive(Default)]
struct Start {
    rows: Vec<Row<Column>>,
    likely: Vec<Column>,
}

/// The work spent so far on the two ways to a better answer.
#[derive(Default)]
struct Shares {
    rounding: u64,
    exchanges: u64,
    /// The exchanges since the last that helped.
    failures: u64,
}

struct Whole<'s, 'a> {
    best: &'s mut Best<'a>,
    budget: &'a Budget<'a>,
    frame: Frame<'a>,
    /// The arcs that every answer lighter than the best keeps, beyond the forced ones.
    given: Vec<Arc>,
    /// Their weight, with that of the forced edges.
    given_weight: Weight,
    exchanges: Exchanges,
    shares: Shares,
}

impl<'a> Whole<'_, 'a> {
    /// Repeats dual ascent for as long as it rules out many columns.
    fn ascend(&mut self, targets: &[Node]) -> Result<Start, Error> {
        let nodes = self.best.problem.model.graph.node_count();
        loop {
            let columns = self.frame.arcs().len();
            let allowance = self.budget.left() / tuning::ASCENT_SHARE.get();
            let Some(ascent) = ascend(&mut self.frame, targets, nodes, allowance, self.budget)?
            else {
                self.best.prove_optimal();
                return Ok(Start::default());
            };
            let start = self.follow(ascent)?;
            let settled = columns - self.frame.arcs().len();
            let has_shrunk = settled > 0 && tuning::SHRINK_SHARE.times(settled) >= columns as u64;
            if self.best.is_optimal() || !has_shrunk {
                return Ok(start);
            }
        }
    }

    /// Searches until the best is proven, or so much is settled that it pays to start afresh.
    fn branch_and_cut(&mut self, Start { mut rows, mut likely }: Start) -> Result<Start, Error> {
        let (budget, weights) = (self.budget, self.frame.weights());
        for row in self
            .best
            .problem
            .model
            .graph
            .network
            .nodes()
            .filter_map(|node| self.frame.need_row(node))
        {
            let mut columns: Vec<_> = row.terms.iter().map(|&(column, _)| column).collect();
            columns.sort_by_key(|&column| weights[column as usize]);
            columns.truncate(row.need as usize + tuning::SPARE_COLUMNS.count());
            likely.extend(columns);
            rows.push(row);
        }
        let in_best = (0..).zip(self.frame.arcs()).filter(|&(_, &arc)| self.best.kept.has(arc));
        likely.extend(in_best.map(|(column, _)| column));
        rows.sort_by(|a, b| (&a.terms, b.need).cmp(&(&b.terms, a.need)));
        rows.dedup_by(|row, stronger| row.terms == stronger.terms);
        budget.spend(tuning::SET_UP_WORK.times(weights.len()))?;
        Ok(match Tree::new(self, weights, rows, likely, budget).may_shrink().run()? {
            Ending::Optimal => {
                self.best.prove_optimal();
                Start::default()
            }
            Ending::Shrunk { settled, rows, values } => {
                self.shrink(&settled, rows, |column| values[column as usize] > 0.0)
            }
        })
    }

    /// Settles the *essential* edges, which even the whole graph cannot do without. Gives up once too
    /// much work has gone into edges that are not.
    fn settle_essential(&mut self) -> Result<(), Error> {
        let (problem, budget) = (self.best.problem, self.budget);
        let mut all = problem.forced.clone();
        all.keep_where(|_| true);
        let mut judge = problem.requirement.judge(&Guide::BreadthFirst);
        let mut patience = budget.searches_left() / tuning::ESSENTIAL_SHARE.get();
        let (mut settled, mut weight) = (vec![None; self.frame.arcs().len()], Weight::ZERO);
        let kept = self.best.kept.clone();
        for (column, &arc) in self.frame.arcs().iter().enumerate().filter(|it| kept.has(*it.1)) {
            let before = judge.work();
            if judge.rule(&all, arc, patience, budget.meter)? == Ruling::Needed {
                settled[column] = Some(true);
                self.best.certain.keep(arc);
                weight += problem.weight(arc);
                self.best.prove(self.given_weight + weight);
            } else {
                patience = patience.saturating_sub(judge.work() - before);
            }
            budget.spend_on_searches(judge.work() - before)?;
            if patience == 0 {
                break;
            }
        }
        self.shrink(&settled, Vec::new(), |_| false);
        Ok(())
    }

    /// Takes the bound and an answer from `ascent`, and drops the columns that it rules out.
    fn follow(&mut self, Ascent { rows, proof }: Ascent) -> Result<Start, Error> {
        self.proven(proof.bound());
        let is_paid = |column: Column| !proof.reduced(column).is_positive();
        let columns = 0..self.frame.arcs().len() as Column;
        let paid = columns.map(|column| if is_paid(column) { PAID_SHARE } else { 0.0 });
        self.round_now(&paid.collect::<Vec<_>>())?;
        self.exchange()?;
        let mut settled = vec![None; self.frame.arcs().len()];
        let decided: Vec<_> = proof.settled(self.best(), &settled).collect();
        let ruled_out = self.ruled_out(&proof).into_iter().map(|column| (column, false));
        ruled_out.chain(decided).for_each(|(column, value)| settled[column as usize] = Some(value));
        Ok(self.shrink(&settled, rows, is_paid))
    }

    /// Takes the `settled` columns out of the frame, and restates `rows` for the others.
    fn shrink(
        &mut self,
        settled: &[Option<bool>],
        rows: Vec<Row<Column>>,
        is_likely: impl Fn(Column) -> bool,
    ) -> Start {
        let (problem, frame) = (self.best.problem, &mut self.frame);
        let arcs = frame.close(|column| settled[column as usize] == Some(true));
        let with =
            |value| arcs.iter().zip(settled).filter(move |it| *it.1 == value).map(|it| *it.0);
        self.given.extend(with(Some(true)));
        self.given_weight +=
            with(Some(true)).map(|arc| problem.weights.of(problem.edge(arc))).sum::<Weight>();
        frame.open(with(None));
        let restate = |Row { terms, need }: Row<Column>| {
            let terms = terms.into_iter().map(|(column, times)| (arcs[column as usize], times));
            frame.restrict(&Row { terms: terms.collect(), need })
        };
        let likely = (0..).zip(&arcs).filter(|&(column, _)| is_likely(column));
        Start {
            rows: rows.into_iter().filter_map(restate).collect(),
            likely: likely.filter_map(|(_, &arc)| frame.column(arc)).collect(),
        }
    }

    fn round_now(&mut self, values: &[f64]) -> Result<(), Error> {
        let before = self.budget.spent();
        let columns = self.frame.arcs().iter().copied().zip(values.iter().copied());
        let shares = columns.chain(self.given.iter().map(|&arc| (arc, 1.0)));
        if self.exchanges.round(self.best, shares, self.budget)? {
            self.shares.failures = 0;
        }
        self.shares.rounding += self.budget.spent() - before;
        Ok(())
    }

    /// Makes exchanges until they have had their share of the work. The share falls as they fail.
    fn exchange(&mut self) -> Result<(), Error> {
        let patience = tuning::EXCHANGE_PATIENCE.times(self.best.kept.arc_count()).max(1);
        loop {
            let Shares { exchanges, failures, .. } = &mut self.shares;
            let (before, share) =
                (self.budget.spent(), tuning::EXCHANGE_SHARE.get() + *failures / patience);
            if self.best.is_optimal() || exchanges.saturating_mul(share) >= before {
                return Ok(());
            }
            *failures =
                if self.exchanges.try_one(self.best, self.budget)? { 0 } else { *failures + 1 };
            *exchanges += self.budget.spent() - before + 1;
        }
    }

    fn subgraph(&self, kept: &[bool]) -> Subgraph<'a> {
        let mut subgraph = self.best.problem.forced.clone();
        let columns = self.frame.arcs().iter().zip(kept).filter(|it| *it.1).map(|it| it.0);
        columns.chain(&self.given).for_each(|&arc| subgraph.keep(arc));
        subgraph
    }
}

impl Client for Whole<'_, '_> {
    fn best(&self) -> Weight {
        self.best.weight - self.given_weight
    }

    fn missed(&mut self, values: &[f64]) -> Result<Vec<Row<Column>>, Error> {
        let depth = tuning::NESTED_ROWS.count();
        self.budget.spend(values.len() as u64)?;
        // A little of every column steers the search to cuts with few of them.
        if self.best.problem.model.targets.is_some() {
            self.frame.set_all(values, 1.0 / tuning::CREEP.get() as f64);
            let rows = self.frame.missed(None, &|_| false, depth)?;
            if !rows.is_empty() {
                return Ok(rows);
            }
        }
        self.frame.set_all(values, 0.0);
        self.frame.missed(None, &|_| false, depth)
    }

    fn offer(&mut self, kept: &[bool]) -> Result<Option<Row<Column>>, Error> {
        let (problem, subgraph) = (self.best.problem, self.subgraph(kept));
        self.budget.spend(tuning::CHECK_WORK.times(problem.model.net.size()))?;
        let Some(scenario) =
            problem.requirement.breach(&subgraph, &Quiet(self.budget.meter.progress))?
        else {
            self.best.offer(&subgraph);
            return Ok(None);
        };
        let row = self.frame.row_for_breach(&subgraph, &scenario)?;
        Ok(Some(self.frame.restrict(&row).expect("the given arcs are in the subgraph")))
    }

    fn round(&mut self, values: &[f64]) -> Result<(), Error> {
        if tuning::ROUNDING_SHARE.get().saturating_mul(self.shares.rounding) < self.budget.spent() {
            self.round_now(values)?;
        }
        self.exchange()
    }

    fn proven(&mut self, bound: Weight) {
        self.best.prove(bound + self.given_weight);
    }

    fn ruled_out(&mut self, proof: &Proof) -> Vec<Column> {
        detours::ruled_out(self.best.problem.model, &self.frame, proof, self.best())
    }
}
