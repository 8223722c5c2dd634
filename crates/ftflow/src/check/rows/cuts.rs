//! The flows that every preserver for a promise from sources must carry.
//!
//! There are three families. The first two are strong, since one of their rows covers all the
//! scenarios of a cut. The last is the promise itself.
//!
//! 1. **Levels.** Where edges fail, a target keeps its whole level, up to λ + k. Were a cut of the
//!    kept arcs smaller, failing k units of it would leave less than λ, and less than the graph has.
//! 2. **Reachability.** The promise implies the one for a flow of 1 without risk groups, and that has
//!    unit faults. So in each case of its [small cuts](SmallCuts), a target keeps the flow that the
//!    graph has. Were a cut smaller, the faults left could take all of it and not the graph's.
//! 3. **Scenarios.** In each scenario a target keeps what it is owed; under unit faults also one unit
//!    for each fault still to come, as far as the graph has it.
//!
//! Targets are taken nearest first, and each then acts as a source for flows up to its own. If it has
//! that flow, this hides no row. If not, a row has been found for it already.

use std::ops::ControlFlow::Continue;

use super::gauge::Gauge;
use super::point::{Focus, ONE, Point, Row, RowFinder};
use crate::graph::{Arc, ArcSet, Network, Node, Subgraph};
use crate::promise::{Disjoint, Failure, Model, Promise};
use crate::search::flame::levels;
use crate::search::{Scenario, Scenarios, Search, SmallCuts, Survey, stop_if, view};
use crate::support::{Error, Meter, Progress, Quiet, tuning};

/// What the three families need to know of the graph. It is worked out once.
pub(crate) struct CutFacts {
    /// Family 1, unless edges never fail or family 2 says the same.
    levels: Option<Leveled>,
    /// Family 2, unless there are no faults.
    reachability: Option<Leveled>,
    /// By node: whether the graph is known to give it λ whatever fails.
    safe: Vec<bool>,
    /// The useful arcs of the graph, and all inner arcs. A bit is far quicker to test than dominators.
    useful: ArcSet,
    /// The targets that the sources reach, nearest first.
    targets: Vec<Node>,
}

/// A network with the graph's arcs, and every node's level in it.
struct Leveled {
    net: Network,
    top: u64,
    levels: Vec<u64>,
}

impl Leveled {
    fn new(net: Network, model: &Model, top: u64, progress: &dyn Progress) -> Result<Self, Error> {
        Ok(Self { levels: levels(&net, &model.sources, top, &Quiet(progress))?, net, top })
    }
}

impl CutFacts {
    /// `safe` is what the builder has learnt of the graph under larger faults.
    pub fn new(
        model: &Model,
        survey: &Survey,
        safe: Option<&[bool]>,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let Model { graph, promise, net, .. } = model;
        let is_reachability = model.has_unit_faults() && model.flow == 1 && model.faults > 0;
        let levels = (model.edges_fail_or_units() && !is_reachability)
            .then(|| Leveled::new((**net).clone(), model, model.full_budget(), progress));
        let reachability = (model.faults > 0).then(|| {
            // With risk groups, single edges fail; those are the faults that are kept.
            let by_edges = model.fault_model.groups && promise.failure == Failure::Node;
            let failure = if by_edges { Failure::Link } else { promise.failure };
            let weaker =
                Promise::from_sources(model.sources.iter().copied()).faults(promise.faults);
            let weaker = weaker.failure(failure).disjoint(promise.disjoint);
            let weaker = Model::new(graph, &weaker)?;
            Leveled::new(widen_bridges(&weaker, survey), model, weaker.full_budget(), progress)
        });
        let (levels, reachability) = (levels.transpose()?, reachability.transpose()?);
        let safe = match (&levels, safe) {
            (_, Some(safe)) => safe.to_vec(),
            (Some(it), _) if model.has_unit_faults() => {
                it.levels.iter().map(|&l| l == it.top).collect()
            }
            _ => vec![false; net.node_count()],
        };
        let mut is_target = vec![model.targets.is_none(); graph.node_count()];
        model.targets.iter().flatten().for_each(|&node| is_target[node as usize] = true);
        let mut targets = survey.order.clone();
        targets.retain(|&node| is_target.get(node as usize) == Some(&true));
        let (own, mut useful) = (&graph.network, ArcSet::new(graph.network.size()));
        let inner = (own.arc_count()..own.size()).map(|id| Arc { id: id as u32, head: 0 });
        let arcs = own.arcs().filter(|&arc| survey.is_useful_in(graph, &model.is_source, arc));
        arcs.chain(inner).for_each(|arc| useful.insert(arc));
        Ok(Self { levels, reachability, safe, useful, targets })
    }
}

/// The network of `model`, which has a flow of 1, with each bridge too wide to fail.
///
/// Rows stay true if any arcs are widened, since fewer faults are then asked for. A failed bridge
/// leaves nothing to ask for, and without it the nodes behind can act as sources.
fn widen_bridges(model: &Model, survey: &Survey) -> Network {
    let net = &*model.net;
    let is_bridge = |arc: Arc| {
        let is_useful = |&arc: &Arc| survey.is_useful_in(model.graph, &model.is_source, arc);
        let mut useful = model.graph.network.ins(arc.head).filter(is_useful);
        model.twin(arc).is_some_and(|twin| !is_useful(&twin))
            && useful.next() == Some(arc)
            && useful.next().is_none()
    };
    let is_whole_edge =
        model.promise.disjoint == Disjoint::Nodes && model.promise.failure != Failure::Unit;
    net.with_capacities(|arc| match () {
        () if !model.is_split() && is_bridge(arc) => model.full_budget(),
        () if is_whole_edge => 1,
        () => net.capacity(arc),
    })
}

/// The workspace for finding these rows.
pub(crate) struct CutRows<'a> {
    context: Context<'a>,
    levels: Option<Search<'a>>,
    /// The searches in the point and in the graph.
    reachability: Option<([Search<'a>; 2], SmallCuts<'a>)>,
    /// It searches in the point.
    scenarios: Scenarios<'a>,
    /// For the flow that is owed in a scenario.
    whole: Search<'a>,
}

/// What all three families use.
struct Context<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    facts: &'a CutFacts,
    /// By node: the flow for which it acts as a source in the family at hand. All 0 between calls.
    done: Vec<u64>,
}

impl Context<'_> {
    #[inline]
    fn is_source(&self, node: Node) -> bool {
        self.model.is_source.get(node as usize) == Some(&true)
    }

    /// Whether `node` acts as a source for `flow`, given what it has in the graph.
    #[inline]
    fn supplies(&self, node: Node, flow: u64, has_in_graph: bool, focus: &Focus) -> bool {
        self.is_source(node)
            || self
                .done
                .get(node as usize)
                .is_some_and(|&done| done >= flow || has_in_graph && (focus.is_trusted)(node))
    }

    /// `capacity`, or 0 if `arc` is useless.
    #[inline]
    fn if_useful(&self, arc: Arc, capacity: u64) -> u64 {
        if self.facts.useful.has(arc) { capacity } else { 0 }
    }

    /// The rows that say that `target` keeps its level.
    fn level_rows(
        &self,
        Leveled { net, levels, .. }: &Leveled,
        search: &mut Search,
        (target, point, focus): (Node, &mut Point, &Focus),
        rows: &mut Vec<Row>,
    ) {
        let flow = levels[target as usize];
        let is_split = net.node_count() > self.model.graph.node_count();
        // An arc carries no more than the split node at either end lets through.
        let is_direct = |arc: Arc| arc.head == target && self.is_source(net.tail(arc));
        let width = |arc| if is_split && !is_direct(arc) { 1 } else { net.capacity(arc) };
        let gauge = Gauge {
            target,
            flow,
            capacity: |arc| self.if_useful(arc, width(arc)),
            is_source: |node| self.supplies(node, flow, levels[node as usize] >= flow, focus),
        };
        if !gauge.is_met(search, point) {
            gauge.add_rows(net, search, point, focus.depth, rows);
        }
    }
}

impl<'a> CutRows<'a> {
    pub fn new(model: &'a Model<'a>, survey: &'a Survey, facts: &'a CutFacts) -> Self {
        let searches =
            |it: &'a Leveled| ([(); 2].map(|()| Search::new(&it.net)), SmallCuts::new(&it.net));
        Self {
            context: Context { model, survey, facts, done: vec![0; model.graph.node_count()] },
            levels: facts.levels.as_ref().map(|it| Search::new(&it.net)),
            reachability: facts.reachability.as_ref().map(searches),
            scenarios: Scenarios::new(model),
            whole: Search::new(&model.net),
        }
    }

    /// Family 1. Returns the flow for which `target` acts as a source from now on, as all three do.
    fn by_levels(
        &mut self,
        asked: (Node, &mut Point, &Focus),
        rows: &mut Vec<Row>,
        _: &Meter,
    ) -> Result<u64, Error> {
        let (Some(leveled), Some(search)) = (&self.context.facts.levels, &mut self.levels) else {
            return Ok(0);
        };
        let level = leveled.levels[asked.0 as usize];
        self.context.level_rows(leveled, search, asked, rows);
        Ok(level)
    }

    /// Family 2.
    fn by_reachability(
        &mut self,
        (target, point, focus): (Node, &mut Point, &Focus),
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<u64, Error> {
        let Self { context, reachability: Some(([search, whole], cuts)), .. } = self else {
            return Ok(0);
        };
        let leveled = context.facts.reachability.as_ref().expect("it has searches");
        let (Leveled { net, top, levels }, before) = (leveled, rows.len());
        context.level_rows(leveled, search, (target, point, focus), rows);
        let level = levels[target as usize];
        if level == *top || rows.len() > before || context.has_all_arcs(target, point) {
            return Ok(level);
        }
        let is_strong = |node: Node| levels[node as usize] == *top;
        cuts.walk(whole, target, *top, meter, |whole, case, left| {
            let capacity = |arc| context.if_useful(arc, case.of(arc));
            let flow = whole.fill(&view(capacity, is_strong), left);
            let is_source = |node| context.supplies(node, *top, is_strong(node), focus);
            let gauge = Gauge { target, flow, capacity, is_source };
            if !whole.gave_up() && !gauge.is_met(search, point) {
                gauge.add_rows(net, search, point, focus.depth, rows);
            }
            rows.len() == before && !whole.gave_up() && !search.gave_up()
        })?;
        Ok(level)
    }

    /// Family 3.
    fn by_scenarios(
        &mut self,
        (target, point, focus): (Node, &mut Point, &Focus),
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<u64, Error> {
        let Self { context, scenarios, whole, .. } = self;
        let Context { model, facts, .. } = *context;
        let is_safe = |node: Node| facts.safe[node as usize];
        if model.has_unit_faults() && (model.flow == 1 || model.faults == 0 || is_safe(target)) {
            return Ok(u64::MAX * u64::from(is_safe(target)));
        }
        if !is_safe(target) && context.has_all_arcs(target, point) {
            return Ok(0);
        }
        let (before, mut keeps_all) = (rows.len(), !model.has_unit_faults());
        let stopped = scenarios.walk(target, None, meter, |search, damage| {
            let most = damage.with_reserve(model.flow);
            let capacity = |arc| context.if_useful(arc, damage.capacity(arc));
            let is_source = |node| context.supplies(node, u64::MAX, is_safe(node), focus);
            let mut gauge = Gauge { target, flow: most, capacity, is_source };
            if gauge.is_met(search, point) {
                search.stop_if_reserved(model, search.value());
                return Continue(());
            }
            whole.start(target);
            let is_source = |node| is_safe(node) || is_source(node);
            gauge.flow = whole.fill(&view(capacity, is_source), most);
            keeps_all &= gauge.flow == most;
            if !whole.gave_up() && (gauge.flow == most || !gauge.is_met(search, point)) {
                gauge.add_rows(&model.net, search, point, 1, rows);
            }
            let has_enough = rows.len() - before >= tuning::SCENARIO_ROWS.count();
            stop_if(has_enough || whole.gave_up() || search.gave_up())
        })?;
        let is_known_safe = is_safe(target) || keeps_all && stopped.is_none();
        Ok(u64::MAX * u64::from(is_known_safe))
    }

    fn searches(&mut self) -> impl Iterator<Item = &mut Search<'a>> {
        let reachability = self.reachability.iter_mut().flat_map(|(searches, _)| searches);
        reachability.chain(&mut self.levels).chain([&mut self.scenarios.search, &mut self.whole])
    }
}

impl Context<'_> {
    /// Whether `point` has all useful arcs into `node` and every node is a target, so that any
    /// shortfall shows at some other node too.
    fn has_all_arcs(&self, node: Node, point: &Point) -> bool {
        let mut useful = self.survey.useful(self.model, node);
        self.model.targets.is_none() && useful.all(|arc| point.share(arc) == ONE)
    }
}

impl RowFinder for CutRows<'_> {
    fn find(
        &mut self,
        point: &mut Point,
        focus: Focus,
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let targets = focus.targets.unwrap_or(&self.context.facts.targets);
        let (before, deadline) = (rows.len(), self.work().saturating_add(focus.allowance));
        // A later family costs more, and is asked only if those before it found nothing.
        for family in [Self::by_levels, Self::by_reachability, Self::by_scenarios] {
            let outcome = targets.iter().try_for_each(|&target| {
                if let Some(left) = deadline.checked_sub(self.work()) {
                    self.searches().for_each(|search| search.allow(left));
                    self.context.done[target as usize] =
                        family(self, (target, point, &focus), rows, meter)?;
                }
                meter.poll_often()
            });
            targets.iter().for_each(|&target| self.context.done[target as usize] = 0);
            outcome?;
            if rows.len() > before {
                break;
            }
        }
        Ok(())
    }

    fn for_breach(&mut self, kept: &Subgraph, scenario: &Scenario) -> Option<Row> {
        let Self { context, scenarios: Scenarios { damage, .. }, whole, .. } = self;
        let (model, target) = (context.model, scenario.target);
        scenario.failed.iter().for_each(|&fault| damage.push(fault));
        let capacity = |arc| context.if_useful(arc, damage.capacity(arc));
        let is_source = |node| context.is_source(node);
        whole.allow(u64::MAX);
        whole.start(target);
        let flow = whole.fill(&view(capacity, is_source), model.flow);
        let row = Gauge { target, flow, capacity, is_source }.for_subgraph(&model.net, whole, kept);
        while damage.pop().is_some() {}
        row
    }

    fn work(&self) -> u64 {
        let reachability = self.reachability.iter().flat_map(|(searches, _)| searches);
        let searches =
            reachability.chain(&self.levels).chain([&self.scenarios.search, &self.whole]);
        searches.map(|search| search.work).sum()
    }
}
