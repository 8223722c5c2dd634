//! What the command says about a result is true.
//!
//! `queries.rs` has the flags that disagree with an index, and `notes.rs` the verdict that rests on
//! a guess.

use serde_json::json;

use crate::{Desk, data};

#[test]
fn the_least_cost_is_the_least_to_the_last_unit() {
    let desk = Desk::new();
    for dear in [1_000_u64, 1_000_000_000, 1_000_000_000_000, 1_000_000_000_000_000] {
        let links = format!("n1,n3,{dear}\nn2,n3,{dear}\nn0,n3,{dear}\nn1,n2,8\nn0,n1,6\nn0,n2,9");
        desk.put("g.csv", format!("from,to,cost\n{links}\n"));
        // The ring n0, n1, n2, n3. The two other rings cost 1 and 3 more.
        let least = (2 * dear + 14) as f64;
        for search in ["--quick", "", "--minimal", "--exact --time-limit 0", "--exact"] {
            let promise = "--undirected -s n0";
            let result =
                desk.json(&format!("sparsify g.csv {promise} --cost cost {search} -o kept.csv"));
            desk.out(&format!("verify g.csv kept.csv {promise} --independent"));
            let [cost, bound] = ["cost", "cost_bound"].map(|it| result[it].as_f64().unwrap());
            assert!(bound <= least && least <= cost, "{search}: {result}");
            assert!(result["optimal"] == false || cost == least, "{search}: {result}");
            assert!(result["optimal"] == true || search != "--exact", "{result}");
        }
    }
}

#[test]
fn the_promise_names_every_kind_of_fault_that_is_enforced() {
    let desk = Desk::new();
    desk.put("g.csv", "from,to,duct\ns,a,\ns,b,\nb,a,\ns,c,d1\n");
    // Only the loss of the single edge from s to a makes the edge from b to a needed.
    desk.put("tree.csv", "from,to\ns,a\ns,b\ns,c\n");
    for (model, faults, edges_fail) in [
        ("--failure node", "any one node,", false),
        ("--failure node --risk-groups duct", "any one node or edge or risk group,", true),
    ] {
        let result = desk.json(&format!("sparsify g.csv -s s {model}"));
        assert!(result["promise"].as_str().unwrap().contains(faults), "{result}");
        let kept = if edges_fail { 4 } else { 3 };
        assert_eq!((&result["kept"], &result["optimal"]), (&json!(kept), &json!(true)));
        desk.run(&format!("verify g.csv tree.csv -s s {model} --independent"), edges_fail.into());
    }
}

#[test]
#[ignore = "needs FTFLOW_DATA"]
fn a_minimal_result_is_minimal_when_the_exact_search_has_no_time() {
    let desk = Desk::new();
    desk.put("g.txt.gz", std::fs::read(data().join("graphs/cit-HepTh.txt.gz")).unwrap());
    let promise = "-s 25992 --flow 2 -k 2";
    let search = "--minimal --exact --time-limit 0";
    let result = desk.json(&format!("sparsify g.txt.gz {promise} {search} -o kept.txt"));
    desk.out(&format!("verify g.txt.gz kept.txt {promise}"));
    // What keeps the promise of a preserver keeps that of its graph, so this would find a spare edge.
    let again = desk.json(&format!("sparsify kept.txt {promise} --quick --minimal"));
    assert_eq!(again["kept"], result["kept"]);
}
