//! Simulated annealing on instances. It sees a claim only through the slack, so it suits any claim.

use super::{concave, moves, reweigh};
use crate::claims::{Assessment, Verdict};
use crate::generate::{Choices, Space};
use crate::model::Instance;

/// In units of the logarithm of the ratio between the two sides: at the start, when polishing begins, and at the end.
const TEMPERATURES: [f64; 3] = [0.02, 2e-4, 1e-6];
/// The part of a walk that is left to polishing.
const POLISH: f64 = 0.25;
/// The LP against greedy costs as much as hundreds of cases.
const STEPS_AN_LP: u64 = 400;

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

/// The closest of the draws that share the first one's cardinality bound, so that no one bound takes every walk.
#[derive(Default)]
pub(crate) struct Start(Option<(Instance, f64)>);

impl Start {
    pub(crate) fn consider(&mut self, instance: Instance, assessment: Assessment) {
        if let Some(energy) = energy(assessment).filter(|energy| !ON_THE_BOUND.contains(energy))
            && self
                .0
                .as_ref()
                .is_none_or(|(best, least)| energy < *least && best.cardinality() == instance.cardinality())
        {
            self.0 = Some((instance, energy));
        }
    }

    pub(crate) fn walk(self, steps: u64) -> Option<Walker> {
        self.0.map(|(instance, energy)| Walker::new(instance, Some(energy), steps))
    }
}

pub(crate) struct Walker {
    pub(super) instance: Instance,
    energy: f64,
    steps: u64,
    taken: u64,
}

impl Walker {
    /// With no energy at the start, the first step that has one is taken.
    pub(super) fn new(instance: Instance, energy: Option<f64>, steps: u64) -> Self {
        Self { instance, energy: energy.unwrap_or(f64::INFINITY), steps, taken: 0 }
    }

    /// A neighbour, or now and then what an LP makes of the instance.
    pub(crate) fn propose(&self, space: &Space, choices: &mut Choices) -> Instance {
        let is_due = self.taken.is_multiple_of(STEPS_AN_LP);
        if let Some(next) = is_due.then(|| reweigh::against_greedy(&self.instance, space, choices)).flatten() {
            return next;
        }
        let next = moves::neighbour(&self.instance, space, choices);
        let bends = concave::may_bend(&next, space) && choices.one_in(2 * space.productions.len());
        bends
            .then(|| concave::against_replication(&self.instance, &next, space.atoms, choices))
            .flatten()
            .unwrap_or(next)
    }

    /// A walk that has come close to the bound is cold, so that it does not lose its way over the last digits.
    fn temperature(&self) -> f64 {
        let [first, cold, last] = TEMPERATURES;
        let left = 1.0 - self.taken as f64 / self.steps as f64;
        let planned = match left > POLISH {
            true => first * libm::pow(cold / first, (1.0 - left) / (1.0 - POLISH)),
            false => last * libm::pow(cold / last, left / POLISH),
        };
        planned.min(self.energy.abs() / 8.0)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.taken >= self.steps
    }

    /// Whether a fresh start is worth more than the steps that are left.
    pub(crate) fn is_on_the_bound(&self) -> bool {
        ON_THE_BOUND.contains(&self.energy)
    }

    /// Moves to `next` if it is better, or by chance if it is a little worse.
    pub(crate) fn consider(&mut self, next: Instance, assessment: Assessment, choices: &mut Choices) {
        let allowed = self.energy - self.temperature() * libm::log1p(-choices.fraction());
        self.taken += 1;
        if let Some(energy) = energy(assessment).filter(|&energy| energy <= allowed) {
            (self.instance, self.energy) = (next, energy);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_proposal_is_an_instance_that_a_file_can_hold() {
        let concave = Space::stochastic().production("total:concave").unwrap();
        for space in [Space::submodular(), Space::stochastic(), concave] {
            let space = Space { own_scores: true, ..space };
            for seed in 0..100 {
                let choices = &mut Choices::from_seed(seed);
                let mut walker = Walker::new(space.draw(choices), None, 1);
                for taken in 0..20 {
                    let next = walker.propose(&space, choices);
                    let text = next.to_json();
                    assert_eq!(
                        Instance::from_json(&text).map(drop).map_err(|error| error.to_string()),
                        Ok(()),
                        "{text}"
                    );
                    (walker.instance, walker.taken) = (next, taken + 1);
                }
            }
        }
    }
}
