//! Every JSON result has the notes of its run.

use serde_json::{Value, json};

use crate::Desk;

/// The `notes` of a command, which must be those that it prints, with and without `--quiet`.
fn notes(desk: &Desk, line: &str, status: i32) -> Vec<String> {
    let run = |flags: &str| {
        let [json, said] = desk.run(&format!("{line} {flags}"), status);
        assert_eq!(json.matches("\"notes\":").count(), 1, "{line}: {json}");
        (serde_json::from_str::<Value>(&json).unwrap()["notes"].take(), said)
    };
    let (notes, said) = run("--json");
    let printed = said.lines().filter_map(|line| line.strip_prefix("note: "));
    let printed: Vec<_> = printed.map(String::from).collect();
    assert_eq!(notes, json!(printed), "{line}");
    assert_eq!(run("--json --quiet"), (notes, String::new()), "{line}");
    printed
}

#[test]
fn a_verdict_that_rests_on_a_guess_says_so() {
    let desk = Desk::new();
    desk.put("parallel.csv", "from,to,cap\ns,a,100\ns,a,1\n");
    desk.put("kept.csv", "from,to\ns,a\n");
    let line = "verify parallel.csv kept.csv -s s --capacity cap --flow 100 -k 0";
    for line in [line, &format!("{line} --independent")] {
        let notes = notes(&desk, line, 0);
        assert!(notes.iter().any(|note| note.contains("parallel")), "{notes:?}");
    }
}

#[test]
fn every_command_has_notes() {
    let desk = Desk::new();
    // A column that looks like capacities, and is not used as such, gets a note.
    desk.put("g.csv", "from,to,capacity\ns,a,3\ns,a,2\na,t,1\n");
    desk.put("part.csv", "from,to\na,t\n");
    desk.put("questions.txt", "s t\n");
    desk.put("sets.txt", "x y\ny z\n");
    let mut untested: Vec<String> = (desk.out("--help").lines())
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next().map(String::from))
        .collect();
    for (line, status, has_notes) in [
        ("info g.csv", 0, true),
        ("sparsify g.csv -s s -o kept.csv", 0, true),
        ("verify g.csv kept.csv -s s", 0, true),
        ("verify g.csv part.csv -s s", 1, true),
        ("explain g.csv g.csv -s s --edge a t", 0, true),
        ("explain g.csv g.csv -s a --edge s a", 0, true),
        ("query g.csv --from s --to t --paths --cut nearest", 0, true),
        ("query g.csv --batch questions.txt", 0, true),
        ("audit g.csv -s s", 0, true),
        ("augment part.csv -s a --candidates g.csv -o new.csv", 0, true),
        ("index g.csv -o g.ftx", 0, true),
        ("info g.ftx", 0, false),
        ("query g.ftx --from s --to t", 0, false),
        ("query g.ftx --batch questions.txt", 0, false),
        ("generate lower-bound --nodes 20", 0, false),
        ("set-cover reduce sets.txt -o hard.csv", 0, false),
        ("set-cover decode sets.txt hard.csv", 0, false),
        ("completions bash", 0, false),
        ("man", 0, false),
    ] {
        assert_eq!(!notes(&desk, line, status).is_empty(), has_notes, "{line}");
        untested.retain(|command| !line.starts_with(command));
    }
    assert_eq!(untested, ["help"]);
}

#[test]
fn notes_on_writing_are_kept_too() {
    let desk = Desk::new();
    let notes = notes(&desk, "sparsify links.csv -s a -o kept.mtx", 0);
    assert!(notes.iter().any(|note| note.contains("duct")), "{notes:?}");
}
