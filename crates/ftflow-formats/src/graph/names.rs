//! Node names, and finding a node by its name.

use std::hash::BuildHasher;

use ftflow::Node;
use hashbrown::HashTable;

use crate::text::number::plain_number;
use crate::text::texts::Texts;

/// Distinct names, numbered in the order of their first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    texts: Texts,
    /// For a name that is a small plain number: its node plus 1, or 0. Most large graphs number
    /// their nodes, and this spares them the hashing.
    numbered: Vec<u32>,
    /// The other names, each with its key.
    hashed: HashTable<(Key, Node)>,
    hasher: foldhash::fast::RandomState,
}

/// A short name itself, or the hash of a long one. The last byte is the length, or [`LONG`].
///
/// Finding a short name thus never reads the arena, which would be two more cache misses.
type Key = [u8; 8];

const LONG: u8 = u8::MAX;

/// Numbers below this always go in the table of numbered nodes, which then takes 16 MiB at most.
const ALWAYS_NUMBERED: usize = 1 << 22;

/// Beyond that, the table grows to this many places a name, where it costs what hashing does.
const PLACES_PER_NAME: usize = 8;

impl Names {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    #[inline]
    pub fn get(&self, node: Node) -> &str {
        self.texts.get(node as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.texts.iter()
    }

    /// All the names, run together.
    pub fn joined(&self) -> &str {
        self.texts.joined()
    }

    #[inline]
    fn key(&self, name: &str) -> Key {
        let (low, last) = match name.len() {
            length @ ..8 => {
                (name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)), length as u8)
            }
            _ => (self.hasher.hash_one(name) >> 8, LONG),
        };
        (low | u64::from(last) << 56).to_le_bytes()
    }

    #[inline]
    fn by_number(&self, number: u32) -> Option<Node> {
        self.numbered.get(number as usize)?.checked_sub(1)
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<Node> {
        plain_number(name).and_then(|number| self.by_number(number)).or_else(|| {
            let key = self.key(name);
            let fits = |&(other, node): &(Key, Node)| {
                other == key && (key[7] != LONG || self.get(node) == name)
            };
            self.hashed
                .find(self.hasher.hash_one(u64::from_le_bytes(key)), fits)
                .map(|&(_, node)| node)
        })
    }

    /// The node called `name`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Node {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    /// As [`Names::intern`] for the name that spells `number`.
    #[inline]
    pub fn intern_number(&mut self, number: u32) -> Node {
        self.by_number(number).unwrap_or_else(|| self.intern(itoa::Buffer::new().format(number)))
    }

    fn add(&mut self, name: &str) -> Node {
        let node = self.len() as Node;
        self.texts.push(name);
        let dense = (PLACES_PER_NAME * self.len()).max(self.numbered.len()).max(ALWAYS_NUMBERED);
        match plain_number(name).map(|number| number as usize) {
            Some(number) if number < dense => {
                if number >= self.numbered.len() {
                    self.numbered.resize(number + 1, 0);
                }
                self.numbered[number] = node + 1;
            }
            _ => {
                let entry = (self.key(name), node);
                let hash = |(key, _): &(Key, Node)| self.hasher.hash_one(u64::from_le_bytes(*key));
                self.hashed.insert_unique(hash(&entry), entry, hash);
            }
        }
        node
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_keeps_its_node_when_the_dense_range_grows_past_it() {
        let mut names = Names::default();
        let early = names.intern("5000000");
        (0..700_000).for_each(|number| assert_eq!(names.intern_number(number), number + 1));
        let late = names.intern("5000001");
        assert!(names.numbered.len() > 5_000_000);
        assert_eq!((names.intern_number(5_000_000), names.intern_number(5_000_001)), (early, late));
        assert_eq!(names.find("05000000"), None);
    }
}
