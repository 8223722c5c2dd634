//! What every reader is given beside the text.

use crate::graph::named::NamedGraph;
use crate::graph::options::ReadOptions;

/// What to read, and how.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub name: &'a str,
    pub options: &'a ReadOptions,
    /// The graph of which the file is a subgraph. Its names settle what is in doubt.
    pub whole: Option<&'a NamedGraph>,
}
