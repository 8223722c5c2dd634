//! Reading a file that lists some of a graph's edges.

use std::path::Path;

use ftflow::Progress;

use super::read::parse;
use crate::error::Result;
use crate::formats::shared::job::Job;
use crate::graph::matching::{Kept, match_draft};
use crate::graph::named::NamedGraph;
use crate::graph::options::ReadOptions;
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
            let (draft, format) = parse(&job, input::open(path, progress)?, progress)?;
            progress.stage("matching edges", 0);
            match_draft(self, &draft, format, progress)
        };
        // The file is in UTF-8 if it was written from this graph, whatever the graph was in.
        let mut plain = ReadOptions::new();
        plain.no_formula_guard = options.no_formula_guard;
        plain.separator = options.separator;
        let forced =
            options.format.is_some() || options.encoding.is_some() || options.sheet.is_some();
        read(&plain)
            .or_else(|error| {
                if forced && path.is_file() { read(options).or(Err(error)) } else { Err(error) }
            })
            .map_err(|error| error.in_file(&name))
    }
}
