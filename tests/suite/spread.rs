//! The generators reach the instances that can tell a true bound from a false one.

use itertools::Itertools;
use teamcheck::{Claim, Instance, Method, Real, Space, Team, claim, solve};

use crate::support::{as_json, draws};

const CASES: usize = 5000;

fn thm1_cases() -> Vec<Instance> {
    draws(claim("thm1").unwrap().space(), CASES as u64).collect()
}

#[test]
fn greedy_is_often_suboptimal_and_a_covers_both_branches() {
    let solutions = thm1_cases().iter().map(|instance| solve(instance, Method::Exhaustive).unwrap()).collect_vec();
    let suboptimal =
        solutions.iter().filter(|one| one.greedy().profit().compare(&one.optimum().profit()).unwrap().is_lt()).count();
    println!("greedy, with one tie-break, is suboptimal on {suboptimal} of {CASES}");
    assert!(suboptimal * 10 >= CASES);

    let a = solutions.iter().map(|one| one.optimum().utility().approx() / one.optimum().cost().approx()).collect_vec();
    let e = std::f64::consts::E;
    for (range, least_percent) in [(1.0..1.1, 2), (1.0..e, 15), (e..1e300, 15)] {
        let count = a.iter().filter(|a| range.contains(a)).count();
        println!("a is in {range:?} on {count}");
        assert!(count * 100 >= least_percent * CASES);
    }
}

fn breaks_ingleton(instance: &Instance) -> bool {
    let total = |teams: [&[usize]; 5]| {
        teams.iter().map(|team| instance.utility(&team.iter().copied().collect()).unwrap()).sum::<Real>()
    };
    (0..instance.individuals().min(5)).array_combinations().any(|[w, x, y, z]| {
        [[w, x, y, z], [w, y, x, z], [w, z, x, y], [x, y, w, z], [x, z, w, y], [y, z, w, x]].into_iter().any(
            |[a, b, c, d]| {
                let (lesser, greater) = (
                    total([&[a], &[b], &[a, b, c], &[a, b, d], &[c, d]]),
                    total([&[a, b], &[a, c], &[a, d], &[b, c], &[b, d]]),
                );
                lesser.compare(&greater).is_some_and(|order| order.is_gt())
            },
        )
    })
}

#[test]
fn some_utility_breaks_ingletons_inequality() {
    assert!(thm1_cases().iter().any(breaks_ingleton));
    assert!(!draws(Space::submodular().utility("coverage").unwrap(), 200).any(|instance| breaks_ingleton(&instance)));
}

#[test]
fn every_family_and_every_awkward_feature_turns_up() {
    let cases = thm1_cases();
    let kinds = |part: &str| cases.iter().map(|instance| as_json(instance)[part]["kind"].to_string()).unique().count();
    assert_eq!((kinds("utility"), kinds("cost")), (10, 4));

    let singles = |instance: &Instance| {
        (0..instance.individuals()).map(|i| instance.utility(&Team::default().with(i)).unwrap().approx()).collect_vec()
    };
    let singles = cases.iter().map(singles).collect_vec();
    let has_pair = |test: fn(f64, f64) -> bool| {
        singles.iter().filter(|own| own.iter().permutations(2).any(|pair| test(*pair[0], *pair[1]))).count()
    };
    assert!(has_pair(|a, b| a == b && a > 0.0) > CASES / 4, "exact ties");
    assert!(has_pair(|a, b| a > b && a < b * 1.0001) > CASES / 100, "near ties");
    assert!(has_pair(|a, b| a == 0.0 && b > 0.0) > CASES / 20, "empty individuals");
    assert!(has_pair(|a, b| b > 0.0 && a > b * 1e5) > CASES / 100, "many orders of magnitude");
}
