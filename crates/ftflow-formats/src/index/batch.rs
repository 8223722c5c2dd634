//! Files of queries.

use std::ops::Range;
use std::path::Path;

use ftflow::{Failure, Fault, Node, Progress, Query};

use super::named::NamedIndex;
use crate::error::{Error, Result};
use crate::formats::table;
use crate::text::input;
use crate::text::message::quoted;
use crate::text::texts::Texts;

/// How many queries are read before they are answered together: enough to keep all cores busy.
const ROWS: usize = 1 << 15;

/// Queries that have been read but not answered.
#[derive(Default)]
struct Pending {
    cells: Texts,
    /// Each row's line and cells.
    rows: Vec<(u64, Range<usize>)>,
}

/// Leaves the progress bar to the reading.
struct Stoppable<'a>(&'a dyn Progress);

impl Progress for Stoppable<'_> {
    fn cancelled(&self) -> bool {
        self.0.cancelled()
    }
}

impl NamedIndex {
    /// Answers a file of queries in parallel, in constant memory, and hands their values to
    /// `emit` in order, many at a time. `path` may be `-` for standard input.
    ///
    /// A row is split like one of an edge list. It has a source, a target, and what fails besides
    /// the faults of `template`: the two ends of each edge, which under [`Failure::Unit`] loses one
    /// unit, or under [`Failure::Node`] single nodes.
    ///
    /// # Errors
    /// Those of `emit`, and [`Error::Content`] with the line of the first query that has no answer.
    /// All values before it have been emitted.
    pub fn batch(
        &self,
        path: impl AsRef<Path>,
        template: &Query,
        failure: Failure,
        progress: &dyn Progress,
        mut emit: impl FnMut(&[u128]) -> std::io::Result<()>,
    ) -> Result<()> {
        let mut answer = |pending: Pending| {
            let fill = |row: usize, query: &mut Query| {
                let cells = pending.rows[row].1.clone().map(|at| self.node(pending.cells.get(at)));
                self.fill(cells, failure, query)
            };
            let (count, mut values) = (pending.rows.len(), Vec::new());
            let result = self.index.batch(template, count, fill, &mut values, &Stoppable(progress));
            emit(&values).map_err(|cause| Error::from(cause).in_file("the output"))?;
            result.map_err(|error| match error {
                Error::Core(ftflow::Error::Cancelled | ftflow::Error::BadIndex(_)) => error,
                other => Error::at(pending.rows[values.len()].0, other.to_string())
                    .in_file(&input::shown(path.as_ref())),
            })
        };
        let mut pending = Pending::default();
        let is_name = |name: &str| matches!(self.directory.find(&self.index, name), Ok(Some(_)));
        let read = table::read_rows(&path, is_name, progress, |line, cells| {
            let first = pending.cells.len();
            cells.iter().for_each(|cell| pending.cells.push(cell));
            pending.rows.push((line, first..pending.cells.len()));
            if pending.rows.len() < ROWS { Ok(()) } else { answer(std::mem::take(&mut pending)) }
        });
        answer(pending).and(read)
    }

    /// Turns `query` into the one that a row of a batch asks, given the row's nodes.
    #[doc(hidden)]
    pub fn fill(
        &self,
        mut nodes: impl Iterator<Item = Result<Node>>,
        failure: Failure,
        query: &mut Query,
    ) -> Result<()> {
        let (Some(source), Some(target)) = (nodes.next(), nodes.next()) else {
            return Err(Error::Name("a query needs a source and a target: X Y U1 V1 …".into()));
        };
        query.sources.clear();
        query.sources.push(source?);
        query.target = target?;
        while let Some(node) = nodes.next().transpose()? {
            if failure == Failure::Node {
                query.failed.push(Fault::Node(node));
                continue;
            }
            let Some(head) = nodes.next().transpose()? else {
                return Err(Error::Name(format!(
                    "the failed edge from {} lacks its second end; for failed nodes pass \
                     --failure node",
                    quoted(self.name(node)?)
                )));
            };
            self.fail(query, (node, head), (failure == Failure::Unit).then_some(1))?;
        }
        self.check(query)
    }
}
