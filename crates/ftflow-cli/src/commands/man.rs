//! `ftflow man`

use anyhow::{Context, Result};

use crate::answer::Answer;
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow man > ftflow.1
  ftflow man sparsify | man -l -";

/// Print the manual page of ftflow or of one command
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The command, such as "sparsify" or "set-cover reduce"
    command: Vec<String>,
}

impl Args {
    pub fn run(self, grammar: clap::Command, console: &Console) -> Result<Answer> {
        let mut root = grammar.disable_help_subcommand(true);
        root.build();
        let mut command = &root;
        for name in &self.command {
            let unknown = || format!("there is no command {name:?}; ftflow --help lists them");
            command = command.find_subcommand(name).with_context(unknown)?;
        }
        let mut page = Vec::new();
        clap_mangen::Man::new(command.clone()).render(&mut page)?;
        let page = String::from_utf8(page)?;
        console.result(&serde_json::json!({ "page": page }), page.trim_end())?;
        Ok(Answer::Yes)
    }
}
