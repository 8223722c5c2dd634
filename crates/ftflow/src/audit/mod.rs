//! How much flow each node has, and what the worst faults leave of it.

mod cuts;
mod worst_case;

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::flow::{FORWARD, Store};
use crate::model::Model;
use crate::network::{Arc, NONE, Network};
use crate::{Disjoint, Error, Failure, Fault, Graph, Node, Progress, Promise, Silent, flame};

/// The result of [`audit`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// Each target other than a source, in ascending order.
    pub rows: Vec<Exposure>,
    /// What the exposed nodes have to fear, the threat to the most nodes first.
    pub cuts: Vec<Threat>,
    /// Each edge, node or group in a threat's cut, with the number of nodes under those threats,
    /// highest first.
    pub suspects: Vec<(Fault, usize)>,
}

/// How one node fares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exposure {
    /// The node.
    pub node: Node,
    /// Its flow with nothing failed, capped at λ + k.
    pub flow: u64,
    /// Its flow after the worst k faults, capped at λ.
    pub worst_flow: u64,
    /// If faults can lower its capped flow, it is *exposed*, and this is the position in
    /// [`Audit::cuts`] of faults that leave it with `worst_flow`.
    pub threat: Option<usize>,
}

/// Faults that are the worst for some nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threat {
    /// At most k faults.
    pub failed: Vec<Fault>,
    /// Where each fault takes one unit: the whole minimum cut, any k units of which do as much
    /// harm as `failed`. Otherwise the edges, nodes and groups that `failed` hits.
    pub cut: Vec<Fault>,
    /// The number of nodes that blame it. A node blames one threat only.
    pub nodes: usize,
}

/// Finds, for every target of the promise, its flow, what the worst k faults leave of it, and
/// which faults those are.
///
/// Where each fault takes one unit (edges without capacities, [`Failure::Unit`], and as a rule
/// [`Disjoint::Nodes`]), all flows come from one near-linear pass, and each weak cut costs a local
/// search. Larger faults need a search over the failures that hit a node's paths, which is
/// exponential in k.
///
/// # Errors
/// Those of an unsound [`Promise`], as in [`sparsify`](crate::sparsify).
///
/// ```
/// use ftflow::{Fault, Graph, Promise, audit};
/// let graph = Graph::from_edges([(0, 1), (0, 1), (1, 2), (2, 3), (2, 3)])?;
/// let audit = audit(&graph, &Promise::new(0))?;
/// assert_eq!(audit.rows.iter().map(|node| node.worst_flow).collect::<Vec<_>>(), [1, 0, 0]);
/// assert_eq!(audit.suspects, [(Fault::Edge(2), 2)]);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub fn audit(graph: &Graph, promise: &Promise) -> Result<Audit, Error> {
    audit_with(graph, promise, &Silent)
}

/// As [`audit`], with progress and cancellation.
pub fn audit_with(
    graph: &Graph,
    promise: &Promise,
    progress: &dyn Progress,
) -> Result<Audit, Error> {
    promise.check(graph)?;
    let nodes = graph.node_count();
    let mut wanted = vec![promise.targets.is_none(); nodes];
    promise.targets.iter().flatten().for_each(|&target| wanted[target as usize] = true);
    promise.sources.iter().for_each(|&source| wanted[source as usize] = false);

    let pruned = without_strays(graph, promise)?;
    let model = Model::new(pruned.as_ref().unwrap_or(graph), promise)?;
    let by_nodes = promise.disjoint == Disjoint::Nodes;
    let net = counted(&model);
    let cap = promise.flow.saturating_add(promise.faults);
    let levels = flame::levels(net, &model.sources, cap, progress)?;

    let mut findings = Findings::new(nodes);
    // The model also finds unit faults in rescaled networks, whose flows are not the graph's.
    let is_thin = promise.failure == Failure::Link && net.capacity.iter().all(|&units| units == 1);
    let same_units = by_nodes || is_thin || promise.failure == Failure::Unit;
    if promise.faults == 0 || (model.has_unit_faults && same_units) {
        for (worst, level) in findings.worst.iter_mut().zip(&levels) {
            *worst = level.saturating_sub(promise.faults).min(promise.flow);
        }
        let exposed = |node: Node| {
            let level = levels[node as usize];
            wanted.get(node as usize) == Some(&true) && level > 0 && level < cap
        };
        if promise.faults > 0 {
            let found = |cut: &[Arc], nodes: &[Node]| {
                let (failed, cut) = faults_in_cut(&model, net, cut);
                let threat = findings.add(failed, cut);
                nodes.iter().for_each(|&node| findings.blame(node, threat));
            };
            cuts::find(net, &model.sources, &levels, exposed, found, progress)?;
        }
    } else {
        worst_case::find(&model, &levels, &wanted, &mut findings, progress)?;
    }
    Ok(findings.rank(&levels, &wanted))
}

/// The network whose flows to the graph's nodes are those of the promise.
fn counted<'a>(model: &'a Model) -> &'a Network {
    if model.promise.disjoint == Disjoint::Nodes { &model.net } else { &model.graph.network }
}

/// The graph without the edges out of nodes that no source reaches, if any of those lead to nodes
/// that one does: backward searches would stray there again and again.
fn without_strays(graph: &Graph, promise: &Promise) -> Result<Option<Graph>, Error> {
    let mut reached = vec![false; graph.node_count()];
    let is_new = |node: Node| !std::mem::replace(&mut reached[node as usize], true);
    graph.network.spread(promise.sources.iter().copied(), is_new);
    let is_reached = |node: Node| reached[node as usize];
    let mut others = (0..graph.node_count() as Node).filter(|&node| !is_reached(node));
    let strays = others.any(|node| graph.list(FORWARD, node).1.any(is_reached));
    let prune = |edge, ends: [Node; 2]| {
        (if is_reached(ends[0]) { ends } else { [ends[0]; 2] }, graph.capacity(edge))
    };
    strays.then(|| graph.remade(prune)).transpose()
}

/// The first k units of a cut of `net` as faults, and the whole cut.
fn faults_in_cut(model: &Model, net: &Network, cut: &[Arc]) -> (Vec<Fault>, Vec<Fault>) {
    let whole = cut.iter().map(|&arc| match net.edge[arc as usize] {
        NONE => Fault::Node(net.tail[arc as usize]),
        edge => Fault::Edge(edge),
    });
    let mut whole: Vec<Fault> = whole.collect();
    whole.sort_unstable();
    let mut left = model.promise.faults;
    let failed = whole.iter().map_while(|&fault| {
        let size = match fault {
            Fault::Edge(edge) if model.promise.failure == Failure::Unit => {
                model.graph.capacity(edge)
            }
            _ => 1,
        };
        let units = size.min(left);
        left -= units;
        (units > 0).then_some(match fault {
            Fault::Edge(edge) if size > 1 => Fault::Units(edge, units),
            _ => fault,
        })
    });
    (failed.collect(), whole)
}

/// The nodes that the sources reach, in breadth-first order.
struct Tree {
    order: Vec<Node>,
    /// By node: where its children lie in `order`.
    children: Vec<std::ops::Range<u32>>,
}

impl Tree {
    fn new(net: &Network, sources: &[Node]) -> Self {
        let mut reached = vec![false; net.node_count()];
        let mut is_new = |&node: &Node| !std::mem::replace(&mut reached[node as usize], true);
        let mut order: Vec<Node> = sources.iter().copied().filter(&mut is_new).collect();
        let mut children = vec![0..0; net.node_count()];
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            done += 1;
            let first = order.len() as u32;
            order.extend(net.list(FORWARD, node).1.filter(&mut is_new));
            children[node as usize] = first..order.len() as u32;
        }
        Self { order, children }
    }

    fn children(&self, node: Node) -> &[Node] {
        let places = &self.children[node as usize];
        &self.order[places.start as usize..places.end as usize]
    }
}

/// What is known of each node so far.
struct Findings {
    worst: Vec<u64>,
    threat: Vec<Option<usize>>,
    threats: Vec<Threat>,
}

impl Findings {
    fn new(nodes: usize) -> Self {
        Self { worst: vec![0; nodes], threat: vec![None; nodes], threats: Vec::new() }
    }

    /// Adds a threat that no node blames yet, and returns its position.
    fn add(&mut self, failed: Vec<Fault>, cut: Vec<Fault>) -> usize {
        self.threats.push(Threat { failed, cut, nodes: 0 });
        self.threats.len() - 1
    }

    fn blame(&mut self, node: Node, threat: usize) {
        self.threat[node as usize] = Some(threat);
        self.threats[threat].nodes += 1;
    }

    fn rank(self, levels: &[u64], wanted: &[bool]) -> Audit {
        let mut threats: Vec<(usize, Threat)> = self.threats.into_iter().enumerate().collect();
        threats.sort_by_key(|(_, threat)| (Reverse(threat.nodes), threat.cut.len()));
        let mut rank = vec![0; threats.len()];
        let mut suspects: HashMap<Fault, usize> = HashMap::new();
        for (place, (found, threat)) in threats.iter().enumerate() {
            rank[*found] = place;
            threat
                .cut
                .iter()
                .for_each(|&fault| *suspects.entry(fault).or_default() += threat.nodes);
        }
        let mut suspects: Vec<_> = suspects.into_iter().collect();
        suspects.sort_unstable_by_key(|&(fault, nodes)| (Reverse(nodes), fault));
        let exposure = |node: usize| Exposure {
            node: node as Node,
            flow: levels[node],
            worst_flow: self.worst[node],
            threat: self.threat[node].map(|found| rank[found]),
        };
        let nodes = (0..wanted.len()).filter(|&node| wanted[node]).map(exposure).collect();
        Audit {
            rows: nodes,
            cuts: threats.into_iter().map(|(_, threat)| threat).collect(),
            suspects,
        }
    }
}
