//! `query`, `index`, `audit`, `generate` and `set-cover`, as a user runs them.

use std::path::PathBuf;
use std::process::Stdio;

use ftflow::instances::SetCover;
use serde_json::json;

use crate::{Desk, data};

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

/// Builds `index.ftx` from `graph` with the flags `built`, and asks it `question` with more flags.
/// Those that agree must give what the file gives with them, and the others must be refused.
fn check_flags(desk: &Desk, graph: &str, built: &str, question: &str, flags: [&[&str]; 2]) {
    desk.out(&format!("index {graph} {built} -o index.ftx"));
    let ask = |flag: &str| format!("query index.ftx --uncapped {question} {flag}");
    let expected = desk.out(&format!("query {graph} {built} {question}"));
    let [agreeing, disagreeing] = flags;
    for flag in [built].iter().chain(agreeing) {
        assert_eq!(desk.run(&ask(flag), 0), [expected.clone(), String::new()], "{flag}");
    }
    for flag in disagreeing {
        desk.refuses(&ask(flag), "index.ftx: the index was not built with --");
    }
}

#[test]
fn a_flag_that_names_another_column_than_the_index_has_is_refused() {
    let desk = Desk::new();
    desk.put("two.csv", "from,to,gbps,km,duct,owner,Duct\ns,a,100,7,x,y,y\ns,a,10,9,y,x,x\n");
    let (built, question) = ("--capacity gbps --risk-groups duct", "-s s --to a --fail-group x");
    let agreeing =
        ["--risk-groups 5", "--capacity 3", "--capacity GBPS", "--columns 1,To", "--directed"];
    let disagreeing = [
        "--risk-groups owner",
        "--risk-groups 6",
        "--risk-groups Duct",
        "--risk-groups nothing",
        "--capacity km",
        "--capacity 4",
        "--capacity 9",
        "--columns to,from",
        "--columns 1,5",
        "--undirected",
    ];
    check_flags(&desk, "two.csv", built, question, [&agreeing, &disagreeing]);
    assert_eq!(desk.out(&format!("query index.ftx --uncapped {question}")), "10\n");
    desk.refuses(
        &format!("query index.ftx {question} --risk-groups owner"),
        "--risk-groups owner, but with --risk-groups duct; leave the flag out",
    );
    let disagreeing = ["--capacity 3", "--risk-groups duct", "--directed"];
    check_flags(
        &desk,
        "two.csv",
        "--undirected",
        "-s a --to s",
        [&["--columns to,from"], &disagreeing],
    );
}

#[test]
fn a_flag_that_reads_the_file_otherwise_than_the_index_did_is_refused() {
    let (desk, question) = (Desk::new(), "-s a --to b");
    desk.put("odd.csv", b"from;to;c\na;b;1.000\na;b;\nb;K\xf6ln;1\nb;'=c;1\n");
    let built = "--capacity c --default-capacity 5 --decimal comma --encoding latin1";
    let agreeing = ["--format csv --separator semicolon --header", "--encoding windows-1252"];
    let disagreeing = [
        "--capacity c --default-capacity 6",
        "--decimal point",
        "--encoding utf-8",
        "--separator comma",
        "--no-header",
        "--format graphml",
        "--no-formula-guard",
    ];
    check_flags(&desk, "odd.csv", built, question, [&agreeing, &disagreeing]);

    // These change nothing in this file.
    let idle = [
        "--capacity gbps --default-capacity 6",
        "--decimal comma",
        "--encoding latin1",
        "--sheet other",
        "--no-formula-guard",
    ];
    check_flags(&desk, "links.csv", "--capacity 3", question, [&idle, &["--encoding utf-16le"]]);

    // The file overrules these.
    desk.put("marked.csv", "\u{feff}sep=;\nfrom;to\na;b\nb;Köln\n");
    let built = "--separator comma --encoding latin1 --format tsv";
    check_flags(
        &desk,
        "marked.csv",
        built,
        question,
        [&["--separator semicolon"], &["--separator tab"]],
    );

    desk.put("net.max", "p max 2 1\na 1 2 7\n");
    let agreeing = ["--capacity weight", "--capacity capacity", "--format dimacs"];
    check_flags(&desk, "net.max", "", "-s 1 --to 2", [&agreeing, &["--capacity 3"]]);
}

/// A file among the tests of the formats crate.
fn sample(path: &str) -> Vec<u8> {
    let tests = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../ftflow-formats/tests");
    std::fs::read(tests.join(path)).unwrap()
}

#[test]
fn another_sheet_than_the_index_has_is_refused() {
    let desk = Desk::new();
    desk.put("links.xlsx", sample("samples/links.xlsx"));
    check_flags(
        &desk,
        "links.xlsx",
        "",
        "-q -s Alta --to 7",
        [&["--sheet LINKS"], &["--sheet other"]],
    );
}

#[test]
fn an_index_without_a_record_says_which_flags_it_cannot_check() {
    let desk = Desk::new();
    desk.put("old.ftx", sample("index/version-1.ftx"));
    let ask = |flags: &str| format!("query old.ftx -s osl --to brg {flags}");
    assert_eq!(desk.run(&ask("--capacity gbps --fail-group north"), 0), ["10\n", ""]);
    for flag in ["--separator comma", "--header", "--decimal point", "--risk-groups duct"] {
        let [flow, note] = desk.run(&ask(flag), 0);
        assert_eq!(flow, "45\n");
        assert!(
            note.contains(&format!("does not record whether it was built with {flag}")),
            "{note}"
        );
    }
    for flags in ["--capacity 4", "--columns 2,1", "--risk-groups duct --fail-group north"] {
        desk.refuses(&ask(flags), "leave the flag out to ask the graph that it holds");
    }
    desk.refuses(&ask("--capacity km"), "--capacity km, but with --capacity gbps");
}

#[test]
fn an_index_answers_for_the_failure_model_of_the_query_or_refuses() {
    let desk = Desk::new();
    let models = ["--failure link", "--failure unit", "--failure node"]
        .map(|failure| ["edges", "nodes"].map(|it| format!("{failure} --disjoint {it}")));
    for (built, form) in
        models.as_flattened().iter().flat_map(|it| [(it, ""), (it, "--per-source")])
    {
        desk.out(&format!("index links.csv --capacity gbps --flow 9 {built} {form} -o index.ftx"));
        for asked in models.as_flattened() {
            let question = format!("-s a --to d --flow 9 --fail a b {asked}");
            let found = desk.command(&format!("query index.ftx {question}")).output().unwrap();
            if form.is_empty() || found.status.code() != Some(2) {
                let expected = desk.out(&format!("query links.csv --capacity gbps {question}"));
                assert_eq!(found.stdout, expected.as_bytes(), "{built} {form}, asked {asked}");
            }
        }
    }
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
        json!({"flows": [1, 0], "notes": []})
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
    for (flags, name) in
        [("--capacity 3 --shard 1/2", "left"), ("--capacity gbps --header --shard 2/2", "right")]
    {
        desk.out(&format!("index links.csv --per-source {flags} -o {name}.ftx"));
    }
    desk.out("index --merge left.ftx right.ftx -o both.ftx");
    desk.refuses("query both.ftx -s a --to d --capacity 4", "but with --capacity gbps");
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
    // The published instances need seven faults or more, which is beyond the independent checker.
    let few_faults = instance.promise.faults <= 4;
    let check = if few_faults { ftflow::verify_independent } else { ftflow::verify };
    assert_eq!(check(&graph, &kept, &instance.promise), Ok(None));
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
    let desk = Desk::new();
    for name in ["stn27.txt", "scpe1.txt"] {
        desk.put(name, std::fs::read(data().join("set-cover").join(name)).unwrap());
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
