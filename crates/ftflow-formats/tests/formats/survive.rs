//! What must hold for any bytes at all. The fuzz targets use this too.

use ftflow::Silent;
use ftflow_formats::{Format, NamedGraph, ReadOptions, Reciprocal, WriteOptions};

/// Reads `file`, which may fail but not panic. If it is a graph, writing it in any format either
/// is refused or gives a file with as many edges.
pub fn check(file: &[u8], format: Option<Format>) {
    // The length picks the options, so that every sample is also a valid input.
    let mut options = match file.len() % 8 {
        0 => ReadOptions::new().directed(true),
        1 => ReadOptions::new().directed(false).reciprocal(Reciprocal::Merge),
        2 => ReadOptions::new().capacity("capacity").capacity_unit(0.5),
        _ => ReadOptions::new(),
    };
    options.format = format;
    let Ok(named) = NamedGraph::read_from(file, "", &options, &Silent) else { return };
    let (nodes, edges) = (named.graph().node_count(), named.graph().edge_count());
    if edges == 0 || nodes + edges > 10_000 {
        return;
    }
    let _ = (named.positions(), named.node("no such node"));
    for attribute in named.edge_attributes().iter().take(4) {
        let _ = (named.costs(attribute.name()), named.risk_groups(attribute.name()));
    }
    for &format in Format::ALL {
        let mut copy = Vec::new();
        if named.write_to(&mut copy, None, &WriteOptions::new().format(format), &Silent).is_err() {
            continue;
        }
        // Text with many control characters is refused as binary, whoever wrote it.
        if copy.iter().any(|byte| matches!(byte, 0..=8 | 14..=31)) {
            continue;
        }
        let context = || {
            format!("\n{}\nfrom\n{}", String::from_utf8_lossy(&copy), String::from_utf8_lossy(file))
        };
        // A table's first row may be the start of any other format.
        let mut options = ReadOptions::new();
        options.format =
            Some(format).filter(|it| matches!(it, Format::EdgeList | Format::Csv | Format::Tsv));
        match NamedGraph::read_from(copy.as_slice(), &format!("copy.{format}"), &options, &Silent) {
            Ok(again) => assert_eq!(again.graph().edge_count(), edges, "{}", context()),
            // A table may need the options that its source needed, or could have.
            Err(error) => assert!(error.to_string().contains(" --"), "{error}{}", context()),
        }
    }
}
