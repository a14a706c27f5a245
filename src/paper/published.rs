//! The published guarantee of a built-in algorithm in a setting, for a plot. No verdict rests on it.

use crate::algorithm::{Parameter, Tuned};
use crate::kernel::Setting;
use crate::language::FunctionClass;
use crate::model::Constraint;
use crate::number::Rational;

/// `None` where none is known for this class, constraint and rivals.
pub(crate) fn published(Tuned { entry, parameter }: &Tuned, setting: &Setting) -> Option<f64> {
    let [curvature, ratio] =
        [&setting.curvature, &setting.dr_ratio].map(|share| share.as_ref().map_or(1.0, Rational::approx));
    let (n, k) = (setting.n as f64, setting.constraint.cardinality().map(|k| k as f64));
    let (classic, epsilon) = (1.0 - libm::exp(-1.0), parameter.as_ref().map_or(0.0, |own| own.value().approx()));
    let is_monotone = setting.class.is_monotone();
    Some(match entry.name {
        _ if setting.class == FunctionClass::Subadditive => return None,
        "greedy" if is_monotone && setting.against.is_some() => {
            1.0 - libm::exp(-ratio * k? / setting.against_at_most()? as f64)
        }
        _ if setting.against.is_some() => return None,
        "greedy" if is_monotone && setting.dr_ratio.is_some() => k.map(|_| 1.0 - libm::exp(-ratio))?,
        _ if setting.dr_ratio.is_some() => return None,
        "double-greedy" => 1.0 / 3.0,
        "random-set" => 0.25,
        "random-greedy-padded" if !is_monotone => 1.0 - classic,
        _ if !is_monotone => return None,
        "greedy" if matches!(setting.constraint, Constraint::Partition { .. }) => 1.0 / (1.0 + curvature),
        "greedy" | "lazy-greedy" if curvature == 0.0 => k.map(|_| 1.0)?,
        "greedy" | "lazy-greedy" => k.map(|_| -libm::expm1(-curvature) / curvature)?,
        "stochastic-greedy" if matches!(parameter, Some(Parameter::Sample(_))) => {
            classic - libm::exp(-epsilon * k? / n)
        }
        "random-greedy" | "random-greedy-padded" | "distorted-greedy" | "threshold-greedy" | "stochastic-greedy" => {
            classic - epsilon
        }
        "singletons" => 1.0 / k?,
        "reverse-greedy" => (k? / (n - 1.0)).min(1.0),
        "local-search" => k? / (2.0 * k? - 1.0),
        "density-or-single" => 0.427,
        "greedy-plus-max" | "sieve-streaming" | "welfare-greedy" => 0.5 - epsilon,
        "welfare-greedy-random" => 0.5096,
        _ => return None,
    })
    .map(|bound: f64| bound.max(0.0))
}
