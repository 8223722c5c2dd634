//! Files that are easy to misread, and the places that output may go to.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::Desk;

/// A desk with copies of the files in `traps/`.
fn desk_with_traps() -> Desk {
    let (desk, crates) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    for entry in fs::read_dir(crates.join("ftflow-formats/tests/traps")).unwrap().flatten() {
        desk.put(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    desk
}

/// A row has a command, its first line of output, and words of which a note or refusal may have
/// one instead.
#[test]
fn each_trap_gives_its_answer_or_says_why_not() {
    let desk = desk_with_traps();
    let table = String::from_utf8(desk.get("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [_, _, line, answer, or_says] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let output = desk.command(line).output().unwrap();
        let [out, said] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let answers =
            output.status.success() && (answer == "read" || out.lines().next() == Some(answer));
        let mut words = or_says.split('|').map(|word| word.replace("\\b", ""));
        let says = or_says != "-" && words.any(|word| said.contains(&word));
        assert!(answers || says, "{line}: {out}{said}");
    }
}

#[test]
fn the_flag_that_a_note_names_gives_the_answer() {
    let desk = desk_with_traps();
    for (line, answer) in [
        ("librenms-links.csv --undirected --reciprocal merge -s 1 --to 3", "1\n"),
        ("librenms-links.csv --undirected --reciprocal keep -s 1 --to 3", "2\n"),
        ("nx-ints.gml --names label -s 1 --to 4", "2\n"),
        ("nx-ints.gml --names id -s 1 --to 3", "1\n"),
        ("bare-matrix.csv --format matrix -s 1 --to 0", "2\n"),
    ] {
        assert_eq!(desk.run(&format!("query {line}"), 0)[0], answer, "{line}");
    }
    assert_eq!(
        desk.json("sparsify decimal.xlsx -s s -k 0 --cost km --decimal comma")["cost"],
        1.234
    );
    desk.refuses("query nx-ints.gml --names id -s 1 --to 4", "--names label");
}

#[test]
fn an_index_knows_how_names_links_and_units_were_read() {
    let desk = desk_with_traps();
    desk.run("index nx-ints.gml --flow 2 -o g.ftx", 0);
    assert!(desk.run("query g.ftx -s 1 --to 3", 0)[1].contains("--names"));
    assert_eq!(desk.run("query g.ftx --names label -s 1 --to 4", 0), ["2\n", ""]);

    desk.run("index links.csv --undirected --capacity gbps -o g.ftx", 0);
    desk.refuses("query g.ftx -s a --to d --reciprocal merge", "not built with --reciprocal");
    desk.refuses("query g.ftx -s a --to d --capacity-unit 5", "not built with --capacity-unit");
    desk.run("index links.csv --capacity gbps --capacity-unit 5 -o g.ftx", 0);
    assert_eq!(desk.out("query g.ftx -s a --to d --capacity-unit 5 --uncapped"), "1\n");
}

#[test]
fn a_flow_without_a_limit_is_no_number() {
    let desk = Desk::new();
    desk.put("g.csv", "from,to,cap\ns,a,inf\na,t,\ns,t,3\nt,z,7\n");
    let query = "query g.csv --capacity cap --default-capacity inf";
    let paths = desk.out(&format!("{query} -s s --to t --paths --reduce s a 5"));
    assert_eq!(paths, "inf\npath of 3: s -> t\npath of inf: s -> a -> t\n");
    let flow = desk.json(&format!("{query} -s s --to t --cut nearest"));
    assert_eq!((&flow["flow"], &flow["cut_capacity"]), (&json!("inf"), &json!("inf")));
    desk.put("questions.txt", "s t\ns z\n");
    assert_eq!(desk.out(&format!("{query} --batch questions.txt")), "inf\n7\n");
    assert_eq!(desk.json(&format!("{query} --batch questions.txt"))["flows"], json!(["inf", 7]));
    for format in ["csv", "graphml", "gml", "dot", "gexf", "json", "net", "max", "mtx"] {
        let promise = "-s s --flow 9 --capacity cap --default-capacity inf";
        desk.run(&format!("sparsify g.csv {promise} -o kept.{format}"), 0);
        desk.run(&format!("verify g.csv kept.{format} {promise}"), 0);
        assert!(!String::from_utf8(desk.get(&format!("kept.{format}"))).unwrap().contains("1844"));
    }
}

#[cfg(unix)]
mod output {
    use std::fs::{self, File};
    use std::io::Write;
    use std::os::unix::fs::{MetadataExt, chown, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};

    use crate::Desk;

    #[test]
    fn standard_output_by_its_path_goes_where_the_shell_sent_it() {
        let desk = Desk::new();
        let kept = desk.out("sparsify links.csv -s a");
        symlink("/dev/stdout", desk.0.path().join("alias")).unwrap();
        for path in ["/dev/stdout", "/dev/fd/1", "alias"] {
            let mut log = File::create(desk.0.path().join("log")).unwrap();
            log.write_all(b"before\n").unwrap();
            let mut command = desk.command(&format!("sparsify links.csv -s a -q -o {path}"));
            assert!(command.stdout(log.try_clone().unwrap()).status().unwrap().success());
            log.write_all(b"after\n").unwrap();
            assert_eq!(desk.get("log"), format!("before\n{kept}after\n").as_bytes(), "{path}");
        }
        desk.refuses("sparsify links.csv -s a -o /dev/stdout --json", "standard output");
    }

    #[test]
    fn links_and_owners_stay() {
        let desk = Desk::new();
        let [link, file] = ["link.csv", "plan.csv"].map(|name| desk.0.path().join(name));
        symlink("plan.csv", &link).unwrap();
        desk.run("sparsify links.csv -s a -o link.csv", 0);
        assert!(link.is_symlink() && file.is_file());
        // Only root may give a file away.
        if chown(&file, Some(1234), Some(4321)).is_ok() {
            desk.run("sparsify links.csv -s a -o link.csv", 0);
            assert_eq!(fs::metadata(&file).map(|it| (it.uid(), it.gid())).unwrap(), (1234, 4321));
        }
        symlink("loop.csv", desk.0.path().join("loop.csv")).unwrap();
        desk.refuses("sparsify links.csv -s a -o loop.csv", "loop");
    }

    #[test]
    fn sigterm_leaves_no_temporary_file() {
        let desk = Desk::new();
        // Packing this takes far longer than sending a signal.
        let edges =
            (0..400_000_u64).map(|node| format!("0 {}\n", node * 2_654_435_761 % 999_999_937));
        desk.put("star.txt", edges.collect::<String>());
        let mut command = desk.command("sparsify star.txt -s 0 -k 0 -o kept.graphml.xz");
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let unfinished = || {
            let files = fs::read_dir(&desk.0).unwrap().flatten();
            let temporary = files.filter(|it| it.file_name().to_string_lossy().starts_with('.'));
            temporary.filter_map(|it| Some(it.metadata().ok()?.len())).next()
        };
        while unfinished().is_none_or(|bytes| bytes == 0) {
            assert!(child.try_wait().unwrap().is_none(), "it ended before the signal");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
        assert_eq!((child.wait().unwrap().signal(), unfinished()), (Some(15), None));
    }
}
