//! What can go wrong.

/// Why a call gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A node number is not below the graph's node count.
    #[error("there is no node {node}: the graph has {nodes} nodes, numbered from 0")]
    NoSuchNode {
        /// The number given.
        node: u32,
        /// The graph's node count.
        nodes: usize,
    },
    /// An edge number is not below the graph's edge count.
    #[error("there is no edge {edge}: the graph has {edges} edges, numbered from 0")]
    NoSuchEdge {
        /// The number given.
        edge: u32,
        /// The graph's edge count.
        edges: usize,
    },
    /// An argument is out of range. The text names it and the cure.
    #[error("{0}")]
    Invalid(String),
    /// Options that are each valid cannot be combined. The text gives the reason.
    #[error("{0}")]
    Unsupported(String),
    /// The input or the result would pass a size limit. The text names it.
    #[error("{0}")]
    TooLarge(String),
    /// An index is foreign, cut off, damaged or of a newer format. The text says which.
    #[error("{0}")]
    BadIndex(String),
    /// [`Progress::cancelled`](crate::Progress::cancelled) returned `true`.
    #[error("interrupted")]
    Cancelled,
}
