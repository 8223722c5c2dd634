//! A problem, seen as a covering program: which arcs are columns, and what stands around them.
//!
//! A column is usually an edge. But where the answer is a tree, it uses each link one way only, and
//! each arc is a column of its own. A cut then has to be crossed inwards, which makes the relaxation
//! far tighter.

use super::budget::Budget;
use super::problem::Problem;
use super::program::{Column, tightened};
use super::weights::Weight;
use crate::check::{Focus, ONE, Point, Row, RowFinder};
use crate::graph::{Arc, NONE, Node, Subgraph};
use crate::search::Scenario;
use crate::support::Error;

/// Translates between the columns of one program at a time and the arcs of the graph.
pub(super) struct Frame<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget<'a>,
    finder: Box<dyn RowFinder + 'a>,
    /// An arc that is no column has all of its share or none.
    point: Point,
    is_directed: bool,
    /// By column: one of its arcs.
    arcs: Vec<Arc>,
    /// By arc, or [`NONE`].
    columns: Vec<Column>,
}

impl<'a> Frame<'a> {
    /// A frame with no columns, in which the arcs that pass `is_given` are there.
    pub fn new(
        problem: &'a Problem<'a>,
        is_given: impl Fn(Arc) -> bool,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Error> {
        let net = &problem.model.graph.network;
        let mut point = Point::new(net);
        net.arcs().filter(|&arc| is_given(arc)).for_each(|arc| point.set(arc, ONE));
        let finder = problem.requirement.row_finder(budget.meter.progress)?;
        let (is_directed, columns) = (problem.model.is_tree(), vec![NONE; net.arc_count()]);
        Ok(Self { problem, budget, finder, point, is_directed, arcs: Vec::new(), columns })
    }

    /// The arcs that share a column with `arc`, and itself.
    fn with(&self, arc: Arc) -> impl Iterator<Item = Arc> + use<> {
        self.problem.model.both_ways(arc).take(if self.is_directed { 1 } else { 2 })
    }

    /// Makes columns of `arcs`, which must not be forced. The frame must have none.
    pub fn open(&mut self, arcs: impl IntoIterator<Item = Arc>) {
        for arc in arcs {
            if self.columns[arc] == NONE {
                self.with(arc).for_each(|arc| self.columns[arc] = self.arcs.len() as Column);
                self.arcs.push(arc);
            }
        }
    }

    /// Takes the columns away, and returns their arcs. Those that pass `is_given` are there from now on.
    pub fn close(&mut self, is_given: impl Fn(Column) -> bool) -> Vec<Arc> {
        for column in 0..self.arcs.len() as Column {
            self.set(column, if is_given(column) { ONE } else { 0 });
            self.with(self.arcs[column as usize]).for_each(|arc| self.columns[arc] = NONE);
        }
        std::mem::take(&mut self.arcs)
    }

    /// By column: one of its arcs.
    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    pub fn column(&self, arc: Arc) -> Option<Column> {
        self.columns.get(arc.index()).copied().filter(|&column| column != NONE)
    }

    /// Whether `arc` is no column, and is there.
    pub fn is_given(&self, arc: Arc) -> bool {
        self.column(arc).is_none() && self.point.share(arc) == ONE
    }

    pub fn weights(&self) -> Vec<Weight> {
        self.arcs.iter().map(|&arc| self.problem.weights.of(self.problem.edge(arc))).collect()
    }

    pub fn set(&mut self, column: Column, share: u64) {
        self.with(self.arcs[column as usize]).for_each(|arc| self.point.set(arc, share));
    }

    /// Sets each column to its value and `extra` more.
    pub fn set_all(&mut self, values: &[f64], extra: f64) {
        for (column, value) in (0..).zip(values) {
            self.set(column, ((value + extra) * ONE as f64).round() as u64);
        }
    }

    /// What `row` asks of the columns, if anything.
    pub fn restrict(&self, row: &Row) -> Option<Row<Column>> {
        let given = row.terms.iter().filter(|&&(arc, _)| self.is_given(arc));
        let need = given.fold(row.need, |need, &(_, times)| need.saturating_sub(times));
        let terms = row.terms.iter().filter_map(|&(arc, times)| Some((self.column(arc)?, times)));
        tightened(terms.collect(), need)
    }

    /// The row that says that `node` keeps its need.
    pub fn need_row(&self, node: Node) -> Option<Row<Column>> {
        let needs = &self.problem.needs;
        let terms = needs.useful(node).map(|arc| (arc, 1)).collect();
        self.restrict(&Row { terms, need: needs.of(node) as u64 })
    }

    /// Some rows that the point misses, with the arguments of [`Focus`].
    pub fn missed(
        &mut self,
        targets: Option<&[Node]>,
        is_trusted: &dyn Fn(Node) -> bool,
        depth: usize,
    ) -> Result<Vec<Row<Column>>, Error> {
        self.missed_within(Focus { targets, is_trusted, depth, allowance: u64::MAX })
    }

    /// As [`Frame::missed`], with an allowance of its own.
    pub fn missed_within(&mut self, focus: Focus) -> Result<Vec<Row<Column>>, Error> {
        let focus = Focus { allowance: focus.allowance.min(self.budget.searches_left()), ..focus };
        let (mut rows, before) = (Vec::new(), self.finder.work());
        self.finder.find(&mut self.point, focus, &mut rows, self.budget.meter)?;
        let terms: usize = rows.iter().map(|row| row.terms.len()).sum();
        self.budget.spend_on_searches(self.finder.work() - before + 2 * terms as u64)?;
        Ok(rows.iter().filter_map(|row| self.restrict(row)).collect())
    }

    /// A row that `kept` misses, since it breaks the promise in `scenario`.
    pub fn row_for_breach(&mut self, kept: &Subgraph, scenario: &Scenario) -> Result<Row, Error> {
        let before = self.finder.work();
        let row = self.finder.for_breach(kept, scenario).expect("a breach has a row");
        self.budget.spend_on_searches(self.finder.work() - before)?;
        Ok(row)
    }
}
