//! One's own constraints, rivals, agents and coins; sweeps; and the proofs and witnesses of worst cases.

use std::cell::Cell;

use itertools::Itertools;
use serde_json::{Value, json};
use teamcheck::{
    AlgorithmError, Candidate, Conjecture, Instance, Outcome, Problem, Rational, Search, Setting, Space, Team, Verdict,
    WorstCase, WorstCaseError, WorstCaseSearch, check, worst_case,
};

use crate::support::{Sandbox, items};

fn path_matchings(edges: usize) -> Setting {
    Setting::feasible(edges, |team| team.members().all(|edge| !team.contains(edge + 1))).unwrap()
}

pub fn biased_start(p: &Problem) -> Team {
    let first = Team::from_iter(p.weighted([(0, 3), (1, 2), (2, 1)]));
    first.with(p.argmax(p.additions(&first), |&i| p.u(&first.with(i))).unwrap())
}

pub fn named(name: &str, setting: &Setting) -> WorstCase {
    WorstCaseSearch::new(setting).run_named(name).unwrap()
}

#[test]
fn own_problems_have_the_ratios_of_an_independent_milp_and_replay() {
    let at_random = |p: &Problem| {
        let owners = (0..p.n()).map(|_| p.random(0..2)).collect_vec();
        p.allocation(&[0, 1].map(|agent| owners.iter().positions(|owner| *owner == Some(agent)).collect()))
    };
    let sampled =
        |n| WorstCaseSearch::new(&Setting::cardinality(n, 2)).parameter("sample", 2).run_named("stochastic-greedy");
    let found = [
        (named("greedy", &path_matchings(3)), "1/2"),
        (named("greedy", &path_matchings(5)), "1/3"),
        (named("greedy", &Setting::feasible(4, |team| team.len() <= 3 && *team != (0..3).collect()).unwrap()), "2/3"),
        (named("greedy", &Setting::cardinality(5, 3).against(|team| team.len() <= 2).unwrap()), "7/8"),
        (worst_case(biased_start, &Setting::cardinality(4, 2)).unwrap(), "7/12"),
        (named("welfare-greedy", &Setting::agents(2, 2)), "1/2"),
        (worst_case(at_random, &Setting::agents(3, 2)).unwrap(), "1/2"),
        (sampled(3).unwrap(), "5/6"),
        (sampled(4).unwrap(), "7/9"),
    ];
    let sandbox = Sandbox::new();
    for (one, ratio) in &found {
        assert_eq!(one.ratio().to_string(), *ratio, "{}", one.theorem());
        let [_, witness] = one.save(sandbox.path("found")).unwrap();
        let mut file: Value = serde_json::from_str(&std::fs::read_to_string(witness).unwrap()).unwrap();
        assert_eq!(Instance::from_json(&file.to_string()).unwrap(), *one.witness());
        assert!(!file["utility"].to_string().contains("table"), "{file}");
        file["against"] = json!([[0]]);
        sandbox.write("spoilt.json", file.to_string());
        sandbox.run("replay spoilt.json", 1);
    }
    assert_eq!(sandbox.json("replay found", 0)["confirmed"], 2 * found.len());
}

#[test]
fn a_family_that_is_no_constraint_is_refused_with_its_cause() {
    let (calls, cause) =
        (Cell::new(0), |test: &dyn Fn(&Team) -> bool| Setting::feasible(3, test).unwrap_err().to_string());
    assert!(cause(&|_| false).contains("allows no team"));
    assert!(cause(&Team::is_empty).contains("but the empty one"));
    assert!(cause(&|team| team.len() == 2).contains("allows {0, 1} but not its subset {1}"));
    for period in [2, 3, 8, 16] {
        assert!(cause(&|_| calls.replace(calls.get() + 1) % period < period / 2).contains("no state"), "{period}");
    }
    assert!(Setting::feasible(17, |_| true).unwrap_err().to_string().contains("16"));
    // Rivals need not be closed under subsets, nor feasible.
    let only =
        |rival: [usize; 2]| Setting::cardinality(3, 1).against(move |team| *team == Team::from_iter(rival)).unwrap();
    assert_eq!(*named("greedy", &only([0, 2])).ratio(), Rational::new(1, 2));
}

#[test]
fn weights_that_depend_on_the_function_work_only_in_a_search() {
    let proportional = |p: &Problem| Team::from_iter(p.weighted((0..p.n()).map(|i| (i, p.u(&Team::from_iter([i]))))));
    let error = worst_case(proportional, &Setting::cardinality(2, 1)).unwrap_err();
    assert!(error == AlgorithmError::UnknownWeights.into() && error.to_string().contains("search"));
    let claim = Conjecture::new("u(candidate) >= 0").unwrap().candidate(Candidate::from_algorithm(proportional));
    let instance = Instance::from_table([0, 1, 3, 4].map(Rational::from).into(), 1).unwrap();
    assert_eq!(check(&claim, &instance).unwrap().lhs().unwrap().approx(), 2.5);
    let negative = |p: &Problem| Team::from_iter(p.weighted([(0, -1), (1, 2)]));
    assert!(worst_case(negative, &Setting::cardinality(2, 1)).unwrap_err().to_string().contains("negative weight"));
}

#[test]
fn misuse_of_agents_is_named() {
    let cause =
        |algorithm: fn(&Problem) -> Team| worst_case(algorithm, &Setting::agents(2, 2)).unwrap_err().to_string();
    assert!(cause(|p| p.allocation(&[Team::from_iter([0]), Team::from_iter([0])])).contains("item 0 to two agents"));
    assert!(cause(|p| p.allocation(&[Team::default()])).contains("each of the 2 agents"));
    assert!(cause(|p| (p.u(&Team::default()), Team::default()).1).contains("name the agent"));
    assert!(cause(|p| (p.u_of(2, &Team::default()), Team::default()).1).contains("agent 2"));
    for (items, agents) in [(0, 2), (2, 0), (9, 2), (usize::MAX, 3)] {
        assert!(matches!(
            WorstCaseSearch::new(&Setting::agents(items, agents)).run_named("welfare-greedy"),
            Err(WorstCaseError::Setting(_))
        ));
    }
}

#[test]
fn a_search_refutes_just_above_the_certified_ratio_and_keeps_the_problem() {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", "0 2\n1\n");
    let problems = [
        ("greedy", "--feasible path.txt"),
        ("greedy", "-n 3 -k 2 --against-k 3"),
        ("welfare-greedy", "-n 2 --agents 2"),
        ("greedy", "-n 3 -k 2 --curvature 1/2"),
        ("greedy", "-n 3 -k 2 --dr-ratio 1/2"),
        ("greedy", "-n 3 -k 2 --class subadditive"),
        ("double-greedy", "-n 3 --class symmetric"),
    ];
    for (name, flags) in problems {
        let ratio = sandbox.json(&format!("worst-case --algorithm {name} {flags}"), 0)["ratio"]["exact"].clone();
        let search = |times: &str, cases: u32, code: i32| {
            let claim = format!("u({}) >= {times} * {} * u(opt)", name.replace('-', "_"), ratio.as_str().unwrap());
            sandbox.json(&format!("search --expr '{claim}' {flags} --cases {cases} --out found"), code)
        };
        assert!(search("1", 1000, 0)["decided"].as_u64().unwrap() > 500, "{flags}");
        let file = sandbox.load(&search("9/8", 4000, 1)["counterexample"]);
        let kept = [file["cost"]["kind"] == "listed", file["against"].is_array(), file["utility"]["kind"] == "agents"];
        assert_eq!(kept, ["feasible", "against", "agents"].map(|flag| flags.contains(flag)), "{flags}");
    }
    assert_eq!(sandbox.json("replay found", 0)["changed"], 0);
}

#[test]
fn the_papers_claims_say_nothing_against_other_rivals() {
    let setting = Setting::cardinality(4, 1).against(|_| true).unwrap();
    let search = Search::new().space(Space::submodular().within(&setting).unwrap()).cases(300);
    let summary = search.run(&Conjecture::new("u(greedy) >= 0.3 * u(opt)").unwrap()).unwrap();
    assert_eq!(summary.outcome(), Outcome::Refuted);
    let instance = summary.counterexample().unwrap().instance();
    assert_eq!(check(teamcheck::claim("prop1").unwrap(), instance).unwrap().verdict(), Verdict::Inapplicable);
    let solved = teamcheck::solve(instance, teamcheck::Method::Auto).unwrap();
    assert!(solved.optimum().team().len() > 1 && solved.greedy().team().len() == 1);
}

#[test]
fn a_sweep_guesses_a_formula_and_plots_the_guarantee() {
    let sandbox = Sandbox::new();
    let line = "worst-case --algorithm reverse-greedy -n 3..5 -k 1..2";
    assert!(sandbox.run(line, 0).stdout.contains("not proved: the ratio is k/(n-1)\n"));
    let swept = sandbox.json("worst-case -n 3 -k 2 --curvature 0..1:1/4 --svg curve.svg", 0);
    assert!(items(&swept["results"]).len() == 5 && swept["formula"] == "(4-curvature)/4", "{}", swept["formula"]);
    assert!(sandbox.read("curve.svg").contains("published guarantee"));
    assert_eq!(sandbox.json("worst-case -n 8 -k 1..4", 0)["formula"], "1-(1-1/k)^k");
    assert_eq!(sandbox.json("worst-case -n 4 -k 2..3", 0)["formula"], Value::Null);
    for (flags, cause) in [("--epsilon 1/2", "no parameter"), ("--algorithm sieve-streaming --epsilon 1", "below 1")] {
        sandbox.refuses(&format!("worst-case -n 3 -k 2 {flags}"), &[cause]);
    }
    sandbox.refuses("search prop1 --curvature 0..1", &["one value"]);
}

#[test]
fn the_proof_for_threshold_greedy_is_short_and_starts_from_the_witness() {
    let search = WorstCaseSearch::new(&Setting::cardinality(4, 2)).parameter("epsilon", Rational::new(1, 2));
    let found = search.run_named("threshold-greedy").unwrap();
    let (proof, result) = (found.explain(), found.to_string());
    assert!(*found.ratio() == Rational::new(5, 8) && proof.lines().count() <= 150, "{proof}");
    let team = |role: &str| {
        let row = result.lines().find(|line| line.trim_start().starts_with(role)).unwrap();
        row[row.find('{').unwrap()..=row.find('}').unwrap()].to_string()
    };
    let own = team("algorithm").replace(' ', "");
    let first = format!(
        "which has the witness: the rival is {}, and the algorithm gets at least u{own}, where (a)",
        team("rival")
    );
    assert!(proof.contains(&first), "{result}\n{proof}");
}

#[test]
fn a_search_that_is_stopped_gives_both_bounds() {
    let search = WorstCaseSearch::new(&Setting::cardinality(5, 2)).parameter("sample", 2);
    let (ratio, seen) = (Rational::new(13, 20), std::sync::Arc::new(std::sync::Mutex::new(None)));
    let last = seen.clone();
    let watched = search.watch(move |progress| {
        *last.lock().unwrap() = progress.at_least().cloned().zip(progress.lowest().cloned());
        progress.lowest().is_none() || progress.at_least() == Some(&Rational::ZERO)
    });
    let refusal = watched.run_named_or_refuse("stochastic-greedy").unwrap_err();
    let (least, most) = seen.lock().unwrap().clone().unwrap();
    assert!(Rational::ZERO < least && least <= ratio && ratio <= most);
    assert!(
        refusal.to_string().contains(&format!("at least {least}"))
            && refusal.to_string().contains(&format!("at most {most}"))
    );
}

#[test]
fn a_witness_with_no_coverage_function_is_reduced_by_its_symmetry() {
    let witness = named("greedy", &Setting::cardinality(4, 2).dr_ratio(Rational::new(1, 2))).witness().to_json();
    assert!(witness.contains("counts"), "{witness}");
}

#[test]
fn greedy_stops_at_a_zero_gain_where_a_later_one_may_be_positive() {
    let flat = Instance::from_table([0, 1, 1, 1, 1, 1, 1, 2].map(Rational::from).into(), 3).unwrap();
    assert_eq!(teamcheck::solve(&flat, teamcheck::Method::Auto).unwrap().greedy().utility().approx(), 1.0);
    let setting = Setting::cardinality(3, 3).class(teamcheck::FunctionClass::Subadditive);
    assert_eq!(*named("greedy", &setting).ratio(), Rational::new(1, 2));
}

#[test]
fn lazy_greedy_is_greedy_on_a_submodular_function() {
    let search =
        Search::new().space(Space::submodular().cost("cardinality").unwrap().individuals(1..=4).unwrap()).cases(300);
    assert_eq!(
        search.run(&Conjecture::new("u(lazy_greedy) >= 0.75 * u(opt)").unwrap()).unwrap().outcome(),
        Outcome::Held
    );
    assert_eq!(*named("lazy-greedy", &Setting::cardinality(4, 3)).ratio(), Rational::new(7, 9));
}

#[test]
fn sieve_streaming_keeps_its_guarantee_where_the_empty_team_has_a_value() {
    let setting = Setting::cardinality(2, 1).class(teamcheck::FunctionClass::Monotone);
    assert_eq!(*named("sieve-streaming", &setting).ratio(), Rational::new(1, 2));
}
