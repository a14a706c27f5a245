//! Replication scores under best-shot give k/(2k-1) of the optimum. `docs/open-problem.md` has the proof and its notation.

use super::chosen::{Chosen, for_each_chosen};
use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, best_shot_space, ces_space};
use super::thm5::CES;
use crate::algorithm::Score;
use crate::claims::{Case, Scoring, require};
use crate::generate::Space;
use crate::model::Team;
use crate::number::Real;

const ID: &str = "best-shot-replication";
const HYPOTHESES: &str = "best-shot; a cardinality bound k ≤ n";

const STEP: PaperClaim = PaperClaim {
    id: "step-best-shot-1",
    group: Group::Step(ID),
    place: "not in the paper: step 1",
    statement: "u(S) ≥ τ, where S has the k highest replication scores and τ is the least of them",
    hypotheses: HYPOTHESES,
    cases: 1_000,
    space: best_shot_space,
    test: |case| each(case, |chosen| chosen.reaches_least_score(case)),
};

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: ID,
        group: Group::Related,
        place: "not in the paper",
        statement: "replication scores give k/(2k-1) of the optimum",
        cases: 10_000,
        test: |case| {
            let scoring = Scoring::best_shot(case)?;
            scoring.guarantee(&Score::Replication, &constant(scoring.k))
        },
        ..STEP
    },
    PaperClaim {
        id: "ces-replication",
        group: Group::Related,
        place: "not in the paper: a corollary of best-shot-replication",
        statement: "replication scores give k/(2k-1) of the optimum",
        hypotheses: CES,
        cases: 1_000,
        space: ces_space,
        test: |case| {
            let (scoring, _) = Scoring::ces(case)?;
            scoring.guarantee(&Score::Replication, &constant(scoring.k))
        },
    },
    PaperClaim {
        id: "best-shot-replication-sharper",
        group: Group::Variant,
        place: "not in the paper",
        statement: "replication scores give (101/100) k/(2k-1) of the optimum",
        hypotheses: "best-shot; a cardinality bound with 2 ≤ k ≤ n",
        cases: UNTIL_REFUTED,
        space: || best_shot_space().with_sizes(2..=6, 2..=4),
        test: |case| {
            let scoring = Scoring::best_shot(case)?;
            require(scoring.k >= 2, "k is below 2")?;
            scoring.guarantee(&Score::Replication, &(Real::fraction(101, 100) * constant(scoring.k)))
        },
    },
    STEP,
    PaperClaim {
        id: "step-best-shot-2",
        place: "not in the paper: step 2",
        statement: "for each b outside S, the integral of 1 - F_b above τ is at most 1/k times that of F_b below τ",
        space: with_outsiders,
        test: |case| each(case, |chosen| chosen.outsiders_have_light_tails(case)),
        ..STEP
    },
    PaperClaim {
        id: "step-best-shot-3",
        place: "not in the paper: step 3",
        statement: "u(O) ≤ α + the integral up to τ of 1 + (r-1)/k + (1/k - F_A)^+, for every other team O of k, where A = S ∩ O, r = k - |A|, and α is the integral of 1 - F_A above τ",
        space: with_outsiders,
        test: |case| {
            each_rival(case, |chosen, rival| {
                let note = || chosen.note("u(O) against its ceiling").team("O", rival);
                case.at_most(&case.utility(rival)?, &ceiling(chosen, rival), note);
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-best-shot-4",
        place: "not in the paper: step 4",
        statement: "u(S) ≥ α + the integral up to τ of 1 - F_A (k-r)/k, for every other team O of k",
        space: with_outsiders,
        test: |case| {
            each_rival(case, |chosen, rival| {
                let note = || chosen.note("u(S) against its floor").team("O", rival);
                case.at_least(&case.utility(&chosen.team)?, &floor(chosen, rival), note);
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-best-shot-5",
        place: "not in the paper: step 5",
        statement: "u(O) - u(S) ≤ the bound of step 3 less that of step 4 ≤ (1 - 1/k) τ, for every other team O of k",
        space: with_outsiders,
        test: |case| {
            each_rival(case, |chosen, rival| {
                chosen.trails_by_little(case, rival, &(ceiling(chosen, rival) - floor(chosen, rival)))
            })
        },
        ..STEP
    },
];

pub(super) fn constant(k: usize) -> Real {
    Real::fraction(k, 2 * k - 1)
}

/// These steps say nothing where everyone is chosen.
fn with_outsiders() -> Space {
    best_shot_space().with_sizes(5..=6, 1..=4)
}

fn each(case: &Case, state: impl Fn(&Chosen) -> Tested) -> Tested {
    for_each_chosen(&(Scoring::best_shot(case)?, 1), state)
}

fn each_rival(case: &Case, state: impl Fn(&Chosen, &Team) -> Tested) -> Tested {
    each(case, |chosen| chosen.for_each_rival(case, |rival| state(chosen, rival)))
}

/// Step 3's bound on u(O).
fn ceiling(chosen: &Chosen, rival: &Team) -> Real {
    let (shared, k) = (chosen.team.intersection(rival), chosen.k);
    let base = Real::fraction(2 * k - shared.len() - 1, k);
    let integrand = |exceeding: &[Real]| &base + (Real::fraction(1, k) - &exceeding[0]).max(&Real::ZERO);
    chosen.excess(&shared) + chosen.below(&shared, integrand)
}

/// Step 4's bound on u(S).
fn floor(chosen: &Chosen, rival: &Team) -> Real {
    let shared = chosen.team.intersection(rival);
    let integrand = |exceeding: &[Real]| Real::ONE - &exceeding[0] * Real::fraction(shared.len(), chosen.k);
    chosen.excess(&shared) + chosen.below(&shared, integrand)
}
