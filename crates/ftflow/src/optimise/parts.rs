//! Searches a directed graph in which every node is a target, part by part.
//!
//! A *part* is a set of nodes, and decides on the arcs into them. It is solved as if all other arcs
//! were there, which can only make it lighter. So the parts' optima add up to a bound.
//!
//! At first each node is a part. Their optima are added to the best preserver, and each other edge is
//! dropped or else shown to be needed. That gives a row which the optima miss, and the parts that it
//! touches become one. When no edge is needed, the optima are a preserver.
//!
//! On real graphs nearly all parts stay single nodes that the preserver already serves at their need.

use std::collections::BTreeMap;

use super::best::Best;
use super::budget::Budget;
use super::frame::Frame;
use super::problem::Problem;
use super::program::{Client, Column, Tree};
use super::trim;
use super::weights::Weight;
use crate::check::{Focus, Row, Ruling};
use crate::graph::{Arc, Node, Subgraph};
use crate::search::Guide;
use crate::support::{Error, Quiet, tuning};

#[derive(Default)]
struct Part {
    nodes: Vec<Node>,
    /// Beyond the needs of its nodes.
    rows: Vec<Row>,
    /// The arcs into its nodes that are not forced weigh at least this in any preserver.
    bound: Weight,
    /// Arcs of that weight that meet its rows, if some are known.
    optimum: Option<Vec<Arc>>,
}

struct Parts<'a> {
    problem: &'a Problem<'a>,
    budget: &'a Budget<'a>,
    frame: Frame<'a>,
    /// By one of their nodes. A node that keeps every useful arc is in none.
    parts: BTreeMap<Node, Part>,
    /// By node: the key of its part.
    keys: Vec<Node>,
    /// The forced edges, and the arcs into nodes that are in no part.
    certain: Subgraph<'a>,
    /// The weight of those and the bounds of all parts.
    bound: Weight,
}

/// Improves `best` and its bound until they meet.
pub(super) fn search<'a>(best: &mut Best<'a>, budget: &'a Budget<'a>) -> Result<(), Error> {
    let (problem, quiet) = (best.problem, Quiet(budget.meter.progress));
    let mut parts = Parts::new(problem, budget)?;
    let mut current = best.kept.clone();
    while !best.is_optimal() {
        // With a limit on work, what is solved so far must be used before it ends.
        let deadline = budget.spent().saturating_add(budget.left() / tuning::PARTS_SHARE.get());
        let (optima, added) = parts.solve(best, &current, deadline)?;
        if best.is_optimal() {
            break;
        }
        added.into_iter().for_each(|arc| current.keep(arc));
        let outcome = parts.drop_or_learn(&mut current, &optima);
        best.offer(&current);
        outcome?;
        let mut trimmed = current.clone();
        let work = trim::quickly(problem, &mut trimmed, &problem.forced, &quiet)?;
        best.offer(&trimmed);
        budget.spend_on_searches(work + 2 * problem.model.net.size() as u64)?;
    }
    Ok(())
}

impl<'a> Parts<'a> {
    fn new(problem: &'a Problem<'a>, budget: &'a Budget<'a>) -> Result<Self, Error> {
        let (nodes, needs) = (problem.model.graph.network.nodes(), &problem.needs);
        let (mut certain, mut parts) = (problem.forced.clone(), BTreeMap::new());
        for node in nodes.clone() {
            if needs.has_no_choice(node) {
                needs.useful(node).for_each(|arc| certain.keep(arc));
                continue;
            }
            let mut weights: Vec<_> =
                free_arcs(problem, &[node]).map(|arc| problem.weight(arc)).collect();
            let forced = needs.useful(node).count() - weights.len();
            weights.sort_unstable();
            let bound = weights[..needs.of(node).saturating_sub(forced)].iter().sum();
            parts.insert(node, Part { nodes: vec![node], bound, ..Part::default() });
        }
        let bound = problem.weigh(&certain) + parts.values().map(|part| part.bound).sum::<Weight>();
        let frame = Frame::new(problem, |_| true, budget)?;
        budget.spend(tuning::SET_UP_WORK.times(problem.model.net.size()))?;
        Ok(Self { problem, budget, frame, parts, keys: nodes.collect(), certain, bound })
    }

    /// Finds an optimum for each part, and prefers what `current` has. Parts that it does not reach
    /// before `deadline` stay as they are in `current`. Returns all arcs, and those that are new.
    fn solve(
        &mut self,
        best: &mut Best,
        current: &Subgraph,
        deadline: u64,
    ) -> Result<(Subgraph<'a>, Vec<Arc>), Error> {
        let Self { problem, budget, frame, keys, .. } = self;
        let (mut optima, mut added) = (self.certain.clone(), Vec::new());
        for (&key, part) in &mut self.parts {
            let has = || part.nodes.iter().flat_map(|&node| current.ins(node));
            let has =
                || has().filter(|&arc| !problem.forced.has(arc) && problem.needs.is_useful(arc));
            let weight: Weight = has().map(|arc| problem.weight(arc)).sum();
            if weight > part.bound && part.optimum.is_none() && budget.spent() < deadline {
                frame.open(free_arcs(problem, &part.nodes));
                let need_rows = part.nodes.iter().filter_map(|&node| frame.need_row(node));
                let rows = need_rows
                    .chain(part.rows.iter().filter_map(|row| frame.restrict(row)))
                    .collect();
                let (weights, columns) = (frame.weights(), 0..frame.arcs().len() as Column);
                let (kept, others) = (has().collect(), self.bound - part.bound);
                let mut client =
                    One { frame, best, nodes: &part.nodes, keys, key, kept, weight, others };
                Tree::new(&mut client, weights, rows, columns, budget).run()?;
                (part.bound, part.optimum) = (client.weight, Some(client.kept));
                self.bound = others + part.bound;
                best.prove(self.bound);
                frame.close(|_| true);
            }
            match part.optimum.as_ref().filter(|_| weight > part.bound) {
                Some(optimum) => added.extend(optimum),
                None => part
                    .nodes
                    .iter()
                    .flat_map(|&node| current.ins(node))
                    .filter(|&arc| problem.needs.is_useful(arc))
                    .for_each(|arc| optima.keep(arc)),
            }
        }
        added.iter().for_each(|&arc| optima.keep(arc));
        Ok((optima, added))
    }

    /// Drops from the preserver `current` what it can of the edges beyond `optima`, and learns a row
    /// from each of the others.
    fn drop_or_learn(&mut self, current: &mut Subgraph, optima: &Subgraph) -> Result<(), Error> {
        let Self { problem, budget, .. } = *self;
        let guide = Guide::within(problem.model, current);
        let mut judge = problem.requirement.judge(&guide);
        for arc in trim::surplus(problem, current, optima) {
            let before = judge.work();
            match judge.rule(current, arc, budget.searches_left(), budget.meter)? {
                Ruling::Spare => current.drop(arc),
                Ruling::Unknown => {}
                Ruling::Needed => {
                    let scenario = judge.reason(current, arc, budget.meter)?.expect("it is needed");
                    current.drop(arc);
                    let row = self.frame.row_for_breach(current, &scenario);
                    current.keep(arc);
                    self.learn(row?);
                }
            }
            budget.spend_on_searches(judge.work() - before)?;
        }
        Ok(())
    }

    /// Joins the parts that `row` touches, and adds it to them.
    fn learn(&mut self, row: Row) {
        let mut keys: Vec<_> =
            row.terms.iter().map(|(arc, _)| self.keys[arc.head as usize]).collect();
        keys.sort_unstable();
        keys.dedup();
        keys.sort_by_key(|key| self.parts[key].nodes.len());
        let key = keys.pop().expect("a row has a term");
        let others: Vec<_> = keys.iter().filter_map(|other| self.parts.remove(other)).collect();
        let joined = self.parts.get_mut(&key).expect("a node with a dropped arc is in a part");
        for other in others {
            other.nodes.iter().for_each(|&node| self.keys[node as usize] = key);
            joined.nodes.extend(other.nodes);
            joined.rows.extend(other.rows);
            joined.bound += other.bound;
        }
        joined.rows.push(row);
        joined.optimum = None;
    }
}

/// The useful arcs into `nodes` that are not forced.
fn free_arcs(problem: &Problem, nodes: &[Node]) -> impl Iterator<Item = Arc> {
    let useful = nodes.iter().flat_map(|&node| problem.needs.useful(node));
    useful.filter(|&arc| !problem.forced.has(arc))
}

/// The search in one part. It takes any columns that miss no row near its nodes.
struct One<'s, 'a, 'b> {
    frame: &'s mut Frame<'a>,
    best: &'s mut Best<'b>,
    nodes: &'s [Node],
    keys: &'s [Node],
    key: Node,
    /// The lightest arcs so far, and their weight.
    kept: Vec<Arc>,
    weight: Weight,
    /// The bound on all other arcs.
    others: Weight,
}

impl Client for One<'_, '_, '_> {
    fn best(&self) -> Weight {
        self.weight
    }

    fn missed(&mut self, values: &[f64]) -> Result<Vec<Row<Column>>, Error> {
        self.frame.set_all(values, 0.0);
        let is_trusted = &|node: Node| self.keys[node as usize] != self.key;
        let allowance = tuning::ROW_WORK_IN_PART.times(self.nodes.len());
        self.frame.missed_within(Focus {
            targets: Some(self.nodes),
            is_trusted,
            depth: 1,
            allowance,
        })
    }

    fn offer(&mut self, kept: &[bool]) -> Result<Option<Row<Column>>, Error> {
        let arcs = self.frame.arcs().iter().zip(kept).filter(|it| *it.1).map(|it| *it.0);
        let weight = arcs.clone().map(|arc| self.best.problem.weight(arc)).sum();
        if weight < self.weight {
            (self.kept, self.weight) = (arcs.collect(), weight);
        }
        Ok(None)
    }

    fn proven(&mut self, bound: Weight) {
        self.best.prove(self.others + bound.min(self.weight));
    }
}
