//! One module for each command.

mod audit;
mod augment;
mod completions;
mod explain;
mod generate;
mod index;
mod info;
mod man;
mod query;
mod set_cover;
mod sparsify;
mod verify;

use anyhow::Result;

use crate::answer::Answer;
use crate::console::Console;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Info(info::Args),
    Sparsify(sparsify::Args),
    Augment(augment::Args),
    Verify(verify::Args),
    Explain(explain::Args),
    Query(query::Args),
    Index(index::Args),
    Audit(audit::Args),
    Generate(generate::Args),
    SetCover(set_cover::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    /// `grammar` gives the whole command line, for the commands that describe it.
    pub fn run(self, grammar: fn() -> clap::Command, console: &Console) -> Result<Answer> {
        match self {
            Self::Info(args) => args.run(console),
            Self::Sparsify(args) => args.run(console),
            Self::Augment(args) => args.run(console),
            Self::Verify(args) => args.run(console),
            Self::Explain(args) => args.run(console),
            Self::Query(args) => args.run(console),
            Self::Index(args) => args.run(console),
            Self::Audit(args) => args.run(console),
            Self::Generate(args) => args.run(console),
            Self::SetCover(args) => args.run(console),
            Self::Completions(args) => args.run(grammar(), console),
            Self::Man(args) => args.run(grammar(), console),
        }
    }
}
