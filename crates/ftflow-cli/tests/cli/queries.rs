//! `query`, `index`, `audit`, `generate` and `set-cover`, as a user runs them.

use std::path::PathBuf;
use std::process::Stdio;

use ftflow::instances::SetCover;
use serde_json::json;

use crate::Desk;

#[test]
fn a_graph_and_its_index_give_the_same_flows() {
    let desk = Desk::new();
    desk.out("index links.csv --capacity gbps --risk-groups duct --flow 99 -o links.ftx");
    for (question, flow) in [
        ("--to d", 10),
        ("--to d --flow 4", 4),
        ("--to z", 0),
        ("--to d --fail a b", 7),
        ("--to d --fail a b --fail a b", 3),
        ("--to d --fail a c --failure unit", 9),
        ("--to d --reduce a b 12", 5),
        ("--to d --fail-node c", 2),
        ("--to d --fail-group north", 4),
        ("--to d --disjoint nodes", 2),
        ("--to d --from c", 22),
    ] {
        for graph in ["links.csv --capacity gbps --risk-groups duct", "links.ftx"] {
            assert_eq!(
                desk.out(&format!("query {graph} --from a {question}")),
                format!("{flow}\n")
            );
        }
    }
}

#[test]
fn paths_cuts_and_flows_past_64_bits() {
    let desk = Desk::new();
    let answer = desk.json("query links.csv --undirected --from d --to z --paths --cut farthest");
    assert_eq!(answer["paths"][0].as_array().unwrap()[2..], ["a", "z"]);
    assert_eq!((&answer["flow"], &answer["cut"]), (&json!(1), &json!([["a", "z"]])));
    let text = desk.out("query links.csv --from a --to d --fail b d --cut nearest");
    assert_eq!(text, "1\ncut: c -> d\n");
    desk.put("wide.csv", format!("from,to,c\n{}", "a,b,9000000000000000000\n".repeat(3)));
    let wide = desk.out("query wide.csv --capacity c --from a --to b --json");
    assert!(wide.starts_with("{\"flow\":27000000000000000000,"), "{wide}");
}

#[test]
fn mistakes_are_named() {
    let desk = Desk::new();
    desk.out("index links.csv --per-source -s a --flow 2 -o a.ftx");
    for (line, mention) in [
        ("links.csv --from a --to dd", "no node called \"dd\""),
        ("links.csv --from a --to a", "a is both the source and the target"),
        ("links.csv --from a", "--to"),
        ("links.csv --from a --to d --fail d c", "from d to c is not in the graph; one runs"),
        ("links.csv --from a --to d --fail a c --fail a c", "from a to c fails too often"),
        ("links.csv --from a --to d --reduce a b 3", "cannot lose 3 units"),
        ("links.csv --from a --to d --reduce a b -1", "whole number"),
        ("links.csv --from a --to d --fail-node d", "d cannot fail"),
        ("links.csv --from a --to d --fail-group north", "--risk-groups"),
        ("a.ftx --from b --to d", "b is not among the sources"),
        ("a.ftx --from a --to d --flow 3", "up to 2 only"),
        ("a.ftx --from a --to d --fail a b --fail a c", "k = 1"),
        ("a.ftx --from a --to d --fail-node b", "failed nodes"),
        ("a.ftx --from a --to d --undirected", "not built with --undirected"),
    ] {
        desk.refuses(&format!("query {line}"), mention);
    }
    desk.refuses("audit a.ftx -s a", "is an index");
    desk.refuses("index links.csv -o links.csv", "its own input");
    desk.refuses("index links.csv -o links.ftx.gz", "cannot be compressed");
}

#[test]
fn a_batch_answers_in_order_and_names_a_bad_line() {
    let desk = Desk::new();
    let rows = "# what if\na d\na d c d\n\nd a\na b a b a b\na b\n".repeat(20_000);
    desk.put("batch.txt", &rows);
    desk.put("bad.txt", rows + "a d\na d b a\na nobody\n");
    let answers = "2\n1\n0\n0\n2\n".repeat(20_000);
    desk.out("index links.csv --flow 2 -k 2 -o hubs.ftx");
    desk.out("index links.csv --flow 2 -k 2 --per-source -o each.ftx");
    for graph in ["links.csv", "links.csv --flow 2 --threads 1", "hubs.ftx", "each.ftx"] {
        assert!(desk.out(&format!("query {graph} --batch batch.txt")) == answers, "{graph}");
    }
    let [before, error] = desk.run("query hubs.ftx --batch bad.txt", 2);
    assert!(before == answers + "2\n");
    assert!(error.contains("bad.txt, line 140002: the edge from b to a"), "{error}");
    desk.put("nodes.csv", "a,d,b\r\na,d,b,c\r\n");
    assert_eq!(
        desk.json("query hubs.ftx --batch nodes.csv --failure node"),
        json!({"flows": [1, 0]})
    );
    desk.refuses("query hubs.ftx --batch nodes.csv", "line 1: the failed edge from \"b\" lacks");
}

#[test]
fn shards_merge_into_the_whole_index() {
    let desk = Desk::new();
    for (part, name) in [("", "whole"), ("--shard 1/2", "one"), ("--shard 2/2", "two")] {
        desk.out(&format!("index links.csv --flow 2 --per-source {part} -o {name}.ftx"));
    }
    desk.out("index --merge two.ftx one.ftx -o merged.ftx");
    assert_eq!(desk.get("merged.ftx"), desk.get("whole.ftx"));
    let info = desk.json("info one.ftx");
    assert_eq!([&info["nodes"], &info["edges"], &info["sources"]], [5, 7, 3]);
}

#[test]
fn a_killed_build_leaves_the_old_index_and_info_finds_damage() {
    let desk = Desk::new();
    desk.out("generate lower-bound --nodes 30000 --flow 2 -k 1 -o big.txt");
    desk.out("index big.txt -o big.ftx");
    let old = desk.get("big.ftx");
    let mut build = desk.command("index big.txt --per-source -o big.ftx");
    let mut child = build.stderr(Stdio::piped()).spawn().unwrap();
    // The note on its size comes when the long part starts.
    std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0; 5]).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert!(desk.get("big.ftx") == old);

    let mut damaged = old;
    damaged[100_000] ^= 1;
    desk.put("big.ftx", damaged);
    desk.refuses("info big.ftx", "big.ftx: the index is damaged near byte");
}

#[test]
fn an_audit_lists_each_node_and_ranks_what_to_blame() {
    let desk = Desk::new();
    let [table, summary] = desk.run("audit links.csv -s z --flow 2", 0);
    let rows = ["a", "b", "c", "d"].map(|node| format!("{node},1,0,z -> a\n")).concat();
    assert_eq!(table, format!("node,flow,worst_flow,failed\n{rows}"));
    assert!(
        summary.contains("Exposed: 4 of 4 nodes") && summary.contains("4  z -> a"),
        "{summary}"
    );
    desk.out("audit links.csv -s a --flow 9 --capacity gbps --failure node --target d -o d.tsv");
    assert_eq!(desk.get("d.tsv"), b"node\tflow\tworst_flow\tfailed\nd\t10\t2\tnode c\n");
    let audit = desk.json("audit links.csv -s a --flow 2 --risk-groups duct");
    assert_eq!([&audit["exposed"], &audit["unreachable"]], [3, 1]);
    assert_eq!(audit["suspects"][0]["failed_groups"], json!(["north"]));
}

#[test]
fn the_tight_family_is_kept_whole() {
    let desk = Desk::new();
    let made = desk.json("generate lower-bound --nodes 50 --flow 2 --faults 2 -o tight.txt");
    assert_eq!([&made["nodes"], &made["edges"]], [50, 14 + 8 * 35]);
    assert_eq!(desk.json("sparsify tight.txt -s s --flow 2 --faults 2")["kept"], made["edges"]);
    desk.refuses("generate lower-bound --nodes 9 --flow 2 --faults 2", "at least 16");
}

fn read_sets(desk: &Desk, sets: &str) -> SetCover {
    ftflow_formats::read_set_cover(desk.0.path().join(sets), None, &ftflow::Silent).unwrap().0
}

/// Decodes `kept.txt`. The cover must cover, and verify when it is encoded again.
fn decode(desk: &Desk, sets: &str, flow: u64) -> Vec<usize> {
    let mut answer = desk.json(&format!("set-cover decode {sets} kept.txt --flow {flow}"));
    let cover: Vec<usize> = serde_json::from_value(answer["cover"].take()).unwrap();
    let cover: Vec<usize> = cover.into_iter().map(|set| set - 1).collect();
    let problem = read_sets(desk, sets);
    let held = |element| cover.iter().any(|&set| problem.sets()[set].contains(&element));
    assert!((0..problem.element_count() as u32).all(held));

    // The sinks are alike and feed nothing, so to save time all but the last lose their edges.
    let reduction = problem.reduce(flow).unwrap();
    let (kept, instance) = (reduction.encode(&cover).unwrap(), &reduction.instance);
    let nodes = instance.graph.node_count() as u32;
    let spared = (0..nodes).find(|&node| instance.name(node) == "v1").unwrap()..nodes - 1;
    let ends = (0..instance.graph.edge_count() as u32).map(|edge| instance.graph.ends(edge));
    let ends = ends.map(|(from, to)| (from, if spared.contains(&to) { from } else { to }));
    let graph = ftflow::Graph::from_edges(ends).unwrap();
    assert_eq!(ftflow::verify(&graph, &kept, &instance.promise), Ok(None));
    cover
}

fn solve_through_a_preserver(desk: &Desk, sets: &str, flow: u64) -> Vec<usize> {
    let made = desk.json(&format!("set-cover reduce {sets} --flow {flow} -o hard.txt"));
    desk.out(&format!("sparsify hard.txt -s s --flow {flow} -k {} -o kept.txt", made["faults"]));
    decode(desk, sets, flow)
}

#[test]
fn set_cover_goes_there_and_back() {
    let desk = Desk::new();
    desk.put("sets.txt", "ant bee\nbee\ncat dog\ndog eel\n");
    assert!(solve_through_a_preserver(&desk, "sets.txt", 2).ends_with(&[2, 3]));
    desk.refuses("set-cover decode sets.txt kept.txt", "the same SETS and --flow");
    desk.refuses("set-cover reduce sets.txt --flow 99999", "too large");
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn published_set_cover_instances() {
    let data = PathBuf::from(
        std::env::var_os("FTFLOW_DATA").expect("set FTFLOW_DATA to the folder of test data"),
    );
    let desk = Desk::new();
    for name in ["stn27.txt", "scpe1.txt"] {
        desk.put(name, std::fs::read(data.join("set-cover").join(name)).unwrap());
    }
    assert!((18..27).contains(&solve_through_a_preserver(&desk, "stn27.txt", 1).len()));

    // Pruning this one's million edges against seven faults takes long, so a greedy cover stands in.
    let problem = read_sets(&desk, "scpe1.txt");
    assert_eq!((problem.element_count(), problem.sets().len()), (50, 500));
    let (mut open, mut cover): (Vec<u32>, Vec<usize>) = ((0..50).collect(), Vec::new());
    while !open.is_empty() {
        let gain = |&set: &usize| problem.sets()[set].iter().filter(|it| open.contains(it)).count();
        let best = (0..500).max_by_key(gain).unwrap();
        open.retain(|element| !problem.sets()[best].contains(element));
        cover.push(best);
    }
    cover.sort_unstable();
    let reduction = problem.reduce(1).unwrap();
    let row = |edge| {
        let (from, to) = reduction.instance.graph.ends(edge);
        format!("{} {}\n", reduction.instance.name(from), reduction.instance.name(to))
    };
    desk.put(
        "kept.txt",
        reduction.encode(&cover).unwrap().into_iter().map(row).collect::<String>(),
    );
    assert_eq!(decode(&desk, "scpe1.txt", 1), cover);
}
