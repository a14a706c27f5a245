//! Simulated annealing on instances. It sees a claim only through the slack, so it suits any claim.

use crate::claims::{Assessment, Verdict};
use crate::generate::Choices;
use crate::model::Instance;

/// In units of the logarithm of the ratio between the two sides.
const FIRST_TEMPERATURE: f64 = 0.02;
const LAST_TEMPERATURE: f64 = 0.000_2;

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

pub(super) struct Walker {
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

    pub(super) fn taken(&self) -> u64 {
        self.taken
    }

    pub(super) fn is_done(&self) -> bool {
        self.taken >= self.steps
    }

    /// Moves to `next` if it is better, or by chance if it is a little worse.
    pub(super) fn consider(&mut self, next: Instance, assessment: Assessment, choices: &mut Choices) {
        let cooled = self.taken as f64 / self.steps as f64;
        let temperature = FIRST_TEMPERATURE * libm::pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, cooled);
        let allowed = self.energy - temperature * libm::log1p(-choices.fraction());
        self.taken += 1;
        if let Some(energy) = energy(assessment).filter(|&energy| energy <= allowed) {
            (self.instance, self.energy) = (next, energy);
        }
    }
}
