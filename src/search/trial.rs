//! A claim together with the space that it is tried in.

use crate::claims::{Assessment, CheckError, Claim, TestCase, Verdict};
use crate::generate::Space;
use crate::hooks::Moves;
use crate::model::{Constraint, Evaluator, Instance};
use crate::number::Precision;
use crate::optimum::optima;

#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub(crate) claim: &'a dyn Claim,
    pub(crate) space: &'a Space,
    /// The claim's own. With none, its hook for smallest witnesses is off too.
    pub(crate) moves: Option<Moves>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(claim: &'a dyn Claim, space: &'a Space) -> Self {
        Self { claim, space, moves: Some(claim.moves()) }
    }

    /// An instance past a limit of size is undecided, and one that misses a chosen k or constraint is inapplicable.
    #[inline]
    pub(crate) fn judge(&self, test_case: impl Into<TestCase>) -> Result<(TestCase, Assessment), CheckError> {
        let test_case = test_case.into();
        match self.admits(&test_case.instance) {
            true => test_case.assessed(self.claim),
            false => Ok((test_case, Assessment::without_sides(Verdict::Inapplicable))),
        }
    }

    #[inline]
    pub(super) fn admits(&self, instance: &Instance) -> bool {
        let keeps = |chosen: &Constraint| {
            instance.constraint == *chosen
                && instance.against == self.space.against
                && self.space.n.contains(&instance.individuals())
        };
        self.space.constraint.as_ref().is_none_or(keeps) && (!self.space.k_is_chosen || self.has_chosen_size(instance))
    }

    fn has_chosen_size(&self, instance: &Instance) -> bool {
        match instance.constraint.cardinality().or(instance.cardinality()) {
            Some(k) => self.space.k.contains(&k),
            None => optima(&Evaluator::new(instance, Precision::Machine))
                .is_ok_and(|optima| optima.iter().any(|optimum| self.space.k.contains(&optimum.team.len()))),
        }
    }
}
