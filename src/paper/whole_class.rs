//! Replication scores give (3/7)(1-(1-1/k)^k) of the optimum under (S), (M) and (B). `docs/open-problem.md` has the
//! proof and its notation. Each step takes its constant, so that a false variant is the same code.

use super::chosen::{Chosen, for_each_chosen};
use super::claim::{Group, PaperClaim};
use super::common::{Tested, UNTIL_REFUTED, classic_ratio, missed};
use super::passed_over::{Outcome, Replicas, for_each_individual, mean};
use super::thm4::{BUNDLING, SUBMODULAR};
use crate::algorithm::{Score, subsets};
use crate::claims::{Case, Halt, Scoring, require};
use crate::generate::{ProductionKind, Space};
use crate::model::Team;
use crate::number::{Precision, Real};

const ID: &str = "whole-class-replication";
pub(super) const HYPOTHESES: &str = "(S), (M), (B) and (C); a cardinality bound k ≤ n";

const STEP: PaperClaim = PaperClaim {
    id: "step-whole-class-1",
    group: Group::Step(ID),
    place: "not in the paper",
    statement: "f(z, x) ≥ min(f(z), τ) + y(x), where τ = f(v) and y(x) = f(v, x) - τ; tried on up to k of one individual's values, at a v with τ just above that individual's score",
    hypotheses: HYPOTHESES,
    cases: 300,
    space: few_individuals,
    test: |case| step_1(case, Real::ONE),
};

const SHARPER: PaperClaim = PaperClaim { group: Group::Variant, cases: UNTIL_REFUTED, space: plain_space, ..STEP };

pub(super) const CLAIMS: &[PaperClaim] = &[
    PaperClaim {
        id: "journal-replication",
        group: Group::Related,
        place: "the journal version",
        statement: "replication scores give (1-1/e)/(5-1/e) of the optimum",
        hypotheses: BUNDLING,
        cases: 1_000,
        space,
        test: |case| {
            let ratio = classic_ratio(case) / (classic_ratio(case) + Real::from(4));
            Scoring::bundling(case)?.guarantee(&Score::Replication, &ratio)
        },
    },
    PaperClaim {
        id: ID,
        group: Group::Related,
        statement: "replication scores give (3/7)(1-(1-1/k)^k) of the optimum",
        hypotheses: "(S), (M), (B) and (C): f is monotone, and on single performances is continuous and takes all its values; a cardinality bound k ≤ n",
        cases: 3_000,
        space,
        test: |case| {
            let scoring = in_class(case)?;
            scoring.guarantee(&Score::Replication, &(Real::fraction(3, 7) * (Real::ONE - missed(scoring.k, scoring.k))))
        },
        ..STEP
    },
    STEP,
    PaperClaim {
        id: "step-whole-class-2",
        statement: "f(k replicas) ≥ M + min(R, τ), where M is the greatest of their y and R the sum of the others; at the same v",
        test: |case| step_2(case, Real::ONE),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-3",
        statement: "E(τ-R)^+ ≥ E M and E(R-τ)^+ ≥ m - τ, where m = E M + E R; at the same v",
        test: |case| step_3(case, Real::ONE),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-4",
        statement: "4 E(τ-R)^+ E(R-τ)^+ ≤ Var R ≤ m E M; at the same v",
        test: |case| step_4(case, 4.into()),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-5",
        statement: "m ≤ 4τ/3; at the same v",
        test: |case| step_5(case, Real::fraction(4, 3)),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-6",
        statement: "u(O) ≤ u(A) + (1 + 4r/(3k)) τ, with O, A, r and τ as in `step-best-shot-3`",
        cases: 600,
        space: with_outsiders,
        test: |case| rivals_add_little(case, Real::fraction(4, 3)),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-7",
        statement: "τ - u(S) ≤ β^r (τ - u(A)) ≤ β^k τ for every A ⊂ S, where β = 1 - 1/k",
        hypotheses: SUBMODULAR,
        cases: 600,
        space: any_production,
        test: |case| step_7(case, Real::ONE),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-8",
        statement: "u(A) ≤ (1 - r/k) τ + e (u(S) - (1-β^k) τ) for every A ⊂ S",
        hypotheses: SUBMODULAR,
        cases: 600,
        space: any_production,
        test: |case| step_8(case, case.precision().e()),
        ..STEP
    },
    PaperClaim {
        id: "step-whole-class-1-sharper",
        statement: "`step-whole-class-1` with (101/100) y(x)",
        test: |case| step_1(case, Real::fraction(101, 100)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-2-sharper",
        statement: "`step-whole-class-2` with (101/100) M",
        test: |case| step_2(case, Real::fraction(101, 100)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-3-sharper",
        statement: "`step-whole-class-3` with (101/100) E M",
        test: |case| step_3(case, Real::fraction(101, 100)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-4-sharper",
        statement: "`step-whole-class-4` with 101/25 for 4",
        test: |case| step_4(case, Real::fraction(101, 25)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-5-sharper",
        statement: "`step-whole-class-5` with 21/20 for 4/3",
        test: |case| step_5(case, Real::fraction(21, 20)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-6-sharper",
        statement: "`step-whole-class-6` with 1/2 for 4/3",
        space: || plain_space().with_sizes(4..=6, 3..=3),
        test: |case| rivals_add_little(case, Real::fraction(1, 2)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-7-sharper",
        statement: "`step-whole-class-7` with (99/100) β",
        hypotheses: SUBMODULAR,
        test: |case| step_7(case, Real::fraction(99, 100)),
        ..SHARPER
    },
    PaperClaim {
        id: "step-whole-class-8-sharper",
        statement: "`step-whole-class-8` with 2 for e",
        hypotheses: SUBMODULAR,
        test: |case| step_8(case, 2.into()),
        ..SHARPER
    },
];

/// Every production function that has (S), (M) and (B), with more weight on those that come closest to the bound.
pub(super) fn space() -> Space {
    use ProductionKind::{Concave, Layered};
    Space::stochastic()
        .with_productions([ProductionKind::bundling(), vec![Concave, Layered, Layered, Layered]].concat())
}

/// Steps 1 to 5 are about one individual at a time.
fn few_individuals() -> Space {
    space().with_sizes(2..=4, 2..=4)
}

fn with_outsiders() -> Space {
    space().with_sizes(5..=6, 2..=4)
}

/// Steps 7 and 8 need only (S), which top-m has too.
fn any_production() -> Space {
    let productions = [space().productions, vec![ProductionKind::Top(None)]].concat();
    space().with_productions(productions).with_sizes(2..=5, 2..=5)
}

/// Rational functions, whose witnesses are quick to shrink.
fn plain_space() -> Space {
    few_individuals().with_productions(vec![ProductionKind::BestShot, ProductionKind::Sum, ProductionKind::Cap])
}

/// With (S), (M), (B) and (C): f is monotone, and on single performances it is continuous and takes all its values.
pub(super) fn in_class<'c, 'a>(case: &'c Case<'a>) -> Result<Scoring<'c, 'a>, Halt> {
    let scoring = Scoring::bundling(case)?;
    require(!scoring.production().skips_values(), "(C) fails: single performances skip some values of f")?;
    Ok(scoring)
}

fn each_individual(case: &Case, state: impl Fn(&Replicas) -> Tested) -> Tested {
    for_each_individual(&in_class(case)?, state)
}

fn step_1(case: &Case, factor: Real) -> Tested {
    let k = case.cardinality()?;
    each_individual(case, |one| {
        for z in (0..k).map(|length| one.lists(length)).collect::<Result<Vec<_>, _>>()?.concat() {
            let base = one.f(&z).min(&one.level);
            // With no gain, (S) alone gives the step.
            for (x, gain) in one.gains.iter().enumerate().filter(|(_, gain)| !gain.is_zero()) {
                case.at_least(&one.f(&[&z[..], &[x]].concat()), &(&base + gain * &factor), || {
                    one.note(&format!(
                        "f(z, x) against its floor at z = ({}) and x = {}",
                        one.listed(&z),
                        one.listed(&[x])
                    ))
                });
            }
        }
        Ok(())
    })
}

fn step_2(case: &Case, factor: Real) -> Tested {
    each_individual(case, |one| {
        for Outcome { places, greatest, rest, .. } in one.outcomes(Precision::Exact)? {
            case.at_least(&one.f(&places), &(greatest * &factor + rest.min(&one.level)), || {
                one.note(&format!("f({}) against its floor", one.listed(&places)))
            });
        }
        Ok(())
    })
}

/// E(τ - R)^+ and E(R - τ)^+.
fn deviations(one: &Replicas, outcomes: &[Outcome]) -> [Real; 2] {
    [Real::ONE, -&Real::ONE]
        .map(|sign| mean(outcomes, |outcome| ((&one.level - &outcome.rest) * &sign).max(&Real::ZERO)))
}

fn step_3(case: &Case, factor: Real) -> Tested {
    each_individual(case, |one| {
        let outcomes = one.outcomes(case.precision())?;
        let ([short, over], greatest) =
            (deviations(one, &outcomes), mean(&outcomes, |outcome| outcome.greatest.clone()));
        case.at_least(&short, &(greatest * &factor), || one.note("E(τ-R)^+ against its floor"));
        case.at_least(&(over + &one.level), &one.total_gain(), || one.note("τ + E(R-τ)^+ against m"));
        Ok(())
    })
}

fn step_4(case: &Case, factor: Real) -> Tested {
    each_individual(case, |one| {
        let outcomes = one.outcomes(case.precision())?;
        let ([short, over], centre) = (deviations(one, &outcomes), mean(&outcomes, |outcome| outcome.rest.clone()));
        let square = |x: Real| (&x * &x).max(&Real::ZERO);
        let terms = [
            ("the multiple of E(τ-R)^+ E(R-τ)^+", short * over * &factor),
            ("Var R", mean(&outcomes, |outcome| square(&outcome.rest - &centre))),
            ("m E M", one.total_gain() * mean(&outcomes, |outcome| outcome.greatest.clone())),
        ];
        case.rising(&terms, |text| one.note(&text));
        Ok(())
    })
}

fn step_5(case: &Case, factor: Real) -> Tested {
    each_individual(case, |one| {
        case.at_most(&one.total_gain(), &(&one.level * &factor), || one.note(&format!("m against {factor} times τ")));
        Ok(())
    })
}

/// Step 6, with `factor` for 4/3.
pub(super) fn rivals_add_little(case: &Case, factor: Real) -> Tested {
    for_each_chosen(&(in_class(case)?, 1), |chosen| {
        chosen.for_each_rival(case, |rival| {
            let shared = chosen.team.intersection(rival);
            let share = Real::ONE + &factor * Real::fraction(chosen.k - shared.len(), chosen.k);
            case.at_most(&(case.utility(rival)? - case.utility(&shared)?), &(&share * &chosen.tau), || {
                chosen.note(&format!("u(O) - u(A) against {share} times τ")).team("O", rival)
            });
            Ok(())
        })
    })
}

/// Every A ⊂ S, up to swaps of identical individuals.
fn each_part(case: &Case, state: impl Fn(&Chosen, &Team) -> Tested) -> Tested {
    for_each_chosen(&(Scoring::submodular(case)?, 1), |chosen| {
        let classes = case.evaluator.classes(chosen.team.members());
        (0..chosen.k).try_for_each(|size| subsets(&classes, size).try_for_each(|part| state(chosen, &part)))
    })
}

fn step_7(case: &Case, factor: Real) -> Tested {
    each_part(case, |chosen, part| {
        let power = |exponent: usize| (missed(chosen.k, 1) * &factor).pow(&exponent.into());
        let (left, worth) = (power(chosen.k - part.len()), case.utility(part)?);
        let note = |text: &str| chosen.note(text).team("A", part);
        let floor = (Real::ONE - &left) * &chosen.tau + left * &worth;
        case.at_least(&case.utility(&chosen.team)?, &floor, || note("u(S) against (1-β^r) τ + β^r u(A)"));
        let floor = (Real::ONE - power(part.len())) * &chosen.tau;
        case.at_least(&worth, &floor, || note("u(A) against (1-β^(k-r)) τ"));
        Ok(())
    })
}

fn step_8(case: &Case, factor: Real) -> Tested {
    each_part(case, |chosen, part| {
        let surplus = case.utility(&chosen.team)? - (Real::ONE - missed(chosen.k, chosen.k)) * &chosen.tau;
        let ceiling = Real::fraction(part.len(), chosen.k) * &chosen.tau + surplus * &factor;
        case.at_most(&case.utility(part)?, &ceiling, || chosen.note("u(A) against its ceiling").team("A", part));
        Ok(())
    })
}
