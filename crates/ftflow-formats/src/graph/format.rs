//! The file formats, and how they are told apart.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::text::compression::Compression;

/// A graph file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One edge a line, split by spaces or tabs.
    EdgeList,
    /// A table split by commas or semicolons.
    Csv,
    /// A table split by tabs.
    Tsv,
    /// An Excel workbook. Read only.
    Xlsx,
    /// GraphML, with yEd's markup.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// Graphviz's language.
    Dot,
    /// Gephi's format.
    Gexf,
    /// Node-link JSON, as networkx, D3 and Cytoscape.js write it.
    Json,
    /// Pajek's network format.
    Pajek,
    /// The DIMACS max, sp and edge formats.
    Dimacs,
    /// A Matrix Market adjacency matrix.
    MatrixMarket,
    /// A METIS adjacency list. Read only.
    Metis,
    /// A Steiner tree instance of SteinLib or PACE. Read only.
    SteinLib,
    /// An adjacency matrix as a table, with or without labels. Read only.
    Matrix,
    /// A node and then its neighbours on each line. Read only.
    AdjacencyList,
    /// An SNDlib network with its demands, native or in XML. Read only.
    Sndlib,
    /// Lines on a map.
    GeoJson,
    /// A MATPOWER case. Read only.
    Matpower,
    /// An EPANET input file. Read only.
    Epanet,
    /// A road network of the Transportation Networks collection. Read only.
    Tntp,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::EdgeList,
        Self::Csv,
        Self::Tsv,
        Self::Xlsx,
        Self::GraphMl,
        Self::Gml,
        Self::Dot,
        Self::Gexf,
        Self::Json,
        Self::Pajek,
        Self::Dimacs,
        Self::MatrixMarket,
        Self::Metis,
        Self::SteinLib,
        Self::Matrix,
        Self::AdjacencyList,
        Self::Sndlib,
        Self::GeoJson,
        Self::Matpower,
        Self::Epanet,
        Self::Tntp,
    ];

    /// The format's name, then its other names and extensions.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::EdgeList => &["edgelist", "txt", "edges", "el", "ncol", "edge-list"],
            Self::Csv => &["csv"],
            Self::Tsv => &["tsv", "tab"],
            Self::Xlsx => &["xlsx", "xlsm"],
            Self::GraphMl => &["graphml", "xml"],
            Self::Gml => &["gml"],
            Self::Dot => &["dot", "gv"],
            Self::Gexf => &["gexf"],
            Self::Json => &["json", "cyjs"],
            Self::Pajek => &["pajek", "net", "paj"],
            Self::Dimacs => &["dimacs", "max", "gr", "col", "clq"],
            Self::MatrixMarket => &["mtx", "mm", "matrix-market", "matrixmarket"],
            Self::Metis => &["metis", "graph"],
            Self::SteinLib => &["steinlib", "stp", "pace"],
            Self::Matrix => &["matrix", "adjacency-matrix"],
            Self::AdjacencyList => &["adjlist", "adjacency-list"],
            Self::Sndlib => &["sndlib"],
            Self::GeoJson => &["geojson"],
            Self::Matpower => &["matpower", "m"],
            Self::Epanet => &["epanet", "inp"],
            Self::Tntp => &["tntp"],
        }
    }

    /// The name that `--format` and [`str::parse`] take.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The format that a file's extension stands for, looking past that of a compression.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        file_extension(path.as_ref())?.parse().ok()
    }

    /// Whether graphs can be written in this format.
    pub fn is_writable(self) -> bool {
        !matches!(self, Self::Xlsx | Self::Metis | Self::Matrix | Self::AdjacencyList)
            && !self.is_model()
    }

    /// Whether a file states a whole problem, of which the graph is a part. These formats are
    /// told by their content alone, since tables are given their extensions too.
    pub(crate) fn is_model(self) -> bool {
        matches!(self, Self::SteinLib | Self::Sndlib | Self::Matpower | Self::Epanet | Self::Tntp)
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Tsv | Self::Xlsx)
    }

    /// Whether a file is rows of cells, whatever they mean.
    pub(crate) fn is_rows(self) -> bool {
        self.is_table() || matches!(self, Self::Matrix | Self::AdjacencyList)
    }

    /// Whether an edge has at most one value, which has no name of its own.
    pub(crate) fn has_one_value(self) -> bool {
        matches!(self, Self::Pajek | Self::Dimacs | Self::MatrixMarket | Self::Metis | Self::Matrix)
    }
}

/// The extension in lower case, looking past that of a compression.
pub(crate) fn file_extension(path: &Path) -> Option<String> {
    let packed = Compression::from_path(path).is_some();
    let path = if packed { Path::new(path.file_stem()?) } else { path };
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Takes a format's name or one of its extensions, in any case.
    fn from_str(name: &str) -> Result<Self, Error> {
        let fits = |format: &&Self| format.names().iter().any(|n| n.eq_ignore_ascii_case(name));
        Self::ALL.iter().find(fits).copied().ok_or_else(|| {
            let all: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::Invalid(format!("there is no format {name:?}; choose from {}", all.join(", ")))
        })
    }
}
