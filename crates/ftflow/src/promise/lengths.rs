//! Lengths, and the limit on them, as exact whole numbers.
//!
//! A length counts as the shortest decimal that reads back as it. All lengths are then multiples of
//! one *grain*, and routes are added up and compared in grains. So 0.1 + 0.2 is exactly as long as
//! 0.3, and no order of adding can make two commands disagree.

use crate::graph::Edge;
use crate::support::{Error, common_power, decimal};

/// A number of grains.
pub(crate) type Length = u128;

/// The distance to a node that cannot be reached.
pub(crate) const FAR: Length = Length::MAX;

/// The most digits of a length. Of 38, the rest are room for a few routes of 2³¹ edges each.
const DIGITS: i32 = 27;

/// The length of each edge.
pub(crate) struct Lengths {
    /// Empty if all are 1. Digits beyond [`DIGITS`] below the longest edge are cut off.
    by_edge: Vec<Length>,
    /// The grain is 10 to this power.
    power: i32,
}

impl Lengths {
    /// The `lengths` of a graph with this many `edges`, or with `None` 1 for each.
    pub fn new(lengths: Option<&[f64]>, edges: usize) -> Result<Self, Error> {
        let Some(lengths) = lengths else { return Ok(Self { by_edge: Vec::new(), power: 0 }) };
        check_amounts(lengths, edges, "length")?;
        let decimals: Vec<_> = lengths.iter().copied().map(decimal).collect();
        let power = common_power(&decimals, DIGITS);
        Ok(Self { by_edge: decimals.into_iter().map(|it| in_grains(it, power)).collect(), power })
    }

    #[inline]
    pub fn of(&self, edge: Edge) -> Length {
        self.by_edge.get(edge as usize).copied().unwrap_or(1)
    }

    pub fn total(&self, edges: &[Edge]) -> Length {
        edges.iter().map(|&edge| self.of(edge)).sum()
    }

    /// The number nearest to `length`.
    pub fn to_number(&self, length: Length) -> f64 {
        format!("{length}e{}", self.power).parse().expect("this is a number")
    }
}

/// Fails unless `amounts` has a sound cost or length, as `noun` says, for each of the `edges`.
pub(crate) fn check_amounts(amounts: &[f64], edges: usize, noun: &str) -> Result<(), Error> {
    if amounts.len() != edges {
        let given = amounts.len();
        return Err(Error::Invalid(format!("there are {given} {noun}s for {edges} edges")));
    }
    if let Some(edge) = amounts.iter().position(|&it| !(it.is_finite() && it >= 0.0)) {
        let amount = amounts[edge];
        let text = format!("edge {edge} has {amount}, but a {noun} must be finite and at least 0");
        return Err(Error::Invalid(text));
    }
    match amounts.iter().sum::<f64>().is_finite() {
        true => Ok(()),
        false => Err(Error::TooLarge(format!("the sum of the {noun}s overflows: rescale them"))),
    }
}

/// A decimal in multiples of 10 to the `power`, rounded down, and less than [`FAR`].
fn in_grains((digits, own): (u64, i32), power: i32) -> Length {
    let scale = Length::saturating_pow(10, own.abs_diff(power));
    match own < power {
        true => Length::from(digits) / scale,
        false => Length::from(digits).saturating_mul(scale).min(FAR - 1),
    }
}

/// How long a route may be.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    /// As a numerator and a denominator.
    pub stretch: (u64, u64),
    pub within: Length,
}

impl Limit {
    /// `None` if neither is given.
    pub fn new(
        stretch: Option<f64>,
        within: Option<f64>,
        lengths: &Lengths,
    ) -> Result<Option<Self>, Error> {
        /// Above this, a stretch's numerator would not fit.
        const LARGEST_STRETCH: f64 = 1e15;
        let (times, most) = (stretch.unwrap_or(1.0), within.unwrap_or(0.0));
        if !(1.0..=LARGEST_STRETCH).contains(&times) {
            return Err(Error::Invalid(format!("the stretch is {times}: give one from 1 to 1e15")));
        }
        if !(most.is_finite() && most >= 0.0) {
            let text = format!("routes cannot be within {most}: give a finite length of 0 or more");
            return Err(Error::Invalid(text));
        }
        let (digits, power) = decimal(times);
        let limit = Self {
            stretch: (digits, 10u64.pow(power.unsigned_abs())),
            within: in_grains(decimal(most), lengths.power),
        };
        Ok(stretch.or(within).map(|_| limit))
    }

    /// The longest route allowed to a target that the whole graph has at `distance`.
    #[inline]
    pub fn allowed(self, distance: Length) -> Length {
        let (above, below) = (Length::from(self.stretch.0), Length::from(self.stretch.1));
        let stretched = match distance.checked_mul(above) {
            Some(product) => product / below,
            None => {
                let rest = distance % below * above / below;
                (distance / below).saturating_mul(above).saturating_add(rest)
            }
        };
        stretched.max(self.within).min(FAR - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_limits_are_those_of_the_decimals() {
        let lengths = Lengths::new(Some(&[0.1, 0.2, 0.3, 1e15, 1e-6]), 5).unwrap();
        assert_eq!(lengths.total(&[0, 1]), lengths.of(2));
        assert_eq!(lengths.to_number(lengths.total(&[0, 1])), 0.3);
        let limit = |stretch, within| Limit::new(stretch, within, &lengths).unwrap().unwrap();
        assert_eq!(limit(Some(1.5), None).allowed(lengths.of(1)), lengths.of(2));
        assert_eq!(limit(None, Some(0.300_000_9)).allowed(0), lengths.of(2));
        assert_eq!(limit(None, Some(1e300)).allowed(0), FAR - 1);
        let barely = limit(Some(1.000_000_000_000_001), None);
        assert_eq!(barely.allowed(10u128.pow(30) + 7), 10u128.pow(30) + 10u128.pow(15) + 7);
    }
}
