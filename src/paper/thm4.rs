//! Theorem 4 and Corollary 1, on replication scores.

use std::ops::RangeInclusive;

use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, bundling_space};
use crate::algorithm::Score;
use crate::claims::{Case, Scoring};
use crate::generate::Space;
use crate::number::Real;

pub(super) const SUBMODULAR: &str = "(S); a cardinality bound k ≤ n";
pub(super) const BUNDLING: &str = "(S), (M) and (B); a cardinality bound k ≤ n";
const REPAIRED: &str = "(S) for all distributions, (M), and (B) with f(f⁻¹(t)) = t, or else success-probability; a cardinality bound k ≤ n";

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "thm4-lower",
        group: Group::Theorem,
        place: "Theorem 4, claim 1",
        statement: "u(S) ≥ min s_i / 2, for replication scores and every multiset S of k",
        hypotheses: SUBMODULAR,
        cases: 8_000,
        space: Space::stochastic,
        test: |case| lower(case, |k| k..=k),
    },
    PaperClaim {
        id: "thm4-upper",
        group: Group::Theorem,
        place: "Theorem 4, claim 2",
        statement: "u(S) ≤ 4 max s_i, for replication scores and every multiset S of k",
        hypotheses: REPAIRED,
        cases: 8_000,
        space: bundling_space,
        test: |case| upper(case, |k| k..=k),
    },
    PaperClaim {
        id: "cor1",
        group: Group::Theorem,
        place: "Corollary 1; Table 1, row 6",
        statement: "replication scores give 1/9 of the optimum",
        hypotheses: REPAIRED,
        cases: 20_000,
        space: bundling_space,
        test: |case| Scoring::bundling(case)?.guarantee(&Score::Replication, &Real::fraction(1, 9)),
    },
    PaperClaim {
        id: "thm4-lower-as-printed",
        group: Group::Erratum,
        place: "Theorem 4, claim 1, with Definition 1",
        statement: "u(S) ≥ min s_i / 2, for multisets of every size from 1 to n",
        hypotheses: SUBMODULAR,
        cases: UNTIL_REFUTED,
        space: Space::stochastic,
        test: |case| lower(case, |_| 1..=case.n()),
    },
    PaperClaim {
        id: "thm4-upper-as-printed",
        group: Group::Erratum,
        place: "Theorem 4, claim 2, with Definition 1",
        statement: "u(S) ≤ 4 max s_i, for multisets of every size from 1 to n",
        hypotheses: BUNDLING,
        cases: UNTIL_REFUTED,
        space: bundling_space,
        test: |case| upper(case, |_| 1..=case.n()),
    },
];

fn lower(case: &Case, sizes: impl Fn(usize) -> RangeInclusive<usize>) -> Tested {
    let scoring = Scoring::submodular(case)?;
    scoring.floor(&scoring.scores(&Score::Replication)?, &Real::fraction(1, 2), sizes(scoring.k))
}

fn upper(case: &Case, sizes: impl Fn(usize) -> RangeInclusive<usize>) -> Tested {
    let scoring = Scoring::bundling(case)?;
    scoring.ceiling(&scoring.scores(&Score::Replication)?, &4.into(), sizes(scoring.k))
}
