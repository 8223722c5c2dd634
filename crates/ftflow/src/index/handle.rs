//! Building, opening and describing an index.

use std::ops::Range;
use std::sync::OnceLock;

use super::image::{self, Draft, Image, Section};
use super::options::{IndexForm, IndexOptions};
use super::stored::{self, IndexInfo, Stored, WHOLE};
use super::{hubs, per_source};
use crate::graph::{Edge, Graph, Node, Store};
use crate::promise::{Disjoint, FaultModel, check_flow};
use crate::search::flow::Workspace;
use crate::support::{Error, Pool, Progress, Silent, tuning};

/// A graph prepared for many [`Query`](crate::Query)s, from any number of threads.
///
/// An index is one run of bytes, the same in memory and in a file. Its blocks are compared with
/// their checksums when they are first read; once damage is met, every call fails with
/// [`Error::BadIndex`].
///
/// ```
/// use ftflow::{Fault, Graph, Index, IndexOptions, Query};
/// let graph = Graph::from_edges([(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let index = Index::build(&graph, &IndexOptions::new().flow(2).faults(1))?;
/// assert_eq!(index.query(&Query::new(0, 3).flow(2).fail([Fault::Edge(0)]))?.value, 1);
///
/// let copy = Index::from_bytes(index.as_bytes().to_vec())?;
/// assert_eq!(copy.query(&Query::new(3, 0))?.value, 0);
/// # Ok::<(), ftflow::Error>(())
/// ```
pub struct Index {
    image: Image,
    info: IndexInfo,
    pub(super) groups: OnceLock<Vec<Vec<Edge>>>,
    pub(super) spaces: Pool<Workspace, fn() -> Workspace>,
}

impl std::fmt::Debug for Index {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_tuple("Index").field(&self.info).finish()
    }
}

impl Index {
    /// The bytes that every index starts with.
    pub const MAGIC: [u8; 8] = image::MAGIC;

    /// Builds an index. The default form costs a few preservers and takes about 24 bytes an edge
    /// and 10 a node. The per-source form costs up to one preserver for each source.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a flow of 0, [`Error::NoSuchNode`] for a source and
    /// [`Error::NoSuchEdge`] for a risk group.
    pub fn build(graph: &Graph, options: &IndexOptions) -> Result<Self, Error> {
        Self::build_with(graph, options, &Silent)
    }

    /// As [`Index::build`], with progress and cancellation. Before the long part of a per-source
    /// build, a [note](Progress::note) estimates the size of the result.
    pub fn build_with(
        graph: &Graph,
        options: &IndexOptions,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let IndexOptions { flow, faults, failure, disjoint, ref risk_groups, .. } = *options;
        check_flow(flow)?;
        risk_groups.iter().flatten().try_for_each(|&edge| graph.check_edge(edge))?;
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        let mut sources = match &options.form {
            IndexForm::PerSource(None) => Some((0..nodes as Node).collect()),
            IndexForm::PerSource(sources) => sources.clone(),
            _ => None,
        };
        if let Some(sources) = &mut sources {
            sources.iter().try_for_each(|&source| graph.check_node(source))?;
            sources.sort_unstable();
            sources.dedup();
        }
        let mut info = IndexInfo {
            nodes,
            edges,
            links: (0..edges as Edge).filter(|&edge| graph.is_link(edge)).count(),
            flow,
            faults,
            failure,
            disjoint,
            sources: sources.as_ref().map(Vec::len),
            hubs: 0,
            level_step: 1,
            top_level: 0,
        };
        let mut draft = Draft::default();
        draft.set(Section::Attachment, &options.attachment);
        stored::write_graph(graph, risk_groups, &mut draft);
        // Preservers keep the levels of a hub only against faults of single edges.
        let kinds = FaultModel::new(failure, disjoint, risk_groups.len(), graph.has_capacities());
        let single_edges = !kinds.nodes && !kinds.groups;
        let mut hubs = Vec::new();
        if disjoint == Disjoint::Edges {
            let most = match options.form {
                IndexForm::Hubs => tuning::HUBS.count(),
                IndexForm::PerSource(_) if single_edges => 1,
                _ => 0,
            };
            hubs = hubs::write(graph, most, &mut info, &mut draft, progress)?;
        }
        if let Some(sources) = &sources {
            per_source::write(graph, options, sources, hubs.first(), &mut draft, progress)?;
        }
        info.write(&mut draft);
        Self::from_bytes(draft.finish())
    }

    /// Joins per-source indexes of the same graph and options into one with all their sources.
    /// The result is the same as building those at once. Takes time linear in the parts.
    ///
    /// # Errors
    /// [`Error::Unsupported`] if the parts do not belong together, [`Error::Invalid`] if there are
    /// none, and [`Error::BadIndex`] if one is damaged.
    pub fn merge<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        Self::from_bytes(per_source::merge(parts.into_iter().map(Self::stored))?)
    }

    /// Opens what [`Index::as_bytes`] gave, in this or an earlier release. Reads only the first
    /// blocks, so `bytes` may well be a mapped file. They must never change.
    ///
    /// # Errors
    /// [`Error::BadIndex`] if the bytes are no index, are cut off or come from a newer format.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Error> {
        let image = Image::open(Box::new(bytes))?;
        let info = IndexInfo::read(image.reader())?;
        Ok(Self { image, info, groups: OnceLock::new(), spaces: Pool::new(Workspace::default) })
    }

    /// The whole index, to store or to send. It is the same on every platform.
    pub fn as_bytes(&self) -> &[u8] {
        self.image.bytes()
    }

    /// Compares every block with its checksum, in linear time.
    ///
    /// # Errors
    /// [`Error::BadIndex`] with the place of the damage.
    pub fn check(&self) -> Result<(), Error> {
        self.image.reader().everything().map(drop)
    }

    /// What the index holds and what it was built for.
    pub fn info(&self) -> &IndexInfo {
        &self.info
    }

    /// Whether queries may start at `node`. Only a per-source index can lack a node of its graph.
    ///
    /// # Errors
    /// [`Error::BadIndex`].
    pub fn has_source(&self, node: Node) -> Result<bool, Error> {
        let reader = self.image.reader();
        reader.unless_damaged(Ok(match self.info.sources {
            Some(_) => per_source::place_of(reader, node).is_some(),
            None => (node as usize) < self.info.nodes,
        }))
    }

    /// The tail and head of `edge`.
    ///
    /// # Errors
    /// [`Error::NoSuchEdge`] and [`Error::BadIndex`].
    pub fn ends(&self, edge: Edge) -> Result<(Node, Node), Error> {
        let stored = self.stored();
        stored.check_edge(edge)?;
        stored.reader.unless_damaged(Ok(stored.ends(edge).into()))
    }

    /// The capacity of `edge`.
    ///
    /// # Errors
    /// [`Error::NoSuchEdge`] and [`Error::BadIndex`].
    pub fn capacity(&self, edge: Edge) -> Result<u64, Error> {
        let stored = self.stored();
        stored.check_edge(edge)?;
        stored.reader.unless_damaged(Ok(stored.capacity(edge)))
    }

    /// These bytes of [`IndexOptions::attachment`]. Only they are read and checked.
    ///
    /// # Errors
    /// [`Error::BadIndex`] if they are damaged or lie outside it.
    #[inline]
    pub fn attachment(&self, bytes: Range<usize>) -> Result<&[u8], Error> {
        let reader = self.image.reader();
        if bytes.start > bytes.end || bytes.end > self.attachment_len() {
            return Err(image::damaged("in its attachment"));
        }
        let bytes = reader.items::<1>(Section::Attachment, bytes).as_flattened();
        reader.unless_damaged(Ok(bytes))
    }

    /// The length of [`IndexOptions::attachment`].
    #[inline]
    pub fn attachment_len(&self) -> usize {
        self.image.len(Section::Attachment)
    }

    #[inline]
    pub(super) fn stored(&self) -> Stored<'_> {
        Stored { reader: self.image.reader(), info: &self.info, lists: &WHOLE }
    }
}
