//! The paper's catalogue of production functions, the layered one, and one's own.

use super::{Condition, Layers, ProductionFunction, Transform};
use crate::number::{Interval, Rational, Real};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Production {
    BestShot,
    TopM(usize),
    Ces(Rational),
    Total(Transform),
    Success(Transform),
    Layered(Layers),
    Own(ProductionFunction),
}

impl Production {
    /// f at these performances. With none it is 0.
    pub(crate) fn apply(&self, inputs: &[Real]) -> Real {
        if inputs.is_empty() {
            return Real::ZERO;
        }
        match self {
            Self::BestShot => sum_of_largest(inputs, 1),
            Self::TopM(m) => sum_of_largest(inputs, *m),
            // A lone input is its own norm, whatever its form.
            Self::Ces(_) if inputs.iter().filter(|x| !x.is_zero()).count() <= 1 => inputs.iter().cloned().sum(),
            Self::Ces(p) => inputs.iter().map(|x| x.pow(p)).sum::<Real>().pow(&p.recip()),
            Self::Total(g) => g.apply(&inputs.iter().cloned().sum()),
            Self::Success(g) => Real::ONE - inputs.iter().fold(Real::ONE, |none, x| none * (Real::ONE - g.apply(x))),
            Self::Layered(layers) => layers.apply(inputs),
            // An enclosure names no entry of a table, so the case is tried again exactly.
            Self::Own(f) => {
                let exact: Option<Vec<&Rational>> = inputs.iter().map(Real::as_rational).collect();
                let value = exact.and_then(|exact| f.table().at(exact));
                value.map_or(Interval::EVERYTHING.into(), |value| value.clone().into())
            }
        }
    }

    /// The paper's f⁻¹, read as in [`Transform::inverse`].
    pub(crate) fn inverse(&self, level: &Real) -> Option<Real> {
        match self {
            Self::Total(g) | Self::Success(g) => g.inverse(level),
            Self::Layered(layers) => Some(layers.inverse(level)),
            Self::Own(_) => None,
            _ => Some(level.clone()),
        }
    }

    /// Whether some single input x has f(x) = `level`, for a level of at least f(0). `None` if that is not certain.
    pub(crate) fn reaches(&self, level: &Real) -> Option<bool> {
        match self {
            Self::Total(Transform::Threshold(_)) | Self::Success(Transform::Threshold(_)) => {
                Some(level.compare(&Real::ONE)?.is_eq())
            }
            Self::Success(_) if !Real::ONE.at_least(level)? => Some(false),
            Self::Total(g) | Self::Success(g) => g.maximum().map_or(Some(true), |top| Real::from(top).at_least(level)),
            Self::Own(_) => None,
            _ => Some(true),
        }
    }

    /// Whether single performances are known to jump over a value, or to stay below one that longer lists reach.
    pub(crate) fn skips_values(&self) -> bool {
        match self {
            Self::Total(Transform::Threshold(at)) | Self::Success(Transform::Threshold(at)) => at.is_positive(),
            Self::Success(g) => g.maximum().is_some_and(|top| top.is_positive() && top < Rational::ONE),
            _ => false,
        }
    }

    /// Whether its value at rational performances may be irrational.
    pub(crate) fn has_roots(&self) -> bool {
        match self {
            Self::Ces(p) => *p != Rational::ONE,
            Self::Total(g) | Self::Success(g) => !g.keeps_rationals(),
            _ => false,
        }
    }

    pub(crate) fn own(&self) -> Option<&ProductionFunction> {
        if let Self::Own(f) = self { Some(f) } else { None }
    }

    /// Whether it is known to be monotone on every team of up to this size. A table says nothing of longer lists.
    pub(crate) fn is_monotone_up_to(&self, size: usize) -> bool {
        self.own().is_none_or(|f| size <= f.table().longest && f.grows())
    }

    /// The same for monotone and submodular.
    pub(crate) fn is_diminishing_up_to(&self, size: usize) -> bool {
        self.is_diminishing() && self.is_monotone_up_to(size)
    }

    /// 1/p, if this is CES with p ≥ 1. Best-shot is p = ∞, and the plain sum is p = 1.
    pub(crate) fn reciprocal_of_p(&self) -> Option<Rational> {
        match self {
            Self::BestShot | Self::TopM(1) => Some(Rational::ZERO),
            Self::Ces(p) if *p >= Rational::ONE => Some(p.recip()),
            Self::Total(Transform::Identity) => Some(Rational::ONE),
            Self::Total(Transform::Power(exponent)) if *exponent == Rational::ONE => Some(Rational::ONE),
            _ => None,
        }
    }

    pub(crate) fn is_best_shot(&self) -> bool {
        matches!(self, Self::BestShot | Self::TopM(1))
    }

    /// Whether section 3's conditions for a submodular utility are met: g concave, and p ≥ 1. For a table, whether it has (S).
    pub(crate) fn is_diminishing(&self) -> bool {
        match self {
            Self::Ces(p) => *p >= Rational::ONE,
            Self::Total(g) => g.is_concave(),
            Self::Own(f) => f.breach(Condition::Submodular).is_none(),
            _ => true,
        }
    }

    /// Whether it adds up more than one, but not all, of the performances.
    pub(crate) fn is_proper_top_m(&self) -> bool {
        matches!(self, Self::TopM(m) if *m > 1)
    }
}

/// Sorts with `min` and `max`, which stay valid where two inputs cannot be told apart.
fn sum_of_largest(inputs: &[Real], m: usize) -> Real {
    let mut largest: Vec<Real> = Vec::new();
    for input in inputs {
        let mut carried = input.clone();
        for kept in &mut largest {
            (*kept, carried) = (kept.max(&carried), kept.min(&carried));
        }
        if largest.len() < m {
            largest.push(carried);
        }
    }
    largest.into_iter().sum()
}
