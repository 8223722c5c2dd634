//! The `ftflow` command, as a function, so that other packages can install it too.

mod answer;
mod args;
mod commands;
mod console;
mod fields;
mod interrupt;

use std::ffi::OsString;
use std::num::NonZeroUsize;

use clap::{CommandFactory, Parser};

use answer::{Answer, is_closed_pipe};
use commands::Command;
use console::Console;
// Programs that were written against the first release find the report here.
#[doc(hidden)]
pub use ftflow_report::{report_html, report_svg};

const EXAMPLES: &str = "\
Examples:
  ftflow info links.csv
  ftflow sparsify links.csv -s Oslo --flow 2 --faults 1 -o kept.csv
  ftflow verify links.csv kept.csv -s Oslo --flow 2 --faults 1

Exit status: 0 done or yes, 1 a check said no, 2 bad input or usage, 130 interrupted.";

/// Prune a network so that it keeps its flow after any k failures
#[derive(Debug, Parser)]
#[command(name = "ftflow", bin_name = "ftflow", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Print one JSON object on standard output, and nothing else
    #[arg(long, global = true, help_heading = "General")]
    json: bool,

    /// Print no summary, notes or progress
    #[arg(short, long, global = true, help_heading = "General")]
    quiet: bool,

    /// How many threads to use; the output is the same for every N [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = threads, help_heading = "General")]
    threads: Option<NonZeroUsize>,
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("give a whole number, at least 1"))
}

/// Runs the command line `args`, of which the first is the program's name, and returns the exit
/// status: 0 for done or yes, 1 for no, 2 for bad input or usage, and 130 if interrupted.
///
/// It takes over Ctrl-C for the process, and ends the process if a command does not stop at once.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    let cli = match Cli::try_parse_from(args.into_iter().map(Into::into)) {
        Ok(cli) => cli,
        Err(error) => {
            // Nobody is left to tell if the stream is closed.
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let _watch = interrupt::Watch::start();
    let console = Console::new(cli.json, cli.quiet);
    match execute(cli, &console) {
        Ok(Answer::Yes) => 0,
        Ok(Answer::No) => 1,
        Err(_) if interrupt::requested() => {
            console.complain(&interrupt::farewell());
            interrupt::STATUS
        }
        Err(error) if is_closed_pipe(&error) => 0,
        Err(error) => {
            console.complain(&format!("error: {error:#}"));
            2
        }
    }
}

fn execute(cli: Cli, console: &Console) -> anyhow::Result<Answer> {
    /// More would only exhaust the system.
    const MOST_THREADS: usize = 1024;
    let threads = cli.threads.map_or(0, |threads| threads.get().min(MOST_THREADS));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(8 << 20).build()?;
    pool.install(|| cli.command.run(Cli::command, console))
}
