//! Node names in one arena, and the search for a name's nearest neighbours.

use std::hash::BuildHasher;

use ftflow::Node;
use hashbrown::HashTable;

use crate::error::{listed, quoted};

/// A list of strings that costs four bytes each, beside their text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    text: String,
    /// The low 32 bits of where each string ends.
    ends: Vec<u32>,
    /// The strings at which the text passes another 4 GiB.
    wraps: Vec<usize>,
}

impl Texts {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        while self.text.len() as u64 >> 32 > self.wraps.len() as u64 {
            self.wraps.push(self.ends.len());
        }
        self.ends.push(self.text.len() as u32);
    }

    #[inline]
    fn end(&self, index: usize) -> usize {
        let high = self.wraps.partition_point(|&wrap| wrap <= index) as u64;
        (high << 32 | u64::from(self.ends[index])) as usize
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |before| self.end(before))..self.end(index)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Lengthens the last string, which must exist.
    pub fn extend_last(&mut self, text: &str) {
        self.ends.pop();
        self.push(text);
    }

    /// All the strings, run together.
    pub fn joined(&self) -> &str {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.wraps.clear();
    }
}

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
        let dense = (8 * self.len()).max(self.numbered.len()).max(1 << 22);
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

/// The number that `name` spells in at most nine digits, without sign or leading zeros.
#[inline]
pub(crate) fn plain_number(name: &str) -> Option<u32> {
    let digits = name.as_bytes();
    if !matches!(digits, [b'0'] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |sum, d| d.is_ascii_digit().then(|| sum * 10 + u32::from(d - b'0')))
}

/// Strips the padding that is never part of a name or cell.
#[inline]
pub(crate) fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}')),
    }
}

/// Says that no node is called `name`, and offers the nearest of `names`.
pub(crate) fn unknown_node<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> String {
    let nearest = nearest(name, names);
    let unknown = format!("there is no node called {}", quoted(name));
    if nearest.is_empty() {
        return unknown;
    }
    format!("{unknown}; the nearest names are {}", listed(nearest))
}

/// The few of `names` that are spelled most like `name`, best first.
fn nearest<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    const OFFERED: usize = 5;
    let fold = |text: &str, into: &mut String| {
        into.clear();
        into.extend(text.chars().take(48).flat_map(char::to_lowercase));
    };
    let (mut wanted, mut other) = (String::new(), String::new());
    fold(name, &mut wanted);
    let mut best: Vec<(usize, &str)> = Vec::new();
    for candidate in names {
        fold(candidate, &mut other);
        let worst = best.get(OFFERED - 1).map_or(usize::MAX, |&(distance, _)| distance);
        let distance = if other == wanted {
            0
        } else if wanted.len() > 2 && other.contains(&wanted) {
            1
        } else if other.chars().count().abs_diff(wanted.chars().count()).max(1) >= worst {
            continue;
        } else {
            strsim::osa_distance(&wanted, &other)
        };
        if distance < worst && best.iter().all(|&(_, seen)| seen != candidate) {
            best.insert(best.partition_point(|&(d, _)| d <= distance), (distance, candidate));
            best.truncate(OFFERED);
        }
    }
    best.into_iter().map(|(_, name)| name).collect()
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

    #[test]
    fn the_nearest_name_comes_first() {
        let names = ["Berlin", "Bern", "Paris", "Parma", "Dallas,+TX4080", "Oslo", "Rome"];
        for (typed, meant) in [("paris", "Paris"), ("Brelin", "Berlin"), ("dallas", names[4])] {
            assert_eq!(nearest(typed, names.into_iter())[0], meant);
        }
    }
}
