//! Writers keep what other programs rely on.

use ftflow::Silent;
use ftflow_formats::{Format, WriteOptions};
use serde_json::Value;

use crate::{edges, read, trap, values, written};

/// Whether `written` has all that `given` has, and in lists nothing else.
fn covers(written: &Value, given: &Value) -> bool {
    match (written, given) {
        (Value::Object(ours), Value::Object(theirs)) => {
            theirs.iter().all(|(key, value)| ours.get(key).is_some_and(|ours| covers(ours, value)))
        }
        (Value::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| covers(a, b))
        }
        _ => written == given,
    }
}

#[test]
fn json_keeps_its_dialect_and_the_types_of_its_ids() {
    for file in [
        r#"{"directed":false,"multigraph":true,"nodes":[{"id":[0,0]},{"id":1},{"id":"2"}],"links":[{"source":[0,0],"target":1},{"source":1,"target":"2"}]}"#,
        r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0,"value":2}]}"#,
        r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}"#,
        r#"{"nodes":[{"id":1,"label":"a"},{"id":2}],"edges":[{"from":1,"to":2,"arrows":"to"}]}"#,
        r#"{"options":{"type":"mixed","multi":false},"attributes":{"name":"n"},"nodes":[{"key":"a","attributes":{"id":5}},{"key":"b"}],
            "edges":[{"key":"e","source":"a","target":"b","undirected":true,"attributes":{"w":1}},{"key":"f","source":"b","target":"a"}]}"#,
        r#"{"graph":{"directed":true,"nodes":{"a":{"label":"A","metadata":{"x":1}},"b":{}},"edges":[{"source":"a","target":"b","relation":"r","metadata":{"w":1}}]}}"#,
        r#"{"graphs":[{"directed":false,"nodes":[{"id":"a"}],"edges":[{"source":"a","target":"a"}]}]}"#,
        r#"{"elements":{"nodes":[{"data":{"id":"1","value":1}}],"edges":[{"data":{"source":1,"target":1}}]}}"#,
        r#"{"elements":[{"group":"nodes","data":{"id":"a"},"position":{"x":1,"y":2}},{"group":"edges","data":{"id":"e","source":"a","target":"a"}}]}"#,
        r#"[{"source":1,"target":2,"km":2.5}]"#,
        r#"[[1,2],[2,"x",5],[1,"x",{"kind":"y"}]]"#,
        r#"{"nodes":["a","b"],"edges":[["a","b"]]}"#,
    ] {
        let named = read("", file);
        let copy = written(&named, Format::Json);
        let [ours, theirs] = [&*copy, file].map(|it| serde_json::from_str(it).unwrap());
        assert!(covers(&ours, &theirs), "{file}\n{copy}");
        assert_eq!(edges(&read("", &copy)), edges(&named), "{copy}");
    }
}

#[test]
fn labels_that_repeat_are_made_distinct_in_gml_and_read_back() {
    let file = written(&trap("duplabel.graphml"), Format::Gml);
    assert!(file.contains("label \"Router (s)\"") && file.contains("label \"Router (t)\""));
    let again = read("", file);
    assert_eq!(
        (&*edges(&again), again.label(0), again.label(1)),
        ("s>t", Some("Router"), Some("Router"))
    );
}

#[test]
fn text_means_the_same_to_other_programs() {
    let dot = written(&trap("latin1.dot"), Format::Dot);
    assert!(dot.contains("Köln") && !dot.contains("charset"));
    let pajek = written(&read("g.csv", "source,target\nAT&T,&amp;\n"), Format::Pajek);
    assert!(pajek.contains("1 \"AT&T\"") && read("", &pajek).label(1) == Some("&amp;"));
    let gexf = written(&trap("key.csv"), Format::Gexf);
    assert!(!gexf.contains("title=\"key\"") && values(&read("", gexf), "key") == ["0", "1"]);
}

#[test]
fn graphml_keeps_ports_and_says_what_it_leaves_out() {
    let mut file = Vec::new();
    let notes = trap("ports.graphml").write_to(&mut file, None, &WriteOptions::new(), &Silent);
    let file = String::from_utf8(file).unwrap();
    assert!(file.contains(r#"<node id="s"><port name="eth0"/>"#), "{file}");
    assert!(file.contains(r#"sourceport="eth0" targetport="eth1""#), "{file}");
    assert_eq!(notes.unwrap(), ["the input's descriptions are not written"]);
}
