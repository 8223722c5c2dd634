//! What the crate `ftflow` released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

use ftflow::instances::{Instance, Reduction, SetCover, lower_bound};
use ftflow::{
    Audit, Counterexample, Cut, CutSide, Disjoint, Edge, Error, Exposure, Failure, Fault, Flow,
    Graph, GraphBuilder, Index, IndexForm, IndexInfo, IndexOptions, Method, Node, Options, Path,
    Preserver, Progress, Promise, Query, Silent, Threat, audit, audit_with, explain, explain_with,
    ftrs, max_flow, max_flow_with, one_node_ftrs, sparsify, sparsify_with, verify, verify_with,
};

use crate::exactly::{implements, is};

implements!(Reduction: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn reduction_fields(it: Reduction) {
    let _: Instance = it.instance;
}
const _: fn(&Reduction, &[usize]) -> Result<Vec<Edge>, Error> = Reduction::encode;
const _: fn(&Reduction, &[Edge]) -> Result<Vec<usize>, Error> = Reduction::decode;

implements!(SetCover: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
const _: fn(usize, Vec<Vec<u32>>) -> Result<SetCover, Error> = SetCover::new;
const _: fn(&SetCover) -> usize = SetCover::element_count;
const _: fn(&SetCover) -> &[Vec<u32>] = SetCover::sets;
const _: fn(&SetCover, u64) -> Result<Reduction, Error> = SetCover::reduce;

implements!(Instance: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn instance_fields(it: Instance) {
    let _: Graph = it.graph;
    let _: Promise = it.promise;
}
const _: fn(&Instance, Node) -> String = Instance::name;

const _: fn(u64, u64, u64) -> Result<Instance, Error> = lower_bound;

implements!(Audit: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn audit_fields(it: Audit) {
    let _: Vec<Exposure> = it.rows;
    let _: Vec<Threat> = it.cuts;
    let _: Vec<(Fault, usize)> = it.suspects;
}

implements!(
    Exposure: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn exposure_fields(it: Exposure) {
    let _: Node = it.node;
    let _: u64 = it.flow;
    let _: u64 = it.worst_flow;
    let _: Option<usize> = it.threat;
}

implements!(Threat: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn threat_fields(it: Threat) {
    let _: Vec<Fault> = it.failed;
    let _: Vec<Fault> = it.cut;
    let _: usize = it.nodes;
}

const _: fn(&Graph, &Promise) -> Result<Audit, Error> = audit;

const _: fn(&Graph, &Promise, &dyn Progress) -> Result<Audit, Error> = audit_with;

implements!(
    Error: Clone, Debug, Display, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe,
    std::error::Error
);
fn error_variants(it: Error) {
    match it {
        Error::NoSuchNode { node, nodes } => is::<(Node, usize)>((node, nodes)),
        Error::NoSuchEdge { edge, edges } => is::<(Edge, usize)>((edge, edges)),
        Error::Invalid(a) => is::<String>(a),
        Error::Unsupported(a) => is::<String>(a),
        Error::TooLarge(a) => is::<String>(a),
        Error::BadIndex(a) => is::<String>(a),
        Error::Cancelled => {}
        _ => {}
    }
}

implements!(
    Cut: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn cut_fields(it: Cut) {
    let _: Vec<Edge> = it.edges;
    let _: Vec<Node> = it.nodes;
    let _: Vec<Node> = it.source_side;
    let _: u128 = it.capacity;
}

implements!(
    CutSide: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn cut_side_variants(it: CutSide) {
    match it {
        CutSide::Nearest => {}
        CutSide::Farthest => {}
    }
}

implements!(
    Flow: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn flow_fields(it: Flow) {
    let _: u128 = it.value;
    let _: Vec<Path> = it.paths;
    let _: Option<Cut> = it.cut;
}

implements!(Path: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn path_fields(it: Path) {
    let _: Vec<Node> = it.nodes;
    let _: Vec<Edge> = it.edges;
    let _: u64 = it.amount;
}

implements!(Query: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn query_fields(it: Query) {
    let _: Vec<Node> = it.sources;
    let _: Node = it.target;
    let _: Option<u64> = it.flow;
    let _: Vec<Fault> = it.failed;
    let _: Vec<Vec<Edge>> = it.risk_groups;
    let _: Disjoint = it.disjoint;
    let _: bool = it.paths;
    let _: Option<CutSide> = it.cut;
}
const _: fn(Node, Node) -> Query = Query::new;
fn query_from_sources(sources: impl IntoIterator<Item = Node>, target: Node) -> Query {
    Query::from_sources(sources, target)
}
const _: fn(Query, u64) -> Query = Query::flow;
fn query_fail(it: Query, faults: impl IntoIterator<Item = Fault>) -> Query {
    Query::fail(it, faults)
}
const _: fn(Query, Vec<Vec<Edge>>) -> Query = Query::risk_groups;
const _: fn(Query, Disjoint) -> Query = Query::disjoint;
const _: fn(Query, bool) -> Query = Query::paths;
const _: fn(Query, CutSide) -> Query = Query::cut;

const _: fn(&Graph, &Query) -> Result<Flow, Error> = max_flow;

const _: fn(&Graph, &Query, &dyn Progress) -> Result<Flow, Error> = max_flow_with;

const _: fn(Edge) -> u32 = |it| it;

implements!(Graph: Clone, Debug, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn graph_from_edges(edges: impl IntoIterator<Item = (Node, Node)>) -> Result<Graph, Error> {
    Graph::from_edges(edges)
}
const _: fn(&Graph) -> usize = Graph::node_count;
const _: fn(&Graph) -> usize = Graph::edge_count;
const _: fn(&Graph, Edge) -> (Node, Node) = Graph::ends;
const _: fn(&Graph, Edge) -> u64 = Graph::capacity;
const _: fn(&Graph, Edge) -> bool = Graph::is_link;
const _: fn(&Graph) -> bool = Graph::has_capacities;
const _: fn(&Graph) -> bool = Graph::has_links;
const _: fn(&Graph) -> bool = Graph::is_undirected;
fn graph_from_petgraph<G>(
    graph: G,
    capacity: impl FnMut(&G::EdgeWeight) -> u64,
) -> Result<Graph, Error>
where
    G: petgraph::visit::IntoEdgeReferences
        + petgraph::visit::NodeIndexable
        + petgraph::visit::GraphProp,
{
    Graph::from_petgraph(graph, capacity)
}
fn graph_to_petgraph<Ty: petgraph::EdgeType>(
    it: &Graph,
) -> Result<petgraph::Graph<(), u64, Ty>, Error> {
    Graph::to_petgraph(it)
}

implements!(GraphBuilder: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
const _: fn() -> GraphBuilder = GraphBuilder::new;
const _: fn(Vec<[Node; 2]>) -> GraphBuilder = GraphBuilder::from_ends;
const _: fn(&mut GraphBuilder, usize) -> &mut GraphBuilder = GraphBuilder::nodes;
const _: fn(&mut GraphBuilder, Node, Node, u64) -> &mut GraphBuilder = GraphBuilder::edge;
const _: fn(&mut GraphBuilder, Node, Node, u64) -> &mut GraphBuilder = GraphBuilder::link;
const _: fn(&mut GraphBuilder, Vec<u64>) -> &mut GraphBuilder = GraphBuilder::capacities;
const _: fn(&mut GraphBuilder, Vec<bool>) -> &mut GraphBuilder = GraphBuilder::links;
const _: fn(GraphBuilder) -> Result<Graph, Error> = GraphBuilder::build;

const _: fn(Node) -> u32 = |it| it;

implements!(Index: Debug, Send, Sync, Unpin);
const _: fn(&Index, &Query) -> Result<Flow, Error> = Index::query;
const _: fn(&Index, &Query, &dyn Progress) -> Result<Flow, Error> = Index::query_with;
fn index_batch<E: From<Error> + Send>(
    it: &Index,
    template: &Query,
    count: usize,
    fill: impl Fn(usize, &mut Query) -> Result<(), E> + Sync,
    values: &mut Vec<u128>,
    progress: &dyn Progress,
) -> Result<(), E> {
    Index::batch(it, template, count, fill, values, progress)
}
const _: fn(&Index, Node, Node) -> Result<Vec<Edge>, Error> = Index::edges_between;
const _: fn(&Index, &mut Vec<Fault>, (Node, Node), Option<u64>) -> Result<bool, Error> =
    Index::fail_between;
const _: [u8; 8] = Index::MAGIC;
const _: fn(&Graph, &IndexOptions) -> Result<Index, Error> = Index::build;
const _: fn(&Graph, &IndexOptions, &dyn Progress) -> Result<Index, Error> = Index::build_with;
fn index_merge<'a>(parts: impl IntoIterator<Item = &'a Index>) -> Result<Index, Error> {
    Index::merge(parts)
}
fn index_from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Index, Error> {
    Index::from_bytes(bytes)
}
const _: fn(&Index) -> &[u8] = Index::as_bytes;
const _: fn(&Index) -> Result<(), Error> = Index::check;
const _: fn(&Index) -> &IndexInfo = Index::info;
const _: fn(&Index, Node) -> Result<bool, Error> = Index::has_source;
const _: fn(&Index, Edge) -> Result<(Node, Node), Error> = Index::ends;
const _: fn(&Index, Range<usize>) -> Result<&[u8], Error> = Index::attachment;
const _: fn(&Index) -> usize = Index::attachment_len;

implements!(
    IndexForm: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn index_form_variants(it: IndexForm) {
    match it {
        IndexForm::Hubs => {}
        IndexForm::Plain => {}
        IndexForm::PerSource(a) => is::<Option<Vec<Node>>>(a),
        _ => {}
    }
}

implements!(
    IndexInfo: Clone, Copy, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn index_info_fields(it: IndexInfo) {
    let _: usize = it.nodes;
    let _: usize = it.edges;
    let _: usize = it.links;
    let _: u64 = it.flow;
    let _: u64 = it.faults;
    let _: Failure = it.failure;
    let _: Disjoint = it.disjoint;
    let _: Option<usize> = it.sources;
}

implements!(
    IndexOptions: Clone, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn index_options_fields(it: IndexOptions) {
    let _: u64 = it.flow;
    let _: u64 = it.faults;
    let _: Failure = it.failure;
    let _: Disjoint = it.disjoint;
    let _: Vec<Vec<Edge>> = it.risk_groups;
    let _: IndexForm = it.form;
    let _: Vec<u8> = it.attachment;
}
const _: fn() -> IndexOptions = IndexOptions::new;
const _: fn(IndexOptions, u64) -> IndexOptions = IndexOptions::flow;
const _: fn(IndexOptions, u64) -> IndexOptions = IndexOptions::faults;
const _: fn(IndexOptions, Failure) -> IndexOptions = IndexOptions::failure;
const _: fn(IndexOptions, Disjoint) -> IndexOptions = IndexOptions::disjoint;
const _: fn(IndexOptions, Vec<Vec<Edge>>) -> IndexOptions = IndexOptions::risk_groups;
const _: fn(IndexOptions, IndexForm) -> IndexOptions = IndexOptions::form;
const _: fn(IndexOptions, Vec<u8>) -> IndexOptions = IndexOptions::attachment;

struct WithNoMethod;
impl Progress for WithNoMethod {}

struct WithEveryMethod;
impl Progress for WithEveryMethod {
    fn stage(&self, _: &str, _: u64) {
        unimplemented!()
    }
    fn advance(&self, _: u64) {
        unimplemented!()
    }
    fn note(&self, _: &str) {
        unimplemented!()
    }
    fn cancelled(&self) -> bool {
        unimplemented!()
    }
}

const _: fn(&dyn Progress) -> &dyn Sync = |it| it;

implements!(
    Silent: Clone, Copy, Debug, Default, Progress, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
const _: Silent = Silent;

implements!(
    Disjoint: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
    UnwindSafe
);
fn disjoint_variants(it: Disjoint) {
    match it {
        Disjoint::Edges => {}
        Disjoint::Nodes => {}
        _ => {}
    }
}

implements!(
    Failure: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin,
    UnwindSafe
);
fn failure_variants(it: Failure) {
    match it {
        Failure::Link => {}
        Failure::Unit => {}
        Failure::Node => {}
        _ => {}
    }
}

implements!(
    Fault: Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd, RefUnwindSafe, Send, Sync,
    Unpin, UnwindSafe
);
fn fault_variants(it: Fault) {
    match it {
        Fault::Edge(a) => is::<Edge>(a),
        Fault::Units(a, b) => is::<(Edge, u64)>((a, b)),
        Fault::Node(a) => is::<Node>(a),
        Fault::Group(a) => is::<u32>(a),
        _ => {}
    }
}

implements!(Promise: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn promise_fields(it: Promise) {
    let _: Vec<Node> = it.sources;
    let _: u64 = it.flow;
    let _: u64 = it.faults;
    let _: Failure = it.failure;
    let _: Disjoint = it.disjoint;
    let _: Vec<Vec<Edge>> = it.risk_groups;
    let _: Option<Vec<Node>> = it.targets;
}
const _: fn(Node) -> Promise = Promise::new;
fn promise_from_sources(sources: impl IntoIterator<Item = Node>) -> Promise {
    Promise::from_sources(sources)
}
const _: fn(Promise, u64) -> Promise = Promise::flow;
const _: fn(Promise, u64) -> Promise = Promise::faults;
const _: fn(Promise, Failure) -> Promise = Promise::failure;
const _: fn(Promise, Disjoint) -> Promise = Promise::disjoint;
const _: fn(Promise, Vec<Vec<Edge>>) -> Promise = Promise::risk_groups;
fn promise_targets(it: Promise, targets: impl IntoIterator<Item = Node>) -> Promise {
    Promise::targets(it, targets)
}

const _: fn(&Graph, Node, u64) -> Result<Vec<Edge>, Error> = ftrs;

const _: fn(&Graph, Node, Node, u64) -> Result<Vec<Edge>, Error> = one_node_ftrs;

implements!(
    Method: Clone, Copy, Debug, Default, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn method_variants(it: Method) {
    match it {
        Method::Fast => {}
        Method::Paper => {}
        Method::Ftrs => {}
        Method::Forests => {}
        _ => {}
    }
}

implements!(Options: Clone, Debug, Default, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe);
fn options_fields(it: Options) {
    let _: Method = it.method;
    let _: bool = it.minimal;
    let _: bool = it.exact;
    let _: Option<Duration> = it.time_limit;
    let _: Vec<Edge> = it.keep;
    let _: Option<Vec<f64>> = it.costs;
}
const _: fn() -> Options = Options::new;
const _: fn(Options, Method) -> Options = Options::method;
const _: fn(Options, bool) -> Options = Options::minimal;
const _: fn(Options, bool) -> Options = Options::exact;
const _: fn(Options, Duration) -> Options = Options::time_limit;
fn options_keep(it: Options, edges: impl IntoIterator<Item = Edge>) -> Options {
    Options::keep(it, edges)
}
const _: fn(Options, Vec<f64>) -> Options = Options::costs;

implements!(
    Preserver: Clone, Debug, Default, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn preserver_fields(it: Preserver) {
    let _: Vec<Edge> = it.edges;
    let _: usize = it.lower_bound;
    let _: bool = it.optimal;
    let _: usize = it.reachable;
    let _: usize = it.max_in_degree;
    let _: Option<f64> = it.cost;
    let _: Option<f64> = it.cost_bound;
}
fn preserver_to_petgraph<
    N: Clone,
    E: Clone,
    Ty: petgraph::EdgeType,
    Ix: petgraph::graph::IndexType,
>(
    it: &Preserver,
    original: &petgraph::Graph<N, E, Ty, Ix>,
) -> petgraph::Graph<N, E, Ty, Ix> {
    Preserver::to_petgraph(it, original)
}

const _: fn(&Graph, &Promise) -> Result<Preserver, Error> = sparsify;

const _: fn(&Graph, &Promise, &Options, &dyn Progress) -> Result<Preserver, Error> = sparsify_with;

implements!(
    Counterexample: Clone, Debug, Eq, PartialEq, RefUnwindSafe, Send, Sync, Unpin, UnwindSafe
);
fn counterexample_fields(it: Counterexample) {
    let _: Node = it.target;
    let _: Vec<Fault> = it.failed;
    let _: u64 = it.flow_in_graph;
    let _: u64 = it.flow_in_kept;
}

const _: fn(&Graph, &[Edge], Edge, &Promise) -> Result<Option<Counterexample>, Error> = explain;

const _: fn(
    &Graph,
    &[Edge],
    Edge,
    &Promise,
    &dyn Progress,
) -> Result<Option<Counterexample>, Error> = explain_with;

const _: fn(&Graph, &[Edge], &Promise) -> Result<Option<Counterexample>, Error> = verify;

const _: fn(&Graph, &[Edge], &Promise, &dyn Progress) -> Result<Option<Counterexample>, Error> =
    verify_with;
