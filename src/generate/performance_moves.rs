//! Small changes to the performances of a stochastic model.

use itertools::Itertools;

use super::nudge::Nudge;
use super::{Atoms, Choices, listed};
use crate::algorithm::Score;
use crate::model::{Distribution, Expectations, Production};
use crate::number::{Precision, Rational};

/// Rarer outcomes make numbers longer and ratios hardly lower.
const LEAST_PROBABILITY: f64 = 1e-7;
/// The least gap between two scores, as a share of them. Intervals can still tell them apart.
const LEAST_HAIR: f64 = 2e-7;
/// In a larger instance, each further distribution multiplies the teams to try.
const FEW_INDIVIDUALS: usize = 6;
const FEW_KINDS: usize = 4;

pub(super) fn change(
    production: &Production,
    individuals: &mut [Distribution],
    k: Option<usize>,
    shape: Atoms,
    choices: &mut Choices,
) -> Option<()> {
    if choices.one_in(16) {
        let nudge = Nudge::draw(choices);
        individuals.iter_mut().for_each(|individual| *individual = individual.map_values(|value| nudge.apply(value)));
        return Some(());
    }
    // Elsewhere, scaling all values does the same.
    let has_transform = matches!(
        production,
        Production::Total(_) | Production::Success(_) | Production::Layered(_) | Production::Own(_)
    );
    if let Some(k) = k.filter(|_| has_transform && choices.one_in(8)) {
        Scale { production, k }.shift_all(individuals, choices);
        return Some(());
    }
    let place = choices.below(individuals.len());
    let old = individuals[place].clone();
    let mut new = match production.own() {
        Some(f) => with_short_probabilities(listed::reshape(&old, &f.table().performances, choices)?)?,
        None => reshape(&old, choices)?,
    };
    let kinds = individuals.iter().unique().cloned().collect_vec();
    let splits = choices.one_in(4) && (individuals.len() <= FEW_INDIVIDUALS || kinds.len() < FEW_KINDS);
    if let Some(k) = k.filter(|_| choices.one_in(3) == splits) {
        let scale = Scale { production, k };
        let (score, target) = match choices.one_in(3) {
            true => {
                let (score, side) = (choices.pick(&Score::STANDARD), *choices.pick(&[1.0, -1.0]));
                (
                    score,
                    scale.ln_score(score, choices.pick(&kinds))? + side * libm::exp10(-3.0 - 2.0 * choices.uniform()),
                )
            }
            false => scale.nearest_tie(&old, &kinds, choices)?,
        };
        new = scale.to_score(&new, score, target)?;
    }
    fits(shape, &old, &new).then_some(())?;
    if !splits {
        individuals.iter_mut().filter(|copy| **copy == old).for_each(|copy| *copy = new.clone());
    }
    individuals[place] = new;
    Some(())
}

pub(crate) fn fits(shape: Atoms, old: &Distribution, new: &Distribution) -> bool {
    match shape {
        Atoms::Bernoulli => new.is_bernoulli(),
        Atoms::UpTo(most) => new.atoms().len() <= old.atoms().len().max(most),
    }
}

fn reshape(old: &Distribution, choices: &mut Choices) -> Option<Distribution> {
    let (mut atoms, nudge) = (old.atoms().to_vec(), Nudge::draw(choices));
    let (one, top) = (choices.below(atoms.len()), atoms.len() - 1);
    match choices.below(16) {
        0..=2 => return Some(old.map_values(|value| nudge.apply(value))),
        3 | 4 => atoms[one].0 = nudge.apply(&atoms[one].0),
        5..=7 => atoms[one].1 = nudge.apply(&atoms[one].1),
        // A longer or a shorter shot with the same mean.
        8..=11 if top > 0 => {
            let probability = nudge.apply(&atoms[top].1);
            atoms[0].1 = &atoms[0].1 + &atoms[top].1 - &probability;
            atoms[top] = (nudge.inverse().apply(&atoms[top].0), probability);
        }
        8..=11 => {
            let odds = Rational::from(*choices.pick(&[2, 4, 10, 100, 1000, 100_000]));
            return Some(Distribution::bernoulli(&atoms[0].0 * &odds, odds.recip()));
        }
        12 => return Some(Distribution::certain(Rational::significant(old.mean(Precision::Machine).approx(), 4))),
        13 => atoms[0].0 = Rational::ZERO,
        14 => drop(atoms.remove(one)),
        _ => atoms.push((nudge.apply(&atoms[top].0), Rational::significant(libm::exp10(-2.0 * choices.uniform()), 2))),
    }
    with_short_probabilities(atoms)
}

/// The probability of the least value makes up the difference.
fn with_best_chance(old: &Distribution, nudge: Nudge) -> Option<Distribution> {
    let mut atoms = old.atoms().to_vec();
    let [(_, least), .., (_, best)] = &mut atoms[..] else { return None };
    let probability = nudge.apply(best);
    (*least, *best) = (&*least + &*best - &probability, probability);
    (least.is_positive() && best.approx() >= LEAST_PROBABILITY).then(|| Distribution::from_weights(atoms))
}

/// Normalises the weights, and leaves what rounding takes or gives to the likeliest value.
pub(crate) fn with_short_probabilities(mut atoms: Vec<(Rational, Rational)>) -> Option<Distribution> {
    let total: f64 = atoms.iter().map(|(_, weight)| weight.approx().max(0.0)).sum();
    atoms.sort_by(|a, b| b.1.cmp(&a.1));
    let (likeliest, others) = atoms.split_first_mut()?;
    for (_, weight) in others.iter_mut() {
        *weight = Rational::significant(weight.approx() / total, 5);
        (weight.is_zero() || weight.approx() >= LEAST_PROBABILITY).then_some(())?;
    }
    likeliest.1 = Rational::ONE - others.iter().map(|(_, probability)| probability).sum::<Rational>();
    Some(Distribution::from_weights(atoms))
}

/// What scores depend on beside the performance.
#[derive(Clone, Copy)]
struct Scale<'a> {
    production: &'a Production,
    k: usize,
}

impl Scale<'_> {
    fn ln_score(self, score: &Score, one: &Distribution) -> Option<f64> {
        let model = Expectations::new(self.production, std::slice::from_ref(one), Precision::Machine);
        Some(libm::log(score.of_everyone(&model, self.k, Precision::Machine).ok()?[0].approx()))
    }

    /// The score in which this performance comes nearest to another, and a logarithm of it that is on the same side
    /// and no further. A worst case has such ties, and a move that ignores them lets the better team win.
    fn nearest_tie(
        self,
        one: &Distribution,
        kinds: &[Distribution],
        choices: &mut Choices,
    ) -> Option<(&'static Score, f64)> {
        static SCORES: [Score; 3] = Score::STANDARD;
        let mut gaps = Vec::new();
        // Scores can coincide, as they do on sure things, so each is at times left out.
        for score in SCORES.iter().filter(|_| !choices.one_in(4)) {
            let own = self.ln_score(score, one)?;
            let rivals = kinds.iter().filter(|other| *other != one).filter_map(|other| self.ln_score(score, other));
            gaps.extend(rivals.map(|rival| (score, rival, own - rival)).filter(|(.., gap)| gap.is_finite()));
        }
        let (score, rival, gap) = gaps.into_iter().min_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))?;
        Some((score, rival + (gap.abs() * libm::exp10(-2.0 * choices.uniform())).max(LEAST_HAIR).copysign(gap)))
    }

    /// Multiplies every score that can change by one factor, so that near ties stay so.
    fn shift_all(self, individuals: &mut [Distribution], choices: &mut Choices) {
        let (score, shift) = (choices.pick(&Score::STANDARD), libm::log(Nudge::draw(choices).factor));
        let shifted = |one: &Distribution| self.to_score(one, score, self.ln_score(score, one)? + shift);
        let kinds: Vec<_> = individuals.iter().unique().filter_map(|one| Some((one.clone(), shifted(one)?))).collect();
        for individual in individuals {
            if let Some((_, new)) = kinds.iter().find(|(old, _)| old == individual) {
                *individual = new.clone();
            }
        }
    }

    /// Brings the logarithm of a score on target by the values, or by the best one's probability where production is flat.
    fn to_score(self, one: &Distribution, score: &Score, target: f64) -> Option<Distribution> {
        // A table has no values between its own.
        let scaled = |nudge: Nudge| self.production.own().is_none().then(|| one.map_values(|value| nudge.apply(value)));
        self.secant(one, score, target, scaled)
            .or_else(|| self.secant(one, score, target, |nudge| with_best_chance(one, nudge)))
    }

    fn secant(
        self,
        one: &Distribution,
        score: &Score,
        target: f64,
        nudged: impl Fn(Nudge) -> Option<Distribution>,
    ) -> Option<Distribution> {
        let (mut ln_factor, mut miss, mut slope) = (0.0, self.ln_score(score, one)? - target, 1.0);
        for _ in 0..6 {
            let step = Some(-miss / slope).filter(|step| step.abs() < 20.0)?;
            ln_factor += step;
            let scaled = nudged(Nudge { factor: libm::exp(ln_factor), digits: 8 })?;
            let new_miss = self.ln_score(score, &scaled)? - target;
            if new_miss.abs() < LEAST_HAIR / 2.0 {
                return Some(scaled);
            }
            (slope, miss) = ((new_miss - miss) / step, new_miss);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Transform;

    #[test]
    fn a_value_at_the_cap_reaches_its_score_by_its_chance() {
        let scale = Scale { production: &Production::Total(Transform::Cap(Rational::ONE)), k: 2 };
        let coin = Distribution::bernoulli(Rational::ONE, Rational::new(1, 2));
        // 1 - (1 - p)^2 = 0.96, which no value can give at p = 1/2.
        let moved = scale.to_score(&coin, &Score::Replication, libm::log(0.96)).unwrap();
        let (value, probability) = moved.atoms().last().unwrap();
        assert!(*value == Rational::ONE && (probability.approx() - 0.8).abs() < 1e-6, "{moved:?}");
    }
}
