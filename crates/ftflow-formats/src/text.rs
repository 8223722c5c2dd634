//! The one place where bytes become text: encodings and line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use foldhash::HashSet;
use ftflow::Progress;

use crate::compression::Bytes;
use crate::error::{poll, quoted};
use crate::{Error, Result, limits};

/// Opens `path`, or standard input for `-`, and starts the stage of reading it.
pub(crate) fn open(path: &Path, progress: &dyn Progress) -> Result<Box<dyn Read>> {
    let (file, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    progress.stage("reading", size);
    Ok(file)
}

/// What messages call the file at `path`.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Reads a whole text file, or standard input for `-`, in any compression and encoding.
///
/// # Errors
/// If the file cannot be read, is damaged, or is not text.
pub fn read_text(path: impl AsRef<Path>, progress: &dyn Progress) -> Result<String> {
    let path = path.as_ref();
    let read = || Text::open(path, None, progress)?.whole();
    read().map_err(|error| error.in_file(&shown(path)))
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
        Self::of(Bytes::new(open(path, progress)?, progress)?, encoding)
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
            (None, None) => bare_utf16(&start).or_else(|| declared(&start)),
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
            let encoding = guess(&self.raw, self.ended);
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

pub(crate) fn line_ends(text: &str) -> u64 {
    memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64
}

fn encoding_called(label: &str) -> Result<&'static Encoding> {
    let alias = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        _ => label,
    };
    Encoding::for_label_no_replacement(alias.as_bytes()).ok_or_else(|| {
        Error::Invalid(format!(
            "there is no encoding {}; try utf-8, utf-16le, windows-1252, shift_jis or gbk",
            quoted(label)
        ))
    })
}

/// UTF-16 without a byte-order mark shows in the zero halves of its ASCII characters.
fn bare_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = start.chunks_exact(2).take(512);
    let zeros = |half: usize| pairs.clone().filter(|p| p[half] == 0 && p[1 - half] != 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, half)| 2 * zeros(half) > pairs.len())
        .map(|(encoding, _)| encoding)
}

/// The legacy encoding that an XML declaration names.
fn declared(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = encoding_called(rest.split(['"', '\'']).nth(1)?).ok()?;
    // Editors save in another encoding and leave a claim of UTF-8 or UTF-16 standing.
    Some(encoding).filter(|&encoding| encoding.output_encoding() != UTF_8)
}

fn is_binary(start: &[u8]) -> bool {
    let start = &start[..start.len().min(4096)];
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    controls > 8 && controls > start.len() / 16
}

/// The encoding of a block that is not plain ASCII.
fn guess(block: &[u8], last: bool) -> &'static Encoding {
    let (mut good, mut bad) = (0, 0);
    let mut chunks = block.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        // A character may run on into the next block.
        bad += usize::from(!chunk.invalid().is_empty() && (last || chunks.peek().is_some()));
    }
    // UTF-8 with a stray byte is refused later, rather than garbled as a whole.
    if good >= bad {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(block, last);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    // A few letters cannot tell the Latin code pages apart, and the Western is the most common.
    let latin = ["1250", "1254", "1257", "1258", "8859-2", "8859-4", "8859-13"];
    let letters: HashSet<_> = block.iter().filter(|byte| !byte.is_ascii()).collect();
    let few = letters.len() < 4 && letters.iter().all(|&&byte| byte >= 0xc0);
    if few && latin.iter().any(|it| encoding.name().ends_with(it)) {
        WINDOWS_1252
    } else {
        encoding
    }
}
