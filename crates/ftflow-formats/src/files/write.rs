//! From a named graph to bytes.

use std::io::Write;
use std::path::Path;

use ftflow::{Edge, Progress};

use crate::error::Result;
use crate::formats::shared::document::Document;
use crate::formats::shared::write_options::WriteOptions;
use crate::formats::{dimacs, dot, geojson, gexf, gml, graphml, json, matrix_market, pajek, table};
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::text::output::{buffered, write_atomically};

impl NamedGraph {
    /// Writes all nodes and the given `edges`, or all edges for `None`, to `path`: whole or not
    /// at all, in the graph's order, and compressed if the name says so.
    ///
    /// Returns a note for each thing that the format cannot hold.
    ///
    /// # Errors
    /// If the file or its format cannot be written, the format cannot hold a name, or an edge
    /// does not exist.
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        edges: Option<&[Edge]>,
        options: &WriteOptions,
        progress: &dyn Progress,
    ) -> Result<Vec<String>> {
        let path = path.as_ref();
        let document = Document::new(self, edges, options, Some(path))?;
        progress.stage("writing", 0);
        let mut notes = Vec::new();
        write_atomically(path, progress, |out| write_as(&document, out).map(|lost| notes = lost))?;
        Ok(notes)
    }

    /// As [`NamedGraph::write`], to a stream, which need not be buffered.
    ///
    /// # Errors
    /// As [`NamedGraph::write`].
    pub fn write_to(
        &self,
        mut stream: impl Write,
        edges: Option<&[Edge]>,
        options: &WriteOptions,
        progress: &dyn Progress,
    ) -> Result<Vec<String>> {
        let document = Document::new(self, edges, options, None)?;
        let mut notes = Vec::new();
        buffered(&mut stream, progress, |out| write_as(&document, out).map(|lost| notes = lost))?;
        Ok(notes)
    }
}

/// Hands `document` to the writer of its format, and returns the notes on what was left out.
fn write_as(document: &Document, out: &mut dyn Write) -> Result<Vec<String>> {
    let mut notes = match document.format {
        Format::EdgeList | Format::Csv | Format::Tsv => table::write(document, out)?,
        Format::GraphMl => graphml::write(document, out)?,
        Format::Gml => gml::write(document, out)?,
        Format::Dot => dot::write(document, out)?,
        Format::Gexf => gexf::write(document, out)?,
        Format::Json => json::write(document, out)?,
        Format::GeoJson => geojson::write(document, out)?,
        Format::Pajek => pajek::write(document, out)?,
        Format::Dimacs => dimacs::write(document, out)?,
        Format::MatrixMarket => matrix_market::write(document, out)?,
        _ => unreachable!("format_for refuses the formats that are read only"),
    };
    if document.named.details.map.is_some() && document.format != Format::GeoJson {
        let format = document.format;
        notes.push(format!("{format} files cannot hold the lines' geometry; GeoJSON can"));
    }
    let omitted = document.named.details.omitted.iter();
    notes.extend(omitted.map(|things| format!("the input's {things} are not written")));
    Ok(notes)
}
