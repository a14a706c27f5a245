//! One long move under total production: fixes the team of the replication scores and a rival, and lets an LP choose
//! the concave g that serves that team worst.
//!
//! On the sums that can occur, a concave g is a sum of caps min(x, b) with weights. Utilities and scores are linear in those.

use itertools::Itertools;

use crate::algorithm::{Cutoff, Score};
use crate::generate::{Atoms, Choices, ProductionKind, Space, fits, with_short_probabilities};
use crate::lp::propose_minimum;
use crate::model::{Distribution, Evaluator, Expectations, Instance, Production, Team, Transform, Utility};
use crate::number::{Precision, Rational};
use crate::optimum::best_of_size;

const MAX_CAPS: usize = 80;
/// By which a chosen score leads, so that rounding leaves it ahead.
const LEAD: f64 = 1e-6;
const DIGITS: i32 = 8;
/// Each further distribution multiplies the teams to try.
const FEW_KINDS: usize = 5;
const VALUES: std::ops::Range<f64> = 1e-15..1e15;

/// What the LP makes least.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    /// u(S) over u(O).
    Ratio,
    /// The least score in S, over u(O) - u(S ∩ O).
    LeastScore,
}

pub(super) fn against_replication(
    last: &Instance,
    next: &Instance,
    space: &Space,
    choices: &mut Choices,
) -> Option<Instance> {
    with_new_g(Aim::Ratio, last, next, space, choices)
}

pub(super) fn for_rival(last: &Instance, next: &Instance, space: &Space, choices: &mut Choices) -> Option<Instance> {
    with_new_g(Aim::LeastScore, last, next, space, choices)
}

/// `next`, or `last` after a leap, with a new g. The teams are those of `last`, which `next` differs from by one small move.
fn with_new_g(aim: Aim, last: &Instance, next: &Instance, space: &Space, choices: &mut Choices) -> Option<Instance> {
    let has_a_free_g = matches!(next.stochastic(), Some((Production::Total(_), _)))
        && space.productions.contains(&ProductionKind::Concave);
    (has_a_free_g && choices.one_in(2 * space.productions.len())).then_some(())?;
    let is_leap = choices.one_in(2);
    let base = if is_leap { last } else { next };
    let (k, (_, individuals)) = (base.cardinality()?, base.stochastic()?);
    let individuals = &mut individuals.to_vec();
    while is_leap && leap(individuals, k, space.atoms, choices).is_some() && choices.one_in(3) {}
    let (chosen, rival) = teams(if last.individuals() == individuals.len() { last } else { next }, k, choices)?;
    let plain_sum = Production::Total(Transform::Identity);
    let model = Expectations::new(&plain_sum, individuals, Precision::Machine);
    let sums = |members: Vec<usize>| {
        let outcomes = model.sums(members).ok()?;
        Some(outcomes.iter().map(|(sum, probability)| (sum.approx(), probability.approx())).collect_vec())
    };
    let first = if aim == Aim::Ratio { chosen.clone() } else { chosen.intersection(&rival) };
    // The two teams, and then k replicas of each class.
    let replicas = model.representatives().into_iter().map(|one| vec![one; k]);
    let totals: Vec<_> =
        [first.to_vec(), rival.to_vec()].into_iter().chain(replicas).map(sums).collect::<Option<_>>()?;
    let levels = totals.iter().flatten().map(|(sum, _)| *sum).filter(|sum| sum.is_normal());
    let mut caps = levels.sorted_by(f64::total_cmp).dedup_by(|a, b| *b < a * (1.0 + LEAD)).collect_vec();
    while caps.len() > MAX_CAPS {
        caps.remove(choices.below(caps.len() - 1));
    }
    let capped =
        |total: &[(f64, f64)], cap: f64| total.iter().map(|(sum, probability)| sum.min(cap) * probability).sum::<f64>();
    let mut columns = caps.iter().map(|&cap| totals.iter().map(|total| capped(total, cap)).collect_vec()).collect_vec();
    let classes = |is_chosen: bool| {
        let members = (0..individuals.len()).filter(|&i| chosen.contains(i) == is_chosen);
        members.map(|i| 2 + model.class_of()[i]).unique().collect_vec()
    };
    if aim == Aim::LeastScore {
        // Any chosen score bounds the least one.
        let least = *choices.pick(&classes(true));
        columns.iter_mut().for_each(|column| (column[0], column[1]) = (column[least], column[1] - column[0]));
    }
    let weights = least_for_chosen(&columns, classes(true).into_iter().cartesian_product(classes(false)))?;
    let production = Production::Total(sum_of_caps(&caps, &weights)?);
    Some(Instance { utility: Utility::Stochastic { production, individuals: individuals.clone() }, ..base.clone() })
}

/// A change that no fixed g would survive. With g free, a value counts only by how it stands to the other values: a
/// few times one of them, or out of its reach.
fn leap(individuals: &mut [Distribution], k: usize, shape: Atoms, choices: &mut Choices) -> Option<()> {
    let values = individuals.iter().flat_map(Distribution::values).filter(|value| value.is_positive()).collect_vec();
    let known = values.get(choices.below(values.len()))?.approx();
    let factor = match choices.below(3) {
        0 => *choices.pick(&[1e2, 1e4, 1e6]),
        _ => choices.within(1..=k) as f64,
    };
    let value = if choices.one_in(2) { known * factor } else { known / factor };
    let value = Rational::significant(Some(value).filter(|value| VALUES.contains(value))?, 6);
    let probability = match choices.below(4) {
        0 => Rational::ONE,
        1 => Rational::new(1, *choices.pick(&[1_000, 100_000])),
        _ => Rational::new(choices.within(1..=2 * k) as i64, 2 * k as i64),
    };
    let place = choices.below(individuals.len());
    let old = individuals[place].clone();
    let rest = if choices.one_in(2) { &Rational::ZERO } else { &old.atoms()[0].0 };
    let new = with_short_probabilities(vec![(rest.clone(), Rational::ONE - &probability), (value, probability)])?;
    fits(shape, &old, &new).then_some(())?;
    if choices.one_in(2) || individuals.iter().unique().count() >= FEW_KINDS {
        individuals.iter_mut().filter(|copy| **copy == old).for_each(|copy| *copy = new.clone());
    }
    individuals[place] = new;
    Some(())
}

fn teams(instance: &Instance, k: usize, choices: &mut Choices) -> Option<(Team, Team)> {
    let evaluator = Evaluator::new(instance, Precision::Machine);
    (k < evaluator.n).then_some(())?;
    let scores = Score::Replication.of_everyone(evaluator.model.as_ref()?, k, Precision::Machine).ok()?;
    let chosen = Cutoff::new(&evaluator, &scores, k).ok()?.lowest_index_team();
    let optimum = best_of_size(&evaluator, k).ok()?.team;
    if optimum != chosen && !choices.one_in(8) {
        return Some((chosen, optimum));
    }
    let mut everyone = (0..evaluator.n).collect_vec();
    choices.shuffle(&mut everyone);
    Some((chosen, everyone.into_iter().take(k).collect()))
}

/// A column has one cap's worth to the chosen team, to the rival, and to each score. A pair is a higher and a lower score.
fn least_for_chosen(columns: &[Vec<f64>], pairs: impl Iterator<Item = (usize, usize)>) -> Option<Vec<f64>> {
    let scales = columns.iter().map(|column| column.iter().copied().fold(0.0, f64::max)).collect_vec();
    let row = |factor: &dyn Fn(&[f64]) -> f64| {
        columns.iter().zip(&scales).map(|(column, scale)| factor(column) / scale).collect_vec()
    };
    let leads = pairs.filter(|(higher, lower)| higher != lower);
    let leads = leads.map(|(higher, lower)| (row(&|column| column[higher] - column[lower] * (1.0 + LEAD)), 0.0));
    let weights = propose_minimum(&row(&|column| column[0]), leads.chain([(row(&|column| column[1]), 1.0)]))?;
    Some(
        weights
            .into_iter()
            .zip(&scales)
            .map(|(weight, scale)| if weight > 1e-9 { weight / scale } else { 0.0 })
            .collect(),
    )
}

fn sum_of_caps(caps: &[f64], weights: &[f64]) -> Option<Transform> {
    let (mut x, mut y) = (Rational::ZERO, Rational::ZERO);
    let mut points = vec![(x.clone(), y.clone())];
    for place in (0..caps.len()).filter(|&place| weights[place] > 0.0) {
        // Rounding the slopes, and not the heights, keeps g concave.
        let slope = Rational::significant(weights[place..].iter().rev().sum(), DIGITS);
        let end = Some(Rational::significant(caps[place], DIGITS)).filter(|end| *end > x)?;
        (y, x) = (y + slope * (&end - x), end);
        points.push((x.clone(), y.clone()));
    }
    (points.len() > 1).then_some(Transform::PiecewiseLinear(points))
}
