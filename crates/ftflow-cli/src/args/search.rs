//! How hard to search, and for what.

use std::time::Duration;

use ftflow::Options;

use crate::console::Console;
use crate::interrupt;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Return the first answer, without the few seconds' search for a better one
    #[arg(long, conflicts_with = "exact")]
    quick: bool,

    /// Prune until no single edge can be dropped
    #[arg(long)]
    minimal: bool,

    /// Find the fewest edges, or with --cost the least cost; this can take very long
    #[arg(long)]
    exact: bool,

    /// End --exact after this long, with the best result so far and a proven bound
    #[arg(long, value_name = "SECONDS", requires = "exact", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,

    /// A column or attribute that is true, yes or 1 for edges that must be in the result
    #[arg(long, value_name = "NAME")]
    pub keep: Option<String>,

    /// A column or attribute of costs, whose sum is then minimised
    #[arg(long, value_name = "NAME")]
    pub cost: Option<String>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    /// Thirty years: far enough off, and still safe to add to a clock.
    const LONGEST: f64 = 1e9;
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    Ok(Duration::from_secs_f64(seconds.ok_or("give a number of seconds, 0 or more")?.min(LONGEST)))
}

impl SearchArgs {
    /// The options that these arguments stand for, but for the attributes.
    pub fn options(&self) -> Options {
        let mut options = Options::new().quick(self.quick).minimal(self.minimal).exact(self.exact);
        options.time_limit = self.time_limit;
        options
    }

    /// Runs `search`. If it is an exact one, it shows how it stands even in a log, and Ctrl-C
    /// says what would have saved its work.
    pub fn run<T, E>(
        &self,
        console: &Console,
        search: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let advice = "Nothing was written. With --time-limit SECONDS the search ends by itself, \
                      and keeps the best answer so far";
        console.log_standing(self.exact);
        interrupt::advise(self.exact.then_some(advice));
        search().inspect(|_| interrupt::advise(None))
    }
}
