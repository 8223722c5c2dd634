//! The commands shown in the README and the docs give the output shown.
//!
//! In a fenced block, each `$ ftflow`, `$ cat` or `$ head` line is run by `sh`, page by page in a
//! scratch folder that holds a copy of `examples/`. Both streams are compared with the lines that
//! follow. There `[..]` stands for any text within a line, and a line `...` for any lines.
//! `FTFLOW_UPDATE_DOCS=1` replaces the output that differs.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// How the README runs the command before it is installed.
const FROM_SOURCE: &str = "$ cargo run --quiet --release --bin ftflow -- ";

const RUN: [&str; 4] = [FROM_SOURCE, "$ ftflow ", "$ cat ", "$ head "];

#[test]
fn shown_commands_give_the_shown_output() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = docs.chain([root.join("README.md")]).collect();
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|it| it == "md"));
    let (mut commands, mut complaints) = (0, Vec::new());
    for page in pages {
        let replay = Replay::of(&fs::read_to_string(&page).unwrap(), &root);
        commands += replay.commands;
        if env::var_os("FTFLOW_UPDATE_DOCS").is_some() && !replay.wrong.is_empty() {
            fs::write(&page, replay.lines.join("\n") + "\n").unwrap();
        } else {
            complaints.extend(replay.wrong.iter().map(|it| format!("{}: {it}", page.display())));
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n\n"));
    assert!(commands >= 20, "only {commands} commands were found");
}

#[test]
fn wildcards_match_no_more_than_they_should() {
    assert!(matches(&["took [..] s", "...", "end"], &["took 0.3 s", "a", "b", "end"]));
    assert!(!matches(&["took [..] s"], &["took 0.3 ms!"]));
    assert!(!matches(&["a"], &["a", "b"]));
    assert!(!matches(&["...", "a"], &["a", "b"]));
}

/// What came of running a page.
#[derive(Default)]
struct Replay {
    /// The page, with the true output wherever it differs.
    lines: Vec<String>,
    commands: usize,
    wrong: Vec<String>,
}

impl Replay {
    fn of(page: &str, root: &Path) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let examples = folder.path().join("examples");
        fs::create_dir(&examples).unwrap();
        for entry in fs::read_dir(root.join("examples")).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                fs::copy(entry.path(), examples.join(entry.file_name())).unwrap();
            }
        }
        let (mut replay, mut lines) = (Self::default(), page.lines().peekable());
        while let Some(line) = lines.next() {
            let mut command = String::from(line);
            if !RUN.iter().any(|start| line.starts_with(start)) {
                replay.lines.push(command);
                continue;
            }
            while command.ends_with('\\') {
                command = format!("{command}\n{}", lines.next().unwrap());
            }
            let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
            let shown: Vec<_> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
            let output = run(&command.replace(FROM_SOURCE, "$ ftflow ")[2..], folder.path());
            let mut actual: Vec<_> = output.lines().collect();
            // Whether these lines appear depends on the machine's speed.
            actual.retain(|line| !(line.starts_with("note: ") && line.contains("very long")));
            actual.retain(|line| !line.starts_with("searching: best"));
            if matches(&shown, &actual) {
                actual = shown;
            } else {
                replay.wrong.push(format!("the output is now\n{command}\n{output}"));
            }
            replay.commands += 1;
            replay.lines.push(command);
            replay.lines.extend(actual.into_iter().map(String::from));
        }
        replay
    }
}

/// Both streams of `command`, in the order of writing.
fn run(command: &str, folder: &Path) -> String {
    let script = format!("exec 2>&1; ftflow() {{ \"$FTFLOW_BIN\" \"$@\"; }}; {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env("FTFLOW_BIN", env!("CARGO_BIN_EXE_ftflow"));
    String::from_utf8(shell.current_dir(folder).output().unwrap().stdout).unwrap()
}

fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match (shown, actual) {
        (["...", rest @ ..], _) => (0..=actual.len()).any(|skip| matches(rest, &actual[skip..])),
        ([first, rest @ ..], [line, others @ ..]) => {
            line_matches(first, line) && matches(rest, others)
        }
        _ => shown.is_empty() && actual.is_empty(),
    }
}

fn line_matches(shown: &str, line: &str) -> bool {
    let Some((start, rest)) = shown.split_once("[..]") else { return shown == line };
    let Some(line) = line.strip_prefix(start) else { return false };
    (0..=line.len()).filter_map(|skip| line.get(skip..)).any(|end| line_matches(rest, end))
}
