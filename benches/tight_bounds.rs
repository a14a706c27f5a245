//! Raises each bound that is known to be tight by 2%, and reports how often and how fast each strategy refutes it.
//! It fails if guided search misses one, or if a bound itself is refuted.

use std::time::{Duration, Instant};

use itertools::Itertools;
use teamcheck::{Conjecture, Outcome, Search, Space, Strategy};

const SEEDS: u64 = 10;
const TIME_LIMIT: Duration = Duration::from_secs(2);

/// The name, the two sides, and the space.
fn bounds(k: usize) -> [(&'static str, &'static str, String, Space); 4] {
    let steps = (1..=k).map(|t| format!("(1 - (1 - 1/k)^{t}) * u(opt) - {t}/k * c(opt)")).join(", ");
    let scores = |production: &str| Space::stochastic().production(production).unwrap();
    [
        (
            "Proposition 1",
            "u(greedy)",
            "(1 - (1 - 1/k)^k) * u(opt)".into(),
            Space::submodular().cost("cardinality").unwrap(),
        ),
        ("thm1-finite", "p(greedy)", format!("max({steps})"), Space::submodular().cost("convex").unwrap()),
        ("Theorem 5, best-shot", "u(mean)", "u(opt) / k".into(), scores("best-shot")),
        ("Theorem 5, p = 2", "u(mean)", "u(opt) / sqrt(k)".into(), scores("ces:2")),
    ]
}

/// The time of each search that ended in a refutation, shrinking included.
fn refutations(conjecture: &Conjecture, search: &Search, seeds: u64) -> Vec<Duration> {
    let timed = (1..=seeds).filter_map(|seed| {
        let start = Instant::now();
        let outcome = search.clone().seed(seed).run(conjecture).unwrap().outcome();
        assert_ne!(outcome, Outcome::Inconclusive);
        (outcome == Outcome::Refuted).then(|| start.elapsed())
    });
    timed.sorted().collect()
}

fn main() {
    println!("| bound, raised by 2% | k | random | guided |\n|---|---|---|---|");
    for (k, (name, lhs, rhs, space)) in
        (2..=4).flat_map(|k| bounds(k).map(|bound| (k, bound))).sorted_by_key(|(_, bound)| bound.0.to_lowercase())
    {
        let conjecture = |factor: &str| {
            Conjecture::new(&format!("{lhs} >= {factor} * ({rhs})")).unwrap().assume(&format!("k == {k}")).unwrap()
        };
        let search = Search::new().space(space.team_size(k..=k).unwrap()).time_limit(TIME_LIMIT);
        let [random, guided] = [Strategy::Random, Strategy::Guided].map(|strategy| {
            let search = search.clone().strategy(strategy);
            assert!(refutations(&conjecture("1"), &search, 1).is_empty(), "{name} itself is refuted at k = {k}");
            refutations(&conjecture("1.02"), &search, SEEDS)
        });
        let cell = |times: &[Duration]| {
            let median = times.get(times.len() / 2).map(|median| format!(", {:.2} s", median.as_secs_f64()));
            format!("{} of {SEEDS}{}", times.len(), median.unwrap_or_default())
        };
        println!("| {name} | {k} | {} | {} |", cell(&random), cell(&guided));
        assert_eq!(guided.len() as u64, SEEDS, "guided search missed {name} at k = {k}");
    }
}
