//! The checker. It uses no LP solver, and takes nothing from a certificate but its statement and its multipliers.

use rustc_hash::FxHashMap;

use super::{Problem, Scenario, System};
use crate::number::Rational;

/// Says that p^G ≥ bound · p* on every instance of the problem, under every tie-break.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    pub(crate) problem: Problem,
    pub(crate) bound: Rational,
    pub(crate) proofs: Vec<Proof>,
}

/// Rows by name, whose weighted sum is p^G - bound · p*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proof {
    pub(crate) scenario: Scenario,
    pub(crate) multipliers: Vec<(String, Rational)>,
}

impl Certificate {
    /// Gives the reason for a rejection.
    pub(crate) fn check(&self) -> Result<(), String> {
        self.problem.fault().map_or(Ok(()), Err)?;
        let scenarios = self.problem.scenarios();
        for scenario in &scenarios {
            let proof = self.proofs.iter().find(|proof| proof.scenario == *scenario);
            let proof = proof.ok_or_else(|| format!("the case where {scenario} is missing"))?;
            let system = System::new(&self.problem, scenario);
            proof.check(&system, &self.bound).map_err(|flaw| format!("in the case where {scenario}, {flaw}"))?;
        }
        if self.proofs.len() > scenarios.len() {
            return Err(format!("it lists {} cases, but there are only {}", self.proofs.len(), scenarios.len()));
        }
        Ok(())
    }
}

impl Proof {
    pub(super) fn check(&self, system: &System, bound: &Rational) -> Result<(), String> {
        let rows: FxHashMap<_, _> = system.rows.iter().map(|(name, form)| (name, form)).collect();
        let mut rest = system.goal(bound);
        for (name, multiplier) in &self.multipliers {
            let row = rows.get(name).ok_or_else(|| format!("there is no inequality called {name:?}"))?;
            if multiplier.is_negative() {
                return Err(format!("the multiplier of {name:?} is negative"));
            }
            rest = rest.plus(&-multiplier, row);
        }
        if rest.0.is_empty() {
            return Ok(());
        }
        Err(format!(
            "the weighted inequalities miss p(greedy) - {bound} p* by ({}) - ({})",
            rest.side(true),
            rest.side(false)
        ))
    }
}
