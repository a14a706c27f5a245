//! The paper's g: a non-negative, non-decreasing function of one non-negative number.

use itertools::Itertools;

use crate::number::{Interval, Precision, Rational, Real};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Transform {
    Identity,
    Power(Rational),
    Cap(Rational),
    Threshold(Rational),
    /// Starts at x = 0; x rises, y never falls, and it is flat after the last point.
    PiecewiseLinear(Vec<(Rational, Rational)>),
}

/// The slope of each segment between points whose x rises.
pub(super) fn slopes(points: &[(Rational, Rational)]) -> impl Iterator<Item = Rational> + Clone + '_ {
    points.iter().tuple_windows().map(|((x0, y0), (x1, y1))| (y1 - y0) / (x1 - x0))
}

/// A piecewise-linear function: its value at 0, and each segment's start, end and slope.
pub(super) struct Pieces(Real, Vec<[Real; 3]>);

impl Pieces {
    pub(super) fn new(points: &[(Rational, Rational)], precision: Precision) -> Self {
        let segments = points.iter().tuple_windows().zip(slopes(points));
        let lifted =
            segments.map(|(((from, _), (to, _)), slope)| [from, to, &slope].map(|number| precision.lift(number)));
        Self(points[0].1.clone().into(), lifted.collect())
    }

    pub(super) fn at(&self, x: &Real) -> Real {
        self.1.iter().map(|[from, to, slope]| (x.min(to) - from).max(&Real::ZERO) * slope).sum::<Real>() + &self.0
    }

    /// The same in machine precision, at a fraction of the cost.
    pub(super) fn enclose(&self, x: Interval) -> Interval {
        let segments = self.1.iter().map(|segment| segment.each_ref().map(Real::interval));
        segments.take_while(|[from, ..]| from.lo < x.hi).fold(self.0.interval(), |sum, [from, to, slope]| {
            sum + (x.min(to) - from).max(Interval::point(0.0)) * slope
        })
    }
}

impl Transform {
    pub(crate) fn square_root() -> Self {
        Self::Power(Rational::new(1, 2))
    }

    pub(crate) fn apply(&self, x: &Real) -> Real {
        match self {
            Self::Identity => x.clone(),
            Self::Power(exponent) => x.pow(exponent),
            Self::Cap(at) => x.min(&at.clone().into()),
            Self::Threshold(at) => match x.at_least(&at.clone().into()) {
                Some(reached) => usize::from(reached).into(),
                None => Interval { lo: 0.0, hi: 1.0 }.into(),
            },
            Self::PiecewiseLinear(points) => Pieces::new(points, Precision::Exact).at(x),
        }
    }

    /// Stands for max {x : g(x) ≤ level}. Where that set has no maximum, g is constant on its upper end, and a point
    /// with that value is given. `None` if the set is empty or a comparison is not certain.
    pub(crate) fn inverse(&self, level: &Real) -> Option<Real> {
        match self {
            Self::Identity => Some(level.clone()),
            Self::Power(exponent) => Some(level.pow(&exponent.recip())),
            Self::Cap(at) => Some(level.min(&at.clone().into())),
            Self::Threshold(at) if level.at_least(&Real::ONE)? => Some(at.clone().into()),
            Self::Threshold(at) => at.is_positive().then_some(Real::ZERO),
            Self::PiecewiseLinear(points) => {
                level.at_least(&points[0].1.clone().into())?.then_some(())?;
                for (((x0, y0), (_, y1)), slope) in points.iter().tuple_windows().zip(slopes(points)) {
                    if !level.at_least(&y1.clone().into())? {
                        return Some(Real::from(x0.clone()) + (level - Real::from(y0.clone())) / Real::from(slope));
                    }
                }
                points.last().map(|(x, _)| x.clone().into())
            }
        }
    }

    /// `None` where g has no bound.
    pub(super) fn maximum(&self) -> Option<Rational> {
        match self {
            Self::Identity | Self::Power(_) => None,
            Self::Cap(at) => Some(at.clone()),
            Self::Threshold(_) => Some(Rational::ONE),
            Self::PiecewiseLinear(points) => points.last().map(|(_, y)| y.clone()),
        }
    }

    pub(crate) fn is_concave(&self) -> bool {
        match self {
            Self::Identity | Self::Cap(_) => true,
            Self::Power(exponent) => *exponent <= Rational::ONE,
            Self::Threshold(at) => at.is_zero(),
            Self::PiecewiseLinear(points) => slopes(points).tuple_windows().all(|(a, b)| a >= b),
        }
    }

    pub(crate) fn keeps_rationals(&self) -> bool {
        !matches!(self, Self::Power(exponent) if !exponent.is_integer())
    }
}
