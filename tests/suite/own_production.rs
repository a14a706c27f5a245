//! One's own production function, and the layered one.

use itertools::Itertools;
use serde_json::{Value, json};
use teamcheck::api::{Campaign, Context};
use teamcheck::{
    Condition, Conjecture, Instance, Outcome, ProductionFunction, Rational, Search, Space, Team, Verdict, check, claim,
};

use crate::oracle;
use crate::support::{Sandbox, as_json, draws, instance, items, same};

const CONDITIONS: [Condition; 4] =
    [Condition::Submodular, Condition::Marginals, Condition::Bundling, Condition::Monotone];

type Function = fn(&[Rational]) -> Rational;

fn tabulated(longest: usize, f: impl Fn(&[Rational]) -> Rational) -> ProductionFunction {
    ProductionFunction::from_fn([1, 2, 3, 1000].map(Rational::from), longest, f).unwrap()
}

fn layered_file() -> Value {
    json!({"kind": "layered", "capacities": [3, "3/2"]})
}

fn layered(x: &[Rational]) -> Rational {
    oracle::produce(&layered_file(), x.to_vec()).as_rational().unwrap().clone()
}

fn top_two(x: &[Rational]) -> Rational {
    x.iter().rev().take(2).sum()
}

fn reaching(x: &[Rational], level: i32) -> usize {
    x.iter().filter(|x| **x >= level.into()).count()
}

#[test]
fn each_condition_fails_with_a_witness_that_is_one() {
    let functions: [(Function, [bool; 4]); 7] = [
        (layered, [true; 4]),
        (|x| x.iter().sum::<Rational>().min(4.into()), [true; 4]),
        (top_two, [true, true, false, true]),
        (|x| (reaching(x, 1).min(2) + reaching(x, 2).min(2)).into(), [true, true, false, true]),
        (|x| x.iter().sum::<Rational>() + Rational::from(usize::from(reaching(x, 0) > 3)), [false, true, true, true]),
        (
            |x| (reaching(x, 1).min(1) + 2 * reaching(x, 2)).saturating_sub(reaching(x, 2).min(1)).into(),
            [false, false, true, true],
        ),
        (|x| (2 * reaching(x, 1) - reaching(x, 3)).into(), [true, true, true, false]),
    ];
    for (f, expected) in functions {
        let table = tabulated(4, f);
        assert_eq!(CONDITIONS.map(|condition| table.breach(condition).is_none()), expected, "{table}");
        assert!(table.to_string().contains("not proof"));
        for breach in CONDITIONS.iter().filter_map(|&condition| table.breach(condition)) {
            let (greater, lesser) = breach.lists().split_at(breach.lists().len() / 2);
            let sum = |lists: &[Vec<Rational>]| lists.iter().filter(|z| !z.is_empty()).map(|z| f(z)).sum::<Rational>();
            assert!(sum(greater) < sum(lesser) && !breach.is_within_rounding(), "{breach}");
        }
    }
}

#[test]
fn a_breach_beyond_rounding_is_preferred_to_one_within_it() {
    let with_bump = |late: Rational| {
        let bump =
            move |length: usize| [Rational::new(1, 10i64.pow(15)), Rational::ZERO, late.clone()][length - 2].clone();
        tabulated(4, move |x| Rational::from(x.len()) + if x.len() > 1 { bump(x.len()) } else { Rational::ZERO })
    };
    let is_rounding = |late: Rational| with_bump(late).breach(Condition::Submodular).unwrap().is_within_rounding();
    assert!(is_rounding(Rational::ZERO) && !is_rounding(Rational::ONE));
}

#[test]
fn the_layered_function_agrees_with_its_definition_and_with_its_table() {
    let own = Space::stochastic().own_production(&tabulated(6, layered)).unwrap();
    for drawn in draws(own, 30).chain(draws(Space::stochastic().production("layered").unwrap(), 60)) {
        let mut file = as_json(&drawn);
        assert_eq!(Instance::from_json(&file.to_string()).unwrap(), drawn);
        if file["utility"]["production"]["kind"] == "table" {
            file["utility"]["production"] = layered_file();
        }
        let members = (0..drawn.individuals().min(4)).collect_vec();
        let utility = drawn.utility(&members.iter().copied().collect()).unwrap();
        assert!(same(&utility, &oracle::utility(&file["utility"], &members)), "{drawn:?}");
    }
}

#[test]
fn the_layered_function_meets_the_conditions_and_the_step_that_inverts_it() {
    let verified = Sandbox::new().json("verify cond-s cond-m cond-b step-20 --production layered --cases 100", 0);
    assert!(items(&verified["claims"]).iter().all(|row| row["decided"].as_u64().unwrap() > 70), "{verified}");
}

#[test]
fn the_claims_about_scores_run_on_a_table() {
    let campaign = Campaign::default().own_production(tabulated(6, layered)).cases(60);
    let answer = Context::new().save_in_memory().verify(&[], &campaign).unwrap();
    let ids = answer.value().iter().map(|(id, _)| &**id).collect_vec();
    let wanted = ["thm2", "thm3", "thm4-upper", "cor1", "step-19", "step-whole-class-1", "conjecture-pairs"];
    assert!(wanted.iter().all(|id| ids.contains(id)), "{ids:?}");
    for (id, summary) in answer.value() {
        assert!(summary.outcome() == Outcome::Held && summary.decided() >= 45, "{id}: {}", summary.decided());
    }
}

#[test]
fn a_finding_replays_without_the_function() {
    let space = Space::stochastic().own_production(&tabulated(4, layered)).unwrap();
    let guess = Conjecture::new("u(replication) >= 0.8 * u(opt)").unwrap();
    let (summary, sandbox) = (Search::new().space(space).cases(20_000).run(&guess).unwrap(), Sandbox::new());
    let finding = summary.counterexample().unwrap();
    finding.save(sandbox.path("found")).unwrap();
    assert_eq!(sandbox.json("replay found", 0)["confirmed"], 1);
    let utility = &as_json(finding.instance())["utility"];
    let used = items(&utility["individuals"]).iter().flat_map(items).map(|atom| &atom[0]).collect_vec();
    assert!(items(&utility["production"]["performances"])[1..].iter().all(|x| used.contains(&x)), "{utility}");
}

#[test]
fn a_verdict_on_a_table_says_what_was_checked() {
    let sure = |count: usize| vec![vec![(Rational::ONE, Rational::ONE)]; count];
    let decided = |f: Function, n, k| check(claim("cor1").unwrap(), &tabulated(4, f).instance(&sure(n), k).unwrap());
    let (passed, unfit) = (decided(layered, 3, 2).unwrap(), decided(top_two, 3, 2).unwrap());
    assert!(passed.verdict() == Verdict::Holds && passed.reason().contains("only on its table"));
    assert!(unfit.verdict() == Verdict::Inapplicable && unfit.reason().starts_with("(B) fails"));
    assert!(decided(layered, 3, 3).unwrap_err().to_string().contains("longest in its table"));

    // The table says nothing of a team of five, so its passing (S) does not make this instance submodular.
    let large = tabulated(4, layered).instance(&sure(5), 2).unwrap();
    assert!(large.utility(&(0..5).collect::<Team>()).is_err() && teamcheck::inspect(&large).is_err());
}

#[test]
fn a_table_that_is_not_monotone_may_have_a_small_optimum() {
    let f = tabulated(3, |x| if x.len() == 1 { x[0].clone() } else { Rational::ONE });
    let crowded = f.instance(&[1, 3, 2].map(|x| vec![(x.into(), Rational::ONE)]), 2).unwrap();
    let report = check(&Conjecture::new("u(opt) >= 3").unwrap(), &crowded).unwrap();
    assert_eq!(report.verdict(), Verdict::Holds);
}

#[test]
fn a_bad_table_is_refused_with_its_place() {
    let sandbox = Sandbox::new();
    let table =
        |performances: Value, values: Value| json!({"kind": "table", "performances": performances, "values": values});
    for (production, words) in [
        (table(json!([0, 1]), json!([[0, 1], [0, 1]])), ["values[1]", "3 lists of 2"]),
        (table(json!([1, 0]), json!([[0, 1], [0, 1, 2]])), ["performances", "rise from 0"]),
        (table(json!([0, 1]), json!([[0, 1]])), ["values", "from 2 to 40"]),
        (table(json!([0, 2]), json!([[0, 1], [0, 1, 2]])), ["individuals[0]", "none of the performances"]),
        (json!({"kind": "layered", "capacities": [2, 1]}), ["capacities[1]", "above 1"]),
    ] {
        let utility = json!({"kind": "stochastic", "production": production, "individuals": [[[1, 1]]]});
        sandbox.write("bad.json", json!({"version": 1, "utility": utility, "cost": {"kind": "none"}}).to_string());
        sandbox.refuses("solve bad.json", &words);
    }
    let refused = ProductionFunction::from_fn((1..20).map(Rational::from), 10, |_| unreachable!());
    assert!(refused.unwrap_err().to_string().contains("the limit is 100000"));
    let negative = ProductionFunction::from_fn([Rational::ONE], 2, |x| Rational::ONE - Rational::from(x.len()));
    assert!(negative.unwrap_err().to_string().contains("f(0, 0) is -1"));
}

#[test]
fn success_that_no_one_can_be_sure_of_is_outside_the_theorem() {
    let verdict = |most: &str| {
        let production = json!({"kind": "success", "g": {"kind": "cap", "at": most}});
        let utility = json!({"kind": "stochastic", "production": production, "individuals": [[[1, 1]], [["1/4", 1]]]});
        let pair = instance(utility, json!({"kind": "cardinality", "k": 2}));
        check(claim("whole-class-replication").unwrap(), &pair).unwrap().verdict()
    };
    assert_eq!([verdict("1"), verdict("1/2")], [Verdict::Holds, Verdict::Inapplicable]);
}
