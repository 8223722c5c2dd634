//! `info`, `sparsify`, `verify` and `explain`.

use std::fs::File;

use serde_json::{Value, json};

use crate::Desk;

/// The flags that choose each of the two checkers.
const CHECKERS: [&str; 2] = ["--independent", ""];

/// A seeded multigraph with a column for every option.
fn mesh() -> String {
    let row = |i: usize| {
        let (from, to) = (i % 7, (i * i / 3 + i / 7 + 1) % 7);
        format!("n{from},n{to},{},d{},{}.5,{}\n", 1 + i % 4, i % 9, i % 5, u8::from(i == 30))
    };
    "from,to,gbps,duct,price,pin\n".to_owned() + &(0..40).map(row).collect::<String>()
}

#[test]
fn info_shows_counts_and_choices() {
    let desk = Desk::new();
    let info = desk.json("info links.csv --undirected --capacity 3");
    let facts = ["format", "nodes", "edges", "directed", "capacity"].map(|key| &info[key]);
    assert_eq!(json!(facts), json!(["csv", 5, 7, "no", "gbps"]));
    let text = desk.out("info links.csv");
    assert!(text.contains("comma") && text.contains("\"from\" (column 1)"), "{text}");
}

#[test]
fn kept_rows_go_to_standard_output_and_the_summary_does_not() {
    let desk = Desk::new();
    let [kept, summary] = desk.run("sparsify links.csv -s a -k 0 --target b --cost gbps", 0);
    assert_eq!(kept, "from,to,gbps,duct\na,b,4,\n");
    assert!(summary.contains("Kept 1 of 7") && summary.contains("Cost: 4"), "{summary}");
    let [_, summary] = desk.run("sparsify links.csv -s a -k 0", 0);
    assert!(summary.contains("provably the smallest") && summary.contains("1 of 5 nodes cannot"));
    let [_, summary] = desk.run("sparsify links.csv -s a --capacity gbps --failure unit", 0);
    assert!(summary.contains("one unit of capacity, not a whole link"), "{summary}");
    let result = desk.json("sparsify links.csv -s a -k 0");
    let facts = ["nodes", "edges", "reachable", "kept", "lower_bound", "optimal", "max_in_degree"];
    assert_eq!(json!(facts.map(|key| &result[key])), json!([5, 7, 4, 3, 3, true, 1]));
}

#[test]
fn every_model_and_method_verifies() {
    let desk = Desk::new();
    desk.put("mesh.csv", mesh());
    desk.put("targets.txt", "\u{feff}node\r\nn3\r\n\r\n# and\r\nn4, n5\r\n");
    for (promise, search) in [
        ("--flow 2", "--method paper"),
        ("--flow 2", "--method ftrs"),
        ("--flow 2 --undirected", "--method forests"),
        ("--flow 2 --undirected", "--minimal --mark"),
        ("-s n1", "--exact --time-limit 30"),
        ("--flow 3 --capacity gbps", "--cost price --keep pin"),
        ("--flow 3 --capacity gbps --failure unit -k 2", ""),
        ("--failure node", ""),
        ("--flow 2 --disjoint nodes", ""),
        ("--risk-groups duct", "--minimal"),
        ("--targets targets.txt --target n6", ""),
    ] {
        let result = desk.json(&format!("sparsify mesh.csv -s n0 {promise} {search} -o kept.csv"));
        for checker in CHECKERS {
            let verdict = desk.json(&format!("verify mesh.csv kept.csv -s n0 {promise} {checker}"));
            assert_eq!((&verdict["valid"], &verdict["kept"]), (&json!(true), &result["kept"]));
        }
        assert!(result["kept"].as_u64() < Some(40), "{promise} {search}");
    }
}

#[test]
fn a_kept_file_of_any_format_verifies() {
    let desk = Desk::new();
    desk.put("mesh.csv", mesh());
    let promise = "-s n0 --flow 3 --columns 2,1 --separator comma --capacity 3 --undirected";
    for extension in "txt csv.gz tsv.xz graphml gml.bz2 dot gexf json.zst net max mtx".split(' ') {
        desk.out(&format!("sparsify mesh.csv {promise} -o kept.{extension}"));
        desk.out(&format!("verify mesh.csv kept.{extension} {promise} --independent"));
        desk.out(&format!("sparsify links.csv -s d -o none.{extension}"));
        assert_eq!(desk.json(&format!("verify links.csv none.{extension} -s d"))["kept"], 0);
    }
}

#[test]
fn the_verdict_says_which_checker_decided() {
    let desk = Desk::new();
    desk.put("part.txt", "a c\n");
    for (kept, status) in [("links.csv", 0), ("part.txt", 1)] {
        for checker in CHECKERS {
            let line = format!("verify links.csv {kept} -s a {checker}");
            let [text, _] = desk.run(&line, status);
            assert_eq!(text.contains("independent checker"), !checker.is_empty(), "{text}");
            let [json, _] = desk.run(&format!("{line} --json"), status);
            let json: Value = serde_json::from_str(&json).unwrap();
            assert_eq!(json["independent"], !checker.is_empty());
        }
    }
}

#[test]
fn a_no_names_the_faults_the_node_and_both_flows() {
    CHECKERS.into_iter().for_each(counterexamples);
}

fn counterexamples(checker: &str) {
    let desk = Desk::new();
    desk.put("g.csv", "from,to,cap,duct\ns,a,3,x\ns,a,3,x\ns,b,3,\na,t,3,\nb,t,3,\n");
    desk.put("kept.txt", "s a\ns a\na t\n");
    let no = |promise: &str| -> Value {
        let [json, _] = desk
            .run(&format!("verify g.csv kept.txt -s s --target t {promise} {checker} --json"), 1);
        serde_json::from_str(&json).unwrap()
    };
    let link = no("");
    let facts =
        ["valid", "target", "failed", "flow_in_graph", "flow_in_kept"].map(|key| &link[key]);
    assert_eq!(json!(facts), json!([false, "t", [["a", "t"]], 1, 0]));
    assert_eq!(no("--capacity cap --failure unit -k 3")["failed"].as_array().unwrap().len(), 3);
    assert_eq!(no("--failure node")["failed_nodes"], json!(["a"]));
    desk.put("g.csv", "from,to,duct\ns,t,x\ns,t,x\ns,t,y\n");
    desk.put("kept.txt", "s t x\ns t x\n");
    assert_eq!(no("--risk-groups duct")["failed_groups"], json!(["x"]));
    let [text, _] =
        desk.run(&format!("verify g.csv kept.txt -s s --risk-groups duct {checker}"), 1);
    assert!(text.contains("risk group x, t gets a flow of 1 in the graph but 0"), "{text}");
}

#[test]
fn explain_says_needed_or_spare() {
    let desk = Desk::new();
    let why = desk.json("explain links.csv links.csv -s a --edge b d");
    assert_eq!(
        json!([why["needed"], why["target"], why["failed"]]),
        json!([true, "d", [["c", "d"]]])
    );
    let spare = desk.json("explain links.csv links.csv -s a --edge z a");
    assert_eq!((&spare["needed"], spare.get("target")), (&json!(false), None));
    desk.put("kept.txt", "a b\n");
    desk.refuses("explain links.csv kept.txt -s a --edge b d", "not kept");
    desk.refuses("explain links.csv kept.txt -s a --edge d b", "not in the graph");
}

#[test]
fn pipes_and_a_dimacs_files_own_source() {
    let desk = Desk::new();
    desk.put("g.max", "p max 3 3\nn 2 s\nn 3 t\na 2 1 5\na 1 3 4\na 3 2 9\n");
    let file = File::open(desk.0.path().join("g.max")).unwrap();
    let kept = desk.command("sparsify - --flow 9").stdin(file).output().unwrap().stdout;
    assert_eq!(kept, b"p max 3 2\nn 2 s\nn 3 t\na 2 1 5\na 1 3 4\n");
}

#[test]
fn the_output_is_the_same_for_any_number_of_threads() {
    let desk = Desk::new();
    let row = |i: u64| format!("{} {}\n", i % 9973, i * i / 7 % 9973);
    desk.put("g.txt", (0..80_000).map(row).collect::<String>());
    let kept =
        |threads| desk.out(&format!("sparsify g.txt -s 1 --flow 2 -k 2 --threads {threads}"));
    assert!(kept(1) == kept(3));
}

#[test]
fn huge_numbers_answer_at_once() {
    let (desk, huge) = (Desk::new(), "9".repeat(30));
    for promise in
        [format!("--flow {huge}"), format!("-k {huge}"), format!("--flow {huge} -k {huge}")]
    {
        assert_eq!(desk.json(&format!("sparsify links.csv -s a {promise} -o kept.csv"))["kept"], 6);
        for checker in CHECKERS {
            desk.out(&format!("verify links.csv kept.csv -s a {promise} {checker}"));
        }
    }
}

#[test]
fn help_completions_and_manual_pages() {
    let desk = Desk::new();
    assert!(desk.out("sparsify --help").contains("Examples:"));
    assert!(desk.out("completions bash").contains("--risk-groups"));
    assert!(desk.out("man verify").contains(".TH ftflow-verify 1"));
}

#[test]
fn a_steiner_file_brings_its_source_and_targets() {
    let desk = Desk::new();
    let edges = "E 1 2 5\nE 2 3 5\nE 1 4 2\nE 2 4 2\nE 3 4 2\nE 4 5 1";
    let graph = format!("SECTION Graph\nNodes 5\nEdges 6\n{edges}\nEND\n");
    desk.put("star.gr", graph + "SECTION Terminals\nTerminals 3\nT 2\nT 1\nT 3\nEND\nEOF\n");
    let tree = desk.json("sparsify star.gr -k 0 --cost weight --exact -o kept.csv");
    assert_eq!((tree["kept"].as_u64(), tree["cost"].as_f64()), (Some(3), Some(6.0)));
    desk.run("verify star.gr kept.csv -k 0", 0);
    desk.run("verify star.gr kept.csv -k 0 --target 5", 1);
}
