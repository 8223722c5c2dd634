//! Finding a subgraph's edges in the whole graph.

use ftflow::{Edge, Silent};
use ftflow_formats::{ReadOptions, WriteOptions};

use crate::{read, read_with};

fn find(graph: &str, options: &ReadOptions, kept: &str) -> Result<Vec<Edge>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, kept).unwrap();
    let named = read_with("", graph, options).unwrap();
    named
        .read_kept(&file, options, &Silent)
        .map(|kept| kept.edges)
        .map_err(|error| error.to_string())
}

#[test]
fn edges_are_a_multiset() {
    let (graph, plain) = ("a b\nb c\na b\n", ReadOptions::new());
    assert_eq!(find(graph, &plain, "a b\na b\n").unwrap(), [0, 2]);
    assert_eq!(find(graph, &plain, "").unwrap(), [0; 0]);
    assert_eq!(find(graph, &plain.clone().directed(false), "c b\n").unwrap(), [1]);
    for (kept, mention) in [
        ("a b\nc b\n", "line 2: the edge from c to b is not in the graph"),
        ("x y\na b\n", "line 1: the edge from \"x\" to \"y\" is not in the graph"),
        ("b c\nb c\n", "line 2: the edge b -> c is listed more often"),
        ("a b\na b\na b\n", "line 3: the edge a -> b is listed more often"),
    ] {
        let error = find(graph, &plain, kept).unwrap_err();
        assert!(error.contains(mention), "{error}");
    }
}

#[test]
fn parallel_edges_are_told_apart() {
    let graph = "from,to,cap,duct\na,b,4,x\na,b,7,x\na,b,4,y\n";
    let options = ReadOptions::new().capacity("cap");
    assert_eq!(find(graph, &options, "source,target,duct,cap\na,b,y,4.0\n").unwrap(), [2]);
    assert_eq!(find(graph, &options, "a b 4 y\n").unwrap(), [2]);
    assert_eq!(
        find(graph, &options, "digraph { a -> b [cap=4]; a -> b [cap=4, duct=x] }").unwrap(),
        [0, 2]
    );
    assert_eq!(find(graph, &options, "a b\n").unwrap(), [1]);
    assert!(find(graph, &options, "a b 7\na b 7\n").unwrap_err().contains("capacity \"7\""));
}

#[test]
fn the_graphs_options_apply_only_where_they_fit() {
    let (graph, options) = ("x,b,a\ny,c,b\n", ReadOptions::new().columns("3", "2"));
    for kept in ["y,c,b\n", "b c\n", "target\tsource\nc\tb\n", "digraph { b -> c }"] {
        assert_eq!(find(graph, &options, kept).unwrap(), [1], "{kept}");
    }
}

#[test]
fn renumbered_nodes_are_found_by_their_labels() {
    let kept = "graph [ directed 1 node [ id 0 label \"1\" ] node [ id 1 label \"0\" ] edge [ source 0 target 1 ] ]";
    assert_eq!(find("0 1\n1 0\n", &ReadOptions::new(), kept).unwrap(), [1]);
}

#[test]
fn old_marks_do_not_outlive_a_new_run() {
    let named = read("", "from,to,kept\na,b,false\nb,c,true\n");
    for (mark, expected) in
        [(false, "from,to,kept\na,b,true\n"), (true, "from,to,kept\na,b,true\nb,c,false\n")]
    {
        let mut file = Vec::new();
        named.write_to(&mut file, Some(&[0]), &WriteOptions::new().mark(mark), &Silent).unwrap();
        assert_eq!(String::from_utf8(file).unwrap(), expected);
    }
}
