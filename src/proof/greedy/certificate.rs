//! The checker. It uses no LP solver, and takes nothing from a certificate but its statement and its multipliers.

use rustc_hash::FxHashMap;

use super::constraints::{Form, System};
use super::problem::{Problem, ProblemError, Scenario};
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

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Rejection {
    #[error(transparent)]
    Problem(ProblemError),
    #[error("the case where {0} is missing")]
    MissingCase(Scenario),
    #[error("it lists {0} cases, which is more than there are")]
    ExtraCases(usize),
    #[error("in the case where {0}, there is no inequality called {1:?}")]
    UnknownRow(Scenario, String),
    #[error("in the case where {0}, the multiplier of {1:?} is negative")]
    NegativeWeight(Scenario, String),
    #[error("in the case where {0}, the weighted inequalities miss the claim by ({more}) - ({less})", more = .1.side(true), less = .1.side(false))]
    WrongSum(Scenario, Form),
}

impl Certificate {
    pub(crate) fn check(&self) -> Result<(), Rejection> {
        self.problem.fault().map_or(Ok(()), |fault| Err(Rejection::Problem(fault)))?;
        let scenarios = self.problem.scenarios();
        let proofs: FxHashMap<_, _> = self.proofs.iter().map(|proof| (&proof.scenario, proof)).collect();
        for scenario in &scenarios {
            let proof = proofs.get(scenario).ok_or_else(|| Rejection::MissingCase(scenario.clone()))?;
            proof.check(&System::new(&self.problem, scenario), &self.bound)?;
        }
        if self.proofs.len() > scenarios.len() { Err(Rejection::ExtraCases(self.proofs.len())) } else { Ok(()) }
    }
}

impl Proof {
    pub(super) fn check(&self, system: &System, bound: &Rational) -> Result<(), Rejection> {
        let (mut rest, case) = (system.goal(bound), || self.scenario.clone());
        for (name, multiplier) in &self.multipliers {
            let row = system.named(name).ok_or_else(|| Rejection::UnknownRow(case(), name.clone()))?;
            if multiplier.is_negative() {
                return Err(Rejection::NegativeWeight(case(), name.clone()));
            }
            rest = rest.plus(&-multiplier, &row);
        }
        if rest.0.is_empty() { Ok(()) } else { Err(Rejection::WrongSum(case(), rest)) }
    }
}
