//! The judge itself, and the sides of every claim.

use itertools::Itertools;
use rayon::prelude::*;

use super::judge::run;
use super::{Case, Claim, Conjecture, Halt, Note, Specimen, Verdict, assess, check, claims};
use crate::generate::{Choices, Space};
use crate::model::{Instance, TooLarge};
use crate::number::{Precision, Rational, Real};

#[test]
fn intervals_and_exact_arithmetic_never_disagree() {
    let texts = [
        "p(greedy) >= p(opt)",
        "u(replication) >= u(opt)",
        "u(quantile(1)) <= u(mean)",
        "size(greedy) <= size(opt) + c(opt) * 0",
    ];
    let conjectures = texts.map(|text| Conjecture::new(text).unwrap());
    let all = claims()
        .into_iter()
        .map(|claim| claim as &dyn Claim)
        .chain(conjectures.iter().map(|conjecture| conjecture as &dyn Claim));
    let violations = all.collect_vec().into_par_iter().map(|claim| {
        let (space, mut violations) = (claim.space(), 0);
        for seed in 0..if claim.as_conjecture().is_some() { 1500 } else { 60 } {
            let specimen = Specimen { instance: space.draw(&mut Choices::from_seed(seed)), answer: None };
            let verdict = |precision: Precision| {
                let case = Case::new(&specimen, precision, false);
                case.evaluator.model.iter().for_each(|model| model.exact_roots_left.set(500));
                run(claim, &case).map(|report| report.verdict).ok().filter(|&verdict| verdict != Verdict::Undecided)
            };
            if let (Some(rough), Some(exact)) = (verdict(Precision::Machine), verdict(Precision::Exact)) {
                assert_eq!(rough, exact, "{} on {:?}", claim.id(), specimen.instance);
                violations += usize::from(rough == Verdict::Violated);
            }
        }
        violations
    });
    assert!(violations.sum::<usize>() > 500);
}

fn fixed_instances() -> impl Iterator<Item = Instance> {
    include_str!("../../tests/pinned/instances.jsonl").lines().map(|line| Instance::from_json(line).unwrap())
}

/// A claim that was weakened would still hold, so no campaign would notice. This pins each claim's verdicts, and the
/// number and size of its inequalities, on fixed instances. After an intended change, paste in the printed line.
#[test]
fn no_claim_changes_unnoticed() {
    let specimens = fixed_instances().map(|instance| Specimen { instance, answer: None }).collect_vec();
    let lines = claims().into_iter().map(|claim| {
        let (mut verdicts, mut stated) = (String::new(), Vec::new());
        for specimen in &specimens {
            let case = Case::new(specimen, Precision::Machine, false);
            run(claim, &case).unwrap();
            verdicts += &assess(claim, specimen).unwrap().verdict.to_string()[..1];
            stated.extend(case.stated.take());
        }
        assert!(!stated.is_empty(), "no fixed instance meets {}", claim.id);
        let [greater, lesser] = [0, 1].map(|side| stated.iter().map(|sides| sides[side].asinh()).sum::<f64>());
        format!("{} {verdicts} {} {greater:.5} {lesser:.5}", claim.id, stated.len())
    });
    let pinned = include_str!("../../tests/pinned/sides.txt").lines().collect_vec();
    let changed = lines.filter(|line| !pinned.contains(&&**line)).collect_vec();
    assert!(
        changed.is_empty() && pinned.len() == claims().len(),
        "not in tests/pinned/sides.txt:\n{}",
        changed.join("\n")
    );
}

struct Scripted(fn(&Case) -> Result<(), Halt>);

impl Claim for Scripted {
    fn id(&self) -> &str {
        "scripted"
    }

    fn space(&self) -> Space {
        Space::submodular()
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        (self.0)(case)
    }
}

/// The verdict, and the note of the inequality that decided it.
fn judged(script: fn(&Case) -> Result<(), Halt>) -> (Verdict, String) {
    let specimen = Specimen { instance: fixed_instances().next().unwrap(), answer: None };
    let report = check(&Scripted(script), &specimen.instance).unwrap();
    assert_eq!(assess(&Scripted(script), &specimen).unwrap().verdict, report.verdict);
    assert_eq!(report.slack < 0.0, report.verdict == Verdict::Violated);
    (report.verdict, report.reason)
}

fn state(case: &Case, pairs: &[(i32, i32)]) -> Result<(), Halt> {
    pairs.iter().for_each(|&(lhs, rhs)| case.at_least(&lhs.into(), &rhs.into(), || Note::new(format!("{lhs} {rhs}"))));
    Ok(())
}

fn state_undecidable(case: &Case) -> Result<(), Halt> {
    case.at_most(&Real::from(6).ln(), &(Real::from(2).ln() + Real::from(3).ln()), || Note::new("logarithms"));
    Ok(())
}

#[test]
fn the_worst_inequality_decides() {
    use Verdict::*;
    assert_eq!(judged(|case| state(case, &[(9, 1), (0, 0), (5, 4), (7, 2)])), (Holds, "5 4".into()));
    assert_eq!(judged(|case| state(case, &[(9, 1), (4, 5), (1, 3), (2, 3), (3, 3)])), (Violated, "1 3".into()));
    assert_eq!(
        judged(|case| state(case, &[(3, 3)]).and(state_undecidable(case)).and(state(case, &[(3, 3)]))).0,
        Undecided
    );
    assert_eq!(
        judged(|case| state_undecidable(case).and(state(case, &[(1, 2)])).and(state_undecidable(case))).0,
        Violated
    );
    let routine = |case: &Case, lhs: i32| case.routinely_at_least(&lhs.into(), &2.into(), || Note::new("routine"));
    let case = Specimen { instance: fixed_instances().next().unwrap(), answer: None };
    for (lhs, expected) in [(2, (Holds, "9 1")), (1, (Violated, "routine"))] {
        let case = Case::new(&case, Precision::Exact, true);
        routine(&case, lhs);
        let report = run(&Scripted(|case| state(case, &[(9, 1)])), &case).unwrap();
        assert_eq!((report.verdict, &*report.reason), expected);
    }
}

#[test]
fn a_violation_that_floats_cannot_see_is_a_violation() {
    let by_a_hair = |case: &Case| {
        let huge = Rational::power_of_ten(400);
        case.at_least(&case.precision().lift(&huge), &case.precision().lift(&(huge + Rational::ONE)), Note::default);
        Ok(())
    };
    assert_eq!(judged(by_a_hair).0, Verdict::Violated);
}

#[test]
fn nothing_passes_or_fails_by_default() {
    use Verdict::*;
    assert_eq!(judged(|_| Ok(())).0, Inapplicable);
    assert_eq!(
        judged(|case| state(case, &[(1, 2)]).and(Err(Halt::Inapplicable("no".into())))),
        (Inapplicable, "no".into())
    );
    assert_eq!(judged(|case| state(case, &[(2, 1)]).and(Err(Halt::Undecided))).0, Undecided);
    let doubting = |case: &Case| {
        case.evaluator.doubt();
        state(case, &[(1, 2)])
    };
    assert_eq!(judged(doubting).0, Undecided);
    let excluding = |case: &Case| {
        case.evaluator.doubt();
        Err(Halt::Inapplicable("no".into()))
    };
    assert_eq!(judged(excluding).0, Undecided);
    let refusing = Scripted(|case| state(case, &[(2, 1)]).and(Err(TooLarge::new("work", "limit", "way round").into())));
    assert!(check(&refusing, &fixed_instances().next().unwrap()).is_err());
}

#[test]
fn a_profit_too_small_for_intervals_is_still_a_profit() {
    let utility =
        r#"{"kind": "stochastic", "production": {"kind": "best-shot"}, "individuals": [[[0, "1/2"], [2, "1/2"]]]}"#;
    let text = format!(
        r#"{{"version": 1, "utility": {utility}, "cost": {{"kind": "linear", "rate": 0.99999999999999999999}}}}"#
    );
    let specimen = Specimen { instance: Instance::from_json(&text).unwrap(), answer: None };
    assert_eq!(assess(super::claim("thm1").unwrap(), &specimen).unwrap().verdict, Verdict::Holds);
}

#[test]
fn top_m_breaks_bundling_whatever_m_and_k_are() {
    for m in [2, 3, 5, 40] {
        let utility = format!(
            r#"{{"kind": "stochastic", "production": {{"kind": "top-m", "m": {m}}}, "individuals": [[[1, 1]]]}}"#
        );
        let instance = Instance::from_json(&format!(
            r#"{{"version": 1, "utility": {utility}, "cost": {{"kind": "cardinality", "k": 1}}}}"#
        ));
        let report = check(super::claim("cond-b-as-printed").unwrap(), &instance.unwrap()).unwrap();
        assert_eq!((report.verdict, report.lhs().unwrap().approx()), (Verdict::Violated, f64::from(m + 1)));
    }
}
