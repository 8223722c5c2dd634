//! Short routes, pairs, and edges to add.

use serde_json::{Value, json};

use crate::Desk;

/// A ring of five, with a long way round, and two chords.
const RING: &str =
    "from,to,km,duct\na,b,0.1,\nb,c,0.2,\nc,d,5,x\nd,e,5,\ne,a,1,\na,c,0.3,\na,d,5.5,x\n";

/// Four cities on a bent line.
const MAP: &str = r#"graph [
  node [ id 0 label "A" lon 0 lat 0 ] node [ id 1 label "B" lon 1 lat 0 ]
  node [ id 2 label "C" lon 2 lat 0 ] node [ id 3 label "D" lon 2 lat 1 ]
  edge [ source 0 target 1 km 111 ] edge [ source 1 target 2 km 111 ] edge [ source 2 target 3 km 111 ]
]"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.put("ring.csv", RING);
    desk.put("round.csv", "from,to\na,b\nb,c\nc,d\nd,e\ne,a\n");
    desk.put("path.csv", "from,to,km\na,b,1\nb,c,1\nc,d,1\nd,e,1\n");
    desk.put("map.gml", MAP);
    desk
}

fn pick(json: &Value, keys: &[&str]) -> Value {
    keys.iter().map(|&key| json[key].clone()).collect()
}

#[test]
fn a_long_route_is_named_and_query_reproduces_it() {
    let desk = desk();
    let promise = "--undirected -s a --length km --stretch 1.5";
    for checker in ["", "--independent"] {
        let [out, _] =
            desk.run(&format!("verify ring.csv round.csv {promise} {checker} --json"), 1);
        let broken: Value = serde_json::from_str(&out).unwrap();
        let name = |value: &Value| value.as_str().unwrap().to_owned();
        let [from, to] = [0, 1].map(|end| name(&broken["failed"][0][end]));
        let ask = format!(
            "--undirected -s a --to {} --fail {from} {to} --flow 1 --paths --length km",
            name(&broken["target"])
        );
        assert_eq!(
            desk.json(&format!("query ring.csv {ask}"))["path_lengths"][0],
            broken["length_in_graph"]
        );
        let dropped = "--fail a c --fail a d";
        assert_eq!(
            desk.json(&format!("query ring.csv {ask} {dropped}"))["path_lengths"][0],
            broken["length_in_kept"]
        );
    }
    let [text, _] = desk.run(&format!("verify ring.csv round.csv {promise}"), 1);
    assert!(text.contains("the shortest route to") && text.contains("has a length of"), "{text}");
}

#[test]
fn every_plan_passes_the_plain_checker() {
    let desk = desk();
    desk.put("pairs.csv", "from,to,flow\na,d,2\nb,e,\n");
    for who in
        ["-s a", "--all-pairs", "--all-pairs --target a --target d --target b", "--pairs pairs.csv"]
    {
        for rest in [
            "",
            "--stretch 2",
            "--length km --within 7 --failure node",
            "--length km --stretch 1.2 --risk-groups duct",
        ] {
            let promise = format!("--undirected {who} {rest}");
            let kept =
                desk.json(&format!("sparsify ring.csv {promise} --cost km --exact -o kept.csv"));
            assert_eq!(kept["optimal"], true);
            assert_eq!(kept["promise"].as_str().unwrap().contains("one at a time"), who != "-s a");
            desk.run(&format!("verify ring.csv kept.csv {promise} --independent"), 0);
        }
    }
}

#[test]
fn the_summary_has_the_worst_stretch_and_decimals_tie() {
    let desk = desk();
    let plain = "sparsify ring.csv --undirected -s a -k 0 --cost km -o kept.csv";
    assert_eq!(desk.json(plain).get("stretch"), None);
    let tight = desk.json(&format!("{plain} --length km --stretch 1"));
    assert_eq!(pick(&tight, &["stretch", "cost"]), json!([1.0, 6.3]));
    let [_, summary] = desk.run(
        "sparsify ring.csv --undirected --all-pairs -k 0 --cost km --length hops -o kept.csv",
        0,
    );
    assert!(summary.contains("the worst stretch is 4.00: the route from"), "{summary}");
}

#[test]
fn a_counterexample_about_a_pair_has_its_source() {
    let desk = desk();
    desk.put("pairs.txt", "b d 2\n");
    let [out, _] = desk.run("verify ring.csv round.csv --undirected --pairs pairs.txt --json", 1);
    let broken: Value = serde_json::from_str(&out).unwrap();
    let keys = ["source", "target", "flow_in_graph", "flow_in_kept"];
    assert_eq!(pick(&broken, &keys), json!(["b", "d", 2, 1]));
    let why = desk.json("explain ring.csv round.csv --undirected --all-pairs --edge d e");
    assert!(why["needed"] == true && why["source"].is_string());
}

#[test]
fn bad_lengths_and_pairs_are_refused_with_their_line() {
    let desk = desk();
    for (value, mention) in [("-1", "negative"), ("", "missing"), ("far", "not a number")] {
        desk.put("bad.csv", format!("from,to,km\na,b,1\nb,c,{value}\n"));
        desk.refuses("sparsify bad.csv -s a --length km", "bad.csv, line 3");
        desk.refuses("sparsify bad.csv -s a --length km", mention);
    }
    desk.refuses("sparsify ring.csv -s a --length miles", "or give hops or coordinates");
    desk.refuses("sparsify ring.csv -s a --length coordinates", "no coordinates");
    desk.refuses("sparsify ring.csv -s a --stretch 0.5", "1 or more");
    desk.refuses("sparsify ring.csv -s a --all-pairs", "cannot be used with");
    desk.refuses("audit ring.csv -s a --stretch 2", "unexpected argument");
    for (rows, mention) in
        [("a,b,1\na,q,1", "pairs.csv, line 3"), ("a,b,many", "line 2"), ("a,a,1", "no pair")]
    {
        desk.put("pairs.csv", format!("from,to,flow\n{rows}\n"));
        desk.refuses("sparsify ring.csv --pairs pairs.csv", mention);
    }
    desk.refuses("sparsify ring.csv --pairs pairs.csv -o pairs.csv", "pairs.csv");
    desk.put("pairs.csv", "from,to,gbit\na,d,1.5\nb,b,1\n");
    let notes = desk.json("sparsify ring.csv --pairs pairs.csv")["notes"].to_string();
    assert!(
        ["read as each pair's flow", "left out: 1 pair", "rounded up"]
            .iter()
            .all(|it| notes.contains(it)),
        "{notes}"
    );
}

#[test]
fn demands_come_from_a_matrix_or_an_sndlib_file() {
    let desk = Desk::new();
    desk.put("g.csv", "from,to\na,b\na,b\na,b\nb,a\nb,a\nb,c\n");
    desk.put("matrix.csv", ",a,b\na,0,2\nb,1,0\n");
    assert_eq!(desk.json("sparsify g.csv --pairs matrix.csv -k 0")["kept"], 3);

    desk.put("core.sndlib", include_str!("../../../../examples/core.sndlib"));
    let flags = "--pairs core.sndlib --capacity capacity -k 0";
    let kept = &desk.json(&format!("sparsify core.sndlib {flags} -o kept.csv"))["kept"];
    assert!((2..5).contains(&kept.as_u64().unwrap()), "{kept}");
    desk.run(&format!("verify core.sndlib kept.csv {flags} --independent"), 0);
}

#[test]
fn augment_writes_the_new_edges_and_names_the_exposed() {
    let desk = desk();
    desk.put("offers.csv", "from,to,price,must\na,c,2,\nb,d,2,\na,d,5,x\nc,d,9,\n");
    let line = "augment path.csv --undirected -s a --candidates offers.csv -o new.csv";
    let keys =
        ["added", "lower_bound", "optimal", "cost", "cost_bound", "exposed", "exposed_nodes"];
    assert_eq!(pick(&desk.json(line), &keys), json!([1, 1, true, null, null, 1, ["e"]]));
    let cheapest = desk.json(&format!("{line} --cost price"));
    assert_eq!(pick(&cheapest, &["added", "cost", "optimal"]), json!([2, 4.0, true]));
    assert_eq!(desk.get("new.csv"), b"from,to,km,price,must\na,c,,2,\nb,d,,2,\n");
    assert_eq!(desk.json(&format!("{line} --cost price --keep must"))["cost"], 5.0);
    assert!(desk.run(line, 0)[1].contains("cannot protect 1 target: e."));
    desk.refuses(
        &format!("{line} --length km --stretch 2"),
        "offers.csv: there is no further column \"km\"",
    );
    desk.put("offers.csv", "from,to,price\na,f,2\nf,e,\n");
    desk.refuses(&format!("{line} --cost price"), "offers.csv, line 3");
    assert!(desk.json(line)["notes"].to_string().contains("1 node that the graph lacks"));
}

#[test]
fn near_nodes_are_candidates_at_the_cost_of_their_distance() {
    let desk = desk();
    let keys = ["candidates", "added", "cost", "exposed"];
    let plan = |count| {
        pick(
            &desk.json(&format!("augment map.gml --all-pairs --nearest {count} -o new.csv")),
            &keys,
        )
    };
    assert_eq!(plan(3), json!([3, 1, 248.63, 0]));
    assert_eq!(plan(2), json!([2, 2, 379.64, 0]));
    let direct = desk.json("query map.gml -s A --to B --paths --length coordinates");
    assert_eq!(direct["path_lengths"], json!([111.195]));
    desk.refuses("augment path.csv -s a --nearest 2", "no coordinates");
    desk.refuses("augment map.gml -s A --nearest 2 --capacity km", "--default-capacity");
}

#[test]
fn paths_by_length_are_the_shortest_together() {
    let desk = Desk::new();
    // The shortest single path, s a b t, is in no pair of disjoint ones.
    desk.put("trap.csv", "from,to,km\ns,a,1\na,b,1\nb,t,1\ns,b,3\na,t,4\ns,t,20\n");
    let ask =
        |flow| desk.json(&format!("query trap.csv -s s --to t --flow {flow} --paths --length km"));
    assert_eq!(ask(1)["path_lengths"], json!([3.0]));
    assert_eq!(
        pick(&ask(2), &["path_lengths", "paths"]),
        json!([[4.0, 5.0], [["s", "b", "t"], ["s", "a", "t"]]])
    );
    desk.out("index trap.csv -o trap.ftx");
    desk.refuses("query trap.ftx -s s --to t --paths --length km", "give the graph file");
}

#[cfg(unix)]
#[test]
fn a_long_search_shows_how_it_stands_and_ctrl_c_names_the_time_limit() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let desk = Desk::new();
    // Joining the even corners of a 9-cube is far beyond any proof.
    let links =
        (0..512u32).flat_map(|a| (0..9).map(move |bit| (a, a ^ 1 << bit))).filter(|(a, b)| a < b);
    desk.put("cube.txt", links.map(|(a, b)| format!("{a} {b}\n")).collect::<String>());
    let even = (1..512u32).filter(|corner| corner.count_ones() % 2 == 0);
    desk.put("even.txt", even.map(|corner| format!("{corner}\n")).collect::<String>());
    let mut command = desk
        .command("sparsify cube.txt --undirected -s 0 -k 0 --targets even.txt --exact -o kept.txt");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let standing = lines.find(|line| line.starts_with("searching: best")).unwrap();
    Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    assert!(standing.contains(", gap ") && standing.ends_with('%'), "{standing}");
    assert!(lines.any(|line| line.contains("--time-limit")));
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
