//! Reading a file of edges that might be added to a graph.

use std::path::Path;

use ftflow::Progress;

use crate::error::Result;
use crate::graph::named::{Direction, NamedGraph};
use crate::graph::options::ReadOptions;

impl NamedGraph {
    /// Reads candidates for [`NamedGraph::with_candidates`], in any format.
    ///
    /// They are links if this graph's edges are, and have their capacities in the same attribute.
    /// `options` are those that this graph was read with. Those about a file's layout apply only if the
    /// candidates cannot be read without them.
    ///
    /// # Errors
    /// As [`NamedGraph::read`].
    pub fn read_candidates(
        &self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (path, mut alike) = (path.as_ref(), options.clone());
        alike.directed =
            options.directed.or((self.direction() == Direction::Undirected).then_some(false));
        alike.capacity.clone_from(&self.details.capacity);
        let mut plain = alike.clone();
        (plain.format, plain.columns, plain.separator) = (None, None, None);
        (plain.header, plain.sheet, plain.encoding) = (None, None, None);
        // A table with the same headings has its ends in the same columns.
        let mut with_columns = plain.clone();
        with_columns.columns = options.columns.clone().filter(|it| it[0].parse::<usize>().is_err());
        let read = |options| Self::read(path, options, progress);
        match path.is_file() {
            true => read(&with_columns)
                .or_else(|_| read(&plain))
                .or_else(|error| read(&alike).or(Err(error))),
            false => read(&plain),
        }
    }
}
