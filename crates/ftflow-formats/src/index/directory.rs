//! The names inside an index, looked up in place. `docs/index-format.md` has the layout.

use ftflow::{Index, Node};

use super::record::Record;
use crate::error::{Error, Result};
use crate::graph::attributes::Attribute;
use crate::graph::named::NamedGraph;

const TAG: [u8; 8] = *b"names\0\0\x01";

/// The tag and five numbers.
const HEAD: usize = 48;

/// Where the parts of an index's attachment lie.
///
/// Its texts are each node's name, each node's label if any has one, the names of the risk groups,
/// and the name of the capacity attribute. The [`Record`] follows them, if there is one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Directory {
    nodes: usize,
    labels: usize,
    pub groups: usize,
    slots: usize,
    pub source: Option<Node>,
    pub sink: Option<Node>,
}

/// The slots to try for `text`, from its 64-bit FNV-1a hash.
fn probes(text: &str, slots: usize) -> impl Iterator<Item = usize> {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let first = text.bytes().fold(0xcbf2_9ce4_8422_2325, step).checked_rem(slots as u64);
    let first = first.unwrap_or(0) as usize;
    (first..slots).chain(0..first)
}

/// The attachment for `named`, whose risk groups are called `groups`.
pub(super) fn write(named: &NamedGraph, groups: &[String], record: Option<&Record>) -> Vec<u8> {
    let nodes = 0..named.graph().node_count() as Node;
    let labelled = if named.details.labels().is_some() { nodes.clone() } else { 0..0 };
    let mut texts: Vec<&str> = nodes.clone().map(|node| named.name(node)).collect();
    texts.extend(labelled.clone().map(|node| named.label(node).unwrap_or_default()));

    // An odd number of slots makes every bit of the hash count.
    let mut slots = vec![0_u32; 2 * texts.len() + 1];
    for (number, (text, node)) in (1..).zip(texts.iter().zip(nodes.clone().cycle())) {
        let is_name = number as usize <= nodes.len();
        if is_name || (*text != named.name(node) && named.by_id_or_label(text) == Some(node)) {
            let free = probes(text, slots.len()).find(|&slot| slots[slot] == 0);
            slots[free.expect("half of the slots stay free")] = number;
        }
    }
    texts.extend(groups.iter().map(String::as_str));
    texts.push(named.capacity_attribute().map_or("", Attribute::name));

    let [source, sink] = [named.source(), named.sink()].map(|it| it.map_or(0, |v| v as usize + 1));
    let ends = texts.iter().scan(0, |total, text| {
        *total += text.len();
        Some(*total)
    });
    let numbers = [labelled.len(), groups.len(), slots.len(), source, sink, 0].into_iter();
    let mut bytes = TAG.to_vec();
    bytes.extend(numbers.chain(ends).flat_map(|number| (number as u64).to_le_bytes()));
    bytes.extend(slots.into_iter().flat_map(u32::to_le_bytes));
    bytes.extend(texts.into_iter().flat_map(str::bytes));
    if let Some(record) = record {
        serde_json::to_writer(&mut bytes, record).expect("lists of text make JSON");
    }
    bytes
}

fn damaged() -> Error {
    let text = "the index is damaged in its names; copy or build it again";
    ftflow::Error::BadIndex(text.into()).into()
}

/// The little-endian number of `N` bytes at `offset`.
#[inline]
fn number<const N: usize>(index: &Index, offset: usize) -> Result<usize> {
    let mut bytes = [0; 8];
    bytes[..N].copy_from_slice(index.attachment(offset..offset + N)?);
    usize::try_from(u64::from_le_bytes(bytes)).map_err(|_| damaged())
}

impl Directory {
    pub fn read(index: &Index) -> Result<Self> {
        let (nodes, len) = (index.info().nodes, index.attachment_len());
        if len < HEAD || index.attachment(0..TAG.len())? != TAG {
            return Err(Error::content(
                "the index holds no node names; build it with `ftflow index`",
            ));
        }
        let field = |place: usize, most: usize| {
            Some(number::<8>(index, 8 * place)?).filter(|&it| it <= most).ok_or_else(damaged)
        };
        let node = |place| field(place, nodes).map(|it| (it as Node).checked_sub(1));
        let (labels, groups, slots) = (field(1, nodes)?, field(2, len / 8)?, field(3, len / 4)?);
        Ok(Self { nodes, labels, groups, slots, source: node(4)?, sink: node(5)? })
    }

    fn slots_offset(&self) -> usize {
        HEAD + 8 * (self.nodes + self.labels + self.groups + 2)
    }

    /// Where `text` starts in the attachment, or just past the last one where they all end.
    #[inline]
    fn start(&self, index: &Index, text: usize) -> Result<usize> {
        let base = self.slots_offset() + 4 * self.slots;
        Ok(number::<8>(index, HEAD + 8 * text)?.saturating_add(base))
    }

    #[inline]
    fn bytes<'a>(&self, index: &'a Index, text: usize) -> Result<&'a [u8]> {
        Ok(index.attachment(self.start(index, text)?..self.start(index, text + 1)?)?)
    }

    fn text<'a>(&self, index: &'a Index, text: usize) -> Result<&'a str> {
        std::str::from_utf8(self.bytes(index, text)?).map_err(|_| damaged())
    }

    pub fn name<'a>(&self, index: &'a Index, node: Node) -> Result<&'a str> {
        if node as usize >= self.nodes {
            return Err(ftflow::Error::NoSuchNode { node, nodes: self.nodes }.into());
        }
        self.text(index, node as usize)
    }

    /// The label of `node`, or an empty text.
    pub fn label<'a>(&self, index: &'a Index, node: Node) -> Result<&'a str> {
        let node = node as usize;
        if node < self.labels { self.text(index, self.nodes + node) } else { Ok("") }
    }

    /// The name of a risk group, or just past the last one that of the capacity attribute.
    pub fn other<'a>(&self, index: &'a Index, place: usize) -> Result<&'a str> {
        self.text(index, self.nodes + self.labels + place)
    }

    /// How the graph was read, if the index says.
    pub fn record(&self, index: &Index) -> Result<Option<Record>> {
        let start = self.start(index, self.nodes + self.labels + self.groups + 1)?;
        match index.attachment(start..index.attachment_len())? {
            [] => Ok(None),
            json => serde_json::from_slice(json).map_err(|_| damaged()),
        }
    }

    /// The node with the name `text`, or else the only one with that label.
    #[inline]
    pub fn find(&self, index: &Index, text: &str) -> Result<Option<Node>> {
        for slot in probes(text, self.slots) {
            let entry = number::<4>(index, self.slots_offset() + 4 * slot)?.checked_sub(1);
            let Some(entry) = entry.filter(|&entry| entry < self.nodes + self.labels) else {
                break;
            };
            if self.bytes(index, entry)? == text.as_bytes() {
                return Ok(Some((entry % self.nodes) as Node));
            }
        }
        Ok(None)
    }
}
