//! The files that are no graphs: set cover instances, lists of nodes or pairs, and batches of queries.
#![no_main]

use ftflow::{Failure, IndexOptions, Query, Silent};
use ftflow_formats::{NamedGraph, NamedIndex, ReadOptions, read_set_cover};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let named =
        NamedGraph::read_from(&b"a b\nb 1\n1 2\n"[..], "", &ReadOptions::new(), &Silent).unwrap();
    let index = NamedIndex::build(&named, IndexOptions::new(), &[], &Silent).unwrap();
    let _ = read_set_cover(&file, None, &Silent);
    let _ = named.read_nodes(&file, &Silent);
    let _ = named.read_pairs(&file, &Silent);
    let _ = named.read_kept(&file, &ReadOptions::new(), &Silent);
    let _ = index.batch(&file, &Query::new(0, 0), Failure::Link, &Silent, |_| Ok(()));
});
