//! Among equal answers, prefers one with short routes.
//!
//! A dropped arc that would bring its head nearer takes the place of a kept edge at the same node, if
//! that edge is no lighter, is then spare, and the targets' distances fall in sum. The result is a
//! preserver after every swap, and never heavier.

use super::problem::Problem;
use crate::check::Ruling;
use crate::graph::{Arc, Node, Subgraph};
use crate::promise::{FAR, Length};
use crate::search::Guide;
use crate::search::routes::Tree;
use crate::support::{Error, Meter, Progress, Sparse, tuning};

/// Swaps edges of the preserver `kept` until none helps, or for a bounded amount of work.
pub(super) fn swap(
    problem: &Problem,
    kept: &mut Subgraph,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let Problem { model, needs, forced, .. } = problem;
    let net = &model.graph.network;
    let allowance = tuning::SHORTEN_WORK.get() + tuning::SHORTEN_PASSES.times(net.size());
    let meter = &Meter::new(progress, "shortening routes", 0);
    let (guide, mut distances) = (Guide::within(model, kept), Distances::new(problem, kept));
    let mut judge = problem.requirement.judge(&guide);
    loop {
        let mut has_swapped = false;
        for arc in distances.shortcuts(kept).into_iter().filter(|&arc| needs.is_useful(arc)) {
            let ends = model.both_ways(arc).map(|arc| arc.head);
            let is_rival =
                |&other: &Arc| !forced.has(other) && problem.weight(other) >= problem.weight(arc);
            let mut rivals: Vec<_> =
                ends.flat_map(|node| kept.ins(node)).filter(is_rival).collect();
            rivals.truncate(if kept.has(arc) { 0 } else { tuning::SHORTEN_RIVALS.count() });
            for rival in rivals {
                if judge.work() + distances.work() > allowance {
                    return Ok(());
                }
                meter.poll()?;
                kept.keep(arc);
                kept.drop(rival);
                let (marks, change) = distances.swap(kept, arc, rival);
                kept.keep(rival);
                if change < 0.0 && judge.rule(kept, rival, allowance, meter)? == Ruling::Spare {
                    kept.drop(rival);
                    has_swapped = true;
                    break;
                }
                kept.drop(arc);
                distances.trees.iter_mut().zip(marks).for_each(|(tree, mark)| tree.rewind(mark));
            }
        }
        if !has_swapped {
            return Ok(());
        }
    }
}

/// The routes from the sources, or under pairs from a few of them.
struct Distances<'a> {
    problem: &'a Problem<'a>,
    trees: Vec<Tree<'a>>,
    counted: Sparse<()>,
}

impl<'a> Distances<'a> {
    fn new(problem: &'a Problem<'a>, kept: &Subgraph) -> Self {
        let model = problem.model;
        let plant = |sources: &[Node]| {
            let mut tree = Tree::new(model);
            tree.plant(sources, FAR, |arc| kept.has(arc));
            tree
        };
        let trees = match &model.promise.pairs {
            None => vec![plant(&model.sources)],
            Some(_) => {
                let nodes: Vec<_> = model.graph.network.nodes().collect();
                let sources = if model.targets.is_some() { &model.sources } else { &nodes };
                let step = sources.len().div_ceil(tuning::SHORTEN_SOURCES.count()).max(1);
                sources.chunks(step).map(|chunk| plant(&chunk[..1])).collect()
            }
        };
        Self { problem, trees, counted: Sparse::new(model.graph.node_count()) }
    }

    fn work(&self) -> u64 {
        self.trees.iter().map(|tree| tree.work).sum()
    }

    /// The dropped arcs that would bring their heads nearer, those that end nearest first.
    fn shortcuts(&mut self, kept: &Subgraph) -> Vec<Arc> {
        let net = &self.problem.model.graph.network;
        let best = |arc: Arc| {
            let helped =
                self.trees.iter().filter(|tree| tree.through(arc) < tree.distance(arc.head));
            helped.map(|tree| (tree.through(arc), arc)).min()
        };
        let mut arcs: Vec<(Length, Arc)> =
            net.arcs().filter(|&arc| !kept.has(arc)).filter_map(best).collect();
        arcs.sort_unstable();
        self.trees.iter_mut().for_each(|tree| tree.work += net.arc_count() as u64);
        arcs.into_iter().map(|(_, arc)| arc).collect()
    }

    /// Follows `kept`, which has gained the edge of `added` and lost that of `dropped`. Returns the
    /// trees' marks from before, and the change in the sum of the targets' distances.
    fn swap(&mut self, kept: &Subgraph, added: Arc, dropped: Arc) -> (Vec<usize>, f64) {
        let Self { problem: Problem { model, .. }, trees, counted } = self;
        let is_target =
            |node: &Node| model.targets.as_ref().is_none_or(|it| it.binary_search(node).is_ok());
        let (marks, mut change): (Vec<_>, _) = (trees.iter().map(Tree::mark).collect(), 0.0);
        for (tree, &mark) in trees.iter_mut().zip(&marks) {
            tree.remove(&model.both_ways(dropped).collect::<Vec<_>>(), |arc| kept.has(arc));
            tree.add(model.both_ways(added), |arc| kept.has(arc));
            counted.clear();
            for (node, before) in tree.changes(mark).filter(|(node, _)| is_target(node)) {
                if counted.get(node).is_none() {
                    counted.set(node, ());
                    change += tree.distance(node) as f64 - before as f64;
                }
            }
        }
        (marks, change)
    }
}
