//! Numbers as people write them, read without rounding.

use std::borrow::Cow;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::text::words::NO_RESULT;

/// The capacity of an edge without a limit: the largest that a graph holds.
pub const UNLIMITED: u64 = u64::MAX;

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
    /// What capacities are counted in. Without it they must be whole numbers.
    pub unit: Option<Unit>,
}

/// A positive number, exactly: `digits` × 10^`exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    digits: u64,
    exponent: i64,
}

impl Unit {
    /// The shortest decimal number that gives `size`, so that 0.1 is exactly a tenth.
    pub fn new(size: f64) -> Result<Self> {
        let exact = Notation::default().exact(&format!("{size:e}")).ok();
        let unit = exact
            .and_then(|(digits, exponent)| Some(Self { digits: digits.parse().ok()?, exponent }));
        unit.ok_or_else(|| Error::Invalid("--capacity-unit must be a number above 0".into()))
    }
}

/// Why a value is not the number that was wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NotANumber,
    NoResult,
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
            Self::NoResult => {
                "is a formula without a value; open and save the workbook in a spreadsheet program"
            }
            Self::Ambiguous => {
                "may have a decimal mark or a thousands mark; \
                 pass --decimal point or --decimal comma"
            }
            Self::Negative => "is negative; rescale or shift the values so that none is below 0",
            Self::Fraction => {
                "is not a whole number; pass --capacity-unit 1 to round down, or a smaller unit \
                 such as 0.001 to rescale the capacities, and give the flow in that unit"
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
    pub fn plain(self, text: &str) -> Result<Cow<'_, str>, Flaw> {
        if text == NO_RESULT {
            return Err(Flaw::NoResult);
        }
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

    /// A finite number of at least 0.
    pub fn cost(self, text: &str) -> Result<f64, Flaw> {
        self.real(text).and_then(|cost| if cost < 0.0 { Err(Flaw::Negative) } else { Ok(cost) })
    }

    /// A number of at least 0, as digits without zeros at their end, and a power of ten.
    /// The digits of 0 are empty.
    fn exact(self, text: &str) -> Result<(String, i64), Flaw> {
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
        if plain.starts_with('-') && !significant.is_empty() {
            return Err(Flaw::Negative);
        }
        let zeros = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
        Ok((significant.into(), zeros))
    }

    /// A whole number of at least 0, which may be spelled `3.0` or `1e3`.
    pub fn whole(self, text: &str) -> Result<u64, Flaw> {
        if let Ok(number) = text.parse() {
            return Ok(number);
        }
        match self.exact(text)? {
            (digits, ..0) if !digits.is_empty() => Err(Flaw::Fraction),
            (digits, zeros) => shifted(&digits, zeros)?.try_into().or(Err(Flaw::TooLarge)),
        }
    }

    /// A capacity: [`UNLIMITED`], or a whole number, or how many whole units `text` holds.
    #[inline]
    pub fn capacity(self, text: &str) -> Result<u64, Flaw> {
        let in_units = |unit: Unit| {
            let (digits, exponent) = self.exact(text)?;
            let units = shifted(&digits, exponent - unit.exponent)? / u128::from(unit.digits);
            units.try_into().or(Err(Flaw::TooLarge))
        };
        let number = self.unit.map_or_else(|| self.whole(text), in_units);
        number.or_else(|flaw| if is_unlimited(text) { Ok(UNLIMITED) } else { Err(flaw) })
    }
}

/// `digits` × 10^`exponent`, rounded down.
fn shifted(digits: &str, exponent: i64) -> Result<u128, Flaw> {
    let length = (digits.len() as i64 + exponent.min(0)).max(0) as usize;
    if length == 0 {
        return Ok(0);
    }
    let power = || 10_u128.checked_pow(exponent.max(0).try_into().ok()?);
    digits[..length]
        .parse::<u128>()
        .ok()
        .and_then(|it| it.checked_mul(power()?))
        .ok_or(Flaw::TooLarge)
}

/// Whether `text` is infinity as programs write it. JSON has only a number too large to hold.
pub(crate) fn is_infinity(text: &str) -> bool {
    let text = text.strip_prefix('+').unwrap_or(text);
    ["inf", "infinity", JSON_INFINITY].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Valid JSON that Python and JavaScript read as infinity.
pub(crate) const JSON_INFINITY: &str = "1e999";

/// Whether `text` says that there is no limit.
pub(crate) fn is_unlimited(text: &str) -> bool {
    const WORDS: [&str; 8] =
        ["∞", "+∞", ".inf", "1.#inf", "infinite", "unlimited", "unbounded", "no limit"];
    is_infinity(text) || WORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` could be a number in some notation.
pub(crate) fn looks_numeric(text: &str) -> bool {
    !matches!(Notation::default().real(text), Err(Flaw::NotANumber | Flaw::NoResult))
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
    fn units_are_counted_without_binary_rounding() {
        for (text, size, units) in [
            ("0.3", 0.1, 3),
            ("2.75", 1.0, 2),
            ("25900.20064", 100.0, 259),
            ("1e25", 1e10, 1_000_000_000_000_000),
            ("7", 2.5, 2),
            ("1e-400", 1.0, 0),
            ("0e999999", 1.0, 0),
            ("Infinity", 1000.0, UNLIMITED),
        ] {
            let notation = Notation { unit: Unit::new(size).ok(), ..Notation::default() };
            assert_eq!(notation.capacity(text), Ok(units), "{text}");
        }
        assert!([0.0, -1.0, f64::NAN, f64::INFINITY].iter().all(|&it| Unit::new(it).is_err()));
    }

    #[test]
    fn the_decimal_mark_settles_a_thousand() {
        let read = |mark, text| Notation { mark, continental: true, unit: None }.whole(text);
        assert_eq!(read(None, "1.000"), Err(Flaw::Ambiguous));
        assert_eq!(read(Some(Decimal::Comma), "1.000"), Ok(1000));
        assert_eq!(read(Some(Decimal::Comma), "1,000"), Ok(1));
        assert_eq!(read(Some(Decimal::Point), "1,000"), Ok(1000));
    }
}
