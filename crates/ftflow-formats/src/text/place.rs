//! A parser's place in a text that is held whole.

use ftflow::Progress;

use crate::error::{Result, poll};
use crate::text::compression::Bytes;

/// Follows a parser through a whole text: counts lines, and reports progress.
pub(crate) struct Place<'a> {
    text: &'a str,
    progress: &'a dyn Progress,
    at: usize,
    line: u64,
    reported: usize,
}

impl<'a> Place<'a> {
    pub fn new(text: &'a str, progress: &'a dyn Progress) -> Self {
        progress.stage("parsing", text.len() as u64);
        Self { text, progress, at: 0, line: 1, reported: 0 }
    }

    /// Where `part`, a slice of the text, starts.
    pub fn offset_of(&self, part: &str) -> usize {
        part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len())
    }

    /// The line at `offset`, in time that follows the distance from the last call.
    pub fn line(&mut self, offset: usize) -> u64 {
        let offset = offset.min(self.text.len());
        let between = &self.text.as_bytes()[offset.min(self.at)..offset.max(self.at)];
        let lines = memchr::memchr_iter(b'\n', between).count() as u64;
        self.line = if offset < self.at { self.line - lines } else { self.line + lines };
        self.at = offset;
        self.line
    }

    /// As [`Place::line`], and fails if the caller has asked to stop.
    pub fn reach(&mut self, offset: usize) -> Result<u64> {
        if offset > self.reported + Bytes::BLOCK {
            self.progress.advance((offset - self.reported) as u64);
            self.reported = offset;
            poll(self.progress)?;
        }
        Ok(self.line(offset))
    }
}
