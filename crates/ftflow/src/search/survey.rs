//! What is known of a model from its graph alone, whatever is kept.

use super::backward::Search;
use super::flame::{Region, levels};
use super::view::view;
use crate::graph::{Arc, Dominators, Graph, Node, Subgraph};
use crate::promise::Model;
use crate::support::{Error, Progress};

/// Each node's flow and budget, and which arcs are useful.
pub(crate) struct Survey {
    /// What the sources reach, in breadth-first order and without them.
    pub order: Vec<Node>,
    pub dominators: Dominators,
    /// By node: its flow without faults, capped at λ; 0 for the sources. It may be given too low for
    /// a node whose useful in-arcs fit into its budget even so.
    pub flows: Vec<u64>,
    /// In ascending order: nodes that are known to need more useful arcs than their budget, and
    /// indeed all.
    pub need_all: Vec<Node>,
    faults: u64,
}

impl Survey {
    pub fn new(model: &Model, progress: &dyn Progress) -> Result<Self, Error> {
        let (net, sources) = (&*model.net, &model.sources);
        progress.stage("measuring flows", 0);
        let (dominators, levels) = rayon::join(
            || Dominators::new(net, sources),
            || levels(net, sources, model.flow, progress),
        );
        let (order, levels) = (Region::reached(net, sources).nodes, levels?);
        Ok(Self::from_levels(model, order, dominators, |node| levels[node as usize]))
    }

    /// A survey from the `level` of each node in `order`, which the caller has measured.
    pub fn from_levels(
        model: &Model,
        order: Vec<Node>,
        dominators: Dominators,
        level: impl Fn(Node) -> u64,
    ) -> Self {
        let mut flows = vec![0; model.net.node_count()];
        order.iter().for_each(|&node| flows[node as usize] = level(node).min(model.flow));
        Self { order, dominators, flows, need_all: Vec::new(), faults: model.faults }
    }

    /// A survey that knows the flows of `nodes` alone, and takes them from `kept`.
    pub fn within(model: &Model, kept: &Subgraph, nodes: &[Node]) -> Self {
        let dominators = Dominators::new(&model.net, &model.sources);
        let mut survey = Self::from_levels(model, Vec::new(), dominators, |_| 0);
        let mut search = Search::new(&model.net);
        let kept = view(|arc| kept.capacity(arc), |node| model.is_source[node as usize]);
        for &node in nodes.iter().filter(|&&node| !model.is_source[node as usize]) {
            search.start(node);
            survey.flows[node as usize] = search.fill(&kept, model.flow);
        }
        survey
    }

    /// The budget of `node`: its flow and k together; 0 for the sources and what they do not reach.
    #[inline]
    pub fn budget(&self, node: Node) -> u64 {
        match self.flows[node as usize] {
            0 => 0,
            flow => flow.saturating_add(self.faults),
        }
    }

    /// Whether `arc` can ever bring flow to its head.
    #[inline]
    pub fn is_useful(&self, model: &Model, arc: Arc) -> bool {
        !model.is_source[arc.head as usize]
            && self.dominators.is_useful(model.net.tail(arc), arc.head)
    }

    /// The same for an arc of the graph's own network, given with the sources of any model of it.
    #[inline]
    pub fn is_useful_in(&self, graph: &Graph, is_source: &[bool], arc: Arc) -> bool {
        !is_source[arc.head as usize]
            && self.dominators.is_useful(graph.network.tail(arc), arc.head)
    }

    /// The useful arcs into `node`.
    #[inline]
    pub fn useful(&self, model: &Model, node: Node) -> impl Iterator<Item = Arc> + Clone {
        model.net.ins(node).filter(move |&arc| self.is_useful(model, arc))
    }
}
