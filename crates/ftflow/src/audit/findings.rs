//! What an audit finds, and how it is ranked.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::graph::Node;
use crate::promise::Fault;

/// The result of [`audit`](crate::audit).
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

/// What is known of each node so far.
pub(super) struct Findings {
    /// By node: its flow after the worst faults.
    pub worst: Vec<u64>,
    threat: Vec<Option<usize>>,
    threats: Vec<Threat>,
}

impl Findings {
    pub fn new(nodes: usize) -> Self {
        Self { worst: vec![0; nodes], threat: vec![None; nodes], threats: Vec::new() }
    }

    /// Adds a threat that no node blames yet, and returns its position.
    pub fn add(&mut self, failed: Vec<Fault>, cut: Vec<Fault>) -> usize {
        self.threats.push(Threat { failed, cut, nodes: 0 });
        self.threats.len() - 1
    }

    pub fn blame(&mut self, node: Node, threat: usize) {
        self.threat[node as usize] = Some(threat);
        self.threats[threat].nodes += 1;
    }

    pub fn rank(self, levels: &[u64], wanted: &[bool]) -> Audit {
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
