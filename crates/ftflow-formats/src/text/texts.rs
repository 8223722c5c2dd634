//! Many short strings in one allocation.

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
        if self.wraps.is_empty() {
            let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
            return &self.text[start as usize..self.ends[index] as usize];
        }
        self.get_in_long_text(index)
    }

    #[cold]
    fn get_in_long_text(&self, index: usize) -> &str {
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
