//! Decides whether a subgraph needs one edge, under any model.

use crate::cuts::Cuts;
use crate::model::Model;
use crate::network::Arc;
use crate::progress::Meter;
use crate::repair::Survey;
use crate::scenario::{Compare, Outcome, Scenario};
use crate::search::Search;
use crate::subgraph::Subgraph;
use crate::{Error, Node};

/// What is known of an edge.
pub(crate) enum Ruling {
    Spare,
    Needed(Proof),
    /// The allowance ran out.
    Unknown,
}

/// Why an edge is needed.
pub(crate) enum Proof {
    /// One of its arcs, with its head, and a cut that breaks the cut rule without it.
    Cut((usize, Node), Vec<Arc>),
    Scenario(Scenario),
}

enum Rule<'a> {
    Cuts(Box<Cuts<'a>>),
    Scenarios(Box<Compare<'a>>),
}

/// One thread's workspace for rulings.
pub(crate) struct Judge<'a> {
    model: &'a Model<'a>,
    survey: &'a Survey,
    rule: Rule<'a>,
}

impl<'a> Judge<'a> {
    /// `depths` only guides the searches, and may be empty.
    pub fn new(model: &'a Model<'a>, survey: &'a Survey, depths: &'a [u32]) -> Self {
        let rule = match model.has_cut_rule() {
            true => Rule::Cuts(Box::new(Cuts::new(model, depths))),
            false => Rule::Scenarios(Box::new(Compare::new(model, depths))),
        };
        Self { model, survey, rule }
    }

    pub fn search(&mut self) -> &mut Search<'a> {
        match &mut self.rule {
            Rule::Cuts(cuts) => &mut cuts.search,
            Rule::Scenarios(compare) => compare.search(),
        }
    }

    /// Whether some target, after some faults, gets less from `kept` without the edge of `arc` than
    /// with it. The budgets of the survey must be those of `kept` with that edge.
    pub fn rule(
        &mut self,
        kept: &Subgraph,
        arc: (usize, Node),
        allowance: u64,
        meter: &Meter,
    ) -> Result<Ruling, Error> {
        let Self { model, survey, .. } = *self;
        let search = self.search();
        search.deadline = search.work.saturating_add(allowance);
        let edge = model.net.edge[arc.0];
        let arcs = [Some(arc), model.twins.of(arc.0)].into_iter().flatten();
        let arcs = arcs.filter(|&(arc, head)| survey.is_useful(model, arc, head));
        match &mut self.rule {
            Rule::Cuts(cuts) => {
                for (arc, head) in arcs {
                    if let Some(cut) = cuts.find(kept, (arc, head), survey.budget(head), meter)? {
                        return Ok(Ruling::Needed(Proof::Cut((arc, head), cut)));
                    }
                }
            }
            Rule::Scenarios(compare) => {
                let heads: Vec<_> = arcs.map(|(_, head)| head).collect();
                let targets =
                    model.targets.as_ref().filter(|_| !heads.is_empty()).unwrap_or(&heads);
                for &target in targets {
                    let more = |arc| kept.has(arc) || model.net.edge[arc] == edge;
                    let budget = survey.budget(target);
                    match compare.run(
                        (target, budget),
                        (kept, edge),
                        more,
                        &model.is_source,
                        meter,
                    )? {
                        Outcome::Suffers(faults) => {
                            return Ok(Ruling::Needed(Proof::Scenario((target, faults))));
                        }
                        _ if compare.search().gave_up() => break,
                        _ => {}
                    }
                }
            }
        }
        Ok(if self.search().gave_up() { Ruling::Unknown } else { Ruling::Spare })
    }

    /// The node and faults that `proof` stands for, given the subgraph that it was found in.
    pub fn scenario(&mut self, kept: &Subgraph, proof: Proof) -> Scenario {
        match (proof, &mut self.rule) {
            (Proof::Scenario(scenario), _) => scenario,
            (Proof::Cut((arc, head), cut), Rule::Cuts(cuts)) => {
                let flow = self.survey.flows[head as usize];
                (head, cuts.faults(kept, (arc, head), &cut, flow))
            }
            (Proof::Cut(..), Rule::Scenarios(_)) => unreachable!("only the cut rule gives cuts"),
        }
    }
}
