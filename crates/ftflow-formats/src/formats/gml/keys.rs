//! The keys that ftflow adds to GML.

/// The key for a node's name where that cannot be its id, which GML wants to be a number.
pub(super) const NAME_KEY: &str = "ftflowName";

/// The key for a node's label where another node has the same, which networkx refuses.
pub(super) const LABEL_KEY: &str = "ftflowLabel";
