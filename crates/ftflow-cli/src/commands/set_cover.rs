//! `ftflow set-cover`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ftflow::instances::Reduction;
use ftflow_formats::{SetsFormat, counted, read_set_cover};
use serde_json::json;

use super::generate;
use crate::answer::Answer;
use crate::args::{self, OutputArgs, ReadArgs};
use crate::console::Console;

const EXAMPLES: &str = "\
Example:
  ftflow set-cover reduce sets.txt -o hard.txt      # says which --faults to use
  ftflow sparsify hard.txt -s s --faults 4 --minimal -o kept.txt
  ftflow set-cover decode sets.txt kept.txt";

/// The paper's hardness reduction: set cover to a preserver problem, and back
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    step: Step,
}

#[derive(Debug, clap::Subcommand)]
enum Step {
    /// Make the graph whose small preservers hold small covers; its source is called s
    #[command(after_help = EXAMPLES)]
    Reduce {
        #[command(flatten)]
        problem: ProblemArgs,

        #[command(flatten)]
        output: OutputArgs,
    },
    /// Print the cover inside a preserver of that graph, as set numbers from 1
    #[command(after_help = EXAMPLES)]
    Decode {
        #[command(flatten)]
        problem: ProblemArgs,

        /// The preserver, in any format, or - for standard input
        kept: PathBuf,

        #[command(flatten)]
        reading: ReadArgs,
    },
}

#[derive(Debug, clap::Args)]
struct ProblemArgs {
    /// An OR-Library file, a file of Steiner triples, or one set a line; - for standard input
    sets: PathBuf,

    /// How SETS is laid out: or-library, triples or lines [default: from the content]
    #[arg(long, value_name = "FORMAT")]
    sets_format: Option<SetsFormat>,

    /// The flow that the graph is made for
    #[arg(long, value_name = "λ", default_value = "1", value_parser = args::flow, allow_negative_numbers = true)]
    flow: u64,
}

impl ProblemArgs {
    fn reduce(&self, console: &Console) -> Result<Reduction> {
        let (problem, format) = read_set_cover(&self.sets, self.sets_format, console)?;
        console.summary(&format!(
            "Read {} of {} (--sets-format {}).",
            counted(problem.sets().len() as u64, "set"),
            counted(problem.element_count() as u64, "element"),
            format.name()
        ));
        Ok(problem.reduce(self.flow)?)
    }
}

impl Args {
    pub fn run(self, console: &Console) -> Result<Answer> {
        match self.step {
            Step::Reduce { problem, output } => {
                output.check(&[&problem.sets], console)?;
                generate::write(&problem.reduce(console)?.instance, &output, console)
            }
            Step::Decode { problem, kept, reading } => decode(&problem, &kept, &reading, console),
        }
    }
}

fn decode(
    problem: &ProblemArgs,
    kept: &Path,
    reading: &ReadArgs,
    console: &Console,
) -> Result<Answer> {
    let stdin = Path::new("-");
    ensure!(
        problem.sets != stdin || kept != stdin,
        "only one of SETS and KEPT can be standard input"
    );
    let reduction = problem.reduce(console)?;
    let edges = reading.read_kept(&generate::named(&reduction.instance)?, kept, console);
    let cover = edges.and_then(|edges| Ok(reduction.decode(&edges)?));
    let cover = cover
        .context("KEPT must be a preserver of what `reduce` makes of the same SETS and --flow")?;
    let cover: Vec<usize> = cover.into_iter().map(|set| set + 1).collect();
    let words: Vec<String> = cover.iter().map(usize::to_string).collect();
    console.result(&json!({ "cover": cover, "size": cover.len() }), &words.join(" "))?;
    console.summary(&format!("The cover has {}.", counted(cover.len() as u64, "set")));
    Ok(Answer::Yes)
}
