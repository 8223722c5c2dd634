//! The command, as a user runs it.

mod bad_input;
mod claims;
#[cfg(unix)]
mod docs;
mod networks;
mod notes;
mod plans;
mod pruning;
mod queries;
mod reference;
mod traps;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

const LINKS: &str =
    "from,to,gbps,duct\na,b,10,north\na,b,4,\na,c,3,north\nb,c,5,\nc,d,20,\nb,d,2,\nz,a,1,\n";

/// The folder of real graphs. Tests that need it are marked as ignored.
fn data() -> PathBuf {
    std::env::var_os("FTFLOW_DATA").expect("set FTFLOW_DATA to the folder of test data").into()
}

/// A scratch folder that holds `links.csv`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.put("links.csv", LINKS);
        desk
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ftflow"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Standard output and standard error of a command that must end with `status`.
    fn run(&self, line: &str, status: i32) -> [String; 2] {
        let Output { status: ended, stdout, stderr } = self.command(line).output().unwrap();
        let texts = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(ended.code(), Some(status), "{line}: {}", texts[1]);
        texts
    }

    fn out(&self, line: &str) -> String {
        self.run(line, 0)[0].clone()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.out(&format!("{line} --json"))).unwrap()
    }

    fn refuses(&self, line: &str, mention: &str) {
        let [_, error] = self.run(line, 2);
        assert!(error.contains(mention), "{line}: {error}");
    }
}
