//! Ports: the places on a node at which edges end.

/// The XML attributes with the ports of an edge's ends, which become edge attributes.
pub(super) const PORT_KEYS: [&str; 2] = ["sourceport", "targetport"];
