//! Reading a file that lists some of a graph's edges.

use std::path::Path;

use ftflow::Progress;

use super::read::parse;
use crate::error::Result;
use crate::formats::shared::job::Job;
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::matching::{Kept, match_draft};
use crate::graph::named::{Direction, NamedGraph};
use crate::graph::options::{ReadOptions, Reciprocal};
use crate::text::input;

impl NamedGraph {
    /// Reads a subgraph in any format, and finds its edges in this graph.
    ///
    /// `options` are those that this graph was read with; they apply where they fit. Links match
    /// in either order, parallel edges are told apart by their attributes, and edges whose
    /// attribute `kept` is false are left out. An empty file is an empty subgraph.
    ///
    /// # Errors
    /// As [`NamedGraph::read`], and if an edge is not in this graph, or not that often.
    pub fn read_kept(
        &self,
        path: impl AsRef<Path>,
        options: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<Kept> {
        let (path, name) = (path.as_ref(), input::shown(path.as_ref()));
        let read = |options: &ReadOptions| {
            let job = Job { name: &name, options, whole: Some(self) };
            let (mut draft, format) = parse(&job, input::open(path, progress)?, progress)?;
            self.settle_like_the_graph(&mut draft, format)?;
            progress.stage("matching edges", 0);
            match_draft(self, &draft, format, progress)
        };
        // The file is in UTF-8 if it was written from this graph, whatever the graph was in.
        let mut plain = ReadOptions::new();
        plain.no_formula_guard = options.no_formula_guard;
        plain.separator = options.separator;
        plain.reciprocal = options.reciprocal;
        let forced =
            options.format.is_some() || options.encoding.is_some() || options.sheet.is_some();
        // A matrix without labels is told from edges only by being shaped like the graph's file.
        let shape = Some(self.format()).filter(|it| it.is_rows() && !it.is_table());
        let same_file = shape.is_some() && name == self.file;
        plain.format = shape.filter(|_| same_file);
        read(&plain)
            .or_else(|error| {
                if forced && path.is_file() { read(options).or(Err(error)) } else { Err(error) }
            })
            .map_err(|error| error.in_file(&name))
    }

    /// Merges or splits the links of a subgraph where this graph's own would have been.
    fn settle_like_the_graph(&self, draft: &mut Draft, format: Format) -> Result<()> {
        let mut options = self.details.options.clone().unwrap_or_default();
        let merges = draft.mirrored || options.reciprocal == Some(Reciprocal::Merge);
        options.directed = match self.direction() {
            Direction::Undirected if merges => Some(false),
            Direction::Directed if draft.symmetric => options.directed,
            _ => None,
        };
        options.reciprocal = options.reciprocal.or((!merges).then_some(Reciprocal::Keep));
        options.capacity.clone_from(&self.details.capacity);
        draft.settle_directions(format, &options, self.notation)
    }
}
