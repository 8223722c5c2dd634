//! Finding the edges of a subgraph among those of its graph.
//!
//! An edge is found by its ends. Parallel edges are told apart by their attributes, all of them at
//! first and then ever fewer, so that an edge that agrees in everything is never taken by one that
//! merely could be it. Where that leaves a choice between edges that differ, a note says so.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashMap, HashSet};
use ftflow::{Edge, Node, Progress};

use crate::error::{Error, Result, poll};
use crate::graph::attributes::Attribute;
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::node_matching::match_nodes;
use crate::graph::pairs::Pair;
use crate::text::message::{counted, quoted};
use crate::text::number::Notation;
use crate::text::words::{boolean, ticked};

/// The edge attribute that says whether an edge is kept.
pub const KEPT_MARK: &str = "kept";

/// Edges matched between two looks at whether to stop: some milliseconds of work.
const EDGES_PER_POLL: Edge = 1 << 16;

/// The edges of a graph that another file lists.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kept {
    /// The edges, in ascending order.
    pub edges: Vec<Edge>,
    /// What the user should hear about the reading.
    pub notes: Vec<String>,
}

/// Finds in `named` the edges of `draft`, which was read from a file in `format`.
pub(crate) fn match_draft(
    named: &NamedGraph,
    draft: &Draft,
    format: Format,
    progress: &dyn Progress,
) -> Result<Kept> {
    Matcher::new(named, draft, format)?.run(progress)
}

impl NamedGraph {
    /// As [`NamedGraph::read_kept`], for a subgraph that is held in memory.
    ///
    /// `keys` tell parallel edges apart beside their attributes: one for each edge of this graph,
    /// and one for each of `part`. Edges in different `risk_groups` differ too.
    ///
    /// # Errors
    /// [`Error::Name`] if an edge is not in this graph, or not that often.
    #[doc(hidden)]
    pub fn match_kept(
        &self,
        part: &Self,
        keys: Option<[Vec<String>; 2]>,
        risk_groups: &[Vec<Edge>],
        progress: &dyn Progress,
    ) -> Result<Kept> {
        let mut draft = Draft::of(part);
        // A part that was cut out of a marked graph has all its old marks if nothing was dropped.
        let marks = [self, part].map(|it| it.details.edge_attributes.find(KEPT_MARK));
        if let [Some(ours), Some(theirs)] = marks
            && self.all_edges().all(|edge| ours.filled(edge) == theirs.filled(edge))
        {
            draft.details.edge_attributes.remove(theirs.name());
        }
        let keys = keys.map(|sides| {
            sides.map(|keys| {
                let mut attribute = Attribute::default();
                (0..).zip(&keys).for_each(|(edge, key)| attribute.set(edge, key));
                attribute
            })
        });
        let matched = Matcher::new(self, &draft, part.format()).and_then(|matcher| {
            let keys = keys.as_ref().map(<[_; 2]>::each_ref);
            Matcher { keys, risk_groups, ..matcher }.run(progress)
        });
        matched.map_err(|error| match error {
            Error::Content { message, .. } => Error::Name(message),
            other => other,
        })
    }
}

/// An attribute of the graph, and the same one in the subgraph.
type Shared<'a> = [&'a Attribute; 2];

struct Matcher<'a> {
    named: &'a NamedGraph,
    draft: &'a Draft,
    /// By node of the draft: the graph's node.
    nodes: Vec<Node>,
    shared: Vec<Shared<'a>>,
    capacity: Option<Shared<'a>>,
    /// What tells edges apart beside their attributes.
    keys: Option<Shared<'a>>,
    risk_groups: &'a [Vec<Edge>],
    /// By edge of the graph.
    taken: Vec<bool>,
    notes: Vec<String>,
}

impl<'a> Matcher<'a> {
    fn new(named: &'a NamedGraph, draft: &'a Draft, format: Format) -> Result<Self> {
        let theirs = &draft.details.edge_attributes;
        let counterpart = |ours: &'a Attribute| Some([ours, theirs.find(ours.name())?]);
        let mut shared: Vec<_> = (named.edge_attributes().iter())
            .filter(|ours| ours.name() != KEPT_MARK)
            .filter_map(counterpart)
            .collect();
        let ours = named.capacity_attribute();
        let mut capacity = ours.and_then(counterpart);
        // A lone value is the capacity, whatever the format calls it.
        if let (Some(ours), [only]) = (ours, theirs.list.as_slice()) {
            if format.has_one_value() {
                (capacity, shared) = (Some([ours, only]), vec![[ours, only]]);
            } else if shared.is_empty() && only.name() != KEPT_MARK {
                shared.push([ours, only]);
            }
        }
        let (nodes, taken) = (match_nodes(named, draft)?, vec![false; named.graph().edge_count()]);
        Ok(Self {
            named,
            draft,
            nodes,
            shared,
            capacity,
            keys: None,
            risk_groups: &[],
            taken,
            notes: Vec::new(),
        })
    }

    /// The kinds of edge that `edge` of the draft may be, the likelier first.
    fn pairs(&self, edge: Edge) -> [Pair; 2] {
        let [from, to] = self.draft.ends[edge as usize].map(|node| self.nodes[node as usize]);
        let link = self.draft.is_link(edge);
        [Pair::new(from, to, link), Pair::new(from, to, !link)]
    }

    fn run(mut self, progress: &dyn Progress) -> Result<Kept> {
        let marks = self.marks();
        let mut parallel = Vec::new();
        for edge in 0..self.draft.next_edge() {
            if edge % EDGES_PER_POLL == 0 {
                poll(progress)?;
            }
            let pairs = self.pairs(edge).map(|pair| self.named.pairs().get(pair));
            let mut candidates = pairs.into_iter().flatten();
            match (candidates.next(), candidates.next()) {
                (None, _) => return Err(self.unmatched(edge)),
                _ if marks
                    .is_some_and(|marks| marks.filled(edge).and_then(ticked) != Some(true)) => {}
                (Some(only), None) if self.fits(only, edge) => self.taken[only as usize] = true,
                (Some(_), None) => return Err(self.unmatched(edge)),
                (Some(_), Some(_)) => parallel.push(edge),
            }
        }
        self.match_parallel(parallel, progress)?;
        if marks.is_some() {
            self.notes.push(format!("only the edges whose {KEPT_MARK:?} is true count as kept"));
        }
        let edges = (0..).zip(&self.taken).filter(|(_, taken)| **taken).map(|(edge, _)| edge);
        Ok(Kept { edges: edges.collect(), notes: self.notes })
    }

    /// The attribute that says which edges are kept, unless it merely came along from the graph.
    fn marks(&self) -> Option<&'a Attribute> {
        let marks = self.draft.details.edge_attributes.find(KEPT_MARK)?;
        let inherited = self.named.details.edge_attributes.find(KEPT_MARK).is_some()
            && self.draft.ends.len() < self.taken.len();
        let clear = marks.values().all(|value| ticked(value).is_some());
        (clear && !inherited && !marks.is_empty()).then_some(marks)
    }

    /// Whether `ours` is free, and has the capacity that `theirs` claims.
    fn fits(&self, ours: Edge, theirs: Edge) -> bool {
        let agrees = |[attribute, claimed]: Shared| {
            let claim = claimed.filled(theirs);
            let notation = Notation { unit: self.named.notation.unit, ..Notation::default() };
            let read = |claim| notation.capacity(claim).ok().or(boolean(claim).map(u64::from));
            claim.is_none()
                || claim == attribute.filled(ours)
                || claim.and_then(read) == Some(self.named.graph().capacity(ours))
        };
        !self.taken[ours as usize] && self.capacity.is_none_or(agrees)
    }

    /// The rounds of matching parallel edges: the attributes that must agree, and which of
    /// [`Matcher::pairs`] is looked for. `blank` is an attribute without values.
    fn rounds<'b>(&self, blank: &'b Attribute) -> Vec<(Vec<Shared<'b>>, usize)>
    where
        'a: 'b,
    {
        let (named, shared) = (self.named, self.shared.iter().copied());
        // An attribute that no kept edge has a value for may not show in the file at all.
        let absent = |ours: &&Attribute| {
            ours.name() != KEPT_MARK
                && named.details.capacity.as_deref() != Some(ours.name())
                && self.draft.details.edge_attributes.find(ours.name()).is_none()
        };
        let blanks = named.edge_attributes().iter().filter(absent).map(|ours| [ours, blank]);
        let ids = shared.clone().filter(|[ours, _]| matches!(ours.name(), "id" | "key"));
        // The sets of a group are all tried in the stated direction before any is in the other:
        // missing attributes are weaker evidence than a stated direction.
        let groups: [Vec<Vec<Shared>>; 6] = [
            self.keys.iter().map(|&keys| shared.clone().chain([keys]).collect()).collect(),
            vec![shared.clone().chain(blanks).collect(), shared.collect()],
            self.keys
                .iter()
                .map(|&keys| self.capacity.into_iter().chain([keys]).collect())
                .collect(),
            vec![ids.chain(self.capacity).collect()],
            vec![self.capacity.into_iter().collect()],
            vec![Vec::new()],
        ];
        let mut rounds = Vec::new();
        for sets in &groups {
            for kind in [0, 1] {
                rounds.extend(sets.iter().map(|set| (set.clone(), kind)));
            }
        }
        rounds
    }

    /// Gives for each edge of the graph a value that it shares with the edges that are just like it.
    fn likeness(&self) -> impl Fn(Edge) -> (u64, Vec<usize>) + use<'a> {
        let all: Vec<_> = self.named.edge_attributes().iter().map(|ours| [ours, ours]).collect();
        let mut groups: HashMap<Edge, Vec<usize>> = HashMap::default();
        for (group, edges) in self.risk_groups.iter().enumerate() {
            edges.iter().for_each(|&edge| groups.entry(edge).or_default().push(group));
        }
        move |edge| {
            (fingerprint(&all, 0, edge, |_| None), groups.get(&edge).cloned().unwrap_or_default())
        }
    }

    /// Matches the `open` edges of the draft, each of which has several candidates.
    fn match_parallel(&mut self, mut open: Vec<Edge>, progress: &dyn Progress) -> Result<()> {
        let (named, graph) = (self.named, self.named.graph());
        let (blank, likeness) = (Attribute::default(), self.likeness());
        let mut guessed = 0;
        for &(ref level, kind) in &self.rounds(&blank) {
            poll(progress)?;
            let wanted: HashSet<Pair> = open.iter().map(|&edge| self.pairs(edge)[kind]).collect();
            let mut free: HashMap<(Pair, u64), Vec<Edge>> = HashMap::default();
            for pair in wanted {
                for edge in named.pairs().get(pair).filter(|&edge| !self.taken[edge as usize]) {
                    let print = fingerprint(level, 0, edge, |ours| self.as_number(ours, edge));
                    free.entry((pair, print)).or_default().push(edge);
                }
            }
            // Of copies that the file does not tell apart, the largest and earliest go first.
            for copies in free.values_mut() {
                copies.sort_unstable_by_key(|&edge| (graph.capacity(edge), !edge));
            }
            let mut chosen = Vec::new();
            open.retain(|&edge| {
                let key = (self.pairs(edge)[kind], fingerprint(level, 1, edge, |_| None));
                let Some(copies) = free.get_mut(&key) else { return true };
                let Some(copy) = copies.pop_if(|copy| self.fits(*copy, edge)) else { return true };
                self.taken[copy as usize] = true;
                chosen.push((key, copy));
                false
            });
            let mut passed_over: HashMap<_, HashSet<_>> = HashMap::default();
            for (key, copy) in chosen.into_iter().filter(|(key, _)| !free[key].is_empty()) {
                let left = || free[&key].iter().map(|&edge| likeness(edge)).collect();
                let (others, taken) = (passed_over.entry(key).or_insert_with(left), likeness(copy));
                guessed += usize::from(others.iter().any(|other| *other != taken));
            }
        }
        if guessed > 0 {
            self.notes.push(format!(
                "for {}, the subgraph does not say which of several parallel edges is meant; \
                 the one of most capacity, and then the first, was taken",
                counted(guessed as u64, "kept edge")
            ));
        }
        open.first().map_or(Ok(()), |&edge| Err(self.unmatched(edge)))
    }

    /// The capacity of `edge` as it was read, if `attribute` holds the capacities.
    fn as_number(&self, attribute: &Attribute, edge: Edge) -> Option<u64> {
        let is_capacity = self.named.details.capacity.as_deref() == Some(attribute.name());
        let plain = attribute.filled(edge).is_some_and(|text| whole_number(text).is_some());
        let as_in_file = self.named.notation.unit.is_none();
        (is_capacity && as_in_file && !plain).then(|| self.named.graph().capacity(edge))
    }

    /// Says why `edge` of the draft has no counterpart.
    fn unmatched(&self, edge: Edge) -> Error {
        let [from, to] = self.draft.ends[edge as usize].map(|node| self.nodes[node as usize]);
        let copies = self.named.edges_between(from, to);
        let claim = self.capacity.and_then(|[_, theirs]| theirs.filled(edge));
        let message = match (copies.first(), claim) {
            (None, _) => self.named.no_such_edge(from, to),
            (Some(&copy), Some(claim)) if copies.iter().any(|&it| !self.taken[it as usize]) => {
                let shown = self.named.describe_edge(copy);
                format!(
                    "{shown} is not in the graph, or not this often, with capacity {}",
                    quoted(claim)
                )
            }
            (Some(&copy), _) => format!(
                "the edge {} is listed more often than the graph has it, which is {}",
                self.named.describe_edge(copy),
                counted(copies.len() as u64, "time")
            ),
        };
        self.draft.details.blame(edge, message)
    }
}

/// The whole number that `text` spells, with `true` for 1 and `inf` for no limit.
fn whole_number(text: &str) -> Option<u64> {
    Notation::default().capacity(text).ok().or_else(|| boolean(text).map(u64::from))
}

/// A hash of the values of `edge` on one `side` of `shared`, in which `3` equals `3.0` and
/// `true` equals `1`, since formats respell them.
fn fingerprint(
    shared: &[Shared],
    side: usize,
    edge: Edge,
    known: impl Fn(&Attribute) -> Option<u64>,
) -> u64 {
    let mut hasher = foldhash::quality::FixedState::default().build_hasher();
    for attribute in shared.iter().map(|pair| pair[side]) {
        let text = attribute.filled(edge).unwrap_or_default();
        let padded = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
        let whole = known(attribute).or_else(|| whole_number(text).filter(|_| !padded));
        match (whole, text.parse::<f64>()) {
            (Some(whole), _) => (0, whole).hash(&mut hasher),
            (None, Ok(real)) if !padded => (1, real.to_bits()).hash(&mut hasher),
            // DOT may have doubled the backslashes.
            _ => {
                (2, text.contains('\\')).hash(&mut hasher);
                text.split('\\')
                    .filter(|part| !part.is_empty())
                    .for_each(|it| it.hash(&mut hasher));
            }
        }
    }
    hasher.finish()
}
