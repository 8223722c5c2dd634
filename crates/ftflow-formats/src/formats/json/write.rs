//! Writing JSON in the dialect that it was read in, or else as node-link data.

use std::io::{self, Write};

use ftflow::{Edge, Node};

use crate::error::Result;
use crate::formats::shared::document::{Document, Field, fields};
use crate::formats::shared::json::{Member, members, object, string, write_lines};
use crate::graph::attributes::Attribute;
use crate::graph::dialect::{Dialect, Frame, Style};
use crate::graph::draft::LINK_MARK;
use crate::graph::named::Direction;
use crate::graph::positions::Positions;

const LIST: [char; 2] = ['[', ']'];

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let (named, details) = (document.named, &document.named.details);
    let converted = document.extension == "cyjs" && !details.dialect.is_cytoscape();
    let dialect = if converted { &Dialect::cytoscape() } else { &details.dialect };
    let cytoscape = dialect.is_cytoscape();
    let plain = |it: &&Attribute| !it.is_markup();
    let is_axis = |it: &Attribute| cytoscape && matches!(it.name(), "position.x" | "position.y");
    let on_nodes = named.node_attributes().iter().filter(plain).filter(|it| !is_axis(it));
    // networkx looks for a node of Cytoscape.js under "value".
    let has_values = !converted && details.node_attributes.exact("value").is_some();
    let adds_values = dialect.frame == Frame::Elements && !has_values;
    let id = dialect.id.filter(|_| !dialect.by_id);
    let own: Vec<_> = id.into_iter().chain(adds_values.then_some("value")).collect();
    let own_on_edges =
        [dialect.ends[0], dialect.ends[1], "source", "target", "directed", LINK_MARK];
    let writer = Writer {
        document,
        dialect,
        on_nodes: fields(on_nodes, &own, str::to_owned),
        on_edges: fields(
            document.edge_attributes().filter(plain),
            &document.reserved(&own_on_edges),
            str::to_owned,
        ),
        positions: named.positions().filter(|_| cytoscape),
        adds_values,
        multigraph: match dialect.frame {
            Frame::Graphology => dialect.multi || document.has_parallel_edges(),
            _ => dialect.multi || document.is_multigraph(),
        },
    };
    let on_graph = fields(details.graph_attributes.list.iter().filter(plain), &[], str::to_owned);
    writer.file(out, object(members(&on_graph, 0)))?;
    let marked = document
        .marked_links()
        .filter(|_| writer.link_mark().0 == LINK_MARK && dialect.frame != Frame::Graphology);
    Ok([document.lost_markup(), marked].into_iter().flatten().collect())
}

struct Writer<'a> {
    document: &'a Document<'a>,
    dialect: &'a Dialect,
    on_nodes: Vec<Field<'a>>,
    on_edges: Vec<Field<'a>>,
    /// Those that Cytoscape.js is to draw.
    positions: Option<Positions>,
    adds_values: bool,
    multigraph: bool,
}

impl Writer<'_> {
    /// `about` is the object of the graph's own attributes.
    fn file(&self, out: &mut dyn Write, about: String) -> io::Result<()> {
        let (direction, multi) = (self.document.direction, self.multigraph);
        let directed = direction != Direction::Undirected;
        let settings = format!("\"directed\": {directed}, \"multigraph\": {multi}");
        let graph = format!("{{\"directed\": {directed}, \"metadata\": {about},\n");
        let (open, close) = match self.dialect.frame {
            Frame::NodeLink => (format!("{{{settings}, \"graph\": {about},\n"), "}"),
            Frame::Graphology => {
                let kind = format!("{direction:?}").to_lowercase();
                let options =
                    format!("\"type\": \"{kind}\", \"multi\": {multi}, \"allowSelfLoops\": true");
                (format!("{{\"options\": {{{options}}}, \"attributes\": {about},\n"), "}")
            }
            Frame::Graph => (format!("{{\"graph\": {graph}"), "}}"),
            Frame::Graphs => (format!("{{\"graphs\": [{graph}"), "}]}"),
            Frame::Elements => {
                (format!("{{{settings}, \"data\": {about},\n\"elements\": {{"), "}}")
            }
            Frame::ElementList => {
                (format!("{{{settings}, \"data\": {about},\n\"elements\": "), "}")
            }
            Frame::List => (String::new(), ""),
        };
        let nodes = self.document.nodes().map(|node| self.node(node));
        let edges = self.document.edges().map(|edge| self.edge(edge));
        write!(out, "{open}")?;
        match self.dialect.frame {
            Frame::List if !self.dialect.lists_nodes => write_lines(out, LIST, edges)?,
            Frame::List | Frame::ElementList => write_lines(out, LIST, nodes.chain(edges))?,
            _ => {
                write!(out, "\"nodes\": ")?;
                write_lines(out, if self.dialect.by_id { ['{', '}'] } else { LIST }, nodes)?;
                write!(out, ",\n\"{}\": ", self.dialect.list)?;
                write_lines(out, LIST, edges)?;
            }
        }
        writeln!(out, "{close}")
    }

    /// The name of `node`, as a string unless it was `bare`.
    fn name(&self, node: Node, bare: bool) -> String {
        let name = self.document.named.name(node);
        if bare { name.into() } else { string(name) }
    }

    fn end(&self, node: Node) -> String {
        match self.dialect.by_position {
            true => node.to_string(),
            false => self.name(node, self.dialect.bare_ends.contains(&node)),
        }
    }

    fn node(&self, node: Node) -> String {
        let dialect = self.dialect;
        let id = self.name(node, dialect.bare_ids.contains(&node));
        if dialect.nodes.plain && self.on_nodes.is_empty() {
            return id;
        }
        // Nodes that edges refer to by position may have no id.
        let implied = dialect.id.is_none() && self.document.named.name(node) == node.to_string();
        let key = dialect.id.or((!implied).then_some("id")).filter(|_| !dialect.by_id);
        let own = key.map(|key| (key, id.clone())).into_iter();
        let own = own.chain(self.adds_values.then(|| ("value", self.end(node))));
        let point = self.positions.as_ref().and_then(|it| it.points[node as usize]);
        let position =
            point.map(|[x, y]| ("position", format!("{{\"x\": {x}, \"y\": {}}}", 0.0 - y)));
        let source = self.element(&dialect.nodes, own, members(&self.on_nodes, node), position);
        if dialect.by_id { format!("{}: {source}", self.name(node, false)) } else { source }
    }

    /// The member that makes an edge a link.
    fn link_mark(&self) -> Member<'static> {
        match self.dialect.frame {
            Frame::Graph | Frame::Graphs => ("directed", "false".into()),
            _ => (LINK_MARK, "true".into()),
        }
    }

    fn edge(&self, edge: Edge) -> String {
        let (dialect, graph) = (self.dialect, self.document.graph);
        let [from, to] = <[Node; 2]>::from(graph.ends(edge)).map(|node| self.end(node));
        let unsaid = self.document.direction == Direction::Mixed || dialect.frame == Frame::List;
        let mark = (unsaid && graph.is_link(edge)).then(|| self.link_mark());
        let values = members(&self.on_edges, edge);
        if dialect.edges.plain {
            return match mark.into_iter().chain(values).collect::<Vec<_>>().as_slice() {
                [] => format!("[{from}, {to}]"),
                [("weight", weight)] if !weight.starts_with('{') => {
                    format!("[{from}, {to}, {weight}]")
                }
                more => format!("[{from}, {to}, {}]", object(more.to_vec())),
            };
        }
        // In Cytoscape.js's elements networkx merges parallel edges that have no keys.
        let keyed = dialect.frame == Frame::Elements && self.multigraph;
        let key = (keyed && self.on_edges.iter().all(|it| it.name != "key"))
            .then(|| ("key", edge.to_string()));
        let own =
            [(dialect.ends[0], from), (dialect.ends[1], to)].into_iter().chain(mark).chain(key);
        self.element(&dialect.edges, own, values, None)
    }

    /// A node or edge with the format's `own` members and its `values`, each inside or outside the
    /// wrapper, and `last` outside it.
    fn element<'m>(
        &self,
        style: &Style,
        own: impl Iterator<Item = Member<'m>>,
        values: impl Iterator<Item = Member<'m>>,
        last: Option<Member<'m>>,
    ) -> String {
        let is_graphology = self.dialect.frame == Frame::Graphology;
        let Some(wrapper) = style.wrapper.or(is_graphology.then_some("attributes")) else {
            return object(own.chain(values).chain(last));
        };
        let own_inside = self.dialect.is_cytoscape();
        let (mut outside, mut inside): (Vec<_>, Vec<_>) = own.partition(|_| !own_inside);
        for member in values {
            if style.outside.contains(member.0) { &mut outside } else { &mut inside }.push(member);
        }
        let inside = (!inside.is_empty()).then(|| (wrapper, object(inside)));
        object(outside.into_iter().chain(inside).chain(last))
    }
}
