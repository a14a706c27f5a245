//! Enclosures of any precision, for comparisons that `f64` intervals cannot settle.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Rational;

/// e^x takes about 1.44x bits to write down.
const MAX_EXP_ARGUMENT: i32 = 100_000;
const GUARD_BITS: usize = 32;

/// Rational ends that contain the true value.
#[derive(Clone, Debug)]
pub(super) struct Bounds {
    pub(super) lo: RBig,
    pub(super) hi: RBig,
}

impl Bounds {
    pub(super) fn point(x: RBig) -> Self {
        Self { lo: x.clone(), hi: x }
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        Self { lo: &self.lo + &other.lo, hi: &self.hi + &other.hi }
    }

    pub(super) fn mul(&self, other: &Self, bits: usize) -> Self {
        let mut corners = [&self.lo * &other.lo, &self.lo * &other.hi, &self.hi * &other.lo, &self.hi * &other.hi];
        corners.sort();
        Self { lo: round_down(&corners[0], bits), hi: -round_down(&-&corners[3], bits) }
    }

    fn neg(&self) -> Self {
        Self { lo: -&self.hi, hi: -&self.lo }
    }

    /// `None` where the argument is not certainly positive.
    pub(super) fn ln(&self, bits: usize) -> Option<Self> {
        (self.lo > RBig::ZERO).then(|| Self { lo: ln(&self.lo, bits).lo, hi: ln(&self.hi, bits).hi })
    }

    /// `None` where the result is too long to write down.
    pub(super) fn exp(&self, bits: usize) -> Option<Self> {
        let limit = RBig::from(MAX_EXP_ARGUMENT);
        (self.lo >= -&limit && self.hi <= limit)
            .then(|| Self { lo: exp(&self.lo, bits).lo, hi: exp(&self.hi, bits).hi })
    }

    pub(super) fn pow(&self, exponent: &Rational, bits: usize) -> Option<Self> {
        if *exponent == Rational::ONE {
            return Some(self.clone());
        }
        if self.hi < RBig::ZERO {
            let magnitude = self.neg().pow(exponent, bits)?;
            return Some(if exponent.to_integer()? % 2 == 0 { magnitude } else { magnitude.neg() });
        }
        self.ln(bits)?.mul(&Self::point(exponent.to_big()), bits).exp(bits)
    }
}

fn power_of_two(exponent: isize) -> RBig {
    let power = RBig::from(UBig::ONE << exponent.unsigned_abs());
    if exponent < 0 { RBig::ONE / power } else { power }
}

/// An e with 2^(e-1) < |x| < 2^(e+1).
fn binary_exponent(x: &RBig) -> isize {
    x.numerator().unsigned_abs().bit_len() as isize - x.denominator().bit_len() as isize
}

fn round_down(x: &RBig, bits: usize) -> RBig {
    let unit = power_of_two(binary_exponent(x) - bits as isize);
    RBig::from((x / &unit).floor()) * unit
}

/// `x` in units of 2^-scale, rounded down.
fn to_fixed(x: &RBig, scale: usize) -> UBig {
    (x.numerator().unsigned_abs() << scale) / x.denominator()
}

fn from_fixed(lo: UBig, hi: UBig, scale: usize) -> Bounds {
    let convert = |x: UBig| RBig::from_parts(IBig::from(x), UBig::ONE << scale);
    Bounds { lo: convert(lo), hi: convert(hi) }
}

/// ln m for 1 ≤ m ≤ 2, as 2·atanh z with z = (m-1)/(m+1) ≤ 1/3.
fn ln_of_mantissa(mantissa: &RBig, scale: usize) -> Bounds {
    let mut power = to_fixed(&((mantissa - RBig::ONE) / (mantissa + RBig::ONE)), scale);
    let square = power.sqr() >> scale;
    let (mut sum, mut terms) = (UBig::ZERO, 0usize);
    while !power.is_zero() {
        sum += &power / (2 * terms + 1);
        power = (power * &square) >> scale;
        terms += 1;
    }
    // Everything was rounded down: each term lost under 3 units, and so did the tail.
    from_fixed(&sum << 1, (sum + 3 * (terms + 1)) << 1, scale)
}

fn ln(x: &RBig, bits: usize) -> Bounds {
    let scale = bits + GUARD_BITS;
    let mut exponent = binary_exponent(x);
    if *x < power_of_two(exponent) {
        exponent -= 1;
    }
    let doublings = ln_of_mantissa(&RBig::from(2), scale).mul(&Bounds::point(exponent.into()), scale);
    ln_of_mantissa(&(x / power_of_two(exponent)), scale).add(&doublings)
}

/// Sums the Taylor series at x/2^h ≤ 1/2, and squares the result h times.
fn exp(x: &RBig, bits: usize) -> Bounds {
    if *x < RBig::ZERO {
        let inverse = exp(&-x, bits);
        return Bounds { lo: RBig::ONE / inverse.hi, hi: RBig::ONE / inverse.lo };
    }
    let halvings = (binary_exponent(x) + 2).max(0);
    let scale = bits + GUARD_BITS + halvings as usize;
    let argument = to_fixed(&(x / power_of_two(halvings)), scale);
    let (mut sum, mut term, mut terms) = (UBig::ZERO, UBig::ONE << scale, 0usize);
    while !term.is_zero() {
        sum += &term;
        terms += 1;
        term = ((term * &argument) >> scale) / terms;
    }
    // Everything was rounded down: each term lost under 4 units, and the tail under 8.
    let small = from_fixed(sum.clone(), sum + 4 * (terms + 2), scale);
    (0..halvings).fold(small, |root, _| root.mul(&root, scale))
}
