//! Replication scores under best-shot give k/(2k-1) of the optimum. `docs/records.md` has the proof and its notation.

use itertools::Itertools;

use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, best_shot_space};
use crate::algorithm::{Score, subsets};
use crate::claims::{Case, Note, Scoring, lowest, require};
use crate::generate::Space;
use crate::model::Team;
use crate::number::{Rational, Real, binomial};
use crate::optimum::limit_teams;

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
    test: |case| {
        for_each_chosen(case, |chosen| {
            case.at_least(&case.utility(&chosen.team)?, &chosen.tau, || chosen.note("u(S) against τ"));
            Ok(())
        })
    },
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
        test: |case| {
            for_each_chosen(case, |chosen| {
                for b in (0..case.n()).filter(|&b| !chosen.team.contains(b)) {
                    let alone = Team::default().with(b);
                    let below = chosen.below(&alone, Real::clone) / Real::from(chosen.scoring.k);
                    case.at_most(&chosen.excess(&alone), &below, || {
                        chosen.note("the integral above τ against 1/k of that below").team("b", &alone)
                    });
                }
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-best-shot-3",
        place: "not in the paper: step 3",
        statement: "u(O) ≤ α + the integral up to τ of 1 + (m-1)/k + (1/k - F_A)^+, for every other team O of k, where A = S ∩ O, m = k - |A|, and α is the integral of 1 - F_A above τ",
        space: with_outsiders,
        test: |case| {
            for_each_rival(case, |chosen, rival, note| {
                case.at_most(&case.utility(rival)?, &chosen.ceiling(rival), || note("u(O) against its ceiling"));
                Ok(())
            })
        },
        ..STEP
    },
    PaperClaim {
        id: "step-best-shot-4",
        place: "not in the paper: step 4",
        statement: "u(S) ≥ α + the integral up to τ of 1 - F_A (k-m)/k, for every other team O of k",
        space: with_outsiders,
        test: |case| {
            for_each_rival(case, |chosen, rival, note| {
                case.at_least(&case.utility(&chosen.team)?, &chosen.floor(rival), || note("u(S) against its floor"));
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
            for_each_rival(case, |chosen, rival, note| {
                let (k, gap) = (chosen.scoring.k, chosen.ceiling(rival) - chosen.floor(rival));
                let lead = case.utility(rival)? - case.utility(&chosen.team)?;
                case.routinely_at_least(&gap, &lead, || note("the difference of the two bounds against u(O) - u(S)"));
                case.at_most(&gap, &(Real::fraction(k - 1, k) * &chosen.tau), || {
                    note("the difference of the two bounds against (1 - 1/k) τ")
                });
                Ok(())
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

/// S under one tie-break.
struct Chosen<'s, 'c, 'a> {
    scoring: &'s Scoring<'c, 'a>,
    team: Team,
    tau: Real,
}

fn for_each_chosen(case: &Case, state: impl Fn(&Chosen) -> Tested) -> Tested {
    let scoring = &Scoring::best_shot(case)?;
    let scores = scoring.scores(&Score::Replication)?;
    let mut teams = scoring.chosen(&scores)?.into_iter();
    teams.try_for_each(|team| state(&Chosen { scoring, tau: lowest(&scores, &team.to_vec()), team }))
}

fn for_each_rival(case: &Case, state: impl Fn(&Chosen, &Team, &dyn Fn(&str) -> Note) -> Tested) -> Tested {
    for_each_chosen(case, |chosen| {
        let (n, k) = (case.n(), chosen.scoring.k);
        limit_teams(&case.evaluator, binomial(n, k))?;
        // Identical individuals are interchangeable only on the same side of S.
        let side = |is_chosen: bool| case.evaluator.classes((0..n).filter(|&i| chosen.team.contains(i) == is_chosen));
        let classes = [side(true), side(false)].concat();
        subsets(&classes, k).filter(|rival| *rival != chosen.team).try_for_each(|rival| {
            let values: usize = rival.members().map(|i| chosen.scoring.model.distribution(i).atoms().len()).sum();
            case.evaluator.work.spend(values * k * 100)?;
            state(chosen, &rival, &|text| chosen.note(text).team("O", &rival))
        })
    })
}

impl Chosen<'_, '_, '_> {
    fn note(&self, text: &str) -> Note {
        Note::new(format!("{text}, where τ = {}", self.tau)).team("S", &self.team)
    }

    /// The pieces of F_T from 0 upward: where each starts, where it ends, and its height. The last is 1 for ever.
    fn pieces(&self, team: &Team) -> Vec<(Real, Option<Real>, Real)> {
        let (model, zero) = (self.scoring.model, Rational::ZERO);
        let values = team.members().flat_map(|i| model.distribution(i).values());
        let starts = values.chain([&zero]).sorted().dedup().collect_vec();
        let at_most = |i: usize, x: &Rational| -> Rational {
            model.distribution(i).atoms().iter().take_while(|(value, _)| value <= x).map(|(_, chance)| chance).sum()
        };
        let piece = |(place, start): (usize, &&Rational)| {
            let height = team.members().fold(Real::ONE, |all, i| all * self.scoring.lift(&at_most(i, start)));
            (self.scoring.lift(start), starts.get(place + 1).map(|end| self.scoring.lift(end)), height)
        };
        starts.iter().enumerate().map(piece).collect()
    }

    /// The integral of h(F_T) from 0 to τ.
    fn below(&self, team: &Team, h: impl Fn(&Real) -> Real) -> Real {
        let part = |(start, end, height): (Real, Option<Real>, Real)| {
            (end.map_or(self.tau.clone(), |end| end.min(&self.tau)) - start.min(&self.tau)) * h(&height)
        };
        self.pieces(team).into_iter().map(part).sum()
    }

    /// The integral of 1 - F_T above τ.
    fn excess(&self, team: &Team) -> Real {
        let part = |(start, end, height): (Real, Option<Real>, Real)| {
            Some((end?.max(&self.tau) - start.max(&self.tau)) * (Real::ONE - height))
        };
        self.pieces(team).into_iter().filter_map(part).sum()
    }

    /// Step 3's bound on u(O).
    fn ceiling(&self, rival: &Team) -> Real {
        let (shared, k) = (self.team.intersection(rival), self.scoring.k);
        let level = Real::fraction(2 * k - shared.len() - 1, k);
        self.excess(&shared) + self.below(&shared, |f| &level + (Real::fraction(1, k) - f).max(&Real::ZERO))
    }

    /// Step 4's bound on u(S).
    fn floor(&self, rival: &Team) -> Real {
        let shared = self.team.intersection(rival);
        self.excess(&shared) + self.below(&shared, |f| Real::ONE - f * Real::fraction(shared.len(), self.scoring.k))
    }
}
