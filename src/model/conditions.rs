//! The paper's conditions (S), (M) and (B), each as a list of inequalities that name their sets or points.

use itertools::Itertools;

use super::limit::MAX_TEAMS;
use super::{Expectations, TooLarge, braces};
use crate::number::{Precision, Rational, Real};

/// Receives `greater ≥ lesser`, and a description of where.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&Real, &Real, &dyn Fn() -> String);

/// (M) and (B) are tried on at most this many of the model's values, evenly spread.
const MAX_POINTS: usize = 7;

/// Every multiset of these individuals with this many members.
pub(crate) fn multisets(individuals: &[usize], size: usize) -> Result<impl Iterator<Item = Vec<usize>>, TooLarge> {
    let count: f64 = (1..individuals.len()).map(|i| (size + i) as f64 / i as f64).product();
    if count * (size as f64 / 16.0).max(1.0) > MAX_TEAMS as f64 {
        let work = format!(
            "{} distinct individuals form {:.3e} or more multisets of size {size}",
            individuals.len(),
            count.min(f64::MAX)
        );
        let limit = format!("{MAX_TEAMS} multisets, and {} members in all", 16 * MAX_TEAMS);
        return Err(TooLarge::new(work, limit, "use fewer distinct individuals or a smaller k"));
    }
    Ok(individuals.iter().copied().combinations_with_replacement(size))
}

/// (S) on every multiset of up to `largest` members.
pub(crate) fn submodular(model: &Expectations, largest: usize, sink: Sink) -> Result<(), TooLarge> {
    let individuals = model.representatives();
    drop(multisets(&individuals, largest)?);
    for size in 0..largest {
        for team in multisets(&individuals, size)? {
            let u = |more: &[usize]| model.utility(team.iter().chain(more).copied());
            let base = u(&[])?;
            for (position, &i) in individuals.iter().enumerate() {
                let with_i = u(&[i])?;
                sink(&with_i, &base, &|| format!("(S): u(S + {i}) against u(S), for S = {}", braces(&team)));
                for &j in individuals[position..].iter().filter(|_| size + 2 <= largest) {
                    sink(&(&with_i + u(&[j])?), &(u(&[i, j])? + &base), &|| {
                        format!(
                            "(S): u(S + {i}) + u(S + {j}) against u(S + {i} + {j}) + u(S), for S = {}",
                            braces(&team)
                        )
                    });
                }
            }
        }
    }
    Ok(())
}

fn points<'a>(model: &Expectations<'a>) -> Vec<&'a Rational> {
    let values = model.representatives().into_iter().flat_map(|individual| model.distribution(individual).values());
    let values: Vec<&Rational> = values.sorted().dedup().collect();
    match values.len() {
        ..=MAX_POINTS => values,
        count => (0..MAX_POINTS).map(|i| values[i * (count - 1) / (MAX_POINTS - 1)]).collect(),
    }
}

/// (M) at 0 and the model's own values: f(x, y) - f(x) does not rise with x.
pub(crate) fn marginals_fall(model: &Expectations, precision: Precision, sink: Sink) {
    let (f, zero) = (model.production(), Rational::ZERO);
    let points: Vec<&Rational> = std::iter::once(&zero).chain(points(model)).dedup().collect();
    for &y in &points {
        let gain = |x: &Rational| f.apply(&[precision.lift(x), precision.lift(y)]) - f.apply(&[precision.lift(x)]);
        for ((low, at_low), (high, at_high)) in points.iter().map(|&x| (x, gain(x))).tuple_windows() {
            sink(&at_low, &at_high, &|| format!("(M): f(x, y) - f(x) at x = {low} against x = {high}, for y = {y}"));
        }
    }
}

/// Every vector of 1 to `longest` of the model's own values, up to order.
pub(crate) fn short_vectors<'a>(model: &Expectations<'a>, longest: usize) -> Vec<Vec<&'a Rational>> {
    (1..=longest).flat_map(|length| points(model).into_iter().combinations_with_replacement(length)).collect()
}

/// (B) on each of these vectors with one more of the model's values. False if some f⁻¹ could not be settled.
pub(crate) fn bundling(model: &Expectations, heads: &[Vec<&Rational>], precision: Precision, sink: Sink) -> bool {
    let (f, points) = (model.production(), points(model));
    for head in heads {
        let inputs: Vec<Real> = head.iter().map(|x| precision.lift(x)).collect();
        let Some(bundle) = f.inverse(&f.apply(&inputs)) else { return false };
        for &last in &points {
            let whole = f.apply(&[&inputs[..], &[precision.lift(last)]].concat());
            sink(&whole, &f.apply(&[bundle.clone(), precision.lift(last)]), &|| {
                format!(
                    "(B): f with all inputs but the last bundled, and f(x), for x = ({}, {last})",
                    head.iter().join(", ")
                )
            });
        }
    }
    true
}
