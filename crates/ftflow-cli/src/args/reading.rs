//! How to read a graph file.

use std::path::Path;

use anyhow::{Result, ensure};
use ftflow::Edge;
use ftflow_formats::{
    Decimal, Format, NameKind, NamedGraph, NamedIndex, NumberReader, ReadOptions, Reciprocal,
    Separator,
};

use crate::console::Console;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// The input's format: edgelist, csv, tsv, xlsx, graphml, gml, dot, gexf, json, pajek, dimacs,
    /// mtx, metis, matrix, adjlist, geojson, sndlib, matpower, epanet, tntp or steinlib [default: from the content and the name]
    #[arg(long)]
    format: Option<Format>,

    /// Read every edge as one-way, whatever the file says
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,

    /// Read every edge as a two-way link, whatever the file says
    #[arg(long)]
    undirected: bool,

    /// Whether a link that is listed from both ends is one link or two: merge or keep [default:
    /// merge in matrices, adjacency lists and DIMACS graphs, else keep]
    #[arg(long, value_name = "HOW")]
    reciprocal: Option<Reciprocal>,

    /// What a node's name in an argument means: id or label [default: an id, else a label]
    #[arg(long, value_name = "KIND")]
    names: Option<NameKind>,

    /// The column or attribute with capacities: whole numbers, or inf for no limit [default: each
    /// edge counts 1]
    #[arg(long, value_name = "NAME")]
    capacity: Option<String>,

    /// What stands in for a missing value of --capacity: a whole number, or inf
    #[arg(long, value_name = "N", requires = "capacity", value_parser = capacity)]
    default_capacity: Option<u64>,

    /// Count capacities in whole multiples of X, rounded down; flows are in that unit too
    #[arg(long, value_name = "X", value_parser = unit, allow_negative_numbers = true)]
    capacity_unit: Option<f64>,

    /// A table's two end columns, by heading or by position from 1; in GeoJSON, two properties
    #[arg(long, value_name = "FROM,TO", value_parser = columns)]
    columns: Option<[String; 2]>,

    /// What splits a table's rows: comma, semicolon, tab, space or pipe
    #[arg(long)]
    separator: Option<Separator>,

    /// A table's first row holds headings
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// A table's first row is an edge
    #[arg(long)]
    no_header: bool,

    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// The text encoding, such as windows-1252 [default: from the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// The decimal mark of capacities and costs: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,

    /// In CSV and TSV, neither add nor remove the apostrophe that stops a cell running as a formula
    #[arg(long)]
    pub no_formula_guard: bool,
}

fn columns(text: &str) -> Result<[String; 2], String> {
    match *text.split(',').map(str::trim).collect::<Vec<_>>() {
        [from, to] if !from.is_empty() && !to.is_empty() => Ok([from.into(), to.into()]),
        _ => Err("give two headings or positions, as in --columns from,to or --columns 3,5".into()),
    }
}

fn capacity(text: &str) -> Result<u64, &'static str> {
    let read = NumberReader::new(&ReadOptions::new()).ok().and_then(|it| it.capacity(text).ok());
    read.ok_or("give a whole number, or inf for no limit")
}

fn unit(text: &str) -> Result<f64, &'static str> {
    let unit = text.parse().ok().filter(|&unit: &f64| unit > 0.0 && unit.is_finite());
    unit.ok_or("give a number above 0, such as 1000 or 0.1")
}

impl ReadArgs {
    /// The options that these arguments stand for.
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::new();
        options.format = self.format;
        options.directed = (self.directed || self.undirected).then_some(self.directed);
        options.capacity.clone_from(&self.capacity);
        options.default_capacity = self.default_capacity;
        options.capacity_unit = self.capacity_unit;
        options.reciprocal = self.reciprocal;
        options.names = self.names;
        options.columns.clone_from(&self.columns);
        options.separator = self.separator;
        options.header = (self.header || self.no_header).then_some(self.header);
        options.sheet.clone_from(&self.sheet);
        options.encoding.clone_from(&self.encoding);
        options.decimal = self.decimal;
        options.no_formula_guard = self.no_formula_guard;
        options
    }

    /// Reads the graph at `path`, and prints the notes on it.
    pub fn read(&self, path: &Path, console: &Console) -> Result<NamedGraph> {
        ensure!(
            !NamedIndex::is_at(path),
            "{} is an index, which only `query` and `info` take; give the graph file",
            path.display()
        );
        let named = NamedGraph::read(path, &self.options(), console)?;
        console.notes(named.notes());
        Ok(named)
    }

    /// Reads a graph, and finds in it the edges of the subgraph at `kept`.
    pub fn read_pair(
        &self,
        graph: &Path,
        kept: &Path,
        console: &Console,
    ) -> Result<(NamedGraph, Vec<Edge>)> {
        let stdin = Path::new("-");
        ensure!(
            graph != stdin || kept != stdin,
            "only one of GRAPH and KEPT can be standard input"
        );
        let named = self.read(graph, console)?;
        let kept = self.read_kept(&named, kept, console)?;
        Ok((named, kept))
    }

    /// Finds in `named` the edges of the subgraph at `path`, and prints the notes on it.
    pub fn read_kept(
        &self,
        named: &NamedGraph,
        path: &Path,
        console: &Console,
    ) -> Result<Vec<Edge>> {
        let kept = named.read_kept(path, &self.options(), console)?;
        console.notes(&kept.notes);
        Ok(kept.edges)
    }
}
