//! The still picture of a result. The page is tested in a browser, in `tests/report`.

use ftflow::{Promise, Silent, sparsify};
use ftflow_formats::{NamedGraph, ReadOptions};

fn picture(name: &str, file: &str) -> String {
    let named = NamedGraph::read_from(file.as_bytes(), name, &ReadOptions::new(), &Silent).unwrap();
    let promise = Promise::new(0).faults(0);
    ftflow_report::report_svg(&named, &promise, &sparsify(named.graph(), &promise).unwrap())
}

#[test]
fn every_edge_is_drawn_and_names_stay_text() {
    let svg = picture("links.csv", "from,to\ns,<b>&\ns,<b>&\n<b>&,t\n");
    assert_eq!(svg.matches(r#"class="edge kept" data"#).count(), 2);
    assert_eq!(svg.matches(r#"class="edge dropped" data"#).count(), 1);
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && !svg.contains("<b>"));
}

#[test]
fn pairs_have_no_source_and_added_edges_stand_out() {
    let file = "from,to\na,b\nb,c\nc,a\nc,a\n".as_bytes();
    let named = NamedGraph::read_from(file, "links.csv", &ReadOptions::new(), &Silent).unwrap();
    let promise = Promise::all_pairs().faults(0);
    let plan = ftflow::augment(named.graph(), &[2, 3], &promise).unwrap();
    let svg = ftflow_report::added_report_svg(&named, &promise, &[2, 3], &plan);
    let count = |class| svg.matches(&format!(r#"class="edge {class}" data"#)).count();
    assert_eq!(["kept", "kept added", "dropped"].map(count), [2, 1, 1]);
    assert!(!svg.contains("node source"));
}

#[test]
fn odd_coordinates_still_give_every_node_its_own_place_on_the_canvas() {
    let cases = [
        ["0,0", "0,0", "0,0"],
        ["1e308,-1e308", "-1e308,5", "0,0"],
        ["1e-300,0", "2e-300,0", "3e-300,0"],
        ["5,1", "5,2", "5,2"],
        ["5,1", "6,1", ""],
    ];
    for [a, b, c] in cases {
        let file =
            format!(r#"digraph {{ a [pos="{a}"] b [pos="{b}"] c [pos="{c}"] a -> b -> c }}"#);
        let svg = picture("map.dot", &file);
        let place = |line: &str| -> Vec<f64> {
            line.split(['(', ')']).nth(1).unwrap().split(' ').map(|x| x.parse().unwrap()).collect()
        };
        let places: Vec<_> = svg.lines().filter(|it| it.contains("data-node")).map(place).collect();
        assert!(places.concat().iter().all(|x| (0.0..=900.0).contains(x)), "{file}: {places:?}");
        let is_apart = |(p, q): (usize, usize)| places[p] != places[q];
        assert!([(0, 1), (0, 2), (1, 2)].into_iter().all(is_apart), "{file}: {places:?}");
    }
}
