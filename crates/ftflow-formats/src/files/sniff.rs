//! Telling a format from the start of a file.

use crate::error::{Error, Result};
use crate::formats::{dimacs, dot, epanet, gml, matpower, sndlib, steinlib, tntp};
use crate::graph::format::Format;

/// How far down Pajek's first section may start, since some files have a title above it.
const PAJEK_LINES: usize = 20;

/// The format that `start` shows, or else `named`, that of the extension. `None` is a table.
pub(crate) fn format(start: &str, named: Option<Format>) -> Result<Option<Format>> {
    let text = start.trim_start();
    let begins = |line: &str, word: &str| {
        line.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word))
    };
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_problem = |line: &str| {
        let words: Vec<_> = line.split_ascii_whitespace().take(5).collect();
        let is_count = |word: &str| word.parse::<u64>().is_ok();
        matches!(words[..], ["p", kind, n, m] if dimacs::is_problem(kind) && is_count(n) && is_count(m))
    };
    let after = |open| text.strip_prefix(open).map(str::trim_start);
    Ok(Some(if text.starts_with('<') && text.contains("<graphml") {
        Format::GraphMl
    } else if text.starts_with('<') && text.contains("<gexf") {
        Format::Gexf
    } else if ["<!doctype html", "<html"].iter().any(|word| begins(text, word)) {
        return Err(Error::content("this is a web page, not a graph; download the raw file"));
    } else if sndlib::starts(text) {
        Format::Sndlib
    } else if tntp::starts(text) {
        Format::Tntp
    } else if epanet::starts(text) {
        Format::Epanet
    } else if matpower::starts(text) {
        Format::Matpower
    } else if text.starts_with("<?xml") {
        named.filter(|&named| named == Format::Gexf).unwrap_or(Format::GraphMl)
    } else if after('{').is_some_and(|rest| rest.starts_with(['"', '}']))
        || after('[').is_some_and(|rest| rest.starts_with(['{', '[', ']']))
    {
        Format::Json
    } else if text.starts_with('%') && begins(text.trim_start_matches('%'), "MatrixMarket") {
        Format::MatrixMarket
    } else if (lines().filter(|line| !line.starts_with('%')).take(PAJEK_LINES))
        .any(|line| begins(line, "*vertices") || begins(line, "*network"))
        || (text.starts_with("% ftflow-name") && named.is_none())
    {
        Format::Pajek
    } else if lines().find(|line| !line.starts_with(['c', '#', '%'])).is_some_and(is_problem)
        || (text.starts_with("c ftflow-name") && named.is_none())
    {
        Format::Dimacs
    } else if steinlib::starts(text) {
        Format::SteinLib
    } else if dot::starts(text) {
        Format::Dot
    } else if gml::starts(text) {
        Format::Gml
    } else if text.starts_with("version https://git-lfs") {
        return Err(Error::content("this is a Git LFS pointer, not the file; run git lfs pull"));
    } else {
        // Edge lists are called .net too.
        let is_list = named == Some(Format::Pajek) && !text.starts_with(['*', '%']);
        let by_name = named.filter(|&named| named != Format::Xlsx && !named.is_model());
        return Ok(by_name.filter(|_| !is_list && !text.is_empty()));
    }))
}
