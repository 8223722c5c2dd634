//! Telling a text's encoding from its name or its bytes.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use foldhash::HashSet;

use crate::error::{Error, Result};
use crate::text::message::quoted;

/// How many bytes at the start are looked at to tell UTF-16: a few lines.
const UTF_16_SAMPLE: usize = 1024;

/// How many are looked at to tell a binary file, whose start may be a text header.
const BINARY_SAMPLE: usize = 4096;

/// The encoding with this label, on the web or in Python.
pub(crate) fn encoding_called(label: &str) -> Result<&'static Encoding> {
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
pub(crate) fn bare_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let pairs = start.chunks_exact(2).take(UTF_16_SAMPLE / 2);
    let zeros = |half: usize| pairs.clone().filter(|p| p[half] == 0 && p[1 - half] != 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, half)| 2 * zeros(half) > pairs.len())
        .map(|(encoding, _)| encoding)
}

/// The legacy encoding that an XML declaration names, or the `charset` of a DOT file.
pub(crate) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    xml_encoding(start).or_else(|| dot_encoding(start))
}

fn dot_encoding(start: &[u8]) -> Option<&'static Encoding> {
    // As with XML, the claim may have outlived a conversion to UTF-8.
    std::str::from_utf8(start).err()?.error_len()?;
    let (before, rest) = start.split_at(memchr::memmem::find(start, b"charset")?);
    memchr::memmem::find(before, b"graph")?;
    let mut words = rest.split(|byte| b"=\" \t\r\n;,]".contains(byte)).filter(|it| !it.is_empty());
    let encoding = encoding_called(std::str::from_utf8(words.nth(1)?).ok()?).ok()?;
    Some(encoding).filter(|&encoding| encoding.output_encoding() != UTF_8)
}

fn xml_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = encoding_called(rest.split(['"', '\'']).nth(1)?).ok()?;
    // Editors save in another encoding and leave a claim of UTF-8 or UTF-16 standing.
    Some(encoding).filter(|&encoding| encoding.output_encoding() != UTF_8)
}

/// Whether `start` has more control characters than a text would.
pub(crate) fn is_binary(start: &[u8]) -> bool {
    /// A text may have a stray few. In random bytes one in ten is one.
    const STRAY: usize = 8;
    const ONE_IN: usize = 16;
    let start = &start[..start.len().min(BINARY_SAMPLE)];
    let controls = start.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    controls > STRAY && controls > start.len() / ONE_IN
}

/// The encoding of a block that is not plain ASCII.
pub(crate) fn guess_encoding(block: &[u8], last: bool) -> &'static Encoding {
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
    const FEW_LETTERS: usize = 4;
    let latin = ["1250", "1254", "1257", "1258", "8859-2", "8859-4", "8859-13"];
    let letters: HashSet<_> = block.iter().filter(|byte| !byte.is_ascii()).collect();
    let few = letters.len() < FEW_LETTERS && letters.iter().all(|&&byte| byte >= 0xc0);
    if few && latin.iter().any(|it| encoding.name().ends_with(it)) {
        WINDOWS_1252
    } else {
        encoding
    }
}
