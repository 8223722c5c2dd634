//! Numbers as people write them, read without rounding.

use std::borrow::Cow;
use std::str::FromStr;

use crate::error::{Error, Result};

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

impl FromStr for Decimal {
    type Err = Error;

    /// Takes `point` or `comma`.
    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::Invalid("the decimal mark must be point or comma".into())),
        }
    }
}

/// How a file writes its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    /// The decimal mark, if the user named it.
    pub mark: Option<Decimal>,
    /// Whether the file comes from where `1.000` is often a thousand.
    pub continental: bool,
}

/// Why a value is not the number that was wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NotANumber,
    Ambiguous,
    Negative,
    Fraction,
    TooLarge,
}

impl Flaw {
    /// Goes on from "the capacity 2.5".
    pub fn explain(self) -> &'static str {
        match self {
            Self::NotANumber => "is not a number; give digits only, without a unit",
            Self::Ambiguous => {
                "may have a decimal mark or a thousands mark; \
                 pass --decimal point or --decimal comma"
            }
            Self::Negative => "is negative; rescale or shift the values so that none is below 0",
            Self::Fraction => {
                "is not a whole number; rescale all capacities to a smaller unit, \
                 such as Mbit/s for Gbit/s, and the flow with them"
            }
            Self::TooLarge => "does not fit 64 bits; rescale the values to a larger unit",
        }
    }
}

const GAPS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];

/// Whether `text` is digits in groups of three, such as `12,345,678`.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.trim_start_matches(['-', '+']).split(marks);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

impl Notation {
    /// `text` with a decimal point and without thousands marks.
    fn plain(self, text: &str) -> Result<Cow<'_, str>, Flaw> {
        let count = |mark| text.matches(mark).count();
        let mark = match (self.mark, count('.'), count(',')) {
            (Some(Decimal::Point), ..) => '.',
            (Some(Decimal::Comma), ..) => ',',
            (None, 0, 1) if is_grouped(text, &[',']) => return Err(Flaw::Ambiguous),
            (None, 1, 0) if self.continental && is_grouped(text, &['.']) => {
                return Err(Flaw::Ambiguous);
            }
            (None, 0 | 1, 0) | (None, 0, 2..) => '.',
            (None, 2.., 0) => ',',
            _ if text.rfind('.') > text.rfind(',') => '.',
            _ => ',',
        };
        let thousands = [if mark == '.' { ',' } else { '.' }, GAPS[0], GAPS[1], GAPS[2], GAPS[3]];
        if mark == '.' && !text.contains(thousands) {
            return Ok(text.into());
        }
        let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
        if whole.contains(thousands) && !is_grouped(whole, &thousands) {
            return Err(Flaw::NotANumber);
        }
        let point = if fraction.is_empty() { "" } else { "." };
        Ok(format!("{}{point}{fraction}", whole.replace(thousands, "")).into())
    }

    /// A finite number.
    pub fn real(self, text: &str) -> Result<f64, Flaw> {
        let number = self.plain(text)?.parse::<f64>().ok();
        number.filter(|number| number.is_finite()).ok_or(Flaw::NotANumber)
    }

    /// A whole number of at least 0, which may be spelled `3.0` or `1e3`.
    pub fn whole(self, text: &str) -> Result<u64, Flaw> {
        if let Ok(number) = text.parse() {
            return Ok(number);
        }
        let plain = self.plain(text)?;
        let unsigned = plain.strip_prefix(['-', '+']).unwrap_or(&plain);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let exponent = exponent.parse::<i32>().map_err(|_| Flaw::NotANumber)?;
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Flaw::NotANumber);
        }
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(0);
        }
        if plain.starts_with('-') {
            return Err(Flaw::Negative);
        }
        let zeros = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
        let zeros = u32::try_from(zeros).map_err(|_| Flaw::Fraction)?;
        let scaled = || significant.parse::<u64>().ok()?.checked_mul(10u64.checked_pow(zeros)?);
        scaled().ok_or(Flaw::TooLarge)
    }
}

/// Whether `text` could be a number in some notation.
pub(crate) fn looks_numeric(text: &str) -> bool {
    !matches!(Notation::default().real(text), Err(Flaw::NotANumber))
}

/// The number that `name` spells in at most nine digits, without sign or leading zeros.
#[inline]
pub(crate) fn plain_number(name: &str) -> Option<u32> {
    let digits = name.as_bytes();
    if !matches!(digits, [b'0'] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |sum, d| d.is_ascii_digit().then(|| sum * 10 + u32::from(d - b'0')))
}

/// Whether `value` is a 64-bit integer in its shortest spelling.
pub(crate) fn is_integer(value: &str) -> bool {
    value.parse::<i64>().is_ok_and(|number| itoa::Buffer::new().format(number) == value)
}

/// Whether `value` is a finite number as JSON spells them, which leaves out `007` and `+1`.
pub(crate) fn is_real(value: &str) -> bool {
    value.len() == value.trim().len() && serde_json::from_str::<f64>(value).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_exact() {
        let whole = |text| Notation::default().whole(text);
        for (text, number) in [
            ("3.0", 3),
            ("3,0", 3),
            ("3.000", 3),
            ("-0.0", 0),
            ("1.5E+3", 1500),
            ("2500e-2", 25),
            ("1,234,567", 1_234_567),
            ("1.234,0", 1234),
            ("1\u{a0}234", 1234),
            ("9007199254740993.0", 9_007_199_254_740_993),
            ("18446744073709551615", u64::MAX),
        ] {
            assert_eq!(whole(text), Ok(number), "{text}");
        }
        for (text, flaw) in [
            ("2.75", Flaw::Fraction),
            ("1e-9", Flaw::Fraction),
            ("9007199254740992.5", Flaw::Fraction),
            ("-35", Flaw::Negative),
            ("1,000", Flaw::Ambiguous),
            ("18446744073709551616", Flaw::TooLarge),
            ("1e2000000000", Flaw::TooLarge),
            ("10 Gb", Flaw::NotANumber),
            ("1 2", Flaw::NotANumber),
            ("inf", Flaw::NotANumber),
            (".", Flaw::NotANumber),
        ] {
            assert_eq!(whole(text), Err(flaw), "{text}");
        }
    }

    #[test]
    fn the_decimal_mark_settles_a_thousand() {
        let read = |mark, text| Notation { mark, continental: true }.whole(text);
        assert_eq!(read(None, "1.000"), Err(Flaw::Ambiguous));
        assert_eq!(read(Some(Decimal::Comma), "1.000"), Ok(1000));
        assert_eq!(read(Some(Decimal::Comma), "1,000"), Ok(1));
        assert_eq!(read(Some(Decimal::Point), "1,000"), Ok(1000));
    }
}
