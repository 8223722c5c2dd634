//! The shape of a JSON file, which is kept when it is written again.

use foldhash::HashSet;
use ftflow::Node;

/// What surrounds the nodes and edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Frame {
    /// `{"nodes": [], "edges": []}`, as networkx, D3 and vis.js write it.
    #[default]
    NodeLink,
    /// The same with graphology's `"options"`.
    Graphology,
    /// The JSON Graph Format: `{"graph": {}}`.
    Graph,
    /// The same as `{"graphs": [{}]}`.
    Graphs,
    /// Cytoscape.js: `{"elements": {"nodes": [], "edges": []}}`.
    Elements,
    /// The same with one list for nodes and edges.
    ElementList,
    /// Nothing but a list of edges, and perhaps of nodes.
    List,
}

/// How the nodes, or the edges, are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Style {
    /// Whether they are no objects: a node is its id, and an edge a list that starts with its ends.
    pub plain: bool,
    /// The inner object that holds their attributes, such as `data`.
    pub wrapper: Option<&'static str>,
    /// The keys that stand outside that object.
    pub outside: HashSet<String>,
}

/// The shape of a JSON file.
#[derive(Clone, Debug)]
pub(crate) struct Dialect {
    pub frame: Frame,
    /// What the list of edges is called.
    pub list: &'static str,
    /// The key of a node's id, if nodes have one.
    pub id: Option<&'static str>,
    /// The keys of an edge's ends.
    pub ends: [&'static str; 2],
    pub nodes: Style,
    pub edges: Style,
    /// Whether the nodes are an object by id, and not a list.
    pub by_id: bool,
    /// Whether an edge gives its ends by their positions among the nodes.
    pub by_position: bool,
    /// Whether the file lists any node.
    pub lists_nodes: bool,
    /// Whether the file allows parallel edges.
    pub multi: bool,
    /// The nodes whose id is no string, but a number or a list.
    pub bare_ids: HashSet<Node>,
    /// The nodes that are no string where they are the end of an edge.
    pub bare_ends: HashSet<Node>,
}

impl Default for Dialect {
    /// networkx's node-link data.
    fn default() -> Self {
        Self {
            frame: Frame::NodeLink,
            list: "edges",
            id: Some("id"),
            ends: ["source", "target"],
            nodes: Style::default(),
            edges: Style::default(),
            by_id: false,
            by_position: false,
            lists_nodes: false,
            multi: false,
            bare_ids: HashSet::default(),
            bare_ends: HashSet::default(),
        }
    }
}

impl Dialect {
    /// The elements of Cytoscape.js.
    pub fn cytoscape() -> Self {
        let style = Style { wrapper: Some("data"), ..Style::default() };
        Self { frame: Frame::Elements, nodes: style.clone(), edges: style, ..Self::default() }
    }

    pub fn is_cytoscape(&self) -> bool {
        matches!(self.frame, Frame::Elements | Frame::ElementList)
            || (self.frame == Frame::List && self.edges.wrapper == Some("data"))
    }
}
