//! The solvers, greedy and the scores against the plain oracle, on every family.

use std::sync::Mutex;

use itertools::{Itertools, iproduct};
use quickcheck::{Gen, QuickCheck};
use serde_json::json;
use teamcheck::{
    Case, Claim, Conjecture, Halt, Instance, Method, Pick, Real, SolveError, Space, Team, Verdict, check, claim, solve,
};

use crate::oracle::{self, Oracle, members};
use crate::support::{as_json, draws, instance, load_case, same};

const FAMILIES: [&str; 9] = [
    "coverage",
    "facility-location",
    "table",
    "modular",
    "concave-of-modular",
    "budget-additive",
    "graphic-matroid",
    "linear-matroid",
    "sum",
];
const PRODUCTIONS: [&str; 9] =
    ["best-shot", "top:2", "ces:1", "ces:3/2", "total:sqrt", "total:cap", "total:concave", "success", "layered"];
const COSTS: [&str; 5] = ["cardinality", "linear", "quadratic", "convex", "total-size"];

fn every_family(count: u64) -> impl Iterator<Item = Instance> {
    let plain = FAMILIES.map(|family| Space::submodular().utility(family).unwrap().individuals(1..=7).unwrap());
    let stochastic =
        PRODUCTIONS.map(|production| Space::submodular().production(production).unwrap().individuals(1..=4).unwrap());
    iproduct!(plain.into_iter().chain(stochastic), COSTS)
        .flat_map(move |(space, cost)| draws(space.cost(cost).unwrap(), count))
}

fn mask(team: &Team) -> usize {
    team.members().map(|i| 1 << i).sum()
}

#[test]
fn three_solvers_agree_with_brute_force() {
    for instance in every_family(25) {
        let oracle = Oracle::new(&instance);
        assert!(oracle.is_monotone_submodular(), "{instance:?}");
        for method in [Method::Auto, Method::Exhaustive, Method::BranchAndBound, Method::Ilp] {
            let solution =
                solve(&instance, method).unwrap_or_else(|error| panic!("{method:?}: {error} on {instance:?}"));
            let (optimum, own) =
                (solution.optimum(), oracle.profits[mask(solution.optimum().team())].as_ref().unwrap());
            assert!(
                same(&optimum.profit(), own) && same(own, &oracle.best_profit()),
                "{method:?} gives {optimum:?} on {instance:?}"
            );
            assert_eq!(solution.is_exact(), method != Method::Ilp);
            assert_eq!(mask(solution.greedy().team()), oracle.greedy_ends()[0], "{instance:?}");
        }
    }
}

#[test]
fn many_copies_of_a_few_individuals_are_solved_by_their_counts() {
    for (production, cost) in iproduct!(["best-shot", "top:2", "total:cap", "success"], 0..3) {
        for (place, small) in
            draws(Space::stochastic().production(production).unwrap().individuals(3..=3).unwrap(), 6).enumerate()
        {
            let mut utility = as_json(&small)["utility"].take();
            let rate = solve(&small, Method::Auto).unwrap().optimum().profit().approx() / 5.0 + 1e-9;
            let cost = match cost {
                0 => json!({"kind": "cardinality", "k": place + 1}),
                1 => {
                    json!({"kind": "table", "values": (0..=48).map(|t| format!("{:e}", rate * f64::from(t * t))).collect_vec()})
                }
                _ => json!({"kind": "quadratic", "rate": format!("{rate:e}")}),
            };
            let kinds = utility["individuals"].as_array().unwrap().clone();
            let copies =
                |counts: [usize; 3]| (0..3).flat_map(|kind| vec![kinds[kind].clone(); counts[kind]]).collect_vec();
            utility["individuals"] = copies([16; 3]).into();
            let large = solve(&instance(utility.clone(), cost.clone()), Method::BranchAndBound).unwrap();
            // No optimal team has more than 6 members, so 6 copies of each are as good, and can be listed.
            utility["individuals"] = copies([6; 3]).into();
            let mut cost = cost;
            if let Some(values) = cost.get_mut("values").and_then(|values| values.as_array_mut()) {
                values.truncate(19);
            }
            let listed = solve(&instance(utility, cost), Method::Exhaustive).unwrap();
            assert!(same(&large.optimum().profit(), &listed.optimum().profit()), "{small:?}");
        }
    }
}

#[test]
fn counting_copies_copes_with_nobody_and_with_gains_beyond_floats() {
    let nobody = instance(json!({"kind": "table", "values": [0]}), json!({"kind": "linear", "rate": 1}));
    assert!(solve(&nobody, Method::BranchAndBound).unwrap().optimum().team().is_empty());
    let individuals = [vec![json!([["1e400", 1]])], vec![json!([[0, 1]]); 31]].concat();
    let costs = [vec!["0", "5e399", "5e399", "1e300"], vec!["inf"; 29]].concat();
    let huge = instance(
        json!({"kind": "stochastic", "production": {"kind": "best-shot"}, "individuals": individuals}),
        json!({"kind": "table", "values": costs}),
    );
    assert_eq!(solve(&huge, Method::BranchAndBound).unwrap().optimum().team().len(), 3);
}

#[test]
fn branch_and_bound_agrees_with_exhaustive_search_on_larger_instances() {
    for (family, cost) in
        iproduct!(["coverage", "facility-location", "budget-additive"], ["cardinality", "linear", "convex"])
    {
        for instance in
            draws(Space::submodular().utility(family).unwrap().cost(cost).unwrap().individuals(16..=18).unwrap(), 8)
        {
            let [Ok(listed), Ok(bounded)] =
                [Method::Exhaustive, Method::BranchAndBound].map(|method| solve(&instance, method))
            else {
                panic!("{instance:?}")
            };
            assert!(same(&listed.optimum().profit(), &bounded.optimum().profit()), "{instance:?}");
        }
    }
}

#[derive(Default)]
struct Spy(Mutex<[Vec<Pick>; 2]>);

impl Claim for Spy {
    fn id(&self) -> &str {
        "spy"
    }

    fn space(&self) -> Space {
        Space::submodular()
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        *self.0.lock().unwrap() = [case.greedy()?, case.optima()?];
        Ok(())
    }
}

#[test]
fn every_tie_break_of_greedy_and_every_optimum_is_seen() {
    for instance in every_family(40) {
        let (oracle, spy) = (Oracle::new(&instance), Spy::default());
        assert_eq!(
            check(&spy, &instance).unwrap().verdict(),
            Verdict::Inapplicable,
            "a claim that states nothing must not hold"
        );
        let best = oracle.best_profit();
        let optima = (0..1 << oracle.n).filter(|&team| {
            oracle.profits[team].as_ref().is_some_and(|profit| profit.compare(&best).is_none_or(|order| order.is_eq()))
        });
        for (picks, teams) in spy.0.lock().unwrap().iter().zip([oracle.greedy_ends(), optima.collect()]) {
            assert!(picks.iter().all(|pick| teams.contains(&mask(pick.team()))), "{picks:?} on {instance:?}");
            let stands_for = |pick: &Pick, team: usize| {
                pick.team().len() == members(team).len()
                    && same(pick.utility(), &oracle.utilities[team])
                    && same(&pick.profit(), oracle.profits[team].as_ref().unwrap())
            };
            assert!(
                teams.iter().all(|&team| picks.iter().any(|pick| stands_for(pick, team))),
                "{picks:?} on {instance:?}"
            );
        }
    }
}

#[test]
fn scores_are_judged_on_their_worst_tie_break() {
    for instance in PRODUCTIONS
        .into_iter()
        .flat_map(|f| draws(Space::stochastic().production(f).unwrap().individuals(2..=5).unwrap(), 30))
    {
        let (oracle, k, mut file) = (Oracle::new(&instance), instance.cardinality().unwrap(), as_json(&instance));
        let replication = (0..oracle.n).map(|i| oracle::utility(&file["utility"], &vec![i; k])).collect_vec();
        file["utility"]["production"] = json!({"kind": "best-shot"});
        let mean = (0..oracle.n).map(|i| oracle::utility(&file["utility"], &[i])).collect_vec();
        for (name, scores) in [("replication", replication), ("mean", mean.clone()), ("quantile(k)", mean)] {
            let is_top = |team: usize| {
                iproduct!(members(team), 0..oracle.n)
                    .all(|(i, j)| team >> j & 1 == 1 || scores[i].compare(&scores[j]).unwrap().is_ge())
            };
            let teams = (0..1 << oracle.n).filter(|&team| members(team).len() == k && is_top(team));
            let worst = teams.map(|team| oracle.utilities[team].clone()).reduce(|a, b| a.min(&b)).unwrap();
            let report = check(&Conjecture::new(&format!("u({name}) >= u(opt)")).unwrap(), &instance).unwrap();
            let is_optimal = worst.compare(&oracle.best_profit()).unwrap().is_eq();
            assert_eq!(
                report.verdict(),
                if is_optimal { Verdict::Holds } else { Verdict::Violated },
                "{name} on {instance:?}"
            );
            assert!(
                (report.lhs().unwrap().approx() - worst.approx()).abs() <= 1e-12 * worst.approx(),
                "{name} on {instance:?}"
            );
        }
    }
}

#[test]
fn files_round_trip() {
    fn law(instance: Instance) -> bool {
        Instance::from_json(&instance.to_json()) == Ok(instance)
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(2000)
        .min_tests_passed(2000)
        .quickcheck(law as fn(_) -> _);
    assert!(every_family(5).all(law));
}

#[test]
fn bounds_are_not_used_where_they_do_not_hold() {
    for method in [Method::BranchAndBound, Method::Ilp] {
        assert!(matches!(solve(&load_case("not-submodular"), method), Err(SolveError::NotSubmodular(_))));
    }
}

#[test]
fn teams_go_past_64_individuals() {
    let wide = instance(
        json!({"kind": "modular", "weights": (0..200).collect_vec()}),
        json!({"kind": "linear", "rate": "129.5"}),
    );
    let solution = solve(&wide, Method::Auto).unwrap();
    assert_eq!(solution.optimum().team().members().collect_vec(), (130..200).collect_vec());
    assert!(same(&solution.greedy().profit(), &Real::from(2450)));
    assert_eq!(check(claim("thm1").unwrap(), &wide).unwrap().verdict(), Verdict::Holds);
}
