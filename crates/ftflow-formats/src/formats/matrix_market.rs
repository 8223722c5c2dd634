//! Matrix Market files, as adjacency matrices: the entry in row i and column j is an edge i → j.

use std::io::Write;

use crate::error::{Error, Result};
use crate::formats::shared::document::Document;
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbering, Numbers, check_count, count};
use crate::graph::attributes::Kind;
use crate::graph::draft::Draft;
use crate::graph::named::Direction;
use crate::text::decode::Text;
use crate::text::message::quoted;

/// What the first line says.
#[derive(Clone, Copy)]
struct Banner {
    /// Whether every entry is listed, column by column, and those that are 0 are no edges.
    dense: bool,
    values: usize,
    symmetric: bool,
    /// Whether a dense matrix leaves out its diagonal.
    skew: bool,
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        let line = line.to_ascii_lowercase();
        let wrong = || {
            Error::content(
                "the first line is not like \"%%MatrixMarket matrix coordinate real general\"; \
                 if this is another format, pass --format",
            )
        };
        let words: Vec<_> = line.trim_start_matches('%').split_ascii_whitespace().take(6).collect();
        let ["matrixmarket", "matrix", storage @ ("coordinate" | "array"), field, symmetry] =
            words[..]
        else {
            return Err(wrong());
        };
        let values = match field {
            "pattern" if storage == "coordinate" => 0,
            "real" | "double" | "integer" | "unsigned-integer" => 1,
            "complex" => 2,
            _ => return Err(wrong()),
        };
        if !["general", "symmetric", "skew-symmetric", "hermitian"].contains(&symmetry) {
            return Err(wrong());
        }
        let (symmetric, skew) = (symmetry != "general", symmetry == "skew-symmetric");
        Ok(Self { dense: storage == "array", values, symmetric, skew })
    }

    /// Reads the line of sizes, and returns the numbers of nodes and of entries.
    fn sizes(self, line: &str) -> Result<(u64, u64)> {
        let mut words = line.split_ascii_whitespace();
        let (rows, columns) = (count(words.next(), "rows")?, count(words.next(), "columns")?);
        if rows != columns {
            return Err(Error::content(format!(
                "the matrix is {rows} by {columns}, but an adjacency matrix is square"
            )));
        }
        let entries = match self {
            Self { dense: false, .. } => count(words.next(), "entries")?,
            Self { skew: true, .. } => rows * rows.saturating_sub(1) / 2,
            Self { symmetric: true, .. } => rows * (rows + 1) / 2,
            _ => rows * rows,
        };
        Ok((rows, entries))
    }

    /// The first row that a dense matrix lists in `column`.
    fn first_row(self, column: u32) -> u32 {
        if self.symmetric { column + u32::from(self.skew) } else { 0 }
    }
}

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let (mut numbers, mut banner, mut promised) = (Numbers::default(), None::<Banner>, None);
    let (mut found, mut next) = (0, [0, 0]);
    text.each_line(|line, content| {
        match (banner, content.strip_prefix('%'), promised) {
            _ if content.is_empty() => {}
            (None, ..) => banner = Some(Banner::parse(content)?),
            (_, Some(comment), _) => numbers.comment(comment),
            (Some(banner), None, None) => {
                let (nodes, entries) = banner.sizes(content)?;
                (numbers.count, promised, next) = (nodes, Some(entries), [banner.first_row(0), 0]);
            }
            (Some(_), None, Some(promised)) if found >= promised => found += 1,
            (Some(banner), None, Some(_)) => {
                found += 1;
                let mut words = content.split_ascii_whitespace();
                let mut ends = next;
                if !banner.dense {
                    ends = [numbers.node(words.next())?, numbers.node(words.next())?];
                } else if u64::from(next[0]) + 1 < numbers.count {
                    next[0] += 1;
                } else {
                    next = [banner.first_row(next[1] + 1), next[1] + 1];
                }
                let values = [words.next(), words.next()];
                let values = values.iter().flatten();
                let number = |value: &&str| value.parse::<f64>().ok();
                if values.clone().take(banner.values).filter_map(number).count() < banner.values {
                    return Err(Error::content(format!(
                        "the entry {} lacks a number; it may be cut off",
                        quoted(content)
                    )));
                }
                if !banner.dense || values.clone().any(|value| number(value) != Some(0.0)) {
                    let edge = draft.edge(ends, banner.symmetric, line)?;
                    for (name, value) in ["weight", "imaginary"].into_iter().zip(values) {
                        draft.details.edge_attributes.set(name, edge, value)?;
                    }
                }
            }
        }
        Ok(())
    })?;
    let promised =
        promised.ok_or_else(|| Error::content("the file is cut off before its line of sizes"))?;
    check_count(promised, found, "entries")?;
    let symmetric = banner.is_some_and(|banner| banner.symmetric);
    draft.details.directed = Some(!symmetric);
    (draft.symmetric, draft.mirrored) = (symmetric, !symmetric);
    if symmetric {
        check_one_half(draft)?;
    }
    numbers.finish(1, text.bytes.given, job, draft)
}

/// Fails if a symmetric matrix lists an entry in both halves, which would double its link.
fn check_one_half(draft: &Draft) -> Result<()> {
    let upper: foldhash::HashSet<_> =
        draft.ends.iter().filter(|[row, column]| row < column).collect();
    let mirrored = draft.ends.iter().position(|&[row, column]| upper.contains(&[column, row]));
    mirrored.map_or(Ok(()), |edge| {
        let cure = "the entry is in both halves of a symmetric matrix; list one half, or call the matrix general";
        Err(draft.details.blame(edge as u32, cure.into()))
    })
}

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let numbering = Numbering::new(document);
    let symmetric = document.direction == Direction::Undirected;
    let field = numbering
        .kind()
        .map_or("pattern", |kind| if kind == Kind::Integer { "integer" } else { "real" });
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate {field} {}",
        if symmetric { "symmetric" } else { "general" }
    )?;
    numbering.write_names(out, '%')?;
    let nodes = document.graph.node_count();
    writeln!(out, "{nodes} {nodes} {}", document.edges().count())?;
    for edge in document.edges() {
        let [from, to] = numbering.ends(edge);
        let [row, column] = if symmetric { [from.max(to), from.min(to)] } else { [from, to] };
        writeln!(out, "{row} {column}{}", numbering.value(edge))?;
    }
    let mut notes = numbering.notes(|_| false);
    if document.has_parallel_edges() {
        notes.push("parallel edges are repeated entries, which other programs may add up".into());
    }
    Ok(notes)
}
