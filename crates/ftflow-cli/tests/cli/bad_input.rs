//! Bad input, closed pipes and Ctrl-C.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::{Desk, LINKS};

impl Desk {
    fn files(&self) -> usize {
        std::fs::read_dir(&self.0).unwrap().count()
    }
}

#[test]
fn each_mistake_is_named_and_leaves_the_old_output() {
    let desk = Desk::new();
    desk.out("sparsify links.csv -s a -o whole.csv.gz");
    desk.put("cut.csv.gz", &desk.get("whole.csv.gz")[..40]);
    desk.put("empty.txt", "");
    desk.put("short.txt", "a b\nc\n");
    desk.put("cities.txt", "Oslo Bergen\n");
    desk.put("half.csv", "from,to,cap\na,b,3.0\nb,c,2.75\n");
    desk.put("targets.txt", "b\nnobody\n");
    desk.put("old.csv", "as it was");
    let files = desk.files();
    for (line, mention) in [
        ("cities.txt -s Bregen", "the nearest names are \"Bergen\""),
        ("links.csv", "-s NODE"),
        ("missing.txt -s a", "missing.txt: "),
        ("empty.txt -s a", "empty.txt: the file is empty"),
        ("short.txt -s a", "short.txt, line 2: the row has one column"),
        ("cut.csv.gz -s a", "cut.csv.gz: the gzip data is cut off"),
        ("links.csv -s a --flow 0", "at least 1"),
        ("links.csv -s a -k -1", "0 or more"),
        ("links.csv -s a --threads 0", "--threads"),
        ("links.csv -s a --columns from,there", "\"there\", which is not among the headings"),
        ("links.csv -s a --capacity speed", "choose from \"gbps\", \"duct\""),
        ("half.csv -s a --capacity cap", "line 3: the capacity from \"b\" to \"c\" is \"2.75\""),
        ("half.csv -s a --capacity cap", "rescale"),
        ("links.csv -s a --cost duct", "line 2"),
        ("links.csv -s a --targets targets.txt", "targets.txt, line 2"),
        ("links.csv -s a --method forests", "undirected"),
        ("links.csv -s a --time-limit 5", "--exact"),
        ("links.csv -s a --mark --output-format mtx", "--mark"),
    ] {
        desk.refuses(&format!("sparsify {line} -o old.csv"), mention);
        assert_eq!((desk.get("old.csv"), desk.files()), (b"as it was".into(), files), "{line}");
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused() {
    let desk = Desk::new();
    desk.refuses("sparsify links.csv -s a -o nowhere/kept.csv", "cannot write nowhere/kept.csv");
    desk.refuses("sparsify links.csv -s a -o .", "directory");
    desk.refuses("sparsify links.csv -s a -o kept.xlsx", "not written");
    desk.refuses("sparsify links.csv -s a -o ./links.csv", "its own input");
    assert_eq!((desk.get("links.csv"), desk.files()), (LINKS.into(), 1));
    // This name fails only after the first rows have been written.
    desk.put("g.dot", "digraph { a -> b -> \"\" }");
    desk.refuses("sparsify g.dot -s a -o kept.csv", "cannot hold the name");
    assert_eq!(desk.files(), 2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    desk.put("g.txt", (0..100_000).map(|i| format!("{i} {}\n", i + 1)).collect::<String>());
    let mut command = desk.command("sparsify g.txt -s 0");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_command_that_waits_on_a_pipe() {
    let desk = Desk::new();
    let mut child =
        desk.command("sparsify - -s a -o kept.txt").stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the command is reading when this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all("a b\n".repeat(100_000).as_bytes()).unwrap();
    let signal = format!("kill -INT {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().code(), desk.files()), (Some(130), 1));
}
