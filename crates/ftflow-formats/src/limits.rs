//! Bounds that keep time and memory in proportion to the file. docs/formats.md states them.

use crate::error::{Error, Result};

/// Bytes in one line or row of a format that is read by lines.
pub(crate) const LINE: usize = 16 << 20;

/// Levels of brackets, braces or elements.
pub(crate) const DEPTH: usize = 100;

/// Distinct attributes, or columns, of the nodes or of the edges.
const ATTRIBUTES: usize = 4096;

/// Nodes, and edges: what the core graph holds.
pub(crate) const COUNT: usize = (1 << 31) - 16;

/// Real graphs compress by far less than this factor; a decompression bomb by far more.
const EXPANSION: u64 = 250;

/// Bytes that any compressed file may give, however well it packs.
const FREE_BYTES: u64 = 256 << 20;

/// Nodes or edges that any file may imply, however short it is.
const FREE_ITEMS: u64 = 2_000_000;

/// How many bytes `packed` compressed ones may give.
pub(crate) fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(EXPANSION).saturating_add(FREE_BYTES)
}

/// How many nodes or edges a file of `bytes` may imply without listing each.
pub(crate) fn implied(bytes: u64) -> u64 {
    bytes.saturating_add(FREE_ITEMS).min(COUNT as u64)
}

/// How many bytes a file of `bytes` may have copied, from defaults or to the parts of a whole.
pub(crate) fn copied(bytes: u64) -> u64 {
    64 * implied(bytes)
}

#[inline]
pub(crate) fn check_edges(count: usize) -> Result<()> {
    if count > COUNT {
        return Err(Error::content(format!("past the limit of {COUNT} edges")));
    }
    Ok(())
}

/// Fails unless there may be an attribute after the first `count`.
pub(crate) fn check_attributes(count: usize) -> Result<()> {
    if count >= ATTRIBUTES {
        return Err(Error::content(format!(
            "past the limit of {ATTRIBUTES} columns or attributes"
        )));
    }
    Ok(())
}

pub(crate) fn check_depth(depth: usize) -> Result<()> {
    if depth > DEPTH {
        return Err(Error::content(format!("nested deeper than the limit of {DEPTH} levels")));
    }
    Ok(())
}

pub(crate) fn check_unpacked(packed: u64, bytes: u64) -> Result<()> {
    if bytes > unpacked(packed) {
        return Err(Error::content(format!(
            "the data expands past the limit of {} MiB plus {EXPANSION} times its compressed size; \
             if it is what you meant, decompress it first",
            FREE_BYTES >> 20
        )));
    }
    Ok(())
}
