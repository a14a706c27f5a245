//! Replication scores under top-m give k/(2k-m) of the optimum. `docs/open-problem.md` has the proof and its notation.

use super::chosen::{Chosen, for_each_chosen};
use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED};
use crate::algorithm::Score;
use crate::claims::{Case, Scoring, require};
use crate::generate::{Atoms, ProductionKind, Space};
use crate::model::Team;
use crate::number::Real;

const ID: &str = "top-m-replication";

const STEP: PaperClaim = PaperClaim {
    id: "step-top-m-1",
    group: Group::Step(ID),
    place: "not in the paper: step 1",
    statement: "u(S) ≥ τ, where S has the k highest replication scores and τ is the least of them",
    hypotheses: "top-m or best-shot; a cardinality bound with m ≤ k ≤ n",
    cases: 600,
    // Most steps say nothing where everyone is chosen.
    space: || space().with_sizes(5..=6, 1..=4),
    test: |case| for_each_chosen(&Scoring::top_m(case)?, |chosen| chosen.reaches_least_score(case)),
};

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: ID,
        group: Group::Related,
        place: "not in the paper",
        statement: "replication scores give k/(2k-m) of the optimum",
        cases: 8_000,
        space,
        test: |case| {
            let (scoring, m) = Scoring::top_m(case)?;
            scoring.guarantee(&Score::Replication, &constant(scoring.k, m))
        },
        ..STEP
    },
    PaperClaim {
        id: "top-m-replication-sharper",
        group: Group::Variant,
        place: "not in the paper",
        statement: "replication scores give (101/100) k/(2k-m) of the optimum",
        hypotheses: "top-m; a cardinality bound with 2 ≤ m < k ≤ n",
        cases: UNTIL_REFUTED,
        space: || Space::stochastic().with_productions(vec![ProductionKind::Top(Some(2))]).with_sizes(4..=6, 3..=4),
        test: |case| {
            let (scoring, m) = Scoring::top_m(case)?;
            require((2..scoring.k).contains(&m), "m is 1 or k")?;
            scoring.guarantee(&Score::Replication, &(Real::fraction(101, 100) * constant(scoring.k, m)))
        },
    },
    STEP,
    PaperClaim {
        id: "step-top-m-2",
        place: "not in the paper: step 2",
        statement: "for each b outside S, the integral of 1 - F_b above τ/m is at most m/k times that of F_b below τ/m",
        test: |case| for_each_chosen(&Scoring::top_m(case)?, |chosen| chosen.outsiders_have_light_tails(case)),
        ..STEP
    },
    PaperClaim {
        id: "step-top-m-3",
        place: "not in the paper: step 3",
        statement: "u(O) ≤ u(A) + the integral up to τ/m of the mean of rm/k + (1 - m/k) min(d, r), for every other team O of k, where A = S ∩ O, r = k - |A|, a members of A exceed x, and d = (m - a)^+",
        test: |case| {
            each_rival(case, |chosen, rival| {
                let note = || chosen.note("u(O) against its ceiling").team("O", rival);
                let shared = case.utility(&chosen.team.intersection(rival))?;
                case.at_most(&case.utility(rival)?, &(shared + most_added(chosen, rival)), note);
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-top-m-4",
        place: "not in the paper: step 4",
        statement: "u(S) ≥ u(A) + the integral up to τ/m of the mean of rd/(k-a), for every other team O of k",
        test: |case| {
            each_rival(case, |chosen, rival| {
                let note = || chosen.note("u(S) against its floor").team("O", rival);
                let shared = case.utility(&chosen.team.intersection(rival))?;
                case.at_least(&case.utility(&chosen.team)?, &(shared + least_added(chosen, rival)), note);
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-top-m-5",
        place: "not in the paper: step 5",
        statement: "u(O) - u(S) ≤ the bound of step 3 less that of step 4 ≤ (1 - m/k) τ, for every other team O of k",
        test: |case| {
            each_rival(case, |chosen, rival| {
                chosen.trails_by_little(case, rival, &(most_added(chosen, rival) - least_added(chosen, rival)))
            })
        },
        ..STEP
    },
];

pub(super) fn constant(k: usize, m: usize) -> Real {
    Real::fraction(k, 2 * k - m)
}

fn space() -> Space {
    Space { atoms: Atoms::UpTo(4), ..Space::stochastic().with_productions(vec![ProductionKind::Top(None)]) }
}

fn each_rival(case: &Case, state: impl Fn(&Chosen, &Team) -> Tested) -> Tested {
    for_each_chosen(&Scoring::top_m(case)?, |chosen| chosen.for_each_rival(case, |rival| state(chosen, rival)))
}

/// The integral up to τ/m of the mean of a function of r, a and d.
fn integral(chosen: &Chosen, rival: &Team, term: impl Fn(usize, usize, usize) -> Real) -> Real {
    let shared = chosen.team.intersection(rival);
    let r = chosen.k - shared.len();
    chosen.below(&shared, |exceeding| {
        exceeding.iter().enumerate().map(|(a, probability)| probability * term(r, a, chosen.m.saturating_sub(a))).sum()
    })
}

/// Step 3's bound on u(O) - u(A).
fn most_added(chosen: &Chosen, rival: &Team) -> Real {
    let Chosen { k, m, .. } = *chosen;
    integral(chosen, rival, |r, _, d| Real::fraction(r * m + (k - m) * d.min(r), k))
}

/// Step 4's bound on u(S) - u(A).
fn least_added(chosen: &Chosen, rival: &Team) -> Real {
    integral(chosen, rival, |r, a, d| Real::fraction(r * d, chosen.k - a))
}
