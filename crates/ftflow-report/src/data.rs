//! The facts that the page's script works from.
//!
//! The page lists only some of a large graph, so it numbers nodes, edges and groups afresh: the
//! drawn ones first, then the others as they are mentioned.

use std::collections::HashMap;

use ftflow::{Audit, Disjoint, Edge, EdgeFault, Exposure, Fault, Node};
use serde_json::{Value, json};

use crate::charts;
use crate::reasons::Reason;
use crate::scene::{Scene, ends, proper_edges};

/// The page holds all that the sources reach, and so can work out flows, up to this size.
const MOST_NODES: usize = 30_000;
const MOST_EDGES: usize = 80_000;

/// Of a larger graph it lists this many exposed nodes, and as many near the sources.
const SAMPLE: usize = 1000;

/// How many of the faults that are to blame for the most nodes are ranked.
const SUSPECTS: usize = 10;

/// Everything the script needs. `model.js` names the fields.
pub fn collect(
    scene: &Scene,
    group_names: &[String],
    audit: &Audit,
    reasons: &[(Edge, Reason)],
) -> Value {
    let Scene { named, promise, plan, reach, .. } = scene;
    let graph = scene.graph();
    let mut page = Page::new(scene);
    // Under a promise to pairs the reader may choose any source, and so reach anything.
    let has_pairs = promise.pairs.is_some();
    let is_reached = |edge: &Edge| {
        let [from, to] = ends(graph, *edge).map(|node| reach.hops[node as usize].is_some());
        has_pairs || (from && to)
    };
    let reached = proper_edges(graph).filter(is_reached);
    let reached_nodes = if has_pairs { graph.node_count() } else { reach.order.len() };
    let is_complete = reached_nodes <= MOST_NODES && reached.clone().count() <= MOST_EDGES;

    let mut exposed: Vec<_> = audit.rows.iter().filter(|row| row.threat.is_some()).collect();
    exposed.sort_by_key(|row| (row.worst_flow, row.threat));
    let most = if is_complete { usize::MAX } else { SAMPLE };
    page.nodes.extend(reach.order.iter().copied().take(most));
    page.nodes.extend(exposed.iter().map(|row| row.node).take(most));
    if is_complete {
        page.edges.extend(reached);
        page.nodes.extend((0..graph.node_count() as Node).take(MOST_NODES));
    }

    let mut threats = Numbering::default();
    let exposure = |row: &&Exposure| {
        let threat = threats.add(row.threat.unwrap_or_default() as u32);
        json!([page.nodes.add(row.node), whole(row.worst_flow), threat])
    };
    let listed: Vec<_> = exposed.iter().take(most).map(exposure).collect();
    let threats = threats.list.iter().map(|&at| page.faults(&audit.cuts[at as usize].failed));
    let threats: Vec<_> = threats.collect();
    let suspects = audit.suspects.iter().take(SUSPECTS);
    let suspects: Vec<_> =
        suspects.map(|&(fault, nodes)| json!([page.fault(fault), nodes])).collect();
    let reasons: Value = reasons.iter().map(|(edge, why)| page.reason(*edge, why)).collect();

    let edges = page.edge_columns();
    let groups = page.group_list(group_names);
    json!({
        "word": named.edge_word(),
        "isWhole": scene.is_whole,
        "isComplete": is_complete,
        "isAdding": plan.is_candidate.is_some(),
        "promise": page.promise(),
        "routes": routes(scene),
        "optimality": named.describe_optimality(&plan.chosen),
        "counts": {
            "nodes": graph.node_count(),
            "choices": plan.choices(),
            "reachable": reach.order.len(),
            "chosen": plan.chosen.edges.len(),
            "lowerBound": plan.chosen.lower_bound,
            "cost": plan.chosen.cost,
            "audited": audit.rows.len(),
            "exposed": exposed.len(),
            "cutOff": exposed.iter().filter(|row| row.worst_flow == 0).count(),
            "drawnNodes": scene.nodes.len(),
            "drawnEdges": scene.edges.len(),
        },
        "nodes": page.node_columns(audit),
        "edges": edges,
        "groups": groups,
        "exposed": listed,
        "threats": threats,
        "suspects": suspects,
        "reasons": reasons,
        "charts": charts::collect(scene, audit),
    })
}

/// The limit on routes and their worst stretch, if the promise speaks of lengths.
fn routes(scene: &Scene) -> Option<Value> {
    let (promise, worst) = (scene.promise, scene.plan.chosen.stretch);
    let text = scene.named.describe_stretch(promise, worst)?;
    Some(json!({
        "stretch": promise.stretch,
        "within": promise.within,
        "longest": promise.lengths.iter().flatten().copied().reduce(f64::max).unwrap_or(1.0),
        // An infinite factor becomes null.
        "worst": worst.map_or(1.0, |it| it.factor),
        "worstText": text,
    }))
}

/// A number that JavaScript's `BigInt()` reads exactly.
fn whole(number: u64) -> Value {
    if number < 1 << 53 { number.into() } else { number.to_string().into() }
}

/// Numbers things in the order of their first mention.
#[derive(Default)]
struct Numbering {
    list: Vec<u32>,
    places: HashMap<u32, usize>,
}

impl Numbering {
    fn add(&mut self, item: u32) -> usize {
        *self.places.entry(item).or_insert_with(|| {
            self.list.push(item);
            self.list.len() - 1
        })
    }

    fn extend(&mut self, items: impl IntoIterator<Item = u32>) {
        for item in items {
            self.add(item);
        }
    }

    /// The numbers of those of `items` that have one.
    fn among(&self, items: &[u32]) -> Vec<usize> {
        items.iter().filter_map(|item| self.places.get(item).copied()).collect()
    }
}

/// What the page lists.
struct Page<'a> {
    scene: &'a Scene<'a>,
    nodes: Numbering,
    edges: Numbering,
    groups: Numbering,
}

impl<'a> Page<'a> {
    fn new(scene: &'a Scene) -> Self {
        let (nodes, edges, groups) = Default::default();
        let mut page = Self { scene, nodes, edges, groups };
        page.nodes.extend(scene.nodes.iter().copied());
        page.edges.extend(scene.edges.iter().copied());
        page
    }

    /// Who is owed what, among the listed nodes, and what can fail.
    fn promise(&self) -> Value {
        let Scene { named, promise, home, .. } = self.scene;
        let model = promise.fault_model(named.graph());
        let pair = |(&(from, to), &flow): (&(Node, Node), &u64)| {
            Some(json!([self.nodes.places.get(&from)?, self.nodes.places.get(&to)?, whole(flow)]))
        };
        json!({
            "text": named.describe_promise(promise),
            "losses": named.describe_losses(promise),
            "flow": whole(home.promise.flow),
            "faults": whole(promise.faults),
            "nodeDisjoint": promise.disjoint == Disjoint::Nodes,
            "nodesFail": model.nodes,
            "edgesFail": model.edges.is_some(),
            "unitsFail": model.edges == Some(EdgeFault::Unit),
            "home": self.nodes.among(&home.promise.sources),
            "targets": promise.targets.as_ref().map(|targets| self.nodes.among(targets)),
            "hasPairs": promise.pairs.is_some(),
            "listed": home.listed.as_ref().map(|it| it.iter().filter_map(pair).collect::<Value>()),
        })
    }

    fn fault(&mut self, fault: Fault) -> Value {
        match fault {
            Fault::Edge(edge) => json!(["edge", self.edges.add(edge)]),
            Fault::Units(edge, units) => json!(["edge", self.edges.add(edge), whole(units)]),
            Fault::Node(node) => json!(["node", self.nodes.add(node)]),
            Fault::Group(group) => json!(["group", self.groups.add(group)]),
            other => unreachable!("the report does not know the fault {other:?}"),
        }
    }

    fn faults(&mut self, faults: &[Fault]) -> Value {
        faults.iter().map(|&fault| self.fault(fault)).collect()
    }

    fn reason(&mut self, edge: Edge, reason: &Reason) -> Value {
        let why = match reason {
            Reason::Spare => Value::Null,
            Reason::Needed(example) => json!({
                "source": example.source.map(|source| self.nodes.add(source)),
                "lengths": example.length_in_graph.zip(example.length_in_kept),
                "target": self.nodes.add(example.target),
                "failed": self.faults(&example.failed),
                "with": whole(example.flow_in_graph),
                "without": whole(example.flow_in_kept),
            }),
        };
        json!([self.edges.add(edge), why])
    }

    /// The listed edges. Their ends become listed nodes.
    fn edge_columns(&mut self) -> Value {
        let (scene, graph) = (self.scene, self.scene.graph());
        let edges = || self.edges.list.iter().copied();
        let [from, to] = [0, 1].map(|end| {
            edges().map(|edge| self.nodes.add(ends(graph, edge)[end])).collect::<Value>()
        });
        let flags = |is: &dyn Fn(Edge) -> bool| -> String {
            edges().map(|edge| if is(edge) { '1' } else { '0' }).collect()
        };
        let capacities = || edges().map(|edge| whole(graph.capacity(edge))).collect::<Value>();
        let lengths = |all: &[f64]| edges().map(|edge| all[edge as usize]).collect::<Value>();
        json!({
            "from": from,
            "to": to,
            "kept": flags(&|edge| scene.plan.is_kept[edge as usize]),
            "chosen": flags(&|edge| scene.plan.has_chosen(edge)),
            "length": scene.promise.lengths.as_deref().map(lengths),
            "link": flags(&|edge| graph.is_link(edge)),
            "capacity": graph.has_capacities().then(capacities),
            "attributes": self.attributes(),
        })
    }

    /// The start of the first few attributes of each drawn edge.
    fn attributes(&self) -> Value {
        const MOST: usize = 6;
        const LONGEST: usize = 60;
        let Scene { named, edges, .. } = self.scene;
        let columns = named.edge_attributes().iter().filter_map(|attribute| {
            let value = |&edge: &Edge| -> String {
                let text = attribute.get(edge).unwrap_or_default();
                let cut = text.chars().nth(LONGEST).map(|_| '…');
                text.chars().take(LONGEST).chain(cut).collect()
            };
            let values: Vec<_> = edges.iter().map(value).collect();
            values.iter().any(|it| !it.is_empty()).then(|| json!([attribute.name(), values]))
        });
        columns.take(MOST).collect()
    }

    /// The groups that are mentioned or have a listed edge, with their listed edges.
    fn group_list(&mut self, names: &[String]) -> Value {
        let members = &self.scene.promise.risk_groups;
        let is_listed = |edges: &[Edge]| edges.iter().any(|it| self.edges.places.contains_key(it));
        self.groups
            .extend((0..members.len() as u32).filter(|&it| is_listed(&members[it as usize])));
        let group = |&group: &u32| {
            let name = names.get(group as usize).cloned().unwrap_or_else(|| group.to_string());
            json!({ "name": name, "edges": self.edges.among(&members[group as usize]) })
        };
        self.groups.list.iter().map(group).collect()
    }

    fn node_columns(&self, audit: &Audit) -> Value {
        let scene = self.scene;
        let nodes = || self.nodes.list.iter().copied();
        let has_labels = nodes().any(|node| scene.named.label(node).is_some());
        let ids = || nodes().map(|node| scene.named.name(node)).collect::<Value>();
        let row = |node| audit.rows.binary_search_by_key(&node, |row| row.node).ok();
        let worst = |node| row(node).map(|at| whole(audit.rows[at].worst_flow));
        let most = scene.home.promise.flow;
        let flow = |node| row(node).map(|at| whole(audit.rows[at].flow.min(most)));
        json!({
            "name": nodes().map(|node| scene.name(node)).collect::<Value>(),
            "id": has_labels.then(ids),
            "flow": nodes().map(flow).collect::<Value>(),
            "worst": nodes().map(worst).collect::<Value>(),
        })
    }
}
