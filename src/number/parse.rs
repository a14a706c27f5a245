//! Reads a number exactly, from its digits.

use std::str::FromStr;

use dashu_int::UBig;

use super::Rational;

const MAX_LENGTH: usize = 4000;
const MAX_EXPONENT: u32 = 1000;

/// Why a piece of text is not a number.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It is not an integer, a decimal or a fraction.
    #[error("not a number; write it like 3, 0.25, 1/3 or 1e-9")]
    Malformed,
    /// It is a fraction over 0.
    #[error("the denominator is 0")]
    ZeroDenominator,
    /// It has too many characters.
    #[error("a number may have at most {MAX_LENGTH} characters")]
    TooLong,
    /// Its power of ten is too far from 0.
    #[error("the exponent must lie between -{MAX_EXPONENT} and {MAX_EXPONENT}")]
    ExponentTooLarge,
}

impl FromStr for Rational {
    type Err = NumberError;

    /// Reads `3`, `-0.25`, `1/3` or `1e-9`.
    fn from_str(text: &str) -> Result<Self, NumberError> {
        if text.len() > MAX_LENGTH {
            return Err(NumberError::TooLong);
        }
        let Some((top, bottom)) = text.split_once('/') else { return decimal(text) };
        let (top, bottom) = (decimal(top)?, decimal(bottom)?);
        if bottom.is_zero() { Err(NumberError::ZeroDenominator) } else { Ok(top / bottom) }
    }
}

impl Rational {
    /// Reads what `Display` writes, at any length.
    pub(crate) fn from_fraction(text: &str) -> Option<Self> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let bottom = UBig::from_str(bottom).ok().filter(|bottom| !bottom.is_zero())?;
        Some(Self::from_big(dashu_ratio::RBig::from_parts(top.parse().ok()?, bottom)))
    }
}

fn decimal(text: &str) -> Result<Rational, NumberError> {
    let text = text.trim();
    if let Ok(integer) = text.parse::<i64>() {
        return Ok(integer.into());
    }
    let (negative, text) = split_sign(text);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (exponent_negative, exponent) = split_sign(exponent);
    let digits = [whole, fraction].concat();
    if [&digits, exponent].iter().any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit())) {
        return Err(NumberError::Malformed);
    }
    let exponent = exponent.parse::<u32>().ok().filter(|&exponent| exponent <= MAX_EXPONENT);
    let exponent = exponent.ok_or(NumberError::ExponentTooLarge)? as i32;
    let shift = if exponent_negative { -exponent } else { exponent } - fraction.len() as i32;
    let digits = UBig::from_str(&digits).map_err(|_| NumberError::Malformed)?;
    let magnitude = Rational::from_big(digits.into()) * Rational::power_of_ten(shift);
    Ok(if negative { -&magnitude } else { magnitude })
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}
