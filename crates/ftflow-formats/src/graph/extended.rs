//! A network together with the edges that might be added to it.

use ftflow::{Edge, GraphBuilder, Node};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::error::{Error, Result};
use crate::graph::details::Details;
use crate::graph::lengths::Measure;
use crate::graph::meaning::RiskGroups;
use crate::graph::named::{Direction, NamedGraph};
use crate::graph::names::Names;
use crate::graph::positions::Positions;
use crate::text::message::{counted, listed};

/// The attribute in which an edge to a near node has its length.
const DISTANCE: &str = "distance";

/// A network and its *candidates*, as [`ftflow::augment`] takes them.
///
/// Values are read from the file that has them, so that an error names that file and its line.
#[derive(Clone, Debug)]
pub struct Extended {
    network: NamedGraph,
    candidates: NamedGraph,
    /// Whether the candidates join near nodes, and so have no attribute but their distance.
    are_nearest: bool,
    whole: NamedGraph,
}

impl NamedGraph {
    /// This graph with the edges of `candidates`, whose nodes are found by name. A name that it lacks
    /// becomes a new node, with a note. Takes time linear in both.
    ///
    /// # Errors
    /// If a name is the label of several nodes, or the result is too large.
    pub fn with_candidates(self, candidates: Self) -> Result<Extended> {
        Extended::new(self, candidates, false)
    }

    /// This graph with an edge between each node and each of its `count` nearest, unless it has one.
    /// In a directed graph that is one each way. They have the attribute `distance`, as in
    /// [`NamedGraph::lengths`], and if the graph has capacities, the given `capacity`.
    ///
    /// Takes O(count · n log n) time.
    ///
    /// # Errors
    /// If a node has no coordinates, or a capacity is needed and not given.
    pub fn with_nearest(self, count: usize, capacity: Option<u64>) -> Result<Extended> {
        let positions = self.required_positions()?;
        let nodes = 0..self.graph().node_count() as Node;
        let points: Vec<_> =
            nodes.clone().map(|it| self.place(&positions, it)).collect::<Result<_>>()?;
        let has_capacities = self.details.capacity.is_some() || self.graph().has_capacities();
        let capacity = capacity.or((!has_capacities).then_some(1)).ok_or_else(|| {
            Error::Invalid("the new edges need a capacity; pass --default-capacity".into())
        })?;
        let is_directed = self.direction() == Direction::Directed && self.graph().edge_count() > 0;
        let add = if is_directed { GraphBuilder::edge } else { GraphBuilder::link };
        let (mut builder, mut distances) = (GraphBuilder::new(), Vec::new());
        for [a, b] in near_pairs(&positions, &points, count) {
            for (from, to) in [(a, b), (b, a)].into_iter().take(1 + usize::from(is_directed)) {
                let is_joined = |from, to| !self.edges_between(from, to).is_empty();
                if !is_joined(from, to) && (is_directed || !is_joined(to, from)) {
                    add(&mut builder, from, to, capacity);
                    distances.push(positions.distance(points[from as usize], points[to as usize]));
                }
            }
        }
        builder.nodes(points.len());
        let mut details = Details::default();
        details.names.clone_from(&self.details.names);
        let mut near =
            Self::assemble(builder.build()?, details, "", self.format(), Default::default());
        near.set_edge_attribute(DISTANCE, distances.iter().map(|it| Some(it.to_string())))?;
        if let Some(name) = &self.details.capacity {
            near.name_capacities(name)?;
        }
        Extended::new(self, near, true)
    }
}

/// Each node with each of its `count` nearest: once, in ascending order.
fn near_pairs(positions: &Positions, points: &[[f64; 2]], count: usize) -> Vec<[Node; 2]> {
    // A chord through the globe grows with the distance over it, also across the date line.
    let in_space = |[x, y]: [f64; 2]| match positions.geographic {
        true => {
            let (x, y) = (x.to_radians(), y.to_radians());
            [y.cos() * x.cos(), y.cos() * x.sin(), y.sin()]
        }
        false => [x, y, 0.0],
    };
    let places = (0..).zip(points).map(|(node, &point)| GeomWithData::new(in_space(point), node));
    let tree: RTree<GeomWithData<_, Node>> = RTree::bulk_load(places.collect());
    let mut pairs = Vec::new();
    for place in &tree {
        let others = tree.nearest_neighbor_iter(place.geom()).filter(|it| it.data != place.data);
        pairs.extend(
            others.take(count).map(|it| [it.data.min(place.data), it.data.max(place.data)]),
        );
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

impl Extended {
    fn new(network: NamedGraph, candidates: NamedGraph, are_nearest: bool) -> Result<Self> {
        let (old, new) = (network.graph(), candidates.graph());
        let mut details = network.details.clone();
        details.notes.clear();
        let nodes = find_nodes(&network, &candidates, are_nearest, &mut details)?;
        let mut builder = GraphBuilder::new();
        builder.nodes(details.names.len());
        for (graph, nodes) in [(old, None), (new, Some(&nodes))] {
            for edge in 0..graph.edge_count() as Edge {
                let ends: [Node; 2] = graph.ends(edge).into();
                let [from, to] = ends.map(|node| nodes.map_or(node, |nodes| nodes[node as usize]));
                let add = if graph.is_link(edge) { GraphBuilder::link } else { GraphBuilder::edge };
                add(&mut builder, from, to, graph.capacity(edge));
            }
        }
        let first = old.edge_count() as Edge;
        for own in candidates.edge_attributes() {
            let name = network.details.edge_attributes.find(own.name()).unwrap_or(own).name();
            let attribute = details.edge_attributes.get_or_add(name)?;
            attribute.declared =
                attribute.declared.take().filter(|&kind| Some(kind) == own.declared);
            for edge in candidates.all_edges() {
                own.get(edge).inspect(|value| attribute.set(first + edge, value));
            }
        }
        details.edge_attributes.sort();
        details.first_without_line = Some(first);
        let whole = NamedGraph::assemble(
            builder.build()?,
            details,
            &network.file,
            network.format(),
            network.notation,
        );
        Ok(Self { network, candidates, are_nearest, whole })
    }

    /// The network's edges and then the candidates, with their attributes. Its notes are those of
    /// joining the two.
    pub fn whole(&self) -> &NamedGraph {
        &self.whole
    }

    /// The candidates, as edges of [`Extended::whole`].
    pub fn candidates(&self) -> Vec<Edge> {
        self.whole.all_edges().skip(self.network.graph().edge_count()).collect()
    }

    /// A cost for every edge: 0 in the network, and for a candidate its attribute `name`. Without a
    /// name, edges to near nodes cost their distance, and others have no costs.
    ///
    /// # Errors
    /// As [`NamedGraph::costs`].
    pub fn costs(&self, name: Option<&str>) -> Result<Option<Vec<f64>>> {
        let Some(name) = name.or(self.are_nearest.then_some(DISTANCE)) else { return Ok(None) };
        Ok(Some([vec![0.0; self.network.graph().edge_count()], self.of_candidates(name)?].concat()))
    }

    /// As [`NamedGraph::lengths`], for every edge. An edge to a near node has its distance for any
    /// attribute, which must then be in the same unit.
    ///
    /// # Errors
    /// As [`NamedGraph::lengths`].
    pub fn lengths(&self, name: &str) -> Result<Vec<f64>> {
        let Measure::Attribute(name) = self.network.measure(name)? else {
            return self.whole.lengths(name);
        };
        let own = self.of_candidates(if self.are_nearest { DISTANCE } else { name })?;
        Ok([self.network.lengths(name)?, own].concat())
    }

    /// What the user should hear of `lengths` for this name.
    pub fn note_on_lengths(&self, name: &str) -> Option<String> {
        let is_mixed =
            self.are_nearest && matches!(self.network.measure(name), Ok(Measure::Attribute(_)));
        let unit =
            if self.network.positions()?.geographic { "km" } else { "the unit of the coordinates" };
        is_mixed
            .then(|| format!("a new edge's {name} is taken to be its straight distance, in {unit}"))
    }

    /// The candidates that their attribute `name` marks, as in [`NamedGraph::marked`].
    ///
    /// # Errors
    /// As [`NamedGraph::marked`].
    pub fn marked(&self, name: &str) -> Result<Vec<Edge>> {
        let first = self.network.graph().edge_count() as Edge;
        let marked = self.candidates.marked(name).map_err(|error| self.blame_candidates(error))?;
        Ok(marked.into_iter().map(|edge| first + edge).collect())
    }

    /// As [`NamedGraph::risk_groups`]. A name means the same group in both files.
    ///
    /// # Errors
    /// As [`NamedGraph::risk_groups`].
    pub fn risk_groups(&self, name: &str) -> Result<RiskGroups> {
        let mut groups = self.network.risk_groups(name)?;
        if self.candidates.edge_attribute(name).is_err() {
            groups
                .notes
                .push(format!("the candidates have no {name}, so each is in no risk group"));
            return Ok(groups);
        }
        let (own, first) =
            (self.candidates.risk_groups(name)?, self.network.graph().edge_count() as Edge);
        let mut names = Names::default();
        groups.names.iter().for_each(|name| _ = names.intern(name));
        for (name, edges) in own.names.into_iter().zip(own.edges) {
            let group = names.intern(&name) as usize;
            if group == groups.names.len() {
                groups.names.push(name);
                groups.edges.push(Vec::new());
            }
            groups.edges[group].extend(edges.into_iter().map(|edge| first + edge));
        }
        groups.notes.extend(own.notes);
        Ok(groups)
    }

    fn of_candidates(&self, name: &str) -> Result<Vec<f64>> {
        match self.candidates.graph().edge_count() {
            0 => Ok(Vec::new()),
            _ => self.candidates.costs(name).map_err(|error| self.blame_candidates(error)),
        }
    }

    /// Says which of the two files lacks an attribute.
    fn blame_candidates(&self, error: Error) -> Error {
        let Error::Name(message) = error else { return error };
        Error::content(message).in_file(&self.candidates.file)
    }
}

/// By node of `candidates`: the same node in `network`, or a new one among the names of `details`.
fn find_nodes(
    network: &NamedGraph,
    candidates: &NamedGraph,
    are_same: bool,
    details: &mut Details,
) -> Result<Vec<Node>> {
    let nodes = 0..candidates.graph().node_count() as Node;
    if are_same {
        return Ok(nodes.collect());
    }
    let find = |node: Node| {
        let name = candidates.name(node);
        let is_label =
            || (0..network.graph().node_count() as Node).any(|it| network.label(it) == Some(name));
        match network.node(name) {
            Err(error) if is_label() => {
                Err(Error::content(error.to_string()).in_file(&candidates.file))
            }
            found => Ok(found.unwrap_or_else(|_| details.names.intern(name))),
        }
    };
    let nodes: Vec<_> = nodes.map(find).collect::<Result<_>>()?;
    let new: Vec<_> = details.names.iter().skip(network.graph().node_count()).collect();
    if !new.is_empty() {
        let (count, names) = (counted(new.len() as u64, "node"), listed(new));
        details.note(format!("the candidates bring {count} that the graph lacks: {names}"));
    }
    Ok(nodes)
}
