//! The corners of each format's specification.

use std::fs;

use ftflow_formats::{Format, NamedGraph, ReadOptions};

use crate::{edges, fixture, read, read_with, refuses, values, writable, written};

fn sample(name: &str) -> NamedGraph {
    read(name, fs::read(fixture("samples").join(name)).unwrap())
}

#[test]
fn graphml_keeps_a_yed_drawing() {
    let named = sample("drawing.graphml");
    for named in [&named, &read("", written(&named, Format::GraphMl))] {
        assert_eq!(named.node("R&D").unwrap(), 0);
        assert_eq!(named.positions().unwrap().points, [Some([120.0, -60.0]), None]);
        assert_eq!((values(named, "note"), values(named, "id")), (vec!["a < b & c"], vec!["e0"]));
        assert!(written(named, Format::GraphMl).contains("<y:NodeLabel>R&amp;D</y:NodeLabel>"));
    }
    refuses("", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge");
    refuses("", "<graphml><graph/>\n<graph/></graphml>", "line 2: a second graph");
    refuses("", "<graphml><graph><node id='a'/><node id='a'/></graph></graphml>", "two nodes");
}

#[test]
fn gexf_has_defaults_types_and_positions() {
    let named = sample("ring.gexf");
    assert_eq!(edges(&named), "a>b b-c c>a");
    assert_eq!(values(&named, "gbps"), ["10", "40", "10"]);
    assert_eq!(values(&named, "weight"), ["2.5", "1", "1"]);
    assert_eq!(named.positions().unwrap().points[0], Some([1.5, -2.0]));
}

#[test]
fn gml_has_comments_lists_and_entities() {
    let named = read(
        "",
        "# made by hand\ngraph[edge[source 1 target 2 duct \"x\" duct \"y\"]\n\
         node[id 1 label \"Caf&eacute; & bar\" graphics[x 1 y 2 Line[point[x 0]]]]node[id 2]]",
    );
    assert_eq!((edges(&named).as_str(), named.label(0)), ("1-2", Some("Café & bar")));
    assert_eq!(named.risk_groups("duct").unwrap().names, ["x", "y"]);
    assert!(written(&named, Format::Gml).contains("Line [point[x 0]]"));
    refuses(
        "",
        "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
        "line 3: the edge's end \"2\"",
    );
}

#[test]
fn a_shared_label_asks_for_an_id() {
    let named = read("", fs::read(fixture("cases/name-shared-label.gml")).unwrap());
    assert!(named.node("relay").unwrap_err().to_string().ends_with("ids: \"2\", \"3\""));
}

#[test]
fn dot_follows_graphviz() {
    for (file, expected) in [
        ("/* c */ DiGraph g { a -> b // c\n# c\n -1.5 -> \"x\" + \"y\" }", "a>b -1.5>xy"),
        ("graph { a, b -- {c c} }", "a-c b-c"),
        ("digraph { subgraph s { a } subgraph s { b } -> <c> }", "a>c b>c"),
        ("digraph { \"a\\\"\\\nb\" -> \"c\\\\\" }", "a\"b>c\\\\"),
        ("digraph { a -> b [key=1]; a -> b [key=1]; a -> b [key=2] }", "a>b a>b"),
        ("strict digraph { a -> b; b -> a; a -> b }", "a>b b>a"),
    ] {
        assert_eq!(edges(&read("", file)), expected, "{file}");
    }
    let scoped = read("", "digraph { a->b; edge [w=1]; { edge [w=2]; a->b } a->b; a->b [w=3] }");
    assert_eq!(values(&scoped, "w"), ["", "2", "1", "3"]);
    // A subgraph that is opened again has its own defaults, and else those of its parent by then.
    let again =
        "subgraph s { edge [v=1] } edge [v=2, w=2]; subgraph s { a->b } { subgraph s { a->b } }";
    let reopened = read("", format!("digraph {{ edge [w=1]; {again} }}"));
    assert_eq!((values(&reopened, "v"), values(&reopened, "w")), (vec!["1", "2"], vec!["2", "2"]));
    refuses("", "graph {\na -> b }", "line 2");
    refuses("", "graph { 10.0.0.1 -- b }", "put it in quotes");
    refuses("", "graph { sw-1 -- b }", "put it in quotes");
}

#[test]
fn json_comes_in_many_shapes() {
    for (file, expected) in [
        (r#"{"links":[{"source":1,"target":0}],"nodes":[{"id":"a"},{"id":"b"}]}"#, "b>a"),
        (r#"{"nodes":[{"id":1},{"id":0}],"links":[{"source":1,"target":0}]}"#, "1>0"),
        (r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"a","target":"b"}]}"#, "a>b"),
        (r#"{"nodes":[{"id":"a"}],"links":[{"source":{"id":"a"},"target":{"id":"a"}}]}"#, "a>a"),
        (r#"{"directed":false,"edges":[{"source":[0, 1],"target":[0,2]}]}"#, "[0,1]-[0,2]"),
        (r#"{"graph":{"directed":false,"nodes":{"a":{},"b":{}},"edges":[["a","b"]]}}"#, "a-b"),
        (
            r#"{"options":{"type":"mixed"},"edges":[{"source":"a","target":"b","undirected":true}]}"#,
            "a-b",
        ),
        (r#"[{"source":"NaN","target":"b","km":NaN,"cap":-Infinity}]"#, "NaN>b"),
        (r#"[{"from":"\u00e5","to":"b","id":1}]"#, "å>b"),
    ] {
        assert_eq!(edges(&read("", file)), expected, "{file}");
    }
    let named = sample("elements.cyjs");
    assert_eq!(named.risk_groups("ducts").unwrap().names, ["north", "east"]);
    assert_eq!(named.positions().unwrap().points[0], Some([1.0, -2.0]));
    refuses("", "{\"edges\": [\n{\"source\": 1}]}", "line 2");
    refuses("", "{\"adjacency\": []}", "node_link_data");
}

#[test]
fn numbered_formats_give_their_values() {
    for (name, expected, weights) in [
        ("triangle.metis", "1-2 1-3 2-3", &["7", "9", "8"][..]),
        ("matrix.net", "1>2 2>3 1-2 1-3", &["2", "1", "1", "1"]),
        ("dense.mtx", "2-1 3-2", &["2.5", "1"]),
    ] {
        let named = sample(name);
        assert_eq!((&*edges(&named), &*values(&named, "weight")), (expected, weights));
    }
    let flow = read("", "p max 3 1\nn 3 s\nn 1 t\na 3 1 7\n");
    assert_eq!((flow.source(), flow.sink(), flow.graph().capacity(0)), (Some(2), Some(0), 7));
    let paths = "p sp 2 1\na 1 2 7\n";
    assert_eq!(read("", paths).graph().capacity(0), 1);
    let asked = read_with("", paths, &ReadOptions::new().capacity("capacity")).unwrap();
    assert_eq!(asked.graph().capacity(0), 7);
    refuses("", "p max 2 1\na 1 3 7\n", "line 2");
    assert_eq!(edges(&read("", "*Vertices 3\n*Arcs\n-1 2\n*Edgeslist\n-2 3\n")), "1>2 2-3");
    refuses("g.metis", "3 1\n2\n\n1\n", "both ends");
    refuses(
        "",
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 2\n2 1\n",
        "both halves",
    );
}

#[test]
fn a_workbook_gives_the_sheet_with_edges() {
    let named = sample("links.xlsx");
    assert_eq!(edges(&named), "Alta>007 007>7 7>Alta");
    assert_eq!(values(&named, "gbps"), ["10", "40", "100"]);
}

#[test]
fn a_map_stays_a_map() {
    let named = read(
        "",
        "graph [ node [ id 0 Longitude 5 Latitude 60 ] node [ id 1 Longitude 10 Latitude 70 ] \
         edge [ source 0 target 1 ] ]",
    );
    assert!(named.positions().unwrap().geographic);
    let placed = |format: &Format| {
        read("", written(&named, *format)).positions().is_some_and(|it| {
            let [a, b] = [0, 1].map(|node| it.points[node].unwrap());
            a[0] < b[0] && (b[1] - a[1] - 2.0 * (b[0] - a[0])).abs() < 1e-9
        })
    };
    let formats: Vec<_> = writable().filter(placed).map(Format::name).collect();
    assert_eq!(formats, ["graphml", "gml", "dot", "gexf", "json", "pajek", "geojson"]);
}

#[test]
fn a_steiner_instance_names_its_source_and_targets() {
    let named = sample("star.stp");
    assert_eq!(edges(&named), "1-2 2-3 1-4 2-4 3-4 4-5");
    assert_eq!(named.costs("weight").unwrap(), [5.0, 5.0, 2.0, 2.0, 2.0, 1.0]);
    assert_eq!((named.source(), named.targets(&[1])), (Some(1), Some(vec![0, 2])));
    assert_eq!(named.targets(&[4]), Some(vec![1, 0, 2]));
    assert_eq!(named.positions().unwrap().points[1], Some([4.0, 0.0]));

    let graph = "SECTION Graph\nNodes 3\nArcs 1\nA 3 1 7\nEND\n";
    let rooted = format!("{graph}section terminals\nTerminals 1\nRoot 3\nT 1\nEND\n");
    let pace = read("g.gr", format!("{rooted}SECTION Tree Decomposition\nb 1 1 3\nEND\nEOF\n"));
    assert_eq!((&*edges(&pace), pace.sources()), ("3>1", &[2][..]));
    assert_eq!((pace.targets(&[2]), pace.notes().len()), (Some(vec![0]), 0));
    refuses("g.gr", graph, "cut off");
    refuses("g.gr", rooted.replace("T 1", "T 4"), "line 9");
    refuses("g.gr", rooted.replace("Arcs 1", "Arcs 2"), "promises 2 edges");
    assert_eq!(edges(&read("g.stp", "a b\n")), "a>b");
}
