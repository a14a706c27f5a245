//! What steps 1 to 5 of the bound for the whole class share: one individual's replicas, added on top of a sure
//! performance v that is worth at least that individual's score. `docs/open-problem.md` has the notation.

use itertools::Itertools;

use super::common::Tested;
use crate::claims::{Halt, Note, Scoring};
use crate::model::{Distribution, Production, conditions, impossible_probability};
use crate::number::{Precision, Rational, Real};

pub(super) struct Replicas<'s, 'c, 'a> {
    scoring: &'s Scoring<'c, 'a>,
    individual: usize,
    v: Rational,
    /// f(v).
    pub(super) level: Real,
    /// y(x) = f(v, x) - f(v) at each of the individual's values, in rising order.
    pub(super) gains: Vec<Real>,
}

/// What k replicas may perform.
pub(super) struct Outcome {
    /// The places of their values, which never fall.
    pub(super) places: Vec<usize>,
    probability: Real,
    /// M, the greatest gain, and R, the sum of the others.
    pub(super) greatest: Real,
    pub(super) rest: Real,
}

pub(super) fn mean(outcomes: &[Outcome], of: impl Fn(&Outcome) -> Real) -> Real {
    outcomes.iter().map(|outcome| of(outcome) * &outcome.probability).sum()
}

/// A short number, and the same in every precision, at which f should just reach this score.
fn reaching(f: &Production, score: &Real) -> Option<Rational> {
    let score = Some(score.interval()).filter(|score| score.lo > 0.0 && score.hi.is_finite())?;
    if let Production::Own(own) = f {
        let reaches = |v: &&Rational| f.apply(&[(*v).clone().into()]).interval().hi >= score.lo;
        return own.table().performances.iter().find(reaches).cloned();
    }
    let v = f.inverse(&Precision::Machine.lift(&Rational::significant(score.hi * (1.0 + 1e-6), 8)))?.approx();
    let v = v.is_finite().then(|| Rational::significant(v * (1.0 + 1e-5), 6))?;
    impossible_probability(f, &Distribution::certain(v.clone())).is_none().then_some(v)
}

/// Each individual with a positive score that some single performance reaches.
pub(super) fn for_each_individual(scoring: &Scoring, state: impl Fn(&Replicas) -> Tested) -> Tested {
    let (f, rough) = (scoring.production(), scoring.case.evaluator.rough().model.as_ref().ok_or(Halt::Undecided)?);
    for individual in scoring.distinct() {
        let replicas = [(individual, scoring.k)];
        let Some(v) = reaching(f, &rough.utility_of_groups(replicas)?) else { continue };
        let level = value(scoring, [&v]);
        if level.at_least(&scoring.model.utility_of_groups(replicas)?).ok_or(Halt::Undecided)? {
            // By (S), a performance that is worth nothing adds nothing.
            let gain = |x| if value(scoring, [x]).is_zero() { Real::ZERO } else { value(scoring, [&v, x]) - &level };
            let gains = scoring.model.distribution(individual).values().map(gain).collect();
            state(&Replicas { scoring, individual, v, level, gains })?;
        }
    }
    Ok(())
}

/// Exact where that is cheap, since many of these steps are equalities, which no intervals can confirm.
fn value<'x>(scoring: &Scoring, inputs: impl IntoIterator<Item = &'x Rational>) -> Real {
    let f = scoring.production();
    let precision = if f.has_roots() { scoring.case.precision() } else { Precision::Exact };
    f.apply(&inputs.into_iter().map(|x| precision.lift(x)).collect_vec())
}

impl Replicas<'_, '_, '_> {
    fn atoms(&self) -> &[(Rational, Rational)] {
        self.scoring.model.distribution(self.individual).atoms()
    }

    /// f at the individual's values with these places.
    pub(super) fn f(&self, places: &[usize]) -> Real {
        value(self.scoring, places.iter().map(|&place| &self.atoms()[place].0))
    }

    pub(super) fn listed(&self, places: &[usize]) -> String {
        places.iter().map(|&place| &self.atoms()[place].0).join(", ")
    }

    pub(super) fn note(&self, text: &str) -> Note {
        Note::new(format!("{text}, for individual {}, v = {} and τ = f(v) = {}", self.individual, self.v, self.level))
    }

    /// The lists of so many of the individual's values, up to order.
    pub(super) fn lists(&self, length: usize) -> Result<Vec<Vec<usize>>, Halt> {
        const STEPS_A_VALUE: usize = 100;
        let lists = conditions::multisets(&(0..self.gains.len()).collect_vec(), length)?.collect_vec();
        self.scoring.case.evaluator.work.spend(lists.len() * self.gains.len() * length.pow(2) * STEPS_A_VALUE)?;
        Ok(lists)
    }

    /// m = k E Y.
    pub(super) fn total_gain(&self) -> Real {
        let terms = self.atoms().iter().zip(&self.gains).map(|((_, p), gain)| self.scoring.lift(p) * gain);
        terms.sum::<Real>() * Real::from(self.scoring.k)
    }

    /// With the gains in this precision, or as they are if it is exact.
    pub(super) fn outcomes(&self, precision: Precision) -> Result<Vec<Outcome>, Halt> {
        let gains = self.gains.iter().map(|gain| precision.relax(gain)).collect_vec();
        let chances = self.atoms().iter().map(|(_, probability)| self.scoring.lift(probability)).collect_vec();
        let outcome = |places: Vec<usize>| {
            let (mut probability, mut run) = (Real::ONE, 0);
            for (before, &place) in places.iter().enumerate() {
                run = if before > 0 && places[before - 1] == place { run + 1 } else { 1 };
                probability = probability * &chances[place] * Real::fraction(before + 1, run);
            }
            // f is monotone, so the last value has the greatest gain.
            let mut falling = places.iter().rev().map(|&place| gains[place].clone());
            Outcome { probability, greatest: falling.next().unwrap_or(Real::ZERO), rest: falling.sum(), places }
        };
        Ok(self.lists(self.scoring.k)?.into_iter().map(outcome).collect())
    }
}
