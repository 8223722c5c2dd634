//! The whole job on the files of telecom, power, water and road networks.

use std::fs;
use std::path::{Path, PathBuf};

use ftflow::Silent;
use ftflow_formats::{NamedGraph, ReadOptions};

use crate::Desk;

/// Prunes the file at `path` with a report, and verifies the plan in three formats.
fn plan(desk: &Desk, path: &Path) {
    let name = path.file_name().unwrap().to_str().unwrap();
    desk.put(name, fs::read(path).unwrap());
    let named = NamedGraph::read(path, &ReadOptions::new(), &Silent).unwrap();
    let source =
        if named.sources().is_empty() { format!("-s {}", named.name(0)) } else { String::new() };
    for (plan, more) in
        [("plan.geojson", "--report plan.html"), ("plan.csv", ""), ("plan.graphml", "--mark")]
    {
        desk.run(&format!("sparsify {name} {source} --quick -o {plan} {more}"), 0);
        desk.run(&format!("verify {name} {plan} {source}"), 0);
    }
    assert!(desk.get("plan.html").starts_with(b"<!"));
}

#[test]
fn each_example_can_be_planned() {
    let (desk, examples) =
        (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples"));
    for name in ["core.sndlib", "fibre.geojson", "grid.m", "town.inp", "roads_net.tntp"] {
        plan(&desk, &examples.join(name));
    }
    // An index keeps the sources of its file.
    desk.run("index grid.m --flow 2 -o grid.ftx", 0);
    assert_eq!(desk.out("query grid.ftx --to Town"), "2\n");
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn published_networks_have_their_counts_and_can_be_planned() {
    let data = std::env::var_os("FTFLOW_DATA").expect("set FTFLOW_DATA to the folder of test data");
    let (desk, folder) = (Desk::new(), PathBuf::from(data).join("field"));
    for row in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        plan(&desk, &folder.join(cells[0]));
        let info = desk.json(&format!("info {}", cells[0]));
        for (field, &expected) in ["nodes", "edges", "directed"].into_iter().zip(&cells[1..]) {
            let found = info[field].to_string();
            assert!(expected == "-" || found.trim_matches('"') == expected, "{row}: {found}");
        }
    }
}
