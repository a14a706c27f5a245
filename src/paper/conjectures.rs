//! Conjectures about replication scores: one that is open, and one that is false.

use super::best_shot;
use super::claim::{Group, PaperClaim};
use super::common::UNTIL_REFUTED;
use super::thm5::CES;
use crate::algorithm::Score;
use crate::claims::Scoring;
use crate::generate::{Atoms, ProductionKind, Space};
use crate::number::{Precision, Rational, Real};

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "conjecture-ces",
        group: Group::Conjecture,
        place: "not in the paper, and not proved",
        statement: "replication scores give (k/(2k-1))^(1-1/p) of the optimum",
        hypotheses: CES,
        cases: 4_000,
        space: || space(vec![ProductionKind::ces(&[(3, 2), (2, 1), (3, 1), (5, 1)])]),
        test: |case| {
            let (scoring, reciprocal) = Scoring::ces(case)?;
            scoring.guarantee(&Score::Replication, &ces_constant(scoring.k, &reciprocal, case.precision()))
        },
    },
    PaperClaim {
        id: "conjecture-whole-class",
        group: Group::FalseConjecture,
        place: "not in the paper",
        statement: "replication scores give k/(2k-1) of the optimum, so that nothing in the class is worse than best-shot",
        hypotheses: "(S), (M) and (B); a cardinality bound k ≤ n",
        cases: UNTIL_REFUTED,
        space: || space(vec![ProductionKind::Concave]).with_sizes(4..=6, 2..=3),
        test: |case| {
            let scoring = Scoring::bundling(case)?;
            scoring.guarantee(&Score::Replication, &best_shot::constant(scoring.k))
        },
    },
];

fn space(productions: Vec<ProductionKind>) -> Space {
    Space { atoms: Atoms::UpTo(4), ..Space::stochastic().with_productions(productions) }
}

pub(super) fn ces_constant(k: usize, reciprocal_of_p: &Rational, precision: Precision) -> Real {
    precision.relax(&best_shot::constant(k)).pow(&(Rational::ONE - reciprocal_of_p))
}
