//! Formats that are known but not read. Naming them keeps them from being misread as tables.

use std::path::Path;

use memchr::memmem;

use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::graph::format::file_extension;

const AS_GRAPH: &str = "export it as GraphML or CSV";
const AS_TABLE: &str = "save its edges as CSV";
const AS_MAP: &str = "convert it to GeoJSON, as with QGIS or ogr2ogr";
const UNPACK: &str = "unpack it first";

/// How a format shows itself.
enum Sign {
    /// The file starts with these bytes.
    Magic(&'static [u8]),
    /// The first line that is not a comment starts with this, in any case.
    Line(&'static str),
    /// The file starts with the first text, and has the second near its start.
    Holds(&'static str, &'static str),
    /// Only by its extension, since its content looks like a table.
    Extension(&'static str),
}

use Sign::{Extension, Holds, Line, Magic};

/// Each format's sign, what to call a file of it, and the cure.
const FOREIGN: &[(Sign, &str, &str)] = &[
    (Line("nodedef>"), "a GDF file", AS_GRAPH),
    (Line("edgedef>"), "a GDF file", AS_GRAPH),
    (Line("(tlp "), "a Tulip TLP file", AS_GRAPH),
    (Line("leda.graph"), "a LEDA file", AS_GRAPH),
    (Line("dl n="), "a UCINET DL file", AS_GRAPH),
    (Line("dl n ="), "a UCINET DL file", AS_GRAPH),
    (Holds("DL\n", "DATA:"), "a UCINET DL file", AS_GRAPH),
    (Holds("DL\r", "DATA:"), "a UCINET DL file", AS_GRAPH),
    (Holds("dl\n", "data:"), "a UCINET DL file", AS_GRAPH),
    (Line("*node data"), "a NetDraw VNA file", AS_GRAPH),
    (Line("*tie data"), "a NetDraw VNA file", AS_GRAPH),
    (Line(">>graph6<<"), "a graph6 file", AS_GRAPH),
    (Line(">>sparse6<<"), "a sparse6 file", AS_GRAPH),
    (Extension("g6"), "a graph6 file", AS_GRAPH),
    (Extension("s6"), "a sparse6 file", AS_GRAPH),
    (Extension("tgf"), "a TGF file", AS_GRAPH),
    (Extension("lgl"), "an LGL file", AS_GRAPH),
    (Extension("sif"), "a SIF file", "if each row has one target, pass --columns 1,3"),
    (Holds("NAME", "EDGE_WEIGHT_TYPE"), "a TSPLIB file", AS_TABLE),
    (Holds("", "END OF BUS DATA"), "a PSS/E RAW file", "convert it to a MATPOWER case"),
    (Holds("", "BUS DATA FOLLOWS"), "an IEEE CDF file", "convert it to a MATPOWER case"),
    (Holds("{", "\"pandapowerNet\""), "a pandapower file", "convert it to a MATPOWER case"),
    (Holds("", "\n[CONDUITS]"), "a SWMM file", AS_TABLE),
    (Holds("{\"type\":\"Topology\"", ""), "a TopoJSON file", AS_MAP),
    (Holds("{\"type\": \"Topology\"", ""), "a TopoJSON file", AS_MAP),
    (Extension("topojson"), "a TopoJSON file", AS_MAP),
    (Extension("geojsonl"), "a GeoJSON sequence", AS_MAP),
    (Magic(b"\x1e{"), "a GeoJSON sequence", AS_MAP),
    (Holds("<", "<osm "), "an OpenStreetMap file", AS_MAP),
    (Holds("\0\0\0", "OSMHeader"), "an OpenStreetMap PBF file", AS_MAP),
    (Holds("<", "<kml"), "a KML file", AS_MAP),
    (Holds("<", "<gpx"), "a GPX file", AS_MAP),
    (Holds("<", "=\"http://www.opengis.net/gml"), "a Geography Markup Language file", AS_MAP),
    (Holds("<", "=\"http://www.cs.rpi.edu/XGMML"), "an XGMML file", AS_GRAPH),
    (Holds("<", "<mxfile"), "a draw.io file", AS_GRAPH),
    (Holds("<", "<rdf:RDF"), "an RDF or CIM file", AS_TABLE),
    (Magic(b"\0\0\x27\x0a"), "a shapefile", AS_MAP),
    (Holds("SQLite format 3\0", "GPKG"), "a GeoPackage", AS_MAP),
    (Magic(b"SQLite format 3\0"), "an SQLite database", AS_TABLE),
    (Magic(b"PAR1\x15"), "a Parquet file", AS_TABLE),
    (Magic(b"ARROW1\0"), "an Arrow or Feather file", AS_TABLE),
    (Magic(b"\x89HDF"), "an HDF5 file", AS_TABLE),
    (Holds("MATLAB ", "MAT-file"), "a MAT-file", "save it as a MATPOWER .m case or Matrix Market"),
    (Magic(b"\x93NUMPY"), "a NumPy file", "load it in Python, and pass the array"),
    (Magic(b"\x80\x04\x95"), "a Python pickle", "load it in Python, and pass the object"),
    (Magic(b"\x80\x05\x95"), "a Python pickle", "load it in Python, and pass the object"),
    (Magic(b"X\n\0\0\0"), "an R data file", AS_TABLE),
    (Magic(b"RDX3\nX\n"), "an R data file", AS_TABLE),
    (Magic(b"\xe2\x9b\xbe gt"), "a graph-tool file", AS_GRAPH),
    (
        Holds("PK\x03\x04", "opendocument.spreadsheet"),
        "an OpenDocument file",
        "save it as xlsx or CSV",
    ),
    (Magic(b"%PDF-"), "a PDF file", AS_TABLE),
    (Magic(b"7z\xbc\xaf"), "a 7z archive", UNPACK),
    (Magic(b"Rar!\x1a"), "a RAR archive", UNPACK),
    (Holds("", "\0ustar"), "a tar archive", UNPACK),
];

/// Fails if `start`, the first bytes of a file, or its name show a format that is not read.
pub(super) fn check(start: &[u8], job: &Job) -> Result<()> {
    /// The bytes that are searched: enough for the header of any of these formats.
    const SEARCHED: usize = 32 << 10;
    let start = &start[..start.len().min(SEARCHED)];
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    let mut lines = start.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let line =
        lines.find(|line| !matches!(line, [] | [b'#' | b';' | b'%', ..])).unwrap_or_default();
    let extension = file_extension(Path::new(job.name)).filter(|_| job.options.columns.is_none());
    // GraphML and GEXF may hold other XML in their values.
    let is_ours =
        ["<graphml", "<gexf"].iter().any(|it| memmem::find(start, it.as_bytes()).is_some());
    let shows = |sign: &Sign| match *sign {
        Magic(bytes) => start.starts_with(bytes),
        Line(word) => {
            line.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word.as_bytes()))
        }
        Holds(first, later) => {
            !is_ours
                && start.starts_with(first.as_bytes())
                && memmem::find(start, later.as_bytes()).is_some()
        }
        Extension(name) => extension.as_deref() == Some(name),
    };
    FOREIGN.iter().find(|(sign, ..)| shows(sign)).map_or(Ok(()), |(_, name, cure)| {
        Err(Error::content(format!("this is {name}, which ftflow does not read; {cure}")))
    })
}
