//! Set cover as a preserver problem, and back.

use super::instance::{Instance, Kind, check_size};
use crate::graph::{Edge, GraphBuilder};
use crate::promise::{Promise, check_flow};
use crate::support::Error;

/// A set-cover problem in which every set costs 1 and every element can be covered.
///
/// Sets and elements are numbered from 0, but from 1 in messages, as in the usual files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetCover {
    elements: usize,
    sets: Vec<Vec<u32>>,
}

impl SetCover {
    /// The problem of covering `0..elements` with the fewest of `sets`.
    ///
    /// # Errors
    /// [`Error::Invalid`] if there is no element, a set holds an unknown one, or one is in no set.
    pub fn new(elements: usize, mut sets: Vec<Vec<u32>>) -> Result<Self, Error> {
        for set in &mut sets {
            set.sort_unstable();
            set.dedup();
        }
        if elements == 0 {
            return Err(Error::Invalid("there are no elements to cover".into()));
        }
        if let Some(&unknown) = sets.iter().flatten().find(|&&element| element as usize >= elements)
        {
            let unknown = u64::from(unknown) + 1;
            return Err(Error::Invalid(format!(
                "a set holds element {unknown} of only {elements}"
            )));
        }
        let problem = Self { elements, sets };
        match problem.uncovered(0..problem.sets.len()) {
            Some(element) => Err(Error::Invalid(format!(
                "the instance cannot be covered: element {} is in no set",
                element + 1
            ))),
            None => Ok(problem),
        }
    }

    /// The number of elements.
    pub fn element_count(&self) -> usize {
        self.elements
    }

    /// The elements of each set, ascending.
    pub fn sets(&self) -> &[Vec<u32>] {
        &self.sets
    }

    /// The first element that none of the chosen sets holds.
    fn uncovered(&self, chosen: impl IntoIterator<Item = usize>) -> Option<usize> {
        let mut held: Vec<u32> =
            chosen.into_iter().flat_map(|set| &self.sets[set]).copied().collect();
        held.sort_unstable();
        held.dedup();
        let gap = (0..).zip(&held).take_while(|&(expected, &element)| element == expected).count();
        (gap < self.elements).then_some(gap)
    }

    /// The paper's hardness instance for a flow of λ.
    ///
    /// The elements are padded to 2^u by new ones that lie in every set, and k is u + 1. Each of λ
    /// branches has a binary tree `b` with a leaf for each element. A leaf points to its `l`, which
    /// points to the sets `y` that hold the element, and to its `r`, which points to k nodes `z`.
    /// Every `y` and `z` points to each of 4·λ·(sets + 2^u) sinks `v`.
    /// Takes time linear in the result.
    ///
    /// # Errors
    /// [`Error::Invalid`] if `flow` is 0, and [`Error::TooLarge`] above 100 million edges.
    ///
    /// ```
    /// use ftflow::instances::SetCover;
    /// let reduction = SetCover::new(3, vec![vec![0, 1], vec![1], vec![2]])?.reduce(2)?;
    /// let kept = reduction.encode(&[0, 2])?;
    /// assert_eq!(reduction.decode(&kept)?, [0, 2]);
    /// # Ok::<(), ftflow::Error>(())
    /// ```
    pub fn reduce(&self, flow: u64) -> Result<Reduction, Error> {
        const CURE: &str = "use a smaller flow or fewer sets";
        check_flow(flow)?;
        check_size(flow.into(), CURE)?;
        let padded = self.elements.next_power_of_two();
        let faults = padded.ilog2() + 1;
        let padding = self.elements as u32..padded as u32;
        let memberships: usize = self.sets.iter().map(|set| set.len() + padding.len()).sum();
        let sinks = 4 * u128::from(flow) * (self.sets.len() + padded) as u128;
        let inner = (4 + faults as usize) * padded - 1 + memberships;
        let outer = sinks.saturating_mul(self.sets.len() as u128 + u128::from(faults));
        let edges = (inner as u128 + outer).saturating_mul(flow.into());
        check_size(edges, CURE)?;

        let (padded, branches) = (padded as u32, Some(flow as u32));
        let kinds = Kind::lay_out([
            ('b', 2 * padded - 1, branches),
            ('l', padded, branches),
            ('r', padded, branches),
            ('y', self.sets.len() as u32, branches),
            ('z', faults, branches),
            ('v', sinks as u32, None),
        ]);
        let [trees, lefts, rights, sets, spares, sinks] = kinds;
        let mut ends = Vec::with_capacity(edges as usize);
        for branch in 0..flow as u32 {
            for (element, leaf) in (0..).zip(trees.grow_tree(branch, &mut ends)) {
                let right = rights.node(branch, element);
                ends.extend([[leaf, lefts.node(branch, element)], [leaf, right]]);
                ends.extend(spares.nodes(branch).map(|spare| [right, spare]));
            }
            for (node, set) in sets.nodes(branch).zip(&self.sets) {
                let elements = set.iter().copied().chain(padding.clone());
                ends.extend(elements.map(|element| [lefts.node(branch, element), node]));
            }
            for node in sets.nodes(branch).chain(spares.nodes(branch)) {
                ends.extend(sinks.nodes(0).map(|sink| [node, sink]));
            }
        }
        let graph = GraphBuilder::from_ends(ends).build()?;
        let promise = Promise::new(0).flow(flow).faults(faults.into());
        let instance = Instance { graph, promise, kinds: kinds.into() };
        Ok(Reduction { instance, problem: self.clone(), sets, sinks })
    }
}

/// The preserver problem made from a [`SetCover`], with the translation of answers both ways.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The graph and its promise.
    pub instance: Instance,
    problem: SetCover,
    sets: Kind,
    sinks: Kind,
}

impl Reduction {
    /// For an edge from a set to a sink: the sink's position, the branch and the set.
    fn choice(&self, edge: Edge) -> Option<(u32, u32, usize)> {
        let (from, to) = self.instance.graph.ends(edge);
        let place = from.checked_sub(self.sets.first)?;
        let (branch, set) = (place / self.sets.size, place % self.sets.size);
        (Some(branch) < self.sets.branches).then(|| (to - self.sinks.first, branch, set as usize))
    }

    /// Turns a cover S into a preserver with λ·(|S| + k) edges into each sink, in linear time.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a set does not exist or an element is left uncovered.
    pub fn encode(&self, cover: &[usize]) -> Result<Vec<Edge>, Error> {
        let count = self.problem.sets.len();
        let mut chosen = vec![false; count];
        for &set in cover {
            *chosen.get_mut(set).ok_or_else(|| {
                Error::Invalid(format!("there is no set {}: there are {count}", set as u128 + 1))
            })? = true;
        }
        if let Some(element) = self.problem.uncovered(cover.iter().copied()) {
            return Err(Error::Invalid(format!(
                "the sets leave element {} uncovered",
                element + 1
            )));
        }
        let edges = 0..self.instance.graph.edge_count() as Edge;
        Ok(edges.filter(|&edge| self.choice(edge).is_none_or(|(.., set)| chosen[set])).collect())
    }

    /// Turns a preserver into a cover, ascending: the fewest sets of one branch that feed one
    /// sink. That is at most the least in-degree of a sink, divided by λ. Takes O(m log m) time.
    ///
    /// # Errors
    /// [`Error::NoSuchEdge`], and [`Error::Invalid`] if those sets are no cover, which proves that
    /// `kept` is no preserver.
    pub fn decode(&self, kept: &[Edge]) -> Result<Vec<usize>, Error> {
        kept.iter().try_for_each(|&edge| self.instance.graph.check_edge(edge))?;
        let mut choices: Vec<_> = kept.iter().filter_map(|&edge| self.choice(edge)).collect();
        choices.sort_unstable();
        choices.dedup();
        let (mut smallest, mut rest) = (None::<(u32, &[_])>, &choices[..]);
        for sink in 0..self.sinks.size {
            for branch in 0..self.instance.promise.flow as u32 {
                let sets;
                (sets, rest) =
                    rest.split_at(rest.partition_point(|c| (c.0, c.1) == (sink, branch)));
                if smallest.is_none_or(|(_, known)| sets.len() < known.len()) {
                    smallest = Some((sink, sets));
                }
            }
        }
        let (sink, sets) = smallest.unwrap_or_default();
        let cover: Vec<usize> = sets.iter().map(|&(.., set)| set).collect();
        match self.problem.uncovered(cover.iter().copied()) {
            Some(element) => Err(Error::Invalid(format!(
                "the kept edges are no preserver of the instance for a flow of {}: the sets that \
                 feed {} leave element {} uncovered",
                self.instance.promise.flow,
                self.instance.name(self.sinks.node(0, sink)),
                element + 1
            ))),
            None => Ok(cover),
        }
    }
}
