//! What every kind of requirement can do.

use super::needs::Needs;
use crate::check::{Judge, RowFinder};
use crate::graph::Subgraph;
use crate::search::{Guide, Scenario};
use crate::support::{Error, Progress};

/// Something that a preserver must do. The whole graph does it, and more edges never undo it.
///
/// A requirement can do three things: grow a subgraph until it holds, find where a subgraph breaks
/// it, and give rows that every preserver meets. The last two also have a quick, local form.
pub(crate) trait Requirement: Sync {
    /// Adds edges to `kept` until the requirement holds, and prefers those of low `costs`. Returns
    /// the work that it took.
    fn grow(
        &self,
        kept: &mut Subgraph,
        costs: Option<&[f64]>,
        progress: &dyn Progress,
    ) -> Result<u64, Error>;

    /// Drops spare edges from the preserver `kept`, but no `forced` one, until it is within any bound
    /// on in-degrees that the theory gives for this requirement.
    fn bound_degrees(
        &self,
        _kept: &mut Subgraph,
        _forced: &Subgraph,
        _progress: &dyn Progress,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// A scenario in which `kept` breaks the requirement, if there is one.
    fn breach(&self, kept: &Subgraph, progress: &dyn Progress) -> Result<Option<Scenario>, Error>;

    /// A workspace that tells whether dropping one edge from a preserver would break it.
    fn judge<'s>(&'s self, guide: &'s Guide) -> Box<dyn Judge + 's>;

    /// A workspace that finds the rows which a fractional point misses.
    fn row_finder(&self, progress: &dyn Progress) -> Result<Box<dyn RowFinder + '_>, Error>;

    /// The rows that take no search: how many edges each node must keep.
    fn needs(&self, progress: &dyn Progress) -> Result<Needs<'_>, Error>;
}
