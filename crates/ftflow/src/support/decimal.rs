//! Costs and lengths as their users wrote them.

/// The shortest decimal that reads back as `number`, as digits times a power of 10. The number must
/// be finite and at least 0.
pub(crate) fn decimal(number: f64) -> (u64, i32) {
    if number.fract() == 0.0 && number < (1u64 << f64::MANTISSA_DIGITS) as f64 {
        return (number as u64, 0);
    }
    let text = format!("{number:e}");
    let (mantissa, power) = text.split_once('e').expect("the format has an exponent");
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat().parse().expect("there are at most 17 digits");
    (digits, power.parse::<i32>().expect("the exponent is a number") - fraction.len() as i32)
}

/// The largest power of 10 that all `decimals` are multiples of, unless that would give the largest
/// of them more than `most_digits`.
pub(crate) fn common_power(decimals: &[(u64, i32)], most_digits: i32) -> i32 {
    let positive = || decimals.iter().filter(|&&(digits, _)| digits > 0);
    let finest = positive().map(|&(_, power)| power).min().unwrap_or(0);
    let largest = positive().map(|&(digits, power)| digits.ilog10() as i32 + 1 + power).max();
    finest.max(largest.unwrap_or(0) - most_digits)
}
