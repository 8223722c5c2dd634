//! The keys that ftflow adds to GML.

/// The key for a node's name where that cannot be its id, which GML wants to be a number.
pub(super) const NAME_KEY: &str = "ftflowName";
