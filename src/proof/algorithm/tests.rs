use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::WorstCaseSearch;
use super::program::{Least, Programs, condition_rows};
use super::progress::Watch;
use crate::algorithm::{Algorithm, Branch, Condition, Problem, Value};
use crate::generate::Choices;
use crate::kernel::{Certificate, Node, Question, Setting, check};
use crate::language::FunctionClass::{self, Submodular};
use crate::model::Team;
use crate::number::Rational;

/// The last of the best wins, so that no two individuals are alike to it.
fn by_max(p: &Problem) -> Team {
    let mut team = Team::default();
    while let Some(best) = p.additions(&team).into_iter().max_by_key(|&i| p.u(&team.with(i))) {
        team = team.with(best);
    }
    team
}

fn never_takes_the_first(p: &Problem) -> Team {
    p.highest(p.k(), 1..p.n(), |&i| p.gain(i, &Team::from_iter([0]))).into_iter().collect()
}

/// An LP for each rival and each combination of all outcomes, with no floors, symmetry or pruning.
fn plain_ratio(algorithm: &dyn Algorithm, setting: &Setting) -> Option<Rational> {
    let programs = Programs::new(setting, Watch::new(Arc::new(|_| true), Arc::default()).into());
    let (mut left, mut ratios) = (vec![Vec::new()], Vec::new());
    while let Some(start) = left.pop() {
        let taken = Rc::new(RefCell::new(Vec::<(usize, usize, Vec<Condition>)>::new()));
        let (recorded, known) = (taken.clone(), start.len());
        let oracle = move |branch: &Branch| {
            let (way, mut outcomes) =
                (start.get(recorded.borrow().len()).copied().unwrap_or(0), branch.outcomes().collect_vec());
            Ok(recorded.borrow_mut().push_mut((way, outcomes.len(), outcomes.swap_remove(way))).0)
        };
        let (lottery, taken) = (setting.problem(Box::new(oracle), false, false).play(algorithm).unwrap(), taken.take());
        for (place, (_, ways, _)) in taken.iter().enumerate().skip(known) {
            left.extend((1..*ways).map(|way| taken[..place].iter().map(|one| one.0).chain([way]).collect()));
        }
        let path = taken.iter().flat_map(|one| &one.2).collect_vec();
        let is_possible = matches!(programs.example(path.clone(), []).unwrap(), Least::Is(..));
        for rival in setting.rivals().into_iter().filter(|_| is_possible) {
            let rows = condition_rows(path.iter().map(|one| (&one.form, 0))).collect();
            if let Least::Is(ratio, ..) = programs.ratio(setting, &setting.profit(&lottery), rival, rows).unwrap() {
                ratios.push(ratio);
            }
        }
    }
    ratios.into_iter().min()
}

/// Each step adds someone or nobody, by a kind of choice that depends on the seed and on the team so far.
fn arbitrary(seed: u64) -> impl Fn(&Problem) -> Team {
    move |p| {
        (0..2).fold(Team::default(), |team, step| {
            let mut choices = Choices::from_seed(64 * seed + 2 * team.mask() as u64 + step);
            let (mut open, gain) = (p.additions(&team), |&i: &usize| p.gain(i, &team));
            choices.shuffle(&mut open);
            let Some(&[a, b]) = open.first_chunk() else { return team.union(&open.into_iter().collect()) };
            let bar = match choices.below(6) {
                0 => Value::from(1),
                share => p.u(&Team::from_iter([b])) * Rational::new(share as i64, 3),
            };
            let chosen = match choices.below(8) {
                0 => p.argmax(open, gain),
                1 => p.argmax([a, b], |i| -gain(i)),
                2 => p.weighted([(a, 1), (b, 2)]),
                3 => p.random(p.highest(2, open, gain)),
                4 => open.into_iter().reduce(|best, next| if gain(&next) > gain(&best) { next } else { best }),
                5 => [a, b].into_iter().max_by_key(gain),
                6 => Some(if gain(&a) >= bar { a } else { b }),
                _ => (gain(&a) > bar).then_some(a),
            };
            team.union(&chosen.into_iter().collect())
        })
    }
}

fn agrees_with_the_plain_method(seeds: std::ops::Range<u64>) {
    seeds.into_par_iter().for_each(|seed| {
        let mut choices = Choices::from_seed(seed);
        let setting = match choices.below(4) {
            0 => Setting::feasible(3, |team| !team.contains(1) || team.len() == 1).unwrap(),
            1 => Setting::cardinality(3, 2)
                .against(|team| team.len() == 1 || team.len() == 3 * seed as usize % 6)
                .unwrap(),
            _ => Setting::cardinality(3, 2),
        };
        let setting = match choices.below(10) {
            0 => setting.curvature(Rational::new(1, 2)),
            1 => setting.dr_ratio(Rational::new(2, 3)),
            2 => setting,
            place => setting.class(FunctionClass::NAMES[place - 3].1),
        };
        let found = WorstCaseSearch::new(&setting).run(arbitrary(seed)).map(|found| found.ratio().clone());
        assert_eq!(found.clone().ok(), plain_ratio(&arbitrary(seed), &setting), "seed {seed}, {setting}: {found:?}");
    });
}

#[test]
fn branch_and_bound_agrees_with_an_lp_for_every_path() {
    agrees_with_the_plain_method(0..24);
}

#[test]
#[ignore = "slow, so left to CI"]
fn branch_and_bound_agrees_on_many_more_algorithms() {
    agrees_with_the_plain_method(24..500);
}

#[test]
fn merging_paths_changes_no_ratio() {
    let named = [
        ("greedy", Setting::cardinality(5, 3)),
        ("greedy", Setting::groups(&[2, 1, 2])),
        ("reverse-greedy", Setting::cardinality(4, 2)),
        ("local-search", Setting::cardinality(4, 2)),
        ("random-greedy", Setting::cardinality(4, 2)),
        ("distorted-greedy", Setting::cardinality(3, 2)),
        ("density-or-single", Setting::knapsack([1, 1, 2, 2], 3)),
        ("double-greedy", Setting::unconstrained(3).class(Submodular)),
        ("welfare-greedy-random", Setting::agents(2, 2)),
    ];
    let both = |setting: &Setting| [true, false].map(|merges| WorstCaseSearch::new(setting).merging(merges));
    let mut pairs = named.map(|(name, setting)| both(&setting).map(|search| search.run_named(name).unwrap())).to_vec();
    for own in [by_max, never_takes_the_first] {
        pairs.push(both(&Setting::cardinality(4, 2)).map(|search| search.run(own).unwrap()));
    }
    for [merged, plain] in &pairs {
        assert_eq!(
            (merged.ratio(), merged.is_attained()),
            (plain.ratio(), plain.is_attained()),
            "{}",
            merged.theorem()
        );
    }
    let [merged, plain] = pairs[0].each_ref().map(|found| found.theorem().certificate().cases.len());
    assert!(merged < 8 && merged < plain, "{merged} and {plain} cases");
}

#[test]
fn a_tree_that_is_not_the_algorithms_or_not_whole_is_rejected() {
    let setting = Setting::cardinality(4, 2);
    let sound = WorstCaseSearch::new(&setting).run_named("greedy").unwrap();
    let rejection = |name: &str, setting: Setting, spoil: &dyn Fn(&mut Certificate)| {
        let mut certificate = sound.theorem().certificate().clone();
        spoil(&mut certificate);
        check(Question::ratio(name, setting, sound.ratio().clone()).unwrap(), certificate).unwrap_err().to_string()
    };
    let spoilt = |spoil: &dyn Fn(&mut Certificate)| rejection("greedy", setting.clone(), spoil);
    assert!(rejection("singletons", setting.clone(), &|_| ()).contains("singletons does otherwise"));
    assert!(spoilt(&|one| drop(one.tree.pop())).contains("ends before"));
    assert!(spoilt(&|one| drop(one.steps.pop())).contains("ends before"));
    assert!(spoilt(&|one| one.tree[2] = Node::Impossible(Vec::new())).contains("no contradiction"));
    assert!(spoilt(&|one| one.cases[0].twins = vec![vec![0, 1, 2, 3]]).contains("cannot be swapped"));
    assert!(spoilt(&|one| drop(one.cases[0].proofs.pop())).contains("is missing"));
    assert!(rejection("greedy", setting.clone().class(Submodular), &|_| ()).contains("greedy does otherwise"));
}
