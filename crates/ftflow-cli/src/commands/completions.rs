//! `ftflow completions`

use anyhow::Result;

use crate::answer::Answer;
use crate::console::Console;

const EXAMPLES: &str = "\
Examples:
  ftflow completions bash > ~/.local/share/bash-completion/completions/ftflow
  ftflow completions fish > ~/.config/fish/completions/ftflow.fish";

/// Print the script that completes ftflow's arguments in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

impl Args {
    pub fn run(self, mut grammar: clap::Command, console: &Console) -> Result<Answer> {
        // Through a buffer, because the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "ftflow", &mut script);
        let script = String::from_utf8(script)?;
        console.result(&serde_json::json!({ "script": script }), script.trim_end())?;
        Ok(Answer::Yes)
    }
}
