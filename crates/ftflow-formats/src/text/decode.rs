//! The one place where bytes become text: encodings and line ends.

use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use ftflow::Progress;

use crate::error::{Error, Result};
use crate::limits;
use crate::text::compression::Bytes;
use crate::text::encoding::{
    bare_utf16, declared_encoding, encoding_called, guess_encoding, is_binary,
};
use crate::text::input;

/// Reads a whole text file, or standard input for `-`, in any compression and encoding.
///
/// # Errors
/// If the file cannot be read, is damaged, or is not text.
pub(crate) fn read_text(path: impl AsRef<Path>, progress: &dyn Progress) -> Result<String> {
    let path = path.as_ref();
    let read = || Text::open(path, None, progress)?.whole();
    read().map_err(|error| error.in_file(&input::shown(path)))
}

/// A window on a file's text. Lines end in LF or CR LF; a lone CR has become LF.
pub(crate) struct Text<'a> {
    pub bytes: Bytes<'a>,
    raw: Vec<u8>,
    /// Unset for as long as the file has been plain ASCII.
    decoder: Option<Decoder>,
    /// Whether the encoding is a guess.
    pub guessed: bool,
    window: String,
    /// The window's text before this has been used.
    at: usize,
    /// The window's text before this is whole lines.
    complete: usize,
    /// How many lines have left the window.
    dropped: u64,
    ended: bool,
}

impl<'a> Text<'a> {
    pub fn open(path: &Path, encoding: Option<&str>, progress: &'a dyn Progress) -> Result<Self> {
        Self::of(Bytes::new(input::open(path, progress)?, progress)?, encoding)
    }

    pub fn of(mut bytes: Bytes<'a>, encoding: Option<&str>) -> Result<Self> {
        let mut start = Vec::new();
        bytes.block(&mut start)?;
        Self::new(bytes, start, encoding)
    }

    /// `start` is the first block of `bytes`.
    pub fn new(bytes: Bytes<'a>, mut start: Vec<u8>, label: Option<&str>) -> Result<Self> {
        let ended = start.len() < Bytes::BLOCK;
        if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
            return Err(Error::content("the text is UTF-32; save it as UTF-8"));
        }
        let encoding = match (Encoding::for_bom(&start), label) {
            (Some((encoding, length)), _) => {
                start.drain(..length);
                Some(encoding)
            }
            (None, Some(label)) => Some(encoding_called(label)?),
            (None, None) => bare_utf16(&start).or_else(|| declared_encoding(&start)),
        };
        let mut text = Self {
            bytes,
            raw: start,
            decoder: encoding.map(Encoding::new_decoder_without_bom_handling),
            guessed: false,
            window: String::new(),
            at: 0,
            complete: 0,
            dropped: 0,
            ended,
        };
        if text.encoding().is_ascii_compatible() && is_binary(&text.raw) {
            return Err(Error::content(
                "this is not text; export the graph as CSV, GraphML or another text format",
            ));
        }
        text.decode()?;
        Ok(text)
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.as_ref().map_or(UTF_8, Decoder::encoding)
    }

    /// Moves `raw` into the window.
    fn decode(&mut self) -> Result<()> {
        let start = self.window.len();
        if self.decoder.is_none() && !self.raw.is_ascii() {
            let encoding = guess_encoding(&self.raw, self.ended);
            self.guessed = encoding != UTF_8;
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        let mut ascii = UTF_8.new_decoder_without_bom_handling();
        let decoder = self.decoder.as_mut().unwrap_or(&mut ascii);
        let room = decoder.max_utf8_buffer_length_without_replacement(self.raw.len());
        // Not straight into the window: the decoder touches all the spare room of its output.
        let mut decoded = String::with_capacity(room.unwrap_or_default());
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.raw, &mut decoded, self.ended);
        self.window.push_str(&decoded);
        if result != DecoderResult::InputEmpty {
            return Err(Error::at(
                self.dropped + line_ends(&self.window) + 1,
                format!(
                    "the text is not valid {}; save it as UTF-8, or name its encoding, \
                     as in --encoding windows-1252",
                    self.encoding().name()
                ),
            ));
        }
        self.raw.clear();
        // A CR at the end of the last block could not be judged then.
        let start = start - usize::from(self.window[..start].ends_with('\r'));
        self.mend_line_ends(start);
        match memchr::memrchr(b'\n', &self.window.as_bytes()[start..]) {
            _ if self.ended => self.complete = self.window.len(),
            Some(last) => self.complete = start + last + 1,
            None => {}
        }
        Ok(())
    }

    fn mend_line_ends(&mut self, start: usize) {
        let new = &self.window[start..];
        let is_lone = |&at: &usize| new.as_bytes().get(at + 1).map_or(self.ended, |&b| b != b'\n');
        let mut mended = String::new();
        for at in memchr::memchr_iter(b'\r', new.as_bytes()).filter(is_lone) {
            mended.push_str(&new[mended.len()..at]);
            mended.push('\n');
        }
        if !mended.is_empty() {
            self.window.replace_range(start..start + mended.len(), &mended);
        }
    }

    /// Whether the window holds all the rest of the file.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// The unused text in the window, which may end within a line.
    pub fn peek(&self) -> &str {
        &self.window[self.at..]
    }

    /// The unused whole lines in the window.
    #[inline]
    pub fn lines(&self) -> &str {
        &self.window[self.at..self.complete]
    }

    /// Marks the first `length` bytes of [`Text::lines`] as used.
    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.at += length;
    }

    /// Reads another block into the window, unless the file has ended.
    pub fn more(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        self.dropped += line_ends(&self.window[..self.at]);
        self.window.drain(..self.at);
        self.complete -= std::mem::take(&mut self.at);
        if self.window.len() > limits::LINE {
            let limit = limits::LINE >> 20;
            return Err(Error::at(
                self.dropped + 1,
                format!(
                    "the line is longer than the limit of {limit} MiB, or a quote is not closed"
                ),
            ));
        }
        self.ended = !self.bytes.block(&mut self.raw)?;
        self.decode().map(|()| true)
    }

    /// Makes [`Text::lines`] hold at least one line, unless the file has ended.
    #[inline]
    pub fn fill(&mut self) -> Result<bool> {
        while self.at == self.complete {
            if !self.more()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Passes each line, trimmed, to `visit` with its number, and adds that number to errors.
    pub fn each_line(&mut self, mut visit: impl FnMut(u64, &str) -> Result<()>) -> Result<()> {
        let mut number = 0;
        while self.fill()? {
            for line in self.lines().lines() {
                number += 1;
                visit(number, line.trim_ascii()).map_err(|error| error.on_line(number))?;
            }
            self.at = self.complete;
        }
        Ok(())
    }

    /// The whole text, of which none must have been used.
    pub fn whole(&mut self) -> Result<String> {
        while !self.ended {
            self.ended = !self.bytes.block(&mut self.raw)?;
            self.decode()?;
        }
        self.complete = 0;
        Ok(std::mem::take(&mut self.window))
    }
}

/// How many lines end in `text`.
pub(crate) fn line_ends(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}
