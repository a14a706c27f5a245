//! Exact rationals that stay in machine words until they overflow.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Interval, forward_operators};

/// An exact rational number of any size.
///
/// As with integers, division by zero panics.
///
/// ```
/// use teamcheck::Rational;
///
/// assert_eq!(Rational::new(1, 10) + Rational::new(2, 10), "0.3".parse::<Rational>()?);
/// assert_eq!(Rational::new(3, 4).approx(), 0.75);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Always in lowest terms, and `Small` whenever it fits, so that equal numbers look alike.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// The numerator is never `i64::MIN`, and the denominator is positive.
    Small(i64, i64),
    Big(Arc<RBig>),
}
use Repr::{Big, Small};

const LEAST_SMALL: i64 = i64::MIN + 1;

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(Small(0, 1));
    /// The number 1.
    pub const ONE: Self = Self(Small(1, 1));

    /// The fraction `numerator / denominator`.
    ///
    /// # Panics
    /// If the denominator is 0.
    #[inline]
    pub fn new(numerator: i64, denominator: i64) -> Self {
        assert!(denominator != 0, "division by zero");
        if denominator == 1 {
            return Self::reduced(numerator.into(), 1);
        }
        let common = gcd(numerator.unsigned_abs(), denominator.unsigned_abs());
        let sign = i128::from(numerator.signum() * denominator.signum());
        Self::reduced(
            sign * i128::from(numerator.unsigned_abs() / common),
            (denominator.unsigned_abs() / common).into(),
        )
    }

    #[inline]
    fn reduced(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => Self(Small(numerator, denominator)),
            _ => Self::overflowed(numerator, denominator),
        }
    }

    #[cold]
    fn overflowed(numerator: i128, denominator: i128) -> Self {
        Self(Big(Arc::new(RBig::from_parts_signed(numerator.into(), denominator.into()))))
    }

    pub(super) fn from_big(number: RBig) -> Self {
        match (i64::try_from(number.numerator()), i64::try_from(number.denominator())) {
            (Ok(numerator), Ok(denominator)) if numerator != i64::MIN => Self(Small(numerator, denominator)),
            _ => Self(Big(Arc::new(number))),
        }
    }

    pub(super) fn to_big(&self) -> RBig {
        match &self.0 {
            Small(numerator, denominator) => RBig::from_parts((*numerator).into(), denominator.unsigned_abs().into()),
            Big(number) => RBig::clone(number),
        }
    }

    #[cold]
    fn through_big<T>(&self, other: &Self, operation: impl FnOnce(&RBig, &RBig) -> T) -> T {
        match (&self.0, &other.0) {
            (Big(left), Big(right)) => operation(left, right),
            (Big(left), _) => operation(left, &other.to_big()),
            (_, Big(right)) => operation(&self.to_big(), right),
            _ => operation(&self.to_big(), &other.to_big()),
        }
    }

    /// Numerator and denominator, if both fit a machine word.
    #[inline]
    pub(crate) fn small_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Small(numerator, denominator) => Some((numerator, denominator)),
            Big(_) => None,
        }
    }

    pub(super) fn parts(&self) -> (IBig, UBig) {
        self.to_big().into_parts()
    }

    pub(crate) fn denominator(&self) -> Self {
        Self::from_big(self.parts().1.into())
    }

    pub(crate) fn to_integer(&self) -> Option<i64> {
        self.small_parts().filter(|&(_, denominator)| denominator == 1).map(|(numerator, _)| numerator)
    }

    /// This number times `scale`, which must be a multiple of its denominator.
    #[inline]
    pub(crate) fn scaled(&self, scale: i64) -> Option<i64> {
        let (numerator, denominator) = self.small_parts()?;
        numerator.checked_mul(if denominator == 1 { scale } else { scale / denominator })
    }

    /// The numerators over a common denominator, if four of them can be added without overflow.
    pub(crate) fn over_one_denominator(numbers: &[&Self]) -> Option<Vec<i128>> {
        let wide = |number: &Self| match &number.0 {
            Small(top, bottom) => Some((i128::from(*top), i128::from(*bottom))),
            Big(big) => i128::try_from(big.numerator()).ok().zip(i128::try_from(big.denominator()).ok()),
        };
        let common = numbers.iter().try_fold(1i128, |common, number| match wide(number)?.1 {
            bottom if common % bottom == 0 => Some(common),
            bottom => common.checked_mul(bottom / dashu_base::Gcd::gcd(common as u128, bottom as u128) as i128),
        })?;
        let scaled =
            |(top, bottom): (i128, i128)| top.checked_mul(common / bottom).filter(|top| top.unsigned_abs() < 1 << 124);
        numbers.iter().map(|number| scaled(wide(number)?)).collect()
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, denominator) => *denominator == 1,
            Big(number) => number.is_int(),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    #[inline]
    pub(crate) fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    #[inline]
    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Small(numerator, _) => *numerator < 0,
            Big(number) => *number.numerator() < IBig::ZERO,
        }
    }

    pub(crate) fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Self {
        match &self.0 {
            Small(numerator, denominator) => numerator.div_euclid(*denominator).into(),
            Big(number) => Self::from_big(number.floor().into()),
        }
    }

    pub(crate) fn recip(&self) -> Self {
        assert!(!self.is_zero(), "division by zero");
        match &self.0 {
            Small(numerator, denominator) => Self(Small(denominator * numerator.signum(), numerator.abs())),
            Big(number) => Self::from_big(RBig::ONE / &**number),
        }
    }

    pub(crate) fn pow(&self, exponent: usize) -> Self {
        let small = self.small_parts().zip(u32::try_from(exponent).ok()).and_then(|((top, bottom), exponent)| {
            Some(Self::reduced(top.checked_pow(exponent)?.into(), bottom.checked_pow(exponent)?.into()))
        });
        small.unwrap_or_else(|| Self::from_big(self.to_big().pow(exponent as isize)))
    }

    /// The bits of the numerator and the denominator together.
    pub(crate) fn bits(&self) -> usize {
        match &self.0 {
            Small(top, bottom) => (128 - top.unsigned_abs().leading_zeros() - bottom.leading_zeros()) as usize,
            Big(number) => number.numerator().bit_len() + number.denominator().bit_len(),
        }
    }

    pub(super) fn words(&self) -> usize {
        self.bits().div_ceil(64)
    }

    /// A nearby float, for display and for heuristics.
    #[inline]
    pub fn approx(&self) -> f64 {
        match &self.0 {
            Small(numerator, 1) => *numerator as f64,
            Small(numerator, denominator) => *numerator as f64 / *denominator as f64,
            Big(number) => approx_big(number),
        }
    }

    #[inline]
    pub(crate) fn interval(&self) -> Interval {
        const EXACT_IN_A_FLOAT: u64 = 1 << 53;
        match self.0 {
            Small(numerator, 1) if numerator.unsigned_abs() <= EXACT_IN_A_FLOAT => Interval::point(numerator as f64),
            // Two conversions and a division round three times.
            _ => Interval::around(self.approx(), 4.0 * f64::EPSILON),
        }
    }
}

/// Rounds at most three times. Dividing two floats is far quicker than dividing two big integers.
fn approx_big(number: &RBig) -> f64 {
    const FITS_A_FLOAT: usize = 1000;
    if number.numerator().bit_len().max(number.denominator().bit_len()) > FITS_A_FLOAT {
        return number.to_f64().value();
    }
    number.numerator().to_f64().value() / number.denominator().to_f64().value()
}

#[inline]
fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 1 || b == 1 {
        return 1;
    }
    if a == 0 || b == 0 {
        return a | b;
    }
    let shift = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << shift
}

/// The least multiple of `start` that clears every denominator, if it fits a machine word.
pub(crate) fn common_denominator<'a>(start: i64, numbers: impl IntoIterator<Item = &'a Rational>) -> Option<i64> {
    numbers.into_iter().try_fold(start, |common, number| match number.small_parts()? {
        (_, 1) => Some(common),
        (_, next) if common % next == 0 => Some(common),
        (_, next) => common.checked_mul(next / gcd(common as u64, next as u64) as i64),
    })
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(c, 1)) if let Some(sum @ LEAST_SMALL..) = a.checked_add(c) => Rational(Small(sum, 1)),
            (&Small(a, b), &Small(c, d)) => add_fractions(a, b, c, d),
            _ => Rational::from_big(self.through_big(other, |a, b| a + b)),
        }
    }
}

fn add_fractions(a: i64, b: i64, c: i64, d: i64) -> Rational {
    if b == 1 || d == 1 {
        return Rational::reduced(a as i128 * d as i128 + c as i128 * b as i128, (b * d).into());
    }
    let shared = gcd(b as u64, d as u64) as i64;
    let top = a as i128 * (d / shared) as i128 + c as i128 * (b / shared) as i128;
    match i64::try_from(top) {
        Ok(top) => {
            let common = gcd(top.unsigned_abs(), shared as u64) as i64;
            Rational::reduced((top / common).into(), (b / shared) as i128 * (d / common) as i128)
        }
        Err(_) => Rational::from_big(RBig::from_parts_signed(top.into(), ((b / shared) as i128 * d as i128).into())),
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: Self) -> Rational {
        self.add(&other.neg())
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (&Small(a, 1), &Small(c, 1)) if let Some(product @ LEAST_SMALL..) = a.checked_mul(c) => {
                Rational(Small(product, 1))
            }
            (&Small(a, b), &Small(c, d)) => multiply_fractions(a, b, c, d),
            _ => Rational::from_big(self.through_big(other, |a, b| a * b)),
        }
    }
}

fn multiply_fractions(a: i64, b: i64, c: i64, d: i64) -> Rational {
    let (ad, cb) = (gcd(a.unsigned_abs(), d as u64) as i64, gcd(c.unsigned_abs(), b as u64) as i64);
    Rational::reduced((a / ad) as i128 * (c / cb) as i128, (b / cb) as i128 * (d / ad) as i128)
}

impl Div for &Rational {
    type Output = Rational;
    fn div(self, other: Self) -> Rational {
        self.mul(&other.recip())
    }
}

forward_operators!(Rational);

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Small(numerator, denominator) => Rational(Small(-numerator, *denominator)),
            Big(number) => Rational::from_big(-&**number),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (&Small(a, b), &Small(c, d)) => (a as i128 * d as i128).cmp(&(c as i128 * b as i128)),
            _ => match (self.interval(), other.interval()) {
                (own, theirs) if own.hi < theirs.lo => Ordering::Less,
                (own, theirs) if own.lo > theirs.hi => Ordering::Greater,
                _ => self.through_big(other, RBig::cmp),
            },
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::iter::Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        numbers.fold(Self::ZERO, |total, number| total + number)
    }
}

impl<'a> std::iter::Sum<&'a Self> for Rational {
    fn sum<I: Iterator<Item = &'a Self>>(numbers: I) -> Self {
        numbers.fold(Self::ZERO, |total, number| total + number)
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            #[inline]
            fn from(integer: $integer) -> Self {
                Self::reduced(integer as i128, 1)
            }
        }
    )*};
}
from_integers!(i32, i64, usize);

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(numerator, 1) => write!(f, "{numerator}"),
            Small(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Big(number) => write!(f, "{number}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// In order, with each key once and no number 0.
pub(crate) fn add_up_by_key<K: Ord>(mut entries: Vec<(K, Rational)>) -> Vec<(K, Rational)> {
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    entries.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 = &kept.1 + &next.1;
        }
        same
    });
    entries.retain(|(_, number)| !number.is_zero());
    entries
}
