//! Sets of one bit a member, so that they stay in the cache and can be scanned 64 at a time.
//!
//! *Word* w of a set holds its members from 64·w on. A scan takes a function from w to that word,
//! so a caller can combine several sets on the fly.

use std::ops::Range;

use super::ids::{Arc, Node};

/// A set of the numbers below some length.
#[derive(Clone, PartialEq)]
pub(crate) struct Bits(Vec<u64>);

impl Bits {
    /// An empty set for the numbers below `len`.
    pub fn new(len: usize) -> Self {
        Self(vec![0; len / 64 + 1])
    }

    #[inline]
    pub fn has(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 != 0
    }

    #[inline]
    pub fn insert(&mut self, place: usize) {
        self.0[place / 64] |= 1 << (place % 64);
    }

    #[inline]
    pub fn remove(&mut self, place: usize) {
        self.0[place / 64] &= !(1 << (place % 64));
    }

    /// Keeps the members that are in just one of the two sets, which have the same length.
    pub fn toggle(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word ^= other);
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        let words = |word: usize| self.0[word];
        let mut scan = Scan::new(0..self.0.len() * 64 - 1, words);
        std::iter::from_fn(move || scan.next(words))
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// A set of arcs.
#[derive(Clone, PartialEq)]
pub(crate) struct ArcSet(Bits);

impl ArcSet {
    /// An empty set for a network of `arcs` arcs.
    pub fn new(arcs: usize) -> Self {
        Self(Bits::new(arcs))
    }

    #[inline]
    pub fn has(&self, arc: Arc) -> bool {
        self.0.has(arc.index())
    }

    #[inline]
    pub fn insert(&mut self, arc: Arc) {
        self.0.insert(arc.index());
    }

    #[inline]
    pub fn remove(&mut self, arc: Arc) {
        self.0.remove(arc.index());
    }

    #[inline]
    pub fn word(&self, word: usize) -> u64 {
        self.0.0[word]
    }

    /// Empties at least the words that these positions touch.
    pub fn clear_around(&mut self, positions: Range<usize>) {
        self.0.0[positions.start / 64..=positions.end / 64].fill(0);
    }

    /// The positions of the members.
    pub fn positions(&self) -> &Bits {
        &self.0
    }
}

/// A scan of a range for the members of a set.
#[derive(Clone, Default)]
struct Scan {
    /// What is left of the current word.
    bits: u64,
    word: usize,
    end: usize,
}

impl Scan {
    #[inline]
    fn new(range: Range<usize>, words: impl Fn(usize) -> u64) -> Self {
        let word = range.start / 64;
        Self { bits: words(word) & !0 << (range.start % 64), word, end: range.end }
    }

    #[inline]
    fn next(&mut self, words: impl Fn(usize) -> u64) -> Option<usize> {
        while self.bits == 0 {
            if (self.word + 1) * 64 >= self.end {
                return None;
            }
            self.word += 1;
            self.bits = words(self.word);
        }
        let place = self.word * 64 + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        (place < self.end).then_some(place)
    }
}

/// A scan of one node's in-arcs for the members of a set. It borrows nothing, so it can be paused.
#[derive(Clone, Default)]
pub(crate) struct ArcScan {
    scan: Scan,
    pub head: Node,
}

impl ArcScan {
    /// `positions` are those of the arcs into `head`.
    #[inline]
    pub fn new(head: Node, positions: Range<usize>, words: impl Fn(usize) -> u64) -> Self {
        Self { scan: Scan::new(positions, words), head }
    }

    #[inline]
    pub fn next(&mut self, words: impl Fn(usize) -> u64) -> Option<Arc> {
        self.scan.next(words).map(|id| Arc { id: id as u32, head: self.head })
    }
}
