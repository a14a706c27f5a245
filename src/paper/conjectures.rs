//! Conjectures about replication scores: three that are open, a proved part of one of them, and one that is false.

use super::claim::{Group, PaperClaim, RIVAL_CONJECTURE};
use super::common::UNTIL_REFUTED;
use super::thm5::CES;
use super::{best_shot, whole_class};
use crate::algorithm::Score;
use crate::claims::{Scoring, require};
use crate::generate::{Atoms, ProductionKind, Space};
use crate::number::{Precision, Rational, Real};

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "ces-ceiling",
        group: Group::Related,
        place: "not in the paper: part of conjecture-ces",
        statement: "u(S) ≤ (2-1/k)^(1-1/p) max s_i, for replication scores and every multiset S of k",
        hypotheses: CES,
        cases: 500,
        space: || space(vec![ProductionKind::ces(&[(3, 2), (2, 1), (3, 1), (5, 1)])]).with_sizes(2..=4, 2..=4),
        test: |case| {
            let (scoring, reciprocal) = Scoring::ces(case)?;
            let (k, factor) = (scoring.k, Real::ONE / ces_constant(scoring.k, &reciprocal, case.precision()));
            scoring.ceiling(&scoring.scores(&Score::Replication)?, &factor, k..=k)
        },
    },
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
        id: RIVAL_CONJECTURE,
        group: Group::Conjecture,
        place: "not in the paper, and not proved",
        statement: "`step-whole-class-6` with 1 for 4/3: u(O) ≤ u(A) + (1 + r/k) τ",
        hypotheses: whole_class::HYPOTHESES,
        cases: 800,
        space: || worst_known().with_sizes(5..=6, 3..=3),
        test: |case| whole_class::rivals_add_little(case, Real::ONE),
    },
    PaperClaim {
        id: "conjecture-pairs",
        group: Group::Conjecture,
        place: "not in the paper, and not proved",
        statement: "replication scores give 7/12 of the optimum",
        hypotheses: "(S), (M), (B) and (C); a cardinality bound k = 2 ≤ n",
        cases: 800,
        space: || worst_known().with_sizes(4..=4, 2..=2),
        test: |case| {
            let scoring = whole_class::in_class(case)?;
            require(scoring.k == 2, "k is not 2")?;
            scoring.guarantee(&Score::Replication, &Real::fraction(7, 12))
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

/// An LP picks the concave g. Beside other families, it would seldom get a walk of its own.
fn worst_known() -> Space {
    space(vec![ProductionKind::Concave])
}

fn space(productions: Vec<ProductionKind>) -> Space {
    Space { atoms: Atoms::UpTo(4), ..Space::stochastic().with_productions(productions) }
}

pub(super) fn ces_constant(k: usize, reciprocal_of_p: &Rational, precision: Precision) -> Real {
    precision.relax(&best_shot::constant(k)).pow(&(Rational::ONE - reciprocal_of_p))
}
