//! What replication scores seem to give beyond best-shot. None of these is proved.

use super::best_shot;
use super::claim::{Group, PaperClaim};
use super::thm5::CES;
use crate::algorithm::Score;
use crate::claims::Scoring;
use crate::generate::{Atoms, ProductionKind, Space};
use crate::number::{Precision, Rational, Real};

const PLACE: &str = "not in the paper, and not proved";

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "conjecture-ces",
        group: Group::Conjecture,
        place: PLACE,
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
        id: "conjecture-top-m",
        group: Group::Conjecture,
        place: PLACE,
        statement: "replication scores give k/(2k-m) of the optimum",
        hypotheses: "top-m or best-shot; a cardinality bound with m ≤ k ≤ n",
        cases: 8_000,
        space: || space(vec![ProductionKind::Top(None)]),
        test: |case| {
            let (scoring, m) = Scoring::top_m(case)?;
            scoring.guarantee(&Score::Replication, &top_m_constant(scoring.k, m))
        },
    },
    PaperClaim {
        id: "conjecture-whole-class",
        group: Group::Conjecture,
        place: PLACE,
        statement: "replication scores give k/(2k-1) of the optimum, so that nothing in the class is worse than best-shot",
        hypotheses: "(S), (M) and (B); a cardinality bound k ≤ n",
        cases: 4_000,
        space: || space([ProductionKind::bundling(), vec![ProductionKind::Concave; 3]].concat()),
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

pub(super) fn top_m_constant(k: usize, m: usize) -> Real {
    Real::fraction(k, 2 * k - m)
}
