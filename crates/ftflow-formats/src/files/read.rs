//! From bytes to a named graph.

use std::io::Read;
use std::path::Path;

use ftflow::{GraphBuilder, Progress};

use super::{foreign, sniff};
use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::shared::json::checked;
use crate::formats::{
    dimacs, dot, epanet, geojson, gexf, gml, graphml, json, matpower, matrix_market, metis, pajek,
    sndlib, steinlib, table, tntp, xlsx,
};
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::named::NamedGraph;
use crate::graph::options::ReadOptions;
use crate::graph::{doubts, meaning};
use crate::text::compression::Bytes;
use crate::text::decode::Text;
use crate::text::input;

impl NamedGraph {
    /// Reads the file at `path`, or standard input for `-`.
    ///
    /// Compression, encoding and format are told from the content and the name, unless `options`
    /// set them. Time and memory are in proportion to the file; tables are never held whole.
    ///
    /// # Errors
    /// [`Error::Io`] if the file cannot be read; [`Error::Content`] if it is empty, damaged,
    /// ambiguous or past a limit; [`Error::Name`] if it lacks the capacity attribute.
    pub fn read(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (path, name) = (path.as_ref(), input::shown(path.as_ref()));
        let file = input::open(path, progress).map_err(|error| error.in_file(&name))?;
        Self::read_from(file, &name, options, progress)
    }

    /// As [`NamedGraph::read`], from any stream. `name` serves messages and hints at the format.
    ///
    /// # Errors
    /// As [`NamedGraph::read`].
    pub fn read_from(
        stream: impl Read,
        name: &str,
        options: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let job = Job { name, options, whole: None };
        let read = parse(&job, Box::new(stream), progress);
        read.and_then(|(draft, format)| finish(&job, draft, format, progress))
            .map_err(|error| error.in_file(name))
    }
}

/// Decodes `stream`, tells its format, and runs the reader of that.
pub(super) fn parse<'a>(
    job: &Job,
    stream: Box<dyn Read + 'a>,
    progress: &'a dyn Progress,
) -> Result<(Draft, Format)> {
    let mut bytes = Bytes::new(stream, progress)?;
    let mut start = Vec::new();
    bytes.block(&mut start)?;
    let mut draft = Draft::default();
    if let Some(compression) = bytes.compression {
        draft.details.choices.push(("compression", compression.name().into()));
    }
    if job.options.format.is_none() {
        foreign::check(&start, job)?;
    }
    if start.starts_with(b"PK\x03\x04") || job.options.format == Some(Format::Xlsx) {
        while bytes.block(&mut start)? {}
        let format = xlsx::read(&start, job, &mut draft, progress)?;
        return Ok((draft, format));
    }
    if start.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::content("this is an old or locked Excel file; save it as xlsx or CSV"));
    }
    let mut text = Text::new(bytes, start, job.options.encoding.as_deref())?;
    let format = match job.options.format {
        None => sniff::format(text.peek(), Format::from_path(job.name))?,
        given => given,
    };
    let format = match format {
        Some(format) if !format.is_rows() => {
            let mut read = parse_as(job, format, &mut text, &mut draft, progress);
            if let Err(Error::Content { message, .. }) = &mut read
                && job.options.format.or(Format::from_path(job.name)) != Some(format)
                && !message.contains("--format")
            {
                message.push_str(&format!(" (read as {format}; --format overrides that)"));
            }
            read?
        }
        _ => table::read(&mut text, job, format, &mut draft)?,
    };
    let details = &mut draft.details;
    details.encoding = Some(text.encoding());
    let encoding = text.encoding().name();
    details.choices.push(("encoding", encoding.into()));
    if text.guessed {
        details.note(format!(
            "the text is not UTF-8 and was read as {encoding}; \
                 if names look wrong, pass --encoding"
        ));
    }
    details.node_attributes.sort();
    details.edge_attributes.sort();
    details.graph_attributes.sort();
    Ok((draft, format))
}

/// Returns the format that was read, which for JSON only the whole text shows.
fn parse_as(
    job: &Job,
    format: Format,
    text: &mut Text,
    draft: &mut Draft,
    progress: &dyn Progress,
) -> Result<Format> {
    match format {
        Format::GraphMl => graphml::read(&text.whole()?, draft, progress),
        Format::Gml => gml::read(&text.whole()?, draft, progress),
        Format::Dot => dot::read(&text.whole()?, draft, progress),
        Format::Gexf => gexf::read(&text.whole()?, draft, progress),
        Format::Json | Format::GeoJson => {
            let whole = text.whole()?;
            let source = checked(&whole)?;
            if format == Format::GeoJson || geojson::is_one(&source) {
                return geojson::read(&source, job, draft, progress).map(|()| Format::GeoJson);
            }
            json::read(&source, draft, progress)
        }
        Format::Sndlib => sndlib::read(text, draft, progress),
        Format::Matpower => matpower::read(text, draft),
        Format::Epanet => epanet::read(text, draft),
        Format::Tntp => tntp::read(text, job, draft),
        Format::Pajek => pajek::read(text, job, draft),
        Format::Dimacs => dimacs::read(text, job, draft),
        Format::MatrixMarket => matrix_market::read(text, job, draft),
        Format::Metis => metis::read(text, job, draft),
        Format::SteinLib => steinlib::read(text, job, draft),
        _ => unreachable!("the table reader takes the formats that are rows of cells"),
    }?;
    Ok(format)
}

/// Applies the options for direction and capacity, and builds the graph.
pub(super) fn finish(
    job: &Job,
    mut draft: Draft,
    format: Format,
    progress: &dyn Progress,
) -> Result<NamedGraph> {
    if draft.details.names.len() == 0 {
        return Err(Error::content("the file is empty: it has no nodes and no edges"));
    }
    let why = match (job.options.directed, draft.details.directed) {
        (Some(_), _) => "as asked",
        (None, Some(_)) if format == Format::GeoJson => {
            "lines are two-way unless they say otherwise"
        }
        (None, Some(_)) => "as the file says",
        (None, None) => "the file does not say; --undirected makes the edges two-way",
    };
    draft.details.choices.push(("direction", why.into()));
    if !format.is_table() {
        if job.options.directed.or(draft.details.directed).is_none() && draft.links.is_empty() {
            draft.details.note("the file does not say whether it is directed, and was read as if it is; --undirected makes the edges two-way");
        }
        if job.options.columns.is_some() && format != Format::GeoJson {
            draft.details.note(format!("--columns is for tables, and this is a {format} file"));
        }
    }
    let notation = meaning::notation(job.options, draft.continental)?;
    draft.settle_directions(format, job.options, notation)?;
    let Draft { mut details, mut ends, links, .. } = draft;
    doubts::check_missing_ends(&mut details, &ends)?;
    let capacities = meaning::capacities(&mut details, format, &ends, job.options, notation)?;
    let ambiguous = job.options.names.is_none().then(|| doubts::ambiguous_name(&details)).flatten();
    let ambiguous = ambiguous.map(doubts::ambiguous_name_note);
    details.notes.extend(doubts::twin_names(&details.names).into_iter().chain(ambiguous));
    details.name_kind = job.options.names;
    details.options = Some(job.options.clone());

    progress.stage("building the graph", 0);
    ends.shrink_to_fit();
    let mut builder = GraphBuilder::from_ends(ends);
    builder.nodes(details.names.len()).capacities(capacities).links(links);
    Ok(NamedGraph::assemble(builder.build()?, details, job.name, format, notation))
}
