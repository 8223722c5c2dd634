//! The names within an index. Its checksums would stop any change to a whole file, so the bytes go
//! in as the attachment of a sound one.
#![no_main]

use ftflow::{Graph, Index, IndexOptions};
use ftflow_formats::{NamedIndex, ReadOptions};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let graph = Graph::from_edges([(0, 1)]).unwrap();
    let options = IndexOptions::new().attachment([b"names\0\0\x01", content].concat());
    let Ok(index) = NamedIndex::from_index(Index::build(&graph, &options).unwrap()) else { return };
    let _ =
        (index.node("a"), index.describe_node(1), index.groups(), index.sources(), index.notes());
    let _ = index.check_flags(&ReadOptions::new().capacity("a").columns("a", "2"), Some("a"), true);
});
