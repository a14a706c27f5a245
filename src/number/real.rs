//! Real numbers whose comparisons are either certain or declined.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_ratio::RBig;

use super::symbolic::{MAX_POWER_BITS, Polynomial, interval_power};
use super::{Interval, Rational, forward_operators};

/// Irrational numbers that still overlap at this precision are not told apart.
pub(crate) const MAX_BITS: usize = 2048;

/// How a computation holds its numbers. This decides its speed and how much it can settle, never its truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    /// Outward-rounded `f64` intervals.
    Machine,
    /// Rationals and symbolic irrationals.
    Exact,
}

impl Precision {
    #[inline]
    pub(crate) fn lift(self, number: &Rational) -> Real {
        match self {
            Self::Machine => number.interval().into(),
            Self::Exact => number.clone().into(),
        }
    }

    #[inline]
    pub(crate) fn e(self) -> Real {
        match self {
            Self::Machine => Interval { lo: std::f64::consts::E.next_down(), hi: std::f64::consts::E.next_up() }.into(),
            Self::Exact => Real::ONE.exp(),
        }
    }

    #[inline]
    pub(crate) fn relax(self, number: &Real) -> Real {
        match self {
            Self::Machine => number.interval().into(),
            Self::Exact => number.clone(),
        }
    }
}

/// A real number: an exact rational, an exact irrational, or an enclosure, which is an interval that certainly contains
/// it.
///
/// An undefined result, such as a quotient by zero, is an enclosure of everything: no comparison with it is decided.
///
/// ```
/// use std::cmp::Ordering;
/// use teamcheck::{Rational, Real};
///
/// let (one, two) = (Real::from(1), Real::from(2));
/// let root = two.pow(&Rational::new(1, 2));
/// let (low, high) = root.enclosure();
/// assert!(root.as_rational().is_none() && 1.414 < low && high < 1.415);
/// assert_eq!(two.ln().compare(&one), Some(Ordering::Less));
/// assert_eq!((one.exp().min(&two).approx(), one.max(&two).approx()), (2.0, 2.0));
/// ```
#[derive(Clone, Debug)]
pub struct Real(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Ratio(Rational),
    Symbol(Polynomial),
    Range(Interval),
}
use Repr::{Range, Ratio, Symbol};

impl Real {
    pub(crate) const ZERO: Self = Self(Ratio(Rational::ZERO));
    pub(crate) const ONE: Self = Self(Ratio(Rational::ONE));
    const UNDEFINED: Self = Self(Range(Interval::EVERYTHING));

    pub(crate) fn fraction(numerator: usize, denominator: usize) -> Self {
        Rational::new(numerator as i64, denominator as i64).into()
    }

    fn symbol(polynomial: Polynomial) -> Self {
        polynomial.as_rational().map_or(Self(Symbol(polynomial)), Self::from)
    }

    fn polynomial(&self) -> Option<Polynomial> {
        match &self.0 {
            Ratio(number) => Some(Polynomial::constant(number)),
            Symbol(polynomial) => Some(polynomial.clone()),
            Range(_) => None,
        }
    }

    /// The number itself, if it is known to be rational.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        match &self.0 {
            Ratio(number) => Some(number),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn interval(&self) -> Interval {
        match &self.0 {
            Range(interval) => *interval,
            Ratio(number) => number.interval(),
            Symbol(polynomial) => polynomial.interval(),
        }
    }

    /// The number itself, or its enclosure if its exact form takes more than this many machine words.
    #[inline]
    pub(crate) fn no_longer_than(self, words: usize) -> Self {
        let length = match &self.0 {
            Range(_) => 0,
            Ratio(number) => number.words(),
            Symbol(polynomial) => polynomial.length(),
        };
        if length > words { self.interval().into() } else { self }
    }

    /// Floats below and above the number.
    pub fn enclosure(&self) -> (f64, f64) {
        let rough = self.interval();
        let Symbol(polynomial) = &self.0 else { return (rough.lo, rough.hi) };
        // Where large terms cancel, more bits are needed.
        let mut best = rough;
        for bounds in [128, 512, MAX_BITS].into_iter().filter_map(|bits| polynomial.bounds(bits)) {
            best = Interval {
                lo: best.lo.max(bounds.lo.to_f64().value().next_down()),
                hi: best.hi.min(bounds.hi.to_f64().value().next_up()),
            };
            if best.is_narrow() {
                break;
            }
        }
        (best.lo, best.hi)
    }

    /// A nearby float, for display and for heuristics.
    #[inline]
    pub fn approx(&self) -> f64 {
        if !matches!(self.0, Symbol(_)) || self.interval().is_narrow() {
            return self.rough();
        }
        let (lo, hi) = self.enclosure();
        Interval { lo, hi }.midpoint()
    }

    /// The same from floats alone, so it may be far off where large terms cancel.
    #[inline]
    pub(crate) fn rough(&self) -> f64 {
        self.as_rational().map_or_else(|| self.interval().midpoint(), Rational::approx)
    }

    /// The multiple of 10^-6 at or below the number, and the next. `None` if it is beyond ±10^9, or that is not certain.
    pub(crate) fn millionths(&self) -> Option<[Rational; 2]> {
        let near = Some(self.approx()).filter(|near| near.abs() < 1e9)? * 1e6;
        let mut pairs =
            (-1..=1).map(|shift| [0, 1].map(|step| Rational::new(near.floor() as i64 + shift + step, 1_000_000)));
        pairs.find(|ends| {
            ends.clone().map(|end| self.compare(&end.into()).map(Ordering::is_ge)) == [Some(true), Some(false)]
        })
    }

    /// The order of two numbers, or `None` where they can be neither told apart nor shown equal.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        if let (Ratio(a), Ratio(b)) = (&self.0, &other.0) {
            return Some(a.cmp(b));
        }
        let (a, b) = (self.interval(), other.interval());
        if a.hi < b.lo {
            Some(Ordering::Less)
        } else if a.lo > b.hi {
            Some(Ordering::Greater)
        } else if a.lo == a.hi && a == b {
            Some(Ordering::Equal)
        } else {
            self.compare_closely(other)
        }
    }

    fn compare_closely(&self, other: &Self) -> Option<Ordering> {
        match (self - other).0 {
            Range(_) => None,
            Ratio(difference) => Some(difference.cmp(&Rational::ZERO)),
            Symbol(difference) => [128, 512, MAX_BITS].into_iter().find_map(|bits| {
                let bounds = difference.bounds(bits)?;
                let sign = bounds.lo.cmp(&RBig::ZERO);
                (sign == bounds.hi.cmp(&RBig::ZERO)).then_some(sign)
            }),
        }
    }

    /// Whether `self ≥ other`, if that is certain either way.
    #[inline]
    pub(crate) fn at_least(&self, other: &Self) -> Option<bool> {
        match self.compare(other) {
            Some(order) => Some(order.is_ge()),
            None => (self.interval().lo >= other.interval().hi).then_some(true),
        }
    }

    /// Whether the number is certainly 0.
    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        match &self.0 {
            Ratio(number) => number.is_zero(),
            Range(interval) => interval.lo == 0.0 && interval.hi == 0.0,
            Symbol(_) => false,
        }
    }

    /// An order on forms, not on values. Numbers of equal form may stand for each other.
    pub(crate) fn cmp_form(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Ratio(a), Ratio(b)) => a.cmp(b),
            (Symbol(a), Symbol(b)) => a.cmp(b),
            (Range(a), Range(b)) => a.lo.total_cmp(&b.lo).then(a.hi.total_cmp(&b.hi)),
            (Ratio(_), _) | (_, Range(_)) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// The greater of two numbers.
    pub fn max(&self, other: &Self) -> Self {
        match self.compare(other) {
            Some(Ordering::Less) => other.clone(),
            Some(_) => self.clone(),
            None => self.interval().max(other.interval()).into(),
        }
    }

    /// The lesser of two numbers.
    pub fn min(&self, other: &Self) -> Self {
        -&(-self).max(&-other)
    }

    /// A power. 0^0 is 1; a negative base needs an integer exponent.
    pub fn pow(&self, exponent: &Rational) -> Self {
        if exponent.is_zero() {
            return Self::ONE;
        }
        if *exponent == Rational::ONE || (self.is_zero() && exponent.is_positive()) {
            return self.clone();
        }
        if self.is_zero() || (!exponent.is_integer() && self.at_least(&Self::ZERO) == Some(false)) {
            return Self::UNDEFINED;
        }
        if let (Ratio(base), Some(power)) = (&self.0, exponent.to_integer())
            && base.bits() as f64 * (power.unsigned_abs() as f64) < MAX_POWER_BITS
        {
            let magnitude = base.pow(power.unsigned_abs() as usize);
            return if power < 0 { magnitude.recip() } else { magnitude }.into();
        }
        match self.polynomial() {
            Some(base) => Self::symbol(base.pow(exponent)),
            None => interval_power(self.interval(), exponent).into(),
        }
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        if Self::ZERO.at_least(self) == Some(true) {
            return Self::UNDEFINED;
        }
        self.polynomial().map_or_else(|| self.interval().ln().into(), |argument| Self::symbol(argument.ln()))
    }

    /// e to this power.
    pub fn exp(&self) -> Self {
        self.polynomial().map_or_else(|| self.interval().exp().into(), |argument| Self::symbol(argument.exp()))
    }

    #[cold]
    fn combine_symbols(&self, other: &Self, combine: impl FnOnce(Polynomial, Polynomial) -> Polynomial) -> Self {
        self.polynomial().zip(other.polynomial()).map_or(Self::UNDEFINED, |(a, b)| Self::symbol(combine(a, b)))
    }
}

impl Add for &Real {
    type Output = Real;
    #[inline]
    fn add(self, other: Self) -> Real {
        match (&self.0, &other.0) {
            (Range(a), Range(b)) => (*a + *b).into(),
            (Ratio(a), Ratio(b)) => (a + b).into(),
            (Range(_), _) | (_, Range(_)) => (self.interval() + other.interval()).into(),
            _ => self.combine_symbols(other, |a, b| Polynomial::sum(&[a, b])),
        }
    }
}

impl Sub for &Real {
    type Output = Real;
    #[inline]
    fn sub(self, other: Self) -> Real {
        self.add(&other.neg())
    }
}

impl Mul for &Real {
    type Output = Real;
    #[inline]
    fn mul(self, other: Self) -> Real {
        match (&self.0, &other.0) {
            (Range(a), Range(b)) => (*a * *b).into(),
            (Ratio(a), Ratio(b)) => (a * b).into(),
            (Range(_), _) | (_, Range(_)) => (self.interval() * other.interval()).into(),
            (Symbol(symbol), Ratio(factor)) | (Ratio(factor), Symbol(symbol)) => Real::symbol(symbol.scale(factor)),
            _ => self.combine_symbols(other, |a, b| a.mul(&b)),
        }
    }
}

impl Div for &Real {
    type Output = Real;
    fn div(self, other: Self) -> Real {
        match (&self.0, &other.0) {
            (Range(_), _) | (_, Range(_)) => (self.interval() / other.interval()).into(),
            _ if other.compare(&Real::ZERO).is_none_or(Ordering::is_eq) => Real::UNDEFINED,
            (_, Ratio(divisor)) => self.mul(&Real::from(divisor.recip())),
            _ => self.combine_symbols(other, |a, b| match a.multiple_of(&b) {
                Some(ratio) => Polynomial::constant(&ratio),
                None => a.mul(&b.pow(&Rational::from(-1))),
            }),
        }
    }
}

forward_operators!(Real);

impl Neg for &Real {
    type Output = Real;
    #[inline]
    fn neg(self) -> Real {
        Real(match &self.0 {
            Range(interval) => Range(-*interval),
            Ratio(number) => Ratio(-number),
            Symbol(polynomial) => Symbol(polynomial.scale(&Rational::from(-1))),
        })
    }
}

impl std::iter::Sum for Real {
    /// Symbolic terms are sorted once, not at every addition.
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        let (mut total, mut symbols) = (Self::ZERO, Vec::new());
        for number in numbers {
            match number.0 {
                Symbol(polynomial) => symbols.push(polynomial),
                _ => total = total + number,
            }
        }
        if symbols.is_empty() { total } else { total + Self::symbol(Polynomial::sum(&symbols)) }
    }
}

impl<T: Into<Rational>> From<T> for Real {
    #[inline]
    fn from(number: T) -> Self {
        Self(Ratio(number.into()))
    }
}

impl From<Interval> for Real {
    #[inline]
    fn from(interval: Interval) -> Self {
        Self(Range(interval))
    }
}

impl fmt::Display for Real {
    /// A rational in full; any other number as `≈` and nine significant digits, or else by its enclosure.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(number) = self.as_rational() {
            return write!(f, "{number}");
        }
        let (lo, hi) = self.enclosure();
        if !(Interval { lo, hi }).is_narrow() {
            return write!(f, "between {lo:.3e} and {hi:.3e}");
        }
        let rounded: f64 = format!("{:.8e}", Interval { lo, hi }.midpoint()).parse().unwrap_or(f64::NAN);
        write!(f, "≈{rounded:?}")
    }
}
