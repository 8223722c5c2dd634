//! Compressed streams, told from their first bytes when read and from the name when written.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;
use std::rc::Rc;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use ftflow::Progress;

use crate::error::{Error, Result, poll};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Bzip2,
    Zstd,
    Xz,
}

impl Compression {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
        }
    }

    pub fn from_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gz" | "gzip" => Some(Self::Gzip),
            "bz2" | "bzip2" => Some(Self::Bzip2),
            "zst" | "zstd" => Some(Self::Zstd),
            "xz" => Some(Self::Xz),
            _ => None,
        }
    }

    fn from_content(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Some(Self::Bzip2),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0] => Some(Self::Xz),
            _ => None,
        }
    }

    /// Runs `write` on a stream that compresses into `out`.
    pub fn pack(
        self,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<()> {
        // The encoders share no trait for their `finish`.
        macro_rules! through {
            ($encoder:expr) => {{
                let mut encoder = $encoder;
                write(&mut encoder)?;
                encoder.finish()?;
            }};
        }
        match self {
            Self::Gzip => through!(flate2::write::GzEncoder::new(out, Default::default())),
            Self::Bzip2 => through!(bzip2::write::BzEncoder::new(out, Default::default())),
            Self::Zstd => through!({
                let mut encoder = zstd::Encoder::new(out, 0)?;
                encoder.include_checksum(true)?;
                encoder
            }),
            Self::Xz => {
                through!(lzma_rust2::XzWriter::new(out, lzma_rust2::XzOptions::with_preset(3))?);
            }
        }
        Ok(())
    }
}

/// Counts the bytes that a decoder takes from the file.
struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

/// Compressed streams in a row. Zeros may follow each, as tapes and some servers add them.
struct Members<R, D> {
    decoder: Option<D>,
    open: fn(BufReader<R>) -> D,
    close: fn(D) -> BufReader<R>,
}

impl<R: Read, D> Members<R, D> {
    fn new(file: R, open: fn(BufReader<R>) -> D, close: fn(D) -> BufReader<R>) -> Self {
        Self { decoder: Some(open(BufReader::with_capacity(32 << 10, file))), open, close }
    }
}

impl<R: Read, D: Read> Read for Members<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let count = decoder.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Some(mut file) = self.decoder.take().map(self.close) else { break };
            while file.fill_buf()?.first() == Some(&0) {
                let zeros = file.buffer().iter().take_while(|&&byte| byte == 0).count();
                file.consume(zeros);
            }
            self.decoder = (!file.buffer().is_empty()).then(|| (self.open)(file));
        }
        Ok(0)
    }
}

/// A file's bytes, decompressed, in blocks.
pub(crate) struct Bytes<'a> {
    stream: Box<dyn Read + 'a>,
    pub compression: Option<Compression>,
    taken: Rc<Cell<u64>>,
    /// How many bytes have been handed out.
    pub given: u64,
    pub progress: &'a dyn Progress,
}

impl<'a> Bytes<'a> {
    /// Small enough to stay in the cache between decoding and parsing.
    pub const BLOCK: usize = 256 << 10;

    pub fn new(mut file: impl Read + 'a, progress: &'a dyn Progress) -> Result<Self> {
        /// Twice the dictionary of `xz -9`, and as much as zstd allows by default.
        const XZ_MEMORY_KB: u32 = 130 << 10;
        let mut start = Vec::new();
        file.by_ref().take(6).read_to_end(&mut start)?;
        let compression = Compression::from_content(&start);
        let taken = Rc::new(Cell::new(0));
        let file = Counted(Cursor::new(start).chain(file), Rc::clone(&taken));
        let stream: Box<dyn Read> = match compression {
            None => Box::new(file),
            Some(Compression::Gzip) => {
                Box::new(Members::new(file, GzDecoder::new, GzDecoder::into_inner))
            }
            Some(Compression::Bzip2) => {
                Box::new(Members::new(file, BzDecoder::new, BzDecoder::into_inner))
            }
            Some(Compression::Zstd) => Box::new(zstd::Decoder::new(file)?),
            Some(Compression::Xz) => Box::new(lzma_rust2::XzReader::new_mem_limit(
                BufReader::new(file),
                true,
                XZ_MEMORY_KB,
            )),
        };
        Ok(Self { stream, compression, taken, given: 0, progress })
    }

    /// Appends the next block to `buffer`, and says whether more may follow.
    pub fn block(&mut self, buffer: &mut Vec<u8>) -> Result<bool> {
        poll(self.progress)?;
        let before = self.taken.get();
        buffer.reserve(Self::BLOCK);
        let read = self.stream.by_ref().take(Self::BLOCK as u64).read_to_end(buffer);
        let count = read.map_err(|cause| match self.compression {
            Some(compression) if cause.raw_os_error().is_none() => Error::content(format!(
                "the {} data is cut off (truncated) or damaged: {cause}; get a fresh copy",
                compression.name()
            )),
            _ => cause.into(),
        })?;
        self.given += count as u64;
        self.progress.advance(self.taken.get() - before);
        limits::check_unpacked(self.taken.get(), self.given)?;
        Ok(count == Self::BLOCK)
    }
}
