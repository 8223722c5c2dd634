//! Attributes that networkx treats specially in GEXF.

/// The title for the keys of parallel edges. networkx cannot open a file with one called `key`.
pub(super) const KEY_TITLE: &str = "networkx_key";
