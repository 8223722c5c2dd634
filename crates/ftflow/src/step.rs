//! The paper's step: cuts the in-arcs of one node down to at most λ·2^k.

use crate::model::Model;
use crate::progress::poll;
use crate::search::{Search, view, within};
use crate::subgraph::Subgraph;
use crate::{Error, Node, Progress};

/// The workspace for Algorithm 1 of the paper.
///
/// The paper first makes every out-degree 2, so that moving past a cut at most doubles it. Here a
/// virtual unit arc from the sources to each head of the cut does that, on the graph as it is.
pub(crate) struct Step<'a> {
    model: &'a Model<'a>,
    depths: &'a [u32],
    search: Search<'a>,
    /// By node: its virtual arcs that carry no flow yet. All 0 between calls.
    supply: Vec<u64>,
}

impl<'a> Step<'a> {
    /// Searches are guided by `depths`, unless that is empty.
    pub fn new(model: &'a Model<'a>, depths: &'a [u32]) -> Self {
        let net = &*model.net;
        Self { model, depths, search: Search::new(net), supply: vec![0; net.node_count()] }
    }

    /// Drops in-arcs of `node` from `kept`, which must have no twins. With f its flow, capped at
    /// `most`, the rest let it be reached after fewer than `budget(f)` faults whenever all would.
    /// At most f·2^(budget(f) − f) arcs stay.
    pub fn apply(
        &mut self,
        kept: &mut Subgraph,
        node: Node,
        most: u64,
        budget: impl FnOnce(u64) -> u64,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let net = &*self.model.net;
        self.search.start(node);
        self.augment(kept, most, progress)?;
        let rounds = budget(self.search.value()).saturating_sub(self.search.value());
        let mut fed: Vec<Node> = Vec::new();
        for round in 0..rounds {
            // A virtual arc is in the cut if its head lies beyond.
            fed.retain(|&head| self.search.saw(head));
            fed.extend(self.search.cut().map(|carry| carry.head).filter(|&head| head != node));
            fed.sort_unstable();
            fed.dedup();
            if fed.is_empty() {
                break;
            }
            if round == MOST_ROUNDS {
                return Ok(());
            }
            fed.iter().for_each(|&head| self.supply[head as usize] += 1);
            self.augment(kept, u64::MAX, progress)?;
            // A head that could not use its new arc is on the near side from now on.
            fed.iter().for_each(|&head| self.supply[head as usize] = 0);
        }
        for arc in net.ins(node).filter(|&arc| self.search.flow_on(arc) == 0) {
            kept.drop(arc, node);
        }
        Ok(())
    }

    fn augment(
        &mut self,
        kept: &Subgraph,
        limit: u64,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let Self { model, search, supply, .. } = self;
        while search.value() < limit {
            poll(progress)?;
            let is_source =
                |node: Node| model.is_source[node as usize] || supply[node as usize] > 0;
            let current =
                within(&kept.bits, self.depths, view(|arc, _| model.net.cap(arc), is_source));
            let Some(start) = search.find(&current) else { break };
            let is_virtual = !model.is_source[start as usize];
            search.push(&current, start, if is_virtual { 1 } else { limit - search.value() });
            drop(current);
            supply[start as usize] -= u64::from(is_virtual);
        }
        Ok(())
    }
}

/// Past this many rounds a node keeps all its arcs. That is far below the bound, and keeps the time
/// independent of the capacities.
const MOST_ROUNDS: u64 = 256;
