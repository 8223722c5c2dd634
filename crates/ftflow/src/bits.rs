//! Sets of arcs, one bit each, so that they stay in the cache and can be scanned 64 at a time.

use std::ops::Range;

#[derive(Clone)]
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

    /// The members from 64·`word` on.
    #[inline]
    pub fn word(&self, word: usize) -> u64 {
        self.0[word]
    }

    /// Empties at least the words that `range` touches.
    pub fn clear_around(&mut self, range: Range<usize>) {
        self.0[range.start / 64..=range.end / 64].fill(0);
    }

    /// The members that `other` lacks, if it is given, in ascending order.
    pub fn iter<'a>(&'a self, other: Option<&'a Self>) -> impl Iterator<Item = usize> + Clone {
        members(0..self.0.len() * 64 - 1, move |word| {
            self.0[word] & !other.map_or(0, |o| o.0[word])
        })
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// A scan of a range, for the members of a set that is given word by word.
#[derive(Clone, Default)]
pub(crate) struct Scan {
    /// What is left of the current word.
    bits: u64,
    word: usize,
    end: usize,
}

impl Scan {
    #[inline]
    pub fn new(range: Range<usize>, words: impl Fn(usize) -> u64) -> Self {
        let word = range.start / 64;
        Self { bits: words(word) & !0 << (range.start % 64), word, end: range.end }
    }

    #[inline]
    pub fn next(&mut self, words: impl Fn(usize) -> u64) -> Option<usize> {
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

/// The members in `range` of the set that `words` gives.
#[inline]
pub(crate) fn members(
    range: Range<usize>,
    words: impl Fn(usize) -> u64 + Copy,
) -> impl Iterator<Item = usize> + Clone {
    let mut scan = Scan::new(range, words);
    std::iter::from_fn(move || scan.next(words))
}
