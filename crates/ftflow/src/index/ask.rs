//! Putting queries to an index.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::handle::Index;
use super::hubs::Split;
use super::image::Section;
use super::per_source;
use super::stored::{SHARED, Stored};
use crate::graph::{Edge, Node, Store};
use crate::promise::Fault;
use crate::search::flow::{Flow, Query, Residual, Workspace};
use crate::support::{Error, Progress, Silent, poll, tuning};

impl Index {
    /// Answers as [`max_flow`](crate::max_flow) does on the indexed graph. If the query names no
    /// risk groups, [`Fault::Group`] refers to those of the index.
    ///
    /// A query for the value alone, within the index's λ and k, takes no search or two local ones.
    /// The default form answers any other by a search from both ends.
    ///
    /// # Errors
    /// Those of [`max_flow`](crate::max_flow), and [`Error::BadIndex`]. A per-source index gives
    /// [`Error::Unsupported`] for a query beyond its λ, k, failure model or sources, for several
    /// sources at once, and for a cut.
    pub fn query(&self, query: &Query) -> Result<Flow, Error> {
        self.query_with(query, &Silent)
    }

    /// As [`Index::query`], with cancellation.
    pub fn query_with(&self, query: &Query, progress: &dyn Progress) -> Result<Flow, Error> {
        self.spaces.with(|space| self.answer(query, space, progress))
    }

    /// Answers `count` queries in parallel, and appends their values to `values` in order.
    ///
    /// `fill` turns a copy of `template` into the query at a position. That copy is reused: its
    /// faults and sources are set back each time, and whatever else `fill` changes stays.
    ///
    /// # Errors
    /// The first error in the batch, from `fill` or as [`Index::query`]. The values of all queries
    /// before it have then been appended, so their number tells its position.
    ///
    /// ```
    /// # use ftflow::{Error, Fault, Graph, Index, IndexOptions, Query, Silent};
    /// # let graph = Graph::from_edges([(0, 1), (0, 2), (1, 3), (2, 3)])?;
    /// # let index = Index::build(&graph, &IndexOptions::new().flow(2))?;
    /// let (targets, edges) = ([1, 2, 3], [0, 0, 0]);
    /// let fill = |row: usize, query: &mut Query| {
    ///     query.target = targets[row];
    ///     query.failed.push(Fault::Edge(edges[row]));
    ///     Ok::<(), Error>(())
    /// };
    /// let mut values = Vec::new();
    /// index.batch(&Query::new(0, 0).flow(2), 3, fill, &mut values, &Silent)?;
    /// assert_eq!(values, [0, 1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn batch<E: From<Error> + Send>(
        &self,
        template: &Query,
        count: usize,
        fill: impl Fn(usize, &mut Query) -> Result<(), E> + Sync,
        values: &mut Vec<u128>,
        progress: &dyn Progress,
    ) -> Result<(), E> {
        let start = values.len();
        values.resize(start + count, 0);
        let chunks = tuning::CHUNKS_PER_THREAD.count() * rayon::current_num_threads();
        let size = (count / chunks).clamp(1, tuning::QUERIES_PER_CHUNK.count());
        let answer_chunk = |(chunk, slots): (usize, &mut [u128]), space: &mut Workspace| {
            let mut query = template.clone();
            for (position, slot) in (chunk * size..).zip(&mut *slots) {
                query.sources.clone_from(&template.sources);
                query.failed.clone_from(&template.failed);
                let answer = fill(position, &mut query).and_then(|()| {
                    poll(progress)?;
                    Ok(self.answer(&query, space, progress)?)
                });
                match answer {
                    Ok(flow) => *slot = flow.value,
                    Err(error) => return Some((position, error)),
                }
            }
            progress.advance(slots.len() as u64);
            None
        };
        let chunks = values[start..].par_chunks_mut(size).enumerate();
        match chunks.find_map_first(|chunk| self.spaces.with(|space| answer_chunk(chunk, space))) {
            Some((position, error)) => {
                values.truncate(start + position);
                Err(error)
            }
            None => Ok(()),
        }
    }

    /// The edges from `from` to `to`, and the links between the two, in the order in which
    /// [`Index::fail_between`] takes them: one-way edges first, then the largest capacity first.
    ///
    /// # Errors
    /// [`Error::NoSuchNode`] and [`Error::BadIndex`].
    pub fn edges_between(&self, from: Node, to: Node) -> Result<Vec<Edge>, Error> {
        let stored = self.stored();
        stored.check_node(from).and(stored.check_node(to))?;
        let mut edges: Vec<Edge> = stored.between(from, to).collect();
        edges.sort_by_key(|&edge| (stored.is_link(edge), Reverse(stored.capacity(edge)), edge));
        stored.reader.unless_damaged(Ok(edges))
    }

    /// Adds to `failed` the loss of one more edge from `from` to `to`, or with `units` the loss of
    /// that much more capacity. Returns `false`, and adds nothing, if less than that is left.
    ///
    /// # Errors
    /// As [`Index::edges_between`].
    pub fn fail_between(
        &self,
        failed: &mut Vec<Fault>,
        (from, to): (Node, Node),
        units: Option<u64>,
    ) -> Result<bool, Error> {
        let mut edges = self.edges_between(from, to)?;
        edges.retain(|&edge| !failed.contains(&Fault::Edge(edge)));
        let Some(mut units) = units.filter(|_| !edges.is_empty()) else {
            failed.extend(edges.first().map(|&edge| Fault::Edge(edge)));
            return Ok(!edges.is_empty());
        };
        let (stored, before) = (self.stored(), failed.len());
        for edge in edges {
            let left = failed.iter().fold(stored.capacity(edge), |left, &fault| match fault {
                Fault::Units(reduced, lost) if reduced == edge => left.saturating_sub(lost),
                _ => left,
            });
            let taken = left.min(units);
            failed.extend((taken > 0).then_some(Fault::Units(edge, taken)));
            units -= taken;
        }
        if units > 0 {
            failed.truncate(before);
        }
        stored.reader.unless_damaged(Ok(units == 0))
    }

    /// The stored risk groups, which are read when a query first needs them.
    fn groups(&self) -> &[Vec<Edge>] {
        self.groups.get_or_init(|| {
            let (stored, starts) = (self.stored(), Section::GroupStarts);
            let group = |place| stored.edges(Section::GroupEdges, stored.reader.run(starts, place));
            (0..stored.group_count()).map(|place| group(place).collect()).collect()
        })
    }

    fn answer(
        &self,
        query: &Query,
        space: &mut Workspace,
        progress: &dyn Progress,
    ) -> Result<Flow, Error> {
        let whole = self.stored();
        let mut answer = || {
            let groups = match &query.risk_groups[..] {
                [] if query.failed.iter().any(|f| matches!(f, Fault::Group(_))) => self.groups(),
                groups => groups,
            };
            query.check(&whole, groups)?;
            let own = whole.info.sources.map(|_| per_source::admit(whole, query)).transpose()?;
            let split = Split::plan(whole, query, groups);
            if let Some(value) = split.as_ref().and_then(Split::settled) {
                return Ok(Flow { value, ..Flow::default() });
            }
            let searched = if own.is_some() { Stored { lists: &SHARED, ..whole } } else { whole };
            let mut residual = Residual::new(&searched, query.disjoint, space);
            if let Some(place) = own {
                let run = whole.reader.run(Section::OwnStarts, place);
                whole.edges(Section::OwnEdges, run).for_each(|edge| residual.reduce(edge, 0));
            }
            residual.fail(&query.failed, groups);
            match split {
                Some(split) => Ok(Flow {
                    value: split.search(&mut residual, query, progress)?,
                    ..Flow::default()
                }),
                None => residual.answer(query, progress),
            }
        };
        whole.reader.unless_damaged(answer())
    }
}
