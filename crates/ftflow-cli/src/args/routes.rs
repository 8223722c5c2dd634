//! How long routes may be.

use anyhow::{Context, Result};
use ftflow::Promise;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Short routes")]
pub struct RouteArgs {
    /// A column or attribute of lengths; or hops; or coordinates, for straight distances. Alone, it
    /// prefers short routes among equal answers
    #[arg(long, value_name = "NAME")]
    pub length: Option<String>,

    /// After the faults, the shortest route is at most A times that in the whole graph; without
    /// --length it counts hops
    #[arg(long, value_name = "A", value_parser = stretch, allow_negative_numbers = true)]
    stretch: Option<f64>,

    /// Or else it is at most D long; without --stretch, A is 1
    #[arg(long, value_name = "D", value_parser = length, allow_negative_numbers = true)]
    within: Option<f64>,
}

fn stretch(text: &str) -> Result<f64, &'static str> {
    length(text)
        .ok()
        .filter(|&stretch| stretch >= 1.0)
        .ok_or("give a factor of 1 or more, such as 1.5")
}

fn length(text: &str) -> Result<f64, &'static str> {
    let length = text.parse().ok().filter(|&length: &f64| length >= 0.0 && length.is_finite());
    length.ok_or("give a number of 0 or more, without a unit")
}

impl RouteArgs {
    /// Adds the limit to `promise`, and the `lengths` that go by the given name.
    pub fn apply(
        &self,
        mut promise: Promise,
        lengths: impl FnOnce(&str) -> Result<Vec<f64>, ftflow_formats::Error>,
    ) -> Result<Promise> {
        (promise.stretch, promise.within) = (self.stretch, self.within);
        promise.lengths = self.length.as_deref().map(lengths).transpose().context("--length")?;
        Ok(promise)
    }
}
