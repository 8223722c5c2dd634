//! The index file: stored samples, damage, and real graphs.

use std::path::{Path, PathBuf};

use ftflow::{Fault, Index, IndexForm, IndexOptions, Node, Query, Silent, max_flow};
use ftflow_formats::{NamedGraph, NamedIndex, ReadOptions};

/// The graph of the stored samples. Never change it: they cannot be made again.
fn sample_graph() -> NamedGraph {
    let file = "Source,Target,Type,gbps,duct\n\
                osl,ham,Undirected,300,north\nosl,ham,Undirected,100,\nosl,brg,Directed,40,north\n\
                ham,brg,Undirected,10,\nbrg,svg,Directed,20,coast\nsvg,svg,Directed,1,\n\
                ham,svg,Directed,0,coast\n";
    let options = ReadOptions::new().capacity("gbps");
    let mut named = NamedGraph::read_from(file.as_bytes(), "links.csv", &options, &Silent).unwrap();
    named.set_node_attribute("label", ["Oslo", "Hamar", "Kyst", "Kyst"].map(Some)).unwrap();
    named
}

fn build_sample(form: IndexForm) -> NamedIndex {
    let named = sample_graph();
    let groups = named.risk_groups("duct").unwrap();
    let options = IndexOptions::new().flow(45).faults(1).risk_groups(groups.edges).form(form);
    NamedIndex::build(&named, options, &groups.names, &Silent).unwrap()
}

fn sample_answers(index: &NamedIndex) -> Result<[u128; 4], ftflow_formats::Error> {
    let [oslo, bergen, stavanger] = [index.node("Oslo")?, index.node("brg")?, index.node("svg")?];
    let mut cut = Query::new(oslo, bergen).flow(45);
    index.fail(&mut cut, (bergen, index.node("ham")?), None)?;
    let dug_up = Query::new(oslo, bergen).flow(45).fail([index.group("north")?]);
    let whole = [bergen, stavanger].map(|target| Query::new(oslo, target).flow(45));
    let value = |query| index.index().query(query).map(|flow| flow.value);
    Ok([value(&whole[0])?, value(&whole[1])?, value(&cut)?, value(&dug_up)?])
}

#[test]
fn files_of_format_version_1_still_open() {
    for name in ["version-1.ftx", "version-1-per-source.ftx"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/index").join(name);
        assert!(NamedIndex::is_at(&path));
        let index = NamedIndex::open(path).unwrap();
        index.index().check().unwrap();
        assert_eq!(sample_answers(&index).unwrap(), [45, 20, 40, 10]);
        assert_eq!(index.capacity_name().unwrap(), Some("gbps"));
        assert_eq!(index.describe_node(1).unwrap(), "ham (Hamar)");
    }
}

#[test]
fn a_stored_record_of_the_reading_still_tells_columns_apart() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/index/version-1-with-record.ftx");
    let index = NamedIndex::open(path).unwrap();
    index.index().check().unwrap();
    let check = |capacity, groups| {
        index.check_flags(&ReadOptions::new().capacity(capacity), Some(groups), true)
    };
    assert!(check("4", "Duct").unwrap().is_empty());
    for (capacity, groups) in [("5", "duct"), ("gbps", "gbps")] {
        let refusal = check(capacity, groups).unwrap_err().to_string();
        assert!(refusal.contains("was not built with"), "{refusal}");
    }
}

#[test]
fn names_are_found_as_in_the_graph() {
    let (named, index) = (sample_graph(), build_sample(IndexForm::Hubs));
    for name in ["osl", " Hamar ", "Kyst", "Olso", ""] {
        let found = [named.node(name), index.node(name)].map(|it| it.map_err(|e| e.to_string()));
        assert_eq!(found[0], found[1]);
    }
}

#[test]
fn a_file_cut_at_any_length_or_with_any_byte_changed_is_caught() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("damaged.ftx");
    let index = build_sample(IndexForm::PerSource(None));
    let bytes = index.index().as_bytes();
    for place in 1..bytes.len() {
        let mut changed = bytes.to_vec();
        changed[place] ^= 0x10;
        for damaged in [&bytes[..place], &changed] {
            std::fs::write(&path, damaged).unwrap();
            assert!(NamedIndex::is_at(&path));
            let error = NamedIndex::open(&path).unwrap_err().to_string();
            assert!(error.contains("damaged.ftx: "), "{error}");
        }
    }
}

#[test]
fn an_open_index_outlives_its_replacement() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("links.ftx");
    build_sample(IndexForm::Hubs).save(&path, &Silent).unwrap();
    let old = NamedIndex::open(&path).unwrap();
    build_sample(IndexForm::PerSource(Some(vec![3]))).save(&path, &Silent).unwrap();
    assert_eq!(sample_answers(&old).unwrap(), [45, 20, 40, 10]);
    assert_eq!(NamedIndex::open(&path).unwrap().index().info().sources, Some(1));
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn both_forms_equal_a_plain_flow_on_real_graphs() {
    let data = PathBuf::from(
        std::env::var_os("FTFLOW_DATA").expect("set FTFLOW_DATA to the folder of test data"),
    );
    let rng = &mut fastrand::Rng::with_seed(1);
    for (file, options, flow) in [
        ("email-Eu-core.txt", ReadOptions::new(), 3),
        ("wiki-Vote.txt.gz", ReadOptions::new(), 2),
        ("p2p-Gnutella08.txt.gz", ReadOptions::new(), 2),
        ("scigrid-de-lines.csv", ReadOptions::new().columns("bus0", "bus1").directed(false), 2),
    ] {
        let named = NamedGraph::read(data.join("graphs").join(file), &options, &Silent).unwrap();
        let graph = named.graph();
        let mut random_end = || graph.ends(rng.u32(..graph.edge_count() as u32));
        let sources: Vec<Node> = (0..12).flat_map(|_| <[Node; 2]>::from(random_end())).collect();
        let indexes = [IndexForm::Hubs, IndexForm::PerSource(Some(sources.clone()))].map(|form| {
            Index::build(graph, &IndexOptions::new().flow(flow).faults(2).form(form)).unwrap()
        });
        for &source in sources.iter().cycle().take(600) {
            let nodes = graph.node_count() as Node;
            let mut query = Query::new(source, (source + rng.u32(1..nodes)) % nodes).flow(flow);
            for _ in 0..=2 {
                let plain = max_flow(graph, &query.clone().paths(true)).unwrap();
                for index in &indexes {
                    assert_eq!(index.query(&query).unwrap().value, plain.value, "{file} {query:?}");
                }
                let used: Vec<_> = plain.paths.into_iter().flat_map(|path| path.edges).collect();
                query.failed.extend(rng.choice(used).map(Fault::Edge));
            }
        }
    }
}
