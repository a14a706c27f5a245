//! Cases a second for each group of claims, the three solvers as n grows, and shrinking.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use itertools::Itertools;
use serde_json::json;
use teamcheck::{Choices, Instance, Method, Search, Strategy, claim, solve};

fn cases(criterion: &mut Criterion) {
    const CASES: u64 = 1000;
    let groups: [(&str, &[&str]); 5] = [
        ("greedy", &["prop1", "thm1", "thm1-finite", "eq8"]),
        ("replication", &["thm2", "thm3", "thm4-lower", "thm4-upper", "cor1"]),
        ("ces", &["thm5", "thm6-lower", "thm6-upper", "thm6"]),
        ("conditions", &["cond-s", "cond-m", "cond-b"]),
        ("steps", &["step-9", "step-10", "step-11", "step-17", "step-18", "step-21"]),
    ];
    let mut group = criterion.benchmark_group("cases");
    for ((name, ids), strategy) in groups.into_iter().cartesian_product([Strategy::Random, Strategy::Guided]) {
        let search = Search::new().threads(1).cases(CASES).strategy(strategy);
        group.throughput(Throughput::Elements(CASES * ids.len() as u64));
        group.bench_function(BenchmarkId::new(name, format!("{strategy:?}")), |bencher| {
            bencher.iter(|| ids.iter().map(|id| search.run(claim(id).unwrap()).unwrap().cases()).sum::<u64>());
        });
    }
}

/// Weighted coverage of 2n elements by sets of about 6, under a quadratic cost.
fn coverage(n: usize) -> Instance {
    let mut choices = Choices::from_seed(n as u64);
    let weights = (0..2 * n).map(|_| choices.within(1..=20)).collect_vec();
    let sets = (0..n).map(|_| (0..6).map(|_| choices.below(2 * n)).collect_vec()).collect_vec();
    let file = json!({"version": 1, "utility": {"kind": "coverage", "weights": weights, "sets": sets}, "cost": {"kind": "quadratic", "rate": 4}});
    Instance::from_json(&file.to_string()).unwrap()
}

fn solvers(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solvers");
    for (method, n) in
        [Method::Exhaustive, Method::BranchAndBound, Method::Ilp].into_iter().cartesian_product([8, 16, 24, 96])
    {
        let instance = coverage(n);
        if method != Method::Exhaustive || n <= 24 {
            group.bench_function(BenchmarkId::new(format!("{method:?}"), n), |bencher| {
                bencher.iter(|| solve(&instance, method).unwrap())
            });
        }
    }
}

/// The search itself is a few thousand cases, so most of this time is the shrinker's.
fn shrinking(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("refute-and-shrink");
    for id in ["thm1-as-printed", "prop1-sharper", "mean-scores-half"] {
        group.bench_function(id, |bencher| bencher.iter(|| Search::new().threads(1).run(claim(id).unwrap()).unwrap()));
    }
}

fn main() {
    let brief = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    let mut criterion = brief.configure_from_args();
    [cases, solvers, shrinking].into_iter().for_each(|group| group(&mut criterion));
    criterion.final_summary();
}
