//! The first answer.

use super::options::{Method, Options};
use super::problem::Problem;
use super::trim;
use crate::build::{forests, step};
use crate::graph::Subgraph;
use crate::promise::Model;
use crate::requirement::Requirement;
use crate::support::{Error, Progress};

/// Grows `kept` into a preserver by the method asked for, and returns the work of the fast one.
pub(super) fn construct(
    model: &Model,
    requirement: &dyn Requirement,
    options: &Options,
    kept: &mut Subgraph,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let built = match options.method {
        Method::Fast => return requirement.grow(kept, options.costs.as_deref(), progress),
        Method::Paper => step::node_by_node(model, model.flow, model.faults, progress)?,
        Method::Ftrs => step::node_by_node(model, 1, model.full_budget() - 1, progress)?,
        Method::Forests => forests::scan(model),
    };
    kept.keep_where(|arc| built.has(arc));
    Ok(0)
}

/// Trims what the fast method has built, and takes the forests instead if they apply and have fewer
/// links. Returns the work.
pub(super) fn polish(
    problem: &Problem,
    kept: &mut Subgraph,
    progress: &dyn Progress,
) -> Result<u64, Error> {
    let Problem { model, forced, weights, .. } = problem;
    // Pruning has tried every edge already.
    if model.is_local() && model.limit.is_none() {
        return Ok(0);
    }
    let mut work = trim::quickly(problem, kept, forced, progress)?;
    if forests::apply_to(model) && weights.costs().is_none() {
        let mut forests = forests::scan(model);
        forests.keep_where(|arc| forced.has(arc));
        if forests.arc_count() < kept.arc_count() {
            kept.replace(forests);
            work += trim::quickly(problem, kept, forced, progress)?;
        }
    }
    Ok(work)
}
