//! Points, rows, and what it means to find rows.

use crate::graph::{Arc, ArcSet, Network, Node, Subgraph};
use crate::search::Scenario;
use crate::support::{Error, Meter};

/// The share of an arc that is kept whole. Shares are whole numbers, so that flows are exact.
pub(crate) const ONE: u64 = 1 << 20;

/// A share of each arc. Inner arcs are always whole.
pub(crate) struct Point {
    shares: Vec<u32>,
    /// The arcs whose share is above 0.
    support: ArcSet,
}

impl Point {
    /// The point with nothing of any arc of `net`, the graph's own network.
    pub fn new(net: &Network) -> Self {
        let mut support = ArcSet::new(net.size());
        (net.arc_count()..net.size()).for_each(|id| support.insert(Arc { id: id as u32, head: 0 }));
        Self { shares: vec![0; net.arc_count()], support }
    }

    #[inline]
    pub fn share(&self, arc: Arc) -> u64 {
        self.shares.get(arc.index()).map_or(ONE, |&share| share.into())
    }

    #[inline]
    pub fn set(&mut self, arc: Arc, share: u64) {
        if let Some(slot) = self.shares.get_mut(arc.index()) {
            *slot = share.min(ONE) as u32;
            if share > 0 { self.support.insert(arc) } else { self.support.remove(arc) }
        }
    }

    pub fn support(&self) -> &ArcSet {
        &self.support
    }
}

/// In every preserver, the coefficients of the kept terms add up to at least `need`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row<T = Arc> {
    pub terms: Vec<(T, u64)>,
    pub need: u64,
}

/// Where to look for rows.
#[derive(Clone, Copy)]
pub(crate) struct Focus<'a> {
    /// The targets to look at; `None` for all. A finder that cannot narrow its search finds nothing.
    pub targets: Option<&'a [Node]>,
    /// Whether to assume that the point serves a node as well as the whole graph does. That keeps
    /// searches short. It may hide rows, but those that are found are true.
    pub is_trusted: &'a dyn Fn(Node) -> bool,
    /// The most rows for one flow. Each further one lies behind the last.
    pub depth: usize,
    /// The work after which to stop looking.
    pub allowance: u64,
}

/// A workspace that finds rows.
pub(crate) trait RowFinder {
    /// Adds to `rows` some that `point` misses, and leaves the point as it was. It may find none
    /// although the point is a subgraph that breaks the promise.
    fn find(
        &mut self,
        point: &mut Point,
        focus: Focus,
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error>;

    /// A row that `kept` misses, if it breaks this requirement in `scenario`. None of its terms is
    /// kept, and it asks for any one of them.
    fn for_breach(&mut self, kept: &Subgraph, scenario: &Scenario) -> Option<Row>;

    /// The work of all calls so far.
    fn work(&self) -> u64;
}

/// The finders of several requirements. Each is asked only if those before it found nothing.
impl RowFinder for Vec<Box<dyn RowFinder + '_>> {
    fn find(
        &mut self,
        point: &mut Point,
        focus: Focus,
        rows: &mut Vec<Row>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let before = rows.len();
        for finder in self {
            if rows.len() == before {
                finder.find(point, focus, rows, meter)?;
            }
        }
        Ok(())
    }

    fn for_breach(&mut self, kept: &Subgraph, scenario: &Scenario) -> Option<Row> {
        self.iter_mut().find_map(|finder| finder.for_breach(kept, scenario))
    }

    fn work(&self) -> u64 {
        self.iter().map(|finder| finder.work()).sum()
    }
}
