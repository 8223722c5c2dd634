//! Telling rows of edges from an adjacency matrix or list.

use super::adjacency_list;
use super::matrix::{Evidence, Matrix};
use super::preamble::Preamble;
use crate::error::Result;
use crate::formats::shared::job::Job;
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::text::decode::Text;
use crate::text::separator::Separator;

/// Reads a table whose rows are not edges, and says which kind it was. `None` if they are edges.
pub(super) fn read_other_shape(
    text: &mut Text,
    job: &Job,
    format: Option<Format>,
    preamble: &Preamble,
    stated: Option<Separator>,
    draft: &mut Draft,
) -> Result<Option<Format>> {
    let asked = job.options.format.filter(|format| !format.is_table());
    let guess = asked.is_none() && job.options.columns.is_none() && !preamble.names_the_ends();
    // A subgraph of a few edges must not pass for a matrix.
    let least = if job.whole.is_some() { Evidence::Certain } else { Evidence::Likely };
    let stated = stated.or(job.options.separator.filter(|_| job.whole.is_none()));
    let separators = stated.as_ref().map_or(&Separator::ALL[..], std::slice::from_ref);
    let is_matrix = asked.or(format) == Some(Format::Matrix);
    let is_list =
        asked.or(format) == Some(Format::AdjacencyList) || (guess && preamble.by_networkx);
    if is_matrix || (guess && !is_list) {
        match Matrix::find(text.lines(), text.has_ended(), separators) {
            Some(matrix) if is_matrix || matrix.evidence >= least => {
                if !is_matrix && matrix.evidence < Evidence::Certain {
                    draft.details.note(
                        "the table is square, and was read as an adjacency matrix; to confirm \
                         that pass --format matrix, and if its rows are edges, --columns 1,2",
                    );
                }
                return matrix.read(text, preamble.line, draft).map(|()| Some(Format::Matrix));
            }
            None if is_matrix => return Err(Matrix::not_one(preamble.line)),
            Some(matrix) if matrix.evidence == Evidence::Possible => draft.details.note(
                "the table is square, but its rows were read as edges; if it is an adjacency \
                 matrix, pass --format matrix",
            ),
            _ => {}
        }
    }
    if !is_list {
        if !guess || job.whole.is_some() || !adjacency_list::is_evident(text.lines()) {
            return Ok(None);
        }
        draft.details.note(
            "each row was read as a node and its neighbours; to confirm that pass --format \
             adjlist, and if the rows are edges, --columns 1,2",
        );
    }
    let separator = stated.unwrap_or_else(|| adjacency_list::separator(text.lines()));
    adjacency_list::read(text, preamble.line, separator, draft)?;
    Ok(Some(Format::AdjacencyList))
}
