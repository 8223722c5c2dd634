//! What is minimised, as exact whole numbers.
//!
//! A cost counts as the shortest decimal that reads back as it, which is what its user wrote. So
//! 0.1 + 0.2 ties with 0.3, and 10¹⁵ + 10⁻⁶ does not tie with 10¹⁵. All costs are then multiples of
//! one *grain*, and an edge's *weight* is its number of grains. Without costs every weight is 1.
//!
//! Sums and bounds are worked out in weights, so nothing is ever rounded, and a bound within one
//! grain of an answer proves it.

use bnum::types::I256;

use crate::graph::Edge;
use crate::support::{common_power, decimal};

/// A number of grains.
pub(crate) type Weight = I256;

/// The most digits of a weight. The rest of its 76 are room for sums and for fractions of a grain.
const DIGITS: i32 = 48;

/// The weight of each edge.
pub(super) struct Weights<'a> {
    costs: Option<&'a [f64]>,
    /// By edge, if there are costs. Digits beyond [`DIGITS`] below the largest cost are cut off.
    weights: Vec<Weight>,
    /// The grain is `multiple` times 10 to this power.
    power: i32,
    multiple: Weight,
}

impl<'a> Weights<'a> {
    /// `costs` must be finite and at least 0.
    pub fn new(costs: Option<&'a [f64]>) -> Self {
        let decimals: Vec<_> = costs.unwrap_or_default().iter().copied().map(decimal).collect();
        let power = common_power(&decimals, DIGITS);
        let ten = |power: i32| Weight::TEN.pow(power.unsigned_abs().min(DIGITS as u32));
        let scale = |&(digits, own): &(u64, i32)| match own - power {
            0 => Weight::from(digits),
            up @ 1.. => Weight::from(digits) * ten(up),
            down => Weight::from(digits) / ten(down),
        };
        let mut weights: Vec<_> = decimals.iter().map(scale).collect();
        let multiple = weights.iter().copied().fold(Weight::ZERO, gcd).max(Weight::ONE);
        if multiple > Weight::ONE {
            weights.iter_mut().for_each(|weight| *weight /= multiple);
        }
        Self { costs, weights, power, multiple }
    }

    /// The costs as they were given.
    pub fn costs(&self) -> Option<&'a [f64]> {
        self.costs
    }

    #[inline]
    pub fn of(&self, edge: Edge) -> Weight {
        self.costs.map_or(Weight::ONE, |_| self.weights[edge as usize])
    }

    /// The cost of `edge` as it was given, or 1.
    #[inline]
    pub fn cost(&self, edge: Edge) -> f64 {
        self.costs.map_or(1.0, |costs| costs[edge as usize])
    }

    pub fn total(&self, edges: &[Edge]) -> Weight {
        match self.costs {
            Some(_) => edges.iter().map(|&edge| self.of(edge)).sum(),
            None => Weight::from(edges.len() as u64),
        }
    }

    /// Whether no digits of these edges' costs were cut off. A weight is never too high, so bounds
    /// hold either way; but only then does meeting one prove anything.
    pub fn are_exact(&self, edges: &[Edge]) -> bool {
        let is_exact = |(digits, power)| digits == 0 || power >= self.power;
        self.costs.is_none() || edges.iter().all(|&edge| is_exact(decimal(self.cost(edge))))
    }

    /// The cost nearest to `weight`.
    pub fn to_cost(&self, weight: Weight) -> f64 {
        format!("{}e{}", weight * self.multiple, self.power).parse().expect("this is a number")
    }

    /// The cost of `edges` together, rounded once.
    pub fn total_cost(&self, edges: &[Edge]) -> f64 {
        match self.are_exact(edges) {
            true => self.to_cost(self.total(edges)),
            false => edges.iter().map(|&edge| self.cost(edge)).sum(),
        }
    }

    /// A cost that is no more than `weight`, even as printed.
    pub fn to_cost_below(&self, weight: Weight) -> f64 {
        let digits = (weight * self.multiple).to_string();
        match digits.trim_end_matches('0').len() <= f64::DIGITS as usize {
            true => self.to_cost(weight),
            false => self.to_cost(weight).next_down().max(0.0),
        }
    }
}

fn gcd(mut a: Weight, mut b: Weight) -> Weight {
    while a != Weight::ONE && b != Weight::ZERO {
        (a, b) = (b, a % b);
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_those_of_the_decimals() {
        let weights = Weights::new(Some(&[0.1, 0.2, 0.3, 1e15, 1e-6, -0.0]));
        assert_eq!(weights.total(&[0, 1, 5]), weights.of(2));
        assert_eq!(weights.total_cost(&[0, 1]), 0.3);
        assert_eq!(weights.total(&[3, 4]), weights.of(3) + Weight::ONE);
        assert!(weights.to_cost_below(weights.of(3) - Weight::ONE) < 1e15);
    }

    #[test]
    fn the_grain_is_as_coarse_as_can_be() {
        let weights = Weights::new(Some(&[2.5, 7.5, 0.0]));
        assert_eq!([0, 1, 2].map(|edge| weights.of(edge)), [1, 3, 0].map(Weight::from));
        assert_eq!(weights.to_cost_below(Weight::FOUR), 10.0);
    }

    #[test]
    fn costs_too_far_apart_are_known_to_be_cut_off() {
        let weights = Weights::new(Some(&[1e300, 1e-300]));
        assert!(weights.are_exact(&[0]) && !weights.are_exact(&[1]));
        assert_eq!((weights.of(1), weights.total_cost(&[1])), (Weight::ZERO, 1e-300));
    }
}
