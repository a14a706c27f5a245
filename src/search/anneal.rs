//! Simulated annealing on instances. It sees a claim only through the slack, so it suits any claim.

use super::{Trial, leap};
use crate::claims::{Assessment, TestCase, Verdict};
use crate::generate::{Choices, Tape, neighbour};
use crate::hooks::Moves;
use crate::model::Instance;

/// In units of the logarithm of the ratio between the two sides: at the start, when polishing begins, and at the end.
const TEMPERATURES: [f64; 3] = [0.02, 2e-4, 1e-6];
/// The part of a walk that is left to polishing.
const POLISH: f64 = 0.25;
/// A leap costs as much as hundreds of cases.
const STEPS_A_LEAP: u64 = 400;

/// A case that holds by less than this is as good as on the bound. Closer ones have long numbers and are slow to decide.
const ON_THE_BOUND: std::ops::Range<f64> = 0.0..1e-7;

/// What the annealer minimises. A case with no sides has none. Nor has an exact equality: those are mostly trivial,
/// as at k = 1, and would trap it.
pub(super) fn energy(assessment: Assessment) -> Option<f64> {
    /// Past this slack the lesser side is near 0 or below it, and a logarithm is no guide.
    const STEEP: f64 = 0.99;
    let slack = assessment.slack;
    let has_sides = matches!(assessment.verdict, Verdict::Holds | Verdict::Violated) && assessment.fault.is_none();
    (has_sides && slack != 0.0)
        .then(|| -libm::log1p(-slack.abs().min(STEEP)).copysign(-slack) + (slack - STEEP).max(0.0))
}

/// Draws some instances, and then walks from the closest of them. It only proposes: its driver judges each case.
pub(crate) struct Annealer {
    /// Where the walk is, or will start, with its energy.
    current: Option<(TestCase, f64)>,
    draws_left: u64,
    steps: u64,
    taken: u64,
}

impl Annealer {
    /// If no draw is a fit start, the steps are draws too.
    pub(super) fn new(draws: u64, steps: u64) -> Self {
        Self { current: None, draws_left: draws, steps, taken: 0 }
    }

    /// With no energy at the start, the first step that has one is taken.
    pub(super) fn from(start: TestCase, energy: Option<f64>, steps: u64) -> Self {
        Self { current: Some((start, energy.unwrap_or(f64::INFINITY))), ..Self::new(0, steps) }
    }

    /// For a search with no budget: the run with this number. Most violations are near, and some take long.
    #[cfg(any(test, feature = "fuzzing"))]
    pub(crate) fn restart(number: usize) -> Self {
        let steps = [200, 200, 400, 200, 400, 800, 3200][number % 7];
        Self::new(steps / 3, steps)
    }

    /// Where the walk is, once it has begun.
    pub(super) fn position(&self) -> Option<&TestCase> {
        self.current.as_ref().filter(|_| self.draws_left == 0).map(|(position, _)| position)
    }

    /// A draw, a neighbour, or now and then a leap. In a user's family it moves the draws, and not the instance.
    #[inline]
    pub(crate) fn propose(&self, trial: Trial, choices: &mut Choices) -> TestCase {
        let (space, repair) = (trial.space, trial.moves.and_then(|moves| moves.repair));
        let instance = match self.position() {
            None => return space.follow(Tape::default(), choices).into(),
            Some(position) if space.is_family() => {
                return space.follow(position.draws.neighbour(choices), choices).into();
            }
            Some(position) => &position.instance,
        };
        let leap = self.taken.is_multiple_of(STEPS_A_LEAP).then(|| self.leap(trial, instance, choices)).flatten();
        let step = || {
            let next = neighbour(instance, space, choices);
            repair.and_then(|repair| repair(instance, &next, space, choices)).unwrap_or(next)
        };
        leap.unwrap_or_else(step).into()
    }

    /// The LP move against the claim's algorithm, or the claim's own. For a candidate, that is only a guess at what it does.
    fn leap(
        &self,
        Trial { claim, space, moves }: Trial,
        instance: &Instance,
        choices: &mut Choices,
    ) -> Option<Instance> {
        let own = |choices: &mut Choices| {
            moves
                .filter(|_| !instance.is_users_own_problem())
                .and_then(|Moves { leap, .. }| leap?(instance, space, choices))
        };
        let programs = (self.steps / 100).clamp(3, 40) * if claim.uses_candidate() { 4 } else { 1 };
        let general = |choices: &mut Choices| leap::against(claim.algorithm()?, instance, space, programs, choices);
        if claim.uses_candidate() || choices.one_in(4) {
            general(choices).or_else(|| own(choices))
        } else {
            own(choices).or_else(|| general(choices))
        }
    }

    /// A walk that has come close to the bound is cold, so that it does not lose its way over the last digits.
    fn temperature(&self, energy: f64) -> f64 {
        let [first, cold, last] = TEMPERATURES;
        let left = 1.0 - self.taken as f64 / self.steps as f64;
        let planned = match left > POLISH {
            true => first * libm::pow(cold / first, (1.0 - left) / (1.0 - POLISH)),
            false => last * libm::pow(cold / last, left / POLISH),
        };
        planned.min(energy.abs() / 8.0)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.draws_left == 0 && self.taken >= self.steps
    }

    /// Whether it is spent, or so near the bound that a fresh start is worth more than the steps that are left.
    pub(crate) fn is_done(&self) -> bool {
        self.is_spent() || self.current.as_ref().is_some_and(|(_, energy)| ON_THE_BOUND.contains(energy))
    }

    /// Hears the verdict on what it proposed. The walk moves there if that is better, or at random if a little worse.
    #[inline]
    pub(crate) fn consider(&mut self, next: TestCase, assessment: Assessment, choices: &mut Choices) {
        let found = (self.steps > 0).then(|| energy(assessment)).flatten();
        let is_taken = match (&self.current, self.draws_left) {
            (Some((_, now)), 0) => {
                let allowed = now - self.temperature(*now) * libm::log1p(-choices.uniform());
                self.taken += 1;
                found.is_some_and(|energy| energy <= allowed)
            }
            // The start shares the first draw's cardinality bound, so that no one bound takes every walk.
            (best, _) => found.filter(|energy| !ON_THE_BOUND.contains(energy)).is_some_and(|energy| {
                best.as_ref().is_none_or(|(best, least)| {
                    energy < *least && best.instance.cardinality() == next.instance.cardinality()
                })
            }),
        };
        if is_taken {
            self.current = Some(next).zip(found);
        }
        self.draws_left = self.draws_left.saturating_sub(1);
        if self.draws_left == 0 && self.current.is_none() {
            self.draws_left = std::mem::take(&mut self.steps);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::Space;
    use crate::paper::claim;

    #[test]
    fn every_proposal_is_an_instance_that_a_file_can_hold() {
        let concave = Space::stochastic().production("total:concave").unwrap();
        for space in [Space::submodular(), Space::stochastic(), concave] {
            let space = Space { own_scores: true, ..space };
            let trial =
                Trial { claim: claim("prop1").unwrap(), space: &space, moves: Some(Moves::against(true, true)) };
            for seed in 0..100 {
                let choices = &mut Choices::from_seed(seed);
                let mut annealer = Annealer::from(space.draw_any(choices).into(), None, 1);
                for taken in 0..20 {
                    let next = annealer.propose(trial, choices);
                    let text = next.instance.to_json();
                    assert_eq!(
                        Instance::from_json(&text).map(drop).map_err(|error| error.to_string()),
                        Ok(()),
                        "{text}"
                    );
                    (annealer.current, annealer.taken) = (Some((next, 1.0)), taken + 1);
                }
            }
        }
    }
}
