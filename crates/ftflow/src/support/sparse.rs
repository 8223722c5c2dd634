//! A value for a few of many nodes.

/// A map from the numbers below some length. It is cleared in proportion to what it holds.
pub(crate) struct Sparse<T> {
    values: Vec<Option<T>>,
    keys: Vec<u32>,
}

impl<T: Copy> Sparse<T> {
    pub fn new(len: usize) -> Self {
        Self { values: vec![None; len], keys: Vec::new() }
    }

    #[inline]
    pub fn get(&self, key: u32) -> Option<T> {
        self.values[key as usize]
    }

    #[inline]
    pub fn set(&mut self, key: u32, value: T) {
        if self.values[key as usize].replace(value).is_none() {
            self.keys.push(key);
        }
    }

    /// In the order in which they were first set.
    pub fn keys(&self) -> &[u32] {
        &self.keys
    }

    pub fn clear(&mut self) {
        self.keys.drain(..).for_each(|key| self.values[key as usize] = None);
    }
}
